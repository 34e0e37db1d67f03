// Two mirror cells against Surface Evolver on the same cell: the cross, and the collapse pressure of square posts.
// sessile's time is that of the whole command with --summary-only.

import { atMost } from './harness/bars.js';
import { medianRun, runCommand } from './harness/command.js';
import { keptReference, runEvolver, runScript } from './peers/evolver.js';
import { type ShapeMeasures, shapeError, shapeMeasures } from './peers/measures.js';
import { CASES, sceneOf } from './peers/patterns.js';

const ERROR_BAR_PERCENT = 1;
/** In multiples of Evolver's time. */
const TIME_BARS = { cross: 0.5, posts: 2 };
const REPEATS = 5;
/** Enough for the cross to reach the bar on error. Evolver's time ends with the first level that does. */
const LEVELS = 5;
const POSTS = { side: 0.5, angle: 115 };

async function inTurns<Run extends { seconds: number }>(scene: object, theirs: () => Promise<Run> | Run) {
  const pairs = [];
  while (pairs.length < REPEATS) pairs.push([runCommand(scene, '--summary-only'), await theirs()] as const);
  const [ours, evolver] = [medianRun(pairs.map(([run]) => run)), medianRun(pairs.map(([, run]) => run))];
  console.log(`  sessile ${ours.seconds.toPrecision(3)} s, Evolver ${evolver.seconds.toPrecision(3)} s`);
  return { summary: ours.summary, evolver, ratio: ours.seconds / evolver.seconds };
}

async function cross(): Promise<void> {
  console.log('The cross in a quarter cell');
  const drop = CASES.cross;
  const reference = await keptReference(drop);
  const percent = (shape: ShapeMeasures): number => 100 * shapeError(shape, reference, drop.radius);
  const reached = await runEvolver(drop, { levels: LEVELS });
  const levels = reached.findIndex((level) => percent(level) <= ERROR_BAR_PERCENT) + 1 || LEVELS;
  const scene = { ...sceneOf(drop), cell: { center: [0.5, 0.5], size: 1 } };
  const { summary, evolver, ratio } = await inTurns(
    scene,
    async () => (await runEvolver(drop, { levels }))[levels - 1],
  );
  const [quarter] = summary.drops;
  // The line runs from one axis to the other.
  const line = quarter.contactLines?.[0] ?? [];
  const shape = { ...shapeMeasures(quarter), onXAxis: line[0][0], onYAxis: line[line.length - 1][1] };
  atMost("sessile's error in %", percent(shape), ERROR_BAR_PERCENT);
  atMost("Evolver's error in %", percent(evolver), ERROR_BAR_PERCENT);
  atMost("times Evolver's time", ratio, TIME_BARS.cross);
}

async function posts(): Promise<void> {
  console.log('Square posts, in a quarter of their period');
  const { side, angle } = POSTS;
  const cosine = Math.cos((angle * Math.PI) / 180);
  const scene = {
    cell: { center: [0.25, 0.25], size: 0.5 },
    substrate: { angle },
    solids: [{ shape: 'box', center: [0, 0, 1], size: [side, side, 2], angle }],
    drops: [{ shape: 'bath', level: 2, above: true }],
    pressure: 0,
    limit: { vary: 'pressure', to: 5 },
  };
  // Its first mesh is enough: once the line slides down straight sides, the forces balance exactly on any mesh.
  const { summary, evolver, ratio } = await inTurns(scene, () =>
    runScript('square-posts.fe', { half: side / 2, cosine, levels: 1 }),
  );
  const [ours, theirs] = [summary.limit?.value ?? Number.NaN, evolver.rows[0][0]];
  const exact = (-4 * side * cosine) / (1 - side * side);
  console.log(
    `  collapse at ${ours.toFixed(4)}; Evolver ${theirs.toFixed(4)}; the balance of forces ${exact.toFixed(4)}`,
  );
  atMost('difference from Evolver in %', 100 * Math.abs(ours / theirs - 1), ERROR_BAR_PERCENT);
  atMost("times Evolver's time", ratio, TIME_BARS.posts);
}

await cross();
await posts();
