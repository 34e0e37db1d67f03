// The nodes that feel the flat wall, and its term in the field along their lines, which the kernels in
// assembly/geometry/threshold/layer.ts make.

import type { Part } from '../../mesh/parts.js';
import { type Resident, resident } from '../../mesh/resident.js';
import type { Oracle } from '../../mesh/workspace.js';
import type { Coating } from '../../solid/coating.js';
import type { Images, Layer } from './footing.js';
import type { TargetLines } from './lines.js';
import type { Surroundings } from './surroundings.js';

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
    const patterns = [advancing, receding, mean];
    this.cosines = { valueAt: (index, x, y) => patterns[index].at(x, y) };
    this.step = mean.width / reach;
    this.rimCount = ((mesh.element.dimension - 1) * mesh.rim.length) / 3;
    const room = arena.take(Math.ceil(nodes.length / 2));
    const memory = resident().load(surface);
    const list = memory.roomFor(room);
    this.count = memory.kernels.findMembers(memory.addressOf(spans), memory.pushInts(nodes), nodes.length, sigma, list);
    this.members = room.subarray(0, Math.ceil(this.count / 2));
    memory.copyReals(list, this.members);
    this.terms = arena.take(this.count * (stencil.count + 1));
  }

  get mirrorCount(): number {
    return this.around.wall.mirrors ? this.count : 0;
  }

  mirror(middles: Float64Array, spans: Float64Array, first: number): void {
    const memory = resident().load(this.lines.surface);
    const members = memory.addressOf(this.members);
    const write = (vectors: number, all: Float64Array): void => {
      const images = all.subarray(3 * first, 3 * (first + this.mirrorCount));
      const address = memory.roomFor(images);
      memory.kernels.mirror(vectors, members, this.mirrorCount, address);
      memory.copyReals(address, images);
    };
    write(memory.points, middles);
    write(memory.addressOf(this.lines.spans), spans);
  }

  addTo(series: Float64Array, level: number, frozen: boolean): void {
    const memory = resident().load(this.lines.surface);
    const [field, terms] = [memory.addressOf(series), memory.addressOf(this.terms)];
    const landed = memory.kernels.addWall(this.describe(memory, terms), field, level, this.step, frozen, !this.added);
    this.added = true;
    this.followsLevel = memory.int(landed, 0) > 0;
    this.limits = memory.readReals(memory.int(landed, 1), 3 * memory.int(landed, 2));
    memory.copyReals(field, series);
    memory.copyReals(terms, this.terms);
  }

  tears(level: number): boolean {
    const memory = resident().load(this.lines.surface);
    return memory.kernels.filmTears(this.describe(memory, 0), memory.normals, level);
  }

  /** Writes the kernels' `Layer`. */
  private describe(memory: Resident, terms: number): number {
    const { lines, around, coating } = this;
    const { count, at, fit } = lines.stencil;
    const fields = [
      ...[memory.addressOf(this.members), this.count, this.rimCount, memory.addressOf(lines.spans)],
      ...[
        count,
        memory.pushReals(at),
        memory.pushReals(fit),
        around.wall.mirrors ? memory.addressOf(this.mirrored) : 0,
      ],
      ...[terms, Number(coating.advancing !== coating.receding)],
    ];
    const layer = memory.pushReals([lines.sigma, around.largestCosine]);
    memory.pushInts(fields);
    memory.oracle = this.cosines;
    return layer;
  }
}
