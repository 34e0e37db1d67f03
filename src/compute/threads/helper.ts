// The whole program of a helper thread. scripts/generate.mjs embeds it as text, so no bundler has a file to find.

import { Board, type Kernel, type Loop } from './board.js';
import { parent } from './parent.js';

/** Gives a helper its own instance of a module, on the caller's memory. */
export interface Introduction {
  board: SharedArrayBuffer;
  thread: number;
  id: number;
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
}

const modules = new Map<number, Kernel[]>();

/** Returns when a loop needs a module whose introduction is still in the mail. */
function serve(board: Board, thread: number): void {
  let known = true;
  const work = ({ module, kernel, count, threads, values }: Loop): void => {
    if (thread >= threads) return;
    const task = modules.get(module)?.[kernel];
    if (!task) known = false;
    else for (let index = board.claim(); index < count; index = board.claim()) task(index, thread, ...values);
  };
  for (let signal = 0; known; board.visit(work)) signal = board.awaitOffer(signal);
}

function refuse(): never {
  throw new Error('only the caller has the host');
}

function receive({ board, thread, id, module, memory }: Introduction): void {
  const host = Object.fromEntries(WebAssembly.Module.imports(module).map(({ name }) => [name, refuse]));
  modules.set(
    id,
    Object.values(new WebAssembly.Instance(module, { env: { memory, thread }, host }).exports) as Kernel[],
  );
  serve(new Board(board), thread);
}

parent.listen(receive);
