// The inside of a worker process: solves the tasks that its parent sends, one at a time, on one back end.

import { openNodeBackend } from '../../compute/node/index.js';
import type { Backend, BackendChoice } from '../../compute/open.js';
import { recognised } from '../../compute/threads/address-space.js';
import { InputError } from '../../errors.js';
import { Simulation } from '../../node.js';
import { measureRun } from './measure.js';
import type { Reply } from './pool.js';
import type { Result } from './record.js';
import { sceneFileOf, type Task } from './task.js';

async function solve(task: Task, backend: Backend, threads?: number): Promise<Result> {
  let simulation: Simulation | undefined;
  try {
    simulation = await Simulation.create(sceneFileOf(task), { backend, threads });
    await simulation.run();
    return measureRun(simulation);
  } catch (error) {
    if (error instanceof InputError) return { status: 'invalid', reason: error.message };
    return { status: 'crashed', reason: String(recognised(error)) };
  } finally {
    await simulation?.dispose();
  }
}

/** Returns when the parent is gone, even in the middle of a task. */
export function answerParent(choice: BackendChoice, threads?: number): Promise<void> {
  const opening = openNodeBackend(choice, { threads, onDemand: true }).catch((error: Error) => error.message);
  process.on('message', async (task: Task) => {
    const backend = await opening;
    const reply: Reply =
      typeof backend === 'string' ? { unfit: backend } : { result: await solve(task, backend, threads) };
    process.send?.(reply, () => {});
  });
  // A terminal or a batch system signals the whole group. The parent decides what follows.
  process.on('SIGINT', () => {});
  return new Promise((resolve) => (process.connected ? process.once('disconnect', resolve) : resolve()));
}
