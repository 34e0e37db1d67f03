// Shares out the address space where `ulimit -v` bounds it, as clusters do. What is reserved counts there, used or not.
// V8 ends the process when its own heap finds no room, so the memories and the threads must leave it some.

import { BackendError } from '../../errors.js';

const MiB = 2 ** 20;
const GiB = 2 ** 30;

/** Makes Node check each access to a WebAssembly memory, where it would otherwise fence the memory with empty pages. */
export const NO_FENCES = '--disable-wasm-trap-handler';
const FENCED_BYTES = 10 * GiB;
/** No new memory takes the last of the space. */
const KEPT_BYTES = 128 * MiB;
/** Of the limit: the most for one memory, and for all helper threads together. */
const SHARE = 1 / 4;
/** A thread's stack, heap, arena of malloc and compiled code. V8 would reserve 512 MiB for the last alone. */
const THREAD = { bytes: 128 * MiB, codeRangeSizeMb: 32 };
/** What needs more fails on the helper, and its caller then does the work. */
const HELPER_MEMORY_BYTES = 256 * MiB;
const HELPER = 'sessile helper';

let limit: number | undefined;
let heldByThreads = 0;

function numberIn(file: 'limits' | 'status', pattern: RegExp): number | undefined {
  if (globalThis.process?.platform !== 'linux') return undefined;
  try {
    const found = pattern.exec(process.getBuiltinModule('node:fs').readFileSync(`/proc/self/${file}`, 'latin1'));
    return found ? Number(found[1]) : undefined;
  } catch {
    return undefined;
  }
}

/** In bytes. Infinity where there is none. */
export function addressLimit(): number {
  limit ??= numberIn('limits', /^Max address space +(\d+)/m) ?? Infinity;
  return limit;
}

export function freeAddresses(): number {
  if (addressLimit() === Infinity) return Infinity;
  return addressLimit() - 1024 * (numberIn('status', /^VmSize:\s*(\d+)/m) ?? 0);
}

export function isFenced(): boolean {
  return !process.execArgv.includes(NO_FENCES) && !process.env.NODE_OPTIONS?.includes(NO_FENCES);
}

/** The most bytes that a new memory may reserve. */
export function memoryAllowance(): number {
  if (addressLimit() === Infinity) return Infinity;
  if (process.getBuiltinModule('node:worker_threads').workerData === HELPER) return HELPER_MEMORY_BYTES;
  return Math.min(SHARE * addressLimit(), (freeAddresses() - KEPT_BYTES) / 2);
}

/** V8 frees the memories that nothing holds any more when it cannot make a new one, so this asks for too large a one. */
export function reclaimAddresses(): void {
  if (freeAddresses() >= 4 * GiB) return;
  try {
    new WebAssembly.Memory({ initial: 65536 });
  } catch {}
}

export interface ThreadRoom {
  /** For Node's `Worker`. */
  options: { workerData?: string; resourceLimits?: { codeRangeSizeMb: number } };
  release(): void;
}

/** Undefined where there is no room for another thread. */
export function takeThreadRoom(ownMemory: boolean): ThreadRoom | undefined {
  if (addressLimit() === Infinity) return { options: {}, release: () => {} };
  const memory = isFenced() ? FENCED_BYTES : HELPER_MEMORY_BYTES;
  const bytes = THREAD.bytes + (ownMemory ? memory : 0);
  if (heldByThreads + bytes > SHARE * addressLimit() || bytes > SHARE * freeAddresses()) return undefined;
  heldByThreads += bytes;
  return {
    options: { workerData: HELPER, resourceLimits: { codeRangeSizeMb: THREAD.codeRangeSizeMb } },
    release() {
      heldByThreads -= bytes;
    },
  };
}

export const describeLimit = (): string =>
  `\`ulimit -v\` limits the address space to ${Number((addressLimit() / GiB).toFixed(1))} GiB`;

/** The message for an allocation that failed, with the limit where that may be to blame. */
export function outOfMemory(what: string): string {
  if (addressLimit() === Infinity) return `out of memory: ${what}`;
  const remedy = isFenced()
    ? `, and Node reserves ${FENCED_BYTES / GiB} GiB for each WebAssembly memory. Set NODE_OPTIONS=${NO_FENCES}, or raise the limit.`
    : '. Raise that limit.';
  return `out of memory: ${what}. ${describeLimit()}${remedy}`;
}

/** An array that finds no memory is the machine's failure, and no defect. Any other error stays as it is. */
export function recognised(error: unknown): unknown {
  const starved = error instanceof RangeError && /allocation failed/i.test(error.message);
  return starved ? new BackendError(outOfMemory('there is no room for another array'), { cause: error }) : error;
}
