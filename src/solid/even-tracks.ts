// Tracks straight across a line meet just behind each tip of it, so no step could draw a tip back by more than its radius.
// Turned towards the mean of those around them, they carry the tip along whole.

import type { Surface } from '../mesh/surface.js';
import { inner, lengthOf, plus, type Triple, tripleAt, unit } from '../mesh/triple.js';
import { distance } from '../mesh/vector.js';
import { normalOf, type Track } from './tracks.js';

/** How far along the line the mean is taken: in the reaches of a step, and at most in perimeters. */
const WIDTH = { reaches: 6, perimeters: 1 / 8 };
/** The tangent of the most that a track turns. One that ran along the line would not move it. */
const MOST_TURN = 2.3;

/** The mean is even on both sides, so that it leaves an arc's tracks alone. It ends at a node that has a choice. */
function meanAround(
  at: number,
  directions: readonly (Triple | null)[],
  gaps: readonly number[],
  widest: number,
): Triple {
  const count = gaps.length;
  let width = widest;
  for (let way = -1; way <= 1; way += 2) {
    for (let i = at, away = 0; away < width; ) {
      const next = (i + way + count) % count;
      away += gaps[way > 0 ? i : next];
      i = next;
      if (!directions[i]) width = Math.min(width, away);
    }
  }
  const mean: Triple = [0, 0, 0];
  for (let way = -1; way <= 1; way += 2) {
    for (let i = at, away = 0, direction = directions[i]; direction && away < width; direction = directions[i]) {
      const next = (i + way + count) % count;
      const gap = gaps[way > 0 ? i : next];
      const weight = (1 - away / width) * (gap + (i === at ? 0 : gaps[way > 0 ? (i + count - 1) % count : i]));
      for (let c = 0; c < 3; c++) mean[c] += weight * direction[c];
      away += gap;
      i = next;
    }
  }
  return mean;
}

function evenLoop({ points }: Surface, choices: readonly Track[][], reach: number): void {
  const gaps = choices.map(([{ node }], i) =>
    distance(points, node, points, choices[(i + 1) % choices.length][0].node),
  );
  const directions = choices.map((tracks) => (tracks.length === 1 ? tracks[0].direction : null));
  const width = Math.min(WIDTH.reaches * reach, WIDTH.perimeters * gaps.reduce((a, b) => a + b));
  choices.forEach(([track], i) => {
    if (!directions[i] || track.onEdge) return;
    const mean = meanAround(i, directions, gaps, width);
    const normal = normalOf(track.faces[0], tripleAt(points, track.node));
    const ahead = inner(mean, track.direction);
    const aside = plus(plus(mean, track.direction, -ahead), normal, -inner(mean, normal));
    if (ahead > 0) track.direction = unit(plus(aside, track.direction, Math.max(ahead, lengthOf(aside) / MOST_TURN)));
  });
}

/** Turns the tracks of `tracksOf` that lie within a face, for a step that moves no node further than `reach`. */
export function evenTracks(surface: Surface, choices: readonly Track[][], reach: number): void {
  const { loopStarts, element } = surface.mesh;
  for (let loop = 1; element.dimension === 3 && loop < loopStarts.length; loop++)
    evenLoop(surface, choices.slice(2 * loopStarts[loop - 1], 2 * loopStarts[loop]), reach);
}
