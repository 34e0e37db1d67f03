// Memory over 10,000 steps of a drop that never rests: it slides over stripes, so it meets new pattern and new meshes.

import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { type Scene, Simulation } from '../src/node.js';
import { atMost } from './harness/bars.js';

const STEPS = 10_000;
const TIME_STEP = 0.002;
const scene = {
  substrate: {
    angle: 85,
    patches: [{ shape: 'stripe', axis: 'x', center: 0, width: 0.2, angle: 95, repeat: { pitch: 0.4 } }],
  },
  drops: [{ center: [0, 0], radius: 0.3 }],
  gravity: { capillaryLength: 0.3, tilt: 40 },
  method: { timeStep: TIME_STEP },
  stop: { time: STEPS * TIME_STEP },
} as Scene;

setFlagsFromString('--expose-gc');
const collect: () => void = runInNewContext('gc');

const simulation = await Simulation.create(scene, { backend: 'cpu' });
const resident: number[] = [];
let steps = 0;
const { drops } = await simulation.run({
  onProgress: () => {
    if (++steps % (STEPS / 5) !== 0) return;
    collect();
    resident.push(process.memoryUsage().rss / 2 ** 20);
  },
});
console.log(
  `${simulation.backend.adapter}: slid ${drops[0].centroid[0].toFixed(1)}; MiB after each fifth: ${resident.map(Math.round).join(', ')}`,
);
await simulation.dispose();
atMost('Resident memory, last fifth over second', resident[4] / resident[1], 1.1);
