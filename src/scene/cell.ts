// A scene's `cell`, and what may go with it.

import type { Gravity } from '../energy/gravity.js';
import { distanceToBounds } from '../mesh/bounds-tree.js';
import type { Bounds } from '../mesh/vector.js';
import { mirrorsReached } from '../solid/virtual.js';
import type { Problem, StartShape } from '../solve/problem.js';
import { KeyError, type KeyPath } from './document.js';
import { regionOf } from './drop-room.js';
import type { Scene } from './schema.js';
import type { Units } from './units.js';

type Start = Pick<Problem, 'solid' | 'drops' | 'bath'>;

/** It has no end along z, nor in 2D along y. */
export function readCell({ size, center }: NonNullable<Scene['cell']>, units: Units): Bounds {
  const names = ['x', 'y'].slice(0, units.dimension - 1);
  const sides = Array.isArray(size) ? size : names.map(() => size);
  units.checkCount(sides, names, ['cell', 'size']);
  const middle = units.onWall(center, ['cell', 'center']);
  const halves = sides.map((side, c) => units.size(side, ['cell', 'size', ...(Array.isArray(size) ? [c] : [])]) / 2);
  const sideAt = (way: number): number[] => [0, 1, 2].map((c) => (middle[c] ?? 0) + way * (halves[c] ?? Infinity));
  return { low: sideAt(-1), high: sideAt(1) };
}

/** Along x and y. */
export function readCopies({ copies = 1 }: NonNullable<Scene['cell']>, units: Units): number[] {
  const names = ['x', 'y'].slice(0, units.dimension - 1);
  const counts = Array.isArray(copies) ? copies : names.map(() => copies);
  units.checkCount(counts, names, ['cell', 'copies']);
  return counts;
}

/** Whether any of a starting shape may lie in the cell. */
export function reachesInto(cell: Bounds, shape: StartShape): boolean {
  const { low, high } = regionOf([shape]);
  if (!('center' in shape)) return [0, 1].every((c) => low[c] < cell.high[c] && high[c] > cell.low[c]);
  return distanceToBounds(cell, ...shape.center) < (high[0] - low[0]) / 2;
}

/** The image of a slope falls the other way, so no mirror along x may cut the liquid. */
export function checkSlope(tilt: number | undefined, path: KeyPath, { solid, drops, bath }: Start): void {
  const cell = solid?.cell;
  if (!cell || tilt === undefined) return;
  if (!bath && drops.every((shape) => mirrorsReached(regionOf([shape]), cell)[0] === 0)) return;
  const remedy = bath ? '' : ' Make the cell so long in x that the liquid is clear of both ends.';
  throw new KeyError(path, `slopes across a mirror of the cell, which the liquid touches.${remedy}`);
}

/** A tilt, unless gravity is upright. */
export const slopeOf = (gravity?: Gravity | null): number | undefined =>
  gravity && gravity.tilt % 180 !== 0 ? gravity.tilt : undefined;

/** Refuses what a cell cannot go with. */
export function checkCell({ vapour, method }: Scene, problem: Problem): void {
  const { solid, gravity, stages, limit } = problem;
  if (!solid?.cell) return;
  if (vapour) throw new KeyError(['vapour'], 'is not built for a cell, whose endless images would leave no far field');
  if (method?.wall === 'classic')
    throw new KeyError(['method', 'wall'], '"classic" misses angles by degrees, and so cannot go with a cell');
  checkSlope(slopeOf(gravity), ['gravity', 'tilt'], problem);
  for (const [i, { tilt }] of (stages ?? []).entries())
    if (tilt !== gravity?.tilt) checkSlope(tilt, ['stages', i, 'tilt'], problem);
  if (limit?.vary === 'tilt') checkSlope(limit.to, ['limit', 'vary'], problem);
}
