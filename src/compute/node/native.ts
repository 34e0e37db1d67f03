// What Node cannot do by itself on Linux. All are best efforts.

import { closeSync, fstatSync, readSync } from 'node:fs';

const STANDARD_STREAMS = [0, 1, 2];
const STDERR = 2;
const F_SETFD = 2;

export interface Native {
  /** Calls `action`, and gives what it wrote to the process's stderr: Dawn warns from C++, and tells JavaScript nothing. */
  overhear<T>(action: () => T): { result: T; words: string };
  /** Loads a shared library, so that Dawn finds it by name. LD_LIBRARY_PATH is read only when a process starts. */
  preload(path: string): void;
  /** Runs a program in this process's place, so that signals, pipes and the exit status need no go-between. */
  replaceProcess(call: readonly string[]): void;
}

const WITHOUT: Native = {
  overhear: (action) => ({ result: action(), words: '' }),
  preload: () => {},
  replaceProcess: () => {},
};

async function load(): Promise<Native> {
  const { default: koffi } = await import('koffi');
  const libc = koffi.load(null);
  const dup = libc.func('int dup(int)');
  const dup2 = libc.func('int dup2(int, int)');
  const fcntl = libc.func('int fcntl(int, int, ...)');
  const execv = libc.func('int execv(const char *, const char **)');
  // A library is unloaded when its handle is collected.
  const libraries: unknown[] = [];
  return {
    overhear(action) {
      // Looked up only now: a glibc that is too old to have it is too old for Dawn, and the rest must work there.
      const memoryFile = libc.func('int memfd_create(const char *, unsigned int)');
      const opened: number[] = [dup(STDERR), memoryFile('stderr', 0)];
      const [saved, sink] = opened;
      try {
        if (saved < 0 || sink < 0) return WITHOUT.overhear(action);
        dup2(sink, STDERR);
        const result = action();
        const written = Buffer.alloc(fstatSync(sink).size);
        readSync(sink, written, { position: 0 });
        return { result, words: written.toString() };
      } finally {
        dup2(saved, STDERR);
        for (const file of opened) if (file >= 0) closeSync(file);
      }
    },
    preload: (path) => void libraries.push(koffi.load(path)),
    replaceProcess(call) {
      // Node has marked them to be closed.
      for (const stream of STANDARD_STREAMS) fcntl(stream, F_SETFD, 'int', 0);
      execv(call[0], [...call, null]);
    },
  };
}

let loaded: Promise<Native> | undefined;

export async function native(): Promise<Native> {
  if (process.platform !== 'linux') return WITHOUT;
  loaded ??= load().catch(() => WITHOUT);
  return loaded;
}
