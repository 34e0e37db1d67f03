// Options of `sessile sweep` and `sessile worker`.

import { availableParallelism, totalmem } from 'node:os';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { resolveThreads } from '../../compute/threads/limit.js';
import type { Shard } from '../sweep/grid.js';
import type { SolverCommand } from '../sweep/pool.js';
import { withoutCredentials } from '../sweep/queue/address.js';
import { type BackendFlag, parsePositiveCount, parseSeconds, threadsOption } from './options.js';

const MOST_WORKERS = 1024;
/** Room for a worker with a large 3D scene. */
const WORKER_BYTES = 2 ** 29;

export function workersOption(): Option {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const fitting = Math.max(1, Math.min(availableParallelism(), Math.floor(memory / WORKER_BYTES)));
  return new Option('-j, --workers <n>', 'points at once, each in a process of its own')
    .argParser((text) => {
      const count = parsePositiveCount(text);
      if (count > MOST_WORKERS) throw new InvalidArgumentError(`The limit is ${MOST_WORKERS}.`);
      return count;
    })
    .default(fitting, 'one for each core');
}

export function patienceOption(): Option {
  return new Option('--patience <seconds>', 'how long Redis may be away; 0 is no limit')
    .argParser(parseSeconds)
    .default(300);
}

/** Commander quotes an argument that it refuses. */
export function hidingPasswords(command: Command): Command {
  return command.configureOutput({ outputError: (text, write) => write(withoutCredentials(text)) });
}

export function workerThreadsOption(): Option {
  return threadsOption('the cores, shared among the workers');
}

/** `threads` are each worker's. */
export function solverCommand(backend: BackendFlag, workers: number, threads?: number): SolverCommand {
  const each = threads ?? Math.max(1, Math.floor(resolveThreads() / workers));
  return [process.argv[1], 'worker', '--solver', '--backend', backend, '--threads', String(each)];
}

export function parseShard(text: string): Shard {
  const [index, count] = (/^(\d{1,9})\/(\d{1,9})$/.exec(text.trim()) ?? []).slice(1).map(Number);
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('Expected i/n with i from 1 to n, such as 2/8. With Slurm, use --array=1-n.');
}

/** Adds `key=from:to:count[:log]` or `key=a,b,c`, in the form that a sweep file has. */
export function collectAxis(text: string, earlier: unknown[] = []): unknown[] {
  const [, key, values] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (!key) throw new InvalidArgumentError('Expected key=from:to:count, key=from:to:count:log or key=a,b,c.');
  const range = values.split(':');
  if (range.length === 1) return [...earlier, { key, values: values.split(',').map((value) => value.trim()) }];
  if (range.length < 3 || range.length > 4) throw new InvalidArgumentError('A range is from:to:count[:log].');
  const [from, to, count, scale] = range;
  return [...earlier, { key, from, to, count, scale }];
}
