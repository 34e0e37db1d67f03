// The back end that `auto` opens: a GPU for the batches that are large enough, and the CPU for the rest and for all
// that the GPU fails at.

import { BackendError, DeviceLostError } from '../errors.js';
import type { Backend, Job, Recorder, StageTimes } from './backend.js';

/** On the CPU, a point costs about as much as this many cells. */
const CELLS_PER_POINT = 8;
/**
 * In points. The CPU does this much in a few milliseconds, which is what a round trip to a GPU takes with the host's
 * share of it. The choice rests on the batch alone, never on a timing, so that a run repeats bit for bit.
 */
export const LEAST_GPU_WORK = 2 ** 16;

/**
 * A whole step costs the CPU about as much as this many points for each node. Where its surface stays on a GPU it costs the
 * host three round trips, and next to nothing for a node.
 */
const POINTS_PER_NODE = 16;

function workOf(jobs: readonly Job[]): number {
  let work = 0;
  for (const { program } of jobs) {
    work += program.sizes.input + program.sizes.output + program.sizes.grids / CELLS_PER_POINT;
  }
  return work;
}

export interface AutoPolicy {
  /** Null where there is none. */
  openGpu(): Promise<Backend | null>;
  leastGpuWork: number;
  warn(message: string): void;
}

export class AutoBackend implements Backend {
  readonly precision = 'f32';
  readonly warnings: string[] = [];
  private gpu: Backend | null = null;
  /** After a failure of the GPU's. It stays open, for the caller may hold its device. */
  private abandoned = false;
  private opening: Promise<void> | undefined;
  private disposed = false;

  constructor(
    private readonly cpu: Backend,
    private readonly policy: AutoPolicy,
  ) {}

  get kind(): Backend['kind'] {
    return this.best.kind;
  }

  get adapter(): string {
    return this.best.adapter;
  }

  get device(): GPUDevice | undefined {
    return this.gpu?.device;
  }

  get createRecorder(): (() => Recorder) | undefined {
    return this.gpu?.createRecorder?.bind(this.gpu);
  }

  /** The first large batch does this otherwise. */
  openGpu(): Promise<void> {
    this.opening ??= this.policy.openGpu().then(
      (gpu) => {
        this.gpu = gpu;
        if (this.disposed) gpu?.dispose();
      },
      (error) => this.giveUp(error),
    );
    return this.opening;
  }

  async run(jobs: readonly Job[], times?: StageTimes): Promise<Float64Array[]> {
    if (this.disposed || workOf(jobs) < this.policy.leastGpuWork) return this.cpu.run(jobs, times);
    await this.openGpu();
    if (this.best === this.cpu) return this.cpu.run(jobs, times);
    return this.best.run(jobs, times).catch((error) => {
      this.abandon(error);
      return this.cpu.run(jobs, times);
    });
  }

  async deviceFor(nodes: number): Promise<GPUDevice | null> {
    if (this.disposed || POINTS_PER_NODE * nodes < this.policy.leastGpuWork) return null;
    await this.openGpu();
    return this.best.deviceFor?.(nodes) ?? null;
  }

  abandon(error: unknown): void {
    if (this.disposed || error instanceof DeviceLostError) throw error;
    this.giveUp(error);
  }

  dispose(): void {
    this.disposed = true;
    this.cpu.dispose();
    this.gpu?.dispose();
  }

  private get best(): Backend {
    return this.gpu && !this.abandoned ? this.gpu : this.cpu;
  }

  private giveUp(error: unknown): void {
    if (!(error instanceof BackendError)) throw error;
    if (this.abandoned) return;
    this.abandoned = true;
    const warning = `the GPU failed, so the CPU took over: ${error.message.split('\n')[0]}`;
    this.warnings.push(warning);
    this.policy.warn(warning);
  }
}
