// Heat steps to an equilibrium, against plain stepping; and how far a fixed δt leaves the drop from the right shape.

import { markdownTable } from '../src/app/bench/table.js';
import { atMost } from './harness/bars.js';
import { solve } from './harness/solve.js';
import { shapeError, shapeMeasures } from './peers/measures.js';
import { CASES, sceneOf } from './peers/patterns.js';

const TIME_STEP = 5e-4;
/** Along a stripe or off a saddle, the mesh's own bias may keep plain steps creeping for ever. */
const MOST_PLAIN_STEPS = 400;
const cases = {
  'Cap, 60°': { ...CASES.stripe, background: 60, patch: 60, radius: 0.3 },
  Cross: CASES.cross,
  Stripe: CASES.stripe,
  Rectangle: CASES.rectangle,
};

const rows = [
  ['Case', 'Plain steps', 'Accelerated', 'Apart', 'Error at this δt', 'With no δt given: heat + implicit steps'],
];
let [ratio, apart] = [0, 0];
for (const [name, drop] of Object.entries(cases)) {
  const fixed = { ...sceneOf(drop), method: { timeStep: TIME_STEP } };
  const [plain, quick, chosen] = [
    await solve(fixed, { plain: true, mostSteps: MOST_PLAIN_STEPS }),
    await solve(fixed),
    await solve(sceneOf(drop)),
  ];
  const distance = shapeError(shapeMeasures(quick.drops[0]), shapeMeasures(plain.drops[0]), drop.radius);
  const percents = [distance, quick.errorEstimate ?? Number.NaN].map((value) => `${(100 * value).toFixed(2)}%`);
  rows.push([
    name,
    `${plain.status === 'running' ? 'over ' : ''}${plain.steps}`,
    `${quick.steps}`,
    ...percents,
    `${chosen.steps} + ${chosen.sharpSteps}`,
  ]);
  ratio = Math.max(ratio, quick.steps / plain.steps, (chosen.steps + chosen.sharpSteps) / plain.steps);
  apart = Math.max(apart, distance);
}
console.log(`δt = ${TIME_STEP}\n${markdownTable(rows)}`);
atMost('Most steps over those of plain stepping', ratio, 0.2);
atMost('Furthest from where plain stepping ends', apart, 0.01);
