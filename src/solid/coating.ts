// The chemistry of a solid's face, painted as seen from above, or along z in a frame that goes with the solid.

import { between, inner, minus, type Triple, times, tripleAt } from '../mesh/triple.js';
import type { Bounds } from '../mesh/vector.js';
import type { PaintedPattern } from './pattern/painted.js';
import type { Box } from './pattern/region.js';
import type { Turn } from './shapes/turned.js';

export type Side = 'advancing' | 'receding' | 'mean';

/** The origin of the patterns' coordinates, and the unit vectors along their x and y. */
export type Easel = readonly [origin: Triple, x: Triple, y: Triple];

/** Three patterns over the same outlines. Where there is no hysteresis they are one object. */
export interface Coating {
  /** The cosine at which a line advances, which is never above that at which it recedes. */
  readonly advancing: PaintedPattern;
  readonly receding: PaintedPattern;
  /** The mean of the two cosines, which the energy and the pictures use. */
  readonly mean: PaintedPattern;
  /** Without one, the patterns take the x and y of space. */
  readonly easel?: Easel;
}

/** Where a point of space is in a coating's patterns. */
export function onCoating({ easel }: Coating, point: ArrayLike<number>): [x: number, y: number] {
  if (!easel) return [point[0], point[1]];
  const arm = minus(point, easel[0]);
  return [inner(arm, easel[1]), inner(arm, easel[2])];
}

/** What a box of space covers in them. */
export function boxOnCoating(coating: Coating, { low, high }: Bounds): Box {
  if (!coating.easel) return [low[0], low[1], high[0], high[1]];
  const [x, y] = onCoating(coating, between(low, high));
  const half = times(minus(high, low), 0.5);
  const [across, up] = coating.easel.slice(1).map((axis) => inner(axis.map(Math.abs), half));
  return [x - across, y - up, x + across, y + up];
}

export function cosineOn(coating: Coating, side: Side, point: ArrayLike<number>): number {
  const [x, y] = onCoating(coating, point);
  return coating[side].cosineAt(x, y);
}

const isPlain = ({ background, features }: PaintedPattern): boolean =>
  background.uniform !== undefined && features.length === 0;

/** The coating of a solid that has moved. One that is the same all over stays one object. */
export function movedCoating(coating: Coating, motion: Turn | undefined): Coating {
  if (!motion || (!coating.easel && isPlain(coating.advancing) && isPlain(coating.receding))) return coating;
  const moved = Float64Array.from(coating.easel?.flat() ?? [0, 0, 0, 1, 0, 0, 0, 1, 0]);
  motion.station(moved);
  motion.vector(moved, 6);
  return { ...coating, easel: [tripleAt(moved), tripleAt(moved, 1), tripleAt(moved, 2)] };
}
