// The checked build's record of which memory is in use. For each 8 bytes it holds the end of their block, or 0 where they
// are free. A gap follows each block, so that an index which runs over lands in no other.

import { CHECKED } from './checked';

@external('host', 'violation')
declare function violation(address: usize): void;

/** The record takes this much, and covers twice as much. Pages that are never touched cost nothing. */
export const SHADOW_BYTES: usize = CHECKED ? 1 << 29 : 0;
export const GAP: usize = CHECKED ? 64 : 0;
/** Statics and each thread's own variables lie below this, unchecked. Then come the record, and the heap. */
export const SHADOW: usize = 4 << 20;
export const HEAP: usize = SHADOW + SHADOW_BYTES;
/** No static lies below this, so a null pointer with a small index is caught. */
const FIRST_STATIC: usize = 1024;

@inline
function entryOf(address: usize): usize {
  return SHADOW + (((address - HEAP) >> 3) << 2);
}

/** Every real in it then reads NaN, and every integer −1. */
export function poison(from: usize, to: usize): void {
  memory.fill(from, 255, to - from);
}

export function markUsed(from: usize, end: usize, gap: usize): void {
  for (let at = entryOf(from), last = entryOf(end + gap + 7); at < last; at += 4) store<usize>(at, end);
}

export function markFree(from: usize, to: usize): void {
  memory.fill(entryOf(from), 0, entryOf(to) - entryOf(from));
}

/** Fails unless some bytes lie within the block that `base` points into. */
export function checkAccess(base: usize, address: usize, bytes: usize): void {
  if (base >= FIRST_STATIC && base < SHADOW && address < SHADOW) return;
  if (min(base, address) < HEAP || max(base, address) >= HEAP + 2 * SHADOW_BYTES) return violation(address);
  const end = load<usize>(entryOf(base));
  if (load<usize>(entryOf(address)) != end || address + bytes > end) violation(address);
}
