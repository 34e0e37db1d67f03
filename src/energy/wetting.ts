// The wetting term, −∫ cos θ over the wetted area, as the nodes of the contact line move along their tracks.
// The line lives in the kernels of assembly/geometry/line, which lay it on the flat wall by themselves.

import { type Desk, resident } from '../mesh/resident.js';
import type { Surface } from '../mesh/surface.js';
import type { Coating } from '../solid/coating.js';
import { Atlas } from '../solid/pattern/atlas.js';
import type { Box } from '../solid/pattern/region.js';
import type { Solid } from '../solid/solid.js';
import type { Track } from '../solid/tracks.js';
import { ShapedLine } from './shaped-line.js';
import type { Texture } from './texture.js';

export interface Surroundings {
  solid: Solid | null;
  texture: Texture;
  size: number;
  /** No node will move further. */
  reach: number;
  /** The address of the liquid's pull on each node, which chooses between tracks and bends them. The desk keeps it. */
  pulls: number;
}

/** Of the wall: p goes to origin + map·(p − origin) − 2·shift. The map is a 2 × 2 matrix, by rows. */
export interface Motion {
  map: readonly number[];
  origin: readonly number[];
  shift: readonly number[];
}

/** In units of the drop's size: the half width that a jump is given, so that it has a slope. */
export const JUMP_WIDTH = 1e-8;

export class Wetting {
  /** The address of the kernels' `Line`. It is empty where the drop touches nothing. */
  readonly line: number;
  /** On a shaped solid, the track that each node has taken. */
  readonly tracks: readonly Track[];
  /** The direction of some edge of the pattern. */
  readonly edge: number[] | null;
  /** A place where the pattern was averaged. */
  readonly averagedAt: number[] | null;
  /** Whether some part of the line has two angles. */
  readonly hysteretic: boolean;
  private readonly shaped: ShapedLine | null;
  private readonly coatings: Iterable<Coating>;

  constructor(
    private readonly desk: Desk,
    private readonly around: Surroundings,
  ) {
    const { texture, size, reach, pulls } = around;
    const solid = desk.surface.mesh.rim.length > 0 ? around.solid : null;
    this.shaped =
      solid && !solid.flatWall
        ? new ShapedLine(desk.surface, solid, size, reach, desk.open().readReals(pulls, desk.surface.points.length))
        : null;
    const memory = desk.open();
    const line = memory.kernels.startLine(size, reach, JUMP_WIDTH * size, pulls);
    if (solid?.flatWall) memory.kernels.layOnWall(texture.addressOf(solid.flatWall));
    this.tracks = this.shaped?.lay(texture) ?? [];
    this.line = desk.keep(line);
    this.coatings = solid?.flatWall ? [solid.flatWall] : new Set(this.tracks.map(({ faces }) => faces[0].coating));
    const pairAt = (i: number): number[] | null =>
      Number.isNaN(memory.real(line, i)) ? null : [memory.real(line, i), memory.real(line, i + 1)];
    this.edge = pairAt(0);
    this.averagedAt = pairAt(2);
    this.hysteretic = memory.real(line, 4) > 0;
  }

  /** A test of whether cos θ, where the line has looked at it, changes under a motion by no more than an amount. */
  likeness(box: Box): (motion: Motion, within: number) => boolean {
    const atlas = new Atlas();
    const memory = resident();
    const paintings = Array.from(this.coatings, ({ mean }) => atlas.paint(mean, box));
    const places = memory.kernels.placesOf(this.line);
    return ({ map, origin, shift }, within) => {
      const motion = memory.pushReals([...map, origin[0], origin[1], shift[0], shift[1]]);
      return paintings.every((each) => memory.kernels.isAlikeUnder(each, places, motion, this.around.size / 8, within));
    };
  }

  /** The work that wetting does as the nodes go by a part of their offsets to a new surface. Hysteresis takes its share. */
  workTo(moved: Surface, offsets: number, part: number): number {
    if (this.shaped) return this.shaped.workTo(moved, offsets, part);
    return this.desk.open(moved).kernels.workOnWall(this.line, offsets, part);
  }
}
