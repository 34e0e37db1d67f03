// Runs the points that a sweep still lacks, here or through a queue, and stores each as it arrives.

import { InputError } from '../../errors.js';
import type { Plan } from './plan.js';
import { Pool, type SolverCommand } from './pool.js';
import type { Result } from './record.js';
import type { Task } from './task.js';

export interface Batch {
  plan: Plan;
  points: readonly number[];
  /** Seconds for each point; 0 is no limit. */
  timeout: number;
  /** Called once for each point, unless the signal comes first. */
  onResult(point: number, result: Result): void;
  signal: AbortSignal;
}

/** The point's task. Where its values make no scene, `refuse` gets its result and there is none. */
export function taskOrRefusal(plan: Plan, point: number, refuse: (result: Result) => void): Task | undefined {
  try {
    return plan.taskAt(point);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    refuse({ status: 'invalid', reason: error.message });
    return undefined;
  }
}

export async function runLocally(batch: Batch, command: SolverCommand, workers: number): Promise<void> {
  const { plan, points, timeout, onResult, signal } = batch;
  const pool = new Pool(command);
  let next = 0;
  const work = async (): Promise<void> => {
    while (next < points.length && !signal.aborted) {
      const point = points[next++];
      const task = taskOrRefusal(plan, point, (result) => onResult(point, result));
      if (!task) continue;
      const result = await pool.solve(task, timeout);
      if (!result) return;
      onResult(point, result);
    }
  };
  signal.addEventListener('abort', () => pool.close(), { once: true });
  try {
    await Promise.all(Array.from({ length: Math.min(workers, points.length) }, work));
  } finally {
    await pool.close();
  }
}
