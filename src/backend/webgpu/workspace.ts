// A batch of programs made ready on the device: its tables, its grids, and the dispatches that run it.

import type { Program } from '../program.js';
import { GrowingBuffer } from './buffer.js';
import { USAGE } from './flags.js';
import { Pipelines } from './pipelines.js';
import { type Dispatch, type Schedule, schedule } from './schedule.js';
import { Tables } from './tables.js';

const HEADER_BYTES = 16;
/** The least that WebGPU promises. */
const MAX_GROUPS_PER_DIMENSION = 65535;

export class Workspace {
  private readonly tableBuffer: GrowingBuffer;
  private readonly gridBuffer: GrowingBuffer;
  private tables = new Tables();
  /** Held weakly: a program keeps its caller's points alive. */
  private last = new WeakMap<Program, Schedule>();
  private uploaded = false;
  private bound?: { buffers: GPUBuffer[]; group: GPUBindGroup };

  constructor(private readonly device: GPUDevice) {
    this.tableBuffer = new GrowingBuffer(device, 'tables', USAGE.storage | USAGE.uniform | USAGE.copyTarget);
    this.gridBuffer = new GrowingBuffer(device, 'grids', USAGE.storage);
  }

  /** Bins the points. A plan that executes again finds them still in place. */
  prepare(programs: readonly Program[]): Schedule {
    const known = programs.length === 1 && this.last.get(programs[0]);
    if (known) return known;
    this.last = new WeakMap();
    this.uploaded = false;
    const made = schedule(programs, this.tables);
    if (programs.length === 1) this.last.set(programs[0], made);
    return made;
  }

  /** Uploads the tables of the schedule last prepared. */
  bind({ sizes }: Schedule, input: GPUBuffer, output: GPUBuffer): GPUBindGroup {
    const { device, tables } = this;
    const table = this.tableBuffer.holding(tables.length);
    if (!this.uploaded) device.queue.writeBuffer(table, 0, tables.words, 0, tables.length);
    this.uploaded = true;
    const buffers = [table, table, table, input, this.gridBuffer.holding(sizes.grids), output];
    if (this.bound?.buffers.every((buffer, i) => buffer === buffers[i])) return this.bound.group;
    const entries = buffers.map((buffer, binding) => ({
      binding,
      resource: binding === 0 ? { buffer, size: HEADER_BYTES } : { buffer },
    }));
    const group = device.createBindGroup({ layout: Pipelines.of(device).bindings, entries });
    this.bound = { buffers, group };
    return group;
  }

  encode(
    encoder: GPUCommandEncoder,
    group: GPUBindGroup,
    dispatches: readonly Dispatch[],
    descriptor: GPUComputePassDescriptor = {},
  ): void {
    const pipelines = Pipelines.of(this.device);
    const pass = encoder.beginComputePass(descriptor);
    for (const { kernel, groups, header } of dispatches) {
      const rows = Math.ceil(groups / MAX_GROUPS_PER_DIMENSION);
      pass.setPipeline(pipelines.get(kernel));
      pass.setBindGroup(0, group, [4 * header]);
      pass.dispatchWorkgroups(Math.ceil(groups / rows), rows);
    }
    pass.end();
  }

  /** Frees everything. The workspace can be used again. */
  release(): void {
    this.tableBuffer.release();
    this.gridBuffer.release();
    this.tables = new Tables();
    this.last = new WeakMap();
    this.bound = undefined;
  }
}
