// Pieces of the outline of what is wet on one face. The wet side is on their left, as seen from outside the solid.

import { apart, cross, inner, minus, type Triple, tripleAt, unit } from '../../mesh/triple.js';
import { rootBetween } from '../../numerics/root.js';
import type { BlockFace } from '../block.js';
import type { Curve } from '../shapes/shape.js';
import { PROBE_LENGTH } from '../solid.js';

export interface Stroke {
  curve: Pick<Curve, 'at' | 'straight'>;
  /** It may run backwards along its curve. */
  from: number;
  to: number;
  start: Triple;
  end: Triple;
  /** A node of the contact line on it, or −1 where it is not on the line. */
  node: number;
}

/** A closed face with no strokes is wet all over. In 2D the strokes are the wet stretches themselves. */
export type Outlines = Map<BlockFace, Stroke[]>;

/** In a stroke's lengths: a point this near may be on either side of its parabola. */
const ALONGSIDE = 0.02;

const station = new Float64Array(6);
const probe = new Float64Array(PROBE_LENGTH);

export function strokeOf(curve: Stroke['curve'], from: number, to: number, node = -1): Stroke {
  curve.at(from, station);
  const start = tripleAt(station);
  curve.at(to, station);
  return { curve, from, to, start, end: tripleAt(station), node };
}

export function addStroke(outlines: Outlines, face: BlockFace, stroke: Stroke): void {
  const strokes = outlines.get(face);
  if (strokes) strokes.push(stroke);
  else outlines.set(face, [stroke]);
}

/** The wall and the cover are seen from above, where no bump hides another. */
export function isPlate(face: BlockFace): boolean {
  return face.bounds.high[0] === Infinity;
}

function distanceToChord({ start: a, end: b }: Stroke, p: Triple, heights: number): number {
  const ux = b[0] - a[0];
  const uy = b[1] - a[1];
  const uz = heights * (b[2] - a[2]);
  const x = p[0] - a[0];
  const y = p[1] - a[1];
  const z = heights * (p[2] - a[2]);
  const t = Math.max(0, Math.min(1, (x * ux + y * uy + z * uz) / (ux * ux + uy * uy + uz * uz) || 0));
  return Math.sqrt((x - t * ux) ** 2 + (y - t * uy) ** 2 + (z - t * uz) ** 2);
}

interface Foot {
  stroke: Stroke;
  point: Triple;
  tangent: Triple;
  distance: number;
}

function footOn(stroke: Stroke, p: Triple, heights: number): Foot {
  const { curve, from, to } = stroke;
  const slope = (t: number): number => {
    curve.at(t, station);
    station[2] = p[2] + heights * (station[2] - p[2]);
    station[5] *= heights;
    return (to - from) * inner(minus(station, p), tripleAt(station, 1));
  };
  const [first, last] = [slope(from), slope(to)];
  slope(first >= 0 ? from : last <= 0 ? to : rootBetween(slope, from, to, first, last));
  const tangent = unit([3, 4, 5].map((c) => (to - from) * station[c]));
  return { stroke, point: tripleAt(station), tangent, distance: apart(station, p) };
}

/** The nearest points of an outline: two where that is a corner. */
export function feetOn(face: BlockFace, strokes: readonly Stroke[], p: Triple): Foot[] {
  const heights = isPlate(face) ? 0 : 1;
  const bulge = (stroke: Stroke): number => (stroke.curve.straight ? 1e-6 : 0.25) * apart(stroke.start, stroke.end);
  const distances = strokes.map((stroke) => distanceToChord(stroke, p, heights));
  const within = distances.reduce((least, distance, i) => Math.min(least, distance + bulge(strokes[i])), Infinity);
  const feet = strokes
    .filter((stroke, i) => distances[i] - bulge(stroke) <= within)
    .map((stroke) => footOn(stroke, p, heights));
  const nearest = feet.reduce((a, b) => (b.distance < a.distance ? b : a));
  return feet.filter(({ point }) => apart(point, nearest.point) <= 1e-5 * nearest.distance);
}

function isLeftOf(face: BlockFace, feet: readonly Foot[], p: Triple): boolean {
  const [{ point }] = feet;
  face.project(...point, probe);
  const normal = isPlate(face) ? [0, 0, probe[5]] : tripleAt(probe, 1);
  return feet.reduce((sum, foot) => sum + inner(minus(p, point), cross(normal, foot.tangent)), 0) > 0;
}

function isEndOf({ stroke, point, distance }: Foot): boolean {
  return Math.min(apart(point, stroke.start), apart(point, stroke.end)) < 1e-5 * distance;
}

/**
 * Whether a point of a face is on the wet side of an outline's nearest point. A point of an edge comes with the edge's
 * `heading`, which has the face on its left: a contact line alongside that heads the same way leaves it dry.
 */
export function isOnWetSide(face: BlockFace, strokes: readonly Stroke[], p: Triple, heading?: Triple): boolean {
  const [onLine, onEdge] = [true, false].map((isLine) => {
    const own = strokes.filter(({ node }) => node >= 0 === isLine);
    return own.length > 0 ? feetOn(face, own, p) : [];
  });
  const [[line], [edge]] = [onLine, onEdge];
  if (!line) return isLeftOf(face, onEdge, p);
  const slack = ALONGSIDE * apart(line.stroke.start, line.stroke.end);
  const together = edge && apart(line.point, edge.point) < slack;
  if (edge && !together && edge.distance < line.distance) return isLeftOf(face, onEdge, p);
  if (heading && line.distance < slack && Math.abs(inner(heading, line.tangent)) > 0.9)
    return inner(heading, line.tangent) < 0;
  // Beyond a sharp tip the line alone does not tell, and one that leaves an edge at a tangent may bulge a little over it.
  const sliver = together && (!heading || line.distance > slack) && inner(line.tangent, edge.tangent) < 0;
  return isLeftOf(face, onLine, p) && (!sliver || (isLeftOf(face, onEdge, p) && !(heading && isEndOf(line))));
}
