// One scene, run to its end in this process.

import { type Scene, Simulation, type SimulationOptions, type Summary } from '../../src/node.js';

/** `plain` turns acceleration off. */
export async function solve(scene: object, options: SimulationOptions & { plain?: boolean } = {}): Promise<Summary> {
  const simulation = await Simulation.create(scene as Scene, { backend: 'cpu', ...options });
  simulation.engine.plain = options.plain ?? false;
  try {
    return await simulation.run();
  } finally {
    await simulation.dispose();
  }
}

/** The most that this process has held so far. */
export function peakMebibytes(): number {
  return process.resourceUsage().maxRSS / 1024;
}
