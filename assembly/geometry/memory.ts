// The module's memory, handed out as a stack, and arrays in it. Only thread 0 may use the stack. The checked build
// tests every index, and poisons what is fresh or free.

import { CHECKED } from './checked';
import { checkAccess, GAP, HEAP, markFree, markUsed, poison, SHADOW_BYTES } from './shadow';

@external('host', 'outOfMemory')
declare function outOfMemory(bytes: f64): void;

@external('host', 'grown')
declare function grown(): void;

@external('env', 'thread')
declare const thread: i32;

/** As in src/compute/threads/limit.ts. */
const MOST_THREADS: usize = 256;
/** Of each thread, for `local`. */
const LOCAL_BYTES: usize = 8192;
const CACHE_LINE: usize = 64;
const PAGE_BITS: u64 = 16;
/** Addresses stay within a signed 32-bit integer. */
const MOST_BYTES: u64 = CHECKED ? <u64>HEAP + 2 * <u64>SHADOW_BYTES : (<u64>1) << 31;

const LOCALS: usize = (__heap_base + CACHE_LINE - 1) & ~(CACHE_LINE - 1);

let nextLocal: usize = LOCALS + <usize>thread * LOCAL_BYTES;
let top: usize = HEAP;

/** Zeroed room for a module's own variable. Static memory will not do: it is shared, and each new thread resets it. */
export function local<T>(bytes: usize = offsetof<T>()): T {
  const address = nextLocal;
  nextLocal += (bytes + 15) & ~15;
  if (nextLocal > LOCALS + <usize>(thread + 1) * LOCAL_BYTES) unreachable();
  return changetype<T>(address);
}

/** The first free address. */
export function mark(): usize {
  return top;
}

/** Frees all that was reserved since `mark` gave this address. */
export function release(address: usize): void {
  if (CHECKED) {
    poison(address, top);
    markFree(address, top);
  }
  top = address;
}

function growBy(bytes: u64): bool {
  return memory.grow(<i32>((bytes - 1) >> PAGE_BITS) + 1) >= 0;
}

/** Room that stays as it is, and that the checked build does not yet count as in use. */
export function setAside(bytes: f64): usize {
  const address = top;
  const end = (<u64>top + <u64>bytes + <u64>GAP + 15) & ~15;
  const held = (<u64>memory.size()) << PAGE_BITS;
  if (end > held) {
    // Growing is slow, and pages that are never touched cost nothing.
    if (end >= MOST_BYTES || !(growBy(min(2 * end, MOST_BYTES) - held) || growBy(end - held))) outOfMemory(<f64>end);
    grown();
  }
  top = <usize>end;
  return address;
}

export function reserve(bytes: f64): usize {
  const address = setAside(bytes);
  if (CHECKED) {
    poison(address, top);
    markUsed(address, address + <usize>bytes, GAP);
  }
  return address;
}

/** For tables that a module fills as it goes. It is taken as the module starts, and is all zeros. */
export function permanent<T>(count: i32): Span<T> {
  const bytes = <usize>count * sizeof<T>(), address = setAside(<f64>bytes);
  if (CHECKED && thread == 0) markUsed(address, address + bytes, GAP);
  return changetype<Span<T>>(address);
}

/** The host lays out a block of its own, in room that was set aside. */
export function claim(address: usize, bytes: usize): void {
  if (CHECKED) markUsed(address, address + bytes, 0);
}

/** The host is about to read or write these bytes. */
export function admit(address: usize, bytes: usize): void {
  if (CHECKED && bytes > 0) checkAccess(address, address, bytes);
}

@unmanaged
export class Span<T> {
  @inline @operator('[]')
  get(i: i32): T {
    return load<T>(this.entry(i, sizeof<T>()));
  }

  @inline @operator('[]=')
  set(i: i32, value: T): void {
    store<T>(this.entry(i, sizeof<T>()), value);
  }

  @inline
  from(i: i32): Span<T> {
    return changetype<Span<T>>(changetype<usize>(this) + ((<usize>i) << alignof<T>()));
  }

  /** The address of an entry, from which so many bytes are about to be used. */
  @inline
  entry(i: i32, bytes: usize): usize {
    const address = changetype<usize>(this) + ((<usize>i) << alignof<T>());
    if (CHECKED) checkAccess(changetype<usize>(this), address, bytes);
    return address;
  }

  @inline
  get address(): usize {
    return changetype<usize>(this);
  }
}

export type Reals = Span<f64>;
export type Ints = Span<i32>;
export type Bytes = Span<u8>;
export type Pairs = Span<v128>;

@inline
export function unset<T>(): Span<T> {
  return changetype<Span<T>>(0);
}

export function take<T>(count: i32): Span<T> {
  return changetype<Span<T>>(reserve(<f64>count * <f64>sizeof<T>()));
}

export function record<T>(): T {
  return changetype<T>(reserve(<f64>offsetof<T>()));
}

@inline
function strideOf<T>(count: i32): usize {
  return (<usize>count * sizeof<T>() + 2 * CACHE_LINE - 1) & ~(CACHE_LINE - 1);
}

/** Scratch of `count` entries for each thread. What no thread touches costs nothing. */
export function takeForEach<T>(count: i32): Span<T> {
  return changetype<Span<T>>(reserve(<f64>MOST_THREADS * <f64>strideOf<T>(count)));
}

/** This thread's part of it. */
@inline
export function ownPart<T>(all: Span<T>, count: i32): Span<T> {
  return changetype<Span<T>>(all.address + <usize>thread * strideOf<T>(count));
}

export function zeros<T>(count: i32): Span<T> {
  const span = take<T>(count);
  memory.fill(span.address, 0, <usize>count * sizeof<T>());
  return span;
}

/** Indices that all read −1. */
export function nones(count: i32): Ints {
  const span = take<i32>(count);
  memory.fill(span.address, 255, <usize>count * 4);
  return span;
}

/** The first `used` entries of `span`, in a new one with room for `count`. */
export function copyOf<T>(span: Span<T>, used: i32, count: i32): Span<T> {
  const copy = take<T>(count);
  memory.copy(copy.address, span.address, <usize>used * sizeof<T>());
  return copy;
}
