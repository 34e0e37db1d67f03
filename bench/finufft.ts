// `Plan` on the CPU against FINUFFT, each on two threads: 3D, f32, uniformly random points.
// Run with `npm run bench -- finufft`. Exits with 1 if a bar is missed or the two disagree.

import { figure, markdownTable } from '../src/app/bench/table.js';
import { openBackend, Plan } from '../src/nufft/index.js';
import { atMost } from './harness/bars.js';
import { relativeDifference } from './harness/difference.js';
import { installFinufft, medianRepeat, PEER_THREADS, runFinufft, type Stages, totalOf } from './peers/finufft.js';

const SIZES = [
  { side: 32, points: 1e5, repeats: 21 },
  { side: 64, points: 1e6, repeats: 7 },
  { side: 128, points: 2e6, repeats: 5 },
];
const TOLERANCE = 1e-5;
const TIME_BAR = 1.5;
/** Each of the two makes two transforms. */
const DIFFERENCE_BAR = 10 * TOLERANCE;

function uniform(count: number, amplitude: number, seed: number): Float32Array {
  const modulus = 2 ** 31 - 1;
  let state = seed;
  return new Float32Array(count).map(() => {
    state = (state * 48271) % modulus;
    return amplitude * ((2 * state) / modulus - 1);
  });
}

const hasPeer = installFinufft();
const backend = await openBackend('cpu', { threads: PEER_THREADS });
const rows: (string | number)[][] = [['Modes', 'Points', 'Program', 'Set points', 'Type 1', 'Type 2', 'In all']];
for (const { side, points, repeats } of SIZES) {
  const work = {
    modes: [side, side, side],
    tolerance: TOLERANCE,
    sources: uniform(3 * points, Math.PI, 1),
    strengths: uniform(2 * points, 1, 2),
  };
  const plan = new Plan(backend, work);
  const times: Stages[] = [];
  let values: Float64Array = new Float64Array(0);
  while (times.length < repeats) {
    const start = performance.now();
    plan.setPoints(work.sources);
    const set = performance.now();
    const coefficients = await plan.type1(work.strengths);
    const between = performance.now();
    values = await plan.type2(coefficients);
    times.push([set - start, between - set, performance.now() - between]);
  }
  const row = (name: string, stages: Stages) => [`${side}³`, points, name, ...[...stages, totalOf(stages)].map(figure)];
  rows.push(row('sessile', medianRepeat(times)));
  if (!hasPeer) continue;
  const peer = runFinufft(work, repeats);
  rows.push(row('FINUFFT', medianRepeat(peer.times)));
  atMost(`${side}³, time over FINUFFT's`, totalOf(medianRepeat(times)) / totalOf(medianRepeat(peer.times)), TIME_BAR);
  atMost(`${side}³, relative difference`, relativeDifference(values, peer.values), DIFFERENCE_BAR);
}
console.log(`Milliseconds\n${markdownTable(rows)}`);
backend.dispose();
