// The worker that owns one simulation, so that no step holds up the page.

import { expose } from 'comlink';
import { type Changes, type Progress, type Scene, Simulation } from 'sessile';
import type { BackendChoice } from '../../../src/compute/open.js';
import type { Gravity } from '../../../src/energy/gravity.js';
import { boxAround } from '../../../src/io/picture/box.js';
import { sizeOf } from '../../../src/mesh/integrals.js';
import { assemble } from '../../../src/simulation/assemble.js';
import { type Platform, webPlatform } from '../../../src/simulation/platform.js';
import { fromState, isScripted, unscripted } from '../edits.js';
import { anglesOf, type Frame, type Setting } from './frame.js';
import { type Box, gridFor, holds, inCells, paintWall, plateAround } from './plate.js';

/** A frame takes steps for this many milliseconds… */
const FRAME_MS = 20;
/** …or for this much model time, over the drop's size squared: any more and the eye could not follow. */
const FRAME_TIME = 0.004;

const platform: Platform = {
  ...webPlatform,
  mesh: async (bytes) => (await import('../../../src/io/read/decode-mesh.js')).decodeMesh(bytes),
};

/** Also reads STL and OBJ, whose decoders the engine's bundle leaves out for their size. */
class MeshSimulation extends Simulation {
  static async open(scene: Scene, backend: BackendChoice): Promise<Simulation> {
    return new MeshSimulation(await assemble(platform, scene, { backend }));
  }
}

export class Solver {
  private simulation!: Simulation;
  private setting!: Setting;
  private choice: BackendChoice = 'auto';
  private gravity: Gravity | null = null;
  private plate: Box | undefined;
  private wallShown = false;

  async open(scene: Scene, choice: BackendChoice): Promise<Setting> {
    this.choice = choice;
    this.simulation = await MeshSimulation.open(scene, choice);
    const { dimension, unit, backend, problem } = this.simulation;
    const { volume, drops } = this.simulation.progress();
    const size = sizeOf(volume / drops, dimension);
    this.gravity = problem.gravity;
    this.setting = { dimension, unit, backend, volume, size, grid: gridFor(this.simulation.meshes(), size) };
    return this.setting;
  }

  /** Each stage of a ramp ends a frame, so that its state of rest is seen. */
  async advance(): Promise<Frame> {
    const { simulation } = this;
    const deadline = performance.now() + FRAME_MS;
    const { time, stage } = simulation.progress();
    const until = time + FRAME_TIME * this.setting.size ** 2;
    let now: Progress;
    do now = await simulation.step();
    while (!simulation.done && now.stage === stage && now.time < until && performance.now() < deadline);
    return this.frame();
  }

  /** A scene with a ramp or an end time gives them up, and goes on from its present shape to rest. */
  async change(changes: Changes): Promise<void> {
    const before = this.simulation;
    const next = isScripted(before.scene)
      ? await MeshSimulation.open(fromState(unscripted(before.scene), before.state()), this.choice)
      : before;
    try {
      await next.change(changes);
      this.simulation = next;
    } finally {
      if (next !== before) await (this.simulation === next ? before : next).dispose();
    }
    if (changes.substrate) this.wallShown = false;
    if (changes.gravity !== undefined) this.gravity = this.gravityOf(changes.gravity);
  }

  /** The scene, with the liquid as it is now for its start. */
  fromHere(scene: Scene): Scene {
    return fromState(scene, this.simulation.state());
  }

  frame(): Frame {
    const { simulation, gravity } = this;
    const { grid, dimension } = this.setting;
    const { pattern } = simulation;
    const meshes = simulation.meshes();
    const liquid = simulation.vertexBuffers(grid.origin);
    for (let i = 0; i < liquid.vertices.length; i++) if (i % 6 < 3) liquid.vertices[i] /= grid.cell;
    const progress = simulation.progress();
    const plate = this.plateFor(boxAround(meshes.map(({ points }) => points)), progress);
    const frame: Frame = { progress, energy: simulation.energy(), angles: anglesOf(meshes), gravity, liquid, plate };
    if (pattern && !this.wallShown) frame.wall = paintWall(pattern, plate, grid, dimension);
    this.wallShown = true;
    if (!simulation.done) return frame;
    const { energy, stable, sliding, reason } = simulation.summary();
    return { ...frame, end: { energy, stable, sliding, reason } };
  }

  /** The plate stays put until liquid leaves it. */
  private plateFor({ low, high }: Box, { volume, drops }: Progress): Box {
    const { grid, dimension } = this.setting;
    const liquid = { low: inCells(low, grid), high: inCells(high, grid) };
    if (this.plate && (drops === 0 || holds(this.plate, liquid))) return this.plate;
    const most = (this.simulation.problem.ramp ?? []).reduce((a, b) => Math.max(a, b), volume);
    const [now, grown] = [volume, most].map((total) => sizeOf(total / drops, dimension) / grid.cell);
    this.plate = plateAround(liquid, 2 * grown - now, this.simulation.pattern !== null);
    this.wallShown = false;
    return this.plate;
  }

  /** The sliders give bare numbers. Anything else is as the scene had it. */
  private gravityOf(given: Changes['gravity']): Gravity | null {
    if (!given) return null;
    const read = (key: keyof Gravity): number => {
      const value = given[key];
      return typeof value === 'number' ? value : (this.gravity?.[key] ?? 0);
    };
    return { capillaryLength: read('capillaryLength'), tilt: read('tilt') };
  }
}

expose(new Solver());
