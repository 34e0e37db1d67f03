// All that the liquid may touch, as one solid: smooth faces that meet in sharp edges. In 2D it does not vary along y.

import type { Surface } from '../mesh/surface.js';
import type { Triple } from '../mesh/triple.js';
import type { Bounds } from '../mesh/vector.js';
import type { Coating } from './coating.js';
import type { Poses } from './pose.js';

/** A probe holds a point (3), the unit normal there, out of the solid (3), and its gradient xx, yy, zz, xy, xz, yz. */
export const PROBE_LENGTH = 12;

/** A face that the liquid meets at 90°, but that is no solid: it has no contact line and no force, and is not shown. */
export type Virtual = 'mirror' | 'far';

/** One object for each face, so that faces compare by identity. */
export interface Face {
  /** Index into the solid's `names`, or −1 where it is virtual. */
  readonly owner: number;
  readonly virtual?: Virtual;
  readonly coating: Coating;
  /** Writes the probe at the nearest point of the face, continued beyond its edges. Returns the signed distance. */
  project(x: number, y: number, z: number, probe: Float64Array): number;
}

/** A place on an edge of the solid. Seen from outside, `left` lies to the left of the tangent. */
export interface Crease {
  left: Face;
  right: Face;
  point: Triple;
  /** A unit vector. Faces that meet flush or at a tangent have one normal, and only this tells the edge's way. */
  tangent: Triple;
}

/** What a protocol may change. Electrodes and solids that it leaves out stay as they were. */
export interface SolidSetting {
  gap?: number;
  voltages?: Readonly<Record<string, number>>;
  poses?: Poses;
}

/**
 * Quadrature over the part of a solid that a drop wets. With the drop's free surface it makes a closed surface.
 * Weights may be negative: it integrates smooth functions, and is no mesh.
 */
export interface Base {
  points: Float64Array;
  /** Weight times the unit normal out of the liquid, at each point. */
  vectorAreas: Float64Array;
  /** The signed weights alone. */
  areas: Float64Array;
  faces: readonly Face[];
}

/** Takes a point to where it goes. */
export type Move = (point: Triple) => Triple;

/** The owners of a shaped solid's faces, one by one. Virtual ones follow those that have names. */
export interface Parts {
  readonly count: number;
  /** Where it now is. Only a scene's solids have one. */
  centerOf(owner: number): Triple | undefined;
  boundsOf(owner: number): Bounds;
  /** The bounds of its first copy alone. */
  copyOf(owner: number): Bounds;
  /** Its narrowest width. */
  grainOf(owner: number): number;
  isCut(owner: number): boolean;
  /** The owner whose pose it has: itself, or the solid in which it is a cut. */
  carrierOf(owner: number): number;
  /** For a virtual face too. */
  ownerOf(face: Face): number;
  /** How each moves on the way to another setting. Null where it stays, and one object for those that go together. */
  movesTo(after: Solid): (Move | null)[];
  /** To these alone, with the cuts in them that come `before` an owner. It is negative inside. */
  distanceTo(owners: readonly number[], before?: number): (point: Triple) => number;
  /** The same face as one under another setting. */
  faceLike(face: Face): Face | undefined;
}

export interface Solid {
  /** The keys of `forces`. */
  readonly names: readonly string[];
  /** The coating, where the solid is the half-space z < 0 and nothing else. That case has fast paths. */
  readonly flatWall: Coating | null;
  readonly hasVirtual?: boolean;
  /** Where it has: the same without them, or null if nothing is left. */
  readonly real?: Solid | null;
  /** The coating, where it is the half-space z < 0 between mirrors and nothing else. That case has fast paths too. */
  readonly onlyWall?: Coating;
  /** The room between its mirrors, if it has any. */
  readonly cell?: Bounds;
  readonly parts?: Parts;
  readonly setting: SolidSetting;
  with(setting: SolidSetting): Solid;

  contains(x: number, y: number, z: number): boolean;
  /** The narrowest width of a shape or a gap that reaches into the box. Infinity where there is only a plane. */
  grainIn(box: Bounds): number;
  /** The wall's own height, whatever stands on it or is cut from it. −Infinity where there is no wall. */
  wallHeightAt(x: number, y: number): number;
  /** About the lowest that the wall is over a box's extent along x and y, and with `cuts` the lowest of those too. */
  floorIn(box: Bounds, cuts: boolean): number;
  /** Writes the probe at the nearest point of the surface, and returns the distance, negative inside the solid. */
  nearest(x: number, y: number, z: number, probe: Float64Array): number;
  /** The faces that pass within a distance of a point: one on a face, two on an edge, more at a corner. */
  facesAt(x: number, y: number, z: number, within: number): Face[];
  /** The nearest place of each edge that passes within a distance of a point. */
  creasesAt(x: number, y: number, z: number, within: number): Crease[];
  /**
   * Goes from a point in a tangent direction, over one face or along the edge of two, by `length` or until another
   * face begins. Writes the end, which lies on those faces to rounding, and returns the length gone. A walk that starts
   * on an edge and heads away from it is not stopped by that edge; one that heads off its face goes nowhere.
   */
  walk(faces: readonly Face[], from: Float64Array, direction: Float64Array, length: number, end: Float64Array): number;
  /** `spacing` is the largest distance between points that the integrand allows. Without it, it is a quadratic. */
  baseOf(surface: Surface, spacing?: number): Base;
}
