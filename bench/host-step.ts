// What no GPU can take from a step of 120,000 nodes: the host's time with WebGPU, over the release's whole step on
// the CPU. Both are means over the run, with its remeshing. The run itself is on the CPU, since a software adapter
// would take minutes and the host's other work is the same. Only the last heat step is done again with WebGPU.

import { HEAT_TOLERANCE } from '../src/app/bench/stages.js';
import { figure, markdownTable } from '../src/app/bench/table.js';
import { type StepTimes, timedEngine } from '../src/app/bench/timed-engine.js';
import type { Backend, StageTimes } from '../src/compute/backend.js';
import { openNodeBackend } from '../src/compute/node/index.js';
import { loadScene } from '../src/io/read/scene-file.js';
import { packageFile } from '../src/io/version.js';
import type { Diffusion } from '../src/nufft/diffuser.js';
import { diffuse } from '../src/nufft/heat-step/diffuse.js';
import { GridKernel } from '../src/nufft/heat-step/kernel.js';
import { median } from '../src/numerics/median.js';
import { atMost } from './harness/bars.js';
import { inputAt, timeCall } from './harness/command.js';
import { builtRelease } from './harness/release.js';

const SCENE = 'bench/scenes/fine-step.json';
const HOST_BAR = 0.35;

/** Milliseconds that the host spends on a heat step, before and after the kernels. */
async function hostPartOfHeatStep(backend: Backend, jobs: readonly Diffusion[]): Promise<number> {
  const times: StageTimes = { bin: 0, spread: 0, fft: 0, interpolate: 0, transfer: 0 };
  await diffuse(backend, new GridKernel(HEAT_TOLERANCE), jobs, { times });
  return times.bin + times.transfer;
}

const flags = ['--backend', 'cpu', '--summary-only'];
const release = 1000 * timeCall({ root: builtRelease(), input: inputAt(SCENE), flags }).summary.seconds.perStep;

const cpu = await openNodeBackend('cpu');
const { engine, step, jobs } = await timedEngine(await loadScene(packageFile(SCENE)), cpu);
const steps: StepTimes[] = [];
while (!engine.done) steps.push(await step());
cpu.dispose();

const backend = await openNodeBackend('webgpu');
// The first call makes the buffers.
await hostPartOfHeatStep(backend, jobs());
const aroundKernels = await hostPartOfHeatStep(backend, jobs());
backend.dispose();

const parts: Record<string, (times: StepTimes) => number> = {
  'check and remesh': ({ remesh }) => remesh,
  lines: ({ lines }) => lines,
  'bin and transfer': () => aroundKernels,
  threshold: ({ threshold }) => threshold,
  host: ({ step, heat }) => step - heat + aroundKernels,
};
const mean = (part: (times: StepTimes) => number): number =>
  steps.reduce((sum, times) => sum + part(times), 0) / steps.length;
const rows = Object.entries(parts).map(([name, part]) => [name, figure(mean(part)), figure(median(steps.map(part)))]);
console.log(
  `The host's milliseconds in a step, with ${backend.adapter}. The release takes ${figure(release)} on the CPU.`,
);
console.log(markdownTable([['', 'mean', 'median'], ...rows]));
atMost("the host's time over the release's step", mean(parts.host) / release, HOST_BAR);
