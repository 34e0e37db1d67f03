// The whole `sessile run` command, on a whole drop, against Surface Evolver's time to bring a quarter of it within 1%.
// Run with `npm run bench -- evolver`. Exits with 1 if a bar is missed.

import { atMost } from './harness/bars.js';
import { type CommandRun, medianRun, runCommand } from './harness/command.js';
import { type EvolverLevel, evolverReference, runEvolver } from './peers/evolver.js';
import { measuresOf, type ShapeMeasures, shapeError } from './peers/measures.js';
import { CASES, sceneOf } from './peers/patterns.js';

const ERROR_BAR_PERCENT = 1;
const TIME_BAR = 4;
const REPEATS = 3;
/** Enough to reach the bar on error. The time of the levels after the first that does is not counted. */
const LEVELS = 5;

for (const [name, drop] of Object.entries(CASES)) {
  const reference = await evolverReference(drop);
  const percent = (shape: ShapeMeasures): number => 100 * shapeError(shape, reference, drop.radius);
  const ours: CommandRun[] = [];
  const theirs: EvolverLevel[] = [];
  while (ours.length < REPEATS) {
    ours.push(runCommand(sceneOf(drop)));
    const levels = await runEvolver(drop, { levels: LEVELS });
    theirs.push(levels.find((level) => percent(level) <= ERROR_BAR_PERCENT) ?? levels[LEVELS - 1]);
  }
  const [{ seconds, summary }, evolver] = [medianRun(ours), medianRun(theirs)];
  console.log(`\n${name}, median of ${REPEATS}`);
  console.log(
    `  sessile: ${seconds.toFixed(2)} s, of which ${summary.seconds.total.toFixed(2)} s in steps, on ${summary.backend.adapter}`,
  );
  console.log(`  Evolver: ${evolver.seconds.toFixed(2)} s, with ${evolver.vertices} vertices`);
  atMost("sessile's error in %", percent(measuresOf(summary)), ERROR_BAR_PERCENT);
  atMost("Evolver's error in %", percent(evolver), ERROR_BAR_PERCENT);
  atMost("times Evolver's time", seconds / evolver.seconds, TIME_BAR);
}
