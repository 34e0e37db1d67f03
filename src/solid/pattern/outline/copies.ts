// Which copies of an array lie in a box, found without visiting the others.

import type { Box } from '../region.js';
import type { Point } from './affine.js';
import type { Copies } from './artwork.js';

export type Range = [first: number, last: number];

/** The moves that make one box meet another. */
export function movesMeeting(moved: Box, box: Box): Box {
  return [box[0] - moved[2], box[1] - moved[3], box[2] - moved[0], box[3] - moved[1]];
}

/** The whole k for which start + k·step is within a box. */
export function stepsWithin(start: Point, step: Point, box: Box): Range {
  let [first, last] = [-Infinity, Infinity];
  for (let axis = 0; axis < 2; axis++) {
    const [low, high] = [box[axis] - start[axis], box[axis + 2] - start[axis]];
    if (step[axis] === 0 && (low > 0 || high < 0)) return [1, 0];
    if (step[axis] === 0) continue;
    first = Math.max(first, Math.ceil((step[axis] > 0 ? low : high) / step[axis]));
    last = Math.min(last, Math.floor((step[axis] > 0 ? high : low) / step[axis]));
  }
  return [first, last];
}

/** The whole j for which i·other + j·step can be within a box, whatever i is. Endless if the two are parallel. */
export function linesWithin(step: Point, [x, y]: Point, box: Box): Range {
  const area = x * step[1] - y * step[0];
  if (Math.abs(area) <= 1e-12 * Math.abs(x * step[0] + y * step[1])) return [-Infinity, Infinity];
  const [u, v] = [-y / area, x / area];
  const low = u * box[u > 0 ? 0 : 2] + v * box[v > 0 ? 1 : 3];
  const high = u * box[u > 0 ? 2 : 0] + v * box[v > 0 ? 3 : 1];
  return [Math.ceil(low), Math.floor(high)];
}

/** The moves of the copies whose bounds meet a box, row by row. The search ends once there are more than `most`. */
export function copiesMeeting(first: Box, { columns, rows, across, up }: Copies, box: Box, most = Infinity): Point[] {
  const moves = movesMeeting(first, box);
  const found: Point[] = [];
  const [j0, j1] = columns === 1 ? stepsWithin([0, 0], up, moves) : linesWithin(up, across, moves);
  for (let j = Math.max(0, j0); j <= Math.min(rows - 1, j1) && found.length <= most; j++) {
    const [x, y] = [j * up[0], j * up[1]];
    const [i0, i1] = stepsWithin([x, y], across, moves);
    for (let i = Math.max(0, i0); i <= Math.min(columns - 1, i1) && found.length <= most; i++) {
      found.push([x + i * across[0], y + i * across[1]]);
    }
  }
  return found;
}

/** Whether an array's copies in a box would be the same, had it no end in the direction of `step`. */
export function isEndlessAlong(step: Point, first: Box, { columns, rows, across, up }: Copies, box: Box): boolean {
  const isStep = ([x, y]: Point): boolean => x === step[0] && y === step[1];
  const ways = [
    { own: across, count: columns, other: up, lines: rows },
    { own: up, count: rows, other: across, lines: columns },
  ];
  return ways.some(({ own, count, other, lines }) => {
    const [from, to] = linesWithin(step, lines > 1 ? other : [-step[1], step[0]], movesMeeting(first, box));
    return isStep(own) && from >= 0 && to < count;
  });
}
