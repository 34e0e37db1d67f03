// The points of a sweep: every combination of its axes' values, numbered from 0 with the last axis fastest.

import { quote } from '../../scene/spelling.js';
import type { Axis } from './axis.js';

/** Part `index` of `count`, counting from 1. */
export interface Shard {
  index: number;
  count: number;
}

export const WHOLE: Shard = { index: 1, count: 1 };

export function pointCount(axes: readonly Axis[]): number {
  return axes.reduce((count, { values }) => count * values.length, 1);
}

/** Which value the point has on each axis. */
export function placeOf(axes: readonly Axis[], point: number): number[] {
  let stride = pointCount(axes);
  return axes.map(({ values }) => {
    stride /= values.length;
    return Math.floor(point / stride) % values.length;
  });
}

export function valuesAt(axes: readonly Axis[], point: number): unknown[] {
  return placeOf(axes, point).map((i, k) => axes[k].values[i]);
}

/** For messages. */
export function describePoint(axes: readonly Axis[], point: number): string {
  const settings = valuesAt(axes, point).map((value, k) => `${axes[k].label} = ${quote(value)}`);
  return `point ${point} (${settings.join(', ')})`;
}

/**
 * Points are dealt out in turn, and each round starts one shard further on. Otherwise a shard could get all the
 * points of the last axis's dearest value.
 */
export function pointsOf(axes: readonly Axis[], { index, count }: Shard = WHOLE): number[] {
  const points = Array.from({ length: pointCount(axes) }, (_, point) => point);
  return points.filter((point) => (point + Math.floor(point / count)) % count === index - 1);
}
