// Closures of the contact line: necks and slits of the wetted region, and loops that shrink away.

import { nodeNormals } from '../../../mesh/directions.js';
import { facingPlaces } from '../../../mesh/facing.js';
import type { Surface } from '../../../mesh/surface.js';
import { tripleAt } from '../../../mesh/triple.js';
import { distance, dot, norm } from '../../../mesh/vector.js';
import { PROBE_LENGTH, type Solid } from '../../../solid/solid.js';
import { facesNear, normalOf } from '../../../solid/tracks.js';
import { byWidth, type Closure, chordOf, FACING, isShielded, lengthOf, pointAt } from './closure.js';

/** Points of a convex loop are at most π/2 times as far apart along it as across; a neck exceeds this. */
const DETOUR = 3;
/** A neck opens to this many times its width on both sides. A finger or a wiggle does not. */
const OPENING = 1.5;
/** A loop whose solid's normals cancel to less than this part runs around the solid, as on a fibre. */
const AROUND = 0.25;
/** The cosine of about 170°. */
const GRAZING = -0.985;

/** The direction in which a line with the given tangent advances: the tangent crossed with the solid's normal. */
function outwardAt(solid: Solid, [x, y, z]: number[], [tx, ty, tz]: number[]): number[] {
  const probe = new Float64Array(PROBE_LENGTH);
  solid.nearest(x, y, z, probe);
  return [ty * probe[5] - tz * probe[4], tz * probe[3] - tx * probe[5], tx * probe[4] - ty * probe[3]];
}

function isGrazing(surface: Surface, node: number, solid: Solid): boolean {
  const probe = new Float64Array(PROBE_LENGTH);
  const [x, y, z] = pointAt(surface.points, node);
  solid.nearest(x, y, z, probe);
  return dot(nodeNormals(surface), node, probe, 1) < GRAZING;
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
    const cosine = dot(nodeNormals(surface), mesh.rim[i + 1], normalOf(faces[0], at), 0);
    urge += length * (faces[0].coating.receding.cosineAt(at[0], at[1]) - cosine);
  }
  return urge >= 0;
}

/** Whether a 3D contact loop encloses dry ground, not wet: it then runs clockwise about the solid's normal. */
export function isHole(surface: Surface, loop: number, solid: Solid): boolean {
  const { points } = surface;
  const { rim, loopStarts } = surface.mesh;
  // The point on which a drop rests is too small to have a sense.
  if (loopStarts.length === 2 && isGrazing(surface, rim[0], solid)) return false;
  const probe = new Float64Array(PROBE_LENGTH);
  const area = [0, 0, 0];
  const normal = [0, 0, 0];
  const origin = pointAt(points, rim[3 * loopStarts[loop]]);
  let perimeter = 0;
  for (let i = 3 * loopStarts[loop]; i < 3 * loopStarts[loop + 1]; i += 3) {
    const [a, b] = [rim[i], rim[i + 2]].map((node) => chordOf([origin, pointAt(points, node)]));
    const length = lengthOf([a, b]);
    solid.nearest(points[3 * rim[i + 1]], points[3 * rim[i + 1] + 1], points[3 * rim[i + 1] + 2], probe);
    for (let c = 0; c < 3; c++) {
      area[c] += a[(c + 1) % 3] * b[(c + 2) % 3] - a[(c + 2) % 3] * b[(c + 1) % 3];
      normal[c] += length * probe[3 + c];
    }
    perimeter += length;
  }
  return dot(area, 0, normal, 0) < -AROUND * perimeter * norm(area[0], area[1], area[2]);
}

/** A 3D contact line as polygons through all its nodes, which are numbered along it, loop by loop. */
class Polygons {
  readonly nodes: Int32Array;
  readonly loopOf: Int32Array;
  /** Arc length at each place, running on from loop to loop. */
  readonly along: Float64Array;
  /** Unit tangents, by node. */
  readonly tangents: Float64Array;
  readonly longest: number = 0;
  readonly starts: number[];

  constructor(private readonly surface: Surface) {
    const { points, mesh } = surface;
    this.nodes = new Int32Array((2 * mesh.rim.length) / 3);
    for (let i = 0; i < this.nodes.length; i++) this.nodes[i] = mesh.rim[i + (i >> 1)];
    this.starts = mesh.loopStarts.map((start) => 2 * start);
    this.loopOf = new Int32Array(this.nodes.length);
    for (const [loop, start] of this.starts.entries()) this.loopOf.fill(loop, start, this.starts[loop + 1]);
    this.along = new Float64Array(this.nodes.length + 1);
    this.tangents = new Float64Array(points.length);
    for (let i = 0; i < this.nodes.length; i++) {
      const before = this.nodes[this.beside(i, -1)];
      const after = this.nodes[this.beside(i, 1)];
      const length = distance(points, this.nodes[i], points, after);
      this.along[i + 1] = this.along[i] + length;
      this.longest = Math.max(this.longest, length);
      const chord = distance(points, before, points, after) || 1;
      for (let c = 0; c < 3; c++)
        this.tangents[3 * this.nodes[i] + c] = (points[3 * after + c] - points[3 * before + c]) / chord;
    }
  }

  beside(i: number, step: number): number {
    const start = this.starts[this.loopOf[i]];
    const count = this.starts[this.loopOf[i] + 1] - start;
    return start + ((i - start + step + count) % count);
  }

  perimeter(loop: number): number {
    return this.along[this.starts[loop + 1]] - this.along[this.starts[loop]];
  }

  /** The nearest point to another on the two sides that meet at a place. */
  nearestBeside(j: number, from: number[]): number[] {
    const corner = pointAt(this.surface.points, this.nodes[j]);
    const [a, b] = [-1, 1].map((step) => {
      const side = chordOf([corner, pointAt(this.surface.points, this.nodes[this.beside(j, step)])]);
      const t = Math.max(0, Math.min(1, dot(chordOf([corner, from]), 0, side, 0) / dot(side, 0, side, 0)));
      return corner.map((value, c) => value + t * side[c]);
    });
    return lengthOf([from, a]) < lengthOf([from, b]) ? a : b;
  }

  /** Whether the line from place `from` on to place `to` encloses something wider than `width`. */
  opensTo(from: number, to: number, width: number): boolean {
    const { nodes, surface } = this;
    const across = (i: number, j: number): number => distance(surface.points, nodes[i], surface.points, nodes[j]);
    // The narrowest way to bring the two ends together.
    for (let [i, j] = [from, to]; i !== j; ) {
      const [next, previous] = [this.beside(i, 1), this.beside(j, -1)];
      if (across(next, j) < across(i, previous)) i = next;
      else j = previous;
      if (across(i, j) > Math.max(width, across(i, this.beside(i, 1)), across(j, this.beside(j, -1)))) return true;
    }
    return false;
  }
}

function* loopsAndNecks(surface: Surface, solid: Solid, reach: number): Generator<Closure> {
  const { points, mesh } = surface;
  const line = new Polygons(surface);
  const { nodes, loopOf, tangents } = line;
  const found: { closure: Closure; places?: [number, number] }[] = [];
  const many = standsOnMany(surface, solid);
  for (const [loop, start] of mesh.loopStarts.slice(0, -1).entries()) {
    const width = line.perimeter(loop) / (many ? Math.PI : 1);
    if (width >= reach) continue;
    const opposite = [2 * start, start + mesh.loopStarts[loop + 1]].map((i) => nodes[i]);
    const ends: Closure['ends'] = [pointAt(points, opposite[0]), pointAt(points, opposite[1])];
    if (isShielded(ends, solid)) continue;
    const liquid = !isHole(surface, loop, solid);
    const lasting = many
      ? liquid && isSpreading(surface, loop, solid)
      : mesh.loopStarts.length === 2 && isGrazing(surface, opposite[0], solid);
    found.push({ closure: { kind: 'loop', liquid, width, ends, nodes: opposite, lasting } });
  }
  const across = facingPlaces(surface, line, { reach: reach + line.longest, cosine: FACING }, DETOUR);
  for (let i = 0; i < nodes.length; i++) {
    const node = nodes[i];
    const j = across[i];
    if (j < 0) continue;
    const from = pointAt(points, node);
    const ends: Closure['ends'] = [from, line.nearestBeside(j, from)];
    const width = lengthOf(ends);
    if (width >= reach) continue;
    found.push({ closure: { kind: 'gap', liquid: false, width, ends, nodes: [node, nodes[j]] }, places: [i, j] });
  }
  for (const { closure, places } of found.sort((a, b) => byWidth(a.closure, b.closure))) {
    if (!places) {
      yield closure;
      continue;
    }
    const [p, q] = places;
    const wide = OPENING * distance(points, nodes[p], points, nodes[q]);
    if (loopOf[p] === loopOf[q] && !(line.opensTo(p, q, wide) && line.opensTo(q, p, wide))) continue;
    if (isShielded(closure.ends, solid)) continue;
    const outward = outwardAt(solid, closure.ends[0], pointAt(tangents, nodes[p]));
    yield { ...closure, liquid: dot(chordOf(closure.ends), 0, outward, 0) < 0 };
  }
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

/** Narrowest first. */
export function lineClosures(surface: Surface, solid: Solid | null, reach: number): Iterable<Closure> {
  if (!solid || surface.mesh.rim.length === 0) return [];
  return (surface.mesh.element.dimension === 3 ? loopsAndNecks : meetingPoints)(surface, solid, reach);
}
