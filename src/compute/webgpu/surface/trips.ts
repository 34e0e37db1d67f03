// One threshold step of a batch that stays on the device, in three kinds of round trip: the heat field along the lines,
// the volumes at some levels, and the move to one. Only the contact line and a few sums cross over, and the nodes around
// a fold.

import { Batch, FAN, type Piece } from './batch.js';
import { capacityFor, type GridTile, recordHeat } from './heat.js';
import type { Resources } from './kernels.js';
import { FILM, type Findings, findingsAt, groupsFor, type Motion, motionAt, planOf, setBits, THREADS } from './plan.js';
import type { Workshop } from './workshop.js';

/** One piece's contact line, node by node. Lengths are in σ, and places from the piece's origin. */
export interface GivenLine {
  /** (x, y, z) triples. */
  places: ArrayLike<number>;
  cosines: ArrayLike<number>;
  /** (node, least, most) for those that may not go just anywhere on their lines. */
  limits: ArrayLike<number>;
}

/** Along one piece's contact line. */
export interface SampledLine {
  /** Of the target lines, in σ. */
  spanAt(node: number, axis: 0 | 1): number;
  sampleAt(node: number, sample: number): number;
}

export interface Checked extends Findings {
  /** The x and the y of the contact line's nodes on the lattice. */
  line: [Uint32Array, Uint32Array];
  /** The elements that keep it from being sound. */
  folded: number[];
}

export interface Moved extends Motion, Checked {
  /** In σ³. */
  volume: number;
  /** Whether any of it was a thin film, away from the contact line. */
  hasFilm: boolean;
  /** The nodes of layers of liquid that do not last. */
  vanishing: number[];
}

/** Some nodes of a piece that has moved, and the (x, y, z) of each on the lattice. */
export interface Listed {
  piece: number;
  nodes: readonly number[];
  positions?: ArrayLike<number>;
}

/** A coarse grid around a piece, as in a `Task`. */
export interface CoarseGrid {
  corner: readonly number[];
  limit: readonly number[];
}

const SUMS = 5;
const WORDS_PER_COARSE_CELL = 6;
/** So many corners that may face another are compared in pairs. */
const MOST_FACING = 8192;

/** Writes the ball around some entries of `given`, each of which is (x, y, cosine, radius). */
function enclose(given: Float32Array, first: number, count: number, ball: number): void {
  for (let c = 0; c < 3; c++) {
    let sum = 0;
    for (let i = first; i < first + count; i++) sum += given[4 * i + c];
    given[4 * ball + c] = sum / count;
  }
  let radius = 0;
  for (let i = 4 * first; i < 4 * (first + count); i += 4) {
    const away = Math.sqrt((given[i] - given[4 * ball]) ** 2 + (given[i + 1] - given[4 * ball + 1]) ** 2);
    radius = Math.max(radius, away + given[i + 3]);
  }
  given[4 * ball + 3] = radius;
}

export class Trips {
  private readonly batch: Batch;
  private readonly mostSamples: number;
  private resources: Resources = {};
  /** The contact line's law, until the device has it. */
  private pending: Float32Array<ArrayBuffer> | null = null;
  private films: boolean[] = [];

  constructor(
    private readonly shop: Workshop,
    pieces: readonly Piece[],
    private readonly coarse: readonly CoarseGrid[],
  ) {
    this.batch = new Batch(pieces);
    this.mostSamples = pieces.reduce((most, { task }) => Math.max(most, task.samples as number), 0);
  }

  /** `headings` has the (x, y, z) of the line's direction at each node of each piece's contact line. */
  async diffuse(
    tiles: readonly (readonly GridTile[])[],
    headings: readonly ArrayLike<number>[],
    combings: number,
  ): Promise<SampledLine[]> {
    const { shop, batch } = this;
    const { rims, rimReport } = batch.header;
    const given = new Float32Array(4 * rims);
    for (const [p, { rim }] of batch.tasks.entries()) {
      for (let i = 0; 3 * i < headings[p].length; i++) {
        given[4 * (rim + i)] = headings[p][3 * i];
        given[4 * (rim + i) + 1] = headings[p][3 * i + 1];
      }
    }
    const capacity = capacityFor(shop, batch);
    const report = await this.trip(rimReport + (2 + this.mostSamples) * rims, (encoder) => {
      this.layLines(encoder, given, combings);
      return recordHeat(shop, batch, tiles, encoder, this.resources);
    });
    if (report[0] > capacity) {
      shop.sources = report[0];
      return this.diffuse(tiles, headings, combings);
    }
    const reals = new Float32Array(report.buffer);
    return batch.tasks.map(({ rim }) => ({
      spanAt: (node, axis) => reals[rimReport + axis * rims + rim + node],
      sampleAt: (node, sample) => reals[rimReport + (2 + sample) * rims + rim + node],
    }));
  }

  /** Sets the wall's term, for all later trips. */
  land(lines: readonly GivenLine[]): void {
    const { tasks, header, givenLength } = this.batch;
    const given = new Float32Array(4 * givenLength);
    for (const [p, { places, cosines, limits }] of lines.entries()) {
      const { rim, balls } = tasks[p];
      const [count, first] = [cosines.length, header.rims + rim];
      let even = 1;
      for (let i = 0; i < count; i++) {
        given[4 * (rim + i) + 2] = -1;
        given[4 * (rim + i) + 3] = 1;
        given[4 * (first + i)] = places[3 * i];
        given[4 * (first + i) + 1] = places[3 * i + 1];
        given[4 * (first + i) + 2] = cosines[i];
        if (cosines[i] !== cosines[0]) even = 0;
      }
      for (let i = 0; i < limits.length; i += 3) {
        given[4 * (rim + limits[i]) + 2] = Math.max(-1, limits[i + 1]);
        given[4 * (rim + limits[i]) + 3] = Math.min(1, limits[i + 2]);
      }
      const runs = Math.ceil(count / FAN);
      for (let i = 0; i < count; i += FAN) enclose(given, first + i, Math.min(FAN, count - i), balls + i / FAN);
      for (let i = 0; i < runs; i += FAN) enclose(given, balls + i, Math.min(FAN, runs - i), balls + runs + i / FAN);
      tasks[p].even = even;
    }
    this.pending = given;
  }

  /** Of each piece at each of its four levels, in σ³. */
  async volumesAt(levels: readonly (readonly number[])[]): Promise<number[][]> {
    const report = await this.levelTrip(levels, this.batch.header.rimReport, () => {});
    return levels.map((_, piece) => this.volumesIn(report, piece));
  }

  /** Writes each piece at its level to the other side of its slot, and checks it there. */
  async move(levels: readonly number[]): Promise<Moved[]> {
    const { shop, batch } = this;
    const fourfold = levels.map((level) => [level, level, level, level]);
    const report = await this.levelTrip(fourfold, this.nodeBits + batch.header.stride / 32, (pass) => {
      shop.kernels.run(pass, 'moveNodes', batch.nodeGroups, this.resources);
      this.check(pass);
    });
    return batch.tasks.map(({ findings, work }, p) => ({
      ...motionAt(report, findings),
      ...this.checkedIn(report, p),
      volume: this.volumesIn(report, p)[0],
      hasFilm: this.films[p],
      vanishing: setBits(report, this.nodeBits + work / 32, batch.pieces[p].slot.nodeCount),
    }));
  }

  /** Four words for each node of the lists in turn, of which the first three are its position. */
  read(lists: readonly Listed[]): Promise<Uint32Array> {
    const words = 4 * lists.reduce((sum, { nodes }) => sum + nodes.length, 0);
    const record = (readBack: GPUBuffer): GPUCommandEncoder => {
      const encoder = this.shop.device.createCommandEncoder();
      const pass = encoder.beginComputePass();
      const listed = this.exchange(pass, 'readListed', lists);
      pass.end();
      encoder.copyBufferToBuffer(listed, 0, readBack, 0, 4 * words);
      return encoder;
    };
    return this.shop.trip(words, record, (entries) => entries.slice());
  }

  /** Puts those nodes at their positions, and checks every piece again. */
  async write(lists: readonly Listed[]): Promise<Checked[]> {
    const report = await this.trip(this.nodeBits, (encoder) => {
      const pass = encoder.beginComputePass();
      this.exchange(pass, 'writeListed', lists);
      this.check(pass);
      pass.end();
      return encoder;
    });
    return this.batch.tasks.map((_, p) => this.checkedIn(report, p));
  }

  /** Where the report's bits for elements begin, and those for nodes. */
  private get elementBits(): number {
    return this.batch.header.rimReport + 2 * this.batch.header.rims;
  }

  private get nodeBits(): number {
    return this.elementBits + (THREADS / 32) * this.batch.header.elementGroups;
  }

  private exchange(
    pass: GPUComputePassEncoder,
    name: 'readListed' | 'writeListed',
    lists: readonly Listed[],
  ): GPUBuffer {
    const { shop, batch } = this;
    const cells = lists.reduce((sum, { nodes }) => sum + nodes.length, 0);
    const entries = new Int32Array(4 * cells);
    let at = 0;
    for (const { piece, nodes, positions } of lists) {
      for (let i = 0; i < nodes.length; i++, at += 4) {
        for (let c = 0; positions && c < 3; c++) entries[at + c] = positions[3 * i + c];
        entries[at + 3] = batch.tasks[piece].moved + nodes[i];
      }
    }
    const listed = shop.upload('listed', entries);
    const plan = shop.upload('tilePlan', planOf({ cells }, []));
    shop.kernels.run(pass, name, groupsFor(cells), { ...this.resources, plan, listed });
    return listed;
  }

  private check(pass: GPUComputePassEncoder): void {
    const { shop, batch, coarse } = this;
    const { header, nodeGroups } = batch;
    let binWords = 0;
    const after = batch.tasks.map((task, p) => {
      const bins = binWords;
      binWords += coarse[p].limit.reduce((words, cells) => words * cells, WORDS_PER_COARSE_CELL);
      const [grid, columns] = [binWords, Math.min(MOST_FACING, batch.pieces[p].slot.nodeCount)];
      binWords += 1 + columns;
      return { ...task, ...coarse[p], bins, grid, columns, nodes: task.moved };
    });
    const plan = shop.upload('movedPlan', planOf(header, after));
    const resources = { ...this.resources, plan, bins: shop.room('bins', binWords) };
    shop.clear(pass, resources, 'sums', SUMS * header.stride);
    shop.clear(pass, resources, 'bins', binWords);
    for (const name of ['orient', 'measureEdges', 'judgeElements'] as const)
      shop.kernels.run(pass, name, header.elementGroups, resources);
    for (const name of ['surveyNodes', 'listFacing', 'measureGaps'] as const)
      shop.kernels.run(pass, name, nodeGroups, resources);
  }

  private checkedIn(report: Uint32Array, piece: number): Checked {
    const { header, tasks, pieces } = this.batch;
    const [{ findings, rim, groups }, { rimCount, slot }] = [tasks[piece], pieces[piece]];
    const along = (axis: number): Uint32Array =>
      report.subarray(header.rimReport + axis * header.rims + rim).subarray(0, rimCount);
    const folded = setBits(report, this.elementBits + (THREADS / 32) * groups[1], slot.elementCount);
    return { ...findingsAt(report, findings), line: [along(0), along(1)], folded };
  }

  private layLines(encoder: GPUCommandEncoder, given: Float32Array<ArrayBuffer>, combings: number): void {
    const { shop, batch, mostSamples } = this;
    const { stride, rims, elementGroups } = batch.header;
    shop.room('given', 4 * batch.givenLength);
    const resources = {
      ...shop.lasting,
      report: this.resources.report,
      plan: shop.upload('plan', planOf(batch.header, batch.tasks)),
      given: shop.upload('given', given),
      sums: shop.room('sums', SUMS * stride),
      lines: shop.room('lines', 8 * stride),
      samples: shop.room('samples', mostSamples * stride),
      images: shop.room('images', mostSamples * stride),
      offsets: shop.room('offsets', 4 * stride),
    };
    this.resources = resources;
    const pass = encoder.beginComputePass();
    shop.clear(pass, resources, 'sums', SUMS * stride);
    shop.kernels.run(pass, 'orient', elementGroups, resources);
    shop.kernels.run(pass, 'aim', batch.nodeGroups, resources);
    for (let k = 0; rims > 0 && k < combings; k++) {
      shop.kernels.run(pass, 'poolHeadings', elementGroups, resources);
      shop.kernels.run(pass, 'comb', batch.nodeGroups, resources);
    }
    pass.end();
  }

  private async levelTrip(
    levels: readonly (readonly number[])[],
    words: number,
    more: (pass: GPUComputePassEncoder) => void,
  ): Promise<Uint32Array<ArrayBuffer>> {
    const { shop, batch, pending } = this;
    const { header, tasks, nodeGroups } = batch;
    this.pending = null;
    for (const [p, task] of tasks.entries()) task.levels = levels[p];
    const report = await this.trip(words, (encoder) => {
      shop.upload('plan', planOf(header, tasks));
      if (pending) shop.upload('given', pending);
      const pass = encoder.beginComputePass();
      if (pending && header.rims > 0) shop.kernels.run(pass, 'takeAngles', nodeGroups, this.resources);
      shop.kernels.run(pass, 'findRoots', nodeGroups, this.resources);
      shop.kernels.run(pass, 'sumVolumes', header.elementGroups, this.resources);
      more(pass);
      pass.end();
      return encoder;
    });
    if (pending) this.films = tasks.map(({ findings }) => report[findings + FILM] > 0);
    return report;
  }

  private volumesIn(report: Uint32Array<ArrayBuffer>, piece: number): number[] {
    const { header, tasks, pieces } = this.batch;
    const first = header.volumes + 4 * tasks[piece].groups[1];
    const shares = new Float32Array(report.buffer, 4 * first, 4 * groupsFor(pieces[piece].slot.elementCount));
    const volumes = [0, 0, 0, 0];
    for (let i = 0; i < shares.length; i++) volumes[i & 3] += shares[i];
    return volumes;
  }

  /** Clears the first words of the report, records some work, and brings those back. */
  private trip(
    words: number,
    record: (encoder: GPUCommandEncoder) => GPUCommandEncoder,
  ): Promise<Uint32Array<ArrayBuffer>> {
    const { shop } = this;
    const { stride, rims } = this.batch.header;
    const whole = (readBack: GPUBuffer): GPUCommandEncoder => {
      const first = shop.device.createCommandEncoder();
      const report = shop.room('report', this.nodeBits + stride / 32 + this.mostSamples * rims);
      first.clearBuffer(report, 0, 4 * words);
      this.resources.report = report;
      const last = record(first);
      last.copyBufferToBuffer(report, 0, readBack, 0, 4 * words);
      return last;
    };
    return shop.trip(words, whole, (report) => report.slice());
  }
}
