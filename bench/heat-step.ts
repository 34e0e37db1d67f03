// The heat step against its bars: the paper's 3D step, ten times the nodes, and one very large drop.
// Run with `npm run bench -- heat-step`. Exits with 1 if a bar is missed.

import type { Backend } from '../src/compute/backend.js';
import { openNodeBackend } from '../src/compute/node/index.js';
import type { Diffusion } from '../src/nufft/diffuser.js';
import { hemisphereError, hemisphereStep, PAPER_STEP } from '../src/nufft/heat-step/hemisphere.js';
import { profileHeatStep } from '../src/nufft/heat-step/profile.js';
import { atMost } from './harness/bars.js';
import { heatWork } from './harness/work.js';
import { installFinufft, medianRepeat, PEER_THREADS, runFinufft, totalOf } from './peers/finufft.js';

const TOLERANCE = 1e-5;
/** What the paper's step needs of a general NUFFT at this tolerance, and the box that they span, in σ. */
const PAPER_MODES = [56, 56, 36];
const PAPER_BOX = [36, 36, 23];
const PAPER_BARS = { cpu: 4, webgpu: 8 };
const GROWTH_BAR = 1.3;
const MEMORY_BAR_MIB = 4096;

/** One source for each ring and azimuth, at a fixed density, with five targets each. */
const drop = (rings: number) => hemisphereStep({ radius: rings / 7, rings, targetsPerLine: 5, lineLength: 2 });

async function time(backend: Backend, job: Diffusion, repeats: number): Promise<number> {
  const { total, stages, fields } = await profileHeatStep(backend, [job], TOLERANCE, repeats);
  const parts = Object.entries(stages).map(([stage, ms]) => `${stage} ${ms.toFixed(1)}`);
  console.log(
    `${job.weights.length} sources, ${job.targets.length / 3} targets: ${total.toFixed(1)} ms (${parts.join(', ')})`,
  );
  atMost('error', hemisphereError(job, fields[0]), TOLERANCE);
  return total;
}

/** Type 1 from the sources and type 2 at the targets. */
function timeFinufft({ sources, weights, targets }: Diffusion): number {
  const angles = (points: Float64Array) => Float32Array.from(points, (x, i) => (2 * Math.PI * x) / PAPER_BOX[i % 3]);
  const strengths = Float32Array.from({ length: 2 * weights.length }, (_, i) => (i % 2 ? 0 : weights[i / 2]));
  const work = {
    modes: PAPER_MODES,
    tolerance: TOLERANCE,
    sources: angles(sources),
    strengths,
    targets: angles(targets),
  };
  const milliseconds = totalOf(medianRepeat(runFinufft(work, 21).times));
  console.log(`FINUFFT on ${PEER_THREADS} threads: ${milliseconds.toFixed(1)} ms`);
  return milliseconds;
}

const peer = installFinufft() ? timeFinufft(hemisphereStep(PAPER_STEP)) : undefined;
for (const choice of ['cpu', 'webgpu'] as const) {
  const backend = await openNodeBackend(choice, { threads: PEER_THREADS });
  console.log(`\n${backend.adapter}`);
  const paper = await time(backend, hemisphereStep(PAPER_STEP), 21);
  if (peer) atMost("time over FINUFFT's", paper / peer, PAPER_BARS[choice]);
  const [small, large] = [drop(100), drop(317)];
  const before = await time(backend, small, 9);
  const growth = (await time(backend, large, 3)) / before;
  atMost('growth over that of N + M log M', growth / (heatWork(large) / heatWork(small)), GROWTH_BAR);
  await time(backend, drop(640), 1);
  atMost('peak memory in MiB', process.resourceUsage().maxRSS / 1024, MEMORY_BAR_MIB);
  backend.dispose();
}
