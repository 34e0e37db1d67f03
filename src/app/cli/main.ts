// The `sessile` command: loads the subcommand that was asked for, runs it and exits.

import { Command } from 'commander';
import { VERSION } from '../../io/version.js';
import { exitNow, reportFailure } from './exit.js';
import { fitAddressLimit } from './restart.js';

interface Subcommand {
  /** Gives the command its description, options and action. An action sets `process.exitCode`, or throws. */
  define(command: Command): void;
}

/** In the order of `--help`. A call loads only the one it names, because start-up is a good part of a run. */
const SUBCOMMANDS: Record<string, () => Promise<Subcommand>> = {
  run: () => import('./run.js'),
  init: () => import('./init.js'),
  check: () => import('./check.js'),
  doctor: () => import('./doctor.js'),
  bench: () => import('./bench.js'),
  sweep: () => import('./sweep.js'),
  merge: () => import('./merge.js'),
  worker: () => import('./worker.js'),
  heat: () => import('./heat.js'),
};

const EXAMPLES = `
Examples:
  sessile init scene.json              write a starter scene
  sessile check scene.json             validate it, draw its pattern, estimate the cost
  sessile run scene.json --out result  simulate it, then open result/report.html
  sessile run --help                   the options of one command

Exit status: 0 finished as asked, 1 failed or did not converge, 2 wrong input or call.`;

async function main(argv: string[]): Promise<void> {
  await fitAddressLimit();
  const program = new Command('sessile')
    .description('How liquid drops settle, pin, split and merge on patterned surfaces and shaped solids.')
    .version(VERSION)
    .addHelpText('after', EXAMPLES)
    .showHelpAfterError('Add --help to see the options and examples.')
    .exitOverride();
  const names = Object.hasOwn(SUBCOMMANDS, argv[0]) ? [argv[0]] : Object.keys(SUBCOMMANDS);
  for (const name of names) (await SUBCOMMANDS[name]()).define(program.command(name));
  await program.parseAsync(argv, { from: 'user' });
}

// A reader that leaves early, as `head` does, must not end a run.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

main(process.argv.slice(2))
  .catch((error: unknown) => {
    process.exitCode = reportFailure(error);
  })
  .then(exitNow);
