// The library in Node: the same names, with Dawn for WebGPU, files from disk, and decoders for pictures and meshes.

import { filesIn, nodeDecoders } from './io/read/scene-file.js';
import type { Scene } from './scene/schema.js';
import type { SceneFile } from './scene/setup.js';
import { assemble, type SimulationOptions } from './simulation/assemble.js';
import type { Platform } from './simulation/platform.js';
import { Simulation as WebSimulation } from './simulation/simulation.js';

export * from './index.js';
export { loadScene } from './io/read/scene-file.js';

const nodePlatform: Platform = {
  ...nodeDecoders,
  openBackend: async (choice, options) => (await import('./compute/node/index.js')).openNodeBackend(choice, options),
  loadFile: (name) => filesIn('.')(name),
};

export class Simulation extends WebSimulation {
  /** Files that a plain scene names are read relative to the working folder. */
  static override async create(scene: Scene | SceneFile, options: SimulationOptions = {}): Promise<Simulation> {
    return new Simulation(await assemble(nodePlatform, scene, options));
  }
}
