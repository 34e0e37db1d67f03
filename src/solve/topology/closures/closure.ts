// A closure is a place where a thin layer of liquid or gas is about to be squeezed out, and the topology to change.

import type { Search } from '../../../mesh/facing.js';
import { cross, inner, tripleAt } from '../../../mesh/triple.js';
import { norm } from '../../../mesh/vector.js';
import { cosineOn } from '../../../solid/coating.js';
import { type Face, PROBE_LENGTH, type Solid } from '../../../solid/solid.js';
import { normalOf } from '../../../solid/tracks.js';

export interface Closure {
  /**
   * The layer lies between two parts of the surface, between the surface and a solid, or within a contact loop. In a
   * crease it has no width left, and closing it changes only the mesh.
   */
  kind: 'gap' | 'touch' | 'loop' | 'slit' | 'crease';
  /** Whether the layer is liquid, as in a neck, a film or a foot. */
  liquid: boolean;
  /** Negative where the sides have passed through each other. A loop's is its perimeter, or the diameter of one foot among many. */
  width: number;
  /** A point on each side. For a touch, the second is on the solid. */
  ends: [number[], number[]];
  /** A node of the surface near each end that lies on it; or all those along a slit. */
  nodes: number[];
  /**
   * Whether it may last however narrow it is. A drop may rest on a single point, a new foot spreads, and a line runs on to
   * what touches just ahead of it.
   */
  lasting?: boolean;
  /** Where a touch is that of the rim itself on a mirror. */
  mirror?: Face;
}

/** Two sheets, or two stretches of contact line, face each other when their directions' cosine is below this. */
export const FACING = -0.6;
/** A chord across a plate has its middle half its length deep. One around a right-angled edge has it 0.35 deep. */
const THROUGH_SOLID = 0.4;
const BACK_TO_BACK = -0.9;

export function pointAt(points: ArrayLike<number>, node: number): number[] {
  return [points[3 * node], points[3 * node + 1], points[3 * node + 2]];
}

export function middleOf([a, b]: Closure['ends']): number[] {
  return a.map((value, c) => (value + b[c]) / 2);
}

export function chordOf([a, b]: Closure['ends']): number[] {
  return b.map((value, c) => value - a[c]);
}

export function lengthOf([a, b]: Closure['ends']): number {
  return norm(b[0] - a[0], b[1] - a[1], b[2] - a[2]);
}

/** Whether a solid stands between two points, so that they can never meet. */
export function isShielded(ends: Closure['ends'], solid: Solid | null): boolean {
  if (!solid || solid.flatWall) return false;
  const [x, y, z] = middleOf(ends);
  const probe = new Float64Array(PROBE_LENGTH);
  const height = solid.nearest(x, y, z, probe);
  if (height >= 0 || height < -THROUGH_SOLID * lengthOf(ends)) return height < 0;
  // A chord that crosses a thin wall aslant is less deep, but its ends are on faces that look apart.
  const [a, b] = ends.map((end) => {
    solid.nearest(end[0], end[1], end[2], probe);
    return tripleAt(probe, 1);
  });
  return inner(a, b) < BACK_TO_BACK && inner(b, chordOf(ends)) > 0;
}

/**
 * Whether the way between two lines leads over an edge so sharp that liquid from its two faces would meet in a ridge, and
 * not in a groove. Joined there, it would tear again.
 */
export function isOverRidge(ends: Closure['ends'], solid: Solid | null, slack: number): boolean {
  if (solid?.flatWall !== null) return false;
  const [middle, length] = [tripleAt(middleOf(ends)), lengthOf(ends)];
  if (solid.nearest(...middle, new Float64Array(PROBE_LENGTH)) > slack) return false;
  return solid.creasesAt(...middle, length / 2 + slack).some(({ left, right, point, tangent }) => {
    const [m, n] = [normalOf(left, point), normalOf(right, point)];
    const [a, b] = [left, right].map(({ coating }) => Math.acos(cosineOn(coating, 'advancing', point)));
    return a + b < -Math.atan2(inner(cross(m, tangent), n), inner(m, n));
  });
}

export function searchOn(solid: Solid | null, reach: number, most: number): Search {
  return { reach, cosine: FACING, most, isShielded: ({ ends }) => isShielded(ends, solid) };
}

export const byWidth = (a: Closure, b: Closure): number => a.width - b.width;
