// Where a 3D line is too coarse for its angle. The true angle jumps where the line crosses a pattern's edge, and an
// element spreads that jump over its length, long after the shape itself is within the tolerance. Under hysteresis the
// angle is part of the answer, for it says what holds, so the next mesh is made finer at those places.

import { contactAngles, wetFaceOf } from '../../energy/angles.js';
import { rimPoint } from '../../mesh/rim.js';
import { withScratch } from '../../mesh/scope.js';
import type { Surface } from '../../mesh/surface.js';
import { tripleAt } from '../../mesh/triple.js';
import { distance, norm } from '../../mesh/vector.js';
import { angleOfCosine } from '../../numerics/degrees.js';
import { type Coating, onCoating } from '../../solid/coating.js';
import { TOUCHING } from '../../solid/tracks.js';
import type { Body } from '../body.js';
import type { Problem } from '../problem.js';
import { frictionLawOf, textureOf } from './system.js';

/** A jump is to be resolved to this many degrees, at this part of the drop's size from it, or the tolerance if more. */
const RESOLVED = { degrees: 4, beyond: 0.015 };
/** In units of that distance: the edges that resolve a jump, and those under which a finer mesh is no remedy. */
const EDGES = { wanted: 1.5, least: 0.7 };
/** Edges grow by this part of their distance from a misfit. */
const GRADING = 0.4;
const AROUND = 8;

/** A place on the line, and the length that its edges should have. */
export type Spot = [x: number, y: number, z: number, length: number];

/** By how many degrees an angle lies outside the interval of all the ground within reach. */
function excessOf(angle: number, coating: Coating, point: Float64Array, reach: number): number {
  const { advancing, receding } = coating;
  const [x, y] = onCoating(coating, point);
  let [below, above] = [Infinity, Infinity];
  for (let k = 0; k <= AROUND && Math.max(below, above) > RESOLVED.degrees; k++) {
    const [turn, radius] = [(2 * Math.PI * k) / AROUND, k === 0 ? 0 : reach];
    const at = [x + radius * Math.cos(turn), y + radius * Math.sin(turn)] as const;
    below = Math.min(below, angleOfCosine(receding.cosineAt(...at)) - angle);
    above = Math.min(above, angle - angleOfCosine(advancing.cosineAt(...at)));
  }
  return Math.max(below, above);
}

/** The worst place of each edge of a resting line whose angle is not resolved. */
export function misfitsOf(surface: Surface, body: Body, problem: Problem): Spot[] {
  const { solid, tolerance } = problem;
  const { points, mesh } = surface;
  // Friction takes the angles of a moving line beyond the ground's.
  if (!solid || mesh.element.dimension === 2 || frictionLawOf(body, problem)) return [];
  const { size } = body;
  const [reach, point] = [Math.max(RESOLVED.beyond, tolerance) * size, new Float64Array(6)];
  const texture = textureOf(body, 3);
  const misfits: Spot[] = [];
  let angles: Float64Array | undefined;
  for (let edge = 0; 3 * edge < mesh.rim.length; edge++) {
    const [a, middle, b] = mesh.rim.subarray(3 * edge, 3 * edge + 3);
    const coating = solid.flatWall ?? wetFaceOf(surface, edge, solid, TOUCHING * size)?.coating;
    const length = distance(points, a, points, b);
    if (!coating || coating.advancing === coating.receding || length < EDGES.least * reach) continue;
    if (!withScratch((memory) => texture.grainAt(memory, coating, ...onCoating(coating, tripleAt(points, middle)))))
      continue;
    // Beside an edge of the solid the angle has Gibbs's range, and the mesh is sized by the solid.
    if (solid.creasesAt(...tripleAt(points, middle), length).length > 0) continue;
    angles ??= contactAngles(surface, 0, solid);
    let [worst, spot]: [number, Spot | null] = [RESOLVED.degrees, null];
    const pieces = 2 * Math.ceil(length / reach);
    for (let piece = 0; piece < pieces; piece++) {
      const t = piece / pieces;
      const share = Math.abs(2 * t - 1);
      rimPoint(surface, edge, t, point);
      const excess = excessOf(share * angles[t < 0.5 ? a : b] + (1 - share) * angles[middle], coating, point, reach);
      if (excess > worst) [worst, spot] = [excess, [...tripleAt(point), Math.min(EDGES.wanted * reach, length / 3)]];
    }
    if (spot) misfits.push(spot);
  }
  return misfits;
}

/** The longest edge that the spots allow at a place. */
export function longestNear(spots: readonly Spot[], x: number, y: number, z: number): number {
  let longest = Infinity;
  for (const spot of spots)
    longest = Math.min(longest, spot[3] + GRADING * norm(x - spot[0], y - spot[1], z - spot[2]));
  return longest;
}
