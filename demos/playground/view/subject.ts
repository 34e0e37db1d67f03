// What any view of the liquid is given, and what it must do.

import type { VertexBuffers } from 'sessile';
import type { Box, ElectrodeDot, WallPicture } from '../solver/plate.js';
import type { SolidBuffers } from '../solver/solids.js';
import type { Camera } from './camera.js';

/** In cells of the grid. */
export interface Subject {
  dimension: 2 | 3;
  /** Of a drop. */
  size: number;
  liquid: VertexBuffers;
  /** Whether solids are seen through the liquid, as in a bath. */
  sheer: boolean;
  plate: Box;
  /** Null in free space. */
  wall: WallPicture | null;
  /** Drawn in place of the slab. */
  solids: SolidBuffers | null;
  cover: { height: number; electrodes: ElectrodeDot[]; voltages: Record<string, number> } | null;
}

export interface View {
  readonly canvas: HTMLCanvasElement;
  /** Settles once the picture is done, so that a slow adapter is never given a queue of them. */
  draw(subject: Subject, camera: Camera): Promise<unknown> | undefined;
}

/** The wall is drawn as a slab. */
export function thicknessOf({ low, high }: Box): number {
  return 0.022 * Math.max(high[0] - low[0], high[1] - low[1]);
}
