// A line that closes on an edge of the solid does so in a needle, of liquid or of gas. The true tip draws back far faster
// than its sides move. That of a mesh cannot, for its nodes move only across the line. So the tips are drawn back here.

import type { Surface } from '../../mesh/surface.js';
import { between, inner, lengthOf, minus, plus, type Triple, tripleAt, unit } from '../../mesh/triple.js';
import { distance } from '../../mesh/vector.js';
import { type Face, PROBE_LENGTH, type Solid } from '../../solid/solid.js';
import { facesNear, normalOf } from '../../solid/tracks.js';

/** Radians. A tip is a needle if it is narrower than this, and than this share of its angle at rest. */
const NEEDLE = { angle: 1.15, share: 0.6 };
/** A tip is drawn back until its sides meet at a right angle, and by at most this part of the shorter. */
const FURTHEST = 0.6;

const probe = new Float64Array(PROBE_LENGTH);

interface Tip {
  /** The start of the edge before it, itself, and the end of the edge after it. */
  corners: Triple[];
  /** Under those two edges. */
  faces: [Face, Face];
}

/** The narrowest angle at which a line at rest passes between two faces: π on one, 0 where it wicks or a pattern may hold it. */
function openingAt(at: Triple, faces: Tip['faces'], reach: number): number {
  const [x, y] = at;
  const turn = inner(normalOf(faces[0], at), normalOf(faces[1], at));
  const cosines = (['advancing', 'receding'] as const).map((way) => {
    const [a, b] = faces.map(({ coating }) => {
      const { base, layers } = coating[way].within([x - reach, y - reach, x + reach, y + reach]);
      return layers.length === 0 ? (base.uniform ?? Number.NaN) : Number.NaN;
    });
    return (a * b - turn) / Math.sqrt((1 - a * a) * (1 - b * b));
  });
  return Math.acos(Math.max(-1, ...cosines)) || 0;
}

/** The move of a tip, if it is a needle's, and how far around it the surface follows. */
function retreatOf({ corners, faces }: Tip, solid: Solid, size: number): { move: Triple; radius: number } | null {
  const [before, tip, after] = corners;
  const [back, ahead] = [minus(before, tip), minus(after, tip)];
  const radius = Math.min(lengthOf(back), lengthOf(ahead));
  const angle = Math.acos(Math.min(1, inner(unit(back), unit(ahead))));
  const opening = openingAt(tip, faces, radius);
  if (angle > Math.min(NEEDLE.angle, NEEDLE.share * opening)) return null;
  // A corner of the solid may hold any tip.
  if (facesNear(solid, ...tip, size).length > 2) return null;
  const depth = Math.cos(angle / 2) - Math.sin(angle / 2) / Math.tan(Math.min(Math.PI / 2, opening) / 2);
  const [heading, end] = [Float64Array.from(unit(plus(unit(back), unit(ahead)))), new Float64Array(3)];
  solid.walk([...new Set(faces)], Float64Array.from(tip), heading, radius * Math.min(FURTHEST, depth), end);
  return { move: minus(end, tip), radius };
}

/** The same surface, if it has no needle. */
export function blunted(surface: Surface, solid: Solid, size: number): Surface {
  const { mesh } = surface;
  const { rim, loopStarts, onRim } = mesh;
  let { points } = surface;
  for (let loop = 1; loop < loopStarts.length; loop++) {
    for (let edge = loopStarts[loop - 1], last = loopStarts[loop] - 1; edge < loopStarts[loop]; last = edge++) {
      const tip = rim[3 * edge];
      const corners = [rim[3 * last], tip, rim[3 * edge + 2]].map((node) => tripleAt(points, node));
      if (inner(unit(minus(corners[0], corners[1])), unit(minus(corners[2], corners[1]))) < Math.cos(NEEDLE.angle))
        continue;
      const middles = [rim[3 * last + 1], rim[3 * edge + 1]];
      const [behind, onward] = middles.map((node) => facesNear(solid, ...tripleAt(points, node), size));
      const shared = behind.find((face) => onward.includes(face));
      const retreat = retreatOf({ corners, faces: [shared ?? behind[0], shared ?? onward[0]] }, solid, size);
      if (!retreat) continue;
      points = points.slice();
      for (let node = 0; node < mesh.nodeCount; node++) {
        const share = 1 - distance(points, node, corners[1], 0) / retreat.radius;
        if (share > 0 && (node === tip || !onRim[node]))
          points.set(plus(tripleAt(points, node), retreat.move, share), 3 * node);
      }
      for (const [k, node] of middles.entries()) {
        solid.nearest(...between(tripleAt(points, tip), corners[2 * k]), probe);
        points.set(tripleAt(probe), 3 * node);
      }
    }
  }
  return points === surface.points ? surface : { mesh, points };
}
