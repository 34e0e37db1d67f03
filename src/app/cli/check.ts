// `sessile check`: validates a scene, says how it was understood and what it will cost, and draws its start.

import { existsSync } from 'node:fs';
import { dirname, join, parse } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../errors.js';
import { withBathFramed } from '../../io/picture/bath.js';
import { type Box, boxAround } from '../../io/picture/box.js';
import { FROM_ABOVE, OBLIQUE } from '../../io/picture/camera.js';
import { repeated } from '../../io/picture/cell.js';
import { buildModels, type Models, subjectOf } from '../../io/picture/model.js';
import { encodePng } from '../../io/picture/png.js';
import { defaultView, render } from '../../io/picture/render.js';
import { makeFolder, writeAtomic } from '../../io/write/atomic.js';
import { type Bounds, boundsOf, longestSide } from '../../mesh/vector.js';
import { loadScene, Simulation } from '../../node.js';
import { shortNumber, unitSymbol } from '../../scene/amounts.js';
import { estimateCost } from '../../solve/cost.js';
import { tooFineToFollow } from '../../solve/doubts.js';
import { lostRoughness } from '../../solve/roughness.js';
import { counted } from './announce.js';
import { inspectLayout, isLayout, layoutRows } from './check-layout.js';
import { say } from './exit.js';
import { type BackendFlag, backendOption } from './options.js';
import { type Findings, type Row, understood } from './understood.js';

interface CheckFlags {
  picture?: string | false;
  backend: BackendFlag;
  force?: boolean;
}

/** The picture shows the pattern to this many times the liquid's size on each side, so that drops stay visible. */
const WIDEST_VIEW = 10;
/** A few steps are timed, for about this long at most, and only in scenes that are small enough for a quick answer. */
const TRIAL = { milliseconds: 1500, steps: 6, nodes: 50_000 };

const EXAMPLES = `
Examples:
  sessile check scene.json                draws scene.pattern.png beside the scene
  sessile check scene.json --no-picture   writes nothing
  sessile check chip.gds                  lists a layout's layers, names and extent, and draws it`;

export function define(command: Command): void {
  command
    .description('validate a scene, draw its pattern and estimate the cost')
    .argument('<scene>', 'a JSON or YAML file, or a layout in SVG, DXF, GDSII or Gerber')
    .option('--picture <file>', 'where to put the picture (default: <scene>.pattern.png, redrawn each time)')
    .option('--no-picture', 'draw nothing')
    .option('-f, --force', 'replace the file that --picture names')
    .addOption(backendOption())
    .addHelpText('after', EXAMPLES)
    .action(check);
}

/** The starting drops, and the mask and patches around them. */
function startModel(simulation: Simulation): Models {
  const { dimension, problem, unit } = simulation;
  const shaped = problem.solid && !problem.solid.flatWall;
  const drops = shaped ? simulation.summary().drops : undefined;
  const [subject] = withBathFramed([subjectOf(simulation.meshes(), problem.solid, drops)]);
  const { low, high } = boxAround(subject.meshes.map((mesh) => mesh.points));
  const reach = WIDEST_VIEW * longestSide({ low, high });
  const include: Box = { low: [...low], high: [...high] };
  for (const bounds of simulation.patternBounds) {
    for (let axis = 0; axis < dimension - 1; axis++) {
      const [from, to] = [bounds[axis], bounds[axis + 2]];
      if (!Number.isFinite(to - from)) continue;
      include.low[axis] = Math.min(include.low[axis], Math.max(from, low[axis] - reach));
      include.high[axis] = Math.max(include.high[axis], Math.min(to, high[axis] + reach));
    }
  }
  const { copies } = problem;
  const built = buildModels([subject], {
    dimension,
    unit: unitSymbol(unit),
    include,
    electrodes: simulation.electrodeMap,
    copies,
  });
  const [model] = built.models;
  return { ...built, models: [repeated(model, subject, built.images, { ...built, size: model.size })] };
}

/** The quickest of a few steps, in seconds: the first ones also pay for compiling. */
async function timeSteps(simulation: Simulation): Promise<number> {
  const deadline = performance.now() + TRIAL.milliseconds;
  let quickest = Infinity;
  for (let step = 0; step < TRIAL.steps && !simulation.done && performance.now() < deadline; step++) {
    const start = performance.now();
    await simulation.step();
    quickest = Math.min(quickest, (performance.now() - start) / 1000);
  }
  return quickest;
}

async function cost(simulation: Simulation): Promise<Row[]> {
  const { stop } = simulation.problem;
  const { timeStep, gridCells } = estimateCost(simulation.problem);
  const { nodes } = simulation.progress();
  const seconds = nodes <= TRIAL.nodes ? await timeSteps(simulation) : Infinity;
  const rows: Row[] = [
    [
      'cost',
      simulation.problem.bath
        ? `${nodes} surface nodes`
        : `${nodes} surface nodes and ${shortNumber(gridCells, 2)} grid cells, at a time step of ${shortNumber(timeStep, 3)}`,
    ],
  ];
  if (seconds < Infinity)
    rows.push(['', `about ${shortNumber(1000 * seconds, 2)} ms a step on ${simulation.backend.kind}`]);
  if (typeof stop === 'string') return [...rows, ['', 'the number of steps depends on how far the liquid has to move']];
  const steps = Math.ceil(stop.time / timeStep - 1e-9);
  return [
    ...rows,
    ['', counted(steps, 'step') + (seconds < Infinity ? `, so about ${shortNumber(steps * seconds, 1)} s` : '')],
  ];
}

/** Draws the picture, unless none is wanted, and prints the findings. */
function report(path: string, { picture }: CheckFlags, { verdict, rows, warnings, model }: Findings): void {
  if (picture !== false) {
    const target = picture ?? join(dirname(path), `${parse(path).name}.pattern.png`);
    const shown = model();
    makeFolder(dirname(target));
    // From above, shapes could not be told from a pattern.
    writeAtomic(target, encodePng(render(shown, defaultView([shown], shown.solids ? OBLIQUE : FROM_ABOVE))));
    rows.push(['picture', target]);
  }
  say([`${path} is ${verdict}.`, ...rows.map(([name, text]) => `  ${name.padEnd(12)}${text}`)].join('\n'));
  for (const warning of warnings) say(`warning: ${warning}`);
}

async function check(path: string, flags: CheckFlags): Promise<void> {
  const { picture, backend, force } = flags;
  if (picture && !force && existsSync(picture)) throw new InputError(`${picture} exists. Add --force to replace it.`);
  if (await isLayout(path)) return report(path, flags, await inspectLayout(path));
  const simulation = await Simulation.create(await loadScene(path), { backend });
  try {
    const pictured = startModel(simulation);
    const layouts = [...simulation.plates.flatMap((plate) => plate.layouts), ...simulation.readings.prisms];
    const { problem } = simulation;
    const starts = (): Bounds[] => simulation.meshes().map(({ points }) => boundsOf(points));
    report(path, flags, {
      verdict: 'a valid scene',
      rows: [...understood(simulation, pictured), ...layoutRows(layouts, simulation.unit), ...(await cost(simulation))],
      warnings: [...simulation.fileWarnings, ...tooFineToFollow(problem), ...lostRoughness(problem, starts)],
      model: () => pictured.models[0],
    });
  } finally {
    await simulation.dispose();
  }
}
