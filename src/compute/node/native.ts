// Two things that Node cannot do by itself on Linux, where Dawn needs them. Both are best efforts.

import { closeSync, openSync } from 'node:fs';
import { devNull } from 'node:os';

const STDERR = 2;

export interface Native {
  /** Calls `action` with the process's stderr closed off: Dawn warns from C++, and has no switch to stop it. */
  quietly<T>(action: () => T): T;
  /** Loads a shared library, so that Dawn finds it by name. LD_LIBRARY_PATH is read only when a process starts. */
  preload(path: string): void;
}

const WITHOUT: Native = { quietly: (action) => action(), preload: () => {} };

async function load(): Promise<Native> {
  const { default: koffi } = await import('koffi');
  const libc = koffi.load('libc.so.6');
  const dup = libc.func('int dup(int)');
  const dup2 = libc.func('int dup2(int, int)');
  // A library is unloaded when its handle is collected.
  const libraries: unknown[] = [];
  return {
    quietly(action) {
      const saved: number = dup(STDERR);
      if (saved < 0) return action();
      try {
        const sink = openSync(devNull, 'w');
        dup2(sink, STDERR);
        closeSync(sink);
        return action();
      } finally {
        dup2(saved, STDERR);
        closeSync(saved);
      }
    },
    preload: (path) => void libraries.push(koffi.load(path)),
  };
}

let loaded: Promise<Native> | undefined;

export async function native(): Promise<Native> {
  if (process.platform !== 'linux') return WITHOUT;
  loaded ??= load().catch(() => WITHOUT);
  return loaded;
}
