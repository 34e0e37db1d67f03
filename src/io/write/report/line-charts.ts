// Plots of the contact line at one moment: from above, and the angle along it.

import { angleOfCosine } from '../../../numerics/degrees.js';
import { spatial } from '../../../scene/amounts.js';
import { onCoating } from '../../../solid/coating.js';
import type { Solid } from '../../../solid/solid.js';
import type { ContactState, DropSummary } from '../../../solve/outcome.js';
import { type ContactPoint, contactLoops } from '../../contact.js';
import { CATEGORIES } from '../../picture/colour.js';
import type { Model } from '../../picture/model.js';
import type { Plot, Range, Series } from '../../picture/plot.js';
import type { Moment, Scale } from '../../result.js';

export const CHART_SIDE = 340;
/** Breaks a line. */
export const GAP = [Number.NaN, Number.NaN] as const;
/** Relative to the drop's extent. */
const NEAR_THE_LINE = 0.005;
/** Points drawn over all loops: several to a pixel along one drop's line, and enough for a chip's outlines. */
const MOST_POINTS = { angle: 1500, outline: 30_000 };

const STATE_COLOURS: Record<ContactState, string> = {
  held: '#86198f',
  advancing: CATEGORIES[1],
  receding: CATEGORIES[2],
  free: CATEGORIES[0],
};

type Place = (point: ContactPoint, loop: number) => readonly [number, number];

function thinned(loops: ContactPoint[][], most: number): ContactPoint[][] {
  const stride = Math.ceil(loops.reduce((sum, loop) => sum + loop.length, 0) / most);
  return stride === 1 ? loops : loops.map((loop) => loop.filter((_, i) => i % stride === 0 || i === loop.length - 1));
}

/** One series for each thing that the line does. A line with no states has the name `plain`. */
function byState(loops: ContactPoint[][], place: Place, plain?: string): Series[] {
  const curves = new Map<ContactState | undefined, (readonly [number, number])[]>();
  for (const [k, loop] of loops.entries()) {
    loop.forEach((point, i) => {
      const curve = curves.get(point.state) ?? [];
      curves.set(point.state, curve);
      curve.push(place(point, k));
      const next: ContactPoint | undefined = loop[i + 1];
      if (next && next.state !== point.state) curve.push(place(next, k));
      if (!next || next.state !== point.state) curve.push(GAP);
    });
  }
  const style = loops[0].length === 1 ? 'markers' : 'line';
  return [...curves]
    .sort(([a = ''], [b = '']) => (a < b ? -1 : 1))
    .map(([state, points]) => ({ points, style, name: state ?? plain, colour: STATE_COLOURS[state ?? 'free'] }));
}

const largest = (drops: readonly DropSummary[]): DropSummary[] =>
  drops.toSorted((a, b) => b.volume - a.volume).slice(0, 1);

/** `plan` gives the picture of the model's solids from above, as a URL. */
export function fromAbove(
  { stage }: Moment,
  { unit }: Scale,
  model: Model,
  centre: number[],
  plan: () => string,
): Plot[] {
  const { half, size, dimension } = model;
  const loops = stage.drops.flatMap(contactLoops);
  if (dimension === 2 || loops.length === 0) return [];
  const around = (axis: number, reach: number): Range => [centre[axis] - reach * size, centre[axis] + reach * size];
  const [[left, right], [bottom, top]] = half.map((reach, axis) => around(axis, reach));
  // Both axes have one scale, and a long chip still gets room for its ticks.
  const [wide, tall] = half.map((reach) => Math.max(reach, Math.max(...half) / 2));
  const [width, height] = [wide, tall].map((reach) => Math.round((CHART_SIDE * reach) / Math.max(wide, tall)));
  // Ties this view to the plot of the angle.
  const starts = largest(stage.drops)
    .flatMap(contactLoops)
    .map(([{ x, y }]) => [x, y] as const);
  return [
    {
      title: 'Contact line from above',
      x: { label: 'x', units: spatial(unit), range: around(0, wide) },
      y: { label: 'y', units: spatial(unit), range: around(1, tall) },
      width,
      height,
      series: [
        ...byState(thinned(loops, MOST_POINTS.outline), ({ x, y }) => [x, y]),
        { points: starts, style: 'markers', name: 'start of the line', colour: CATEGORIES[7] },
      ],
      backdrop: ({ x, y }) =>
        `<image x="${x(left)}" y="${y(top)}" width="${x(right) - x(left)}" height="${y(bottom) - y(top)}" preserveAspectRatio="none" href="${plan()}"/>`,
    },
  ];
}

/** The least receding and the greatest advancing angle near a point. A line that is held may take any angle between. */
function rangeNear(
  solid: Solid,
  { x: spaceX, y: spaceY, z }: ContactPoint,
  reach: number,
  reachY: number,
): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (const { coating } of solid.facesAt(spaceX, spaceY, z, reach)) {
    const [x, y] = onCoating(coating, [spaceX, spaceY, z]);
    for (let side = 0; side < 4; side++) {
      const atX = side < 2 ? x + (2 * side - 1) * reach : x;
      const atY = side < 2 ? y : y + (2 * side - 5) * reachY;
      const advancing = coating.advancing.cosineAt(atX, atY);
      least = Math.min(least, advancing);
      most = Math.max(most, coating.receding === coating.advancing ? advancing : coating.receding.cosineAt(atX, atY));
    }
  }
  return least > most ? [Number.NaN, Number.NaN] : [angleOfCosine(most), angleOfCosine(least)];
}

export function angleAlongLine(
  { stage, problem: { solid } }: Moment,
  { unit, dimension }: Scale,
  model: Model,
): Plot[] {
  const section = dimension === 2;
  const shown = section ? stage.drops : largest(stage.drops);
  const loops = thinned(shown.flatMap(contactLoops), MOST_POINTS.angle);
  if (!solid || loops.length === 0) return [];
  const reach = NEAR_THE_LINE * model.dropSize * model.size;
  const before = [0];
  for (const loop of loops) before.push(before[before.length - 1] + loop[loop.length - 1].along);
  const position = ({ x, along }: ContactPoint, loop: number): number => (section ? x : before[loop] + along);
  const bounds: (readonly [number, number])[][] = [[], []];
  let [low, high] = [180, 0];
  for (const [k, loop] of loops.entries()) {
    for (const point of loop) {
      const range = rangeNear(solid, point, reach, section ? 0 : reach);
      for (const end of [0, 1]) bounds[end].push([position(point, k), range[end]]);
      low = Math.min(low, point.angle, range[0] || low);
      high = Math.max(high, point.angle, range[1] || high);
    }
    for (const curve of bounds) curve.push(GAP);
  }
  const young = { style: section ? 'ticks' : 'dashed', colour: CATEGORIES[4] } as const;
  const whose = shown.length < stage.drops.length ? "the largest drop's" : 'the contact';
  return [
    {
      title: section ? 'Contact angles' : `Angle along ${whose} line`,
      x: { label: section ? 'x' : 'distance along the line', units: spatial(unit) },
      y: { label: 'angle (°)', range: [low - 5, high + 5] },
      series: [
        { ...young, points: bounds[0], name: "the surface's angles beside the line" },
        { ...young, points: bounds[1] },
        ...byState(loops, (point, k) => [position(point, k), point.angle], 'measured'),
      ],
    },
  ];
}
