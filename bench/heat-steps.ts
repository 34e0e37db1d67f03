// The cost of a heat problem is linear in the number of steps: ten times as many take at most twelve times as long.
// Run with `npm run bench -- heat-steps`. Exits with 1 if the bar is missed.

import type { Backend } from '../src/compute/backend.js';
import { openNodeBackend } from '../src/compute/node/index.js';
import { ball, type Domain, ellipsoid, solveHeat } from '../src/heat/index.js';
import { atMost } from './harness/bars.js';

const BAR = 12;
const TIME_STEP = 0.002;
const REPEATS = 2;
/** Not timed: the history is still empty in the first steps, and the code is cold. */
const WARM_UP = 10;
/** Enough steps that the short run outlasts the scheduler's hiccups. */
const CASES = [
  { name: 'ellipse', domain: ellipsoid([0, 0], [1, 0.6]), counts: { cpu: 500, webgpu: 60 } },
  { name: 'ball', domain: ball([0, 0, 0], 1), counts: { cpu: 50, webgpu: 20 } },
];

/** Milliseconds for so many steps. Set-up is left out, since it would flatter the ratio. */
async function marchTime(backend: Backend, domain: Domain, steps: number): Promise<number> {
  const u = (x: number, y: number, z: number, t = 0): number =>
    Math.exp(-domain.dimension * t) * Math.cos(x) * Math.cos(y) * Math.cos(z);
  const boundary = { kind: 'dirichlet', value: u } as const;
  const stamps: number[] = [];
  await solveHeat(
    { domain, initial: u, boundary, timeStep: TIME_STEP, endTime: (WARM_UP + steps + 1) * TIME_STEP },
    backend,
    {
      extrapolate: false,
      onStep: () => stamps.push(performance.now()),
    },
  );
  return stamps[WARM_UP + steps] - stamps[WARM_UP];
}

for (const choice of ['cpu', 'webgpu'] as const) {
  const backend = await openNodeBackend(choice);
  console.log(`\n${backend.adapter}`);
  for (const { name, domain, counts } of CASES) {
    const steps = counts[choice];
    let [short, long] = [Infinity, Infinity];
    for (let i = 0; i < REPEATS; i++) {
      short = Math.min(short, await marchTime(backend, domain, steps));
      long = Math.min(long, await marchTime(backend, domain, 10 * steps));
    }
    console.log(`  ${name}: ${steps} steps ${short.toFixed(0)} ms, ${10 * steps} steps ${long.toFixed(0)} ms`);
    atMost('ratio', long / short, BAR);
  }
  backend.dispose();
}
