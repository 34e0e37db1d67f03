// The report's plots. Each is left out where the run has nothing to show in it.

import type { Pattern } from '../../../solid/pattern/pattern.js';
import type { DropSummary, Stage } from '../../../solve/outcome.js';
import { type ContactPoint, contactLoops, meanContactAngle } from '../../contact.js';
import { CATEGORIES } from '../../picture/colour.js';
import type { Model } from '../../picture/model.js';
import { type Plot, plotSvg, type Range, type Series } from '../../picture/plot.js';
import { encodePng } from '../../picture/png.js';
import { angleOfCosine, WALL_PALETTE, type WallMap } from '../../picture/wall-map.js';
import { type Result, withUnit } from '../../result.js';

const SIDE = 340;
/** Breaks a line. */
const GAP: [number, number] = [Number.NaN, Number.NaN];
/** Relative to the drop's extent. */
const NEAR_THE_LINE = 0.005;
/** Points drawn in the view from above, over all loops. */
const MOST_OUTLINE_POINTS = 30_000;

export function pngUrl(png: Buffer): string {
  return `data:image/png;base64,${png.toString('base64')}`;
}

function wallPng({ nx, ny, shades }: WallMap): Buffer {
  const rgb = new Uint8Array(3 * nx * ny);
  for (let j = ny - 1, at = 0; j >= 0; j--) {
    for (let i = 0; i < nx; i++) {
      const colour = 3 * shades[j * nx + i];
      rgb[at++] = WALL_PALETTE[colour];
      rgb[at++] = WALL_PALETTE[colour + 1];
      rgb[at++] = WALL_PALETTE[colour + 2];
    }
  }
  return encodePng({ width: nx, height: ny, rgb });
}

function fromAbove({ summary }: Result, { wall, half, size }: Model, centre: number[]): Plot[] {
  const loops = summary.drops.flatMap((drop) => drop.contactLines ?? []);
  if (!wall || loops.length === 0) return [];
  const stride = Math.ceil(loops.reduce((sum, loop) => sum + loop.length, 0) / MOST_OUTLINE_POINTS);
  const points = loops.flatMap((loop) => [...loop.filter((_, i) => i % stride === 0), loop[0], GAP]);
  const around = (axis: number, reach: number): Range => [centre[axis] - reach * size, centre[axis] + reach * size];
  const [[left, right], [bottom, top]] = half.map((reach, axis) => around(axis, reach));
  // Both axes have one scale, and a long chip still gets room for its ticks.
  const [wide, tall] = half.map((reach) => Math.max(reach, Math.max(...half) / 2));
  const [width, height] = [wide, tall].map((reach) => Math.round((SIDE * reach) / Math.max(wide, tall)));
  return [
    {
      title: 'Contact line from above',
      x: { label: withUnit('x', summary.unit), range: around(0, wide) },
      y: { label: withUnit('y', summary.unit), range: around(1, tall) },
      width,
      height,
      series: [{ points: points.map(([x, y]) => [x, y]) }, ...startMarker(summary.drops)],
      backdrop: ({ x, y }) =>
        `<image x="${x(left)}" y="${y(top)}" width="${x(right) - x(left)}" height="${y(bottom) - y(top)}" preserveAspectRatio="none" href="${pngUrl(wallPng(wall))}"/>`,
    },
  ];
}

const largest = (drops: readonly DropSummary[]): DropSummary | undefined =>
  drops.toSorted((a, b) => b.volume - a.volume)[0];

/** Ties the view from above to the plot of the angle. */
function startMarker(drops: readonly DropSummary[]): Series[] {
  const starts = (largest(drops)?.contactLines ?? []).map(([[x, y]]) => [x, y] as const);
  return [
    {
      points: starts,
      style: 'markers',
      name: 'start of the line',
      colour: '#111827',
    },
  ];
}

/** The least and greatest Young angle within `reach` of a point. A pinned line may take any angle between them. */
function youngAnglesNear(pattern: Pattern, { x, y }: ContactPoint, reach: number[]): number[] {
  const angles = [-1, 1]
    .flatMap((side) => [pattern.cosineAt(x + side * reach[0], y), pattern.cosineAt(x, y + side * reach[1])])
    .map(angleOfCosine);
  return [Math.min(...angles), Math.max(...angles)];
}

function angleAlongLine({ summary, pattern }: Result, model: Model): Plot[] {
  const flat = summary.dimension === 2;
  const shown = flat ? summary.drops : [largest(summary.drops)].filter((drop) => drop !== undefined);
  const loops = shown.flatMap(contactLoops);
  if (!pattern || loops.length === 0) return [];
  const reach = NEAR_THE_LINE * model.dropSize * model.size;
  const curves: [number, number][][] = [[], [], []];
  let before = 0;
  for (const loop of loops) {
    for (const point of loop) {
      const angles = [...youngAnglesNear(pattern, point, [reach, flat ? 0 : reach]), point.angle];
      for (const [k, angle] of angles.entries()) curves[k].push([flat ? point.x : before + point.along, angle]);
    }
    before += loop[loop.length - 1].along;
    for (const curve of curves) curve.push(GAP);
  }
  const angles = curves
    .flatMap((curve) => curve.map((point) => point[1]))
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
  const young = { style: flat ? 'markers' : 'dashed', colour: CATEGORIES[4] } as const;
  const whose = shown.length < summary.drops.length ? "the largest drop's" : 'the contact';
  return [
    {
      title: flat ? 'Contact angles' : `Angle along ${whose} line`,
      x: { label: withUnit(flat ? 'x' : 'distance along the line', summary.unit) },
      y: { label: 'degrees', range: [angles[0] - 5, angles[angles.length - 1] + 5] },
      series: [
        { ...young, points: curves[0], name: 'Young angles beside the line' },
        { ...young, points: curves[1] },
        { points: curves[2], name: 'measured', style: flat ? 'markers' : 'line', colour: CATEGORIES[0] },
      ],
    },
  ];
}

function energy({ history, summary: { unit, dimension } }: Result): Plot[] {
  if (history.length < 2) return [];
  const y = { label: withUnit('energy / surface tension', unit, dimension - 1) };
  return [
    {
      title: 'Energy, on a coarse grid',
      x: { label: 'step' },
      y,
      series: [{ points: history.map((row) => [row.step, row.energy]) }],
    },
  ];
}

function hysteresis({ summary: { stages = [], unit, dimension } }: Result): Plot[] {
  if (stages.length < 2) return [];
  const total = (stage: Stage, key: 'volume' | 'wettedArea'): number =>
    stage.drops.reduce((sum, drop) => sum + drop[key], 0);
  const loop = (title: string, label: string, measure: (stage: Stage) => number): Plot => {
    const points = stages.map((stage) => [total(stage, 'volume'), measure(stage)] as const);
    const branch = (sign: number): Series['points'] =>
      points.slice(1).flatMap((to, i) => (sign * (to[0] - points[i][0]) > 0 ? [points[i], to, GAP] : []));
    const series: Series[] = [
      { name: 'filling', points: branch(1), style: 'line+markers' },
      { name: 'emptying', points: branch(-1), style: 'line+markers' },
    ];
    return { title, x: { label: withUnit('volume', unit, dimension) }, y: { label }, series };
  };
  return [
    loop('Hysteresis of the contact angle', 'mean angle (degrees)', (stage) => meanContactAngle(stage.drops)),
    loop('Hysteresis of the wetted area', withUnit('wetted area', unit, dimension - 1), (stage) =>
      total(stage, 'wettedArea'),
    ),
  ];
}

/** As SVG. `centre` is the scene's point at the model's origin. */
export function charts(result: Result, model: Model, centre: number[]): string[] {
  const plots = [
    ...fromAbove(result, model, centre),
    ...angleAlongLine(result, model),
    ...hysteresis(result),
    ...energy(result),
  ];
  return plots.map((plot) => plotSvg({ width: SIDE, height: SIDE, ...plot }));
}
