// What people measure of one drop, and its surface in flat pieces.

import { contactAngles } from '../energy/angles.js';
import { potentialOf } from '../energy/gravity.js';
import { pressureOf } from '../energy/total.js';
import { nodeNormals } from '../mesh/directions.js';
import { atNodes, FRAME_LENGTH } from '../mesh/element.js';
import { framesAt } from '../mesh/frames.js';
import { integralsOf, sizeOf, volumeOf } from '../mesh/integrals.js';
import { Projector } from '../mesh/projector.js';
import type { Surface } from '../mesh/surface.js';
import { piecesFor, tessellate } from '../mesh/tessellate.js';
import { dot, normalise } from '../mesh/vector.js';
import type { DropMesh, DropSummary } from '../solve/outcome.js';
import type { Problem } from '../solve/problem.js';

/** In units of the drop's size: how far the contact line's segments, and the facets, may lie from the surface. */
const LINE_SAG = 2e-4;
const FACET_SAG = 1e-3;

/** The highest point lies between nodes. Projecting from just above the last guess closes in on it. */
function apexOf(surface: Surface, size: number): number {
  const { points } = surface;
  let top = 0;
  for (let i = 1; i < surface.mesh.nodeCount; i++) if (points[3 * i + 2] > points[3 * top + 2]) top = i;
  const projector = new Projector(surface);
  let [x, y, z] = points.subarray(3 * top, 3 * top + 3);
  projector.element = projector.elementAt(top);
  for (let i = 0; i < 16; i++) {
    projector.onto(x, y, z + 0.4 * size, projector.element);
    if (!(projector.at[2] > z)) break;
    [x, y, z] = projector.at;
  }
  return z;
}

function contactLinesOf({ points, mesh }: Surface, angles: Float64Array, size: number): [number, number, number][][] {
  const { rim, loopStarts } = mesh;
  return loopStarts.slice(1).map((end, loop) => {
    const line: [number, number, number][] = [];
    for (let i = 3 * loopStarts[loop]; i < 3 * end; i += 3) {
      const [a, m, b] = rim.subarray(i, i + 3);
      const pieces = 2 * Math.ceil(piecesFor(points, a, m, b, LINE_SAG * size) / 2);
      for (let piece = 0; piece < pieces; piece++) {
        const t = piece / pieces;
        const mix = (c: number): number =>
          (1 - t) * (1 - 2 * t) * points[3 * a + c] +
          4 * t * (1 - t) * points[3 * m + c] +
          t * (2 * t - 1) * points[3 * b + c];
        const share = Math.abs(2 * t - 1);
        line.push([mix(0), mix(1), share * angles[t < 0.5 ? a : b] + (1 - share) * angles[m]]);
      }
    }
    return line;
  });
}

/** `layer` is as for `contactAngles`. */
export function summariseDrop(surface: Surface, layer: number, problem: Problem): DropSummary {
  const integrals = integralsOf(surface);
  const { volume, area, wettedArea, centroid } = integrals;
  const size = sizeOf(volume, problem.dimension);
  const angles = contactAngles(surface, layer);
  const potential = potentialOf(problem, centroid[0]);
  const pressure = pressureOf(
    surface,
    integrals,
    surface.mesh.rim.length > 0 ? potential : { ...potential, alongZ: 0 },
  );
  const common = { volume, area, wettedArea, apexHeight: apexOf(surface, size) };
  if (problem.dimension === 3)
    return { ...common, centroid, pressure, contactLines: contactLinesOf(surface, angles, size) };
  const contactPoints = Array.from(
    surface.mesh.rim.filter((_, i) => i % 3 === 0),
    (node): [number, number] => [surface.points[3 * node], angles[node]],
  );
  return {
    ...common,
    centroid: [centroid[0], centroid[2]],
    pressure,
    contactPoints: contactPoints.sort((a, b) => a[0] - b[0]),
  };
}

/** The surface divergence of the interpolated normal, averaged over the elements at each node. */
function curvatureOf(surface: Surface, normals: Float64Array): Float64Array {
  const { element, elements, elementCount, nodeCount } = surface.mesh;
  const { places, count } = atNodes(element);
  const [at, turning] = [new Float64Array(FRAME_LENGTH * count), new Float64Array(FRAME_LENGTH * count)];
  const [sums, uses] = [new Float64Array(nodeCount), new Float64Array(nodeCount)];
  const field = { mesh: surface.mesh, points: normals };
  for (let e = 0; e < elementCount; e++) {
    framesAt(surface, e, places, at);
    framesAt(field, e, places, turning);
    for (let a = 0, u = 1, v = 2; a < count; a++, u += 4, v += 4) {
      if (element.dimension === 2) turning[3 * v + 1] = 0;
      const uu = dot(at, u, at, u);
      const uv = dot(at, u, at, v);
      const vv = dot(at, v, at, v);
      const mixed = dot(turning, u, at, v) + dot(turning, v, at, u);
      sums[elements[e * count + a]] +=
        (vv * dot(turning, u, at, u) - uv * mixed + uu * dot(turning, v, at, v)) / (uu * vv - uv * uv);
      uses[elements[e * count + a]]++;
    }
  }
  return sums.map((sum, i) => sum / uses[i]);
}

export function meshDrop(surface: Surface, layer: number, mostPieces: number): DropMesh {
  const { dimension } = surface.mesh.element;
  const atNode = nodeNormals(surface);
  const { cells, loops, carry } = tessellate(surface, FACET_SAG * sizeOf(volumeOf(surface), dimension), mostPieces);
  const normals = carry(atNode, 3);
  normalise(normals);
  return {
    dimension,
    points: carry(surface.points, 3),
    normals,
    cells,
    curvature: carry(curvatureOf(surface, atNode), 1),
    contactAngle: carry(contactAngles(surface, layer), 1).map((angle) => Math.max(0, Math.min(180, angle))),
    contactLoops: loops,
  };
}
