// Starts a thread from the text of its program, in Node or in a browser.

export interface Thread {
  postMessage(message: unknown): void;
  terminate(): unknown;
}

/** Undefined where threads are forbidden. One that fails later just stays silent. It keeps no process alive. */
export function spawn(program: string): Thread | undefined {
  try {
    const threads = globalThis.process?.getBuiltinModule?.('node:worker_threads');
    if (threads) {
      const url = new URL(`data:text/javascript,${encodeURIComponent(program)}`);
      const worker = new threads.Worker(url, { execArgv: [], env: {} }).on('error', () => {});
      worker.unref();
      return worker;
    }
    const url = URL.createObjectURL(new Blob([program], { type: 'text/javascript' }));
    const worker = new Worker(url);
    worker.onerror = (event) => event.preventDefault();
    URL.revokeObjectURL(url);
    return worker;
  } catch {
    return undefined;
  }
}
