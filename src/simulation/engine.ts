// Runs a problem round by round, through its stages and to its limit, and reports on it.

import type { Backend } from '../compute/open.js';
import type { DevicePart } from '../compute/webgpu/picture.js';
import { contentOn } from '../energy/liquid.js';
import { BackendError, InputError } from '../errors.js';
import { volumeOf } from '../mesh/integrals.js';
import type { Diffuser } from '../nufft/diffuser.js';
import { dropsOf } from '../solid/base/drops.js';
import { mergedPoses } from '../solid/pose.js';
import { savedBath, shownVolume } from '../solve/bath.js';
import { type Body, NumericalFailure, resting } from '../solve/body.js';
import { awakened, problemUnder } from '../solve/conditions.js';
import { estimateCost } from '../solve/cost.js';
import { symmetryOf } from '../solve/lopsided.js';
import { Neighbours } from '../solve/neighbours.js';
import type { DropMesh, Outcome, Progress, Status } from '../solve/outcome.js';
import { type Edit, editedFree, editedSolid, type Problem, type SavedDrop, type Setting } from '../solve/problem.js';
import { firstLevelFor } from '../solve/resolution.js';
import { type ImplicitSteps, ONE_BY_ONE, playRound } from '../solve/round.js';
import { firstBodies, pooled, saveSurface } from '../solve/start.js';
import { Stopwatch } from '../solve/stopwatch.js';
import { isAway } from '../solve/threshold/resident/away.js';
import { Residence } from '../solve/threshold/resident/residence.js';
import { isMoving } from '../solve/timing.js';
import { accepted, isClocked } from './clock/accepted.js';
import type { Surroundings } from './clock/instant.js';
import { instantOf, withClockMeasures, withClockWarnings } from './clock/report.js';
import { meshDrop } from './drop-measures.js';
import { changedTo, intoStage, pastRest, settingWith, stagesOf, withEvents } from './protocol.js';
import type { RunState } from './run-state.js';
import { restoreSnapshot, type Snapshot, takeSnapshot } from './snapshot.js';
import {
  dropShapes,
  ROUGH,
  restsOf,
  type ShownDrop,
  shownDrops,
  stageOf,
  statusOf,
  totalEnergy,
  warningsOf,
} from './stage.js';
import { warningsOfVerdict, withVerdict } from './timed/verdict.js';

export type { Snapshot };

/** Meshes for files and drawing have about this many facets in all, unless the patches alone need more. */
const FACET_BUDGET = 40_000;

/** A lost device loses no more steps than this. */
const MOST_STEPS_AWAY = 32;

const searching = () => import('./limit.js');
const checking = () => import('./timed/check.js');
const balancing = () => import('../solve/free/balance.js');
const clockwork = () => import('./clock/course.js');

function meshesOf(drops: readonly ShownDrop[], mostFacets: number, { solid }: Problem): DropMesh[] {
  const elements = drops.reduce((sum, { surface }) => sum + surface.mesh.elementCount, 0);
  const mostPieces = Math.min(8, Math.floor(Math.sqrt(mostFacets / elements)));
  return drops.map(({ surface, layer, flux, bath }) => meshDrop(surface, layer, mostPieces, solid, flux, bath));
}

/** Each warning of a past stage once, with the first stage that had it, unless it holds now too. */
function pastWarnings(stages: RunState['stages'], present: readonly string[]): string[] {
  const seen = new Set(present);
  return stages.flatMap(({ warnings }, i) =>
    warnings.filter((warning) => !seen.has(warning) && seen.add(warning)).map((warning) => `Stage ${i}: ${warning}`),
  );
}

/** Free solids take their step once all the liquid waits for them. */
async function withSolidsMoved(state: RunState, problem: Problem): Promise<RunState> {
  if (!problem.free || state.bodies.findLast(isMoving) || statusOf(state.bodies) !== 'running') return state;
  const { balanced } = await balancing();
  const { bodies, balance, change = {} } = balanced(state.bodies, state.balance, problem);
  return { ...state, bodies, balance, setting: settingWith(state.setting, change) };
}

export class Engine {
  readonly watch = new Stopwatch();
  /** Turns off acceleration at a fixed δt, and long implicit steps, to compare them with plain stepping. */
  plain = false;
  /** The problem under each setting, until it is edited. */
  private known = new WeakMap<Setting, Problem>();
  private readonly neighbours = new Neighbours();
  private readonly twinNeighbours = new Neighbours();
  private readonly residence: Residence;
  /** The last state that was wholly on the host, while the present one may not be. */
  private behind: RunState | null = null;
  private readonly around: Surroundings = {
    under: (state) => this.under(state),
    neighbours: this.neighbours,
    backend: () => this.diffuser.backend,
  };

  private constructor(
    private problem: Problem,
    private readonly diffuser: Diffuser & { backend: Backend },
    private state: RunState,
    private readonly implicit: ImplicitSteps,
  ) {
    this.residence = new Residence(diffuser);
  }

  static async create(
    problem: Problem,
    diffuser: Diffuser & { backend: Backend },
    snapshot?: Snapshot,
    implicit = ONE_BY_ONE,
  ): Promise<Engine> {
    const { timeStep } = estimateCost(problem);
    if (snapshot) return new Engine(problem, diffuser, restoreSnapshot(snapshot, problem.ramp !== null), implicit);
    let bodies = pooled(await firstBodies(problem), problem);
    if (typeof problem.stop !== 'string' && problem.stop.time === 0)
      bodies = bodies.map((body) => resting(body, 'finished'));
    const state = {
      bodies,
      steps: 0,
      sharpSteps: 0,
      time: 0,
      timeStep: bodies.length > 0 && timeStep < Infinity ? timeStep : 0,
      events: [],
      stages: [],
      inStage: false,
      setting: {},
      course: null,
      search: null,
      symmetry: symmetryOf(bodies, problem),
      check: typeof problem.stop === 'string' ? undefined : await (await checking()).beginCheck(problem),
      failure: null,
      done: statusOf(bodies) !== 'running',
    };
    const engine = new Engine(problem, diffuser, state, implicit);
    if (problem.clock) engine.state = (await clockwork()).restarted(state, engine.around);
    else if (typeof problem.pressure === 'number') engine.state = changedTo(state, {}, problem);
    else if (problem.ramp) engine.state = intoStage(state, stagesOf(problem)[0], problem);
    return engine;
  }

  private under({ setting, check }: RunState): Problem {
    const known = this.known.get(setting) ?? problemUnder(this.problem, setting);
    const problem = known.fineness === check?.fineness ? known : { ...known, fineness: check?.fineness };
    this.known.set(setting, problem);
    return problem;
  }

  /** A clock shows only the instants that it has accepted. */
  private get shown(): RunState {
    return accepted(this.behind ?? this.state);
  }

  /** With the solid and the gravity of this moment. */
  get present(): Problem {
    return this.under(this.shown);
  }

  /** With the solid and the gravity of a past stage. */
  stageProblem(stage: number): Problem {
    return problemUnder(this.problem, this.state.stages[stage].setting);
  }

  get done(): boolean {
    return this.state.done;
  }

  /** Without `readBack`, surfaces may stay on the device. Only `progress` and `drawn` then tell of this step. */
  advance(readBack = true): Promise<void> {
    return this.withDevice(async (behind) => {
      await this.playRound();
      if (readBack || this.done || this.state.steps >= behind.steps + MOST_STEPS_AWAY) await this.fetchAll();
    });
  }

  async readBack(): Promise<void> {
    if (this.behind) await this.withDevice(() => this.fetchAll());
  }

  private fetchAll(bodies: readonly Body[] = this.state.bodies): Promise<void> {
    return this.residence.fetch(bodies.map(({ surface }) => surface));
  }

  /** Where the device fails, the run goes back to the last state that the host has. */
  private async withDevice(work: (behind: RunState) => Promise<void>): Promise<void> {
    const behind = this.behind ?? this.state;
    if (typeof this.problem.stop !== 'string') this.behind = behind;
    try {
      await work(behind);
    } catch (error) {
      if (error instanceof BackendError) {
        this.state = behind;
        this.residence.release(true);
      }
      throw error;
    } finally {
      if (!this.residence.site || !this.state.bodies.some(({ surface }) => isAway(surface))) this.behind = null;
    }
  }

  dispose(): void {
    this.residence.release();
  }

  private async playRound(): Promise<void> {
    const { state, diffuser, implicit, watch, plain } = this;
    if (state.done) return;
    const problem = await this.problemInHand();
    try {
      const round = await playRound(state.bodies, {
        problem,
        diffuser,
        implicit,
        watch,
        plain,
        neighbours: this.neighbours,
        residence: this.residence,
      });
      const timed = typeof problem.stop !== 'string';
      let time =
        timed && round.bodies.length > 0 ? Infinity : Math.max(state.time, ...round.events.map((event) => event.time));
      for (const { clock } of round.bodies) time = timed ? Math.min(time, clock) : Math.max(time, clock);
      const played = {
        ...state,
        bodies: round.bodies,
        steps: state.steps + round.heatSteps,
        sharpSteps: state.sharpSteps + round.sharpSteps,
        time,
        timeStep: Number.isFinite(round.timeStep) ? round.timeStep : state.timeStep,
        events: round.events.length > 0 ? [...state.events, ...round.events] : state.events,
      };
      const next = isClocked(played)
        ? await (await clockwork()).pastRound(played, this.around)
        : await this.pastStage(await withSolidsMoved(played, problem));
      const fetch = (bodies: readonly Body[]): Promise<void> => this.fetchAll(bodies);
      const landed = await this.landed(next);
      const place = { problem, diffuser, neighbours: this.twinNeighbours, fetch };
      this.state = landed.check ? await (await checking()).checked(landed, place) : landed;
    } catch (error) {
      if (!(error instanceof NumericalFailure)) throw error;
      const again = isClocked(state)
        ? (await clockwork()).pastFailure(state, this.around)
        : ((state.outset && (await import('./runaway.js')).pastSecondTry(state)) ??
          (state.search && (await searching()).pastFailedStride(state, this.present)));
      const failure =
        state.balance && !again
          ? (await balancing()).withCollisionAhead(error.message, state.balance, problem)
          : error.message;
      this.state = again ? await this.landed(again) : { ...accepted(state), failure, done: true };
    }
  }

  private async landed(state: RunState): Promise<RunState> {
    return state.landing ? (await import('./landing.js')).pastLanding(state, this.around) : state;
  }

  /** On the way to a limit the liquid leaves saddles, since a loss of stability is what is sought. */
  private async problemInHand(): Promise<Problem> {
    const { state } = this;
    const present = this.plain ? { ...this.under(state), shortSteps: true } : this.under(state);
    if (state.clock?.mode === 'ticking' || state.clock?.mode === 'checking') {
      // A search's meshes leave room for the way that it has come, which a clock's check would show.
      const firstLevel = firstLevelFor(present.tolerance) - 1;
      return { ...present, passing: state.clock.mode === 'ticking', firstLevel };
    }
    if (!state.search) return state.course ? { ...present, passing: true } : present;
    const { inSearch, isPassing, levelInSearch } = await searching();
    return {
      ...inSearch(present),
      stop: 'minimum',
      searching: true,
      passing: isPassing(state, present),
      firstLevel: levelInSearch(state, present),
    };
  }

  private async pastStage(played: RunState): Promise<RunState> {
    const { present } = this;
    const state = played.outset ? (await import('./runaway.js')).pastRunaway(played, present) : played;
    const { limit, stop } = present;
    if (state.search && limit) {
      const { searchOn, inSearch } = await searching();
      return searchOn(state, state.search, limit, inSearch(present));
    }
    if (statusOf(state.bodies) === 'running') return state;
    if (typeof stop !== 'string')
      return { ...state, time: state.bodies.length > 0 ? stop.time : state.time, done: true };
    const next = pastRest(state, present);
    if (next.landing) return next;
    const status = statusOf(next.bodies);
    if (status === 'equilibrium' && limit && next.limit === undefined) {
      const { beginSearch, inSearch } = await searching();
      return beginSearch(next, limit, inSearch(present));
    }
    return { ...next, done: status !== 'running' };
  }

  /** A new gap, pose or pressure is approached slowly, as in a stage, unless the run is timed. */
  async edit({ gap, poses, pressure, ...edit }: Edit): Promise<void> {
    const { gravity, volume, add, voltages } = edit;
    const { shown: state, present } = this;
    const timed = typeof present.stop !== 'string';
    const changed = {
      ...present,
      solid: editedSolid(present.solid, edit),
      gravity: gravity === undefined ? present.gravity : gravity,
    };
    estimateCost({ ...changed, drops: add ?? [] });
    const awake = state.bodies.map((body) => awakened({ ...body, clock: Math.max(body.clock, state.time) }));
    const { bodies, events } = add
      ? await (await import('../solve/topology/added.js')).withDropsAdded(awake, add, changed, state.time)
      : { bodies: awake, events: [] };
    const over = bodies.length === 0 || (typeof present.stop !== 'string' && state.time >= present.stop.time);
    const setting = {
      pressure: state.setting.pressure,
      poses: state.setting.poses,
      tilt: gravity === undefined ? state.setting.tilt : undefined,
      gap: gap === undefined ? state.setting.gap : present.solid?.setting.gap,
      voltages: voltages ? changed.solid?.setting.voltages : state.setting.voltages,
    };
    // Only liquid that rests at a pressure has a branch to follow from there.
    const follows = typeof present.pressure === 'number' && statusOf(state.bodies) === 'equilibrium';
    const [slow, sudden]: Setting[] = [{ ...state.course }, {}];
    // Free solids must stay in balance on the way.
    if (volume !== undefined) (present.free ? slow : sudden).volume = volume;
    if (gap !== undefined) (timed ? sudden : slow).gap = gap;
    if (poses) (timed ? sudden : slow).poses = mergedPoses(slow.poses, poses);
    if (pressure !== undefined || volume !== undefined) slow.pressure = undefined;
    if (pressure !== undefined) (follows ? slow : sudden).pressure = pressure;
    const course = Object.values(slow).some((value) => value !== undefined) ? slow : null;
    const check =
      over || !state.check ? state.check : await (await checking()).changedCheck(state, sudden, add ?? [], changed);
    const next = changedTo(
      { ...state, bodies, events: withEvents(state, events), setting, course, search: null, check },
      sudden,
      changed,
    );
    const clock = state.clock && !over && (await clockwork());
    this.problem = {
      ...this.problem,
      solid: editedSolid(this.problem.solid, edit),
      free: editedFree(this.problem, edit),
      gravity: gravity === undefined ? this.problem.gravity : gravity,
      clock: this.problem.clock && { ...this.problem.clock, ...edit.clock },
    };
    this.known = new WeakMap();
    const edited = {
      ...next,
      bodies: over ? next.bodies.map((body) => resting(body, 'finished')) : next.bodies,
      symmetry: symmetryOf(bodies, changed),
      failure: null,
      done: over,
    };
    this.state = clock ? clock.restarted(edited, this.around) : edited;
  }

  private statusIn({ failure, clock, done, bodies }: RunState): Status {
    if (failure !== null) return 'failed';
    return clock && !done ? 'running' : statusOf(bodies);
  }

  progress(): Progress {
    const shown = accepted(this.state);
    const { bodies, steps, sharpSteps, time, timeStep, stages } = shown;
    const stage = Math.min(stages.length, Math.max(0, stagesOf(this.problem).length - 1));
    const progress = {
      status: this.statusIn(this.state),
      steps,
      sharpSteps,
      time,
      timeStep,
      ...instantOf(shown),
      stage,
      drops: 0,
      moving: 0,
      nodes: 0,
      volume: 0,
    };
    for (const body of bodies) {
      const { surface, phase } = body;
      const parts = this.problem.conserve === 'total' ? dropsOf(surface, this.present.solid).length : 1;
      progress.drops += parts;
      if (phase.kind !== 'rest') progress.moving += parts;
      progress.nodes += surface.mesh.nodeCount;
      progress.volume += shownVolume(body);
    }
    return progress;
  }

  outcome(): Outcome {
    const problem = this.present;
    const { shown } = this;
    const { bodies, steps, sharpSteps, time, timeStep, events, stages, limit, limitPath, slips, failure } = shown;
    const stage = withClockMeasures(
      { ...stageOf(bodies, problem), status: this.statusIn(this.behind ?? this.state) },
      shown,
      problem,
    );
    const rests = restsOf(bodies);
    const warnings = failure === null ? withClockWarnings(warningsOf(bodies, problem), shown, problem) : [];
    const reason = failure ?? rests.find((rest) => rest.reason)?.reason;
    return {
      ...withVerdict(stage, shown),
      ...(reason ? { reason } : {}),
      ...(rests.some((rest) => rest.verdict === 'sliding') ? { sliding: true } : {}),
      warnings: [
        ...pastWarnings(stages, warnings),
        ...warnings,

        ...warningsOfVerdict(shown, problem),
      ],
      steps,
      sharpSteps,
      time,
      timeStep,
      events: [...events].sort((a, b) => (a.elapsed ?? 0) - (b.elapsed ?? 0) || a.time - b.time),
      ...(limit === undefined ? {} : { limit }),
      ...(limitPath && { limitPath }),
      ...(slips && { slips }),
      ...(stagesOf(problem).length > 0 ? { stages: stages.map(({ measures }) => measures) } : {}),
    };
  }

  /** Good to about 0.3% where the contact line lies on a pattern's edge; `outcome` measures it finely. */
  energy(): number {
    return totalEnergy(this.shown.bodies, this.present, ROUGH);
  }

  /** Cheaper than the outcome's drops, and without their rates. */
  drops(): Outcome['drops'] {
    return dropShapes(this.shown.bodies, this.present);
  }

  /** In the order of the outcome's drops. */
  meshes(mostFacets = FACET_BUDGET): DropMesh[] {
    return meshesOf(shownDrops(this.shown.bodies, this.present), mostFacets, this.present);
  }

  /**
   * The meshes of the drops that are on the host, and the others as the device draws them from an origin.
   * @internal
   */
  drawn(origin: readonly number[]): [DropMesh[], DevicePart | null] {
    const {
      present,
      residence: { site },
    } = this;
    const { bodies } = accepted(this.state);
    const held = bodies.flatMap(({ surface }) => (site?.holds(surface) ? [surface] : []));
    const others = shownDrops(
      bodies.filter(({ surface }) => !site?.holds(surface)),
      present,
    );
    return [meshesOf(others, FACET_BUDGET, present), site && held.length > 0 ? site.drawing(held, origin) : null];
  }

  /** Empty for a stage that ended before a checkpoint of version 1. */
  stageMeshes(stage: number, mostFacets = FACET_BUDGET): DropMesh[] {
    const { stages } = this.state;
    if (!stages[stage]) throw new InputError(`there is no stage ${stage}: ${stages.length} have ended, counted from 0`);
    return meshesOf(stages[stage].shapes, mostFacets, this.stageProblem(stage));
  }

  saved(): SavedDrop[] {
    return shownDrops(this.shown.bodies, this.present).map(({ surface, bath }) => ({
      ...saveSurface(surface),
      ...(bath && { bath: savedBath(surface, bath, this.present) }),
      volume: this.present.solid?.flatWall === null ? contentOn(surface, this.present.solid)[0] : volumeOf(surface),
    }));
  }

  snapshot(): Snapshot {
    return takeSnapshot(this.behind ?? this.state);
  }
}
