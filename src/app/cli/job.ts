// Carries a simulation to its end and into its folder, with checkpoints on the way.

import { recognised } from '../../compute/threads/address-space.js';
import { BackendError, InputError } from '../../errors.js';
import type { StoredSummary } from '../../io/result.js';
import { succeeded } from '../../io/verdict.js';
import { OutputError } from '../../io/write/atomic.js';
import type { Checkpoints } from '../../io/write/checkpoint.js';
import { meshesOf } from '../../io/write/opening.js';
import { type Log, Recording, stepOf } from '../../io/write/recording.js';
import { type ResultFiles, resultFiles, summaryFile } from '../../io/write/result-files.js';
import type { ResultFolder } from '../../io/write/result-folder.js';
import { surfaceVtp } from '../../io/write/vtk.js';
import type { Checkpoint } from '../../simulation/checkpoint.js';
import type { Simulation } from '../../simulation/simulation.js';
import type { Progress } from '../../solve/outcome.js';
import { announce, describeProgress } from './announce.js';
import { EXIT, reportFailure, say } from './exit.js';
import type { ProgressLine } from './progress.js';

const STAGE_FACETS = 60_000;
const START_FACETS = 15_000;

export interface JobOptions {
  /** Seconds. */
  checkpointEvery?: number;
  frameEvery?: number;
  summaryOnly?: boolean;
  quiet?: boolean;
}

/** The content of a checkpoint. */
export interface SavedJob {
  simulation: Checkpoint;
  log: Log;
  /** All that the command has taken so far. */
  seconds?: number;
}

interface Parts {
  simulation: Simulation;
  folder: ResultFolder;
  checkpoints: Checkpoints<SavedJob>;
  sceneHash: string;
  title: string;
  signal: AbortSignal;
  line: ProgressLine;
}

/** By default, checkpoints are this far apart, and take at most this share of the time: a large chip's are slow. */
const CHECKPOINT = { seconds: 60, share: 0.05 };

export class Job {
  private readonly recording: Recording;
  private saveAt: number;

  constructor(
    private readonly parts: Parts,
    private readonly options: JobOptions,
    private readonly saved?: SavedJob,
  ) {
    const { simulation, folder } = parts;
    const { stop, clock, stages } = simulation.problem;
    const planned = stages?.reduce((sum, { duration = 0 }) => sum + duration, 0) || null;
    this.saveAt = this.nextSave(0);
    this.recording = new Recording(
      {
        energy: () => simulation.energy(),
        writeFrame(index) {
          const { time, elapsed } = simulation.progress();
          folder.stageFrame(index, surfaceVtp(simulation.meshes(0), time, elapsed));
        },
        endTime: typeof stop === 'string' ? null : stop.time,
        frameEvery: options.frameEvery,
        ...(clock && {
          clock: {
            duration: clock.duration ?? planned,
            drops: () => simulation.engine.drops(),
            meshes: () => simulation.meshes(START_FACETS),
          },
        }),
      },
      saved?.log,
    );
  }

  /** Since this process began, and in those that it resumes. */
  private get seconds(): number {
    return (this.saved?.seconds ?? this.saved?.simulation.seconds ?? 0) + performance.now() / 1000;
  }

  /** Gives the exit status. */
  async complete(): Promise<number> {
    const { folder, checkpoints, sceneHash } = this.parts;
    const ended = await this.simulate();
    const spent = (): number => this.seconds;
    // It is read as each file is written, and summary.json is the last.
    const seconds = {
      ...ended.seconds,
      get total(): number {
        return spent();
      },
    };
    const summary: StoredSummary = { ...ended, seconds, sceneHash };
    const cutShort = summary.interrupted;
    try {
      folder.publish(this.files(summary), this.options.summaryOnly ? 0 : this.recording.log.frames.length);
    } catch (error) {
      // A checkpoint is far smaller than the results, and with it `--resume` has only to write them.
      if (!cutShort) this.save();
      say('The work is kept in a checkpoint. Once the cause below is mended, add --resume to write the results.');
      throw error;
    }
    if (!cutShort) checkpoints.remove();
    announce(summary, this.parts.simulation.problem, folder.path, this.options);
    return succeeded(summary) ? EXIT.done : EXIT.failed;
  }

  private async simulate(): Promise<Omit<StoredSummary, 'sceneHash'>> {
    const { simulation, folder, signal, line } = this.parts;
    const { quiet, summaryOnly } = this.options;
    const onProgress = async (progress: Progress): Promise<void> => {
      const saves = !simulation.done && performance.now() >= this.saveAt;
      if (saves || (!summaryOnly && this.recording.looksAt(progress))) await simulation.readBack();
      if (!summaryOnly) this.recording.note(progress);
      if (saves) this.save();
      line.update(() => describeProgress(progress, simulation.problem));
    };
    try {
      if (this.saved && !quiet) say(`Resuming from step ${stepOf(simulation.progress())}.`);
      if (!this.saved && !summaryOnly) this.recording.note(simulation.progress());
      return await simulation.run({ signal, onProgress, readBack: false });
    } catch (thrown) {
      const error = recognised(thrown);
      if (error instanceof InputError) folder.discardFrames();
      if (error instanceof InputError || error instanceof OutputError) throw error;
      const stopped = error === signal.reason;
      if (!stopped && !(error instanceof BackendError)) reportFailure(error);
      this.save();
      const reason = stopped ? `stopped by ${error}` : (error as Error).message;
      return { ...simulation.summary(), status: stopped ? 'not-converged' : 'failed', reason, interrupted: true };
    } finally {
      line.clear();
    }
  }

  private nextSave(lastTookMs: number): number {
    const { checkpointEvery = Math.max(CHECKPOINT.seconds, lastTookMs / 1000 / CHECKPOINT.share) } = this.options;
    return performance.now() + 1000 * checkpointEvery;
  }

  private save(): void {
    const start = performance.now();
    this.parts.checkpoints.save({
      simulation: this.parts.simulation.checkpoint(),
      log: this.recording.log,
      seconds: this.seconds,
    });
    this.saveAt = this.nextSave(performance.now() - start);
  }

  private files(summary: StoredSummary): ResultFiles {
    if (this.options.summaryOnly) return summaryFile(summary);
    const { simulation, title } = this.parts;
    const { problem, engine } = simulation;
    const stages = (summary.stages ?? []).map((stage, index, all) => {
      // A long protocol's stages share the facets of a few shapes.
      const meshes = () => simulation.stageMeshes(index, STAGE_FACETS / all.length);
      return { index, stage, problem: engine.stageProblem(index), meshes };
    });
    const meshes = simulation.meshes();
    const endsWithStage =
      stages.length > 0 && !summary.interrupted && summary.limit === undefined && succeeded(summary);
    const index = endsWithStage ? stages.length - 1 : undefined;
    const { start } = this.recording.log;
    return resultFiles({
      title,
      summary,
      state: simulation.state(),
      problem,
      electrodes: simulation.electrodeMap,
      start: start && summary.elapsed ? { stage: start.stage, problem, meshes: () => meshesOf(start) } : undefined,
      stages,
      end: { index, stage: summary, problem: engine.present, meshes: () => meshes },
      history: this.recording.historyUpTo(simulation.progress()),
      frames: this.recording.log.frames,
    });
  }
}
