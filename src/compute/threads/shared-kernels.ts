// The one primitive for parallel loops: a WebAssembly module whose exports run on many threads, over one memory.
//
// Each thread has an instance of its own, so globals are private to it. Static memory is not, and is written afresh
// whenever a helper starts: it may hold only constants. A module may import its thread's number as `env.thread`. For
// a result to have the same bits on any number of threads, cut the work by its size alone, and let no two tasks of
// a loop write to one place.

import { BackendError } from '../../errors.js';
import { memoryAllowance, outOfMemory, reclaimAddresses } from './address-space.js';
import type { Kernel } from './board.js';
import { canShareMemory, threadLimit } from './limit.js';
import type { Shared } from './team.js';

/** In pages of 64 KiB, as scripts/generate.mjs declares them. Addresses stay within a signed 32-bit integer. */
export const MEMORY_PAGES = { initial: 1, maximum: 32768 };
export const PAGE_BYTES = 65536;
/** The import of `env.memory` in a binary. The next byte holds its flags. */
const MEMORY_IMPORT = '\x03env\x06memory\x02';
const SHARED_FLAG = 2;

/** Helpers get a task's arguments as numbers, flags too. */
type Arguments<Export> = Export extends (index: number, thread: number, ...values: infer Rest) => void
  ? { [Index in keyof Rest]: Rest[Index] extends boolean ? number : Rest[Index] }
  : never;

/** Instances share a module, and with it the code that the engine has optimised. */
const compiled = { shared: new Map<string, WebAssembly.Module>(), unshared: new Map<string, WebAssembly.Module>() };
let instances = 0;
let anyReleased = false;
let team: typeof import('./team.js') | undefined;
let loading: Promise<typeof team> | undefined;

/** Until this, loops run on one thread. So they do in a page that does not serve the helpers' file. */
export async function loadHelpers(threads: number): Promise<void> {
  if (threads === 1) return;
  loading ??= import('./team.js').catch(() => undefined);
  team = await loading;
}

/** Node's own decoder saves milliseconds at every start. */
function bytesOf(base64: string): Uint8Array<ArrayBuffer> {
  return globalThis.Buffer?.from(base64, 'base64') ?? Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
}

function compile(base64: string, shared: boolean): WebAssembly.Module {
  const modules = shared ? compiled.shared : compiled.unshared;
  const known = modules.get(base64);
  if (known) return known;
  const bytes = bytesOf(base64);
  if (!shared) bytes[atob(base64).indexOf(MEMORY_IMPORT) + MEMORY_IMPORT.length] &= ~SHARED_FLAG;
  const module = new WebAssembly.Module(bytes);
  modules.set(base64, module);
  return module;
}

function tryMemory(descriptor: WebAssembly.MemoryDescriptor): WebAssembly.Memory | undefined {
  try {
    return new WebAssembly.Memory(descriptor);
  } catch (error) {
    if (error instanceof RangeError || descriptor.shared) return undefined;
    throw error;
  }
}

/** A shared memory reserves its maximum at once, which a small device may refuse. */
function makeMemory(initial: number): { memory: WebAssembly.Memory; shared: boolean } {
  if (anyReleased) reclaimAddresses();
  const maximum = Math.min(MEMORY_PAGES.maximum, Math.floor(memoryAllowance() / PAGE_BYTES));
  if (maximum >= initial) {
    for (const shared of canShareMemory() ? [true, false] : [false]) {
      const memory = tryMemory({ initial, maximum, shared });
      if (memory) return { memory, shared };
    }
  }
  throw new BackendError(outOfMemory("there is no room for the kernels' memory"));
}

export class SharedKernels<Exports> {
  readonly exports: Exports;
  readonly memory: WebAssembly.Memory;
  private readonly names: string[];
  private readonly shared: Shared | undefined;

  /** `host` holds the functions that the module imports from "host". A task that calls one fails on a helper. */
  constructor(base64: string, host: WebAssembly.ModuleImports = {}, initial = MEMORY_PAGES.initial) {
    try {
      const { memory, shared } = makeMemory(initial);
      const module = compile(base64, shared);
      const { exports } = new WebAssembly.Instance(module, { env: { memory, thread: 0 }, host });
      this.exports = exports as Exports;
      this.memory = memory;
      this.names = Object.keys(exports);
      this.shared = shared ? { id: ++instances, module, memory } : undefined;
    } catch (cause) {
      if (cause instanceof BackendError) throw cause;
      throw new BackendError(`sessile needs WebAssembly with SIMD: ${cause}`, { cause });
    }
  }

  /**
   * Calls the export `name` as (index, thread, ...values) for each index below `count`, and returns when all calls
   * have. `thread` is below `threadLimit()`. A task should take some tens of microseconds or more.
   */
  parallelFor<Name extends keyof Exports & string>(
    name: Name,
    count: number,
    ...values: Arguments<Exports[Name]>
  ): void {
    const { shared } = this;
    const task = this.exports[name] as Kernel;
    const threads = threadLimit();
    const numbers = values as number[];
    if (team && shared && threads > 1 && count > 1) {
      team.runLoop(shared, task, {
        module: shared.id,
        kernel: this.names.indexOf(name),
        count,
        threads,
        values: numbers,
      });
    } else for (let index = 0; index < count; index++) task(index, 0, ...numbers);
  }

  /** Whether views of the memory stay good when it grows. */
  get isShared(): boolean {
    return this.shared !== undefined;
  }

  /** Makes the helpers let go of the memory now. They would anyway, once idle. */
  release(): void {
    anyReleased = true;
    if (this.shared) team?.forget(this.shared);
  }
}
