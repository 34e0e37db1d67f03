// What no GPU can take from a step: the main thread's processor time with WebGPU, over the same build's whole step on the
// CPU, both with one thread; and the bytes that cross to the device and back. On a software adapter the kernels run on other
// threads, so they are not counted. It needs Linux, for the clock of one thread.

import { readFileSync } from 'node:fs';
import { trafficOf } from '../src/app/bench/meter.js';
import { figure, markdownTable } from '../src/app/bench/table.js';
import type { Backend } from '../src/compute/backend.js';
import { openNodeBackend } from '../src/compute/node/index.js';
import { packageFile } from '../src/io/version.js';
import { loadScene, Simulation } from '../src/node.js';
import { median } from '../src/numerics/median.js';
import { atMost } from './harness/bars.js';

const BARS = { warm: 0.08, mean: 0.15, megabytes: 0.75 };

interface Step {
  milliseconds: number;
  megabytes: number;
}

/** The kernel brings the count up to date when the thread sleeps. */
async function threadMilliseconds(): Promise<number> {
  await new Promise((resolve) => setTimeout(resolve, 2));
  return Number(readFileSync('/proc/thread-self/schedstat', 'utf8').split(' ')[0]) / 1e6;
}

async function stepsOf(name: string, backend: Backend): Promise<Step[]> {
  const file = await loadScene(packageFile(`bench/scenes/${name}.json`));
  const scene = { ...file.scene, method: { ...file.scene.method, estimate: false } };
  const totals = async (): Promise<number[]> => [
    await threadMilliseconds(),
    backend.device ? trafficOf(backend.device).bytes : 0,
  ];
  const simulation = await Simulation.create({ ...file, scene }, { backend, threads: 1 });
  const steps: Step[] = [];
  for (let before = await totals(); !simulation.done; ) {
    await simulation.step({ readBack: false });
    const after = await totals();
    steps.push({ milliseconds: after[0] - before[0], megabytes: (after[1] - before[1]) / 1e6 });
    before = after;
  }
  await simulation.dispose();
  return steps;
}

const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
const [cpu, gpu] = [await openNodeBackend('cpu', { threads: 1 }), await openNodeBackend('webgpu')];
// The first run compiles the kernels, and has the host's code optimised.
for (const backend of [cpu, gpu]) await stepsOf('fine-step', backend);

const rows: string[][] = [];
async function measure(name: string, typical: (values: number[]) => number, label: string): Promise<Step> {
  const [onCpu, onGpu] = [await stepsOf(name, cpu), await stepsOf(name, gpu)];
  const [whole, host] = [onCpu, onGpu].map((steps) => typical(steps.map(({ milliseconds }) => milliseconds)));
  const megabytes = typical(onGpu.map((step) => step.megabytes));
  rows.push([`${name}, ${label}`, ...[whole, host, megabytes].map(figure)]);
  return { milliseconds: host / whole, megabytes };
}
const warm = await measure('fine-step', median, 'median');
const large = await measure('large-chequer', mean, 'mean');
console.log(`A step, with ${gpu.adapter}`);
console.log(markdownTable([['', 'on the CPU, ms', "the host's with WebGPU, ms", 'MB moved'], ...rows]));
atMost("fine-step: the host's time in a warm step over the CPU's step", warm.milliseconds, BARS.warm);
atMost('fine-step: megabytes in a warm step', warm.megabytes, BARS.megabytes);
atMost("large-chequer: the host's mean time over the CPU's mean step", large.milliseconds, BARS.mean);
cpu.dispose();
gpu.dispose();
