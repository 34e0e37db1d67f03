// The engine's state for one body of liquid: a drop, or under `conserve: total` all drops together.
// It is plain data, replaced and never changed, so a step that throws leaves no trace.

import { centroidOf, contentOn } from '../energy/liquid.js';
import { integralsOf, sizeOf } from '../mesh/integrals.js';
import type { Surface } from '../mesh/surface.js';
import type { Iterate } from '../numerics/anderson.js';
import { dropsOf } from '../solid/base/drops.js';
import type { Region } from '../solid/pattern/survey.js';
import type { Poses } from '../solid/pose.js';
import type { Solid } from '../solid/solid.js';
import { imagesOf } from '../solid/virtual.js';
import type { Loss, Stiffness } from './free/results.js';
import type { Bath } from './problem.js';

/** Threshold dynamics. */
export interface ThresholdPhase {
  kind: 'threshold';
  steps: number;
  /** The last step's λ. */
  level: number | null;
  /** The last step's longest move along a line, in units of σ. */
  lastMove: number;
  /** Whether the first step began from a cut or a blur, and not from the contour of a heat step. */
  seamed?: boolean;
  /** How far nodes have moved since the mesh was last looked at, in units of σ. Zero calls for a look. */
  travelSinceMeshCheck: number;
  /** How far the surface may still move before its clearance needs another look. */
  safeTravel: number;
  history: Iterate[];
  /** Whether what pins the contact line holds it at any angle, while the surface takes up a change of volume. */
  lineFrozen: boolean;
}

/** A body's lines on one free solid. It has none where that lies wholly in it. */
export interface Grip {
  owner: number;
  length: number;
  /** How near they are to another solid that the body touches, up to its size, and whether it touches none. */
  span: number;
  alone: boolean;
}

/** What a body at rest does to the free solids that it wets. */
export interface Reaction {
  /** Indices into the problem's free motions. The other lists follow these. */
  motions: number[];
  forces: number[];
  stiffness: number[][];
  /** What a unit of volume would add to the forces. */
  swells: number[];
  /** The products of their velocities, integrated along its lines. */
  spread: number[][];
  /** The volume that each squeezes out, and what the menisci take in before they may spill over an edge. */
  squeezes: number[];
  room: number;
  grips: Grip[];
}

/** Of a body that is at rest on its mesh, and waits for the free solids. */
export interface Wait {
  stable: boolean;
  averagedAt: number[] | null;
  hysteretic: boolean;
  reaction: Reaction;
}

/** Implicit steps on the sharp interface, on ever finer meshes. */
export interface SharpPhase {
  kind: 'sharp';
  steps: number;
  refinement: number;
  /** In units of the drop's own time scale. */
  timeStep: number;
  /** The most that `timeStep` may be. It falls where the model cannot tell a motion's force from its own error. */
  longestStep: number;
  /** Of the trust region, in units of the drop's size. */
  radius: number;
  pressure: number | null;
  /** The least by which a held pressure has been more than the shapes on its way could bear: the fall of E − pV over the change of V. */
  excess?: number;
  /** How near the surface was to a change of topology, and how far it may move before another look. */
  clearance: number;
  safeTravel: number;
  /** Whether a force has been found to draw it along ground that is all alike. */
  drawn: boolean;
  /** Whether the next step pushes it off a saddle. */
  nudged: boolean;
  /** How often it has been pushed since it last went anywhere. */
  nudges: number;
  /** Before the last step. */
  residual: number;
  /** The length of the steps proposed since the mesh was last looked at, in units of the drop's size. */
  travel: number;
  /** Whether it is so near to rest that the next step may go on with a ramp. */
  keepsUp: boolean;
  /** The share of the foreseen multipliers of strain that the last steps have needed. */
  stiffening: number;
  /** Its centroid and other lengths of the whole, and for how many steps those have stayed put. */
  mark: number[];
  idle: number;
  /** Nodes times steps, so far. */
  work: number;
  /** Whether this mesh has followed the whole way from the departure, or only refines another's resting place. */
  following: boolean;
  departure: { surface: Surface; volume: number };
  /** The equilibrium of the refinement before this one. */
  coarser: Surface | null;
  /** A fixed point of threshold dynamics that this phase only checks, and gives back at its end. */
  audited: Surface | null;
  waiting?: Wait;
  /** Whether the free solids have made room for its goal. Until then it keeps its volume. */
  led?: boolean;
}

/** Why an estimate may not bound the error, and at which (x, y). */
export interface Doubt {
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

export interface RestPhase {
  kind: 'rest';
  verdict: 'finished' | 'equilibrium' | 'sliding' | 'not-converged';
  reason?: string;
  /** Why nothing rests at its pressure. */
  runaway?: 'swells' | 'drains' | 'drips';
  /** How a free solid ended the run. */
  lost?: Loss;
  /** Of the free solids, once they are in balance. The first body keeps it. */
  stiffness?: Record<string, Stiffness>;
  stable?: boolean;
  errorEstimate?: number;
  doubt?: Doubt;
  /** Another resting place, which a coarser mesh reached. */
  rival?: Surface;
  /** Of implicit steps, where gravity's potential is zero. */
  pressure?: number;
  /** Whether threshold dynamics left the surface, with the bent layer that it has at the wall. */
  layered: boolean;
}

/** What the vapour does to one drop. */
export interface Reading {
  /** The volume that it gains in a second, and that which leaves each node, per area. */
  rate: number;
  flux: Float64Array;
}

/** A body's own part of a clock. Times are in seconds. */
export interface Timing {
  elapsed: number;
  /** The end of its present leg, where its volume is to be its goal, and whether it waits there. */
  until: number;
  arrived: boolean;
  /** Its volume and its rate at the tick's end, and the logarithm of its growth. Null in a tick of no length. */
  target: { volume: number; rate: number; growth: number } | null;
  /** The vapour's, at the last solve. It is taken to go as a power of the volume. */
  rate: number;
  power: number;
  /** The volume that the last tick should have added, and did not. */
  owed: number;
  /** The changes of its own volume, the tilt, the gap and the poses in a second. */
  drift: { volume?: number; tilt?: number; gap?: number; poses?: Poses };
  /** Of a line with friction: its next step, or 0 at a start, and its root mean square speed in the last and at most. */
  step: number;
  speed: number;
  topSpeed: number;
  /** Whether friction keeps its angles from the ground's by more than the tolerance. */
  lagging: boolean;
  /** In sizes: what is left of the errors of the line's steps. */
  error: number;
  /** Of each of its drops, until it next moves. */
  readings?: Reading[];
}

export interface Body<Phase = ThresholdPhase | SharpPhase | RestPhase> {
  surface: Surface;
  /** The volume that steps hold, and the one that it is being led to. */
  volume: number;
  goal: number;
  /** Where it is fed: the pressure that steps hold, at the origin. Its volume and its goal then follow its surface. */
  pressure?: number;
  /** Whether steps hold its volume for now, although it is fed. */
  driven?: boolean;
  /** Where it is fed: what it had when it was last set moving. */
  outset?: { volume: number; area: number };
  bath?: Bath;
  /** The length by which all resolutions are chosen. */
  size: number;
  /** Where it began: the origin of its heights, its pattern's cells and its symmetries. */
  anchor: number[];
  /** Indices into the list of symmetries that its whole path has had. */
  symmetries: number[];
  /** The finest feature of the pattern within `surveyed`. */
  feature: number;
  surveyed: Region | null;
  clock: number;
  /** Rebuilds in a row that neither changed its topology nor let it go on for long. */
  rebuilds: number;
  /** Where it was last rebuilt, and how many rebuilds have left it as a whole at this mark. */
  circling?: { at: number[]; mark: number[]; count: number };
  /** All rebuilds of it and of the drops that it came from, since it was last set moving. */
  surgeries?: number;
  /** Those of them that changed its topology. */
  changes?: number;
  /** Whether it left a solid at its last rebuild. */
  justLeft?: boolean;
  /** From earlier on its way, or that of the drops that it came from. */
  doubt?: Doubt;
  /** How often they split or opened a hole, since they were last at rest. */
  tears?: number;
  /** At the end of a timed run on the flat wall: ∫ V·n dA over its surface, where V is the speed along the normal. */
  drag?: number[];
  /** While a clock runs. */
  timing?: Timing;
  phase: Phase;
}

export type SharpBody = Body<SharpPhase>;

/** In units of σ. It calls for the longest lines. */
export const UNKNOWN_MOVE = 2;

export const NEW_THRESHOLD_PHASE: ThresholdPhase = {
  kind: 'threshold',
  steps: 0,
  level: null,
  lastMove: UNKNOWN_MOVE,
  travelSinceMeshCheck: 0,
  safeTravel: 0,
  history: [],
  lineFrozen: false,
};

/** Drops that share a volume are resolved by the smallest, down to this fraction of the size of all together. */
const SMALLEST_SHARE = 0.25;
/** Features are taken as no finer, and no coarser, than these multiples of the drop's size. */
export const FEATURE_RANGE = [0.03, 10];
/** In the same unit: features wider than this shape the line by their edges, which its curvature shows. */
export const DENSE_FEATURE = 0.3;

/** Whether edges lie so close along the contact line that it can rest in many places. */
export function isDense({ feature, size }: Body): boolean {
  return feature < DENSE_FEATURE * size;
}

/** Only a 3D line has a shape of its own, which a mesh can miss, and parts that slip one by one. */
export function hasDenseLine(body: Body): boolean {
  return body.surface.mesh.element.dimension === 3 && isDense(body);
}

/** Whether steps hold its pressure, and not its volume. */
export function isReleased(body: Body): body is Body & { pressure: number } {
  return body.pressure !== undefined && !body.driven;
}

export function nodesOf(holders: readonly Pick<Body, 'surface'>[]): number {
  return holders.reduce((sum, { surface }) => sum + surface.mesh.nodeCount, 0);
}

export function sizeOfBody(surface: Surface, volume: number, solid: Solid | null): number {
  const { dimension } = surface.mesh.element;
  const whole = sizeOf(volume * imagesOf(surface, solid), dimension);
  const drops = dropsOf(surface, solid);
  if (drops.length === 1) return whole;
  const volumes = drops.map((drop) => contentOn(drop, solid)[0]);
  const wholes = drops.map((drop, i) => volumes[i] * imagesOf(drop, solid));
  const smallest = Math.min(...wholes) / volumes.reduce((sum, own) => sum + own);
  return Math.max(sizeOf(smallest * volume, dimension), SMALLEST_SHARE * whole);
}

export function newBody(surface: Surface, volume: number, clock: number, solid: Solid | null): Body<ThresholdPhase> {
  const size = sizeOfBody(surface, volume, solid);
  return {
    surface,
    volume,
    goal: volume,
    size,
    anchor: solid && !solid.flatWall ? centroidOf(contentOn(surface, solid)) : integralsOf(surface).centroid,
    symmetries: [],
    feature: FEATURE_RANGE[1] * size,
    surveyed: null,
    clock,
    rebuilds: 0,
    phase: NEW_THRESHOLD_PHASE,
  };
}

/** The volume that changes of it count against. A bath's own tells nothing, so it has that of a drop with its size and area. */
export function bulkOf({ volume, bath, surface }: Body<unknown>): number {
  return bath ? (bath.size * integralsOf(surface).area) / surface.mesh.element.dimension : volume;
}

/** The held volume, moved towards its goal by at most the given factor of its bulk. */
export function towardsGoal(body: Body<unknown>, factor: number): number {
  const { volume, goal } = body;
  if (volume === goal) return goal;
  const bulk = bulkOf(body);
  return Math.max(volume - bulk + bulk / factor, Math.min(volume - bulk + bulk * factor, goal));
}

export function ledTowardsGoal<Phase>(body: Body<Phase>, factor: number, solid: Solid | null): Body<Phase> {
  if (body.volume === body.goal) return body;
  const volume = towardsGoal(body, factor);
  return { ...body, volume, size: sizeOfBody(body.surface, volume, solid) };
}

/** Why a mesh cannot follow its body further. */
export type Fault =
  /** A gap is about to close, and the topology to change. A step of threshold dynamics that is `blocked` may have any cause. */
  | { kind: 'closing'; blocked?: boolean }
  /** An element folds, the line encloses nothing, the surface enters a solid, or a force moves nothing. */
  | { kind: 'folded' | 'tangled' | 'sunk' | 'stalled'; at: readonly number[] };

export const CLOSING: Fault = { kind: 'closing' };
export const BLOCKED: Fault = { kind: 'closing', blocked: true };

/** A body after a step. */
export interface Advanced {
  body: Body;
  fault?: Fault;
  /** Where the step has cut the surface, and may have changed its topology: the one that it began from. */
  uncut?: Surface;
}

export function resting(body: Body, verdict: RestPhase['verdict'], details: Partial<RestPhase> = {}): Body<RestPhase> {
  return { ...body, phase: { kind: 'rest', verdict, layered: isLayered(body), ...details } };
}

/** Whether the surface to be shown comes from threshold dynamics, and so has a bent layer at the wall. */
export function isLayered({ phase, clock }: Body): boolean {
  if (phase.kind === 'rest') return phase.layered;
  return phase.kind === 'sharp' ? phase.audited !== null : clock > 0;
}

/** The dynamics cannot go on from this state. */
export class NumericalFailure extends Error {
  override name = 'NumericalFailure';
}
