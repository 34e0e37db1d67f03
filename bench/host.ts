// The paper's cross (examples/cross.json): its 80 steps on WebGPU, the host's share of a step, and how a step's time
// and memory grow with ten times the nodes. Run with `npm run bench -- host`. Exits with 1 if a bar is missed.

import { HEAT_TOLERANCE } from '../src/app/bench/stages.js';
import { figure, markdownTable } from '../src/app/bench/table.js';
import { type StepTimes, timedEngine } from '../src/app/bench/timed-engine.js';
import type { Backend } from '../src/compute/backend.js';
import { openNodeBackend } from '../src/compute/node/index.js';
import { loadScene } from '../src/io/read/scene-file.js';
import { packageFile } from '../src/io/version.js';
import { profileHeatStep } from '../src/nufft/heat-step/profile.js';
import { median } from '../src/numerics/median.js';
import type { Scene } from '../src/scene/schema.js';
import { atMost } from './harness/bars.js';
import { runCommand } from './harness/command.js';
import { heatWork } from './harness/work.js';

const COMMAND_BAR_SECONDS = 20;
const HOST_SHARE_BAR = 0.25;
const GROWTH_BAR = 1.3;
/** The example's own, and two that each give ten times the nodes of the last. */
const TIME_STEPS = [5e-4, 5e-5, 5e-6];
const GROWTH_STEPS = 7;

const cross = await loadScene(packageFile('examples/cross.json'));

/** Medians over a second run, which finds the code optimised, but the mean for remeshing, which few steps need. */
async function profile(backend: Backend) {
  const run = async () => {
    const { engine, step, jobs } = await timedEngine(cross, backend);
    const steps: StepTimes[] = [];
    while (!engine.done) steps.push(await step());
    return { steps, jobs: jobs() };
  };
  await run();
  const { steps, jobs } = await run();
  const { stages } = await profileHeatStep(backend, jobs, HEAT_TOLERANCE);
  const typical = (part: (times: StepTimes) => number): number => median(steps.map(part));
  return {
    'check and remesh (mean)': steps.reduce((sum, { remesh }) => sum + remesh, 0) / steps.length,
    lines: typical(({ lines }) => lines),
    ...stages,
    threshold: typical(({ threshold }) => threshold),
    topology: typical(({ topology }) => topology),
    heat: typical(({ heat }) => heat),
    host: typical(({ step, heat }) => step - heat) + stages.bin,
    step: typical(({ step }) => step),
  };
}

/** The first steps at a finer δt. */
function crossAt(timeStep: number): Scene {
  return { ...cross.scene, method: { ...cross.scene.method, timeStep }, stop: { time: GROWTH_STEPS * timeStep } };
}

async function costOf(scene: Scene, backend: Backend): Promise<{ nodes: number; work: number; milliseconds: number }> {
  const { engine, step, jobs } = await timedEngine({ ...cross, scene }, backend);
  const times: number[] = [];
  while (!engine.done) times.push((await step()).step);
  return { nodes: engine.progress().nodes, work: heatWork(jobs()[0]), milliseconds: median(times) };
}

// The commands run first, because a process inherits the peak memory of the one that starts it.
const { seconds, summary } = runCommand(cross.scene, '--backend', 'webgpu');
const runs = TIME_STEPS.map((timeStep) => runCommand(crossAt(timeStep), '--backend', 'cpu', '--summary-only'));
console.log(`${summary.steps} steps on ${summary.backend.adapter}`);
atMost('seconds for the whole command', seconds, COMMAND_BAR_SECONDS);

const [cpu, gpu] = [await openNodeBackend('cpu'), await openNodeBackend('webgpu')];
const [onCpu, onGpu] = [await profile(cpu), await profile(gpu)];
const parts = Object.keys(onCpu) as (keyof typeof onCpu)[];
console.log('\nA step in milliseconds. heat is bin to transfer, run as one; host is bin and all that is not heat.');
console.log(
  markdownTable([['', 'CPU', 'WebGPU'], ...parts.map((part) => [part, figure(onCpu[part]), figure(onGpu[part])])]),
);
atMost("the host's share of the step on WebGPU", onGpu.host / onGpu.step, HOST_SHARE_BAR);

const sizes = [];
for (const [i, { peakMebibytes }] of runs.entries()) {
  sizes.push({ ...(await costOf(crossAt(TIME_STEPS[i]), cpu)), peakMebibytes });
}
const rows = sizes.map(({ nodes, milliseconds, peakMebibytes }) => [
  nodes,
  figure(milliseconds),
  figure(peakMebibytes),
]);
console.log(`\nTen times the nodes, on ${cpu.adapter}`);
console.log(markdownTable([['nodes', 'ms a step', 'peak MiB'], ...rows]));
const [least, small, large] = sizes;
const timeGrowth = large.milliseconds / small.milliseconds;
atMost('growth of time over that of N + M log M', timeGrowth / (large.work / small.work), GROWTH_BAR);
// Most of the least run's memory is Node's own, which would hide any growth.
const perNode = ({ peakMebibytes, nodes }: typeof least): number =>
  (peakMebibytes - least.peakMebibytes) / (nodes - least.nodes);
atMost('growth of memory over that of the nodes', perNode(large) / perNode(small), GROWTH_BAR);
cpu.dispose();
gpu.dispose();
