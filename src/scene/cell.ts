// A scene's `cell`, as the mirrors around it.

import { type Bounds, enclose, longestSide } from '../mesh/vector.js';
import type { Piece } from '../solid/block.js';
import { box, polygon } from '../solid/shapes/primitives.js';
import { virtualPiece } from '../solid/virtual.js';
import type { Scene } from './schema.js';
import type { Units } from './units.js';

/** In the scene's longest length: how far the mirrors reach above and below all that is in it. */
const HEADROOM = 64;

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

/** `contents` are the bounds of the liquid and the solids, of which only finite heights count. */
export function mirrorsAround(cell: Bounds, contents: readonly Bounds[], dimension: 2 | 3): Piece {
  const heights = contents.flatMap(({ low, high }) => [low[2], high[2]]).filter(Number.isFinite);
  const level = (z: number): Bounds => ({
    low: [cell.low[0], dimension === 3 ? cell.low[1] : 0, z],
    high: [cell.high[0], dimension === 3 ? cell.high[1] : 0, z],
  });
  const room = enclose(heights.map(level));
  const margin = HEADROOM * longestSide(room);
  const [low, high] = [room.low.with(2, room.low[2] - margin), room.high.with(2, room.high[2] + margin)];
  const shape =
    dimension === 3
      ? box({ low, high })
      : { ...polygon([low[0], low[2], high[0], low[2], high[0], high[2], low[0], high[2]]), grain: high[0] - low[0] };
  return virtualPiece('mirror', shape, true);
}
