// One scene at play: its worker, the edits that wait for it, and the loop that takes frames from it.

import { type Remote, wrap } from 'comlink';
import type { Scene } from 'sessile';
import type { BackendChoice } from '../../src/compute/open.js';
import { type Draft, type Edit, unscripted, withVolume } from './edits.js';
import type { Frame, Setting } from './solver/frame.js';
import type { Solver } from './solver/worker.js';

export interface Listener {
  onFrame(frame: Frame): void;
  onError(error: unknown): void;
  /** Called when `busy` changes. */
  onBusy(): void;
}

/** Milliseconds between frames, so that a quick relaxation can still be watched. Within them a clock runs in real time. */
const FRAME_GAP = { least: 30, most: 400 };
/** Metres. Smaller drops read best in micrometres. */
const MILLIMETRES_FROM = 3e-4;

export class Session {
  private draft: Draft;
  private readonly waiting = new Map<unknown, Edit>();
  /** The volume that was last asked for, while the liquid is on its way there. */
  private goal: number | undefined;
  private listener: Listener | undefined;
  private looping = false;
  private halted = false;

  private constructor(
    private readonly worker: Worker,
    private readonly solver: Remote<Solver>,
    scene: Scene,
    readonly setting: Setting,
    public frame: Frame,
  ) {
    this.draft = { scene, volume: setting.volume };
  }

  /** Each scene has a worker of its own: a bad one leaves the last running, and a huge one can be ended mid-step. */
  static async open(scene: Scene, backend: BackendChoice): Promise<Session> {
    const worker = new Worker(new URL('./solver/worker.ts', import.meta.url), { type: 'module' });
    const broken = new Promise<never>((_, reject) => {
      worker.onerror = () => reject(new Error('The solver did not load. Reload the page.'));
    });
    try {
      const solver = wrap<Solver>(worker);
      const setting = await Promise.race([solver.open(scene, backend), broken]);
      if (!setting.unit || scene.unit) return new Session(worker, solver, scene, setting, await solver.frame());
      // The controls give bare numbers, which a scene with units takes only once it says what they are in.
      worker.terminate();
      return await Session.open({ ...scene, unit: setting.size < MILLIMETRES_FROM ? 'um' : 'mm' }, backend);
    } catch (error) {
      worker.terminate();
      throw error;
    }
  }

  /** With all edits so far, as `sessile run` takes it. */
  get scene(): Scene {
    return this.draft.scene;
  }

  get volume(): number {
    return this.goal ?? this.frame.progress.volume;
  }

  get busy(): boolean {
    return this.looping;
  }

  get editing(): boolean {
    return this.waiting.size > 0;
  }

  get paused(): boolean {
    return this.halted;
  }

  set paused(paused: boolean) {
    this.halted = paused;
    void this.loop();
  }

  start(listener: Listener): void {
    this.listener = listener;
    listener.onFrame(this.frame);
    void this.loop();
  }

  /** Of waiting edits with one key, as from a slider in motion, only the last is made. */
  edit(edit: Edit, key: unknown = edit): void {
    this.waiting.set(key, edit);
    void this.loop();
  }

  fromHere(): Promise<Scene> {
    return this.solver.fromHere(typeof this.scene.stop === 'object' ? this.scene : unscripted(this.scene, this.frame));
  }

  electrodeAt(x: number, y: number, plate: 'wall' | 'cover'): Promise<string | undefined> {
    return this.solver.electrodeAt(x, y, plate);
  }

  close(): void {
    this.listener = undefined;
    this.worker.terminate();
  }

  private async loop(): Promise<void> {
    if (this.looping) return;
    this.looping = true;
    this.listener?.onBusy();
    try {
      while (this.editing || !(this.halted || this.frame.end)) {
        const [start, before] = [performance.now(), this.frame.progress.elapsed ?? 0];
        for (const [key, edit] of [...this.waiting]) {
          await this.make(edit).catch((error) => this.listener?.onError(error));
          if (this.waiting.get(key) === edit) this.waiting.delete(key);
        }
        this.frame = await (this.halted ? this.solver.frame() : this.solver.advance());
        if (this.frame.end) this.goal = undefined;
        this.listener?.onFrame(this.frame);
        const real = 1000 * ((this.frame.progress.elapsed ?? 0) - before);
        const gap = Math.max(FRAME_GAP.least, Math.min(FRAME_GAP.most, real));
        await new Promise((resolve) => setTimeout(resolve, start + gap - performance.now()));
      }
    } catch (error) {
      this.halted = true;
      this.listener?.onFrame(this.frame);
      this.listener?.onError(error);
    }
    this.looping = false;
    this.listener?.onBusy();
  }

  private async make(edit: Edit): Promise<void> {
    const { scene, volume } = this.draft;
    const planned = scene.ramp ?? scene.stages ?? scene.limit;
    const { changes, ...draft } = edit(
      withVolume({ scene: unscripted(scene, this.frame), volume }, planned ? this.volume : volume),
    );
    await this.solver.change(changes);
    this.draft = draft;
    if (changes.addDrops) this.goal = undefined;
    if (changes.volume !== undefined) this.goal = Number(changes.volume);
  }
}
