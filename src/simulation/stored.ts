// Version 3 of a checkpoint's state. These types are the format: they stay as they are when the engine's change, and
// snapshot.ts then has to translate. Measures and events are stored as summary.json has them.

import type { LimitEvent, LimitPoint, PassedSlip, Stage, TopologyEvent } from '../solve/outcome.js';

type Triple = [x: number, y: number, z: number];

export interface StoredSurface {
  dimension: 2 | 3;
  nodesPerElement: number;
  points: number[];
  elements: number[];
}

export interface StoredSetting {
  volume?: number;
  pressure?: number | null;
  tilt?: number;
  gap?: number;
  voltages?: Readonly<Record<string, number>>;
  poses?: Readonly<Record<string, { offset?: Triple; rotation?: Triple }>>;
}

export interface StoredDoubt {
  cause:
    | 'too-fine'
    | 'marginal'
    | 'costly'
    | 'blurred'
    | 'restless'
    | 'eventful'
    | 'unchecked'
    | 'lopsided'
    | 'unrepeated';
  at: number[];
}

export interface StoredReaction {
  motions: number[];
  forces: number[];
  stiffness: number[][];
  swells: number[];
  squeezes: number[];
  room: number;
  spread: number[][];
  grips: { owner: number; length: number; span: number; alone: boolean }[];
}

export type StoredPhase =
  | {
      kind: 'threshold';
      steps: number;
      level: number | null;
      lastMove: number;
      seamed?: boolean;
      travelSinceMeshCheck: number;
      safeTravel: number;
      lineFrozen: boolean;
      history: { image: number[]; residual: number[] }[];
    }
  | {
      kind: 'sharp';
      steps: number;
      refinement: number;
      timeStep: number;
      radius: number;
      pressure: number | null;
      excess?: number;
      clearance: number;
      safeTravel: number;
      drawn: boolean;
      nudged: boolean;
      nudges: number;
      residual: number;
      travel: number;
      keepsUp: boolean;
      mark: number[];
      idle: number;
      stiffening: number;
      longestStep: number;
      work: number;
      following: boolean;
      departure: { surface: StoredSurface; volume: number };
      coarser: StoredSurface | null;
      audited: StoredSurface | null;
      waiting?: { stable: boolean; averagedAt: number[] | null; hysteretic: boolean; reaction: StoredReaction };
      led?: boolean;
    }
  | {
      kind: 'rest';
      verdict: 'finished' | 'equilibrium' | 'sliding' | 'not-converged';
      layered: boolean;
      reason?: string;
      runaway?: 'swells' | 'drains' | 'drips';
      lost?: 'collides' | 'sinks' | 'escapes';
      stiffness?: Stage['stiffness'];
      stable?: boolean;
      errorEstimate?: number;
      doubt?: StoredDoubt;
      pressure?: number;
      rival: StoredSurface | null;
    };

export interface StoredTiming {
  elapsed: number;
  until: number;
  arrived: boolean;
  target: { volume: number; rate: number; growth: number } | null;
  rate: number;
  power: number;
  owed: number;
  drift: { volume?: number; tilt?: number; gap?: number; poses?: StoredSetting['poses'] };
  step: number;
  speed: number;
  topSpeed: number;
  lagging: boolean;
  error: number;
  readings?: { rate: number; flux: number[] }[];
}

export interface StoredBath {
  level: number;
  above: boolean;
  endless: boolean;
  size: number;
  start: { content: [number, number, number, number]; area: number; wettedArea: number; surfaceEnergy: number };
}

export interface StoredBody {
  surface: StoredSurface;
  volume: number;
  goal: number;
  pressure?: number;
  driven?: boolean;
  bath?: StoredBath;
  outset?: { volume: number; area: number };
  size: number;
  anchor: number[];
  symmetries: number[];
  feature: number;
  surveyed: { centre: number[]; cell: number; cells: number } | null;
  clock: number;
  rebuilds: number;
  circling?: { at: number[]; mark: number[]; count: number };
  surgeries?: number;
  changes?: number;
  justLeft?: boolean;
  doubt?: StoredDoubt;
  tears?: number;
  drag?: number[];
  timing?: StoredTiming;
  phase: StoredPhase;
}

export interface StoredWaypoint {
  bodies: StoredBody[];
  time: number;
  events: number;
  value: number;
  setting?: StoredSetting;
  stretches?: { points: { at: number[]; onEdge: boolean; margin: number }[]; size: number; peels: boolean[] }[];
  whereabouts?: { centroid: number[]; low: number[]; high: number[] };
}

export interface StoredClock {
  elapsed: number;
  since: number;
  span: { from: number; to: number | null; start: StoredSetting; goal: StoredSetting };
  mode: 'ticking' | 'checking' | 'stopped' | 'ended';
  accepted: { bodies: StoredBody[]; setting: StoredSetting; time: number; events: number } | null;
  tickEnd: number;
  step: number | null;
  retries: number;
  timeError: number;
  meshError: number;
  fastest: number;
  doubt?: StoredDoubt;
}

export interface StoredState {
  bodies: StoredBody[];
  steps: number;
  sharpSteps: number;
  time: number;
  timeStep: number;
  events: TopologyEvent[];
  stages: {
    measures: Stage;
    warnings: string[];
    setting: StoredSetting;
    shapes: { surface: StoredSurface; layer: number; flux?: number[]; bath?: StoredBath }[];
  }[];
  inStage: boolean;
  setting: StoredSetting;
  course: StoredSetting | null;
  outset?: { bodies: StoredBody[]; events: number; guessed: boolean };
  search: {
    way?: {
      even: 'value' | 'logarithm' | 'square' | { knee: number };
      stride: number;
      least: number;
      from: number;
      to: number;
      start: StoredSetting;
    };
    rest: StoredWaypoint;
    earlier?: StoredWaypoint;
    value: number;
    stride: number;
    held: number;
    failures?: number;
    stray?: { went: number; excess?: number; gain?: { went: number; excess: number }; inVain: number };
    aim?: number;
    found: LimitEvent | null;
  } | null;
  balance?: {
    steps: number;
    radius: number;
    pushes: number;
    last?: { step: number[]; forces: number[]; stiffness: number; share: number; near: boolean };
    travel: number[];
    refined: number[];
    left?: number[];
    noise?: number;
  };
  limit?: LimitEvent | null;
  limitPath?: LimitPoint[];
  slips?: PassedSlip[];
  symmetry?: { centre: number[]; kept: number[]; bounds: { low: number[]; high: number[] }; blur: number };
  clock?: StoredClock;
  check?: {
    fineness: number;
    twin: { bodies: StoredBody[]; time: number } | null;
    work: number;
    changed: boolean;
    verdict?: {
      errorEstimate: number;
      forceError: number;
      doubt?: { cause: 'blurred' | 'differs' | 'alone' | 'costly'; at: number[] };
    };
  };
  failure: string | null;
  done: boolean;
}
