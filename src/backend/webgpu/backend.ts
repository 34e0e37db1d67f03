// The WebGPU back end. A batch of jobs is one upload, one submit and one read-back.

import { BackendError } from '../../errors.js';
import type { Backend, Job, StageTimes } from '../backend.js';
import { stopwatch } from '../stopwatch.js';
import { checkFits, GrowingBuffer, largestBuffer } from './buffer.js';
import { MAP_READ, USAGE } from './flags.js';
import { guarded } from './guard.js';
import { Pipelines } from './pipelines.js';
import { runTimed } from './profile.js';
import { type Dispatch, footprint, type Schedule } from './schedule.js';
import { Workspace } from './workspace.js';

/** Jobs that together need a larger buffer than this go in several submits, which bounds the memory held. */
const BATCH_BYTES = 2 ** 27;
/** Leaves room for the small tables that `footprint` does not count. */
const BATCH_FILL = 0.75;

export class GpuBackend implements Backend {
  readonly kind = 'webgpu';
  readonly precision = 'f32';
  private readonly workspace: Workspace;
  private readonly input: GrowingBuffer;
  private readonly output: GrowingBuffer;
  private readonly readback: GrowingBuffer;
  private staged = new Float32Array(0);
  /** Calls share the buffers, so each waits for the one before. */
  private queue: Promise<unknown> = Promise.resolve();
  private disposed = false;

  constructor(
    readonly device: GPUDevice,
    readonly adapter: string,
    private readonly ownsDevice: boolean,
  ) {
    this.workspace = new Workspace(device);
    this.input = new GrowingBuffer(device, 'input', USAGE.storage | USAGE.copyTarget);
    this.output = new GrowingBuffer(device, 'output', USAGE.storage | USAGE.copySource);
    this.readback = new GrowingBuffer(device, 'read-back', USAGE.mapRead | USAGE.copyTarget);
  }

  run(jobs: readonly Job[], times?: StageTimes): Promise<Float64Array[]> {
    const result = this.queue.then(() => this.runAll(jobs, times));
    this.queue = result.then(
      () => {},
      () => {},
    );
    return result;
  }

  dispose(): void {
    if (this.disposed) return;
    this.disposed = true;
    this.release();
    if (this.ownsDevice) this.device.destroy();
  }

  private async runAll(jobs: readonly Job[], times?: StageTimes): Promise<Float64Array[]> {
    const outputs: Float64Array[][] = [];
    try {
      for (const batch of this.batches(jobs)) {
        this.checkAlive();
        outputs.push(await (times ? this.profile(batch, times) : guarded(this.device, () => this.runBatch(batch))));
      }
    } catch (error) {
      // What was made during a failure may be invalid.
      this.release();
      this.checkAlive();
      Pipelines.forget(this.device);
      throw error;
    }
    return outputs.flat();
  }

  private batches(jobs: readonly Job[]): Job[][] {
    const capacity = (BATCH_FILL * Math.min(BATCH_BYTES, largestBuffer(this.device))) / 4;
    const batches: Job[][] = [];
    let used = Infinity;
    for (const job of jobs) {
      const words = footprint(job.program);
      checkFits(this.device, words);
      if (used + words > capacity) {
        batches.push([]);
        used = 0;
      }
      batches[batches.length - 1].push(job);
      used += words;
    }
    return batches;
  }

  private runBatch(jobs: readonly Job[]): Promise<Float64Array[]> {
    const schedule = this.workspace.prepare(jobs.map(({ program }) => program));
    return this.submit(jobs, schedule, this.upload(jobs, schedule), schedule.dispatches);
  }

  private async profile(jobs: readonly Job[], times: StageTimes): Promise<Float64Array[]> {
    const { device, workspace } = this;
    const before = stopwatch(times);
    const schedule = workspace.prepare(jobs.map(({ program }) => program));
    before('bin');
    const group = await guarded(device, async () => {
      const uploaded = this.upload(jobs, schedule);
      device.queue.submit([]);
      await device.queue.onSubmittedWorkDone();
      return uploaded;
    });
    before('transfer');
    await runTimed(device, workspace, group, schedule.dispatches, times);
    const after = stopwatch(times);
    const outputs = await guarded(device, () => this.submit(jobs, schedule, group, []));
    after('transfer');
    return outputs;
  }

  private upload(jobs: readonly Job[], schedule: Schedule): GPUBindGroup {
    const { sizes, offsets } = schedule;
    const input = this.input.holding(sizes.input);
    if (this.staged.length < sizes.input) this.staged = new Float32Array(input.size / 4);
    for (const [j, job] of jobs.entries()) this.staged.set(job.input, offsets[j].input);
    if (sizes.input > 0) this.device.queue.writeBuffer(input, 0, this.staged, 0, sizes.input);
    return this.workspace.bind(schedule, input, this.output.holding(sizes.output));
  }

  private async submit(
    jobs: readonly Job[],
    { sizes, offsets }: Schedule,
    group: GPUBindGroup,
    dispatches: readonly Dispatch[],
  ): Promise<Float64Array[]> {
    const bytes = 4 * Math.max(1, sizes.output);
    const readback = this.readback.holding(sizes.output);
    const encoder = this.device.createCommandEncoder();
    this.workspace.encode(encoder, group, dispatches);
    encoder.copyBufferToBuffer(this.output.holding(sizes.output), 0, readback, 0, bytes);
    this.device.queue.submit([encoder.finish()]);
    await readback.mapAsync(MAP_READ, 0, bytes);
    const values = new Float32Array(readback.getMappedRange(0, bytes));
    const outputs = offsets.map(
      ({ output }, j) => new Float64Array(values.subarray(output, output + jobs[j].program.sizes.output)),
    );
    readback.unmap();
    return outputs;
  }

  private checkAlive(): void {
    if (this.disposed) throw new BackendError('the back end has been disposed of');
  }

  private release(): void {
    for (const holder of [this.workspace, this.input, this.output, this.readback]) holder.release();
    this.staged = new Float32Array(0);
  }
}
