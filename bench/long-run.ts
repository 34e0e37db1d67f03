// Memory over 10,000 steps on each back end, with the history recorded as `sessile run` does. Exits with 1 if it grows.

import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Recording } from '../src/io/recording.js';
import { Simulation } from '../src/node.js';

const STEPS = 10_000;
/** By here the compiler and the heap have settled. */
const WARM_STEPS = 4000;
const GROWTH_BAR = 1.1;
const TIME_STEP = 0.002;

setFlagsFromString('--expose-gc');
const collect: () => void = runInNewContext('gc');

function residentMebibytes(): number {
  collect();
  return process.memoryUsage.rss() / 2 ** 20;
}

for (const backend of ['cpu', 'webgpu'] as const) {
  const time = STEPS * TIME_STEP;
  const simulation = await Simulation.create(
    {
      dimension: 2,
      substrate: { angle: 60 },
      drops: [{ radius: 0.3 }],
      method: { timeStep: TIME_STEP },
      stop: { time },
    },
    { backend },
  );
  const recording = new Recording({
    energy: () => simulation.energy(),
    writeFrame: () => simulation.meshes(0),
    endTime: time,
  });
  let warm = Number.NaN;
  const { steps } = await simulation.run({
    onProgress(progress) {
      recording.note(progress);
      if (progress.steps === WARM_STEPS) warm = residentMebibytes();
    },
  });
  const last = residentMebibytes();
  const met = last / warm <= GROWTH_BAR;
  console.log(
    `${simulation.backend.adapter}: ${warm.toFixed(0)} MiB at step ${WARM_STEPS}, ${last.toFixed(0)} MiB at step ${steps}`,
  );
  console.log(`  ratio ${(last / warm).toFixed(2)}, bar ${GROWTH_BAR}: ${met ? 'met' : 'MISSED'}`);
  if (!met) process.exitCode = 1;
  await simulation.dispose();
}
