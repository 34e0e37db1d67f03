// Rounding leaves the corners of a sloping face a little off its plane, and parts two faces that touch. The solid's
// edges are found to far less than that, so the corners are put back.

import { BoundsTree, grown } from '../../mesh/bounds-tree.js';
import { inner, lengthOf, plus, type Triple, times, tripleAt, unit } from '../../mesh/triple.js';
import { type Bounds, boundsOf } from '../../mesh/vector.js';
import { type Facets, sidesOf, slackAlong } from '../../solid/shapes/facets.js';
import { flatsOf } from '../../solid/shapes/flats.js';
import { Joints } from '../../solid/shapes/joints.js';
import { fatten } from './slivers.js';

/** In roundings: the furthest that a corner is moved. */
const MOST_MOVE = 4;

interface Plane {
  normal: Triple;
  level: number;
}

interface Face {
  body: Facets;
  facets: number[];
  vertices: number[];
  area: number;
  bounds: Bounds;
  plane: Plane;
}

/** Changes the bodies in place. */
export function truePlanes(bodies: readonly Facets[]): void {
  const faces = bodies.flatMap(facesOf).sort((a, b) => b.area - a.area);
  if (bodies.length > 1) sharePlanes(faces);
  const planesAt = new Map(bodies.map((body): [Facets, Plane[][]] => [body, []]));
  for (const { body, vertices, plane } of faces) {
    const own = planesAt.get(body) as Plane[][];
    for (const vertex of vertices) if (!own[vertex]?.push(plane)) own[vertex] = [plane];
  }
  for (const [{ points, rounding }, own] of planesAt) {
    own.forEach((planes, vertex) => {
      points.set(onPlanes(tripleAt(points, vertex), planes, MOST_MOVE * lengthOf(rounding)), 3 * vertex);
    });
  }
  for (const { body, facets } of faces) fatten(body, facets);
}

function facesOf(body: Facets): Face[] {
  const flatOf = flatsOf(body);
  const joints = new Joints(body, flatOf);
  return [...new Set(flatOf)]
    .filter((flat) => joints.isPlane(flat))
    .map(({ facets, area, normal: mean }) => {
      const vertices = [...new Set(facets.flatMap(sidesOf).map((side) => body.triangles[side]))];
      const corners = vertices.map((vertex) => tripleAt(body.points, vertex));
      const bounds = boundsOf(corners.flat());
      const axis = mean.findIndex(
        (part, c) => Math.abs(part) > 0.9 && bounds.high[c] - bounds.low[c] <= body.rounding[c],
      );
      const normal = axis < 0 ? mean : ([0, 0, 0].with(axis, 1) as Triple);
      const levels = corners.map((corner) => inner(corner, normal)).sort((a, b) => a - b);
      return { body, facets, vertices, area, bounds, plane: { normal, level: levels[levels.length >> 1] } };
    });
}

/** A face that lies in the plane of a larger one near it, on another body, takes that plane. */
function sharePlanes(faces: readonly Face[]): void {
  const tree = new BoundsTree(faces.map(({ bounds }) => bounds));
  for (const [k, face] of faces.entries()) {
    const { points, rounding } = face.body;
    const holds = ({ body, plane: { normal, level } }: Face): boolean =>
      body !== face.body &&
      Math.abs(inner(normal, face.plane.normal)) > 0.9 &&
      face.vertices.every(
        (vertex) => Math.abs(inner(tripleAt(points, vertex), normal) - level) <= 2 * slackAlong(rounding, normal),
      );
    const near = tree.meeting(grown(face.bounds, 2 * lengthOf(rounding))).filter((other) => other < k);
    const host = near.sort((a, b) => a - b).find((other) => holds(faces[other]));
    if (host !== undefined) face.plane = faces[host].plane;
  }
}

/** Onto each plane in turn, along those before it. One that would move it too far is passed over. */
function onPlanes(start: Triple, planes: readonly Plane[], reach: number): Triple {
  let point = start;
  const barred: Triple[] = [];
  for (const { normal, level } of planes) {
    const free = barred.reduce((way, other) => plus(way, other, -inner(way, other)), normal);
    const move = times(free, (level - inner(point, normal)) / inner(free, normal));
    if (lengthOf(free) < 1e-3 || lengthOf(move) > reach) continue;
    point = plus(point, move);
    barred.push(unit(free));
  }
  return point;
}
