// The whole `sessile run` command against threshold dynamics on a uniform grid, both within 1%. No grid that is quick
// to run comes near 1%, so its error and cost are measured on small grids and extrapolated.
// Run with `npm run bench -- grid`. Exits with 1 if a bar is missed.

import { alignColumns, figure } from '../src/app/bench/table.js';
import { shortNumber } from '../src/io/picture/plot.js';
import { atLeast, atMost } from './harness/bars.js';
import { medianRun, runCommand } from './harness/command.js';
import { fittedPower } from './harness/power-law.js';
import { evolverReference } from './peers/evolver.js';
import { type GridLevel, type GridSize, runGrid } from './peers/grid.js';
import { type Measures, measuresOf, shapeError } from './peers/measures.js';
import { CASES, type PatternedDrop, sceneOf } from './peers/patterns.js';

const ERROR_BAR_PERCENT = 1;
const SPEED_BAR = 100;
const MEMORY_BAR = 20;
const REPEATS = 3;
const CELLS_PER_RADIUS = [16, 24, 34, 48];
/** In drop radii. The best falls as the grid is refined. */
const WIDEST_SIGMA = 0.18;
const SIGMA_RATIO = 1.25;
const MEBIBYTE = 2 ** 20;

type Trial = GridLevel & GridSize & { percent: number };

/** The grid is stopped, with hindsight, at the δt of least error. */
function trial(drop: PatternedDrop, size: GridSize, reference: Measures): Trial {
  return runGrid(drop, size, reference)
    .map((level) => ({ ...level, ...size, percent: 100 * shapeError(level.shape, reference, drop.radius) }))
    .reduce((best, level) => (level.percent < best.percent ? level : best));
}

/** Each grid's best, as its first σ is narrowed for as long as that helps. The search itself is not charged. */
function bestTrials(drop: PatternedDrop, reference: Measures): Trial[] {
  let firstSigma = WIDEST_SIGMA;
  return CELLS_PER_RADIUS.map((cellsPerRadius) => {
    for (let best = trial(drop, { cellsPerRadius, firstSigma }, reference); ; firstSigma /= SIGMA_RATIO) {
      const next = trial(drop, { cellsPerRadius, firstSigma: firstSigma / SIGMA_RATIO }, reference);
      if (next.percent >= best.percent) return best;
      best = next;
    }
  });
}

/** The cost at the bar on error, were the error to fall as the cell's size to the power `order`. */
function extrapolate(trials: readonly Trial[], order: number) {
  const finest = trials[trials.length - 1];
  const finer = (finest.percent / ERROR_BAR_PERCENT) ** (1 / order);
  // In the grid's favour, it needs no more steps than it did, and its FFT slows no further out of the cache.
  const cells = finer ** 3;
  const [seconds, mebibytes] = [finest.seconds * cells, (finest.bytes / MEBIBYTE) * cells];
  const [n, s, m] = [finest.cellsPerRadius * finer, seconds, mebibytes].map((value) => shortNumber(value, 2));
  return { seconds, mebibytes, text: `${n} cells per radius, ${s} s, ${m} MiB` };
}

for (const [name, drop] of Object.entries(CASES)) {
  const reference = await evolverReference(drop);
  const ours = medianRun(Array.from({ length: REPEATS }, () => runCommand(sceneOf(drop), '--backend', 'cpu')));
  const trials = bestTrials(drop, reference);
  const rows = trials.map(({ cellsPerRadius, firstSigma, steps, seconds, bytes, percent }) => [
    ...[cellsPerRadius, firstSigma.toFixed(3), steps],
    ...[seconds, bytes / MEBIBYTE, percent].map(figure),
  ]);
  console.log(`\n${name}, the uniform grid as measured`);
  console.log(alignColumns([['cells per radius', 'first σ', 'steps', 'seconds', 'MiB', 'error in %'], ...rows]));

  const order = -fittedPower(trials.map(({ cellsPerRadius, percent }) => [cellsPerRadius, percent]));
  const grid = extrapolate(trials, order);
  console.log(`  EXTRAPOLATED to ${ERROR_BAR_PERCENT}%, at the fitted order ${order.toFixed(2)}: ${grid.text}`);
  console.log(`  EXTRAPOLATED at first order instead: ${extrapolate(trials, 1).text}`);
  console.log(
    `  sessile: ${ours.seconds.toFixed(2)} s, ${ours.peakMebibytes.toFixed(0)} MiB, on ${ours.summary.backend.adapter}`,
  );
  atMost("sessile's error in %", 100 * shapeError(measuresOf(ours.summary), reference, drop.radius), ERROR_BAR_PERCENT);
  // An error that does not fall cannot be extrapolated.
  atLeast('times faster, extrapolated', order > 0 ? grid.seconds / ours.seconds : Number.NaN, SPEED_BAR);
  atLeast('times less memory, extrapolated', order > 0 ? grid.mebibytes / ours.peakMebibytes : Number.NaN, MEMORY_BAR);
}
