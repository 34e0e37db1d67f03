// What follows a rest: the next stride of a slow change, the next stage of a ramp or protocol, or the search for a limit.

import { mergedPoses } from '../solid/pose.js';
import { problemUnder, setMoving, strideTowards } from '../solve/conditions.js';
import { isFed } from '../solve/feed.js';
import { driven } from '../solve/free/driven.js';
import { settled } from '../solve/inheritance.js';
import { inspectSymmetry } from '../solve/lopsided.js';
import type { TopologyEvent } from '../solve/outcome.js';
import type { Problem, Setting, StageSetting } from '../solve/problem.js';
import { withClockMeasures, withClockWarnings } from './clock/report.js';
import type { RunState } from './run-state.js';
import { shownDrops, stageOf, statusOf, warningsOf } from './stage.js';

export function stagesOf({ ramp, stages }: Problem): readonly StageSetting[] {
  return ramp?.map((volume) => ({ volume })) ?? stages ?? [];
}

/** It is the same object where nothing changes. */
export function settingWith(setting: Setting, change: Setting): Setting {
  const voltages = change.voltages && { ...setting.voltages, ...change.voltages };
  const poses = change.poses && mergedPoses(setting.poses, change.poses);
  if (Object.keys(change).length === 0) return setting;
  return { ...setting, ...change, ...(voltages && { voltages }), ...(poses && { poses }) };
}

/** The state under a changed setting, with its bodies moving. `present` is the problem before the change. */
export function changedTo(state: RunState, { volume, ...asked }: Setting, present: Problem): RunState {
  const wasFed = state.bodies.some(isFed);
  const change =
    volume !== undefined && (wasFed || typeof present.pressure === 'number') ? { ...asked, pressure: null } : asked;
  if (change.poses) change.poses = driven(change.poses, present);
  const setting = settingWith(state.setting, change);
  const waiting = state.bodies.map((body) => ({ ...body, clock: Math.max(body.clock, state.time) }));
  const bodies = setMoving(waiting, present, problemUnder(present, change), volume);
  const outset =
    bodies.some((body) => body.outset) && !state.search
      ? { bodies, events: state.events.length, guessed: !wasFed }
      : undefined;
  return { ...state, setting, balance: undefined, bodies, outset };
}

export function alongCourse(state: RunState, course: Setting, present: Problem): RunState {
  const [setting, last] = strideTowards(course, state.bodies, present);
  return { ...changedTo(state, setting, present), course: last ? null : course };
}

/** Voltages switch at once, and the liquid answers them, and drops that have `landed`, before anything else changes. */
export function intoStage(state: RunState, { voltages, ...slow }: Setting, present: Problem, landed = false): RunState {
  const begun = { ...state, inStage: true };
  const course = Object.values(slow).some((value) => value !== undefined) ? slow : null;
  if (voltages) return { ...changedTo(begun, { voltages }, present), course };
  return course && !landed ? alongCourse(begun, course, present) : { ...begun, course };
}

/** The state's events, and some more that happen at its present instant. */
export function withEvents({ events, clock }: RunState, more: readonly TopologyEvent[]): TopologyEvent[] {
  return [...events, ...more.map((event) => (clock ? { ...event, elapsed: clock.elapsed } : event))];
}

/** Keeps the doubts of this rest for the rest of the way. `stop: minimum` asks a lone drop to leave its symmetry. */
function withDoubts(state: RunState, present: Problem): RunState {
  const { bodies, events } = state;
  const inspects = statusOf(bodies) === 'equilibrium' && (present.stop !== 'minimum' || events.length > 0);
  const { symmetry, lopsided } = inspects && state.symmetry ? inspectSymmetry(state.symmetry, bodies, present) : {};
  const kept = bodies.map(settled);
  if (lopsided) kept[lopsided.index] = { ...kept[lopsided.index], doubt: { cause: 'lopsided', at: lopsided.at } };
  return { ...state, symmetry, bodies: kept };
}

/** Records the stage that is under way, if there is one. */
export function withStageEnded(state: RunState, present: Problem): RunState {
  const { bodies, setting, inStage } = state;
  if (!inStage) return state;
  const past = {
    measures: withClockMeasures(stageOf(bodies, present), state, present),
    warnings: withClockWarnings(warningsOf(bodies, present), state, present),
    setting,
    shapes: shownDrops(bodies, present).map(({ surface, layer, flux, bath }) => ({ surface, layer, flux, bath })),
  };
  return { ...state, stages: [...state.stages, past], inStage: false };
}

/** Returns a state that is moving again, one whose next drops are to land, or one at the protocol's end. */
export function pastRest(rested: RunState, present: Problem): RunState {
  const stages = stagesOf(present);
  let state = withDoubts(rested, present);
  for (let status = statusOf(state.bodies); status !== 'running'; status = statusOf(state.bodies)) {
    const { course } = state;
    if (course && status === 'equilibrium') return alongCourse(state, course, present);
    state = withStageEnded(state, present);
    if (status !== 'equilibrium' || state.stages.length === stages.length) break;
    if (stages[state.stages.length].add) return { ...state, landing: true };
    state = intoStage(state, stages[state.stages.length], present);
  }
  return state;
}
