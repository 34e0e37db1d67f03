// The library's front door: a scene that steps on a back end, and can be read and changed as it goes.

import { limitThreads } from '../compute/threads/limit.js';
import { nextTask } from '../compute/threads/turn.js';
import type { DeviceBuffers } from '../compute/webgpu/device-buffers.js';
import { Picture } from '../compute/webgpu/picture.js';
import { InputError } from '../errors.js';
import { checkData } from '../scene/check.js';
import { located } from '../scene/document.js';
import { ElectrodeMap } from '../scene/electrode-map.js';
import { checkContact, checkUnder } from '../scene/formula-check.js';
import { type Changes, changesSchema, type Scene } from '../scene/schema.js';
import type { SceneFile } from '../scene/setup.js';
import type { State } from '../scene/state.js';
import type { Substrate } from '../scene/substrate.js';
import type { LengthUnit } from '../scene/units.js';
import type { Coating } from '../solid/coating.js';
import type { Pattern } from '../solid/pattern/pattern.js';
import type { Box } from '../solid/pattern/region.js';
import { changedPoses } from '../solid/pose.js';
import type { DropMesh, Progress } from '../solve/outcome.js';
import type { Problem } from '../solve/problem.js';
import { assemble, type Parts, type SimulationOptions } from './assemble.js';
import { type Checkpoint, fingerprint } from './checkpoint.js';
import { webPlatform } from './platform.js';
import { type Summary, summarise } from './summary.js';
import { type VertexBuffers, vertexBuffers } from './vertex-buffer.js';

export interface StepOptions {
  /**
   * With `false` a surface that steps on a GPU may stay there. `progress` and `deviceBuffers` are always up to date. All
   * other results are then those of the last step that came back, until `readBack` is called or the run ends.
   */
  readBack?: boolean;
}

/** Without `onProgress`, `readBack` is false by default. */
export interface RunOptions extends StepOptions {
  /** Ends the run between two steps, or gives up a long one, with the signal's reason as the error. It can be run again. */
  signal?: AbortSignal;
  /** Called after each step, and awaited. */
  onProgress?: (progress: Progress) => unknown;
}

/** Milliseconds of stepping between turns of the event loop: half a frame. */
const TIME_SLICE = 8;
/** The median step is taken over this many of the latest, so that memory stays flat. */
const TIMED_STEPS = 4096;
/** Steps between looks at a formula that is known to leave the range of angles somewhere. */
const CHECK_INTERVAL = 16;

export class Simulation {
  /** Steps and changes take turns. */
  private queue: Promise<unknown> = Promise.resolve();
  private readonly stepSeconds = new Float64Array(TIMED_STEPS);
  private stepsTaken = 0;
  private picture: Picture | undefined;
  private disposed = false;

  protected constructor(private readonly parts: Parts) {}

  /** Throws an InputError for a bad scene, and a BackendError where the back end asked for is not to be had. */
  static async create(scene: Scene | SceneFile, options: SimulationOptions = {}): Promise<Simulation> {
    return new Simulation(await assemble(webPlatform, scene, options));
  }

  /** The scene as it was given, checked and tidied. */
  get scene(): Scene {
    return this.parts.setup.scene;
  }

  /** @internal */
  get engine(): Parts['engine'] {
    return this.parts.engine;
  }

  /** @internal */
  get problem(): Problem {
    return this.parts.setup.problem;
  }

  get dimension(): 2 | 3 {
    return this.parts.setup.problem.dimension;
  }

  /** Of all results. Null where the scene's lengths have no unit. */
  get unit(): LengthUnit | null {
    return this.parts.setup.unit;
  }

  /**
   * In N/m.
   * @internal
   */
  get surfaceTension(): number | undefined {
    return this.parts.setup.surfaceTension ?? undefined;
  }

  /** The wall as it is now, for drawing. Null in free space. */
  get pattern(): Pattern | null {
    return this.wallCoating?.mean ?? null;
  }

  /**
   * Around the mask and each patch.
   * @internal
   */
  get patternBounds(): readonly Box[] {
    return this.wallCoating?.mean.features ?? [];
  }

  /** @internal */
  get readings(): Parts['setup']['readings'] {
    return this.parts.setup.readings;
  }

  /**
   * Those that may have electrodes.
   * @internal
   */
  get plates(): readonly Substrate[] {
    return [this.parts.substrate, this.parts.setup.cover].filter((plate) => plate !== null);
  }

  /** @internal */
  get fileWarnings(): ReadonlySet<string> {
    return this.parts.setup.warnings;
  }

  /**
   * Those of the wall that a voltage can be set on.
   * @internal
   */
  get electrodeMap(): ElectrodeMap {
    return ElectrodeMap.of(this.parts.substrate);
  }

  /**
   * Those of the cover.
   * @internal
   */
  get coverElectrodeMap(): ElectrodeMap {
    return ElectrodeMap.of(this.parts.setup.cover);
  }

  private get wallCoating(): Coating | undefined {
    return this.parts.substrate?.coatingAt(this.parts.engine.present.solid?.setting.voltages);
  }

  get backend(): Summary['backend'] {
    const { kind, adapter } = this.parts.diffuser.backend;
    return { kind, adapter };
  }

  /** True once it has stopped, for whatever reason. A change makes it run again. */
  get done(): boolean {
    return this.parts.engine.done;
  }

  /** Takes one short step, unless it is done. After a BackendError the state is that before the step. */
  step({ readBack = true }: StepOptions = {}): Promise<Progress> {
    return this.stepUnless(undefined, readBack);
  }

  /** Brings all results up to date, after steps that left the surface on the device. */
  readBack(): Promise<void> {
    return this.disposed ? this.dispose() : this.inTurn(() => this.catchUp());
  }

  /** Steps until it is done, and leaves the event loop its turns. */
  async run({ signal, onProgress, readBack = onProgress !== undefined }: RunOptions = {}): Promise<Summary> {
    await this.queue;
    let rested = performance.now();
    try {
      while (!this.done) {
        signal?.throwIfAborted();
        const progress = await this.stepUnless(signal, readBack);
        await onProgress?.(progress);
        if (performance.now() - rested < TIME_SLICE) continue;
        await nextTask();
        rested = performance.now();
      }
    } finally {
      await this.readBack();
    }
    return this.summary();
  }

  /** Applies all the changes between two steps, or none of them if one is refused. */
  change(changes: Changes): Promise<void> {
    return this.inTurn(async () => {
      const { parts } = this;
      const start = performance.now();
      const checked = checkData(changesSchema, changes);
      await this.catchUp();
      parts.takeRead();
      const { edit, substrate } = await parts.setup.readChanges(checked, parts.substrate, parts.engine.present.solid);
      const read = parts.takeRead();
      const solid = edit.solid ?? parts.engine.present.solid;
      if (solid && parts.setup.formulas.hasFormula) {
        checkUnder(solid, edit.add ?? [], this.dimension);
        if (edit.solid) checkContact(solid, this.meshes());
      }
      await parts.engine.edit(edit);
      if (checked.substrate) parts.lookahead?.changeSubstrate({ substrate: checked.substrate, read });
      const { volume, pressure, addDrops, gap, poses, voltages, ...lasting } = checked;
      const loads = lasting.loads && { loads: { ...parts.changes.loads, ...lasting.loads } };
      parts.changes = { ...parts.changes, ...lasting, ...loads };
      if (edit.gap !== undefined) parts.setting = { ...parts.setting, gap: edit.gap };
      if (edit.voltages)
        parts.setting = { ...parts.setting, voltages: { ...parts.setting.voltages, ...edit.voltages } };
      parts.substrate = substrate;
      parts.seconds += (performance.now() - start) / 1000;
    });
  }

  /** Cheap enough for every step. */
  progress(): Progress {
    return this.parts.engine.progress();
  }

  /** Cheaper than `summary()`. */
  energy(): number {
    return this.parts.engine.energy();
  }

  /** Measures the drops as they are now. */
  summary(): Summary {
    const timed = this.stepSeconds.slice(0, this.stepsTaken).sort();
    const start = performance.now();
    const outcome = this.parts.engine.outcome();
    const solving = this.parts.seconds;
    const total = solving + (performance.now() - start) / 1000;
    const seconds = { total, solving, perStep: timed[timed.length >> 1] ?? 0 };
    const warnings = [
      ...this.parts.setup.warnings,
      ...outcome.warnings,
      ...(this.parts.diffuser.backend.warnings ?? []),
    ];
    return summarise({ ...outcome, warnings }, this.parts.setup, { backend: this.backend, seconds });
  }

  /** Each drop's free surface, in double precision. A `mostFacets` of 0 gives the quickest: on the nodes alone. */
  meshes(mostFacets?: number): DropMesh[] {
    return this.parts.engine.meshes(mostFacets);
  }

  /** The same for a stage that has ended, in the order of its drops in the summary. */
  stageMeshes(stage: number, mostFacets?: number): DropMesh[] {
    return this.parts.engine.stageMeshes(stage, mostFacets);
  }

  /** All free surfaces, ready for `writeBuffer`. Positions are measured from `origin`. */
  vertexBuffers(origin: readonly [x: number, y: number, z: number] = [0, 0, 0]): VertexBuffers {
    return vertexBuffers(this.meshes(), origin);
  }

  /** The same on the device that the simulation was given, or opened for itself. Nothing is read back for it. */
  deviceBuffers(origin: readonly [x: number, y: number, z: number] = [0, 0, 0]): DeviceBuffers {
    const { device } = this.parts.diffuser.backend;
    if (this.disposed) throw new InputError('this simulation has been disposed of');
    if (!device) throw new InputError('deviceBuffers needs WebGPU: pass the option device, or use vertexBuffers');
    if (this.picture?.device !== device) this.picture = new Picture(device);
    const [meshes, rest] = this.parts.engine.drawn(origin);
    return this.picture.fill(vertexBuffers(meshes, origin), rest);
  }

  /** The content of state.json, from which another scene can start. */
  state(): State {
    const { substrate, engine } = this.parts;
    const poses = engine.present.solid?.setting.poses;
    const loaded = engine.present.free?.some(({ name }) => name === 'cover') && {
      gap: engine.present.solid?.setting.gap,
    };
    const moved = poses && { poses: changedPoses(poses) };
    return { formatVersion: 1, unit: this.unit, wall: substrate !== null, ...moved, ...loaded, drops: engine.saved() };
  }

  /** Resuming from it on the same back end repeats an unbroken run bit for bit. */
  checkpoint(): Checkpoint {
    const { changes, setting, seconds } = this.parts;
    return {
      formatVersion: 3,
      scene: fingerprint(this.scene),
      changes,
      setting,
      seconds,
      snapshot: this.parts.engine.snapshot(),
    };
  }

  /** Frees all that it holds on the back end, once any step under way has ended. Results can still be read. */
  dispose(): Promise<void> {
    if (!this.disposed) {
      this.queue = this.queue.then(async () => {
        // Where the device has failed, the results stay those of the last step that came back.
        await this.parts.engine.readBack().catch(() => {});
        this.parts.engine.dispose();
        this.picture?.release();
        this.parts.diffuser.dispose();
        this.parts.lookahead?.dispose();
      });
    }
    this.disposed = true;
    return this.queue.then(() => {});
  }

  private stepUnless(signal: AbortSignal | undefined, readBack: boolean): Promise<Progress> {
    return this.inTurn(async () => {
      const { engine, watched } = this.parts;
      watched.signal = signal;
      try {
        if (!engine.done) await this.advance(readBack);
      } finally {
        watched.signal = undefined;
      }
      return engine.progress();
    });
  }

  private catchUp(): Promise<void> {
    return this.parts.diffuser.persist(() => this.parts.engine.readBack());
  }

  private async advance(readBack: boolean): Promise<void> {
    const start = performance.now();
    limitThreads(this.parts.threads);
    await this.parts.diffuser.persist(() => this.parts.engine.advance(readBack));
    const seconds = (performance.now() - start) / 1000;
    this.stepSeconds[this.stepsTaken++ % TIMED_STEPS] = seconds;
    this.parts.seconds += seconds;
    const { solid } = this.parts.engine.present;
    if (!solid || !this.parts.setup.formulas.strayed || !(this.done || this.stepsTaken % CHECK_INTERVAL === 0)) return;
    await this.catchUp();
    try {
      checkContact(solid, this.meshes());
    } catch (error) {
      throw located(this.parts.changes.substrate ? undefined : this.parts.source, error);
    }
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    if (this.disposed) return Promise.reject(new InputError('this simulation has been disposed of'));
    const result = this.queue.then(work);
    this.queue = result.catch(() => {});
    return result;
  }
}
