// How a body stands on the solid: all that a step does differently on the flat wall and on any other.

import type { Surface } from '../../mesh/surface.js';
import type { Arena } from './arena.js';
import type { TargetLines } from './lines.js';
import type { SolidField } from './solid-field.js';

export interface Drop {
  surface: Surface;
  /** The body's index of each of its nodes. */
  nodes: Int32Array;
}

export interface Images {
  readonly mirrorCount: number;
  /** Writes the members' lines as mirrored in the wall, from line `first` on. */
  mirror(middles: Float64Array, spans: Float64Array, first: number): void;
  /** The heat field along those. */
  mirrored: Float64Array;
}

/** The nodes of a thin film far from the contact line: those under which the ground opens a hole, and those that it holds. */
export interface Film {
  tearing: number[];
  lasting: number[];
}

/** The nodes of a drop that feel the solid, and the solid's term in the field along their lines. */
export interface Layer {
  /** (node, least, most) for each node that may not go just anywhere on its line. Set by `addTo`. */
  readonly limits: ArrayLike<number>;
  /** Whether the term depends on the level, through the angles that the contact line takes. */
  readonly followsLevel: boolean;
  /** What the term needs of the heat step: on the flat wall the liquid's field at mirror images, or else the solid's own. */
  readonly images?: Images;
  readonly solidField?: SolidField;
  /** Adds the term for a level near `level`, in place of any that it added before. */
  addTo(series: Float64Array, level: number, frozen: boolean): void;
  /** No target line can see what becomes of it at this level. */
  film?(level: number): Film;
}

export interface Footing {
  /** Whether the step repairs what its lines cannot follow. Else the drop is rebuilt. */
  repairs: boolean;
  /** The pieces of the surface that bound separate liquid. Where there is one, its nodes are in the body's order. */
  drops(): Drop[];
  /** Of the target lines: along the solid at the contact line, and turning to the normal away from it. */
  spans(reach: number, arena: Arena): Float64Array;
  /** The layers of one drop, given by its nodes. One that touches nothing has none. */
  layersOf(lines: TargetLines, nodes: Int32Array): Layer[];
  /** If it builds the surface in `room`, then `withVolume` must give a copy. */
  moved(lines: TargetLines, offsets: Float64Array, room: Arena): Surface;
  /** After a step from `from` to `surface`, a further jump of every node but those of the line that stayed. */
  leapt(surface: Surface, jump: Float64Array, from: Surface): Surface;
  /** Of the surface after a small move. Null where it is that above a level plane, which the kernels find themselves. */
  volumeOf: ((surface: Surface) => number) | null;
  withVolume(surface: Surface, volume: number, present?: number): Surface;
  isSound(surface: Surface): boolean;
}
