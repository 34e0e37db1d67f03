// The WebGPU back end. A batch of jobs is one upload, one submit and one read-back.

import { BackendError } from '../../errors.js';
import type { Backend, Job, Recorder, StageTimes } from '../backend.js';
import { stopwatch } from '../stopwatch.js';
import { copyInput, outputOf } from '../transfer.js';
import { MAP_READ, USAGE } from './flags.js';
import { guarded } from './guard.js';
import { type Growing, growingBuffer } from './memory.js';
import { Pipelines } from './pipelines.js';
import { runTimed } from './profile.js';
import { GpuRecorder } from './recorder.js';
import type { Schedule } from './schedule.js';
import { turnsOf } from './turns.js';
import { Workspace } from './workspace.js';

/**
 * The first time that any buffer is detached, as unmapping does, V8 throws away all optimised code that reads typed
 * arrays. That costs least before there is much of it.
 */
function detachOnce(): void {
  const buffer = new ArrayBuffer(8);
  structuredClone(buffer, { transfer: [buffer] });
}

export class GpuBackend implements Backend {
  readonly kind = 'webgpu';
  readonly precision = 'f32';
  private readonly workspace: Workspace;
  private readonly input: Growing<GPUBuffer>;
  private readonly output: Growing<GPUBuffer>;
  private readonly readback: Growing<GPUBuffer>;
  /** Those that hold memory. */
  private readonly recorders = new Set<Recorder>();
  private staged = new Float32Array(0);
  /** Calls share the buffers, so each waits for the one before. */
  private queue: Promise<unknown> = Promise.resolve();
  private disposed = false;

  constructor(
    readonly device: GPUDevice,
    readonly adapter: string,
    private readonly ownsDevice: boolean,
  ) {
    detachOnce();
    this.workspace = new Workspace(device);
    this.input = growingBuffer(device, 'input', USAGE.storage | USAGE.copyTarget);
    this.output = growingBuffer(device, 'output', USAGE.storage | USAGE.copySource);
    this.readback = growingBuffer(device, 'read-back', USAGE.mapRead | USAGE.copyTarget);
  }

  run(jobs: readonly Job[], times?: StageTimes): Promise<Float64Array[]> {
    const result = this.queue.then(() => this.runAll(jobs, times));
    this.queue = result.then(
      () => {},
      () => {},
    );
    return result;
  }

  async deviceFor(): Promise<GPUDevice> {
    this.checkAlive();
    return this.device;
  }

  createRecorder(): Recorder {
    return new GpuRecorder(this.device, {
      adopt: (recorder) => {
        this.checkAlive();
        this.recorders.add(recorder);
      },
      disown: (recorder) => this.recorders.delete(recorder),
    });
  }

  dispose(): void {
    if (this.disposed) return;
    this.disposed = true;
    this.release();
    for (const recorder of this.recorders) recorder.release();
    if (this.ownsDevice) this.device.destroy();
  }

  private async runAll(jobs: readonly Job[], times?: StageTimes): Promise<Float64Array[]> {
    const outputs: Float64Array[][] = [];
    try {
      for (const batch of turnsOf(jobs, this.device)) {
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

  private runBatch(jobs: readonly Job[]): Promise<Float64Array[]> {
    const schedule = this.workspace.prepare(jobs.map(({ program }) => program));
    this.upload(jobs, schedule);
    const encoder = this.device.createCommandEncoder();
    this.workspace.encode(encoder);
    return this.readBack(encoder, jobs, schedule);
  }

  private async profile(jobs: readonly Job[], times: StageTimes): Promise<Float64Array[]> {
    const { device, workspace } = this;
    const before = stopwatch(times);
    const schedule = workspace.prepare(jobs.map(({ program }) => program));
    before('bin');
    await guarded(device, () => {
      this.upload(jobs, schedule);
      device.queue.submit([]);
      return device.queue.onSubmittedWorkDone();
    });
    before('transfer');
    await runTimed(device, workspace, times);
    const after = stopwatch(times);
    const outputs = await guarded(device, () => this.readBack(device.createCommandEncoder(), jobs, schedule));
    after('transfer');
    return outputs;
  }

  private upload(jobs: readonly Job[], schedule: Schedule): void {
    const { sizes, offsets } = schedule;
    const input = this.input.holding(sizes.input);
    if (this.staged.length < sizes.input) this.staged = new Float32Array(input.size / 4);
    for (const [j, job] of jobs.entries()) copyInput(job, this.staged, offsets[j].input);
    if (sizes.input > 0) this.device.queue.writeBuffer(input, 0, this.staged, 0, sizes.input);
    this.workspace.bind(input, this.output.holding(sizes.output));
  }

  /** Finishes and submits the encoder. */
  private async readBack(
    encoder: GPUCommandEncoder,
    jobs: readonly Job[],
    { sizes, offsets }: Schedule,
  ): Promise<Float64Array[]> {
    const bytes = 4 * Math.max(1, sizes.output);
    const readback = this.readback.holding(sizes.output);
    encoder.copyBufferToBuffer(this.output.holding(sizes.output), 0, readback, 0, bytes);
    this.device.queue.submit([encoder.finish()]);
    await readback.mapAsync(MAP_READ, 0, bytes);
    const values = new Float32Array(readback.getMappedRange(0, bytes));
    const outputs = jobs.map((job, j) => outputOf(job, values, offsets[j].output));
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
