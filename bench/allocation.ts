// What a step allocates on the host, beside the points of its new surface, which are its result. The figures are medians
// over a run, so they leave out the steps that make a new mesh.

import { readFileSync } from 'node:fs';
import { getHeapStatistics } from 'node:v8';
import { figure, markdownTable } from '../src/app/bench/table.js';
import { packageFile } from '../src/io/version.js';
import { type Scene, Simulation } from '../src/node.js';
import { median } from '../src/numerics/median.js';
import { atMost } from './harness/bars.js';

/** Over the bytes of the points: all typed arrays, those included; and the small objects that are its bookkeeping. */
const BARS = { arrays: 1.05, objects: 1 };

const fineStep: Scene = JSON.parse(readFileSync(packageFile('bench/scenes/fine-step.json'), 'utf8'));
const { method, stop, ...cross } = fineStep;
const RUNS: Record<string, Scene> = {
  threshold: { ...cross, method: { timeStep: 2e-5 }, stop: { time: 40 * 2e-5 } },
  implicit: { ...cross, method: { tolerance: 1e-5 } },
};

const used = (): number[] => [process.memoryUsage().arrayBuffers, getHeapStatistics().used_heap_size];

/** Medians over the later half of a run: the nodes, and the bytes of arrays and of objects. */
async function perStep(scene: Scene): Promise<number[]> {
  const simulation = await Simulation.create(scene, { backend: 'cpu' });
  const steps: number[][] = [];
  while (!simulation.done) {
    const before = used();
    await simulation.step();
    const [arrays, objects] = used().map((bytes, i) => bytes - before[i]);
    steps.push([simulation.progress().nodes, arrays, objects]);
  }
  await simulation.dispose();
  // A step in which the collector ran says nothing.
  const later = steps.slice(steps.length >> 1).filter(([, arrays, objects]) => arrays > 0 && objects > 0);
  return [0, 1, 2].map((i) => median(later.map((step) => step[i])));
}

const rows = [['Step', 'Nodes', 'Its points, KiB', 'Arrays, KiB', 'Objects, KiB']];
for (const [name, scene] of Object.entries(RUNS)) {
  const [nodes, arrays, objects] = await perStep(scene);
  rows.push([name, String(nodes), ...[24 * nodes, arrays, objects].map((bytes) => figure(bytes / 1024))]);
  atMost(`${name} step, arrays over its points`, arrays / (24 * nodes), BARS.arrays);
  atMost(`${name} step, objects over its points`, objects / (24 * nodes), BARS.objects);
}
console.log(markdownTable(rows));
