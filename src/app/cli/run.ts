// `sessile run`: its options, and what it does about an earlier run in the same folder.

import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { type Command, Option } from 'commander';
import { InputError } from '../../errors.js';
import { hashScene } from '../../io/read/scene-hash.js';
import { succeeded } from '../../io/verdict.js';
import { Checkpoints } from '../../io/write/checkpoint.js';
import { ResultFolder } from '../../io/write/result-folder.js';
import { Simulation } from '../../node.js';
import type { AnswerFlags } from './answer.js';
import { easeCompiler } from './compiler.js';
import { EXIT, print, say } from './exit.js';
import { interruption } from './interruption.js';
import { Job, type JobOptions, type SavedJob } from './job.js';
import { backendOption, forceOption, outOption, parseCount, parseSeconds, threadsOption } from './options.js';
import { ProgressLine } from './progress.js';
import { readScene, STDIN } from './stdin.js';

interface RunFlags extends JobOptions, AnswerFlags {
  out?: string;
  json?: boolean;
  lines?: boolean;
  force?: boolean;
  resume?: boolean;
}

const EXAMPLES = `
Examples:
  sessile run scene.json --out result                  then open result/report.html
  sessile run scene.json --out result --force          again, after changing the scene
  sessile run scene.json --out result --resume         go on after Ctrl-C, a kill or a crash
  sessile run scene.json --out movie --frame-every 1   every step, for ParaView (movie/series.pvd)
  sessile run - --json < scene.json                    the summary on stdout, and no folder
  sessile run - --lines                                one scene to a line, answered as it comes`;

const OF_A_FOLDER = ['force', 'resume', 'checkpointEvery', 'frameEvery'] as const;

export function define(command: Command): void {
  command
    .description('simulate a scene and write its results')
    .argument('<scene>', 'a JSON or YAML file, or - for standard input')
    .addOption(outOption().makeOptionMandatory(false))
    .option('--json', 'print the summary on stdout; --out is then optional')
    .addOption(new Option('--lines', 'read one JSON scene to a line, and print a line for each').conflicts('out'))
    .addOption(new Option('--surfaces', "with --json or --lines: add each drop's surface as arrays").conflicts('out'))
    .addOption(backendOption())
    .addOption(threadsOption())
    .addOption(forceOption())
    .addOption(new Option('--resume', 'go on from the last checkpoint, or start if there is none').conflicts('force'))
    .option(
      '--checkpoint-every <seconds>',
      'time between checkpoints (default: 60, or more if they are slow)',
      parseSeconds,
    )
    .option('--frame-every <steps>', 'steps between frames, 0 for none (default: a few frames)', parseCount)
    .addOption(new Option('--summary-only', 'write summary.json and no other result').conflicts('frameEvery'))
    .addOption(
      new Option('--precision <bits>', 'of the heat step; f64 needs the CPU (default: f32)').choices(['f32', 'f64']),
    )
    .option('-q, --quiet', 'print only warnings and errors')
    .addHelpText('after', EXAMPLES)
    .action(async (path: string, flags: RunFlags) => {
      const { out, json, lines } = flags;
      if (out !== undefined) {
        process.exitCode = await run(path, out, flags);
        if (json) await print(readFileSync(join(out, 'summary.json')));
        return;
      }
      if (!json && !lines)
        command.error("error: required option '-o, --out <dir>' not specified, nor --json or --lines");
      const needless = command.options.find((option) =>
        OF_A_FOLDER.some((key) => option.attributeName() === key && key in flags),
      );
      if (needless) command.error(`error: option '${needless.long}' needs --out`);
      const { answerLines, answerOne } = await import('./answer.js');
      process.exitCode = await (lines ? answerLines : answerOne)(path, flags);
    });
}

/** The exit status of an earlier run of this scene, if it went to its end. */
function earlierEnd(folder: ResultFolder, sceneHash: string): number | undefined {
  const earlier = folder.earlierSummary();
  if (!earlier) return undefined;
  if (earlier.sceneHash !== sceneHash || !earlier.status) {
    throw new InputError(
      `${folder.path} holds the result of a different scene. Use --force to replace it, or choose another --out.`,
    );
  }
  if (earlier.interrupted) return undefined;
  say(`Nothing to resume: the run in ${folder.path} has ended, with status "${earlier.status}".`);
  return succeeded({ status: earlier.status }) ? EXIT.done : EXIT.failed;
}

async function run(path: string, out: string, flags: RunFlags): Promise<number> {
  const { backend, precision, threads } = flags;
  const file = await readScene(path);
  const folder = new ResultFolder(out);
  const line = new ProgressLine(flags.quiet);
  const onMeshing = (): void => line.update(() => 'making a mesh');
  // Until there is a state to save, a signal ends the process as it would any other.
  const create = (saved?: SavedJob): Promise<Simulation> =>
    Simulation.create(file, { backend, precision, threads, onMeshing, checkpoint: saved?.simulation }).finally(() =>
      line.clear(),
    );

  // A new run is set up first: its messages about a missing mask name the key, and a bad scene matters more than a used folder.
  const fresh = flags.resume ? undefined : await create();
  const sceneHash = await hashScene(file);
  const checkpoints = new Checkpoints<SavedJob>(folder.path, sceneHash);
  const saved = flags.resume ? checkpoints.load((warning) => say(`warning: ${warning}`)) : undefined;
  if (!flags.resume && !flags.force) folder.refuseIfUsed();
  if (flags.resume && !saved) {
    const status = earlierEnd(folder, sceneHash);
    if (status !== undefined) return status;
    if (!flags.quiet) say(`There is no sound checkpoint in ${folder.path}, so the run starts from the beginning.`);
  }
  const simulation = fresh ?? (await create(saved));
  try {
    folder.open();
    if (!saved) checkpoints.remove();
    const title = file.scene.name ?? (path === STDIN ? 'A scene' : basename(path));
    easeCompiler();
    return await new Job(
      { simulation, folder, checkpoints, sceneHash, title, signal: interruption(), line },
      flags,
      saved,
    ).complete();
  } finally {
    await simulation.dispose();
  }
}
