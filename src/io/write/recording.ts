// What is noted while a run goes on: its history and its frames. Both stay bounded however long it runs.

import type { DropMesh, DropSummary, Progress } from '../../solve/outcome.js';
import { baseRadius } from '../apparent-angle.js';
import { meanContactAngle } from '../contact.js';
import { type Opening, openingOf } from './opening.js';

/** What a run with a clock adds to a row. The base is that of the mean drop, and (x, y) is the centroid of all. */
export const CLOCK_COLUMNS = ['elapsed', 'volumeRate', 'baseRadius', 'meanAngle', 'x', 'y'] as const;
type ClockCells = Partial<Record<(typeof CLOCK_COLUMNS)[number], number>>;

export interface HistoryRow extends ClockCells {
  /** Heat steps and sharp-interface steps together. */
  step: number;
  time: number;
  timeStep: number;
  stage: number;
  energy: number;
  volume: number;
  drops: number;
  nodes: number;
}

export interface Frame {
  step: number;
  time: number;
  nodes: number;
  /** With a clock. */
  elapsed?: number;
  volume?: number;
}

/** Plain JSON data, kept in checkpoints so that a resumed run leaves the files of an unbroken one. */
export interface Log {
  history: HistoryRow[];
  frames: Frame[];
  /** Calls of `note` so far, and that of the last row, the last frame, and the last change of stage or drop count. */
  rounds: { now: number; row: number; frame: number; change: number };
  leastRowGap: number;
  stage: number;
  drops: number;
  start?: Opening;
}

export interface Subject {
  energy(): number;
  writeFrame(index: number): void;
  /** Null where the run goes to equilibrium. */
  endTime: number | null;
  /** Steps between frames, 0 for none. By default there are a few, where the shape changes most. */
  frameEvery?: number;
  /** Where the run has one. `duration` is null where its end is not known. */
  clock?: { duration: number | null; drops(): DropSummary[]; meshes(): DropMesh[] };
}

const MOST_ROWS = 2000;
/** Relaxation is exponential, so the gap between rows may grow with the rounds since the last change. */
const ROW_GAP_GROWTH = 1 / 4;
const TIMED_FRAMES = 8;
const MOST_FRAMES = 100;
/** Over all frames: about 20 MB, so that those that nobody asked for cost a large run little. */
const MOST_FRAME_NODES = 200_000;
/** Every checkpoint holds the starting shape, so a larger one is not kept. */
const MOST_START_NODES = 50_000;

export function emptyLog(): Log {
  return {
    history: [],
    frames: [],
    rounds: { now: 0, row: 0, frame: 0, change: 0 },
    leastRowGap: 1,
    stage: 0,
    drops: 0,
  };
}

export const stepOf = ({ steps, sharpSteps }: Pick<Progress, 'steps' | 'sharpSteps'>): number => steps + sharpSteps;

function clockCellsOf({ elapsed, volumeRate, volume }: Progress, drops: readonly DropSummary[]): ClockCells {
  const centroid = (c: number): number => drops.reduce((sum, drop) => sum + drop.volume * drop.centroid[c], 0) / volume;
  const wettedArea = drops.reduce((sum, drop) => sum + drop.wettedArea, 0) / drops.length;
  const cells = {
    elapsed,
    volumeRate,
    baseRadius: drops.length > 0 ? baseRadius({ ...drops[0], wettedArea }) : 0,
    meanAngle: meanContactAngle(drops),
    ...(drops.length > 0 && { x: centroid(0), y: drops[0].centroid.length === 3 ? centroid(1) : 0 }),
  };
  // JSON has no NaN.
  return Object.fromEntries(Object.entries(cells).filter(([, value]) => Number.isFinite(value)));
}

export class Recording {
  constructor(
    private readonly subject: Subject,
    readonly log: Log = emptyLog(),
  ) {}

  /** Call at the start, and after each round of the engine. */
  note(progress: Progress): void {
    const { log } = this;
    const { rounds } = log;
    // A timed run that starts again, with a shorter step, takes the place of the last.
    if (this.startsAgain(progress)) Object.assign(log, { history: [], frames: [] });
    const { changed, row, frame } = this.dueAt(progress);
    if (row) {
      this.addRow(progress);
      rounds.row = rounds.now;
      this.keepStart(progress);
    }
    if (frame) {
      this.subject.writeFrame(log.frames.length);
      const { time, nodes, elapsed, volume } = progress;
      log.frames.push({ step: stepOf(progress), time, nodes, ...(this.subject.clock && { elapsed, volume }) });
      rounds.frame = rounds.now;
    }
    if (changed) rounds.change = rounds.now;
    rounds.now++;
    log.stage = progress.stage;
    log.drops = progress.drops;
  }

  /** Whether the next call of `note` will look at the liquid's shape. */
  looksAt(progress: Progress): boolean {
    const { row, frame } = this.dueAt(progress);
    return row || frame;
  }

  /** The history, ending with the present state. */
  historyUpTo(progress: Progress): HistoryRow[] {
    return [...this.log.history.filter((row) => row.step < stepOf(progress)), this.rowOf(progress)];
  }

  private startsAgain({ time }: Progress): boolean {
    return this.subject.endTime !== null && time === 0 && (this.log.history.at(-1)?.time ?? 0) > 0;
  }

  private dueAt(progress: Progress): Record<'changed' | 'row' | 'frame', boolean> {
    const { rounds, stage, drops, leastRowGap } = this.log;
    const changed = progress.stage !== stage || progress.drops !== drops;
    const since = rounds.now - rounds.change;
    const last = this.log.history.at(-1);
    // A clock shows only the instants that it has accepted, with many rounds between.
    const ticked = progress.elapsed !== last?.elapsed || progress.volumeRate !== last?.volumeRate;
    const between = this.subject.clock ? Infinity : Math.min(ROW_GAP_GROWTH * since, Math.sqrt(since));
    const row = !last || rounds.now - rounds.row >= Math.max(leastRowGap, changed || ticked ? 1 : between);
    return { changed, row, frame: progress.status === 'running' && this.frameIsDue(progress, changed) };
  }

  private rowOf(progress: Progress): HistoryRow {
    const { time, timeStep, volume, drops, nodes } = progress;
    // The round that ends a stage already reports the next, but its shape is still that of the old.
    return {
      step: stepOf(progress),
      time,
      timeStep,
      stage: this.log.stage,
      energy: this.subject.energy(),
      volume,
      drops,
      nodes,
      ...(this.subject.clock && clockCellsOf(progress, this.subject.clock.drops())),
    };
  }

  private keepStart({ elapsed, volumeRate, nodes }: Progress): void {
    const { clock } = this.subject;
    if (clock && elapsed === 0 && volumeRate && nodes <= MOST_START_NODES)
      this.log.start = openingOf(
        { status: 'running', energy: this.subject.energy(), drops: clock.drops() },
        clock.meshes(),
      );
  }

  private addRow(progress: Progress): void {
    const { log } = this;
    if (log.history.length === MOST_ROWS) {
      log.history = log.history.filter((_, i) => i % 2 === 0);
      log.leastRowGap = Math.ceil((2 * log.rounds.now) / MOST_ROWS);
    }
    log.history.push(this.rowOf(progress));
  }

  private frameIsDue(progress: Progress, changed: boolean): boolean {
    const { frames, rounds, history } = this.log;
    const { frameEvery, clock } = this.subject;
    const last = frames.at(-1);
    if (frameEvery === 0) return false;
    if (!last) return true;
    // The start comes again once it is at rest and has its flux.
    if (clock && progress.elapsed === last.elapsed)
      return !last.elapsed && !!progress.volumeRate && !history.at(-1)?.volumeRate;
    if (frameEvery) return stepOf(progress) >= last.step + frameEvery;
    const intervals = Math.min(TIMED_FRAMES, Math.floor(MOST_FRAME_NODES / progress.nodes));
    const [end, key] = clock ? [clock.duration, 'elapsed' as const] : [this.subject.endTime, 'time' as const];
    const interval = (time = 0): number => Math.floor((intervals * time) / (end ?? 1) + 1e-9);
    // The area of a drop that dries falls about evenly with time.
    const area = ({ volume = 0 }: Pick<Frame, 'volume'>): number => (volume / (frames[0].volume ?? 1)) ** (2 / 3);
    const dries = clock && intervals * (area(last) - area(progress)) >= 1;
    const isTime = end ? interval(progress[key]) > interval(last[key]) : rounds.now >= Math.max(2, 3 * rounds.frame);
    const due = isTime || dries;
    if (!(due || changed) || frames.length >= MOST_FRAMES) return false;
    return frames.reduce((nodes, frame) => nodes + frame.nodes, progress.nodes) <= MOST_FRAME_NODES;
  }
}
