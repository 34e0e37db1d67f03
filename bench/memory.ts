// Resident memory over 10,000 steps, with the history recorded as `sessile run` does. It must not grow.

import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Recording } from '../src/io/write/recording.js';
import { type Scene, Simulation } from '../src/node.js';
import { atMost } from './harness/bars.js';

const STEPS = 10_000;
/** By here the compiler and the heap have settled. */
const WARM_STEPS = 4000;
const GROWTH_BAR = 1.1;
const TIME_STEP = 0.002;

/** It never rests, so it meets new pattern and new meshes. */
const SLIDING: Scene = {
  substrate: {
    angle: 85,
    patches: [{ shape: 'stripe', axis: 'x', center: 0, width: 0.2, angle: 95, repeat: { pitch: 0.4 } }],
  },
  drops: [{ center: [0, 0], radius: 0.3 }],
  gravity: { capillaryLength: 0.3, tilt: 40 },
};
/** Small enough for a software adapter. */
const SPREADING: Scene = { dimension: 2, substrate: { angle: 60 }, drops: [{ radius: 0.3 }] };

setFlagsFromString('--expose-gc');
const collect: () => void = runInNewContext('gc');

/** Less V8's nursery, which is empty after a collection, and doubles to its cap at a time of its own. */
function residentMebibytes(): number {
  collect();
  const nursery = getHeapSpaceStatistics().find((space) => space.space_name === 'new_space');
  return (process.memoryUsage.rss() - (nursery?.physical_space_size ?? 0)) / 2 ** 20;
}

for (const [name, scene, backend] of [
  ['A 3D drop that slides over stripes', SLIDING, 'cpu'],
  ['A 2D drop', SPREADING, 'webgpu'],
] as const) {
  const time = STEPS * TIME_STEP;
  const simulation = await Simulation.create(
    { ...scene, method: { timeStep: TIME_STEP }, stop: { time } },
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
  console.log(`${name}, on ${simulation.backend.adapter}`);
  console.log(`  ${warm.toFixed(0)} MiB at step ${WARM_STEPS}, ${last.toFixed(0)} MiB at step ${steps}`);
  atMost('last over first', last / warm, GROWTH_BAR);
  await simulation.dispose();
}
