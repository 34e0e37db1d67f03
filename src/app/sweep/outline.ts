// A small sketch of the liquid for the phase diagram: its profile in 2D, and its contact lines in 3D.

import { boxAround } from '../../io/picture/box.js';
import type { DropMesh } from '../../solve/outcome.js';
import { OUTLINE_SIZE } from './record.js';

/** More loops than this could not be made out in a cell of the diagram. */
const MOST_LOOPS = 16;
/** The sketches of all points are in memory together. */
const MOST_POINTS = { loop: 48, sketch: 192 };

/** Fitted into a square and centred there, with y down. */
export function outlineOf(meshes: readonly DropMesh[]): number[][] | undefined {
  const curves = meshes.flatMap(({ dimension, cells, contactLoops, points, contactAngle }) =>
    (dimension === 2 ? chainsOf(cells) : contactLoops.filter((loop) => loop.some((i) => contactAngle[i] >= 0))).map(
      (indices) => ({ indices, points }),
    ),
  );
  if (curves.length === 0 || curves.length > MOST_LOOPS) return undefined;
  const most = Math.min(MOST_POINTS.loop, MOST_POINTS.sketch / curves.length);
  const loops = curves.map(({ indices, points }) =>
    thinned(indices, most).flatMap((i) => [...points.subarray(3 * i, 3 * i + 3)]),
  );
  const up = meshes[0].dimension === 2 ? 2 : 1;
  const { low, high } = boxAround(loops);
  const size = Math.max(high[0] - low[0], high[up] - low[up]);
  if (!(size > 0 && size < Infinity)) return undefined;
  const place = (value: number, axis: number): number =>
    Math.round(OUTLINE_SIZE * (0.5 + ((axis === 0 ? 1 : -1) * (value - (low[axis] + high[axis]) / 2)) / size));
  return loops.map((loop) => loop.flatMap((value, i) => (i % 3 === 0 || i % 3 === up ? place(value, i % 3) : [])));
}

/** Keeps both ends. */
function thinned(loop: readonly number[], most: number): number[] {
  const stride = Math.ceil(loop.length / most);
  return loop.filter((_, i) => i % stride === 0 || i === loop.length - 1);
}

/** Joins segments into curves: first those that start on the wall, then the closed ones. */
function chainsOf(segments: Uint32Array): number[][] {
  const next = new Map<number, number>();
  for (let i = 0; i < segments.length; i += 2) next.set(segments[i], segments[i + 1]);
  const ends = new Set(next.values());
  const starts = [...next.keys()].sort((a, b) => Number(ends.has(a)) - Number(ends.has(b)));
  const chains: number[][] = [];
  for (const start of starts) {
    const chain = [start];
    for (let to = next.get(start); to !== undefined; to = next.get(to)) {
      next.delete(chain[chain.length - 1]);
      chain.push(to);
    }
    if (chain.length > 1) chains.push(chain);
  }
  return chains;
}
