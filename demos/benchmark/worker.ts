// Times the heat step and whole runs on both back ends, off the page's thread.

import { expose } from 'comlink';
import { differenceOf, type RunRow, timeRun, warmUp } from '../../src/app/bench/whole-run.js';
import { type Backend, openBackend } from '../../src/compute/open.js';
import { type HemisphereSize, hemisphereError, hemisphereStep } from '../../src/nufft/heat-step/hemisphere.js';
import { profileHeatStep } from '../../src/nufft/heat-step/profile.js';

export type Kind = Backend['kind'];

export interface Timing {
  milliseconds: Partial<Record<Kind, number>>;
  /** The worse back end's, against the direct sum. The field runs from 0 to 1. */
  error: number;
}

export interface RunTiming extends Partial<Record<Kind, RunRow>> {
  /** WebGPU's, against the CPU's result. */
  error?: number;
}

const TOLERANCE = 1e-5;
const REPEATS = 5;
/** Milliseconds for a step, past which a back end is given nothing larger. */
const PATIENCE = 500;

export class Bench {
  /** Those that have not dropped out of heat steps, and of whole runs. */
  private readonly running = new Set<Backend>();
  private readonly racing = new Set<Backend>();

  /** Gives the adapter's name. */
  async open(kind: Kind): Promise<string> {
    const backend = await openBackend(kind);
    await warmUp(backend);
    this.running.add(backend);
    this.racing.add(backend);
    return backend.adapter;
  }

  /** Null once both back ends have dropped out. */
  async time(size: HemisphereSize): Promise<Timing | null> {
    if (this.running.size === 0) return null;
    const job = hemisphereStep(size);
    const milliseconds: Timing['milliseconds'] = {};
    let error = 0;
    for (const backend of this.running) {
      const { total, fields } = await profileHeatStep(backend, [job], TOLERANCE, REPEATS);
      milliseconds[backend.kind] = total;
      error = Math.max(error, hemisphereError(job, fields[0]));
      if (total > PATIENCE) this.running.delete(backend);
    }
    return { milliseconds, error };
  }

  /** Likewise. */
  async run(radius: number): Promise<RunTiming | null> {
    if (this.racing.size === 0) return null;
    const timing: RunTiming = {};
    for (const backend of this.racing) {
      const row = await timeRun(backend, radius);
      timing[backend.kind] = row;
      // The next run has four times the nodes.
      if (4 * row.milliseconds > PATIENCE) this.racing.delete(backend);
    }
    const { cpu, webgpu } = timing;
    return { ...timing, error: cpu && webgpu && differenceOf(webgpu, cpu) };
  }
}

expose(new Bench());
