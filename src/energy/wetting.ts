// The wetting term, −∫ cos θ over the wetted area, as the nodes of the contact line move along their tracks.
// The line lives in the kernels of assembly/geometry/line, which lay it on the flat wall by themselves, also in a cell.

import { type Pointer, readLine } from '../generated/geometry.js';
import type { Ints, Reals } from '../mesh/kernel-memory.js';
import { type Scope, withSurface } from '../mesh/scope.js';
import type { Surface } from '../mesh/surface.js';
import { inner, plus, times } from '../mesh/triple.js';
import type { Bounds } from '../mesh/vector.js';
import { boxOnCoating, type Coating } from '../solid/coating.js';
import { Atlas } from '../solid/pattern/atlas.js';
import type { Solid } from '../solid/solid.js';
import { TOUCHING, type Track } from '../solid/tracks.js';
import { ShapedLine } from './shaped-line.js';
import type { Texture } from './texture.js';

export interface Surroundings {
  solid: Solid | null;
  texture: Texture;
  size: number;
  /** No node will move further. */
  reach: number;
  /** The liquid's pull on each node, which chooses between tracks and bends them. */
  pulls: Reals;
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
  /** It is empty where the drop touches nothing. */
  readonly line: Pointer<'Line'>;
  /** On a shaped solid, the track that each node has taken. */
  readonly tracks: readonly Track[];
  /** The direction of some edge of the pattern. */
  readonly edge: number[] | null;
  /** A place where the pattern was averaged. */
  readonly averagedAt: number[] | null;
  /** Whether some part of the line has two angles. */
  readonly hysteretic: boolean;
  /** Where the kernels have laid it on the flat wall in a cell: the box that it is in. It then has no `tracks`. */
  readonly room: Bounds | null = null;
  private readonly sides: Ints | null = null;
  private readonly shaped: ShapedLine | null;
  private readonly coatings: Iterable<Coating>;

  constructor(
    private readonly memory: Scope,
    surface: Surface,
    private readonly around: Surroundings,
  ) {
    const { texture, size, reach, pulls } = around;
    const solid = surface.mesh.rim.length > 0 ? around.solid : null;
    const room = solid?.onlyWall && solid.cell && { ...solid.cell, low: solid.cell.low.with(2, 0) };
    const box = room && memory.pushReals([...room.low, ...room.high]);
    if (room && box) {
      const sides = memory.takeInts(surface.mesh.rim.length / 3);
      if (memory.kernels.findSides(box, TOUCHING * size, sides)) [this.room, this.sides] = [room, sides];
    }
    const wall = this.room ? solid?.onlyWall : solid?.flatWall;
    this.shaped =
      solid && !wall
        ? new ShapedLine(memory, surface, solid, size, reach, memory.readReals(pulls, surface.points.length))
        : null;
    this.line = memory.kernels.startLine(size, reach, JUMP_WIDTH * size, pulls);
    if (wall && box && this.sides) memory.kernels.layInCell(texture.addressOf(memory, wall), box, this.sides, reach);
    else if (wall) memory.kernels.layOnWall(texture.addressOf(memory, wall));
    this.tracks = this.shaped?.lay(texture) ?? [];
    this.coatings = wall ? [wall] : new Set(this.tracks.map(({ faces }) => faces[0].coating));
    const { edgeX, edgeY, averagedX, averagedY, hysteretic } = readLine(memory, this.line);
    const easel = [...this.coatings].find((coating) => coating.easel)?.easel;
    this.edge = Number.isNaN(edgeX) ? null : easel ? plus(times(easel[1], edgeX), easel[2], edgeY) : [edgeX, edgeY, 0];
    this.averagedAt = Number.isNaN(averagedX) ? null : [averagedX, averagedY];
    this.hysteretic = hysteretic > 0;
  }

  /** A test of whether cos θ, where the line has looked at it, changes under a motion by no more than an amount. */
  likeness(box: Bounds): (motion: Motion, within: number) => boolean {
    const atlas = new Atlas();
    const { memory } = this;
    const coatings = [...this.coatings];
    const paintings = coatings.map((coating) => atlas.paint(memory, coating.mean, boxOnCoating(coating, box)));
    const places = memory.kernels.placesOf(this.line);
    return ({ map, origin, shift }, within) =>
      coatings.every(({ easel }, k) => {
        // A pattern that has moved is seen in its own frame, where only a shift is still itself.
        if (easel && (map[0] !== 1 || map[3] !== 1)) return false;
        const own = easel ? easel.slice(1).map((axis) => inner(axis, [shift[0], shift[1], shift[2] ?? 0])) : shift;
        const motion = memory.pushReals([...map, origin[0], origin[1], own[0], own[1]]);
        return memory.kernels.isAlikeUnder(paintings[k], places, motion, this.around.size / 8, within) > 0;
      });
  }

  /** The work that wetting does as the nodes go by a part of their offsets to a new surface. Hysteresis takes its share. */
  workTo(moved: Surface, offsets: Reals, part: number): number {
    if (this.shaped) return this.shaped.workTo(moved, offsets, part);
    const { line, sides } = this;
    return withSurface(moved, ({ kernels }) =>
      sides ? kernels.workInCell(line, sides, offsets, part) : kernels.workOnWall(line, offsets, part),
    );
  }
}
