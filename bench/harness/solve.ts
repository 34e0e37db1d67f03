// One scene, run to its end in this process.

import { type Scene, Simulation, type SimulationOptions, type Summary } from '../../src/node.js';

/** `plain` turns acceleration off. After `mostSteps` the run is left as it is. */
export async function solve(
  scene: object,
  options: SimulationOptions & { plain?: boolean; mostSteps?: number } = {},
): Promise<Summary> {
  const { plain = false, mostSteps, ...others } = options;
  const simulation = await Simulation.create(scene as Scene, { backend: 'cpu', ...others });
  simulation.engine.plain = plain;
  try {
    if (mostSteps === undefined) return await simulation.run();
    for (let step = 0; step < mostSteps && !simulation.done; step++) await simulation.step();
    return simulation.summary();
  } finally {
    await simulation.dispose();
  }
}

/** The most that this process has held so far. */
export function peakMebibytes(): number {
  return process.resourceUsage().maxRSS / 1024;
}
