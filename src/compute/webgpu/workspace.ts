// A batch of programs made ready on the device. Use it in order: prepare, bind, encode.

import type { Program } from '../program.js';
import { USAGE } from './flags.js';
import { lineGroupsOf } from './line-groups.js';
import { bindableBytes, type Growing, growingBuffer, growingTexture, rowsOf, TEXEL_WORDS } from './memory.js';
import { Pipelines } from './pipelines.js';
import { type Schedule, schedule } from './schedule.js';
import { Tables } from './tables.js';

export const STAGES = ['spread', 'fft', 'interpolate'] as const;
type Stage = (typeof STAGES)[number];
const STAGE_OF = {
  spread: 'spread',
  columns: 'fft',
  lines: 'fft',
  interpolate: 'interpolate',
  sampling: 'interpolate',
} as const;

const HEADER_BYTES = 16;
/** Words between dynamic offsets of a uniform buffer. */
const HEADER_STRIDE = 64;
/** The least that WebGPU promises. */
const MAX_GROUPS_PER_DIMENSION = 65535;

/** In two dimensions, so that there may be a few more workgroups than were asked for. */
export function dispatch(pass: GPUComputePassEncoder, groups: number): void {
  const rows = Math.ceil(groups / MAX_GROUPS_PER_DIMENSION);
  pass.dispatchWorkgroups(Math.ceil(groups / rows), rows);
}

export class Workspace {
  private readonly headers: Growing<GPUBuffer>;
  private readonly tableTexture: Growing<GPUTexture>;
  private readonly grids: Growing<GPUBuffer>;
  private readonly gridCopy: Growing<GPUTexture>;
  private tables = new Tables();
  private schedule: Schedule = { dispatches: [], offsets: [], sizes: { input: 0, grids: 0, output: 0 } };
  /** The program that `schedule` serves, if it is just one. Held weakly, for it keeps its caller's points alive. */
  private prepared = new WeakSet<Program>();
  private uploaded = false;
  private bound?: { resources: object[]; group: GPUBindGroup };

  constructor(private readonly device: GPUDevice) {
    this.headers = growingBuffer(device, 'headers', USAGE.uniform | USAGE.copyTarget);
    this.tableTexture = growingTexture(device, 'tables', 'rgba32uint');
    this.grids = growingBuffer(device, 'grids', USAGE.storage | USAGE.copySource);
    this.gridCopy = growingTexture(device, 'copy of the grids', 'rgba32float');
  }

  /** Bins the points. A plan that executes again finds them still in place. */
  prepare(programs: readonly Program[]): Schedule {
    if (programs.length === 1 && this.prepared.has(programs[0])) return this.schedule;
    this.prepared = new WeakSet();
    this.uploaded = false;
    this.schedule = schedule(programs, this.tables, lineGroupsOf(this.device));
    if (programs.length === 1) this.prepared.add(programs[0]);
    return this.schedule;
  }

  /** `sorted` holds the sources of programs that the device has sorted. Returns the grids. */
  bind(input: GPUBuffer, output: GPUBuffer, sorted?: GPUTexture): GPUBuffer {
    const { device } = this;
    const { dispatches, sizes } = this.schedule;
    const headers = this.headers.holding(HEADER_STRIDE * dispatches.length);
    const tables = this.tableTexture.holding(this.tables.length);
    const grids = this.grids.holding(sizes.grids);
    const gridCopy = this.gridCopy.holding(this.interpolates ? sizes.grids : 0);
    if (!this.uploaded) this.upload(headers, tables);

    const resources = [headers, tables, gridCopy, input, grids, output, sorted ?? tables];
    if (this.bound?.resources.every((resource, i) => resource === resources[i])) return grids;
    const entries = [
      { buffer: headers, size: HEADER_BYTES },
      tables.createView(),
      gridCopy.createView(),
      ...[input, grids, output].map((buffer) => ({ buffer, size: bindableBytes(device, buffer) })),
      (sorted ?? tables).createView(),
    ].map((resource, binding) => ({ binding, resource }));
    this.bound = { resources, group: device.createBindGroup({ layout: Pipelines.of(device).bindings, entries }) };
    return grids;
  }

  encode(encoder: GPUCommandEncoder): void {
    for (const stage of STAGES) this.encodeStage(encoder, stage);
  }

  encodeStage(encoder: GPUCommandEncoder, stage: Stage, descriptor: GPUComputePassDescriptor = {}): void {
    const { dispatches, sizes } = this.schedule;
    if (stage === 'interpolate' && this.interpolates) {
      const [layout, extent] = rowsOf(sizes.grids);
      const source = { ...layout, buffer: this.grids.holding(sizes.grids) };
      encoder.copyBufferToTexture(source, { texture: this.gridCopy.holding(sizes.grids) }, extent);
    }
    const pass = encoder.beginComputePass(descriptor);
    dispatches.forEach(({ kernel, groups }, i) => {
      if (STAGE_OF[kernel.name] !== stage) return;
      pass.setPipeline(Pipelines.of(this.device).get(kernel));
      pass.setBindGroup(0, this.bound?.group, [4 * HEADER_STRIDE * i]);
      dispatch(pass, groups);
    });
    pass.end();
  }

  /** Frees everything. The workspace can be used again. */
  release(): void {
    for (const memory of [this.headers, this.tableTexture, this.grids, this.gridCopy]) memory.release();
    this.tables = new Tables();
    this.prepared = new WeakSet();
    this.bound = undefined;
  }

  private get interpolates(): boolean {
    return this.schedule.dispatches.some(({ kernel }) => STAGE_OF[kernel.name] === 'interpolate');
  }

  private upload(headers: GPUBuffer, texture: GPUTexture): void {
    const { queue } = this.device;
    const { dispatches } = this.schedule;
    const words = new Uint32Array(HEADER_STRIDE * dispatches.length);
    for (const [i, { header }] of dispatches.entries()) words.set(header, HEADER_STRIDE * i);
    queue.writeBuffer(headers, 0, words);
    const { length } = this.tables;
    const [layout, [width, rows]] = rowsOf(length);
    const texels = Math.min(width, Math.ceil(length / TEXEL_WORDS));
    queue.writeTexture({ texture }, this.tables.words.subarray(0, TEXEL_WORDS * texels * rows), layout, [texels, rows]);
    this.uploaded = true;
  }
}
