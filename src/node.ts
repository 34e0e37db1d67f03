// The library in Node: the same names, with Dawn for WebGPU, files from disk, and decoders for pictures and meshes.

import { filesIn, nodeDecoders } from './io/scene-file.js';
import { assemble, type SimulationOptions } from './scene/assemble.js';
import type { Platform } from './scene/platform.js';
import type { Scene } from './scene/schema.js';
import type { SceneFile } from './scene/setup.js';
import { Simulation as WebSimulation } from './scene/simulation.js';

export * from './index.js';
export { loadScene } from './io/scene-file.js';

const nodePlatform: Platform = {
  ...nodeDecoders,
  openBackend: async (choice, options) => (await import('./backend/node/index.js')).openNodeBackend(choice, options),
  loadFile: (name) => filesIn('.')(name),
};

export class Simulation extends WebSimulation {
  /** Files that a plain scene names are read relative to the working folder. */
  static override async create(scene: Scene | SceneFile, options: SimulationOptions = {}): Promise<Simulation> {
    return new Simulation(await assemble(nodePlatform, scene, options));
  }
}
