// Resting places on dense patterns, beside those of very short implicit steps and of threshold dynamics at a fine δt.

import { parseArgs } from 'node:util';
import { markdownTable } from '../src/app/bench/table.js';
import { sizeOf } from '../src/mesh/integrals.js';
import { denseScene, lineDistance } from './dense/scenes.js';
import { solve } from './harness/solve.js';

/** Each kind, with no ramp, and a way short enough for threshold dynamics to go in minutes. */
const options = { seeds: { type: 'string', default: '8,4,37,2,23' } } as const;
const TIME_STEPS = [5e-4, 1.25e-4];
/** Threshold dynamics that still creeps is compared as it then is. */
const mostSteps = 1000;
const { values } = parseArgs({ options });

const rows = [];
for (const seed of values.seeds.split(',').map(Number)) {
  const dense = denseScene(seed);
  const usual = await solve(dense.scene);
  const others = [await solve(dense.scene, { plain: true })];
  for (const timeStep of TIME_STEPS) others.push(await solve({ ...dense.scene, method: { timeStep } }, { mostSteps }));
  const cells = others.map((other) => {
    const apart = (100 * lineDistance(usual, other, dense)) / sizeOf(1, 3);
    return `${apart.toFixed(1)}% (${other.steps + other.sharpSteps})`;
  });
  rows.push([`${dense.kind}, pitch ${dense.pitch.toFixed(2)} (${usual.sharpSteps})`, ...cells]);
}
console.log("The distance from the default run's contact line, over the size, and (steps)");
console.log(markdownTable([['Pattern', 'Short implicit steps', ...TIME_STEPS.map((each) => `δt = ${each}`)], ...rows]));
