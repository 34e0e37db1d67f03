// Times each stage of a step, and measures its error, on a drop whose answer is known: a hemisphere on a 90° wall,
// which must stay as it is. Lengths are in σ, so a larger radius stands for a finer time step.

import type { Backend, StageTimes } from '../../compute/backend.js';
import { filesIn } from '../../io/read/scene-file.js';
import { remesh } from '../../mesh/edit/remesh.js';
import type { Surface } from '../../mesh/surface.js';
import { valuesPerTarget } from '../../nufft/heat-step/diffusion.js';
import { hemisphereError } from '../../nufft/heat-step/hemisphere.js';
import { profileHeatStep } from '../../nufft/heat-step/profile.js';
import { median } from '../../numerics/median.js';
import { thresholdSizing } from '../../solve/resolution.js';
import { savedSurface } from '../../solve/start.js';
import { type StepTimes, timedEngine } from './timed-engine.js';

export interface StageRow {
  /** In σ. */
  radius: number;
  nodes: number;
  sources: number;
  targets: number;
  /** Medians. `heat` and `step` are timed whole. `remesh` makes a whole new mesh, and is not part of `step`. */
  milliseconds: StageTimes & Record<'heat' | 'threshold' | 'step' | 'remesh', number>;
  /** The heat field's, which runs from 0 to 1; and the furthest that a node leaves the sphere, over its radius. */
  errors: Record<'heat' | 'step' | 'remesh', number>;
}

/** The engine's own. */
export const HEAT_TOLERANCE = 1e-5;
/** Makes σ = 1. */
const TIME_STEP = 0.5;
/** Later than any benchmark gets. With an end in time, the engine takes plain steps. */
const END_TIME = 1e6;
/** The first calls of each function run unoptimised. */
const WARM_UP_MS = 300;

async function warmRepeats<Sample>(repeats: number, take: () => Sample | Promise<Sample>): Promise<Sample[]> {
  for (const start = performance.now(); performance.now() - start < WARM_UP_MS; ) await take();
  const samples: Sample[] = [];
  while (samples.length < repeats) samples.push(await take());
  return samples;
}

function offSphere({ points }: Surface, radius: number): number {
  let worst = 0;
  for (let c = 0; c < points.length; c += 3) {
    worst = Math.max(worst, Math.abs(Math.hypot(points[c], points[c + 1], points[c + 2]) / radius - 1));
  }
  return worst;
}

export async function timeStages(backend: Backend, radius: number, repeats: number): Promise<StageRow> {
  const scene = {
    substrate: { angle: 90 },
    drops: [{ center: [0, 0], radius }],
    method: { timeStep: TIME_STEP },
    stop: { time: END_TIME },
  };
  const { engine, step, jobs } = await timedEngine({ scene, loadFile: filesIn('.') }, backend);
  // The shape is that after the first step, so that its error does not depend on the length of the warm-up.
  await step();
  const stepped = savedSurface(engine.saved()[0]);

  const steps = await warmRepeats<StepTimes>(repeats, step);
  // The last step's, because the first has longer target lines than the rest.
  const [job] = jobs();
  const heat = await profileHeatStep(backend, [job], HEAT_TOLERANCE, repeats);
  const remeshes = await warmRepeats(repeats, () => {
    const start = performance.now();
    const surface = remesh(stepped, thresholdSizing(job.sigma, 3));
    return { milliseconds: performance.now() - start, error: offSphere(surface, radius) };
  });
  return {
    radius,
    nodes: stepped.mesh.nodeCount,
    sources: job.weights.length,
    targets: (valuesPerTarget(job) * job.targets.length) / 3,
    milliseconds: {
      ...heat.stages,
      heat: heat.total,
      threshold: median(steps.map(({ lines, threshold }) => lines + threshold)),
      step: median(steps.map((times) => times.step)),
      remesh: median(remeshes.map(({ milliseconds }) => milliseconds)),
    },
    errors: { heat: hemisphereError(job, heat.fields[0]), step: offSphere(stepped, radius), remesh: remeshes[0].error },
  };
}
