// The ways in which each node of a contact line can move over a solid. Every edge of the line lies within one face, and
// stays there: a node crosses the solid's edge only once both of the line's edges beside it lie along that edge.

import { rimPoint } from '../mesh/rim.js';
import type { Surface } from '../mesh/surface.js';
import { apart, cross, inner, lengthOf, meeting, plus, type Triple, times, tripleAt } from '../mesh/triple.js';
import { gaussLegendre } from '../numerics/gauss.js';
import type { Crease } from './solid.js';
import { type Face, PROBE_LENGTH, type Solid } from './solid.js';

/** A node's share of one edge of the line. */
export interface Side {
  edge: number;
  /** 0, 1 or 2: the edge's start, middle or end. */
  place: number;
  face: Face;
  /** The area that the edge sweeps on the face, per unit of the node's displacement. It points away from the liquid. */
  sweep: Triple;
  /** Whether the edge lies along one of the solid's, and so can move only one way over this face. */
  alongEdge: boolean;
}

export interface Track {
  node: number;
  /** One face, or the two whose common edge it follows. */
  faces: Face[];
  /** A unit vector, away from the liquid. */
  direction: Triple;
  sides: Side[];
  /** Whether the node lies on an edge of the solid. */
  onEdge: boolean;
}

/** A node this near a face, in units of the drop's size, is on it. */
export const TOUCHING = 1e-6;
/** A line slides along an edge only where it meets it at more than about 15°. Otherwise that motion changes nothing. */
const CROSSING = 0.25;
/** Faces whose normals' cross product is shorter than this meet flush, and only the solid knows where. */
const COPLANAR = 1e-3;

/** Newton's method doubles the digits each time, unless the faces' normals are within about this angle. */
const PROJECTIONS = 5;
const FLUSH = 0.2;
/** In units of the drop's size: how far a parabola may bulge over the border of its face. */
const STRAYING = 0.05;

const RULE = gaussLegendre(3);
const WEIGHTED_SHAPES = Array.from(RULE.nodes).flatMap((t, q) =>
  [(1 - t) * (1 - 2 * t), 4 * t * (1 - t), t * (2 * t - 1)].map((shape) => shape * RULE.weights[q]),
);
const probe = new Float64Array(PROBE_LENGTH);
const point = new Float64Array(6);

export function normalOf(face: Face, at: Readonly<Triple>): Triple {
  face.project(at[0], at[1], at[2], probe);
  return tripleAt(probe, 1);
}

function creaseBetween(solid: Solid, faces: readonly Face[], at: Triple, within: number): Crease | undefined {
  return solid
    .creasesAt(...at, within)
    .filter(({ left, right }) => faces.includes(left) && faces.includes(right))
    .sort((a, b) => apart(a.point, at) - apart(b.point, at))[0];
}

/** The nearest point of a face, or of the edge between two, which is no further than `reach`. */
export function ontoFaces(solid: Solid, [first, second]: readonly Face[], from: Triple, reach: number): Triple {
  let at = from;
  for (let i = 0; i < PROJECTIONS; i++) {
    first.project(at[0], at[1], at[2], probe);
    at = tripleAt(probe, 0);
    if (!second) break;
    const normal = tripleAt(probe, 1);
    const height = second.project(at[0], at[1], at[2], probe);
    const other = tripleAt(probe, 1);
    if (lengthOf(cross(normal, other)) < FLUSH) return creaseBetween(solid, [first, second], at, reach)?.point ?? at;
    if (Math.abs(height) < Number.EPSILON * reach) break;
    at = plus(at, meeting(normal, 0, other, -height));
  }
  return at;
}

/** A point of a face that has gone beyond its border comes back to that. */
export function withinFace(solid: Solid, face: Face, at: Triple, size: number): Triple {
  if (solid.facesAt(...at, TOUCHING * size).includes(face)) return at;
  solid.nearest(...at, probe);
  const nearest = tripleAt(probe);
  const borders = solid.creasesAt(...at, STRAYING * size).filter(({ left, right }) => left === face || right === face);
  return borders.sort((a, b) => apart(a.point, at) - apart(b.point, at))[0]?.point ?? nearest;
}

/** The areas that the edges of a line sweep over faces. The last edge's are kept, since its nodes ask in turn. */
export class Sweeps {
  private readonly values = new Float64Array(9);
  private edge = -1;
  private face: Face | null = null;

  constructor(private readonly surface: Surface) {}

  /** ∫ φ·(tangent × normal) along an edge, for the shape function φ of the node at one of its places. */
  of(edge: number, place: number, face: Face): Triple {
    if (edge !== this.edge || face !== this.face) this.integrate(edge, face);
    return tripleAt(this.values, place);
  }

  private integrate(edge: number, face: Face): void {
    const { surface, values } = this;
    const single = surface.mesh.element.dimension === 2;
    this.edge = edge;
    this.face = face;
    for (let c = 0; c < 9; c++) values[c] = 0;
    for (let q = 0; q < (single ? 1 : 3); q++) {
      rimPoint(surface, edge, RULE.nodes[q], point);
      face.project(point[0], point[1], point[2], probe);
      for (let place = 0; place < 3; place++) {
        const weight = single ? 1 : WEIGHTED_SHAPES[3 * q + place];
        values[3 * place] += weight * (point[4] * probe[5] - point[5] * probe[4]);
        values[3 * place + 1] += weight * (point[5] * probe[3] - point[3] * probe[5]);
        values[3 * place + 2] += weight * (point[3] * probe[4] - point[4] * probe[3]);
      }
    }
  }
}

/** The nodes of an edge of the line. In 2D there is one. */
export function nodesOf({ mesh: { rim, element } }: Surface, edge: number): number[] {
  return element.dimension === 3 ? [rim[3 * edge], rim[3 * edge + 1], rim[3 * edge + 2]] : [rim[3 * edge]];
}

/** The faces that a point of the line lies on, or else the nearest. */
export function facesNear(solid: Solid, x: number, y: number, z: number, size: number): Face[] {
  const faces = solid.facesAt(x, y, z, TOUCHING * size);
  return faces.length > 0 ? faces : solid.facesAt(x, y, z, 1.01 * Math.abs(solid.nearest(x, y, z, probe)));
}

/** For each edge of the line, the faces that hold all of it: two where it runs along an edge of the solid. */
export function facesUnder(surface: Surface, solid: Solid, size: number): Face[][] {
  const { points, mesh } = surface;
  if (solid.flatWall) return new Array<Face[]>(mesh.rim.length / 3).fill(solid.facesAt(0, 0, 0, size));
  const known: Face[][] = new Array(mesh.nodeCount);
  const facesAt = (node: number): Face[] => (known[node] ??= facesNear(solid, ...tripleAt(points, node), size));
  return Array.from({ length: mesh.rim.length / 3 }, (_, edge) => {
    const all = nodesOf(surface, edge).map(facesAt);
    const middle = all[all.length >> 1];
    const common = middle.filter((face) => all.every((faces) => faces.includes(face)));
    return common.length > 0 ? common : [all[0].find((face) => all[all.length - 1].includes(face)) ?? middle[0]];
  });
}

/** Each node's choice of tracks, in order along the line. There is at least one. */
export function tracksOf(surface: Surface, solid: Solid, size: number): Track[][] {
  const { rim, loopStarts, element } = surface.mesh;
  const line = new Line(
    surface,
    facesUnder(surface, solid, size),
    (at, faces) => creaseBetween(solid, faces, at, TOUCHING * size)?.tangent,
  );
  const choices: Track[][] = [];
  for (let loop = 1; loop < loopStarts.length; loop++) {
    const first = loopStarts[loop - 1];
    const end = loopStarts[loop];
    for (let edge = first; edge < end; edge++) {
      if (element.dimension === 3) choices.push(line.atCorner(rim[3 * edge], edge > first ? edge - 1 : end - 1, edge));
      choices.push(line.inMiddle(rim[3 * edge + 1], edge));
    }
  }
  return choices;
}

class Line {
  private readonly sweeps: Sweeps;

  constructor(
    private readonly surface: Surface,
    private readonly under: readonly Face[][],
    private readonly seamAt: (at: Triple, faces: Face[]) => Triple | undefined,
  ) {
    this.sweeps = new Sweeps(surface);
  }

  inMiddle(node: number, edge: number): Track[] {
    const faces = this.under[edge];
    const tracks = [this.overFace(node, [this.side(edge, 1, faces[0])])];
    for (let k = 1; k < faces.length; k++) tracks.push(this.overFace(node, [this.side(edge, 1, faces[k])]));
    return tracks;
  }

  atCorner(node: number, before: number, after: number): Track[] {
    const { under } = this;
    const tracks: Track[] = [];
    for (let k = 0; k < under[before].length; k++) {
      const face = under[before][k];
      if (under[after].includes(face))
        tracks.push(this.overFace(node, [this.side(before, 2, face), this.side(after, 0, face)]));
    }
    if (tracks.length === 0 || under[before].length + under[after].length > 2)
      this.addAlongEdges(node, before, after, tracks);
    return tracks;
  }

  private side(edge: number, place: number, face: Face): Side {
    return { edge, place, face, sweep: this.sweeps.of(edge, place, face), alongEdge: this.under[edge].length > 1 };
  }

  private overFace(node: number, sides: Side[]): Track {
    const first = sides[0];
    const last = sides[sides.length - 1];
    const normal = normalOf(first.face, tripleAt(this.surface.points, node));
    const outward = plus(times(first.sweep, 1 / lengthOf(first.sweep)), last.sweep, 1 / lengthOf(last.sweep));
    const tangent = plus(outward, normal, -inner(outward, normal));
    const onEdge = this.under[first.edge].length > 1 || this.under[last.edge].length > 1;
    return { node, faces: [first.face], direction: times(tangent, 1 / (lengthOf(tangent) || 1)), sides, onEdge };
  }

  private addAlongEdges(node: number, before: number, after: number, tracks: Track[]): void {
    const at = tripleAt(this.surface.points, node);
    for (const first of this.under[before]) {
      for (const second of this.under[after]) {
        if (first === second) continue;
        const across = cross(normalOf(first, at), normalOf(second, at));
        const along = lengthOf(across) < COPLANAR ? this.seamAt(at, [first, second]) : across;
        if (!along) continue;
        const sides = [this.side(before, 2, first), this.side(after, 0, second)];
        const sines = sides.map(({ sweep }) => inner(sweep, along) / (lengthOf(sweep) * lengthOf(along)));
        if (tracks.length > 0 && Math.max(...sines.map(Math.abs)) < CROSSING) continue;
        const direction = times(along, (sines[0] + sines[1] < 0 ? -1 : 1) / lengthOf(along));
        tracks.push({ node, faces: [first, second], direction, sides, onEdge: true });
      }
    }
    const [face] = this.under[after];
    if (tracks.length === 0) tracks.push(this.overFace(node, [this.side(before, 2, face), this.side(after, 0, face)]));
  }
}

const [from, heading, end] = [new Float64Array(3), new Float64Array(3), new Float64Array(3)];

/** Goes along a track by a signed length, or to the next edge. Returns the length gone; the end is valid until the next call. */
export function travel(
  { points }: Surface,
  solid: Solid,
  track: Track,
  length: number,
): [gone: number, end: Float64Array] {
  for (let c = 0; c < 3; c++) {
    from[c] = points[3 * track.node + c];
    heading[c] = length < 0 ? -track.direction[c] : track.direction[c];
  }
  return [solid.walk(track.faces, from, heading, Math.abs(length), end), end];
}

/** Whether sliding one way along an edge of the solid would draw the line off a face, as it would from a well's corner. */
export function leavesFace(
  { points, mesh }: Surface,
  solid: Solid,
  { faces, direction, sides }: Track,
  way: number,
): boolean {
  if (faces.length === 1) return false;
  return sides.some(({ edge, face, sweep, alongEdge }) => {
    if (!alongEdge) return false;
    const length = lengthOf(sweep);
    const sine = (way * inner(sweep, direction)) / length;
    if (Math.abs(sine) < CROSSING) return false;
    from.set(tripleAt(points, mesh.rim[3 * edge + 1]));
    heading.set(times(sweep, Math.sign(sine) / length));
    return solid.walk([face], from, heading, length, end) < 1e-3 * length;
  });
}

/** The second derivative of the position along a track. */
export function bendOf({ points }: Surface, { node, faces, direction: [x, y, z] }: Track): Triple {
  const [first, second] = faces.map((face) => {
    face.project(points[3 * node], points[3 * node + 1], points[3 * node + 2], probe);
    const straight = probe[6] * x * x + probe[7] * y * y + probe[8] * z * z;
    return {
      normal: tripleAt(probe, 1),
      fall: straight + 2 * (probe[9] * x * y + probe[10] * x * z + probe[11] * y * z),
    };
  });
  const cosine = second ? inner(first.normal, second.normal) : 1;
  if (1 - cosine * cosine < COPLANAR ** 2) return times(first.normal, -first.fall);
  const bend = plus(
    times(first.normal, cosine * second.fall - first.fall),
    second.normal,
    cosine * first.fall - second.fall,
  );
  return times(bend, 1 / (1 - cosine * cosine));
}
