// Closures of the contact line: necks and slits of the wetted region, and loops that shrink away.

import { extentOf } from '../../../mesh/extent.js';
import { type Gap, lineGaps } from '../../../mesh/facing.js';
import { normalAt } from '../../../mesh/normals.js';
import type { Surface } from '../../../mesh/surface.js';
import { inner, plus, type Triple, tripleAt } from '../../../mesh/triple.js';
import { distance, dot, longestSide, norm } from '../../../mesh/vector.js';
import { cosineOn } from '../../../solid/coating.js';
import { type Face, PROBE_LENGTH, type Solid } from '../../../solid/solid.js';
import { facesNear, normalOf } from '../../../solid/tracks.js';
import type { ContactLine } from '../../../solid/virtual.js';
import {
  byWidth,
  type Closure,
  chordOf,
  isOverRidge,
  isShielded,
  lengthOf,
  middleOf,
  pointAt,
  searchOn,
} from './closure.js';

/** A loop whose solid's normals cancel to less than this part runs around the solid, as on a fibre. */
const AROUND = 0.25;
/** In a chord's length: how far its middle is from the solid. Across a right-angled corner that is 0.35. */
const THROUGH_THE_OPEN = 0.15;
/** The cosine between their normals. */
const FACING_WALLS = -0.9;
/** In the surface's extent: a thinner thread parts. */
const THINNEST_THREAD = 0.004;
/** The cosine of about 170°. */
const GRAZING = -0.985;

/** The direction in which a line with the given tangent advances: the tangent crossed with the solid's normal. */
export function outwardAt(solid: Solid, [x, y, z]: number[], [tx, ty, tz]: number[]): number[] {
  const probe = new Float64Array(PROBE_LENGTH);
  solid.nearest(x, y, z, probe);
  return [ty * probe[5] - tz * probe[4], tz * probe[3] - tx * probe[5], tx * probe[4] - ty * probe[3]];
}

function isGrazing(surface: Surface, node: number, solid: Solid): boolean {
  const probe = new Float64Array(PROBE_LENGTH);
  const [x, y, z] = pointAt(surface.points, node);
  solid.nearest(x, y, z, probe);
  return dot(normalAt(surface, node), 0, probe, 1) < GRAZING;
}

/** Whether a 3D drop has more lines on a shaped solid than a bridge has. It then hardly misses one. */
export function standsOnMany({ mesh }: Surface, solid: Solid | null): boolean {
  return !solid?.flatWall && mesh.element.dimension === 3 && mesh.loopStarts.length > 3;
}

/** Whether a 3D loop is steeper, on the whole, than it would recede at. What lies along edges of the solid is held. */
function isSpreading(surface: Surface, loop: number, solid: Solid): boolean {
  const { points, mesh } = surface;
  let urge = 0;
  for (let i = 3 * mesh.loopStarts[loop]; i < 3 * mesh.loopStarts[loop + 1]; i += 3) {
    const at = tripleAt(points, mesh.rim[i + 1]);
    const length = distance(points, mesh.rim[i], points, mesh.rim[i + 2]);
    const faces = facesNear(solid, ...at, length);
    if (faces.length !== 1) continue;
    const cosine = dot(normalAt(surface, mesh.rim[i + 1]), 0, normalOf(faces[0], at), 0);
    urge += length * (cosineOn(faces[0].coating, 'receding', at) - cosine);
  }
  return urge >= 0;
}

/**
 * Whether a 3D contact line encloses dry ground, not wet: it then runs clockwise about the solid's normal. One that ends
 * on mirrors is closed by its images.
 */
export function isHole(surface: Surface, { edges, ends }: ContactLine, solid: Solid): boolean {
  const { points } = surface;
  const { rim, loopStarts } = surface.mesh;
  // The point on which a drop rests is too small to have a sense.
  if (loopStarts.length === 2 && isGrazing(surface, rim[0], solid)) return false;
  const probe = new Float64Array(PROBE_LENGTH);
  const area = [0, 0, 0];
  const normal = [0, 0, 0];
  let origin = tripleAt(points, rim[3 * edges[0]]);
  for (const mirror of ends ?? []) {
    mirror.project(...origin, probe);
    origin = tripleAt(probe);
  }
  let perimeter = 0;
  for (const i of edges.map((edge) => 3 * edge)) {
    const [a, b] = [rim[i], rim[i + 2]].map((node) => chordOf([origin, pointAt(points, node)]));
    const length = lengthOf([a, b]);
    solid.nearest(points[3 * rim[i + 1]], points[3 * rim[i + 1] + 1], points[3 * rim[i + 1] + 2], probe);
    for (let c = 0; c < 3; c++) {
      area[c] += a[(c + 1) % 3] * b[(c + 2) % 3] - a[(c + 2) % 3] * b[(c + 1) % 3];
      normal[c] += length * probe[3 + c];
    }
    perimeter += length;
  }
  for (const mirror of ends ?? []) {
    const across = normalOf(mirror, origin).findIndex(Boolean);
    area[across] = normal[across] = 0;
  }
  return dot(area, 0, normal, 0) < -AROUND * perimeter * norm(area[0], area[1], area[2]);
}

/**
 * Whether the way across is through the open, as between plates or in a corner. The surface then keeps the lines apart,
 * until a thread in a corner has thinned to nothing. Between facing walls it never parts, however near they come.
 */
function isRibbon(ends: Closure['ends'], solid: Solid, thinnest: number): boolean {
  if (solid.flatWall) return false;
  const probe = new Float64Array(PROBE_LENGTH);
  if (solid.nearest(...tripleAt(middleOf(ends)), probe) < THROUGH_THE_OPEN * lengthOf(ends)) return false;
  if (lengthOf(ends) > thinnest) return true;
  const [a, b] = ends.map((end) =>
    facesNear(solid, ...tripleAt(end), thinnest).map((face) => normalOf(face, tripleAt(end))),
  );
  return a.some((m) => b.some((n) => dot(m, 0, n, 0) < FACING_WALLS));
}

/**
 * The width of a gap in the mirrored whole, where it reaches from one end to that end's image. Infinity across a ribbon,
 * and from a mirror to the opposite one.
 */
function widthOfNeck({ ends, width }: Gap, solid: Solid, thinnest: number): number {
  const mirrorAt = (end: Triple): Face | undefined =>
    solid.cell && facesNear(solid, ...end, width).find(({ virtual }) => virtual === 'mirror');
  const [first, second] = ends.map(mirrorAt);
  const [mirror, other] = first ? [first, ends[1]] : [second, ends[0]];
  if (!mirror || first === second) return isRibbon(ends, solid, thinnest) ? Infinity : width;
  const probe = new Float64Array(PROBE_LENGTH);
  const height = mirror.project(...other, probe);
  const normal = tripleAt(probe, 1);
  if (first && second) return inner(normal, normalOf(second, other)) < 0 ? Infinity : Math.SQRT2 * width;
  const image = plus(other, normal, -2 * height);
  return solid.real && isRibbon([other, image], solid.real, thinnest) ? Infinity : Math.max(width, 2 * height);
}

function loopsAndNecks(surface: Surface, solid: Solid, reach: number, most: number): Closure[] {
  const { points, mesh } = surface;
  const thinnest = THINNEST_THREAD * longestSide(extentOf(surface));
  const isLiquid = ({ ends, direction }: Gap): boolean =>
    dot(chordOf(ends), 0, outwardAt(solid, ends[0], direction), 0) < 0;
  const isShut = (gap: Gap): boolean =>
    isShielded(gap.ends, solid) ||
    widthOfNeck(gap, solid, thinnest) === Infinity ||
    (!solid.flatWall && !isLiquid(gap) && isOverRidge(gap.ends, solid, thinnest / 4));
  const [necks, perimeters] = lineGaps(surface, { ...searchOn(solid, reach, most), isShielded: isShut });
  const closures: Closure[] = [];
  const many = standsOnMany(surface, solid);
  for (const [loop, perimeter] of perimeters.entries()) {
    const width = perimeter / (many ? Math.PI : 1);
    if (width >= reach) continue;
    const [first, end] = mesh.loopStarts.slice(loop);
    const opposite = [2 * first, first + end].map((place) => mesh.rim[place + (place >> 1)]);
    const ends: Closure['ends'] = [pointAt(points, opposite[0]), pointAt(points, opposite[1])];
    if (isShielded(ends, solid)) continue;
    const liquid = !isHole(surface, { edges: Array.from({ length: end - first }, (_, k) => first + k) }, solid);
    const lasting = many
      ? liquid && isSpreading(surface, loop, solid)
      : mesh.loopStarts.length === 2 && isGrazing(surface, opposite[0], solid);
    closures.push({ kind: 'loop', liquid, width, ends, nodes: opposite, lasting });
  }
  for (const neck of necks)
    closures.push({
      kind: 'gap',
      liquid: isLiquid(neck),
      width: widthOfNeck(neck, solid, thinnest),
      ends: neck.ends,
      nodes: neck.nodes,
    });
  return closures.sort(byWidth);
}

/** In 2D, the end of one curve meets the start of another, or its own. */
function meetingPoints(surface: Surface, solid: Solid, reach: number): Closure[] {
  const { points } = surface;
  const { rim } = surface.mesh;
  const closures: Closure[] = [];
  for (let i = 0; i < rim.length; i += 3) {
    for (let j = 0; rim[i + 2] > 0 && j < rim.length; j += 3) {
      if (rim[j + 2] > 0 || distance(points, rim[i], points, rim[j]) >= reach) continue;
      const ends: Closure['ends'] = [pointAt(points, rim[i]), pointAt(points, rim[j])];
      const apart = chordOf([outwardAt(solid, ends[0], [0, 1, 0]), outwardAt(solid, ends[1], [0, -1, 0])]);
      const liquid = dot(chordOf(ends), 0, apart, 0) > 0;
      // A foot counts as the perimeter of a disc of its width, as in 3D, since a steep drop has a small one.
      const width = (liquid ? Math.PI : 1) * lengthOf(ends);
      if (width >= reach || isShielded(ends, solid)) continue;
      const lasting = liquid && rim.length === 6 && isGrazing(surface, rim[i], solid);
      closures.push({ kind: 'gap', liquid, width, ends, nodes: [rim[i], rim[j]], lasting });
    }
  }
  return closures.sort(byWidth);
}

/** Narrowest first. Of a 3D line's necks it gives no more than `most`. */
export function lineClosures(surface: Surface, solid: Solid | null, reach: number, most = Infinity): Closure[] {
  if (!solid || surface.mesh.rim.length === 0) return [];
  return surface.mesh.element.dimension === 3
    ? loopsAndNecks(surface, solid, reach, most)
    : meetingPoints(surface, solid, reach);
}
