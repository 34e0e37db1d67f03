// One scene at play: its worker, the edits that wait for it, and the loop that takes frames from it.

import { type Remote, wrap } from 'comlink';
import type { Scene } from 'sessile';
import type { BackendChoice } from '../../src/compute/open.js';
import { type Draft, fromMoment, fromOwnDrops, type Goals, goalsAfter, offScript, withChanges } from './draft.js';
import type { Edit } from './edits.js';
import type { Frame, Memento, Setting } from './solver/frame.js';
import type { Solver } from './solver/worker.js';

export interface Listener {
  onFrame(frame: Frame): void;
  onError(error: unknown): void;
  /** Called once an edit is made or taken back, before the frame that shows it. */
  onEdit(): void;
  /** Called when `busy` changes. */
  onBusy(): void;
}

/** Milliseconds between frames, so that a quick relaxation can still be watched. Within them a clock runs in real time. */
const FRAME_GAP = { least: 30, most: 400 };
/** Metres. Smaller drops read best in micrometres. */
const MILLIMETRES_FROM = 3e-4;

const MOST_UNDONE = 50;

export interface Options {
  backend: BackendChoice;
  /** Whether a cell is shown with its images. */
  repeats: boolean;
}

/** All that an edit changes. */
interface Standing {
  draft: Draft;
  goals: Goals;
  /** A scene that runs as this one has since its last edit. */
  sinceEdit(): Scene;
}

/** What a session takes over from the one that it restarts. */
export interface Work {
  draft: Draft;
  /** As it was before each edit, the latest last. */
  past?: (Standing & { memento: Memento })[];
}

export class Session {
  private standing: Standing;
  private readonly past: NonNullable<Work['past']>;
  private readonly waiting = new Map<unknown, () => Promise<void>>();
  private lastGesture: unknown;
  private listener: Listener | undefined;
  private looping = false;
  private halted = false;

  private constructor(
    private readonly worker: Worker,
    private readonly solver: Remote<Solver>,
    scene: Scene,
    readonly setting: Setting,
    public frame: Frame,
    work: Work = { draft: { original: scene, scene } },
  ) {
    this.standing = { draft: work.draft, goals: {}, sinceEdit: () => scene };
    this.past = [...(work.past ?? [])];
  }

  /** Each scene has a worker of its own: a bad one leaves the last running, and a huge one can be ended mid-step. */
  static async open(scene: Scene, options: Options, work?: Work): Promise<Session> {
    const worker = new Worker(new URL('./solver/worker.ts', import.meta.url), { type: 'module' });
    const broken = new Promise<never>((_, reject) => {
      worker.onerror = () => reject(new Error('The solver did not load. Reload the page.'));
    });
    try {
      const solver = wrap<Solver>(worker);
      const setting = await Promise.race([solver.open(scene, options.backend, options.repeats), broken]);
      if (!setting.unit || scene.unit) return new Session(worker, solver, scene, setting, await solver.frame(), work);
      // The controls give bare numbers, which a scene with units takes only once it says what they are in.
      worker.terminate();
      return await Session.open({ ...scene, unit: setting.size < MILLIMETRES_FROM ? 'um' : 'mm' }, options, work);
    } catch (error) {
      worker.terminate();
      throw error;
    }
  }

  /** With the edits that act at once. */
  get scene(): Scene {
    return this.standing.draft.scene;
  }

  get work(): Required<Work> {
    return { draft: this.standing.draft, past: this.past };
  }

  get edited(): boolean {
    return this.standing.draft.steps !== undefined;
  }

  /** Empty once the liquid has stopped. */
  get goals(): Goals {
    return this.standing.goals;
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

  /** Edits of one gesture, as from a slider in motion, are undone together. Of those that wait, only the last is made. */
  edit(edit: Edit, gesture: unknown = edit): void {
    this.waiting.set(gesture, () => this.make(edit, gesture));
    void this.loop();
  }

  undo(): void {
    this.waiting.set({}, async () => {
      const last = this.past.at(-1);
      if (!last) return;
      const { memento, ...standing } = last;
      await this.solver.restore(memento);
      this.past.pop();
      [this.standing, this.lastGesture] = [standing, undefined];
      this.listener?.onEdit();
    });
    void this.loop();
  }

  repeat(repeats: boolean): void {
    this.waiting.set('repeat', () => this.solver.repeat(repeats));
    void this.loop();
  }

  fromOwnDrops(): Scene {
    return fromOwnDrops(this.standing.draft);
  }

  /** A run that has used up its liquid or its clock has nothing to go on from, and is given from its last edit. */
  async fromHere(): Promise<Scene> {
    const moment = await this.solver.moment();
    const spent = moment.state.drops.length === 0 || moment.secondsLeft === 0;
    return spent ? this.standing.sinceEdit() : fromMoment(this.scene, moment, this.goals);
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
        for (const [key, job] of [...this.waiting]) {
          await job().catch((error) => this.listener?.onError(error));
          if (this.waiting.get(key) === job) this.waiting.delete(key);
        }
        this.frame = await (this.halted ? this.solver.frame() : this.solver.advance());
        if (this.frame.end) this.standing = { ...this.standing, goals: {} };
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

  private async make(edit: Edit, gesture: unknown): Promise<void> {
    const { standing, frame } = this;
    const { scene, steps } = standing.draft;
    const before = steps ? { ...standing.draft, steps } : offScript(scene, frame);
    const changes = edit(before.scene);
    const memento = gesture === this.lastGesture ? undefined : await this.solver.memento();
    const moment = await this.solver.change(changes);
    if (memento && this.past.push({ ...standing, memento }) > MOST_UNDONE) this.past.shift();
    const draft = withChanges(before, changes, this.setting.names);
    const keeps = !this.setting.bath && frame.pressure === undefined && scene.conserve !== 'none';
    const goals = goalsAfter(standing.goals, changes, keeps ? frame.progress.volume : undefined);
    const sinceEdit = (): Scene =>
      moment.state.drops.length > 0 ? fromMoment(draft.scene, moment, goals) : fromOwnDrops(draft);
    this.standing = { draft, goals, sinceEdit };
    this.lastGesture = gesture;
    this.listener?.onEdit();
  }
}
