// A GPU buffer that grows to the largest batch and is then reused.

import { BackendError } from '../../errors.js';
import { roundUp } from '../program.js';

/** Room to grow, so that a box that swells a little each step seldom allocates. */
const HEADROOM = 1.25;
const GRANULE = 4096;

export function largestBuffer({ limits }: GPUDevice): number {
  return Math.floor(Math.min(limits.maxStorageBufferBindingSize, limits.maxBufferSize) / GRANULE) * GRANULE;
}

export function checkFits(device: GPUDevice, words: number): void {
  if (4 * words <= largestBuffer(device)) return;
  const [needed, limit] = [4 * words, largestBuffer(device)].map((bytes) => Math.ceil(bytes / 2 ** 20));
  throw new BackendError(
    `the transform needs a buffer of ${needed} MiB, and this device allows ${limit} MiB: use the CPU back end`,
  );
}

export class GrowingBuffer {
  private buffer?: GPUBuffer;

  constructor(
    private readonly device: GPUDevice,
    private readonly name: string,
    private readonly usage: number,
  ) {}

  /** Growing loses the contents. */
  holding(words: number): GPUBuffer {
    if (this.buffer && this.buffer.size >= 4 * words) return this.buffer;
    checkFits(this.device, words);
    this.release();
    const size = Math.min(roundUp(4 * words * HEADROOM + 1, GRANULE), largestBuffer(this.device));
    this.buffer = this.device.createBuffer({ label: `sessile ${this.name}`, size, usage: this.usage });
    return this.buffer;
  }

  release(): void {
    this.buffer?.destroy();
    this.buffer = undefined;
  }
}
