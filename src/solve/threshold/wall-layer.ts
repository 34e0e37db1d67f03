// The nodes that feel the flat wall, and its term in the field along their lines, which the kernels in
// assembly/geometry/threshold/layer.ts make.

import { type Pointer, readLanded } from '../../generated/geometry.js';
import { type Ints, NONE, type Oracle, type Reals } from '../../mesh/kernel-memory.js';
import type { Part } from '../../mesh/parts.js';
import { type Scope, withSurface } from '../../mesh/scope.js';
import type { Coating } from '../../solid/coating.js';
import type { Film, Images, Layer } from './footing.js';
import type { TargetLines } from './lines.js';
import type { Surroundings } from './surroundings.js';

/** An arena has only reals. */
const asInts = (reals: Reals): Ints => reals as number as Ints;

export class WallLayer implements Layer, Images {
  readonly images = this;
  followsLevel = false;
  limits: ArrayLike<number> = [];
  mirrored: Float64Array = new Float64Array(0);

  private readonly count: number;
  private readonly rimCount: number;
  /** Two members to each real. */
  private readonly members: Float64Array;
  /** The kernels' `composed`. */
  private readonly terms: Float64Array;
  private readonly cosines: Oracle;
  private readonly step: number;
  private added = false;

  constructor(
    private readonly lines: TargetLines,
    private readonly around: Surroundings,
    private readonly coating: Coating,
    { nodes, mesh }: Part,
  ) {
    const { surface, spans, sigma, stencil, reach, arena } = lines;
    const { advancing, receding, mean } = around.smoothed(coating);
    const patterns = [advancing, receding, mean, { at: (x: number, y: number) => coating.receding.cosineAt(x, y) }];
    this.cosines = { valueAt: (index, x, y) => patterns[index].at(x, y) };
    this.step = mean.width / reach;
    this.rimCount = ((mesh.element.dimension - 1) * mesh.rim.length) / 3;
    const room = arena.take(Math.ceil(nodes.length / 2));
    this.count = withSurface(surface, (memory) => {
      const list = memory.roomFor(room);
      const count = memory.kernels.findMembers(
        memory.addressOf(spans),
        memory.pushInts(nodes),
        nodes.length,
        sigma,
        asInts(list),
      );
      memory.copyReals(list, room.subarray(0, Math.ceil(count / 2)));
      return count;
    });
    this.members = room.subarray(0, Math.ceil(this.count / 2));
    this.terms = arena.take(this.count * (stencil.count + 1));
  }

  get mirrorCount(): number {
    return this.around.wall.mirrors ? this.count : 0;
  }

  /** Those that the contact line's nodes took when the wedge's term was last added. */
  get lineCosines(): Float64Array {
    return this.terms.subarray(0, this.rimCount);
  }

  mirror(middles: Float64Array, spans: Float64Array, first: number): void {
    withSurface(this.lines.surface, (memory) => {
      const members = asInts(memory.addressOf(this.members));
      const write = (vectors: Reals, all: Float64Array): void => {
        const images = all.subarray(3 * first, 3 * (first + this.mirrorCount));
        const address = memory.roomFor(images);
        memory.kernels.mirror(vectors, members, this.mirrorCount, address);
        memory.copyReals(address, images);
      };
      write(memory.points, middles);
      write(memory.addressOf(this.lines.spans), spans);
    });
  }

  addTo(series: Float64Array, level: number, frozen: boolean): void {
    withSurface(this.lines.surface, (memory) => {
      const [field, terms] = [memory.addressOf(series), memory.addressOf(this.terms)];
      const landed = memory.kernels.addWall(this.describe(memory, terms), field, level, this.step, frozen, !this.added);
      const { followsLevel, limits, limitCount } = readLanded(memory, landed);
      this.added = true;
      this.followsLevel = followsLevel > 0;
      this.limits = memory.readReals(limits, 3 * limitCount);
      memory.copyReals(field, series);
      memory.copyReals(terms, this.terms);
    });
  }

  film(level: number): Film {
    return withSurface(this.lines.surface, (memory) => {
      const nodes = memory.takeInts(this.count);
      const count = memory.kernels.findFilm(this.describe(memory, NONE), memory.normals, level, nodes);
      const listed = Array.from(memory.readInts(nodes, count));
      return {
        tearing: listed.filter((node) => node >= 0),
        lasting: listed.flatMap((node) => (node < 0 ? ~node : [])),
      };
    });
  }

  private describe(memory: Scope, terms: Reals): Pointer<'Layer'> {
    const { lines, around, coating } = this;
    const { count, at, fit } = lines.stencil;
    memory.oracle = this.cosines;
    return memory.kernels.makeLayer(
      lines.sigma,
      around.largestCosine,
      asInts(memory.addressOf(this.members)),
      this.count,
      this.rimCount,
      memory.addressOf(lines.spans),
      count,
      memory.pushReals(at),
      memory.pushReals(fit),
      around.wall.mirrors ? memory.addressOf(this.mirrored) : NONE,
      terms,
      coating.advancing !== coating.receding,
    );
  }
}
