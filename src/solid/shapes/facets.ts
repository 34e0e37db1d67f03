// A closed surface of flat triangles. A side is 3·triangle + corner, and runs from that corner to the next.

import { cross, minus, type Triple, tripleAt } from '../../mesh/triple.js';

export interface Facets {
  points: Float64Array;
  /** Counter-clockwise from outside. */
  triangles: Uint32Array;
  /** The side that runs the other way. */
  twins: Int32Array;
  /** Along each axis, how far the rounding of their file may have parted two points. */
  rounding: Triple;
}

type Triangles = Pick<Facets, 'points' | 'triangles'>;

export const nextSide = (side: number): number => (side % 3 === 2 ? side - 2 : side + 1);

export const facetOf = (side: number): number => Math.floor(side / 3);

export const sidesOf = (facet: number): number[] => [3 * facet, 3 * facet + 1, 3 * facet + 2];

export const startOf = ({ points, triangles }: Triangles, side: number): Triple => tripleAt(points, triangles[side]);

export const chordOf = (mesh: Triangles, side: number): Triple =>
  minus(startOf(mesh, nextSide(side)), startOf(mesh, side));

/** Along the normal, and as long as twice the area. */
export const doubleAreaOf = (mesh: Triangles, facet: number): Triple =>
  cross(chordOf(mesh, 3 * facet), chordOf(mesh, 3 * facet + 1));

/** What rounding amounts to along a unit vector. */
export const slackAlong = (rounding: Triple, way: Triple): number =>
  rounding[0] * Math.abs(way[0]) + rounding[1] * Math.abs(way[1]) + rounding[2] * Math.abs(way[2]);
