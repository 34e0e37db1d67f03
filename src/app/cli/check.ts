// `sessile check`: validates a scene, says how it was understood and what it will cost, and draws its start.

import { existsSync } from 'node:fs';
import { dirname, join, parse } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../errors.js';
import { FROM_ABOVE } from '../../io/picture/camera.js';
import { type Box, boxAround, buildModel, type Model } from '../../io/picture/model.js';
import { shortNumber } from '../../io/picture/plot.js';
import { encodePng } from '../../io/picture/png.js';
import { defaultView, render } from '../../io/picture/render.js';
import { quantity, unitSymbol } from '../../io/result.js';
import { makeFolder, writeAtomic } from '../../io/write/atomic.js';
import { longestSide } from '../../mesh/vector.js';
import { loadScene, Simulation } from '../../node.js';
import { estimateCost } from '../../solve/cost.js';
import { counted } from './announce.js';
import { say } from './exit.js';
import { type BackendFlag, backendOption } from './options.js';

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
  sessile check scene.json --no-picture   writes nothing`;

export function define(command: Command): void {
  command
    .description('validate a scene, draw its pattern and estimate the cost')
    .argument('<scene>', 'a JSON or YAML file')
    .option('--picture <file>', 'where to put the picture (default: <scene>.pattern.png, redrawn each time)')
    .option('--no-picture', 'draw nothing')
    .option('-f, --force', 'replace the file that --picture names')
    .addOption(backendOption())
    .addHelpText('after', EXAMPLES)
    .action(check);
}

/** The starting drops, and the mask and patches around them. */
function startModel(simulation: Simulation): Model {
  const { dimension, pattern, unit } = simulation;
  const meshes = simulation.meshes();
  const { low, high } = boxAround(meshes.map((mesh) => mesh.points));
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
  return buildModel({ dimension, meshes, pattern, unit: unitSymbol(unit), include }).model;
}

function understood(simulation: Simulation, { wall }: Model): string[][] {
  const { dimension, unit, problem } = simulation;
  const { stop, gravity, ramp } = problem;
  const { drops, volume } = simulation.progress();
  const angles = wall && [...new Set([wall.low, wall.high].map((angle) => `${shortNumber(angle, 3)}°`))].join(' to ');
  const end = typeof stop === 'string' ? stop : `time ${shortNumber(stop.time)}`;
  return [
    ['liquid', `${counted(drops, 'drop')} in ${dimension}D, volume ${quantity(volume, unit, dimension)}`],
    ['wall', angles ? `Young angle ${angles} in the picture; ${problem.wall} model` : 'none: free space'],
    [
      'gravity',
      gravity ? `capillary length ${quantity(gravity.capillaryLength, unit)}, tilt ${gravity.tilt}°` : 'none',
    ],
    ['stops at', ramp ? `${end}, for each of ${counted(ramp.length, 'volume')}` : end],
  ];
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

async function cost(simulation: Simulation): Promise<string[][]> {
  const { stop } = simulation.problem;
  const { timeStep, gridCells } = estimateCost(simulation.problem);
  const { nodes } = simulation.progress();
  const seconds = nodes <= TRIAL.nodes ? await timeSteps(simulation) : Infinity;
  const rows = [
    [
      'cost',
      `${nodes} surface nodes and ${shortNumber(gridCells, 2)} grid cells, at a time step of ${shortNumber(timeStep, 3)}`,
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

async function check(path: string, { picture, backend, force }: CheckFlags): Promise<void> {
  if (picture && !force && existsSync(picture)) throw new InputError(`${picture} exists. Add --force to replace it.`);
  const simulation = await Simulation.create(await loadScene(path), { backend });
  try {
    const model = startModel(simulation);
    const rows = [...understood(simulation, model), ...(await cost(simulation))];
    if (picture !== false) {
      const target = picture ?? join(dirname(path), `${parse(path).name}.pattern.png`);
      makeFolder(dirname(target));
      writeAtomic(target, encodePng(render(model, defaultView(model, FROM_ABOVE))));
      rows.push(['picture', target]);
    }
    say([`${path} is a valid scene.`, ...rows.map(([name, text]) => `  ${name.padEnd(10)}${text}`)].join('\n'));
  } finally {
    await simulation.dispose();
  }
}
