// How many lines a workgroup of lines.wgsl takes. Across the lines of a grid, eight of them fill one 32-byte sector of
// a GPU's memory, so more lines mean whole sectors, and more threads for each byte of workgroup memory.

import { BackendError } from '../../errors.js';
import { stagesOf } from './radices.js';

/** A line of up to this length has a thread for each butterfly on any device, and is never cut. */
export const ALWAYS_WHOLE = 512;
/** Every GPU runs several such workgroups on one core, or at least one with this many threads. */
const USUAL = { threads: 256, bytes: 32768 };
/** For a line that would otherwise be cut. With more threads, a GPU has too few registers for their butterflies. */
const LARGE = { threads: 512, bytes: 65536 };
const ELEMENT_BYTES = 16;
/** As in the shader: the pairs in a sector, and the entries of one line in a sector. */
const ABREAST = 4;
const SECTOR_ENTRIES = 8;
/** About those of two large stages. */
const LOAD_AND_STORE_TURNS = 16;

/** The shader's constants of these names. */
export interface LineGroup {
  THREADS: number;
  ELEMENTS: number;
}

export type LineGroups = Record<'usual' | 'large', LineGroup>;

export function lineGroupsOf({ limits }: GPUDevice): LineGroups {
  const within = ({ threads, bytes }: typeof USUAL): LineGroup => ({
    THREADS: Math.min(threads, limits.maxComputeInvocationsPerWorkgroup, limits.maxComputeWorkgroupSizeX),
    ELEMENTS: Math.floor(Math.min(bytes, limits.maxComputeWorkgroupStorageSize) / ELEMENT_BYTES),
  });
  return { usual: within(USUAL), large: within(LARGE) };
}

/** Zero where the line does not fit. Threads that read only `across` the lines need not be many to a line. */
export function pairsPerGroup(length: number, { THREADS, ELEMENTS }: LineGroup, across = false): number {
  const butterflies = length / Math.min(...stagesOf(length).map(({ radix }) => radix));
  const threadsPerPair = across ? butterflies : Math.max(butterflies, SECTOR_ENTRIES);
  const pairs = Math.floor(Math.min(THREADS / threadsPerPair, ELEMENTS / length));
  return pairs < ABREAST ? pairs : pairs - (pairs % ABREAST);
}

/** In turns of a workgroup for each entry. A stage takes about as many as its radix, however many threads are idle. */
function costOf(length: number, group: LineGroup, across: boolean): number {
  const pairs = pairsPerGroup(length, group, across);
  const turns = stagesOf(length).reduce((sum, { radix }) => sum + radix, LOAD_AND_STORE_TURNS);
  // Broken sectors outweigh all else.
  return turns / (pairs * length) + (pairs < ABREAST ? 1 / pairs : 0);
}

/**
 * The workgroup in which a line stays whole, if there is one that holds it and reads it in whole sectors. Those lie
 * along a line whose entries are `adjacent`, and across any other.
 */
export function groupForWhole(length: number, adjacent: boolean, { usual, large }: LineGroups): LineGroup | undefined {
  if (length <= ALWAYS_WHOLE) return usual;
  return [usual, large].find((group) => pairsPerGroup(length, group) >= (adjacent ? 1 : ABREAST));
}

/** The lengths of a column and of a row, whose product is the line's. */
export function cutOf(length: number, adjacent: boolean, group: LineGroup): [number, number] {
  let best = { cost: Infinity, rows: 1 };
  for (let rows = 2; rows <= group.ELEMENTS && rows < length; rows++) {
    const cost = length % rows === 0 ? costOf(rows, group, true) + costOf(length / rows, group, !adjacent) : Infinity;
    if (cost < best.cost) best = { cost, rows };
  }
  if (best.cost === Infinity) throw new BackendError(`lines of ${length} are too long for this device's FFT`);
  return [best.rows, length / best.rows];
}
