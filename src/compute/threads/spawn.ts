// Starts a thread from the text of its program, in Node or in a browser.

import { takeThreadRoom } from './address-space.js';

export interface Thread {
  postMessage(message: unknown): void;
  terminate(): unknown;
  /** In Node: makes it keep the process alive, and no longer. */
  ref?(): void;
  unref?(): void;
}

interface ThreadOptions {
  /** It makes a WebAssembly memory of its own. */
  ownMemory?: boolean;
  onMessage?(message: unknown): void;
  onFailure?(): void;
}

const ignore = (): void => {};

/** Undefined where threads are forbidden, or the address space has no room for another. */
export function spawn(program: string, options: ThreadOptions = {}): Thread | undefined {
  const { ownMemory = false, onMessage = ignore, onFailure = ignore } = options;
  const room = takeThreadRoom(ownMemory);
  if (!room) return undefined;
  try {
    const threads = globalThis.process?.getBuiltinModule?.('node:worker_threads');
    if (threads) {
      const url = new URL(`data:text/javascript;base64,${Buffer.from(program).toString('base64')}`);
      const worker = new threads.Worker(url, { execArgv: [], env: {}, ...room.options });
      worker.on('message', onMessage).on('error', onFailure).on('exit', onFailure).on('exit', room.release).unref();
      return worker;
    }
    const url = URL.createObjectURL(new Blob([program], { type: 'text/javascript' }));
    const worker = new Worker(url);
    worker.onmessage = ({ data }) => onMessage(data);
    worker.onerror = (event) => {
      event.preventDefault();
      onFailure();
    };
    URL.revokeObjectURL(url);
    return worker;
  } catch {
    room.release();
    return undefined;
  }
}
