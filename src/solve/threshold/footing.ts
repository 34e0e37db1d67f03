// How a body stands on the solid: all that a step does differently on the flat wall and on any other.

import type { Surface } from '../../mesh/surface.js';
import type { Arena } from './arena.js';
import type { TargetLines } from './lines.js';
import type { WallLayer } from './wall-layer.js';

export interface Footing {
  /** Of the target lines: along the solid at the contact line, and turning to the normal away from it. */
  spans(reach: number, arena: Arena): Float64Array;
  /** The layers of one connected part, given by its nodes. A part that touches nothing has none. */
  layersOf(lines: TargetLines, nodes: Int32Array): WallLayer[];
  moved(lines: TargetLines, offsets: Float64Array): Surface;
  /** After a step from `from` to `surface`, a further jump of every node but those of the line that stayed. */
  leapt(surface: Surface, jump: Float64Array, from: Surface): Surface;
  /** Null where the volume is that above a level plane, which the kernels find without leaving their memory. */
  volumeOf: ((surface: Surface) => number) | null;
  withVolume(surface: Surface, volume: number, present?: number): Surface;
  isSound(surface: Surface): boolean;
}
