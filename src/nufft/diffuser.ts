// The heat step's interface: a region's indicator function, diffused, from its surface alone.

import type { Backend } from '../compute/backend.js';
import { checkTolerance } from './checks.js';
import type { Diffusion } from './heat-step/diffusion.js';
import { GridKernel } from './heat-step/kernel.js';

export type { Diffusion };

/** A device on which surfaces may stay, and the grid of their heat steps. */
export interface DeviceGrid {
  device: GPUDevice;
  kernel: GridKernel;
}

export interface Diffuser {
  /**
   * The field at each job's targets. The bits of a result depend on its job alone, not on earlier calls or on the
   * rest of the batch, so that a resumed run repeats an unbroken one.
   */
  diffuse(jobs: readonly Diffusion[]): Promise<Float64Array[]>;
  /** As a `Backend`'s. */
  deviceFor?(nodes: number): Promise<DeviceGrid | null>;
  dispose(): void;
}

/** `tolerance` bounds the field's absolute error. The back end stays the caller's, and holds all the buffers. */
export function createDiffuser(backend: Backend, tolerance = 1e-5): Diffuser {
  checkTolerance(tolerance, backend.precision);
  // Most equilibria take no heat step, and should not wait for its tables.
  let kernel: GridKernel | undefined;
  return {
    async diffuse(jobs) {
      const { diffuse } = await import('./heat-step/diffuse.js');
      kernel ??= new GridKernel(tolerance);
      return diffuse(backend, kernel, jobs);
    },
    async deviceFor(nodes) {
      const device = await backend.deviceFor?.(nodes);
      kernel ??= new GridKernel(tolerance);
      return device ? { device, kernel } : null;
    },
    dispose: () => kernel?.forget(),
  };
}
