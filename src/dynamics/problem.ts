// A scene as the dynamics take it: checked, with defaults filled in and all lengths in one unit.

import type { Pattern } from '../substrate/pattern.js';

export type Point = readonly [x: number, y: number, z: number];

/** Where there is a wall, only the part of a shape above z = 0 is liquid. In 2D, y is 0. */
export type StartShape =
  /** A sphere or circle. A cap is a ball whose centre is at z = −radius·cos θ. */
  | { kind: 'ball'; center: Point; radius: number }
  /** 2D: (x, z) pairs of a simple polygon, in either order. */
  | { kind: 'polygon'; points: Float64Array }
  /** 3D: (x, y, z) triples of a closed mesh, or of one left open along z = 0. */
  | { kind: 'mesh'; points: Float64Array; triangles: Uint32Array }
  /** A drop of an earlier result, exactly. */
  | { kind: 'saved'; drop: SavedDrop };

/** A drop's curved surface in plain JSON. */
export interface SavedDrop {
  dimension: 2 | 3;
  nodesPerElement: number;
  points: number[];
  elements: number[];
  volume: number;
}

export interface Gravity {
  capillaryLength: number;
  /** Degrees. Downhill is +x. */
  tilt: number;
}

export interface Problem {
  dimension: 2 | 3;
  /** Null in free space. */
  pattern: Pattern | null;
  drops: readonly StartShape[];
  conserve: 'each' | 'total' | 'none';
  /** Null leaves δt to the engine. */
  timeStep: number | null;
  wall: 'wedge' | 'classic';
  tolerance: number;
  stop: { time: number } | 'equilibrium' | 'minimum';
  gravity: Gravity | null;
  /** Total volumes, one per stage. */
  ramp: readonly number[] | null;
}

/** Changes to a problem while it runs. */
export interface Edit {
  pattern?: Pattern;
  gravity?: Gravity | null;
  /** The new total, shared among the drops in their present proportions. */
  volume?: number;
  add?: readonly StartShape[];
}
