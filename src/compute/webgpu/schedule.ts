// Lays a batch of programs out in shared buffers, and gathers their tasks into one dispatch per stage.
// The rows of words written here are described at the top of each shader.

import { type Area, BLOCK, type ColumnSum, type Gridding, type LinePass, type Program, roundUp } from '../program.js';
import { binSources } from './bins.js';
import type { LineGroups } from './line-groups.js';
import { lineTasks, MOST_PHASES, spareSize } from './line-tasks.js';
import { TEXEL_WORDS } from './memory.js';
import type { Kernel } from './pipelines.js';
import { locateLines, locateTargets } from './records.js';
import type { Tables } from './tables.js';

/** As in the shaders. */
const THREADS = 64;
const MAX_DEGREE = 16;
const STACK = 8;
/** llvmpipe silently ends an invocation's loops after 65,535 turns, and a GPU's watchdog dislikes long ones too. */
const POINTS_PER_ROUND = 4096;

/** Kernels run in this order, and within each by round or by pass. */
const KERNEL_ORDER = ['spread', 'columns', 'lines', 'interpolate', 'sampling'] as const;

export type Offsets = Record<Area, number>;

export interface Dispatch {
  kernel: Kernel;
  groups: number;
  /** The shaders' `Dispatch` struct. */
  header: readonly number[];
}

export interface Schedule {
  dispatches: Dispatch[];
  /** Where each program's areas start. */
  offsets: Offsets[];
  sizes: Offsets;
}

interface TaskList {
  kernel: Kernel;
  turn: number;
  groups: number;
  tasks: number;
  rows: number[];
}

function windowConstants({ dimension, window }: Gridding): Record<string, number> {
  return { WIDTH: window.width, DEPTH: dimension === 3 ? window.width : 1, DEGREE: window.coefficients.length };
}

/** About the most words that a program needs in any one buffer. */
export function footprint(program: Program): number {
  const { sizes, spread, interpolate } = program;
  const triples = [spread?.points.coordinates, interpolate?.points.coordinates, interpolate?.lines?.spans];
  const points = triples.reduce((sum, list) => sum + (list?.length ?? 0), 0) / 3;
  const columns = spread ? (spread.shape[0] * spread.shape[1]) / BLOCK ** 2 : 0;
  const tables = TEXEL_WORDS * (points + columns) + sizes.grids / BLOCK ** 2;
  return Math.max(sizes.input, sizes.output, sizes.grids + spareSize(program), tables);
}

class Scheduler {
  private readonly lists = new Map<string, TaskList>();

  constructor(
    private readonly tables: Tables,
    private readonly lineGroups: LineGroups,
  ) {}

  spread(gridding: Gridding, at: Offsets): void {
    const { dimension, shape, window, channels } = gridding;
    const { records, columns, longestRun } = gridding.sorted ?? binSources(gridding, this.tables);
    const blocks = [shape[0] / BLOCK, shape[1] / BLOCK, shape[2]];
    const groups = Math.ceil((blocks[0] * blocks[1] * roundUp(blocks[2], dimension === 3 ? STACK : 1)) / THREADS);
    const shared = [...blocks, columns, records, this.tables.pushReals(window.coefficients, MAX_DEGREE)];
    const kernel: Kernel = { name: 'spread', constants: windowConstants(gridding) };
    for (let skip = 0; skip === 0 || skip < longestRun; skip += POINTS_PER_ROUND) {
      for (const { values, stride, grid } of channels) {
        const row = [...shared, at.input + values, stride, (at.grids + grid) / BLOCK, skip, skip + POINTS_PER_ROUND];
        this.add(kernel, skip, groups, row);
      }
    }
  }

  columnSum({ columns, base }: ColumnSum, at: Offsets): void {
    const row = [at.grids / BLOCK, columns / BLOCK, base.length, this.tables.pushReals(base)];
    this.add({ name: 'columns', constants: {} }, 0, Math.ceil(columns / BLOCK / THREADS), row);
  }

  linePass(pass: LinePass, turn: number, at: Offsets, spareOffset: number): void {
    const tasks = lineTasks(pass, at, spareOffset, this.tables, this.lineGroups);
    for (const [phase, { kernel, groups, row }] of tasks.entries())
      this.add(kernel, MOST_PHASES * turn + phase, groups, row);
  }

  interpolate(gridding: Gridding, at: Offsets): void {
    const { shape, window, points, channels, lines } = gridding;
    const count = points.coordinates.length / 3;
    const constants = { ...windowConstants(gridding), AVERAGES: Number(gridding.averages ?? false) };
    const records = lines ? locateLines(gridding, lines.spans, this.tables) : locateTargets(gridding, this.tables);
    const shared = [
      count,
      shape[0] / BLOCK,
      (shape[0] * shape[1]) / BLOCK,
      records,
      this.tables.pushReals(window.coefficients, MAX_DEGREE),
    ];
    if (lines) {
      const [{ values, grid }] = channels;
      const stencil = [this.tables.pushReals(lines.stencil.at), this.tables.pushReals(lines.stencil.fit)];
      const row = [...shared, at.output + values, (at.grids + grid) / BLOCK, ...stencil, ...points.limit];
      const sampling: Kernel = { name: 'sampling', constants: { ...constants, SAMPLES: lines.stencil.at.length } };
      this.add(sampling, 0, Math.ceil(count / THREADS), row);
      return;
    }
    const kernel: Kernel = { name: 'interpolate', constants };
    for (const { values, stride, grid } of channels) {
      this.add(kernel, 0, Math.ceil(count / THREADS), [
        ...shared,
        at.output + values,
        stride,
        (at.grids + grid) / BLOCK,
      ]);
    }
  }

  finish(): Dispatch[] {
    const rank = ({ kernel }: TaskList) => KERNEL_ORDER.indexOf(kernel.name);
    return [...this.lists.values()]
      .sort((a, b) => rank(a) - rank(b) || a.turn - b.turn)
      .map(({ kernel, groups, tasks, rows }) => {
        const header = [this.tables.pushWords(rows), rows.length / tasks, tasks, groups];
        return { kernel, groups, header };
      });
  }

  private add(kernel: Kernel, turn: number, groups: number, row: readonly number[]): void {
    if (groups === 0) return;
    const key = `${kernel.name} ${turn} ${Object.values(kernel.constants)}`;
    const list = this.lists.get(key) ?? { kernel, turn, groups: 0, tasks: 0, rows: [] };
    this.lists.set(key, list);
    list.rows.push(list.groups, ...row);
    list.groups += groups;
    list.tasks++;
  }
}

/** Refills `tables`. */
export function schedule(programs: readonly Program[], tables: Tables, lineGroups: LineGroups): Schedule {
  tables.clear();
  const scheduler = new Scheduler(tables, lineGroups);
  const sizes = { input: 0, grids: 0, output: 0 };
  const offsets = programs.map((program) => {
    const at = { ...sizes };
    sizes.input += program.sizes.input;
    sizes.grids = roundUp(at.grids + program.sizes.grids + spareSize(program), BLOCK);
    sizes.output += program.sizes.output;
    if (program.spread) scheduler.spread(program.spread, at);
    if (program.columnSum) scheduler.columnSum(program.columnSum, at);
    for (const [turn, pass] of program.passes.entries()) scheduler.linePass(pass, turn, at, program.sizes.grids);
    if (program.interpolate) scheduler.interpolate(program.interpolate, at);
    return at;
  });
  return { dispatches: scheduler.finish(), offsets, sizes };
}
