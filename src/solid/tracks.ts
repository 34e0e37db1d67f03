// The ways in which each node of a contact line can move over a solid. Every edge of the line lies within one face, and
// stays there: a node crosses the solid's edge only once both of the line's edges beside it lie along that edge.

import { rimPoint } from '../mesh/rim.js';
import type { Surface } from '../mesh/surface.js';
import { gaussLegendre } from '../numerics/gauss.js';
import { cross, inner3, lengthOf, plus, scaled, type Vector, vectorAt } from '../numerics/triple.js';
import { type Face, PROBE_LENGTH, type Solid } from './solid.js';

/** A node's share of one edge of the line. */
export interface Side {
  edge: number;
  /** 0, 1 or 2: the edge's start, middle or end. */
  place: number;
  face: Face;
  /** The area that the edge sweeps on the face, per unit of the node's displacement. It points away from the liquid. */
  sweep: Vector;
}

export interface Track {
  node: number;
  /** One face, or the two whose common edge it follows. */
  faces: Face[];
  /** A unit vector, away from the liquid. */
  direction: Vector;
  sides: Side[];
  /** Whether the node lies on an edge of the solid. */
  onEdge: boolean;
}

/** A node this near a face, in units of the drop's size, is on it. */
export const TOUCHING = 1e-6;
/** A line slides along an edge only where it meets it at more than about 15°. Otherwise that motion changes nothing. */
const CROSSING = 0.25;
/** Faces whose normals' cross product is shorter than this have no edge between them. */
const COPLANAR = 1e-3;

const RULE = gaussLegendre(3);
const probe = new Float64Array(PROBE_LENGTH);
const point = new Float64Array(6);

export function normalOf(face: Face, [x, y, z]: Readonly<Vector>): Vector {
  face.project(x, y, z, probe);
  return vectorAt(probe, 1);
}

/** ∫ φ·(tangent × normal) along an edge of the line, for the shape function φ of one of its nodes. */
export function sweepOf(surface: Surface, edge: number, place: number, face: Face): Vector {
  const single = surface.mesh.element.dimension === 2;
  const sweep: Vector = [0, 0, 0];
  for (let q = 0; q < (single ? 1 : 3); q++) {
    const t = RULE.nodes[q];
    const shape = place === 0 ? (1 - t) * (1 - 2 * t) : place === 1 ? 4 * t * (1 - t) : t * (2 * t - 1);
    const weight = single ? 1 : shape * RULE.weights[q];
    rimPoint(surface, edge, t, point);
    face.project(point[0], point[1], point[2], probe);
    sweep[0] += weight * (point[4] * probe[5] - point[5] * probe[4]);
    sweep[1] += weight * (point[5] * probe[3] - point[3] * probe[5]);
    sweep[2] += weight * (point[3] * probe[4] - point[4] * probe[3]);
  }
  return sweep;
}

/** The nodes of an edge of the line. In 2D there is one. */
export function nodesOf({ mesh: { rim, element } }: Surface, edge: number): number[] {
  return element.dimension === 3 ? [rim[3 * edge], rim[3 * edge + 1], rim[3 * edge + 2]] : [rim[3 * edge]];
}

/** For each edge of the line, the faces that hold all of it: two where it runs along an edge of the solid. */
export function facesUnder(surface: Surface, solid: Solid, size: number): Face[][] {
  const { points, mesh } = surface;
  const facesAt = (node: number): Face[] => {
    const [x, y, z] = vectorAt(points, node);
    const faces = solid.facesAt(x, y, z, TOUCHING * size);
    return faces.length > 0 ? faces : solid.facesAt(x, y, z, 1.01 * Math.abs(solid.nearest(x, y, z, probe)));
  };
  return Array.from({ length: mesh.rim.length / 3 }, (_, edge) => {
    const all = nodesOf(surface, edge).map(facesAt);
    const middle = all[all.length >> 1];
    const common = middle.filter((face) => all.every((faces) => faces.includes(face)));
    return common.length > 0 ? common : middle.slice(0, 1);
  });
}

/** Each node's choice of tracks, in order along the line. There is at least one. */
export function tracksOf(surface: Surface, solid: Solid, size: number): Track[][] {
  const { rim, loopStarts, element } = surface.mesh;
  const under = facesUnder(surface, solid, size);
  const choices: Track[][] = [];
  for (let loop = 1; loop < loopStarts.length; loop++) {
    const [first, end] = [loopStarts[loop - 1], loopStarts[loop]];
    for (let edge = first; edge < end; edge++) {
      const before = edge > first ? edge - 1 : end - 1;
      if (element.dimension === 3) choices.push(cornerTracks(surface, rim[3 * edge], before, edge, under));
      choices.push(under[edge].map((face) => overFace(surface, rim[3 * edge + 1], face, [[edge, 1]], under)));
    }
  }
  return choices;
}

function overFace(surface: Surface, node: number, face: Face, shares: number[][], under: readonly Face[][]): Track {
  const sides = shares.map(([edge, place]) => ({ edge, place, face, sweep: sweepOf(surface, edge, place, face) }));
  const normal = normalOf(face, vectorAt(surface.points, node));
  const outward = sides.reduce((sum: Vector, { sweep }) => plus(sum, 1 / lengthOf(sweep), sweep), [0, 0, 0]);
  const tangent = plus(outward, -inner3(outward, normal), normal);
  const onEdge = sides.some(({ edge }) => under[edge].length > 1);
  return { node, faces: [face], direction: scaled(tangent, 1 / (lengthOf(tangent) || 1)), sides, onEdge };
}

function cornerTracks(
  surface: Surface,
  node: number,
  before: number,
  after: number,
  under: readonly Face[][],
): Track[] {
  const shares = [
    [before, 2],
    [after, 0],
  ];
  const tracks = under[before]
    .filter((face) => under[after].includes(face))
    .map((face) => overFace(surface, node, face, shares, under));
  const at = vectorAt(surface.points, node);
  for (const first of under[before]) {
    for (const second of under[after]) {
      if (first === second) continue;
      const faces = [first, second];
      const along = cross(normalOf(first, at), normalOf(second, at));
      if (lengthOf(along) < COPLANAR) continue;
      const sides = shares.map(([edge, place], k) => ({
        edge,
        place,
        face: faces[k],
        sweep: sweepOf(surface, edge, place, faces[k]),
      }));
      const sines = sides.map(({ sweep }) => inner3(sweep, along) / (lengthOf(sweep) * lengthOf(along)));
      if (tracks.length > 0 && Math.max(...sines.map(Math.abs)) < CROSSING) continue;
      const direction = scaled(along, (sines[0] + sines[1] < 0 ? -1 : 1) / lengthOf(along));
      tracks.push({ node, faces, direction, sides, onEdge: true });
    }
  }
  return tracks.length > 0 ? tracks : [overFace(surface, node, under[after][0], shares, under)];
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

/** The second derivative of the position along a track. */
export function bendOf({ points }: Surface, { node, faces, direction: [x, y, z] }: Track): Vector {
  const [first, second] = faces.map((face) => {
    face.project(points[3 * node], points[3 * node + 1], points[3 * node + 2], probe);
    const straight = probe[6] * x * x + probe[7] * y * y + probe[8] * z * z;
    return {
      normal: vectorAt(probe, 1),
      fall: straight + 2 * (probe[9] * x * y + probe[10] * x * z + probe[11] * y * z),
    };
  });
  if (!second) return scaled(first.normal, -first.fall);
  const cosine = inner3(first.normal, second.normal);
  const bend = plus(
    scaled(first.normal, cosine * second.fall - first.fall),
    cosine * first.fall - second.fall,
    second.normal,
  );
  return scaled(bend, 1 / (1 - cosine * cosine));
}
