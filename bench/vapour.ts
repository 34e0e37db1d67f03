// The vapour field: a 5 × 5 array beside a dense solve, how time and memory grow with the drops, and the share of the
// time that is the back end's.

import type { Backend } from '../src/compute/backend.js';
import { openNodeBackend } from '../src/compute/node/index.js';
import { limitThreads, resolveThreads } from '../src/compute/threads/limit.js';
import { loadHelpers } from '../src/compute/threads/shared-kernels.js';
import { median } from '../src/numerics/median.js';
import { solveVapour } from '../src/vapour/field.js';
import { Apart, isApart, serve } from './harness/apart.js';
import { atLeast, atMost } from './harness/bars.js';
import { sphereFluxes } from './references/vapour.js';
import { capAt, latticeOf, WALL } from './vapour/caps.js';
import { denseTotals } from './vapour/dense.js';

const TOLERANCE = 0.01;
/** In the hemispheres' radii. */
const PITCH = 3;
const SIZES = [
  [40, 25],
  [100, 100],
];

/** Of a process that does nothing else. `added` is its peak less what it held before the first solve. */
type Cost = { milliseconds: number; share: number; iterations: number; peak: number; added: number };

async function timed<Result>(repeats: number, work: () => Promise<Result>): Promise<[Result, number]> {
  const times: number[] = [];
  let result = await work();
  while (times.length < repeats) {
    const start = performance.now();
    result = await work();
    times.push(performance.now() - start);
  }
  return [result, median(times)];
}

const cpu = await openNodeBackend('cpu');

async function costOf(size: number): Promise<Cost> {
  await loadHelpers(resolveThreads());
  limitThreads(resolveThreads());
  const [columns, rows] = SIZES[size];
  const drops = latticeOf(columns, rows, PITCH).map((place) => capAt(90, place));
  const repeats = size === 0 ? 9 : 3;
  let [inBackend, runs] = [0, 0];
  const backend: Pick<Backend, 'run'> = {
    async run(jobs) {
      const start = performance.now();
      const outputs = await cpu.run(jobs);
      inBackend += performance.now() - start;
      runs++;
      return outputs;
    },
  };
  const [before, start] = [process.memoryUsage.rss(), performance.now()];
  const [, milliseconds] = await timed(repeats, () => solveVapour(drops, WALL, { tolerance: TOLERANCE, backend }));
  const peak = 1024 * process.resourceUsage().maxRSS;
  const share = inBackend / (performance.now() - start);
  return { milliseconds, share, iterations: runs / (2 * (repeats + 1)), peak, added: peak - before };
}

async function besideDense(): Promise<void> {
  const places = latticeOf(5, 5, PITCH);
  const drops = places.map((place) => capAt(90, place));
  const exact = sphereFluxes(places).map((flux) => flux / 2);
  const errorOf = (totals: ArrayLike<number>): number =>
    Math.max(...exact.map((flux, i) => Math.abs(totals[i] / flux - 1)));
  const [{ totals }, fast] = await timed(41, () => solveVapour(drops, WALL, { tolerance: TOLERANCE, backend: cpu }));
  const [dense, slow] = await timed(3, () => denseTotals(drops, TOLERANCE));
  console.log(`5 × 5 hemispheres on one thread: ${fast.toFixed(1)} ms, and ${slow.toFixed(0)} ms by a dense solve`);
  atMost('worst error of a rate', errorOf(totals), TOLERANCE);
  atMost('that of the dense solve', errorOf(dense), TOLERANCE);
  atLeast('times faster', slow / fast, 10);
}

async function growth(): Promise<void> {
  const costs: Cost[] = [];
  for (const [size, [columns, rows]] of SIZES.entries()) {
    const apart = new Apart<Cost>();
    const cost = await apart.ask(size, 600).finally(() => apart.end());
    console.log(
      `${columns * rows} hemispheres: ${cost.milliseconds.toFixed(0)} ms, ${cost.iterations} iterations, ` +
        `${(cost.added / 2 ** 20).toFixed(0)} MiB; a GPU can take ${(100 * cost.share).toFixed(0)}% of that time`,
    );
    costs.push(cost);
  }
  const [few, many] = costs;
  atMost('time of 10,000 over 1,000', many.milliseconds / few.milliseconds, 13);
  atMost('memory of 10,000 over 1,000', many.added / few.added, 13);
  atMost('GiB of the whole process', many.peak / 2 ** 30, 2);
}

if (isApart) serve(costOf);
else {
  await besideDense();
  await growth();
  cpu.dispose();
}
