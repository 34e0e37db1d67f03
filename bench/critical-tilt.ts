// The tilt at which a 3D drop slides, at three Bond numbers, beside Furmidge's law; and the force that holds it before
// its line has moved, beside the published first-order result for a circular line (arXiv:1610.06725).

import { markdownTable } from '../src/app/bench/table.js';
import type { SummaryDrop } from '../src/node.js';
import { atMost } from './harness/bars.js';
import { solve } from './harness/solve.js';

const [ADVANCING, RECEDING] = [100, 80];
/** (R/ℓ)², for the radius R = 1 of the hemisphere that the drop starts as. */
const BOND_NUMBERS = [0.4, 0.8, 1.6];
const VOLUME = (2 * Math.PI) / 3;
const TOLERANCE = 0.003;
/** Weight along the slope over γR(cos θ at the back − cos θ at the front). */
const PUBLISHED_FACTOR = Math.PI / 2;
/** Degrees: small, as the first order asks. */
const SMALL_TILT = 10;

const RADIANS = Math.PI / 180;
const cos = (degrees: number): number => Math.cos(degrees * RADIANS);

function lineOf({ contactLines = [] }: SummaryDrop): { width: number; back: number; front: number } {
  const line = contactLines[0].toSorted((a, b) => a[0] - b[0]);
  const across = line.map(([, y]) => y);
  return { width: Math.max(...across) - Math.min(...across), back: line[0][2], front: line[line.length - 1][2] };
}

const rows: string[][] = [];
const misses = { furmidge: 0, published: 0 };
for (const bond of BOND_NUMBERS) {
  const scene = { drops: [{ radius: 1 }], method: { tolerance: TOLERANCE } };
  const gravity = { capillaryLength: 1 / Math.sqrt(bond) };
  const weight = VOLUME * bond;
  const substrate = { angle: { advancing: ADVANCING, receding: RECEDING } };
  const { limit, drops } = await solve({ ...scene, substrate, gravity, limit: { vary: 'tilt', to: 90 } });
  const tilt = limit?.event === 'slides' ? limit.value : Number.NaN;
  const { width } = lineOf(drops[0]);
  const furmidge = Math.asin((width * (cos(RECEDING) - cos(ADVANCING))) / weight) / RADIANS;

  const holding = { angle: { advancing: 170, receding: 10 } };
  const held = await solve({ ...scene, substrate: holding, gravity: { ...gravity, tilt: SMALL_TILT } });
  const { back, front } = lineOf(held.drops[0]);
  const factor = (weight * Math.sin(SMALL_TILT * RADIANS)) / (cos(back) - cos(front));

  misses.furmidge = Math.max(misses.furmidge, Math.abs(Math.sin(tilt * RADIANS) / Math.sin(furmidge * RADIANS) - 1));
  misses.published = Math.max(misses.published, Math.abs(factor / PUBLISHED_FACTOR - 1));
  rows.push([`${bond}`, `${tilt.toFixed(2)}°`, width.toFixed(3), `${furmidge.toFixed(2)}°`, factor.toFixed(3)]);
}
console.log(
  markdownTable([
    ['Bond number', 'Critical tilt', 'Width', "Furmidge's law", 'Factor while held (π/2 = 1.571)'],
    ...rows,
  ]),
);
atMost("Percent by which the critical force departs from Furmidge's law", 100 * misses.furmidge, 3);
atMost('Percent by which the factor departs from π/2', 100 * misses.published, 3);
