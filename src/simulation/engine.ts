// Runs a problem round by round, through the stages of its ramp, and reports on it.

import { volumeOf } from '../mesh/integrals.js';
import { partsOf } from '../mesh/parts.js';
import type { Diffuser } from '../nufft/diffuser.js';
import { type Body, NEW_THRESHOLD_PHASE, NumericalFailure, resting } from '../solve/body.js';
import { estimateCost } from '../solve/cost.js';
import { beginSharp } from '../solve/implicit/refinement.js';
import type { DropMesh, Outcome, Progress, Status } from '../solve/outcome.js';
import { type Edit, editedSolid, type Problem, type SavedDrop } from '../solve/problem.js';
import { finishesSharp } from '../solve/resolution.js';
import { playRound } from '../solve/round.js';
import { pooled, saveSurface, startBodies } from '../solve/start.js';
import { Stopwatch } from '../solve/stopwatch.js';
import { meshDrop } from './drop-measures.js';
import { restoreSnapshot, type Snapshot, type State, takeSnapshot } from './snapshot.js';
import { ROUGH, restsOf, shownDrops, stageOf, statusOf, totalEnergy, warningsOf } from './stage.js';

export type { Snapshot };

/** Meshes for files and drawing have about this many facets in all, unless the patches alone need more. */
const FACET_BUDGET = 40_000;

/** The bodies, set moving again towards a new total volume. */
function withTotal(bodies: readonly Body[], volume: number, problem: Problem): Body[] {
  const present = bodies.reduce((sum, body) => sum + body.goal, 0);
  return bodies.map((body) => {
    // A scene's first volume, repeated in its ramp, differs from it by rounding alone.
    const goal = (body.goal * volume) / present;
    const led = Math.abs(goal / body.volume - 1) < 1e-9 ? { ...body, volume: goal, goal } : { ...body, goal };
    if (led.phase.kind === 'threshold') return led;
    // A coarse kernel might shake loose a drop that is only just pinned.
    return finishesSharp(problem) ? beginSharp({ ...led, rebuilds: 0 }, null) : awakened(led);
  });
}

function awakened(body: Body): Body {
  return { ...body, surveyed: null, rebuilds: 0, phase: NEW_THRESHOLD_PHASE };
}

export class Engine {
  readonly watch = new Stopwatch();
  /** Turns off acceleration at a fixed δt, to compare it with plain stepping. */
  plain = false;
  private state: State;

  constructor(
    private problem: Problem,
    private readonly diffuser: Diffuser,
    snapshot?: Snapshot,
  ) {
    const { timeStep } = estimateCost(problem);
    if (snapshot) {
      this.state = restoreSnapshot(snapshot);
      return;
    }
    let bodies = pooled(startBodies(problem.drops, problem, 0), problem);
    if (problem.ramp) bodies = withTotal(bodies, problem.ramp[0], problem);
    if (typeof problem.stop !== 'string' && problem.stop.time === 0)
      bodies = bodies.map((body) => resting(body, 'finished'));
    this.state = {
      bodies,
      steps: 0,
      sharpSteps: 0,
      time: 0,
      timeStep: bodies.length > 0 ? timeStep : 0,
      events: [],
      stages: [],
      failure: null,
      done: statusOf(bodies) !== 'running',
    };
  }

  /** With the solid and the gravity of this moment. */
  get present(): Problem {
    return this.problem;
  }

  get done(): boolean {
    return this.state.done;
  }

  async advance(): Promise<void> {
    const { state, problem, diffuser, watch, plain } = this;
    if (state.done) return;
    try {
      const round = await playRound(state.bodies, { problem, diffuser, watch, plain });
      const timed = typeof problem.stop !== 'string';
      let time =
        timed && round.bodies.length > 0 ? Infinity : Math.max(state.time, ...round.events.map((event) => event.time));
      for (const { clock } of round.bodies) time = timed ? Math.min(time, clock) : Math.max(time, clock);
      this.state = this.pastStage({
        ...state,
        bodies: round.bodies,
        steps: state.steps + round.heatSteps,
        sharpSteps: state.sharpSteps + round.sharpSteps,
        time,
        timeStep: Number.isFinite(round.timeStep) ? round.timeStep : state.timeStep,
        events: round.events.length > 0 ? [...state.events, ...round.events] : state.events,
      });
    } catch (error) {
      if (!(error instanceof NumericalFailure)) throw error;
      this.state = { ...state, failure: error.message, done: true };
    }
  }

  /** Once all is at rest: on to the ramp's next volume, or the end. */
  private pastStage(state: State): State {
    const { problem } = this;
    const { ramp, stop } = problem;
    const status = statusOf(state.bodies);
    if (status === 'running') return state;
    if (status === 'finished' && typeof stop !== 'string') return { ...state, time: stop.time, done: true };
    if (!ramp || state.stages.length === ramp.length) return { ...state, done: true };
    const stages = [...state.stages, stageOf(state.bodies, problem)];
    if (status !== 'equilibrium' || stages.length === ramp.length) return { ...state, stages, done: true };
    const bodies = state.bodies.map((body) => ({ ...body, clock: state.time }));
    return { ...state, stages, bodies: withTotal(bodies, ramp[stages.length], problem) };
  }

  edit(edit: Edit): void {
    const { gravity, volume, add } = edit;
    const { state } = this;
    const problem = {
      ...this.problem,
      solid: editedSolid(this.problem.solid, edit),
      gravity: gravity === undefined ? this.problem.gravity : gravity,
    };
    estimateCost({ ...problem, drops: add ?? [] });
    const awake = state.bodies.map((body) => awakened({ ...body, clock: Math.max(body.clock, state.time) }));
    const all = pooled([...awake, ...startBodies(add ?? [], problem, state.time)], problem);
    const bodies = volume === undefined ? all : withTotal(all, volume, problem);
    const over = bodies.length === 0 || (typeof problem.stop !== 'string' && state.time >= problem.stop.time);
    this.problem = problem;
    this.state = {
      ...state,
      bodies: over ? bodies.map((body) => resting(body, 'finished')) : bodies,
      failure: null,
      done: over,
    };
  }

  private get status(): Status {
    return this.state.failure === null ? statusOf(this.state.bodies) : 'failed';
  }

  progress(): Progress {
    const { bodies, steps, sharpSteps, time, timeStep, stages } = this.state;
    const stage = Math.min(stages.length, (this.problem.ramp?.length ?? 1) - 1);
    const progress = {
      status: this.status,
      steps,
      sharpSteps,
      time,
      timeStep,
      stage,
      drops: 0,
      moving: 0,
      nodes: 0,
      volume: 0,
    };
    for (const { surface, phase, volume } of bodies) {
      const parts = partsOf(surface.mesh).length;
      progress.drops += parts;
      if (phase.kind !== 'rest') progress.moving += parts;
      progress.nodes += surface.mesh.nodeCount;
      progress.volume += volume;
    }
    return progress;
  }

  outcome(): Outcome {
    const { problem } = this;
    const { bodies, steps, sharpSteps, time, timeStep, events, stages, failure } = this.state;
    const stage = { ...stageOf(bodies, problem), status: this.status };
    const rests = restsOf(bodies);
    const reason = failure ?? rests.find((rest) => rest.reason)?.reason;
    return {
      ...stage,
      ...(reason ? { reason } : {}),
      ...(rests.some((rest) => rest.verdict === 'sliding') ? { sliding: true } : {}),
      warnings: [...new Set([...stages, stage].flatMap((each) => warningsOf(each, problem)))],
      steps,
      sharpSteps,
      time,
      timeStep,
      events: [...events].sort((a, b) => a.time - b.time),
      ...(problem.ramp ? { stages } : {}),
    };
  }

  /** Good to about 0.3% where the contact line lies on a pattern's edge; `outcome` measures it finely. */
  energy(): number {
    return totalEnergy(this.state.bodies, this.problem, ROUGH);
  }

  /** In the order of the outcome's drops. */
  meshes(mostFacets = FACET_BUDGET): DropMesh[] {
    const drops = shownDrops(this.state.bodies, this.problem);
    const elements = drops.reduce((sum, { surface }) => sum + surface.mesh.elementCount, 0);
    const mostPieces = Math.min(8, Math.floor(Math.sqrt(mostFacets / elements)));
    return drops.map(({ surface, layer }) => meshDrop(surface, layer, mostPieces));
  }

  saved(): SavedDrop[] {
    return shownDrops(this.state.bodies, this.problem).map(({ surface }) => ({
      ...saveSurface(surface),
      volume: volumeOf(surface),
    }));
  }

  snapshot(): Snapshot {
    return takeSnapshot(this.state);
  }
}
