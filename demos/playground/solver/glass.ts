// Which solids hide the liquid, as a chip does its joints, and so are drawn as glass.

import type { DropMesh } from 'sessile';
import type { Bounds } from '../../../src/mesh/vector.js';
import { PROBE_LENGTH, type Solid } from '../../../src/solid/solid.js';
import { HOME } from './frame.js';

/** As in reports: solids become glass where together they hide the first share, and each does that hides the second. */
const HIDDEN = { all: 0.3, each: 0.03 };
const RAYS = 300;
const MOST_LEAPS = 40;
/** Of the box's longest side. */
const NEAR = 2e-3;

/** The index of the name of the solid whose surface is nearest. */
export function ownerAt(solid: Solid, [x, y, z]: ArrayLike<number> & Iterable<number>, within: number): number {
  const probe = new Float64Array(PROBE_LENGTH);
  solid.nearest(x, y, z, probe);
  return solid.facesAt(probe[0], probe[1], probe[2], within).find((face) => !face.virtual)?.owner ?? -1;
}

/** Those whose faces lie between a point and the eye, within the box. */
function inSight(solid: Solid, from: Float64Array, toEye: number[], { low, high }: Bounds, near: number): Set<number> {
  const probe = new Float64Array(PROBE_LENGTH);
  const owners = new Set<number>();
  for (let leap = 0, way = near, inside = false; leap < MOST_LEAPS; leap++) {
    const at = toEye.map((part, axis) => from[axis] + way * part);
    if (at.some((value, axis) => value < low[axis] - near || value > high[axis] + near)) break;
    const distance = solid.nearest(at[0], at[1], at[2], probe);
    if (distance < 0 !== inside) owners.add(ownerAt(solid, at, near));
    inside = distance < 0;
    way += Math.abs(distance) + near;
  }
  return owners;
}

/** Their indices. A drop's triangles count by their area in the picture. A bath's, which crowd where it matters, count alike. */
export function hidersOf(solid: Solid, meshes: readonly DropMesh[], box: Bounds, elevation: number): number[] {
  const level = Math.cos(elevation);
  const toEye = [level * Math.sin(HOME.azimuth), -level * Math.cos(HOME.azimuth), Math.sin(elevation)];
  const near = NEAR * Math.max(...box.high.map((high, axis) => high - box.low[axis]));
  const stride = 3 * Math.ceil(meshes.reduce((sum, { cells }) => sum + cells.length / 3, 1) / RAYS);
  const hidden = solid.names.map(() => 0);
  let [total, behind] = [0, 0];
  const alike = meshes.some(({ bath }) => bath);
  for (const { points, cells } of meshes) {
    for (let t = 0; t < cells.length; t += stride) {
      const [a, b, c] = [0, 1, 2].map((k) => points.subarray(3 * cells[t + k], 3 * cells[t + k] + 3));
      if (a.some((value, axis) => value < box.low[axis] || value > box.high[axis])) continue;
      const side = (to: Float64Array, axis: number): number => to[axis % 3] - a[axis % 3];
      const area = toEye.reduce(
        (sum, part, k) => sum + part * (side(b, k + 1) * side(c, k + 2) - side(b, k + 2) * side(c, k + 1)),
        0,
      );
      if (area <= 0) continue;
      const weight = alike ? 1 : area;
      const owners = [...inSight(solid, a, toEye, box, near)].filter(
        (owner) => owner >= 0 && solid.names[owner] !== 'cover',
      );
      for (const owner of owners) hidden[owner] += weight;
      if (owners.length > 0) behind += weight;
      total += weight;
    }
  }
  if (!(behind > HIDDEN.all * total)) return [];
  return hidden.flatMap((area, owner) => (area > HIDDEN.each * total ? [owner] : []));
}
