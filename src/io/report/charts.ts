// The report's plots. Each is left out where the run has nothing to show in it.

import type { DropSummary, Stage } from '../../dynamics/outcome.js';
import { CATEGORIES } from '../colour.js';
import { contactLoops, meanContactAngle } from '../contact.js';
import type { Model } from '../picture/model.js';
import { angleOfCosine, WALL_PALETTE, type WallMap } from '../picture/wall-map.js';
import { type Plot, plotSvg, type Range, type Series } from '../plot.js';
import { encodePng } from '../png.js';
import { type Result, withUnit } from '../result.js';

const SIDE = 340;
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
  const gap = [Number.NaN, Number.NaN];
  const points = loops.flatMap((loop) => [...loop.filter((_, i) => i % stride === 0), loop[0], gap]);
  const around = (axis: number, reach: number): Range => [centre[axis] - reach * size, centre[axis] + reach * size];
  const [[left, right], [bottom, top]] = half.map((reach, axis) => around(axis, reach));
  const reach = Math.max(...half);
  return [
    {
      title: 'Contact line from above',
      x: { label: withUnit('x', summary.unit), range: around(0, reach) },
      y: { label: withUnit('y', summary.unit), range: around(1, reach) },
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
      name: 'distance 0; the line runs with the liquid on its left',
      colour: '#111827',
    },
  ];
}

function angleAlongLine({ summary, pattern }: Result): Plot[] {
  const { unit, dimension } = summary;
  const shown = dimension === 2 ? summary.drops : [largest(summary.drops)].filter((drop) => drop !== undefined);
  const loops = shown.flatMap(contactLoops);
  if (!pattern || loops.length === 0) return [];
  let before = 0;
  const [measured, young]: [number, number][][] = [[], []];
  for (const loop of loops) {
    for (const { along, x, y, angle } of loop) {
      const at = dimension === 2 ? x : before + along;
      measured.push([at, angle]);
      young.push([at, angleOfCosine(pattern.cosineAt(x, y))]);
    }
    before += loop[loop.length - 1].along;
    for (const points of [measured, young]) points.push([Number.NaN, Number.NaN]);
  }
  const ofLargest = shown.length < summary.drops.length ? ' of the largest drop' : '';
  const angles = [...measured, ...young]
    .map((point) => point[1])
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
  return [
    {
      title: dimension === 2 ? 'Contact angles' : `Angle along the contact line${ofLargest}`,
      x: { label: withUnit(dimension === 2 ? 'x' : 'distance along the line', unit) },
      y: { label: 'degrees', range: [angles[0] - 5, angles[angles.length - 1] + 5] },
      series: [
        {
          name: 'Young angle of the wall',
          points: young,
          style: dimension === 2 ? 'markers' : 'dashed',
          colour: CATEGORIES[4],
        },
        { name: 'measured', points: measured, style: dimension === 2 ? 'markers' : 'line', colour: CATEGORIES[0] },
      ],
    },
  ];
}

function energy({ history, summary: { unit, dimension } }: Result): Plot[] {
  if (history.length < 2) return [];
  const y = { label: withUnit('energy / surface tension', unit, dimension - 1) };
  return [
    { title: 'Energy', x: { label: 'step' }, y, series: [{ points: history.map((row) => [row.step, row.energy]) }] },
  ];
}

function hysteresis({ summary: { stages = [], unit, dimension } }: Result): Plot[] {
  if (stages.length < 2) return [];
  const total = (stage: Stage, key: 'volume' | 'wettedArea'): number =>
    stage.drops.reduce((sum, drop) => sum + drop[key], 0);
  const loop = (title: string, label: string, measure: (stage: Stage) => number): Plot => {
    const points = stages.map((stage) => [total(stage, 'volume'), measure(stage)] as const);
    const branch = (sign: number): Series['points'] =>
      points
        .slice(1)
        .flatMap((to, i) => (sign * (to[0] - points[i][0]) > 0 ? [points[i], to, [Number.NaN, 0] as const] : []));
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
    ...angleAlongLine(result),
    ...hysteresis(result),
    ...energy(result),
  ];
  return plots.map((plot) => plotSvg({ ...plot, width: SIDE, height: SIDE }));
}
