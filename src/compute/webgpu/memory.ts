// Buffers and textures that grow to the largest batch and are then reused. Sizes are in 4-byte words.
//
// A texture here is a plain array cut into rows. It holds what is read at scattered places: a GPU serves that from its
// texture cache, and llvmpipe reads it over ten times as fast as a storage buffer.

import { BackendError } from '../../errors.js';
import { roundUp } from '../program.js';
import { TEXTURE_USAGE } from './flags.js';

export const TEXEL_WORDS = 4;
/** As in task.wgsl, and the least width that WebGPU promises. */
const ROW_TEXELS = 4096;
export const ROW_WORDS = TEXEL_WORDS * ROW_TEXELS;
/** Room to grow, so that a box that swells a little each step seldom allocates. */
const HEADROOM = 1.25;

/** In whole rows, so that it holds for buffers and textures alike. */
export function largestArray({ limits }: GPUDevice | GPUAdapter): number {
  const bufferRows = Math.floor(Math.min(limits.maxStorageBufferBindingSize, limits.maxBufferSize) / 4 / ROW_WORDS);
  return Math.min(bufferRows, limits.maxTextureDimension2D) * ROW_WORDS;
}

/** A caller's buffer may be larger than a binding, or end within a word. */
export function bindableBytes({ limits }: GPUDevice, { size }: GPUBuffer): number {
  return 4 * Math.floor(Math.min(size, limits.maxStorageBufferBindingSize) / 4);
}

export function checkFits(device: GPUDevice, words: number): void {
  if (words <= largestArray(device)) return;
  const [needed, limit] = [words, largestArray(device)].map((count) => Math.ceil((4 * count) / 2 ** 20));
  throw new BackendError(
    `the transform needs a buffer of ${needed} MiB, and this device allows ${limit} MiB: use the CPU back end`,
  );
}

/** The layout and extent with which to copy the rows that hold so many words. */
export function rowsOf(words: number): [GPUTexelCopyBufferLayout, [number, number]] {
  return [{ bytesPerRow: 4 * ROW_WORDS }, [ROW_TEXELS, Math.ceil(words / ROW_WORDS)]];
}

export class Growing<Resource extends GPUBuffer | GPUTexture> {
  private resource?: Resource;
  private capacity = 0;

  constructor(
    private readonly device: GPUDevice,
    private readonly create: (words: number) => Resource,
  ) {}

  /** Growing loses the contents. */
  holding(words: number): Resource {
    if (this.resource && this.capacity >= words) return this.resource;
    checkFits(this.device, words);
    this.release();
    this.capacity = Math.min(roundUp(words * HEADROOM + 1, ROW_WORDS), largestArray(this.device));
    this.resource = this.create(this.capacity);
    return this.resource;
  }

  release(): void {
    this.resource?.destroy();
    this.resource = undefined;
  }
}

export function growingBuffer(device: GPUDevice, name: string, usage: number): Growing<GPUBuffer> {
  return new Growing(device, (words) => device.createBuffer({ label: `sessile ${name}`, size: 4 * words, usage }));
}

export function growingTexture(device: GPUDevice, name: string, format: GPUTextureFormat): Growing<GPUTexture> {
  const usage = TEXTURE_USAGE.storage | TEXTURE_USAGE.copyTarget;
  return new Growing(device, (words) =>
    device.createTexture({ label: `sessile ${name}`, size: rowsOf(words)[1], format, usage }),
  );
}
