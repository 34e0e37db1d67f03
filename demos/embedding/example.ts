import { Simulation } from 'sessile';
import { createRenderer } from './renderer.js';

const device = await (await navigator.gpu?.requestAdapter())?.requestDevice();
if (!device) throw new Error('WebGPU is not available in this browser.');
const draw = createRenderer(device); // Your own drawing code.

const simulation = await Simulation.create(
  {
    substrate: { angle: 50, patches: [{ shape: 'stripe', axis: 'x', width: 0.3, angle: 120 }] },
    drops: [{ center: [0, 0], radius: 1 }],
  },
  { device },
);
const onProgress = () => draw(simulation.vertexBuffers());
await simulation.run({ onProgress });
await simulation.change({ volume: 3 });
export const summary = await simulation.run({ onProgress });
await simulation.dispose();
