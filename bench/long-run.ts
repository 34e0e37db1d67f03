// Memory over 10,000 steps on each back end, with the history recorded as `sessile run` does. Exits with 1 if it grows.

import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Recording } from '../src/io/write/recording.js';
import { Simulation } from '../src/node.js';

const STEPS = 10_000;
/** By here the compiler and the heap have settled. */
const WARM_STEPS = 4000;
const GROWTH_BAR = 1.1;
const TIME_STEP = 0.002;

setFlagsFromString('--expose-gc');
const collect: () => void = runInNewContext('gc');

/** Less V8's nursery, which is empty after a collection, and doubles to its cap of 32 MiB at a time of its own. */
function residentMebibytes(): number {
  collect();
  const nursery = getHeapSpaceStatistics().find((space) => space.space_name === 'new_space');
  return (process.memoryUsage.rss() - (nursery?.physical_space_size ?? 0)) / 2 ** 20;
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
