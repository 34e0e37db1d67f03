// The check that a solid's formulas give valid angles where the liquid is.

import { onCoating } from '../solid/coating.js';
import { direction } from '../solid/pattern/region.js';
import { PROBE_LENGTH, type Solid } from '../solid/solid.js';
import type { DropMesh } from '../solve/outcome.js';
import type { StartShape } from '../solve/problem.js';

/** The base of a starting cap is checked on this many rings, at this many points each. */
const [RINGS, SPOKES] = [4, 16];

/** Throws if a formula has no valid angle where these shapes stand on the plane z = 0. */
export function checkUnder(solid: Solid, shapes: readonly StartShape[], dimension: 2 | 3): void {
  for (const shape of shapes) {
    if (shape.kind === 'ball') checkBase(solid, shape.center, shape.radius, dimension === 3 ? SPOKES : 2);
    else if (shape.kind === 'saved') checkPoints(solid, shape.drop.points, 3);
    else if ('points' in shape) checkPoints(solid, shape.points, shape.kind === 'polygon' ? 2 : 3);
  }
}

/** Throws if a formula has no valid angle on these drops' contact lines. */
export function checkContact(solid: Solid, meshes: readonly DropMesh[]): void {
  const probe = new Float64Array(PROBE_LENGTH);
  for (const { points, contactLoops } of meshes) {
    for (const i of contactLoops.flat()) {
      const [x, y, z] = points.subarray(3 * i, 3 * i + 3);
      // Between its nodes, a line on a curved face lies a little off it.
      checkAt(solid, x, y, z, 2 * Math.abs(solid.nearest(x, y, z, probe)));
    }
  }
}

function checkAt(solid: Solid, x: number, y: number, z: number, within: number): void {
  for (const { coating } of solid.facesAt(x, y, z, within)) coating.mean.check(...onCoating(coating, [x, y, z]));
}

function checkPoints(solid: Solid, points: ArrayLike<number>, stride: number): void {
  for (let i = 0; i < points.length; i += stride) {
    if (points[i + stride - 1] === 0) checkAt(solid, points[i], stride === 3 ? points[i + 1] : 0, 0, 0);
  }
}

function checkBase(solid: Solid, [x, y, z]: readonly number[], radius: number, spokes: number): void {
  if (z > radius) return;
  const base = Math.sqrt(radius * radius - z * z);
  for (let spoke = 0; spoke < spokes; spoke++) {
    const [dx, dy] = direction((360 * spoke) / spokes).map((part) => (part * base) / RINGS);
    for (let ring = 0; ring <= RINGS; ring++) checkAt(solid, x + ring * dx, y + ring * dy, 0, 0);
  }
}
