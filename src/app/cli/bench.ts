// `sessile bench`: times whole runs and a step's stages on this machine's GPU and CPU, and writes a table, JSON and a plot.

import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { type Command, Option } from 'commander';
import type { Backend } from '../../compute/backend.js';
import { openNodeBackend } from '../../compute/node/index.js';
import { BackendError } from '../../errors.js';
import { VERSION } from '../../io/version.js';
import { makeFolder, refuseOverwrite, writeAtomic } from '../../io/write/atomic.js';
import { timeBackends } from '../bench/ladder.js';
import { type BenchReport, benchPlot, benchTable } from '../bench/report.js';
import { EXIT, say } from './exit.js';
import { forceOption, outOption, parsePositiveCount, parseSeconds } from './options.js';

const FILES = { data: 'bench.json', table: 'bench.txt', plot: 'bench.svg' };

interface Flags {
  out: string;
  repeats: number;
  seconds: number;
  force?: boolean;
  quiet?: boolean;
}

export function define(command: Command): void {
  command
    .description("time whole runs, and each stage of a step, on this machine's GPU and CPU")
    .addOption(outOption().default('sessile-bench'))
    .addOption(forceOption())
    .option('--seconds <seconds>', 'try larger drops for at most about this long', parseSeconds, 55)
    .option('--repeats <count>', 'warm repeats of each timing', parsePositiveCount, 5)
    .addOption(new Option('--quick', 'only the smallest drops, with 3 repeats').implies({ seconds: 0, repeats: 3 }))
    .option('-q, --quiet', 'print only the table and errors')
    .addHelpText(
      'after',
      '\nExamples:\n  sessile bench\n  sessile bench --seconds 600 --out long   up to a million nodes',
    )
    .action(bench);
}

async function openBoth(): Promise<{ backends: Backend[]; noAdapter?: string }> {
  const cpu = await openNodeBackend('cpu');
  try {
    return { backends: [cpu, await openNodeBackend('webgpu')] };
  } catch (error) {
    if (!(error instanceof BackendError)) throw error;
    return { backends: [cpu], noAdapter: error.message };
  }
}

function thisMachine(): BenchReport['machine'] {
  return {
    sessile: VERSION,
    node: process.versions.node,
    platform: `${process.platform} ${process.arch}`,
    processor: cpus()[0]?.model ?? 'unknown processor',
    cores: availableParallelism(),
  };
}

async function bench({ out, repeats, seconds, force, quiet }: Flags): Promise<void> {
  if (!force) refuseOverwrite(out, Object.values(FILES));
  makeFolder(out);
  const { backends, noAdapter } = await openBoth();
  const onSize = ({ kind }: Backend, work: string): void => {
    if (!quiet) say(`Timing ${work} on ${kind}`);
  };
  const times = await timeBackends(backends, { repeats, seconds, onSize }).finally(() => {
    for (const backend of backends) backend.dispose();
  });
  const report: BenchReport = { formatVersion: 1, machine: thisMachine(), repeats, backends: times, noAdapter };
  const table = benchTable(report);
  process.stdout.write(table);
  writeAtomic(join(out, FILES.table), table);
  writeAtomic(join(out, FILES.plot), benchPlot(report));
  writeAtomic(join(out, FILES.data), `${JSON.stringify(report, null, 2)}\n`);
  if (!quiet) say(`The table, its data and a plot are in ${out}.`);
  for (const { kind, failure } of times) {
    if (!failure) continue;
    say(`error: the ${kind} back end failed: ${failure}`);
    process.exitCode = EXIT.failed;
  }
}
