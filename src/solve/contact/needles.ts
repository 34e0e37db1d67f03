// A line that recedes towards an edge of the solid closes on it in a needle. The true line is round there, and draws back
// far faster than its sides do. A mesh cannot, for its nodes move only across the line. So the tips are drawn back here.

import { overEdges } from '../../mesh/sizing.js';
import type { Surface } from '../../mesh/surface.js';
import { apart, between, cross, inner, lengthOf, minus, plus, type Triple, tripleAt, unit } from '../../mesh/triple.js';
import { PROBE_LENGTH, type Solid } from '../../solid/solid.js';
import { facesNear, normalOf } from '../../solid/tracks.js';

/** The cosine of the widest needle. */
const NEEDLE = 0.4;
/** A tip is drawn back until its sides meet at a right angle, and by at most this part of the shorter. */
const FURTHEST = 0.6;

/** A dry notch is left alone, unless its sine is below this: the sides of a needle may have just crossed. */
const CROSSED = 0.3;

const probe = new Float64Array(PROBE_LENGTH);

/** Where a vertex of the line goes, if it is a tip that nothing could hold: no pattern, crease or corner. */
function drawnBack([before, tip, after]: Triple[], solid: Solid, size: number): Triple | null {
  const [back, ahead] = [minus(before, tip), minus(after, tip)];
  if (inner(back, ahead) < NEEDLE * lengthOf(back) * lengthOf(ahead)) return null;
  const [behind, own, onward] = [before, tip, after].map((point) => facesNear(solid, ...point, size));
  const face = own.find((each) => behind.includes(each) && onward.includes(each));
  if (!face || own.length > 2) return null;
  if (inner(cross(unit(ahead), unit(back)), normalOf(face, tip)) < -CROSSED) return null;
  const side = Math.min(lengthOf(back), lengthOf(ahead));
  const { base, layers } = face.coating.mean.within([tip[0] - side, tip[1] - side, tip[0] + side, tip[1] + side]);
  if (layers.length > 0 || base.uniform === undefined) return null;
  const ends = [back, ahead].map((way) => plus(tip, unit(way), side));
  const height = apart(between(ends[0], ends[1]), tip) - apart(ends[0], ends[1]) / 2;
  face.project(...plus(tip, unit(plus(unit(back), unit(ahead))), Math.min(height, FURTHEST * side)), probe);
  return tripleAt(probe);
}

/** The same surface, if it has no needle. */
export function blunted(surface: Surface, solid: Solid, size: number): Surface {
  const { mesh, points: old } = surface;
  const { rim, loopStarts } = mesh;
  const moves = new Map<number, Triple>();
  for (let loop = 1; loop < loopStarts.length; loop++) {
    for (let edge = loopStarts[loop - 1], last = loopStarts[loop] - 1; edge < loopStarts[loop]; last = edge++) {
      const nodes = [rim[3 * last], rim[3 * edge], rim[3 * edge + 2]];
      const corners = nodes.map((node) => tripleAt(old, node));
      const place = nodes.some((node) => moves.has(node)) ? null : drawnBack(corners, solid, size);
      if (place) moves.set(nodes[1], minus(place, corners[1]));
    }
  }
  if (moves.size === 0) return surface;
  const points = old.slice();
  for (const [node, move] of moves) points.set(plus(tripleAt(old, node), move), 3 * node);
  overEdges(surface, (a, middle, b) => {
    if (!moves.has(a) && !moves.has(b)) return;
    points.set(between(tripleAt(points, a), tripleAt(points, b)), 3 * middle);
    if (!mesh.onRim[middle]) return;
    solid.nearest(...tripleAt(points, middle), probe);
    points.set(tripleAt(probe), 3 * middle);
  });
  return { mesh, points };
}
