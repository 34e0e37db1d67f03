// The tilt at which a 3D drop slides, at three Bond numbers, beside Furmidge's law, Dussan's theory and a measurement;
// and the force that holds it before its line has moved, beside the first-order result for a circular line
// (arXiv:1610.06725). docs/accuracy.md gives the sources.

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
/**
 * Silicone oils on a fluoropolymer (Le Grand, Daerr and Limat 2005): their angles, and V^⅔·sin(tilt)/ℓ² at the onset of
 * sliding as measured, with its uncertainty. Dussan's theory is for a hysteresis as small as the first oil's.
 */
const OILS = [
  { advancing: 50.5, receding: 45.5, measured: '0.17 ± 0.04', bonds: [0.2, 0.4, 0.8] },
  { advancing: 52.9, receding: 42.7, measured: '0.20 ± 0.05', bonds: [0.4] },
  { advancing: 58.1, receding: 46.8, measured: '0.22 ± 0.05', bonds: [0.4] },
];

const RADIANS = Math.PI / 180;
const cos = (degrees: number): number => Math.cos(degrees * RADIANS);

/** V^⅔·sin(tilt)/ℓ² at the onset of sliding, for a small drop and a small hysteresis (Dussan V. 1985). */
function dussan(advancing: number, receding: number): number {
  const c = cos(advancing);
  return (Math.cbrt(24 / Math.PI) * (cos(receding) - c) * Math.sqrt(1 + c)) / (Math.cbrt(2 + c) * (1 - c) ** (1 / 6));
}

function lineOf({ contactLines = [] }: SummaryDrop): { width: number; back: number; front: number } {
  const line = contactLines[0].toSorted((a, b) => a[0] - b[0]);
  const across = line.map(([, y]) => y);
  return { width: Math.max(...across) - Math.min(...across), back: line[0][2], front: line[line.length - 1][2] };
}

const rows: string[][] = [];
const misses = { furmidge: 0, published: 0, dussan: 0 };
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

const onOils = [['Angles', 'V^⅔/ℓ²', 'Critical tilt', "Dussan's", 'V^⅔·sin(tilt)/ℓ²', "Dussan's", 'Measured']];
for (const { advancing, receding, measured, bonds } of OILS) {
  for (const bond of bonds) {
    const { limit } = await solve({
      drops: [{ volume: 1, angle: advancing }],
      substrate: { angle: { advancing, receding } },
      gravity: { capillaryLength: 1 / Math.sqrt(bond) },
      limit: { vary: 'tilt', to: 90 },
      method: { tolerance: TOLERANCE },
    });
    const tilt = limit?.event === 'slides' ? limit.value : Number.NaN;
    const [onset, theory] = [bond * Math.sin(tilt * RADIANS), dussan(advancing, receding)];
    if (advancing === OILS[0].advancing) misses.dussan = Math.max(misses.dussan, Math.abs(onset / theory - 1));
    const tilts = [tilt, Math.asin(theory / bond) / RADIANS].map((degrees) => `${degrees.toFixed(1)}°`);
    onOils.push([`${advancing}°, ${receding}°`, `${bond}`, ...tilts, onset.toFixed(3), theory.toFixed(3), measured]);
  }
}
console.log(`\n${markdownTable(onOils)}`);
atMost("Percent by which the critical force departs from Dussan's, at 5° of hysteresis", 100 * misses.dussan, 3);
atMost("Percent by which the critical force departs from Furmidge's law", 100 * misses.furmidge, 3);
atMost('Percent by which the factor departs from π/2', 100 * misses.published, 3);
