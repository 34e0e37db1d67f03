// Threshold dynamics on shaped solids against closed forms, at two time steps. `--backend` chooses where it runs.

import { parseArgs } from 'node:util';
import { markdownTable } from '../src/app/bench/table.js';
import { atMost } from './harness/bars.js';
import { solve } from './harness/solve.js';
import { inCorner, onBall, onPost } from './references/on-solids.js';

const TIME_STEPS = [1e-3, 2.5e-4];
const CASES = {
  'On a ball, 60°': onBall(60),
  'On a ball, 115°': onBall(115),
  "Held on a post's edge at 120°": onPost(120),
  'In a square corner, 110°': inCorner(110),
};

const { values } = parseArgs({ options: { backend: { type: 'string', default: 'cpu' } } });
const backend = values.backend === 'webgpu' ? 'webgpu' : 'cpu';
const rows = [['Case', 'Wall', ...TIME_STEPS.flatMap((timeStep) => [`Area, δt = ${timeStep}`, 'Top'])]];
let worst = 0;
for (const [name, { scene, area, top }] of Object.entries(CASES)) {
  for (const wall of ['wedge', 'classic']) {
    const errors: number[] = [];
    for (const timeStep of TIME_STEPS) {
      const { status, drops } = await solve({ ...scene, method: { timeStep, wall } }, { backend });
      const rests = status === 'equilibrium' ? 1 : Number.NaN;
      errors.push(100 * rests * (drops[0].area / area - 1), 100 * rests * (drops[0].apexHeight / top - 1));
    }
    rows.push([name, `\`${wall}\``, ...errors.map((error) => `${error.toFixed(2)}%`)]);
    if (wall === 'wedge') worst = Math.max(worst, ...errors.slice(-2).map(Math.abs));
  }
}
console.log(markdownTable(rows));
atMost('Percent by which `wedge` is off at the shorter time step', worst, 0.5);
