// A part that is free in all six motions on 20 × 20 unequal solder balls: the time and the memory until it rests, and how
// the time grows with the balls. `--side N` takes N × N.

import { parseArgs } from 'node:util';
import { atMost } from './harness/bars.js';
import { runCommand } from './harness/command.js';

const SIDE = 20;
const side = Number(parseArgs({ options: { side: { type: 'string', default: String(SIDE) } } }).values.side);
/** On each ball. */
const LOAD = 0.3;

function sceneOf(count: number): object {
  const first = (1 - count) / 2;
  const repeat = { pitch: [1, 1], count: [count, count] };
  const pads = { angle: 160, patches: [{ shape: 'disc', center: [first, first], radius: 0.25, angle: 10, repeat }] };
  const part = { shape: 'box', name: 'part', center: [0.03, -0.02, 0.7], size: [count + 0.5, count + 0.5, 0.5] };
  return {
    substrate: pads,
    solids: [{ ...part, ...pads, free: ['x', 'y', 'z', 'rx', 'ry', 'rz'], load: [0, 0, -LOAD * count ** 2] }],
    // Their volumes differ by up to 13%, and no two are alike.
    drops: Array.from({ length: count ** 2 }, (_, k) => ({
      shape: 'sphere',
      center: [first + (k % count), first + Math.floor(k / count), 0.225],
      radius: 0.32 + 0.017 * ((k * Math.SQRT2) % 1),
    })),
  };
}

const [small, whole] = [Math.ceil(side / 2), side].map((count) => {
  const run = runCommand(sceneOf(count), '--summary-only');
  const { status, stable, sharpSteps, poses } = run.summary;
  console.log(
    `  ${count} × ${count}: ${status}, ${sharpSteps} steps in ${run.seconds.toFixed(1)} s, ${JSON.stringify(poses?.part.offset)}`,
  );
  if (status !== 'equilibrium' || !stable) process.exitCode = 1;
  return { ...run, each: run.seconds / count ** 2 };
});
atMost('Unbalanced load in %', 100 * Math.abs((whole.summary.forces?.part[2] ?? 0) / (LOAD * side ** 2) - 1), 0.5);
atMost('Time for each ball, over that with a quarter of them', whole.each / small.each, 1.25);
atMost('Seconds', whole.seconds, 60);
atMost('Peak memory in MiB', whole.peakMebibytes, 2048);
