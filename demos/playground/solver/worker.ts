// The worker that owns one simulation, so that no step holds up the page.

import { expose } from 'comlink';
import { type Changes, type Checkpoint, type Progress, type Scene, Simulation } from 'sessile';
import type { BackendChoice } from '../../../src/compute/open.js';
import { assemble } from '../../../src/simulation/assemble.js';
import { type Platform, webPlatform } from '../../../src/simulation/platform.js';
import { fromMoment, isScripted, unscripted } from '../draft.js';
import { Display } from './display.js';
import {
  anglesOf,
  type Conditions,
  DEW_SECONDS,
  type Frame,
  type Memento,
  type Moment,
  type Setting,
} from './frame.js';
import { settingOf } from './setting.js';

/** A frame takes steps for this many milliseconds… */
const FRAME_MS = 20;
/** …or for this much model time, over the drop's size squared: any more and the eye could not follow. */
const FRAME_TIME = 0.004;

/** In one cell, which may be drawn nine times. */
const CELL_FACETS = 6000;

const platform: Platform = {
  ...webPlatform,
  mesh: async (bytes) => (await import('../../../src/io/read/decode-mesh.js')).decodeMesh(bytes),
};

/** Also reads STL and OBJ, whose decoders the engine's bundle leaves out for their size. */
class MeshSimulation extends Simulation {
  static async open(scene: Scene, backend: BackendChoice, checkpoint?: Checkpoint): Promise<Simulation> {
    return new MeshSimulation(await assemble(platform, scene, { backend, checkpoint }));
  }
}

export class Solver {
  private simulation!: Simulation;
  private setting!: Setting;
  private choice: BackendChoice = 'auto';
  private display!: Display;
  /** Milliseconds that the last frame took to make, while solids move. */
  private frameCost = 0;

  async open(scene: Scene, choice: BackendChoice, repeats: boolean): Promise<Setting> {
    this.choice = choice;
    this.simulation = await MeshSimulation.open(scene, choice);
    this.setting = settingOf(this.simulation);
    this.repeat(repeats);
    return this.setting;
  }

  /** Whether a cell is shown with its images. */
  repeat(repeats: boolean): void {
    this.display = new Display(this.setting, repeats);
  }

  /** Each stage of a ramp ends a frame, so that its state of rest is seen. */
  async advance(): Promise<Frame> {
    const { simulation } = this;
    const start = performance.now();
    const { time, stage, elapsed } = simulation.progress();
    const until = time + FRAME_TIME * this.setting.size ** 2;
    const isEarly = (at: Progress): boolean => (elapsed === undefined ? at.time < until : at.elapsed === elapsed);
    // Steps get at least as long as the drawing of solids that move.
    const goesOn = (at: Progress, spent: number): boolean =>
      spent < this.frameCost - FRAME_MS || (spent < FRAME_MS && isEarly(at));
    let now: Progress;
    do now = await simulation.step();
    while (!simulation.done && now.stage === stage && goesOn(now, performance.now() - start));
    return this.frame();
  }

  /** A scene with a plan or an end time gives them up, and goes on from its present shape to rest. */
  async change(changes: Changes): Promise<Moment> {
    const before = this.simulation;
    const next = isScripted(before.scene)
      ? await MeshSimulation.open(fromMoment(unscripted(before.scene, this.conditions()), this.moment()), this.choice)
      : before;
    try {
      await next.change({ ...this.extension(next), ...changes });
      this.simulation = next;
    } finally {
      if (next !== before) await (this.simulation === next ? before : next).dispose();
    }
    if (changes.substrate) this.display.forget();
    return this.moment();
  }

  /** A clock that has run out goes on for as long again, or a change would move nothing. */
  private extension(next: Simulation): Changes {
    const { status, elapsed } = this.simulation.progress();
    if (status !== 'finished' || !elapsed) return {};
    return { duration: `${(next.progress().elapsed ?? 0) + (this.simulation.problem.clock?.duration || elapsed)} s` };
  }

  moment(): Moment {
    const { clock, stop } = this.simulation.engine.present;
    const { status, time, elapsed = 0 } = this.simulation.progress();
    const end = clock?.duration ?? ((clock?.vapour?.humidity ?? 0) >= 1 ? elapsed + DEW_SECONDS : undefined);
    const left = (until: number, now: number): number => (status === 'finished' ? 0 : Math.max(0, until - now));
    return {
      ...this.conditions(),
      state: this.simulation.state(),
      secondsLeft: clock && status === 'finished' ? 0 : end && left(end, elapsed),
      timeLeft: typeof stop === 'object' ? left(stop.time, time) : undefined,
    };
  }

  memento(): Memento {
    return { scene: this.simulation.scene, checkpoint: this.simulation.checkpoint() };
  }

  async restore({ scene, checkpoint }: Memento): Promise<void> {
    const before = this.simulation;
    this.simulation = await MeshSimulation.open(scene, this.choice, checkpoint);
    this.display.forget();
    await before.dispose();
  }

  electrodeAt(x: number, y: number, plate: 'wall' | 'cover'): string | undefined {
    return (plate === 'wall' ? this.simulation.electrodeMap : this.simulation.coverElectrodeMap).nameAt(x, y);
  }

  frame(): Frame {
    const { simulation } = this;
    const start = performance.now();
    const meshes = simulation.meshes(this.setting.cell ? CELL_FACETS : undefined);
    const frame = {
      ...this.conditions(),
      ...this.display.of(simulation, meshes),
      progress: simulation.progress(),
      energy: simulation.energy(),
      angles: anglesOf(meshes),
      free: simulation.engine.present.free ?? [],
      humidity: simulation.engine.present.clock?.vapour?.humidity,
    };
    this.frameCost = this.display.moving ? performance.now() - start : 0;
    if (!simulation.done) return frame;
    const { energy, stable, sliding, reason, limit, uncertain, drops } = simulation.summary();
    const apparentAngle = drops.length === 1 ? drops[0].apparentAngle : undefined;
    return { ...frame, end: { energy, stable, sliding, reason, limit, uncertain, apparentAngle } };
  }

  private conditions(): Conditions {
    const { solid, gravity, pressure } = this.simulation.engine.present;
    return { ...solid?.setting, gravity, pressure: pressure ?? undefined, voltages: { ...solid?.setting.voltages } };
  }
}

expose(new Solver());
