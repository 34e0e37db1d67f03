// What the dynamics report, in the problem's unit of length with surface tension 1.

import type { Loss, Stiffness } from './free/results.js';

export type Status = 'running' | 'finished' | 'equilibrium' | 'vanished' | 'not-converged' | 'failed';

export interface DropSummary {
  /**
   * Of a bath: the length that `tolerance` is relative to. Its volume is what it has gained, and so are the areas of an
   * endless one. Its centroid is that of its contact lines.
   */
  bath?: { size: number; endless: boolean };
  volume: number;
  /** Liquid–vapour area; arc length in 2D. */
  area: number;
  wettedArea: number;
  apexHeight: number;
  /** [x, y, z], or [x, z] in 2D. */
  centroid: number[];
  pressure: number;
  /** Degrees: what a goniometer reads of a drop that stands on posts or a rough wall. */
  apparentAngle?: number;
  /** With a clock: what the vapour adds in a second, and how far the centroid would move in one. */
  volumeRate?: number;
  velocity?: number[];
  /** 3D: closed loops, with the liquid on their left. Angles are in degrees. */
  contactLines?: [x: number, y: number, angle: number][][];
  /** 2D: ordered by x. */
  contactPoints?: [x: number, angle: number][];
  /** On every solid: closed loops in 3D, and single points in 2D, where y is 0. */
  contacts?: [x: number, y: number, z: number, angle: number][][];
  /** Where a cell's mirrors cut some of those loops: for each, whether it is open, and runs from mirror to mirror. */
  openContacts?: boolean[];
  /** Where the surface has two angles, or edges: for each point of `contacts`, what the line does there. */
  contactStates?: ContactState[][];
}

/** A line is advancing or receding where its angle is at that end of its range, and held where it is inside. */
export type ContactState = 'held' | 'advancing' | 'receding' | 'free';

export interface TopologyEvent {
  kind: 'merge' | 'split' | 'hole-opens' | 'hole-closes' | 'land' | 'leave' | 'vanish';
  time: number;
  /** With a clock, in seconds. */
  elapsed?: number;
  /** Centroid of the liquid involved. */
  at: number[];
  /** Volumes of the drops involved. */
  before: number[];
  after: number[];
}

/** Where a solid is, from where the scene has it. In 2D the offset is [x, z], and the rotation one number. */
export interface SummaryPose {
  offset: number[];
  rotation: number[] | number;
}

export interface SolidMeasures {
  /** The force of the liquid on each solid, by name: [x, y, z], or [x, z] in 2D. */
  forces: Record<string, number[]>;
  /** On each of the scene's `solids`, about its present center. In 2D it is one number, about y. */
  torques?: Record<string, number[] | number>;
  /** Of those that have moved. */
  poses?: Record<string, SummaryPose>;
  /** With a cover. */
  gap?: number;
}

export interface Stage extends Partial<SolidMeasures> {
  status: Status;
  energy: number;
  /** With a clock: seconds since the start, and what the vapour adds to all drops in one. */
  elapsed?: number;
  volumeRate?: number;
  /** At equilibrium: true for a local minimum, false for a saddle. */
  stable?: boolean;
  /** At equilibrium, or at the end of a timed run: the estimated error of the shape, relative to the drop's size. The worst drop counts. */
  errorEstimate?: number;
  /** Beside it: true where `errorEstimate` may not bound the error. A warning says why. */
  uncertain?: boolean;
  /** At equilibrium: of each free solid, with the others held. */
  stiffness?: Record<string, Stiffness>;
  /** A bath, and then the drops by centroid x. */
  drops: DropSummary[];
}

export interface Outcome extends Stage {
  /** Why the status is `not-converged` or `failed`. */
  reason?: string;
  /** True where no pattern holds a drop on its slope. */
  sliding?: boolean;
  warnings: string[];
  /** Evaluations of the heat step. */
  steps: number;
  /** Implicit steps on the sharp interface. */
  sharpSteps: number;
  time: number;
  timeStep: number;
  events: TopologyEvent[];
  stages?: Stage[];
  /** Null where the quantity reached its goal with no event. */
  limit?: LimitEvent | null;
  /** The resting places on the way to the limit, in order. All but the last are on coarse meshes. */
  limitPath?: LimitPoint[];
  /** The first slip that the search passed without stopping, and its first spill. */
  slips?: PassedSlip[];
}

export interface LimitEvent {
  value: number;
  event: 'slides' | 'falls' | 'splits' | 'merges' | 'lands' | 'leaves' | 'slips' | 'bursts' | Loss;
}

/** A held line let go between two values. It `spills` where liquid ran out over an edge. */
export interface PassedSlip {
  from: number;
  to: number;
  spills: boolean;
}

export interface LimitPoint extends SolidMeasures {
  value: number;
  /** Of all drops. */
  volume: number;
  wettedArea: number;
  /** Of the largest. */
  pressure: number;
}

/** Cheap enough to read after every step. */
export interface Progress {
  status: Status;
  steps: number;
  sharpSteps: number;
  time: number;
  timeStep: number;
  /** With a clock, as in the summary. */
  elapsed?: number;
  volumeRate?: number;
  /** Index into the ramp; 0 without one. */
  stage: number;
  drops: number;
  /** Drops that are not yet at rest. */
  moving: number;
  nodes: number;
  volume: number;
}

/** A drop's free surface in flat pieces, for files and for drawing. */
export interface DropMesh {
  dimension: 2 | 3;
  /** (x, y, z) triples; y is 0 in 2D. Points of the contact line have z = 0 exactly. */
  points: Float64Array;
  /** Outward unit normals. */
  normals: Float64Array;
  /** Triangles, counter-clockwise from outside; in 2D, pairs. The wetted base is left open. */
  cells: Uint32Array;
  /** Sum of the principal curvatures at each point. */
  curvature: Float64Array;
  /** Degrees on the contact line, NaN off it. */
  contactAngle: Float64Array;
  /** With vapour: the volume that leaves each point, per area and second. It is negative where liquid condenses. */
  flux?: Float64Array;
  /** Of a bath. An endless one is cut off several capillary lengths from the solids, where it is level. */
  bath?: { level: number; above: boolean; endless: boolean; size: number };
  /** Point indices of each contact loop, with the liquid on the left; in 2D, one index per contact point. Stretches on a mirror are included, and have no angle. */
  contactLoops: number[][];
}
