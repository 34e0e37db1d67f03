// Resting places on dense patterns, beside those of very short implicit steps and of threshold dynamics at a fine δt.

import { parseArgs } from 'node:util';
import { markdownTable } from '../src/app/bench/table.js';
import { sizeOf } from '../src/mesh/integrals.js';
import { denseScene, lineDistance } from './dense/scenes.js';
import { solve } from './harness/solve.js';

/** One of each kind, with no ramp. */
const SEEDS = '8,1,2,7';
const options = {
  seeds: { type: 'string', default: SEEDS },
  'time-step': { type: 'string', default: '2e-4' },
} as const;
const { values } = parseArgs({ options });

const rows = [];
for (const seed of values.seeds.split(',').map(Number)) {
  const dense = denseScene(seed);
  const usual = await solve(dense.scene);
  const short = await solve(dense.scene, { plain: true });
  const threshold = await solve({ ...dense.scene, method: { timeStep: Number(values['time-step']) } });
  const apart = [short, threshold].map(
    (other) => `${((100 * lineDistance(usual, other, dense)) / sizeOf(1, 3)).toFixed(2)}%`,
  );
  rows.push([
    `${dense.kind}, pitch ${dense.pitch.toFixed(2)}`,
    `${usual.sharpSteps}`,
    `${short.sharpSteps}`,
    apart[0],
    `${threshold.steps}`,
    apart[1],
  ]);
}
console.log(
  markdownTable([
    ['Pattern', 'Steps', 'Short steps', 'Their line is off by', 'Threshold steps', 'Their line is off by'],
    ...rows,
  ]),
);
