// A diffuser that can outlive its device.

import type { Backend, BackendChoice, BackendOptions, Precision } from '../compute/open.js';
import { BackendError, DeviceLostError } from '../errors.js';
import { createDiffuser, type DeviceGrid, type Diffuser, type Diffusion } from '../nufft/diffuser.js';

export type OpenBackend = (choice: BackendChoice, options: BackendOptions) => Promise<Backend>;

/** Absolute error of the heat field. */
const FIELD_TOLERANCE: Record<Precision, number> = { f32: 1e-5, f64: 1e-10 };
/** Milliseconds before each attempt at a new device: a driver takes a moment to reset. */
const RETRY_DELAYS = [0, 250, 2000];

export class LastingDiffuser implements Diffuser {
  private current: { backend: Backend; diffuser: Diffuser } | undefined;

  /** A back end that is given open, like a device in the options, stays the caller's. */
  constructor(
    private readonly openBackend: OpenBackend,
    private readonly choice: BackendChoice | Backend,
    private readonly options: BackendOptions,
  ) {}

  get backend(): Backend {
    return this.opened().backend;
  }

  async open(): Promise<void> {
    const { choice } = this;
    const backend = typeof choice === 'object' ? choice : await this.openBackend(choice, this.options);
    this.dispose();
    this.current = { backend, diffuser: createDiffuser(backend, FIELD_TOLERANCE[backend.precision]) };
  }

  diffuse(jobs: readonly Diffusion[]): Promise<Float64Array[]> {
    return this.opened().diffuser.diffuse(jobs);
  }

  async deviceFor(nodes: number): Promise<DeviceGrid | null> {
    return (await this.opened().diffuser.deviceFor?.(nodes)) ?? null;
  }

  /** Runs `work`, and runs it again on a new device if ours is lost, or on the CPU if `auto` gives up its GPU. */
  async persist(work: () => Promise<void>): Promise<void> {
    for (let attempt = 0; ; attempt++) {
      try {
        if (attempt > 0) await this.open();
        return await work().catch((error) => {
          const { backend } = this;
          if (!backend.abandon || backend.kind === 'cpu') throw error;
          backend.abandon(error);
          return work();
        });
      } catch (error) {
        const ours = typeof this.choice === 'string' && !this.options.device;
        const passing = error instanceof (attempt === 0 ? DeviceLostError : BackendError);
        if (!ours || !passing || attempt === RETRY_DELAYS.length) throw error;
        await new Promise((resolve) => setTimeout(resolve, RETRY_DELAYS[attempt]));
      }
    }
  }

  dispose(): void {
    this.current?.diffuser.dispose();
    if (typeof this.choice === 'string') this.current?.backend.dispose();
  }

  private opened(): { backend: Backend; diffuser: Diffuser } {
    if (!this.current) throw new BackendError('no back end is open yet');
    return this.current;
  }
}
