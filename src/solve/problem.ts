// A scene as the dynamics take it: checked, with defaults filled in and all lengths in one unit.

import type { Gravity } from '../energy/gravity.js';
import type { LineLaw } from '../energy/line-law.js';
import type { Content } from '../energy/liquid.js';
import type { Triple } from '../mesh/triple.js';
import type { Pause } from '../numerics/work.js';
import type { PaintedPattern } from '../solid/pattern/painted.js';
import type { Solid, SolidSetting } from '../solid/solid.js';

export type Point = readonly [x: number, y: number, z: number];

/** What a shaped solid needs to know of a cap. */
export interface Cap {
  /** The height of its flat base. On a wall with a height, a cap without one is lifted onto the wall and cut by it. */
  base?: number;
  /** The liquid that it holds, whatever the solid takes from its shape. */
  volume?: number;
}

/** Only the part of a shape outside the solid is liquid. In 2D, y is 0. */
export type StartShape =
  /** A sphere or circle. A cap is a ball whose centre is radius·cos θ below its base. In a cell, `volume` is a sphere's part inside. */
  | { kind: 'ball'; center: Point; radius: number; cap?: Cap; volume?: number }
  /** An upright cylinder from the wall to the cover. With a `volume`, the radius is a first guess. */
  | { kind: 'column'; center: Point; radius: number; volume?: number }
  /** 2D: (x, z) pairs of a simple polygon, in either order. */
  | { kind: 'polygon'; points: Float64Array }
  /** 3D: (x, y, z) triples of a closed mesh, or of one left open along z = 0. It says if its bodies may overlap. */
  | { kind: 'mesh'; points: Float64Array; triangles: Uint32Array; overlap?: boolean }
  /** A drop of an earlier result, exactly. */
  | { kind: 'saved'; drop: SavedDrop };

/** A drop's curved surface in plain JSON. */
export interface SavedDrop {
  dimension: 2 | 3;
  nodesPerElement: number;
  points: number[];
  elements: number[];
  volume: number;
  bath?: Pick<Bath, 'level' | 'above' | 'size'> & { gains: BathMeasures };
}

/** Liquid that fills all that the solids leave below a level, or above it. */
export interface BathStart {
  level: number;
  above: boolean;
  /** Whether its surface goes on for ever, and keeps its level far away. */
  endless: boolean;
  /** Where the scene has it, for messages. */
  key: string;
  /** Its surface in an earlier result. */
  saved?: SavedDrop;
}

export interface BathMeasures {
  content: Content;
  area: number;
  wettedArea: number;
  surfaceEnergy: number;
}

/** A bath under way. Its body's volume is all that its virtual faces enclose, and tells nothing of its size. */
export interface Bath extends Pick<BathStart, 'level' | 'above' | 'endless'> {
  /** The length to resolve it by. */
  size: number;
  start: BathMeasures;
}

/** One stage of a protocol. What it leaves out stays as it was. */
export interface Setting extends SolidSetting {
  /** The total of all drops. */
  volume?: number;
  /** As in `Problem`. */
  pressure?: number | null;
  tilt?: number;
}

export interface StageSetting extends Setting {
  /** In seconds. */
  duration?: number;
  /** Drops that land at its start. */
  add?: readonly StartShape[];
}

export interface Vapour {
  /** In the unit of length squared per second. */
  diffusivity: number;
  /** The concentration at the surface, over the liquid's density. */
  saturation: number;
  humidity: number;
}

/** Real time, and the laws that give it a pace. It has one at least. */
export interface Clock {
  /** Of the whole run, in seconds. */
  duration: number | null;
  line: LineLaw | null;
  vapour: Vapour | null;
  /** In the unit of length. */
  metres: number;
}

/** A quantity to change slowly, until the liquid slides, falls or changes its topology. */
export type Limit = {
  /** The value at which to give up. */
  to: number;
  /** `slips` also ends it where a held line lets go. `slides` passes through changes of topology. */
  until?: 'slips' | 'slides';
} & (
  | { vary: 'tilt' | 'volume' | 'gap' | 'pressure' }
  /** The value is the distance that the solid has gone towards the offset `goal`. */
  | { vary: 'offset'; solid: string; goal: Point }
  /** `perSquareVolt` is the most that the square of their voltage adds to a cosine. */
  | { vary: 'voltage'; electrodes: readonly string[]; perSquareVolt: number }
);

export const MOTIONS = ['x', 'y', 'z', 'rx', 'ry', 'rz'] as const;

/** A solid, or the cover, that moves until its forces balance. */
export interface FreeSolid {
  name: string;
  /** Indices into `MOTIONS`, in order. */
  motions: number[];
  load: Triple;
  /** As a volume of the liquid, and the way from its center to its centre of mass, where the scene has it. */
  mass: number;
  arm: Triple;
  /** Of a ball around it. Infinity for the cover. */
  radius: number;
}

export interface Problem {
  dimension: 2 | 3;
  /** Null in free space. */
  solid: Solid | null;
  drops: readonly StartShape[];
  /** With one, only it is held at a pressure, and the drops keep their volumes. */
  bath?: BathStart;
  /** At the origin: the pressure at which the liquid is fed, in place of keeping its volume. */
  pressure?: number | null;
  free?: readonly FreeSolid[];
  conserve: 'each' | 'total' | 'none';
  /** Null leaves δt to the engine. */
  timeStep: number | null;
  wall: 'wedge' | 'classic';
  tolerance: number;
  /** Whether a timed run estimates its error. */
  estimate: boolean;
  stop: { time: number } | 'equilibrium' | 'minimum';
  gravity: Gravity | null;
  /** Total volumes, one per stage. */
  ramp: readonly number[] | null;
  stages: readonly StageSetting[] | null;
  limit: Limit | null;
  clock?: Clock | null;
  /** How often pictures show its cell, along x and y. */
  copies?: readonly number[];
  /** True between the stages of a protocol, where a resting place need not be refined. */
  passing?: boolean;
  /** True on the way to a limit. */
  searching?: boolean;
  /** The refinement that the first mesh has. Default 0. */
  firstLevel?: number;
  /** Of a timed run with no `timeStep`: the kernel's width, as a part of the one that is tried first. Default 1. */
  fineness?: number;
  /** True for the twin by which a timed run estimates its error. Its steps are about four times as long. */
  coarse?: boolean;
  /** Makes implicit steps very short, so that they follow the flow closely, to compare the usual ones with. */
  shortSteps?: boolean;
  /** For work that may be long. It lets whoever runs the problem show progress, or stop the step. */
  pause?: Pause;
}

/** The mean cosines of a solid that is one flat wall; else null. */
export function patternOf({ solid }: Pick<Problem, 'solid'>): PaintedPattern | null {
  return solid?.flatWall?.mean ?? null;
}

/** Changes to a problem while it runs. */
export interface Edit extends SolidSetting {
  /** Takes over the setting of the solid that it replaces. */
  solid?: Solid;
  gravity?: Gravity | null;
  /** The new total, shared among the drops in their present proportions. */
  volume?: number;
  pressure?: number | null;
  add?: readonly StartShape[];
  clock?: Partial<Clock>;
  /** On free solids, by name. */
  loads?: Readonly<Record<string, Triple>>;
}

export function editedFree({ free }: Problem, { loads = {} }: Edit): Problem['free'] {
  return free?.map((part) => (Object.hasOwn(loads, part.name) ? { ...part, load: loads[part.name] } : part));
}

export function editedSolid(present: Solid | null, { solid, gap, voltages, poses }: Edit): Solid | null {
  if (!present) return null;
  const kept = solid?.with(present.setting) ?? present;
  return gap === undefined && !voltages && !poses ? kept : kept.with({ gap, voltages, poses });
}
