// `sessile heat`: solves a heat problem and writes the probes, the field for ParaView and a picture.

import { join } from 'node:path';
import type { Command } from 'commander';
import type { Backend } from '../../compute/backend.js';
import { openNodeBackend } from '../../compute/node/index.js';
import { type Domain, sides } from '../../heat/domain/domain.js';
import { sampleMesh, sampleSlices } from '../../heat/mesh.js';
import { type HeatSolution, solveHeat } from '../../heat/solve.js';
import { drawField } from '../../io/picture/draw-field.js';
import { encodePng } from '../../io/picture/png.js';
import { readDocument } from '../../io/read/file.js';
import { makeFolder, refuseOverwrite, writeAtomic } from '../../io/write/atomic.js';
import { fieldVtu } from '../../io/write/vtk.js';
import { shortNumber } from '../../scene/amounts.js';
import { located } from '../../scene/document.js';
import { type HeatInput, readHeatProblem } from '../../scene/heat-problem.js';
import { EXIT, say } from './exit.js';
import { type BackendFlag, backendOption, forceOption, outOption, threadsOption } from './options.js';
import { ProgressLine } from './progress.js';

const FORMAT_VERSION = 1;
const FILES = { summary: 'summary.json', field: 'field.vtu', picture: 'field.png' };
/** Cells along the longest side, at least, in the mesh and in the picture's planes. */
const LEAST_CELLS = { mesh: { 2: 100, 3: 24 }, picture: { 2: 140, 3: 48 } };

interface Flags {
  out: string;
  backend: BackendFlag;
  threads?: number;
  force?: boolean;
  quiet?: boolean;
}

async function writeField(solution: HeatSolution, domain: Domain, folder: string): Promise<void> {
  const spacing = (use: keyof typeof LEAST_CELLS): number =>
    Math.min(solution.spacing, Math.max(...sides(domain)) / LEAST_CELLS[use][domain.dimension]);
  const mesh = await sampleMesh(solution, domain, spacing('mesh'));
  writeAtomic(join(folder, FILES.field), fieldVtu(mesh, solution.time));
  const slices = await sampleSlices(solution, domain, spacing('picture'));
  writeAtomic(join(folder, FILES.picture), encodePng(drawField(domain, slices)));
}

async function solveInto({ problem, options, probes }: HeatInput, backend: Backend, flags: Flags): Promise<void> {
  const started = performance.now();
  const progress = new ProgressLine(flags.quiet);
  const solution = await solveHeat(problem, backend, {
    ...options,
    onStep: (step, steps) => progress.update(() => `step ${step} of ${steps}`),
    onWarning(message) {
      progress.clear();
      say(`warning: ${message}`);
    },
  }).finally(() => progress.clear());

  await writeField(solution, problem.domain, flags.out);
  const { at, status, ...facts } = solution;
  const summary = {
    formatVersion: FORMAT_VERSION,
    status,
    probes: [...(await at(probes))],
    ...facts,
    backend: { kind: backend.kind, adapter: backend.adapter },
    seconds: { total: (performance.now() - started) / 1000 },
  };
  // The summary comes last: where it stands, the other files are complete.
  writeAtomic(join(flags.out, FILES.summary), `${JSON.stringify(summary, null, 2)}\n`);
  if (status !== 'finished') process.exitCode = EXIT.failed;
  if (status !== 'finished' || !flags.quiet) {
    say(
      `${status} at t = ${shortNumber(solution.time)} after ${solution.steps} steps. The results are in ${flags.out}.`,
    );
  }
}

async function heat(file: string, flags: Flags): Promise<void> {
  const document = await readDocument(file);
  const blameFile = (error: unknown): never => {
    throw located(document, error);
  };
  const input = await Promise.resolve(document.data).then(readHeatProblem).catch(blameFile);
  if (!flags.force) refuseOverwrite(flags.out, Object.values(FILES));
  makeFolder(flags.out);
  const backend = await openNodeBackend(flags.backend, { threads: flags.threads });
  await solveInto(input, backend, flags)
    .catch(blameFile)
    .finally(() => backend.dispose());
}

export function define(command: Command): void {
  command
    .description('solve the heat equation in a bounded domain')
    .argument('<problem>', 'the problem, as JSON or YAML')
    .addOption(outOption())
    .addOption(backendOption())
    .addOption(threadsOption())
    .addOption(forceOption())
    .option('-q, --quiet', 'print only warnings and errors')
    .addHelpText('after', '\nExample:\n  sessile heat examples/heat/ellipse.json --out result')
    .action(heat);
}
