// `sessile sweep`: runs a scene over ranges of its values.

import { type Command, Option } from 'commander';
import { InputError } from '../../errors.js';
import { describePoint, pointCount, pointsOf, type Shard, WHOLE } from '../sweep/grid.js';
import { type Plan, readPlan } from '../sweep/plan.js';
import { parseAddress } from '../sweep/queue/address.js';
import type { Link } from '../sweep/queue/link.js';
import { isAnswer, isFinal, type Result } from '../sweep/record.js';
import { writeReport } from '../sweep/report.js';
import { type Batch, runLocally } from '../sweep/run.js';
import { Store } from '../sweep/store.js';
import { counted } from './announce.js';
import { EXIT, say } from './exit.js';
import { interruption } from './interruption.js';
import { type BackendFlag, backendOption, outOption, parseCount, parseSeconds } from './options.js';
import { ProgressLine } from './progress.js';
import {
  collectAxis,
  hidingPasswords,
  parseShard,
  patienceOption,
  solverCommand,
  workersOption,
  workerThreadsOption,
} from './sweep-options.js';
import { conclude, warn } from './sweep-report.js';

interface SweepFlags {
  out?: string;
  vary?: unknown[];
  workers: number;
  threads?: number;
  backend: BackendFlag;
  timeout: number;
  shard?: Shard;
  queue?: string;
  patience: number;
  check?: boolean;
  show?: number;
  force?: boolean;
}

/** Further points without an answer are only counted. */
const MOST_COMPLAINTS = 20;

const EXAMPLES = `
Examples:
  sessile sweep study.yaml --out study                                 run it again to go on after a stop
  sessile sweep scene.json --vary substrate.angle=30:150:7 --out angles
  sessile sweep study.yaml --check                                     validate every point
  sessile sweep study.yaml --out study --shard 2/8                     then: sessile merge study
  sessile sweep study.yaml --out study --queue redis://host:6379       elsewhere: sessile worker --queue …`;

export function define(command: Command): void {
  hidingPasswords(command)
    .description('run a scene over ranges of its values, for a table and a phase diagram')
    .argument('<file>', 'a sweep file in JSON or YAML; with --vary, a scene')
    .addOption(outOption().makeOptionMandatory(false))
    .option('--vary <key=values>', 'an axis: key=from:to:count[:log] or key=a,b,c; may be repeated', collectAxis)
    .addOption(workersOption())
    .addOption(workerThreadsOption())
    .addOption(backendOption())
    .option('--timeout <seconds>', 'give up on a point after this long; 0 is no limit', parseSeconds, 3600)
    .option('--shard <i/n>', 'run only part i of n, counting from 1', parseShard)
    .addOption(
      new Option('--queue <url>', 'leave the points to `sessile worker`s').conflicts(['workers', 'threads', 'backend']),
    )
    .addOption(patienceOption())
    .option('--check', 'validate every point, and run none')
    .option('--show <point>', "print one point's scene, and run none", parseCount)
    .addOption(new Option('-f, --force', 'discard the results in the folder').conflicts('shard'))
    .addHelpText('after', EXAMPLES)
    .action(sweep);
}

async function sweep(path: string, flags: SweepFlags): Promise<void> {
  const address = flags.queue === undefined ? undefined : parseAddress(flags.queue);
  const plan = await readPlan(path, flags.vary);
  if (flags.show !== undefined) return show(plan, flags.show);
  if (flags.check) return check(plan, pointsOf(plan.axes, flags.shard));
  if (!flags.out) throw new InputError('give a folder for the results, with --out <dir>');
  const link =
    address && (await (await import('../sweep/queue/link.js')).Link.open(address, { patience: flags.patience, say }));
  await run(plan, Store.claim(flags.out, plan.manifest, warn, flags.force), link, flags);
}

async function show(plan: Plan, point: number): Promise<void> {
  const count = pointCount(plan.axes);
  if (point >= count) throw new InputError(`--show: the points of this sweep are 0 to ${count - 1}`);
  const fault = await plan.faultAt(point);
  if (fault) throw fault;
  process.stdout.write(`${JSON.stringify(plan.sceneAt(point), null, 2)}\n`);
}

async function check(plan: Plan, points: readonly number[]): Promise<void> {
  const progress = new ProgressLine();
  let faults = 0;
  for (const [i, point] of points.entries()) {
    progress.update(() => `checked ${i} of ${points.length} points`);
    const fault = await plan.faultAt(point);
    if (!fault || faults++ >= MOST_COMPLAINTS) continue;
    progress.clear();
    say(`error: ${fault.message}`);
  }
  progress.clear();
  say(`Valid points: ${points.length - faults} of ${points.length}.`);
  if (faults > 0) process.exitCode = EXIT.badInput;
}

async function run(plan: Plan, store: Store, link: Link | undefined, flags: SweepFlags): Promise<void> {
  const { shard, workers, threads, backend, timeout } = flags;
  const points = pointsOf(plan.axes, shard);
  const results = store.results(points);
  const pending = points.filter((point) => {
    const result = results.get(point);
    return !result || !isFinal(result);
  });
  say(`${counted(points.length, 'point')}: ${points.length - pending.length} done, ${pending.length} to run.`);
  const narrator = narrate(plan, pending.length);
  const onResult = (point: number, result: Result): void => {
    store.save(point, result);
    results.set(point, result);
    narrator.tell(point, result);
  };
  const batch: Batch = { plan, points: pending, timeout, onResult, signal: interruption() };
  try {
    if (link) {
      if (pending.length > 0) say(`They wait for workers: sessile worker --queue ${link.address.shown}`);
      await (await import('../sweep/queue/dispatch.js')).dispatch(batch, shard ?? WHOLE, link);
    } else await runLocally(batch, solverCommand(backend, Math.min(workers, pending.length || 1), threads), workers);
  } finally {
    narrator.clear();
  }
  if (batch.signal.aborted) say(`Stopped by ${batch.signal.reason}. Run the same command to go on.`);
  conclude(points, results);
  if (shard) say(`When all ${shard.count} shards have ended, \`sessile merge\` makes the table and the diagram.`);
  else say(`Wrote ${writeReport(store, results).join(', ')}`);
}

/** Keeps the progress line, and names the points that get no answer as they come. */
function narrate(plan: Plan, total: number): { tell(point: number, result: Result): void; clear(): void } {
  const progress = new ProgressLine();
  const start = performance.now();
  let [done, complaints] = [0, 0];
  return {
    tell(point, result) {
      done++;
      if (!isAnswer(result) && complaints++ < MOST_COMPLAINTS) {
        progress.clear();
        warn(`${describePoint(plan.axes, point)}: ${result.status}${result.reason ? `: ${result.reason}` : ''}`);
      }
      progress.update(() => {
        const seconds = Math.ceil((((performance.now() - start) / 1000) * (total - done)) / done);
        return `${done} of ${total} points, about ${seconds > 120 ? `${Math.round(seconds / 60)} min` : `${seconds} s`} to go`;
      });
    },
    clear: () => progress.clear(),
  };
}
