// What the solver tells the page: once about the scene, and after each step about the liquid.

import type { Checkpoint, DropMesh, Progress, Scene, State, Summary, VertexBuffers } from 'sessile';
import type { Gravity } from '../../../src/energy/gravity.js';
import type { Poses } from '../../../src/solid/pose.js';
import type { FreeSolid } from '../../../src/solve/problem.js';
import type { Box, ElectrodeDot, Grid, WallPicture } from './plate.js';
import type { SolidBuffers } from './solids.js';

/** Radians: where the camera starts. With no wall or bath to look down on, it looks more from the side. */
export const HOME = { azimuth: 0.36, elevation: 0.56, sideOn: 0.2 };

export interface Setting {
  dimension: 2 | 3;
  unit: Summary['unit'];
  backend: Summary['backend'];
  grid: Grid;
  /** At which the camera starts. */
  elevation: number;
  /** Of all the liquid at the start. */
  volume: number;
  /** The most by which the scene's plan doubles or halves it. */
  doublings: number;
  /** Of the liquid at the start, as `sizeOfLiquid` has it. */
  size: number;
  bath?: { endless: boolean };
  /** Between the mirrors. */
  cell?: Box;
  /** At the start. */
  gap?: number;
  /** Those that a voltage can be set on. */
  electrodes: string[];
  /** The highest that the scene sets, or else a round one that changes the angle well. */
  usualVoltage: number;
  /** About the most that the scene has a use for, over the surface tension. */
  usualPressure: number;
  /** With a surface tension: what 1 is, of a pressure and of a force. */
  scales?: { pascals: number; newtons: number };
  /** Of the scene's solids in their order, of those that can be moved, and of the one that is there to be. */
  names: readonly string[];
  movable: string[];
  mover?: string;
}

/** Degrees, over all contact lines. NaN where there are none. */
export interface Angles {
  least: number;
  mean: number;
  most: number;
}

/** What a protocol or the visitor has set. */
export interface Conditions {
  gravity: Gravity | null;
  gap?: number;
  voltages: Record<string, number>;
  /** Where it is held. */
  pressure?: number;
  poses?: Poses;
}

/** What a scene needs to start from the present. */
export interface Moment extends Conditions {
  state: State;
  /** Until a clock runs out. */
  secondsLeft?: number;
  /** Until `stop.time`. */
  timeLeft?: number;
}

/** What takes the solver back, exactly. */
export interface Memento {
  scene: Scene;
  checkpoint: Checkpoint;
}

/** Dew never ends by itself. Where nothing else ends it, it is given this many seconds. */
export const DEW_SECONDS = 30;

export interface Picture {
  /** In cells of the grid, as is the plate. */
  liquid: VertexBuffers;
  /** Whether solids are seen through the liquid, as in a bath. */
  sheer: boolean;
  plate: Box;
  /** Only where it has changed. */
  wall?: WallPicture;
  /** Likewise. A flat wall that stands alone has none. */
  solids?: SolidBuffers;
  /** Likewise: the electrodes of the cover. */
  cover?: ElectrodeDot[];
}

export interface Frame extends Conditions, Picture {
  progress: Progress;
  energy: number;
  angles: Angles;
  free: readonly FreeSolid[];
  /** Only with vapour. */
  humidity?: number;
  /** Only once the liquid has stopped. */
  end?: Pick<Summary, 'energy' | 'stable' | 'sliding' | 'reason' | 'limit' | 'uncertain'> & { apparentAngle?: number };
}

/** The mean is over the length of the lines, since their points crowd at a pattern's edges. */
export function anglesOf(meshes: readonly DropMesh[]): Angles {
  let [least, most, sum, weights] = [Number.NaN, Number.NaN, 0, 0];
  for (const { dimension, points, contactAngle, contactLoops } of meshes) {
    for (const loop of contactLoops) {
      loop.forEach((point, i) => {
        const next = loop[(i + 1) % loop.length];
        const length = Math.hypot(...[0, 1, 2].map((axis) => points[3 * next + axis] - points[3 * point + axis]));
        const weight = dimension === 3 ? length : 1;
        const angle = contactAngle[point];
        // A line on a mirror has no angle.
        if (Number.isNaN(angle + contactAngle[next])) return;
        if (!(least <= angle)) least = angle;
        if (!(most >= angle)) most = angle;
        sum += (weight * (angle + contactAngle[next])) / 2;
        weights += weight;
      });
    }
  }
  return { least, mean: sum / weights, most };
}
