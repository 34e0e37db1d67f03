// How a body stands on the solid: all that a step does differently on the flat wall and on any other.

import type { Surface } from '../../mesh/surface.js';
import type { Arena } from './arena.js';
import type { TargetLines } from './lines.js';
import type { WallLayer } from './wall-layer.js';

export interface Drop {
  surface: Surface;
  /** The body's index of each of its nodes. */
  nodes: Int32Array;
}

export interface Footing {
  /** The pieces of the surface that bound separate liquid. Where there is one, its nodes are in the body's order. */
  drops(): Drop[];
  /** Of the target lines: along the solid at the contact line, and turning to the normal away from it. */
  spans(reach: number, arena: Arena): Float64Array;
  /** The layers of one drop, given by its nodes. One that touches nothing has none. */
  layersOf(lines: TargetLines, nodes: Int32Array): WallLayer[];
  /** If it builds the surface in `room`, then `withVolume` must give a copy. */
  moved(lines: TargetLines, offsets: Float64Array, room: Arena): Surface;
  /** After a step from `from` to `surface`, a further jump of every node but those of the line that stayed. */
  leapt(surface: Surface, jump: Float64Array, from: Surface): Surface;
  /** Of the surface after a small move. Null where it is that above a level plane, which the kernels find themselves. */
  volumeOf: ((surface: Surface) => number) | null;
  withVolume(surface: Surface, volume: number, present?: number): Surface;
  isSound(surface: Surface): boolean;
}
