// The memory and kernels of one solve. assembly/vapour/records.ts has the layout of its records.

import { Heap } from '../compute/cpu/heap.js';
import { SharedKernels } from '../compute/threads/shared-kernels.js';
import { type Exports, vapour } from '../generated/vapour.js';

export interface Workspace {
  kernels: SharedKernels<Exports>;
  heap: Heap;
}

/** Fresh pages cost as much as filling them, so one workspace stays from solve to solve. Nothing in it is read again. */
let idle: Workspace | undefined;

function open(): Workspace {
  const kernels = new SharedKernels<Exports>(vapour);
  return { kernels, heap: new Heap(kernels.memory, kernels.exports.heapBase(), 'f32') };
}

export async function withWorkspace<Result>(work: (workspace: Workspace) => Promise<Result>): Promise<Result> {
  const workspace = idle ?? open();
  const { top } = workspace.heap;
  idle = undefined;
  try {
    return await work(workspace);
  } finally {
    workspace.heap.top = top;
    if (idle) workspace.kernels.release();
    else idle = workspace;
  }
}

/** A sparse matrix of dense blocks, laid out row by row. */
export class BlockMatrix {
  readonly rows: number;
  readonly blocks: number;
  private rowCount = 0;
  private next: number;
  private height = 0;

  constructor(
    private readonly workspace: Workspace,
    rows: number,
    blocks: number,
  ) {
    this.rows = workspace.heap.reserve(16 * rows);
    this.blocks = this.next = workspace.heap.reserve(16 * blocks);
  }

  addRow(output: number, height: number): void {
    this.height = height;
    this.write(this.rows + 16 * this.rowCount++, output, height, this.next, this.next);
  }

  /** To the last row. Returns the address of its entries. `source` is the record of the cluster whose field they are. */
  addBlock(input: number, columns: number, source = 0): number {
    const { heap } = this.workspace;
    const matrix = heap.reserve(4 * this.height * columns);
    this.write(this.next, matrix, input, columns, source);
    this.next += 16;
    heap.words[this.rows / 4 + 4 * this.rowCount - 1] = this.next;
    return matrix;
  }

  multiply(): void {
    const { rowCount } = this;
    const each = Math.min(16, Math.ceil(rowCount / 16));
    this.workspace.kernels.parallelFor('multiplyBlocks', Math.ceil(rowCount / each), each, rowCount, this.rows);
  }

  private write(address: number, first: number, second: number, third: number, fourth: number): void {
    const { words } = this.workspace.heap;
    const at = address / 4;
    words[at] = first;
    words[at + 1] = second;
    words[at + 2] = third;
    words[at + 3] = fourth;
  }
}
