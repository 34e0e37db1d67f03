// Moves of a line's vertices that steps cannot make, since nodes move only across the line.
// A line that closes on an edge of the solid does so in a needle, of liquid or of gas, whose true tip draws back far faster
// than its sides move. And a line that closes on a corner can be held there only by a vertex.

import type { Surface } from '../../mesh/surface.js';
import { apart, between, inner, lengthOf, minus, plus, type Triple, tripleAt, unit } from '../../mesh/triple.js';
import { distance } from '../../mesh/vector.js';
import { onCoating } from '../../solid/coating.js';
import { type Face, PROBE_LENGTH, type Solid } from '../../solid/solid.js';
import { facesNear, normalOf, TOUCHING } from '../../solid/tracks.js';

/** Radians. A tip is a needle if it is narrower than this, and than this share of its angle at rest. */
const NEEDLE = { angle: 1.15, share: 0.6 };
/** A tip is drawn back until its sides meet at a right angle, and by at most this part of the shorter. */
const FURTHEST = 0.6;

/** In its length: an edge whose middle is this far off its chord may go round a corner. */
const HUGGING = 0.15;

const probe = new Float64Array(PROBE_LENGTH);

interface Vertex {
  /** The start of the edge before it, itself, and the end of the edge after it. */
  corners: Triple[];
  /** Of those two edges. */
  middles: Triple[];
}

/** The move of a vertex, and how far around it the surface follows. */
interface Shift {
  move: Triple;
  radius: number;
}

function walked(solid: Solid, faces: Face[], from: Triple, heading: Triple, length: number): Triple {
  const end = new Float64Array(3);
  solid.walk(faces, Float64Array.from(from), Float64Array.from(unit(heading)), length, end);
  return minus(end, from);
}

/** The narrowest angle at which a line at rest passes between two faces: π on one, 0 where it wicks or a pattern may hold it. */
function openingAt(at: Triple, faces: readonly Face[], reach: number): number {
  const turn = inner(normalOf(faces[0], at), normalOf(faces[1], at));
  const cosines = (['advancing', 'receding'] as const).map((way) => {
    const [a, b] = faces.map(({ coating }) => {
      const [x, y] = onCoating(coating, at);
      const { base, layers } = coating[way].within([x - reach, y - reach, x + reach, y + reach]);
      return layers.length === 0 ? (base.uniform ?? Number.NaN) : Number.NaN;
    });
    return (a * b - turn) / Math.sqrt((1 - a * a) * (1 - b * b));
  });
  return Math.acos(Math.max(-1, ...cosines)) || 0;
}

/** Null unless the vertex is the tip of a needle. */
function retreatOf({ corners, middles }: Vertex, solid: Solid, size: number): Shift | null {
  const [before, tip, after] = corners;
  const [back, ahead] = [minus(before, tip), minus(after, tip)];
  const angle = Math.acos(Math.min(1, inner(unit(back), unit(ahead))));
  if (!(angle < NEEDLE.angle)) return null;
  const [behind, onward] = middles.map((middle) => facesNear(solid, ...middle, size));
  const shared = behind.find((face) => onward.includes(face));
  const faces = [shared ?? behind[0], shared ?? onward[0]];
  const radius = Math.min(lengthOf(back), lengthOf(ahead));
  const opening = openingAt(tip, faces, radius);
  // A corner of the solid may hold any tip.
  if (angle > NEEDLE.share * opening || facesNear(solid, ...tip, size).length > 2) return null;
  const depth = Math.cos(angle / 2) - Math.sin(angle / 2) / Math.tan(Math.min(Math.PI / 2, opening) / 2);
  const heading = plus(unit(back), unit(ahead));
  return { move: walked(solid, [...new Set(faces)], tip, heading, radius * Math.min(FURTHEST, depth)), radius };
}

/** Null unless an edge at the vertex hugs a corner that juts into its face, and this is the end nearer to that. */
function ontoCorner({ corners, middles }: Vertex, solid: Solid, size: number): Shift | null {
  const tip = corners[1];
  for (const [k, middle] of middles.entries()) {
    const other = corners[2 * k];
    const [length, centre] = [apart(tip, other), between(tip, other)];
    if (apart(middle, centre) < HUGGING * length) continue;
    const [own, theirs] = [tip, other].map((end) => facesNear(solid, ...end, size));
    if (own.length !== 2 || theirs.length !== 2 || own.every((face) => theirs.includes(face))) continue;
    const move = walked(solid, own, tip, minus(other, tip), length);
    const corner = plus(tip, move);
    const juts = inner(minus(corner, centre), minus(middle, centre)) > 0;
    const isNearer = lengthOf(move) <= apart(corner, other);
    const covers = solid.facesAt(...centre, TOUCHING * size).some((face) => own.includes(face));
    if (juts && isNearer && !covers && facesNear(solid, ...corner, size).length > 2) return { move, radius: length };
  }
  return null;
}

/** The same surface, if no vertex of its line need be moved. */
export function blunted(surface: Surface, solid: Solid, size: number): Surface {
  const { mesh } = surface;
  const { rim, loopStarts, onRim } = mesh;
  let { points } = surface;
  for (let loop = 1; loop < loopStarts.length; loop++) {
    for (let edge = loopStarts[loop - 1], last = loopStarts[loop] - 1; edge < loopStarts[loop]; last = edge++) {
      const [tip, middles] = [rim[3 * edge], [rim[3 * last + 1], rim[3 * edge + 1]]];
      const corners = [rim[3 * last], tip, rim[3 * edge + 2]].map((node) => tripleAt(points, node));
      const vertex = { corners, middles: middles.map((node) => tripleAt(points, node)) };
      const shift = retreatOf(vertex, solid, size) ?? ontoCorner(vertex, solid, size);
      if (!shift) continue;
      points = points.slice();
      for (let node = 0; node < mesh.nodeCount; node++) {
        const share = 1 - distance(points, node, corners[1], 0) / shift.radius;
        if (share > 0 && (node === tip || !onRim[node]))
          points.set(plus(tripleAt(points, node), shift.move, share), 3 * node);
      }
      for (const [k, node] of middles.entries()) {
        solid.nearest(...between(tripleAt(points, tip), corners[2 * k]), probe);
        points.set(tripleAt(probe), 3 * node);
      }
    }
  }
  return points === surface.points ? surface : { mesh, points };
}
