// The whole `sessile run` command, on a whole drop, against Surface Evolver's time to bring a quarter of it within 1%.

import { figure, markdownTable } from '../src/app/bench/table.js';
import { atMost } from './harness/bars.js';
import { type CommandRun, medianRun, runCommand } from './harness/command.js';
import { type EvolverLevel, keptReference, runEvolver } from './peers/evolver.js';
import { measuresOf, type ShapeMeasures, shapeError } from './peers/measures.js';
import { CASES, sceneOf } from './peers/patterns.js';

const ERROR_BAR_PERCENT = 1;
/** In multiples of Evolver's time. */
const TIME_BARS = { summaryOnly: 1.5, allFiles: 2.5 };
const REPEATS = 5;
/** Enough to reach the bar on error. The time of the levels after the first that does is not counted. */
const LEVELS = 5;

const rows = [['Case', '`--summary-only`, s', 'All files, s', 'Error, %', 'Evolver, s', 'Its error, %']];
for (const [name, drop] of Object.entries(CASES)) {
  const reference = await keptReference(drop);
  const percent = (shape: ShapeMeasures): number => 100 * shapeError(shape, reference, drop.radius);
  const brief: CommandRun[] = [];
  const full: CommandRun[] = [];
  const theirs: EvolverLevel[] = [];
  for (let levels = LEVELS; theirs.length < REPEATS; ) {
    brief.push(runCommand(sceneOf(drop), '--summary-only'));
    full.push(runCommand(sceneOf(drop)));
    const reached = await runEvolver(drop, { levels });
    levels = reached.findIndex((level) => percent(level) <= ERROR_BAR_PERCENT) + 1 || LEVELS;
    theirs.push(reached[levels - 1]);
  }
  const [{ seconds, summary }, allFiles, evolver] = [medianRun(brief), medianRun(full), medianRun(theirs)];
  const errors = [percent(measuresOf(summary)), percent(evolver)];
  rows.push([name, ...[seconds, allFiles.seconds, errors[0], evolver.seconds, errors[1]].map(figure)]);
  console.log(`${name}, with ${summary.seconds.solving.toFixed(2)} s in steps on ${summary.backend.adapter}`);
  atMost("sessile's error in %", errors[0], ERROR_BAR_PERCENT);
  atMost("Evolver's error in %", errors[1], ERROR_BAR_PERCENT);
  atMost("times Evolver's time, with --summary-only", seconds / evolver.seconds, TIME_BARS.summaryOnly);
  atMost("times Evolver's time, with all files", allFiles.seconds / evolver.seconds, TIME_BARS.allFiles);
}
console.log(`Medians of ${REPEATS}\n${markdownTable(rows)}`);
