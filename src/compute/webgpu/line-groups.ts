// How many lines a workgroup of lines.wgsl takes. Across the lines of a grid, eight of them fill one 32-byte sector of
// a GPU's memory, so more lines mean whole sectors, and more threads for each byte of workgroup memory.

import { stagesOf } from './radices.js';

/** A longer line spills. One of this length has a thread for each butterfly on any device. */
export const LONGEST_IN_WORKGROUP = 512;
/** Every GPU runs several such workgroups on one core, or at least one with this many threads. */
const MOST = { threads: 256, bytes: 32768 };
const ELEMENT_BYTES = 16;
/** As in the shader: the pairs in a sector, and the entries of one line in a sector. */
const ABREAST = 4;
const SECTOR_ENTRIES = 8;

/** The shader's constants of these names. */
export interface LineGroup {
  THREADS: number;
  ELEMENTS: number;
}

export function lineGroupOf({ limits }: GPUDevice): LineGroup {
  return {
    THREADS: Math.min(MOST.threads, limits.maxComputeInvocationsPerWorkgroup, limits.maxComputeWorkgroupSizeX),
    ELEMENTS: Math.floor(Math.min(MOST.bytes, limits.maxComputeWorkgroupStorageSize) / ELEMENT_BYTES),
  };
}

export function pairsPerGroup(length: number, { THREADS, ELEMENTS }: LineGroup): number {
  if (length > LONGEST_IN_WORKGROUP) return 1;
  const butterflies = length / Math.min(...stagesOf(length).map(({ radix }) => radix));
  const pairs = Math.floor(Math.min(THREADS / Math.max(butterflies, SECTOR_ENTRIES), ELEMENTS / length));
  return pairs < ABREAST ? pairs : pairs - (pairs % ABREAST);
}
