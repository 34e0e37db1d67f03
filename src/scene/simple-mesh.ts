// The check that a closed mesh bounds a solid: it neither crosses nor touches itself along an edge.

import { InputError } from '../errors.js';
import { BoundsTree } from '../mesh/bounds-tree.js';
import { between, cross, inner, lengthOf, minus, type Triple, tripleAt } from '../mesh/triple.js';
import { boundsOf } from '../mesh/vector.js';

/** In a triangle's extents. Files keep six or seven digits, so facets that come this near to crossing only touch. */
const GRAZING = 1e-5;

function refuse(fault: string, place: Triple): never {
  throw new InputError(`${fault} at (${place.map((value) => Number(value.toPrecision(4))).join(', ')})`);
}

/** Where a segment passes through a triangle from one side to the other. */
function piercing(from: Triple, to: Triple, corners: readonly Triple[]): Triple | null {
  const normal = cross(minus(corners[1], corners[0]), minus(corners[2], corners[0]));
  const [above, below] = [from, to].map((end) => inner(minus(end, corners[0]), normal));
  if (above * below >= 0 || Math.min(Math.abs(above), Math.abs(below)) < GRAZING * lengthOf(normal) ** 1.5) return null;
  const point = between(from, to, above / (above - below));
  const shareOf = (k: number): number =>
    inner(cross(minus(corners[k], point), minus(corners[(k + 1) % 3], point)), normal);
  return [0, 1, 2].every((k) => shareOf(k) >= 0) ? point : null;
}

export function checkSimple(points: Float64Array, triangles: Uint32Array): void {
  const indicesOf = (t: number): Uint32Array => triangles.subarray(3 * t, 3 * t + 3);
  const cornersOf = (t: number): Triple[] => Array.from(indicesOf(t), (vertex) => tripleAt(points, vertex));
  const tree = new BoundsTree(Array.from({ length: triangles.length / 3 }, (_, t) => boundsOf(cornersOf(t).flat())));
  const sides = new Set<number>();
  for (const [side, a] of triangles.entries()) {
    const b = triangles[side % 3 === 2 ? side - 2 : side + 1];
    const [from, to] = [tripleAt(points, a), tripleAt(points, b)];
    if (sides.has(a * points.length + b)) refuse('has more than two triangles on one edge', between(from, to));
    sides.add(a * points.length + b);
    for (const t of a < b ? tree.meeting(boundsOf([...from, ...to])) : []) {
      const point = indicesOf(t).some((vertex) => vertex === a || vertex === b)
        ? null
        : piercing(from, to, cornersOf(t));
      if (point) refuse('crosses itself', point);
    }
  }
}
