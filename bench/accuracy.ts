// The error of equilibria, and the engine's own estimate of it, against closed forms and Surface Evolver.
// Errors are the worst of the apex height and the contact line's reach, in percent of the drop's size.

import { markdownTable } from '../src/app/bench/table.js';
import { atMost } from './harness/bars.js';
import { solve } from './harness/solve.js';
import { keptReference } from './peers/evolver.js';
import { SHAPE_MEASURES, type ShapeMeasures, shapeMeasures } from './peers/measures.js';
import { CASES, type PatternedDrop, sceneOf } from './peers/patterns.js';
import { cap, heavyDrop, hemisphereVolume, pinnedCap } from './references/closed-forms.js';

const TOLERANCES = [0.03, 0.01, 0.003];
const SIZE = 0.3;
const VOLUME = hemisphereVolume(SIZE);

interface Case {
  name: string;
  scene: object;
  size: number;
  reference: ShapeMeasures;
}

function round(
  name: string,
  more: object,
  { apexHeight, baseRadius: r }: { apexHeight: number; baseRadius: number },
): Case {
  const reference = { apexHeight, onXAxis: r, onYAxis: r, maxX: r, maxDiagonal: r };
  return { name, scene: { drops: [{ center: [0, 0], radius: SIZE }], ...more }, size: SIZE, reference };
}

async function patterned(name: string, drop: PatternedDrop): Promise<Case> {
  return { name, scene: sceneOf(drop), size: drop.radius, reference: await keptReference(drop) };
}

const pad = (radius: number): object => ({
  substrate: { angle: 150, patches: [{ shape: 'disc', center: [0, 0], radius, angle: 30 }] },
});
const cases = [
  ...[5, 30, 120, 175].map((angle) => round(`Cap, ${angle}°`, { substrate: { angle } }, cap(VOLUME, angle))),
  round('Low on a disc', pad(0.45), pinnedCap(VOLUME, 0.45)),
  round('High on a disc', pad(0.18), pinnedCap(VOLUME, 0.18)),
  round('Heavy, 120°', { substrate: { angle: 120 }, gravity: { capillaryLength: 0.2 } }, heavyDrop(VOLUME, 120, 0.2)),
  round('Puddle, 60°', { substrate: { angle: 60 }, gravity: { capillaryLength: 0.1 } }, heavyDrop(VOLUME, 60, 0.1)),
  await patterned('Cross', CASES.cross),
  await patterned('Stripe', CASES.stripe),
  await patterned('Rectangle', CASES.rectangle),
  await patterned('Wide cross', { ...CASES.cross, halfX: 0.08, halfY: 0.08, background: 60, patch: 100 }),
  await patterned('Bulge on a stripe', { ...CASES.stripe, halfX: 0.1, halfY: 0.1, background: 130, patch: 70 }),
  await patterned('Square', { ...CASES.rectangle, halfX: 0.25, halfY: 0.25, background: 110, patch: 40 }),
];

const percent = (value: number): string => (100 * value).toFixed(3);
const rows = [['Case', ...TOLERANCES.flatMap((tolerance) => [`Error at ${tolerance}`, 'Estimate'])]];
let [overEstimate, overTolerance] = [0, 0];
for (const { name, scene, size, reference } of cases) {
  const row = [name];
  for (const tolerance of TOLERANCES) {
    const { drops, errorEstimate = Number.NaN } = await solve({ ...scene, method: { tolerance } });
    const shape = shapeMeasures(drops[0]);
    const error = Math.max(...SHAPE_MEASURES.map((measure) => Math.abs(shape[measure] - reference[measure]))) / size;
    row.push(percent(error), percent(errorEstimate));
    overEstimate = Math.max(overEstimate, error / errorEstimate);
    overTolerance = Math.max(overTolerance, error / tolerance);
  }
  rows.push(row);
}
console.log(markdownTable(rows));
atMost('Largest error over its estimate', overEstimate, 2);
atMost('Largest error over its tolerance', overTolerance, 1);
