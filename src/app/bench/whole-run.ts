// Times a whole run on a large pattern, remeshing included: a drop that settles on a chequer. It runs in a browser too.

import type { Backend } from '../../compute/backend.js';
import type { Scene } from '../../scene/schema.js';
import { Simulation } from '../../simulation/simulation.js';
import { type Traffic, trafficOf } from './meter.js';

/** Means over a run's steps. */
export interface RunRow {
  /** In cells of the chequer. */
  radius: number;
  steps: number;
  nodes: number;
  milliseconds: number;
  /** With WebGPU: the part of the time that no GPU shortens, and what crosses to and from the device. */
  hostShare?: number;
  bytes?: number;
  roundTrips?: number;
  /** At the end. */
  measures: Record<'energy' | 'area' | 'wettedArea' | 'apexHeight', number>;
}

/** Each has four times the nodes of the last, from about 2,000. */
export const RUN_RADII = [1.25, 2.5, 5, 10, 20];
const STEPS = 20;
/** A cell is 7σ wide. */
const TIME_STEP = 0.01;
const NONE: Traffic = { bytes: 0, roundTrips: 0, waited: 0 };

function chequer(radius: number, steps: number): Scene {
  const cell = (at: number) => ({
    shape: 'rectangle' as const,
    center: [at, at],
    size: [1, 1],
    angle: 45,
    repeat: { pitch: 2 },
  });
  return {
    substrate: { angle: 110, patches: [cell(0), cell(1)] },
    drops: [{ center: [0.3, 0.1], radius, angle: 120 }],
    method: { timeStep: TIME_STEP, estimate: false },
    stop: { time: steps * TIME_STEP },
  };
}

/** Call it first when the back end is new, for the meter's sake. It also compiles the kernels. */
export async function warmUp(backend: Backend): Promise<void> {
  await timeRun(backend, RUN_RADII[0], 3);
}

export async function timeRun(backend: Backend, radius: number, steps = STEPS): Promise<RunRow> {
  const { device } = backend;
  const before = device ? trafficOf(device) : NONE;
  const simulation = await Simulation.create(chequer(radius, steps), { backend });
  try {
    const start = performance.now();
    while (!simulation.done) await simulation.step({ readBack: false });
    const total = performance.now() - start;
    const after = device ? trafficOf(device) : NONE;
    const [bytes, roundTrips, waited] = (['bytes', 'roundTrips', 'waited'] as const).map(
      (key) => after[key] - before[key],
    );
    const { energy, drops } = simulation.summary();
    const { area, wettedArea, apexHeight } = drops[0];
    return {
      ...{ radius, steps, nodes: simulation.progress().nodes, milliseconds: total / steps },
      ...(device ? { hostShare: 1 - waited / total, bytes: bytes / steps, roundTrips: roundTrips / steps } : {}),
      measures: { energy, area, wettedArea, apexHeight },
    };
  } finally {
    await simulation.dispose();
  }
}

/** The largest relative difference between two runs' measures. */
export function differenceOf({ measures: a }: RunRow, { measures: b }: RunRow): number {
  return Math.max(...(Object.keys(a) as (keyof typeof a)[]).map((key) => Math.abs(a[key] / b[key] - 1)));
}
