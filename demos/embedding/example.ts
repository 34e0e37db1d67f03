import { Simulation } from 'sessile';
import { createRenderer } from './renderer.js';

const device = await (await navigator.gpu?.requestAdapter())?.requestDevice();
if (!device) throw new Error('WebGPU is not available in this browser.');
const draw = createRenderer(device); // Your own drawing code.

const simulation = await Simulation.create(
  {
    substrate: { angle: 50, patches: [{ shape: 'stripe', axis: 'x', width: 0.3, angle: 120 }] },
    drops: [{ center: [0, 0], radius: 1 }],
    method: { timeStep: 0.02 },
    stop: { time: 0.4 },
  },
  { device },
);
await simulation.change({ volume: 3 });
const onProgress = () => draw(simulation.deviceBuffers());
export const summary = await simulation.run({ onProgress, readBack: false });
await simulation.dispose();
