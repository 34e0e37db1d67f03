// The worker that owns one simulation, so that no step holds up the page.

import { expose } from 'comlink';
import { type Changes, type Checkpoint, type Progress, type Scene, Simulation } from 'sessile';
import type { BackendChoice } from '../../../src/compute/open.js';
import { boxAround } from '../../../src/io/picture/box.js';
import { sizeOf } from '../../../src/mesh/integrals.js';
import { assemble } from '../../../src/simulation/assemble.js';
import { type Platform, webPlatform } from '../../../src/simulation/platform.js';
import { fromMoment, isScripted, unscripted } from '../draft.js';
import {
  anglesOf,
  type Conditions,
  DEW_SECONDS,
  type Frame,
  type Memento,
  type Moment,
  type Setting,
} from './frame.js';
import { type Box, gridFor, holds, inCells, markCover, paintWall, plateAround, widened } from './plate.js';
import { inGrid, ShownSolid } from './solids.js';

/** A frame takes steps for this many milliseconds… */
const FRAME_MS = 20;
/** …or for this much model time, over the drop's size squared: any more and the eye could not follow. */
const FRAME_TIME = 0.004;
/** Of cos θ, by the voltage that the slider starts at. */
const USUAL_RISE = 0.65;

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
  private plate: Box | undefined;
  /** What the page has been sent of the solids. */
  private shown: { key: string; shaped?: ShownSolid } | undefined;

  async open(scene: Scene, choice: BackendChoice): Promise<Setting> {
    this.choice = choice;
    this.simulation = await MeshSimulation.open(scene, choice);
    const { dimension, unit, backend, problem } = this.simulation;
    const { volume, drops } = this.simulation.progress();
    const size = sizeOf(volume / drops, dimension);
    const powered = this.simulation.plates.filter(({ dielectric }) => dielectric);
    const electrodes = [...new Set(powered.flatMap((plate) => [...plate.electrodes]))];
    const planned = [problem.solid?.setting, ...(problem.stages ?? [])].flatMap((each) =>
      Object.values(each?.voltages ?? {}),
    );
    const usualVoltage =
      planned.reduce((most, volts) => Math.max(most, Math.abs(volts)), 0) ||
      Number(Math.sqrt(USUAL_RISE / (powered[0]?.dielectric?.perSquareVolt ?? 1)).toPrecision(1));
    const grid = gridFor(this.simulation.meshes(), size);
    this.setting = {
      dimension,
      unit,
      backend,
      volume,
      size,
      grid,
      gap: problem.solid?.setting.gap,
      electrodes,
      usualVoltage,
    };
    return this.setting;
  }

  /** Each stage of a ramp ends a frame, so that its state of rest is seen. */
  async advance(): Promise<Frame> {
    const { simulation } = this;
    const deadline = performance.now() + FRAME_MS;
    const { time, stage, elapsed } = simulation.progress();
    const until = time + FRAME_TIME * this.setting.size ** 2;
    const isEarly = (at: Progress): boolean => (elapsed === undefined ? at.time < until : at.elapsed === elapsed);
    let now: Progress;
    do now = await simulation.step();
    while (!simulation.done && now.stage === stage && isEarly(now) && performance.now() < deadline);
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
    if (changes.substrate) this.shown = undefined;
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
    this.shown = undefined;
    await before.dispose();
  }

  electrodeAt(x: number, y: number, plate: 'wall' | 'cover'): string | undefined {
    return (plate === 'wall' ? this.simulation.electrodeMap : this.simulation.coverElectrodeMap).nameAt(x, y);
  }

  frame(): Frame {
    const { simulation } = this;
    const { grid, dimension } = this.setting;
    const { solid } = simulation.engine.present;
    const meshes = simulation.meshes();
    const progress = simulation.progress();
    const plate = this.plateFor(boxAround(meshes.map(({ points }) => points)), progress);
    const changed: Pick<Frame, 'wall' | 'solids' | 'cover'> = {};
    const key = JSON.stringify([solid?.setting, plate]);
    if (key !== this.shown?.key) {
      const { pattern } = simulation;
      const shaped =
        solid && !solid.flatWall
          ? new ShownSolid(solid, plate, grid, dimension, meshes, this.shown?.shaped)
          : undefined;
      if (pattern) changed.wall = paintWall(pattern, simulation.electrodeMap, plate, grid, dimension);
      changed.solids = shaped?.buffers();
      changed.cover = markCover(simulation.coverElectrodeMap, plate, grid, dimension);
      this.shown = { key, shaped };
    }
    const liquid = this.shown.shaped?.liquid(meshes) ?? inGrid(meshes, grid);
    const frame = {
      ...this.conditions(),
      ...changed,
      progress,
      energy: simulation.energy(),
      angles: anglesOf(meshes),
      humidity: simulation.engine.present.clock?.vapour?.humidity,
      liquid,
      plate,
    };
    if (!simulation.done) return frame;
    const { energy, stable, sliding, reason, limit, uncertain } = simulation.summary();
    return { ...frame, end: { energy, stable, sliding, reason, limit, uncertain } };
  }

  /** The plate stays put until liquid leaves it. */
  private plateFor({ low, high }: Box, { volume, drops }: Progress): Box {
    const { grid, dimension } = this.setting;
    const liquid = this.withPlates({ low: inCells(low, grid), high: inCells(high, grid) });
    if (this.plate && (drops === 0 || holds(this.plate, liquid))) return this.plate;
    const { ramp, stages, solid } = this.simulation.problem;
    const most = (ramp ?? stages?.map((stage) => stage.volume ?? 0) ?? []).reduce((a, b) => Math.max(a, b), volume);
    const [now, grown] = [volume, most].map((total) => sizeOf(total / drops, dimension) / grid.cell);
    const plate = plateAround(liquid, 2 * grown - now, solid ? (solid.flatWall ? 'wall' : 'shapes') : 'nothing');
    const { plates, scene } = this.simulation;
    const features = plates.flatMap((each) => each.coatingAt(solid?.setting.voltages).mean.features);
    const drawn = this.setting.electrodes.length > 0 || scene.substrate?.layouts;
    this.plate = drawn ? widened(plate, features, grid, dimension) : plate;
    return this.plate;
  }

  /** Shaped solids have no floor at z = 0, but their wall and their cover are shown. */
  private withPlates(liquid: Box): Box {
    const { solid } = this.simulation.engine.present;
    const floor = solid?.names.includes('wall') ? 0 : Infinity;
    const ceiling = (solid?.setting.gap ?? -Infinity) / this.setting.grid.cell;
    return {
      low: liquid.low.with(2, Math.min(liquid.low[2], floor)),
      high: liquid.high.with(2, Math.max(liquid.high[2], ceiling)),
    };
  }

  private conditions(): Conditions {
    const { solid, gravity } = this.simulation.engine.present;
    return { gravity, gap: solid?.setting.gap, voltages: { ...solid?.setting.voltages } };
  }
}

expose(new Solver());
