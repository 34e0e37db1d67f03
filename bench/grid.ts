// The whole `sessile run` command beside threshold dynamics on uniform grids: the error, time and memory of each.

import { figure, markdownTable } from '../src/app/bench/table.js';
import { atLeast, atMost } from './harness/bars.js';
import { medianRun, runCommand } from './harness/command.js';
import { keptReference } from './peers/evolver.js';
import { type GridLevel, type GridSize, runGrid } from './peers/grid.js';
import { type Measures, measuresOf, shapeError } from './peers/measures.js';
import { CASES, type PatternedDrop, sceneOf } from './peers/patterns.js';

const ERROR_BAR_PERCENT = 1;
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

for (const [name, drop] of Object.entries(CASES)) {
  const reference = await keptReference(drop);
  const ours = medianRun(Array.from({ length: REPEATS }, () => runCommand(sceneOf(drop), '--backend', 'cpu')));
  const trials = bestTrials(drop, reference);
  const rows = trials.map(({ cellsPerRadius, firstSigma, steps, seconds, bytes, percent }) => [
    ...[cellsPerRadius, firstSigma.toFixed(3), steps],
    ...[seconds, bytes / MEBIBYTE, percent].map(figure),
  ]);
  console.log(`\n${name}, the uniform grid`);
  console.log(markdownTable([['cells per radius', 'first σ', 'steps', 'seconds', 'MiB', 'error in %'], ...rows]));

  const percent = 100 * shapeError(measuresOf(ours.summary), reference, drop.radius);
  const finest = trials[trials.length - 1];
  console.log(
    `  sessile: ${ours.seconds.toFixed(2)} s, ${ours.peakMebibytes.toFixed(0)} MiB, on ${ours.summary.backend.adapter}`,
  );
  atMost("sessile's error in %", percent, Math.min(ERROR_BAR_PERCENT, finest.percent));
  atLeast('times faster than the finest grid', finest.seconds / ours.seconds, 1);
}
