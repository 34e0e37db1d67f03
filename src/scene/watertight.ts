// Turns the triangles of a file into a surface that encloses a volume, or says why they do not.

import { InputError } from '../errors.js';
import { signedVolume } from '../mesh/columns.js';
import type { TriangleMesh } from './files.js';

/** Points this close to the wall, relative to the mesh's extent, are on it. Files keep six or seven digits. */
const ON_WALL = 1e-6;

export interface ClosedMesh {
  points: Float64Array;
  /** Counter-clockwise from outside. */
  triangles: Uint32Array;
}

/** Scales and moves the mesh, joins equal points, and turns it outwards. On a wall it may be open along z = 0. */
export function watertight(mesh: TriangleMesh, scale: number, offset: readonly number[], wall: boolean): ClosedMesh {
  const { points, triangles } = weld(mesh);
  if (triangles.length === 0) throw new InputError('has no triangles');
  let extent = 0;
  for (let i = 0; i < points.length; i++) points[i] = points[i] * scale + offset[i % 3];
  for (let i = 0; i < points.length; i++) extent = Math.max(extent, Math.abs(points[i] - points[i % 3]));
  for (let i = 2; wall && i < points.length; i += 3) if (Math.abs(points[i]) < ON_WALL * extent) points[i] = 0;
  checkClosed(points, triangles, wall);
  const volume = signedVolume(points, triangles);
  if (Math.abs(volume) <= ON_WALL * extent ** 3) throw new InputError('encloses no volume');
  for (let t = 0; volume < 0 && t < triangles.length; t += 3) triangles.subarray(t, t + 3).reverse();
  return { points, triangles };
}

function weld(mesh: TriangleMesh): ClosedMesh {
  const known = new Map<string, number>();
  const points: number[] = [];
  const triangles: number[] = [];
  const join = (corner: number): number => {
    const point = [0, 1, 2].map((axis) => mesh.points[3 * mesh.triangles[corner] + axis]);
    if (!point.every(Number.isFinite)) {
      throw new InputError(`triangle ${Math.floor(corner / 3) + 1} has a corner that is missing or not a number`);
    }
    const key = point.join();
    if (!known.has(key)) known.set(key, points.push(...point) / 3 - 1);
    return known.get(key) as number;
  };
  for (let t = 0; t < mesh.triangles.length; t += 3) {
    const [a, b, c] = [join(t), join(t + 1), join(t + 2)];
    if (a !== b && b !== c && c !== a) triangles.push(a, b, c);
  }
  return { points: Float64Array.from(points), triangles: Uint32Array.from(triangles) };
}

/** On a closed surface each edge is walked as often one way as the other. */
function checkClosed(points: Float64Array, triangles: Uint32Array, wall: boolean): void {
  const count = points.length / 3;
  const balance = new Map<number, number>();
  for (let k = 0; k < triangles.length; k++) {
    const [a, b] = [triangles[k], triangles[k % 3 === 2 ? k - 2 : k + 1]];
    if (wall && points[3 * a + 2] === 0 && points[3 * b + 2] === 0) continue;
    const edge = Math.min(a, b) * count + Math.max(a, b);
    balance.set(edge, (balance.get(edge) ?? 0) + Math.sign(b - a));
  }
  for (const [edge, excess] of balance) {
    if (excess === 0) continue;
    const at = 3 * (edge % count);
    const place = Array.from(points.subarray(at, at + 3), (value) => Number(value.toPrecision(4))).join(', ');
    const fault = excess % 2 === 0 ? 'has triangles that face opposite ways' : 'is not closed: it has a hole';
    throw new InputError(`${fault} at (${place})`);
  }
}
