// A device with the surfaces that it holds.

import type { DevicePart } from '../../../compute/webgpu/picture.js';
import { drawingOf } from '../../../compute/webgpu/surface/drawing.js';
import { Workshop } from '../../../compute/webgpu/surface/workshop.js';
import { extentOf } from '../../../mesh/extent.js';
import type { Surface } from '../../../mesh/mesh.js';
import type { DeviceGrid } from '../../../nufft/diffuser.js';
import type { GridKernel } from '../../../nufft/heat-step/kernel.js';
import type { Stopwatch } from '../../stopwatch.js';
import type { Task, ThresholdStep } from '../task.js';
import { arrive, isAway } from './away.js';
import { fitsLattice, type Home, originOf, readPoints, unitOf, upload } from './lattice.js';
import { isPlain, stepOf } from './proposal.js';
import { stepOnDevice } from './step.js';
import { tablesOf } from './tables.js';

export class Site {
  readonly kernel: GridKernel;
  readonly shop: Workshop;
  private readonly homes = new Map<Surface, Home>();

  constructor({ device, kernel }: DeviceGrid) {
    this.kernel = kernel;
    this.shop = new Workshop(device, tablesOf(kernel));
  }

  /** Whether the lattice of a kernel of this width can span the surface. */
  admits(surface: Surface, sigma: number): boolean {
    return fitsLattice(extentOf(surface), this.unitFor(sigma));
  }

  holds(surface: Surface, sigma?: number): boolean {
    const home = this.homes.get(surface);
    return home !== undefined && (sigma === undefined || home.unit === this.unitFor(sigma));
  }

  /** Uploads it, unless it is there already. */
  homeOf(surface: Surface, sigma: number): Home {
    if (!this.holds(surface, sigma)) {
      for (const { slot } of this.homes.get(surface)?.pieces ?? []) this.shop.store.remove(slot);
      this.homes.set(surface, upload(surface, this.unitFor(sigma), this.shop.store));
    }
    return this.homes.get(surface) as Home;
  }

  /** For a surface that a step has written to the other side of some slots. */
  adopt(surface: Surface, home: Home): void {
    this.homes.set(surface, home);
  }

  /** Forgets all others, and frees the slots that only they had. */
  keep(surfaces: readonly Surface[]): void {
    const kept = new Set(surfaces);
    const used = new Set(surfaces.map((surface) => this.homes.get(surface)?.pieces[0].slot));
    for (const [surface, { pieces }] of this.homes) {
      if (kept.has(surface)) continue;
      this.homes.delete(surface);
      if (!used.has(pieces[0].slot)) for (const { slot } of pieces) this.shop.store.remove(slot);
    }
  }

  /** Where all has gone well a new surface stays away. Else it comes back, to be repaired as one from the host would be. */
  async steps(tasks: readonly Task[], surfaces: readonly Surface[], watch: Stopwatch): Promise<ThresholdStep[]> {
    const proposals = await stepOnDevice(this, tasks, surfaces);
    await this.fetch(
      proposals.flatMap((proposal, i) => (isPlain(tasks[i], proposal) ? [] : [surfaces[i], proposal.surface])),
    );
    watch.lap('heat');
    return watch.time('threshold', () => proposals.map((proposal, i) => stepOf(tasks[i], surfaces[i], proposal)));
  }

  /** Makes them whole. */
  async fetch(some: readonly Surface[]): Promise<void> {
    const surfaces = [...new Set(some.filter(isAway))];
    if (surfaces.length === 0) return;
    const points = surfaces.map(({ mesh }) => new Float64Array(3 * mesh.nodeCount));
    const pieces = surfaces.flatMap((surface, s) => {
      const { unit, side, pieces: own } = this.homes.get(surface) as Home;
      return own.map((piece) => ({ slot: piece.slot, side, piece, unit, into: points[s] }));
    });
    await this.shop.fetch(pieces, (words, p) => readPoints(words, pieces[p].piece, pieces[p].unit, pieces[p].into));
    for (const [s, surface] of surfaces.entries()) arrive(surface, points[s]);
  }

  /** Of surfaces that it holds, with positions measured from a point. */
  drawing(surfaces: readonly Surface[], from: readonly number[]): DevicePart {
    const pieces = surfaces.flatMap((surface) => {
      const { unit, side, pieces: own } = this.homes.get(surface) as Home;
      return own.map((piece) => {
        const origin = originOf(piece);
        const task = { origin, slope: origin.map((steps, c) => steps * unit - from[c]), reach: unit / this.unitFor(1) };
        return { slot: piece.slot, side, rimCount: 0, task };
      });
    });
    return drawingOf(this.shop, pieces);
  }

  release(failed: boolean): void {
    this.homes.clear();
    this.shop.release(failed);
  }

  private unitFor(sigma: number): number {
    return unitOf(this.kernel.spacing * sigma);
  }
}
