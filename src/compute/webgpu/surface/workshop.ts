// All that surfaces have on one device: their store, their kernels, the tables of those, and room to work in.

import { MAP_READ, TEXTURE_USAGE, USAGE } from '../flags.js';
import { guarded } from '../guard.js';
import { type Growing, growingBuffer, growingTexture, TEXEL_WORDS } from '../memory.js';
import { Pipelines } from '../pipelines.js';
import { Workspace } from '../workspace.js';
import { type Resources, SurfaceKernels } from './kernels.js';
import { groupsFor } from './plan.js';
import { type Side, type Slot, SurfaceStore } from './store.js';

export interface SurfaceTables {
  /** The shaders' `override` constants, and their array `constants`. */
  overrides: Record<string, number>;
  constants: Float32Array<ArrayBuffer>;
  /** Rows of (value, slope), one row for each whole degree. */
  wedges: { entries: number; values: Float32Array<ArrayBuffer> };
}

const GIVEN = USAGE.storage | USAGE.copyTarget;
const USAGES = {
  plan: GIVEN,
  movedPlan: GIVEN,
  tilePlan: GIVEN,
  // A page may draw while a step awaits the device.
  drawingPlan: GIVEN,
  drawingSums: USAGE.storage,
  given: GIVEN,
  sums: USAGE.storage,
  bins: USAGE.storage,
  report: GIVEN | USAGE.copySource,
  listed: GIVEN | USAGE.copySource,
  lines: USAGE.storage,
  numbers: USAGE.storage,
  weights: USAGE.storage,
  samples: USAGE.storage,
  images: USAGE.storage,
  offsets: USAGE.storage,
  readBack: USAGE.mapRead | USAGE.copyTarget,
};
type Room = keyof typeof USAGES;

export class Workshop {
  readonly store: SurfaceStore;
  readonly kernels: SurfaceKernels;
  readonly heat: Workspace;
  readonly sorted: Growing<GPUTexture>;
  readonly gridCopy: Growing<GPUTexture>;
  /** The most sources that a batch of tiles has had. */
  sources = 0;
  private readonly rooms = new Map<Room, Growing<GPUBuffer>>();
  private tables?: { constants: GPUBuffer; wedges: GPUTexture };

  constructor(
    readonly device: GPUDevice,
    private readonly contents: SurfaceTables,
  ) {
    this.store = new SurfaceStore(device);
    this.kernels = new SurfaceKernels(device, contents.overrides);
    this.heat = new Workspace(device);
    this.sorted = growingTexture(device, 'sorted sources', 'rgba32uint');
    this.gridCopy = growingTexture(device, 'copy of the grids', 'rgba32float');
  }

  /** Those that outlast a step. */
  get lasting(): Resources {
    this.tables ??= this.uploadTables();
    return { ...this.tables, ...this.store.buffers };
  }

  /** Growing loses the contents. */
  room(name: Room, words: number): GPUBuffer {
    const room = this.rooms.get(name) ?? growingBuffer(this.device, name, USAGES[name]);
    this.rooms.set(name, room);
    return room.holding(words);
  }

  upload(name: Room, data: Int32Array<ArrayBuffer> | Float32Array<ArrayBuffer>): GPUBuffer {
    const buffer = this.room(name, data.length);
    if (data.length > 0) this.device.queue.writeBuffer(buffer, 0, data);
    return buffer;
  }

  /** Clears the first words of the `sums` or the `bins` of some resources. */
  clear(pass: GPUComputePassEncoder, resources: Resources, name: 'sums' | 'bins', words: number): void {
    this.kernels.run(pass, 'clear', groupsFor(words / TEXEL_WORDS), { ...resources, cleared: resources[name] });
  }

  /** One round trip. `record` fills the read-back buffer through the encoder that it returns. The words last through `use`. */
  trip<Result>(
    words: number,
    record: (readBack: GPUBuffer) => GPUCommandEncoder,
    use: (words: Uint32Array) => Result,
  ): Promise<Result> {
    return guarded(this.device, async () => {
      const readBack = this.room('readBack', words);
      this.device.queue.submit([record(readBack).finish()]);
      await readBack.mapAsync(MAP_READ, 0, 4 * words);
      try {
        return use(new Uint32Array(readBack.getMappedRange(0, 4 * words)));
      } finally {
        readBack.unmap();
      }
    });
  }

  /** Gives `use` the four words of each node of each piece in turn. */
  fetch(
    pieces: readonly { slot: Slot; side: Side }[],
    use: (nodes: Uint32Array, piece: number) => void,
  ): Promise<void> {
    const starts = [0];
    for (const [p, { slot }] of pieces.entries()) starts.push(starts[p] + slot.nodeCount);
    const record = (readBack: GPUBuffer): GPUCommandEncoder => {
      const encoder = this.device.createCommandEncoder();
      for (const [p, { slot, side }] of pieces.entries()) this.store.copy(encoder, slot, side, readBack, starts[p]);
      return encoder;
    };
    return this.trip(4 * starts[pieces.length], record, (words) => {
      for (const p of pieces.keys()) use(words.subarray(4 * starts[p], 4 * starts[p + 1]), p);
    });
  }

  /** After a failure, what was compiled during it may be invalid too. */
  release(failed = false): void {
    for (const holder of [this.store, this.heat, this.sorted, this.gridCopy, ...this.rooms.values()]) holder.release();
    this.tables?.constants.destroy();
    this.tables?.wedges.destroy();
    this.tables = undefined;
    if (failed) for (const compiled of [SurfaceKernels, Pipelines]) compiled.forget(this.device);
  }

  private uploadTables(): { constants: GPUBuffer; wedges: GPUTexture } {
    const { device, contents } = this;
    const { entries, values } = contents.wedges;
    const size = [entries, values.length / 2 / entries];
    const constants = device.createBuffer({
      label: 'sessile constants',
      size: contents.constants.byteLength,
      usage: USAGE.uniform | USAGE.copyTarget,
    });
    const usage = TEXTURE_USAGE.sampled | TEXTURE_USAGE.copyTarget;
    const wedges = device.createTexture({ label: 'sessile wedges', size, format: 'rg32float', usage });
    device.queue.writeBuffer(constants, 0, contents.constants);
    device.queue.writeTexture({ texture: wedges }, values, { bytesPerRow: 8 * entries }, size);
    return { constants, wedges };
  }
}
