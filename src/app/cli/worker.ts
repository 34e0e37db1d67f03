// `sessile worker`: solves the points that sweeps put into a queue.

import { type Command, InvalidArgumentError, Option } from 'commander';
import { InputError } from '../../errors.js';
import { parseAddress } from '../sweep/queue/address.js';
import { say } from './exit.js';
import { interruption } from './interruption.js';
import { type BackendFlag, backendOption, parseSeconds } from './options.js';
import { ProgressLine } from './progress.js';
import { hidingPasswords, patienceOption, solverCommand, workersOption, workerThreadsOption } from './sweep-options.js';

interface WorkerFlags {
  queue?: string;
  workers: number;
  threads?: number;
  backend: BackendFlag;
  idle: number;
  lease: number;
  patience: number;
  solver?: boolean;
}

const LEASE_SECONDS = { least: 1, most: 3600 };

const EXAMPLES = `
Examples:
  sessile worker --queue redis://host:6379             exits once the queue has been empty for a minute
  sessile worker --queue redis://host:6379 --idle 0    stays until it is stopped`;

export function define(command: Command): void {
  hidingPasswords(command)
    .description('solve the points that `sessile sweep --queue` hands out')
    .option('--queue <url>', 'the Redis server, as redis://host:port')
    .addOption(workersOption())
    .addOption(workerThreadsOption())
    .addOption(backendOption())
    .option('--idle <seconds>', 'exit when the queue has been empty this long; 0 is never', parseSeconds, 60)
    .option('--lease <seconds>', "how soon a lost worker's points go to the others", parseLease, 30)
    .addOption(patienceOption())
    .addOption(new Option('--solver', 'be a process of a pool').hideHelp())
    .addHelpText('after', EXAMPLES)
    .action(work);
}

function parseLease(text: string): number {
  const seconds = parseSeconds(text);
  if (seconds >= LEASE_SECONDS.least && seconds <= LEASE_SECONDS.most) return seconds;
  throw new InvalidArgumentError(`Expected ${LEASE_SECONDS.least} to ${LEASE_SECONDS.most} seconds.`);
}

async function work({ queue, workers, threads, backend, idle, lease, patience, solver }: WorkerFlags): Promise<void> {
  if (solver) return (await import('../sweep/solver.js')).answerParent(backend, threads);
  if (queue === undefined) throw new InputError('give the Redis server, with --queue redis://host:port');
  const address = parseAddress(queue);
  const [{ Link }, { serve }] = await Promise.all([
    import('../sweep/queue/link.js'),
    import('../sweep/queue/serve.js'),
  ]);
  const link = await Link.open(address, { patience, say });
  const signal = interruption();
  say(`Taking points from ${address.shown}, ${workers} at a time.`);
  const progress = new ProgressLine();
  let solved = 0;
  const onResult = (): void => {
    solved++;
    progress.update(() => `points done: ${solved}`);
  };
  try {
    await serve(link, { command: solverCommand(backend, workers, threads), workers, idle, lease, onResult, signal });
  } finally {
    progress.clear();
  }
  say(
    `${signal.aborted ? `Stopped by ${signal.reason}` : `The queue was empty for ${idle} s`}. Points done: ${solved}.`,
  );
}
