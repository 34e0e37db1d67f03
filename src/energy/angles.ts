// The contact angle through the liquid, read from the surface.

import { nodeNormals, rimNormals } from '../mesh/directions.js';
import { Projector } from '../mesh/projector.js';
import { rimPoint } from '../mesh/rim.js';
import type { Surface } from '../mesh/surface.js';
import { cross, inner, minus, plus, type Triple, tripleAt, unit } from '../mesh/triple.js';
import { boundsOf, longestSide, norm } from '../mesh/vector.js';
import { angleOfCosine } from '../numerics/degrees.js';
import { type Face, PROBE_LENGTH, type Solid } from '../solid/solid.js';
import { TOUCHING } from '../solid/tracks.js';
import { contactLinesOf } from '../solid/virtual.js';

/** The fit uses the surface at these multiples of the layer's thickness above the wall. */
const HEIGHTS = [1, 1.5, 2, 2.5, 3];
/** It stays within this part of the drop's height. */
const MOST_OF_HEIGHT = 0.7;

/** At a node of the line: the normal of the face that it wets, and the direction away from the liquid on that face. */
type Footing = [node: number, up: Triple, outward: Triple];

function footingsOnWall(surface: Surface): Footing[] {
  const outward = rimNormals(surface);
  const nodes = new Set(surface.mesh.rim.filter((_, i) => i % 3 < 2));
  return Array.from(nodes, (node) => [node, [0, 0, 1], tripleAt(outward, node)]);
}

/** The face under an edge of the line. Of two, it is the one on the liquid's side. */
export function wetFaceOf(surface: Surface, edge: number, solid: Solid, within: number): Face {
  const [station, probe] = [new Float64Array(6), new Float64Array(PROBE_LENGTH)];
  rimPoint(surface, edge, 0.5, station);
  solid.nearest(...tripleAt(station), probe);
  const middle = tripleAt(probe);
  const [crease] = solid.creasesAt(...middle, within);
  const wet = crease && (inner(crease.tangent, tripleAt(station, 1)) > 0 ? crease.left : crease.right);
  return wet ?? solid.facesAt(...middle, within)[0];
}

/** Where the line changes face, a vertex counts with the face ahead. */
function footingsOn(surface: Surface, solid: Solid): Footing[] {
  const { rim, element } = surface.mesh;
  const size = longestSide(boundsOf(surface.points));
  const [station, probe] = [new Float64Array(6), new Float64Array(PROBE_LENGTH)];
  const lines = contactLinesOf(surface, solid, size);
  const lasts = new Set(lines.flatMap(({ edges, ends }) => (ends ? edges.slice(-1) : [])));
  return lines
    .flatMap(({ edges }) => edges)
    .flatMap((edge) => {
      const face = wetFaceOf(surface, edge, solid, TOUCHING * size);
      return (lasts.has(edge) ? [0, 1, 2] : element.dimension === 3 ? [0, 1] : [0]).map((place): Footing => {
        rimPoint(surface, edge, place / 2, station);
        face.project(...tripleAt(station), probe);
        const up = tripleAt(probe, 1);
        return [rim[3 * edge + place], up, unit(cross(tripleAt(station, 1), up))];
      });
    });
}

/** How far the surface gets from the solid. */
function heightOf({ points, mesh }: Surface, solid: Solid | null): number {
  if (!solid || solid.flatWall) return boundsOf(points).high[2];
  const probe = new Float64Array(PROBE_LENGTH);
  let most = 0;
  for (let node = 0; node < mesh.nodeCount; node++)
    most = Math.max(most, solid.nearest(...tripleAt(points, node), probe));
  return most;
}

/**
 * Degrees at each contact node, NaN elsewhere. On an edge of the solid it is the angle to the wet face, which may pass
 * 180°. Threshold dynamics bends the surface within σ of the solid; given that `layer`, the angle is that of a circle
 * fitted above it. On a circle, the normal's upward part is linear in the height.
 */
export function contactAngles(surface: Surface, layer: number, solid: Solid | null = null): Float64Array {
  const normals = nodeNormals(surface);
  const angles = new Float64Array(surface.mesh.nodeCount).fill(Number.NaN);
  const shaped = solid !== null && !solid.flatWall;
  const projector = layer > 0 ? new Projector(surface) : null;
  const thickness = layer && Math.min(layer, (MOST_OF_HEIGHT * heightOf(surface, solid)) / HEIGHTS[HEIGHTS.length - 1]);
  for (const footing of shaped ? footingsOn(surface, solid) : footingsOnWall(surface)) {
    const [node, up, outward] = footing;
    const normal = tripleAt(normals, node);
    const cosine = projector ? fittedCosine(projector, footing, normal, thickness) : inner(normal, up);
    const angle = angleOfCosine(cosine);
    angles[node] = shaped && cosine < 0 && inner(normal, outward) < 0 ? 360 - angle : angle;
  }
  return angles;
}

function fittedCosine(projector: Projector, [node, up, outward]: Footing, normal: Triple, thickness: number): number {
  const foot = tripleAt(projector.surface.points, node);
  let [point, z, cosine] = [foot, 0, inner(normal, up)];
  let element = projector.elementAt(node);
  let [sumZ, sumC, sumZZ, sumZC] = [0, 0, 0, 0];
  for (const height of HEIGHTS) {
    // Walk uphill in the plane across the contact line.
    const sine = Math.sqrt(Math.max(0, 1 - cosine * cosine));
    const length = Math.max((height * thickness - z) / Math.max(sine, 0.3), 0.25 * thickness);
    projector.onto(...plus(plus(point, outward, -length * cosine), up, length * sine), element);
    const there = tripleAt(projector.at, 3);
    [point, element] = [tripleAt(projector.at), projector.element];
    z = inner(minus(point, foot), up);
    cosine = inner(there, up) / norm(inner(there, outward), 0, inner(there, up));
    sumZ += z;
    sumC += cosine;
    sumZZ += z * z;
    sumZC += z * cosine;
  }
  const fitted = (sumC * sumZZ - sumZ * sumZC) / (HEIGHTS.length * sumZZ - sumZ * sumZ);
  return Number.isFinite(fitted) ? fitted : inner(normal, up);
}
