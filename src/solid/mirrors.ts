// The mirrors around a cell, as one piece: all that is outside a tall box.

import { type Bounds, enclose, longestSide } from '../mesh/vector.js';
import type { Piece } from './block.js';
import { box, polygon } from './shapes/primitives.js';
import { virtualPiece } from './virtual.js';

/** In the scene's longest length: how far the mirrors reach above and below all that is in it. */
const HEADROOM = 64;
/** In the liquid's extent. A wider cell would make the places that count as one too coarse for it. */
const WIDEST_GRAIN = 4;

/** Of the bounds of the `solids`, only finite heights count. */
export function mirrorsAround(cell: Bounds, liquid: Bounds, solids: readonly Bounds[], dimension: 2 | 3): Piece {
  const heights = [liquid, ...solids].flatMap(({ low, high }) => [low[2], high[2]]).filter(Number.isFinite);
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
      : polygon([low[0], low[2], high[0], low[2], high[0], high[2], low[0], high[2]]);
  const grain = Math.min(
    cell.high[0] - cell.low[0],
    cell.high[1] - cell.low[1],
    WIDEST_GRAIN * longestSide(liquid) || Infinity,
  );
  return virtualPiece('mirror', { ...shape, grain }, true);
}
