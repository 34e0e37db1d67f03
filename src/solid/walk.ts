// Paths on a solid that end where another face begins.

import { apart, cross, inner, lengthOf, minus, plus, type Triple, times, tripleAt, unit } from '../mesh/triple.js';
import type { BlockFace } from './block.js';
import type { EdgeNetwork } from './edge-network.js';
import { type Face, PROBE_LENGTH } from './solid.js';

/** The longest stride over a curved face, in its radii. A stride is a chord, shorter than its arc by 0.2% at most. */
const STRIDE = 0.2;
/** A path that leaves an edge at a smaller sine than this runs along it. */
const PARALLEL = 1e-9;

const probe = new Float64Array(PROBE_LENGTH);

/** Where a stride from a point of a face, in the plane of `heading` and `normal`, first leaves that face. */
function exitOf(
  network: EdgeNetwork,
  face: BlockFace,
  [point, heading, normal]: readonly Triple[],
  stride: number,
): Triple | null {
  const { assembly } = network;
  const { samePlace: slack, beside } = assembly;
  const across = cross(normal, heading);
  let [exit, least]: [Triple | null, number] = [null, stride + slack];
  for (const edge of network.bordersNear(face, ...point, 1.1 * stride + slack)) {
    for (const t of edge.crossings(point, across, stride, slack)) {
      const hit = edge.pointAt(t);
      const ahead = inner(minus(hit, point), heading);
      // The plane cuts a closed face twice, and the far side is not on the path.
      if (ahead < -beside || ahead >= least || apart(hit, point) > 1.1 * Math.abs(ahead) + 2 * beside) continue;
      const leftwards = -inner(unit(tripleAt(edge.found, 1)), across);
      if ((edge.left === face ? leftwards : -leftwards) > -PARALLEL) continue;
      if (!edge.closed && [edge.from, edge.to].some((end) => apart(edge.pointAt(end), hit) <= slack)) {
        // Past a corner that juts into the face, the path may go on.
        face.project(...plus(hit, heading, beside), probe);
        if (assembly.isBare(face, probe)) continue;
      }
      [exit, least] = [hit, ahead];
    }
  }
  return exit;
}

export function walkOverFace(
  network: EdgeNetwork,
  face: BlockFace,
  from: Triple,
  direction: Triple,
  length: number,
  end: Float64Array,
): number {
  const strides = Math.max(1, Math.ceil(length / (STRIDE * face.sheet.radius)));
  const stride = length / strides;
  let heading = direction;
  face.project(...from, probe);
  for (let done = 0; done < strides; done++) {
    const [point, normal] = [tripleAt(probe), tripleAt(probe, 1)];
    heading = unit(plus(heading, normal, -inner(heading, normal)));
    const exit = exitOf(network, face, [point, heading, normal], stride);
    if (exit) {
      end.set(exit);
      const gone = apart(exit, point);
      // A stop is told by a length that falls short.
      return Math.min(done * stride + (gone > network.assembly.samePlace ? gone : 0), length * (1 - 1e-12));
    }
    face.project(...plus(point, heading, stride), probe);
    const fall = minus(tripleAt(probe), point);
    if (face.sheet.radius < Infinity) face.project(...plus(point, times(fall, stride / (lengthOf(fall) || 1))), probe);
  }
  end.set(tripleAt(probe));
  return length;
}

/** Along whichever edge between two of the faces leads most nearly in the direction. */
export function walkAlongEdge(
  network: EdgeNetwork,
  faces: readonly Face[],
  from: Triple,
  direction: Triple,
  length: number,
  end: Float64Array,
): number {
  const { samePlace, beside } = network.assembly;
  const ways = network
    .edgesNear(...from, beside)
    .filter((edge) => faces.includes(edge.left) && faces.includes(edge.right))
    .map((edge) => {
      const lean = inner(unit(tripleAt(edge.found, 1)), direction);
      const stop = edge.closed ? lean * Infinity : lean > 0 ? edge.to : edge.from;
      return { edge, start: edge.foundAt, lean, stop };
    })
    .filter(({ edge, start, lean, stop }) => {
      const atStop = Math.abs(stop - start) < 1 && apart(edge.pointAt(stop), from) <= samePlace;
      return Math.abs(lean) > PARALLEL && !atStop;
    });
  end.set(from);
  if (ways.length === 0) return 0;
  const { edge, start, lean, stop } = ways.reduce((a, b) => (Math.abs(b.lean) > Math.abs(a.lean) ? b : a));
  const speedAt = (t: number): number => {
    edge.curve.at(t, edge.found);
    return lengthOf(tripleAt(edge.found, 1));
  };
  const way = Math.sign(lean);
  let [t, gone] = [start, 0];
  while (gone < length && t !== stop) {
    const knot = way > 0 ? Math.min(stop, Math.floor(t) + 1) : Math.max(stop, Math.ceil(t) - 1);
    const speed = speedAt((t + knot) / 2);
    const room = Math.abs(knot - t) * speed;
    [t, gone] = room <= length - gone ? [knot, gone + room] : [t + (way * (length - gone)) / speed, length];
  }
  end.set(edge.pointAt(t));
  return gone;
}
