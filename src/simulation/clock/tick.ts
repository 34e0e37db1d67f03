// One tick of the clock. Each drop's rate is foreseen as a power of its volume, and the drops follow those volumes to the
// tick's end. The rates there tell the error, and what each drop is still owed.

import { centroidOf, contentOn } from '../../energy/liquid.js';
import type { Body, SharpBody, Timing } from '../../solve/body.js';
import { problemUnder } from '../../solve/conditions.js';
import { carried } from '../../solve/contact/carry.js';
import { stridesToPoses } from '../../solve/contact/strides.js';
import { beginSharp } from '../../solve/implicit/refinement.js';
import { frictionLawOf } from '../../solve/implicit/system.js';
import { stepLengthOf } from '../../solve/implicit/timed-step.js';
import type { TopologyEvent } from '../../solve/outcome.js';
import type { Problem, Setting } from '../../solve/problem.js';
import { amountOf, scaleOf } from '../../solve/quantities.js';
import type { Timed } from '../../solve/timing.js';
import type { ClockState } from '../run-state.js';
import { sumOver } from './rates.js';
import { driftOf, endOf, settingAt } from './span.js';

/** A tick changes the whole volume by this part at first, and never adds more than the second. */
const VOLUME_CHANGE = { first: 0.1, most: 1 };
/** A tick takes at most this part of what is left of a drop's life. */
const OF_A_LIFE = 0.6;
/** In tolerances, of the liquid's age: so short an end of a drop's life is foreseen, and not followed. */
const LAST_MOMENTS = 1.5;
/** A rate goes as the power 0 of the volume on a held line, and 1/3 on a free one. Neighbours widen that range. */
const POWERS = [-0.5, 0.5];
/** A relative change of the volume over which the power shows as clearly as the rates' noise. */
const TELLING_GROWTH = 0.05;
/** A span that varies something has this many ticks at least. */
const LEAST_TICKS = 16;
/** Of a slow change's stride, under friction: there the surface takes up each step on a frozen line. */
const OF_A_STRIDE = 1 / 8;
/** So that the line's lag at the end is its own, a tick then takes this share of the time left, down to a part of the longest. */
const FINAL_TICKS = { share: 0.1, least: 1 / 256 };
/** A correction never takes more than this part of a drop. */
const MOST_OWED = 0.5;
/** Of a phase's count of steps. It outlasts every rule for a young mesh, and leaves each tick the whole allowance. */
const SEASONED = 100;

/** With the changes that each body now has in a second. A stage's volume is shared out, and makes up for the vapour. */
export function withDrift(bodies: readonly Timed[], { span }: ClockState): Timed[] {
  const drift = driftOf(span);
  const fed = drift.volume === undefined ? 0 : drift.volume - sumOver(bodies, ({ timing }) => timing.rate);
  const share = fed / sumOver(bodies, ({ volume }) => volume);
  return bodies.map((body) => ({
    ...body,
    timing: { ...body.timing, drift: { ...drift, volume: body.timing.rate + share * body.volume } },
  }));
}

const flowOf = ({ timing }: Timed): number => timing.drift.volume ?? 0;
const heldBy = ({ goal, timing }: Timed): number => goal + Math.max(timing.owed, -MOST_OWED * goal);
const powerOf = ({ timing }: Timed, { span }: ClockState): number =>
  span.goal.volume === undefined ? timing.power : 0;

/** In seconds; Infinity unless it shrinks. */
function lifeOf(body: Timed, clock: ClockState): number {
  return flowOf(body) < 0 ? heldBy(body) / (-flowOf(body) * (1 - powerOf(body, clock))) : Infinity;
}

/** Whether what is left of its life is so short that it need not be followed, and ends within the span. */
function isDying(body: Timed, clock: ClockState, present: Problem): boolean {
  const { elapsed, since, span } = clock;
  const moments = LAST_MOMENTS * present.tolerance * (elapsed - since);
  return lifeOf(body, clock) <= Math.min(moments, endOf(span, present) - elapsed);
}

/** The longest that the span's changes allow. */
function strideOf(bodies: readonly Timed[], { span, elapsed }: ClockState, present: Problem): number {
  const { volume, tilt = 0, gap = 0 } = driftOf(span);
  const { poses } = span.goal;
  if (span.to === null || (volume === undefined && tilt === 0 && gap === 0 && !poses)) return Infinity;
  const even = (span.to - span.from) / LEAST_TICKS;
  const stride = Math.min(
    scaleOf('tilt', bodies, present).stride / Math.abs(tilt),
    gap === 0 ? Infinity : (scaleOf('gap', bodies, present).stride * amountOf('gap', bodies, present)) / Math.abs(gap),
    poses && elapsed < span.to ? (span.to - elapsed) / stridesToPoses(poses, bodies, present.solid) : Infinity,
  );
  if (!present.clock?.line || stride === Infinity) return Math.min(even, stride);
  const longest = Math.min(even, OF_A_STRIDE * stride);
  return Math.min(longest, Math.max(FINAL_TICKS.least * longest, FINAL_TICKS.share * (endOf(span, present) - elapsed)));
}

/** When the next tick ends. Infinity where nothing would ever change. */
export function nextEnd(bodies: readonly Timed[], clock: ClockState, present: Problem): number {
  const { elapsed, step, span } = clock;
  const volume = sumOver(bodies, (body) => body.volume);
  const living = bodies.filter((body) => !isDying(body, clock, present));
  // Where no vapour sets the pace, a tick is one step of the median line, so that the way can be seen.
  const lineSteps = (bodies.some(({ timing }) => timing.rate !== 0) ? [] : living)
    .map((body) => {
      const law = frictionLawOf(body, present);
      return law ? stepLengthOf(body, law) : Infinity;
    })
    .sort((a, b) => a - b);
  const longest = Math.min(
    step ?? (VOLUME_CHANGE.first * volume) / sumOver(bodies, (body) => Math.abs(flowOf(body))),
    (VOLUME_CHANGE.most * volume) / sumOver(bodies, (body) => Math.max(0, flowOf(body))),
    OF_A_LIFE * living.reduce((least, body) => Math.min(least, lifeOf(body, clock)), Infinity),
    lineSteps[(lineSteps.length - 1) >> 1] ?? Infinity,
    strideOf(bodies, clock, present),
  );
  const end = endOf(span, present);
  const ticks = Math.ceil((end - elapsed) / longest - 1e-9);
  if (!(ticks > 1)) return end;
  return elapsed + Math.max(ticks < Infinity ? (end - elapsed) / ticks : longest, 4 * Number.EPSILON * elapsed);
}

/** The tilt, the gap and the poses during a tick. A line with friction moves under those half way, and any other rests at the end. */
export function settingDuring({ span, elapsed }: ClockState, end: number, { clock }: Problem): Setting {
  const { volume, ...setting } = settingAt(span, clock?.line ? (elapsed + end) / 2 : end);
  return setting;
}

function vanishing(body: Timed, elapsed: number, { solid, dimension }: Problem): TopologyEvent {
  const at = centroidOf(contentOn(body.surface, solid)).filter((_, c) => dimension === 3 || c !== 1);
  return { kind: 'vanish', time: body.clock, elapsed, at, before: [body.volume], after: [] };
}

/** In implicit steps, with the counts of its last tick forgotten. `unsettled` says that it has left its rest. */
function setOut(body: Body, unsettled: boolean, { clock }: Problem): SharpBody {
  const { surface, volume } = body;
  const counts = { surgeries: 0, changes: 0, tears: 0, circling: undefined };
  if (body.phase.kind !== 'sharp') return beginSharp({ ...body, ...counts, rebuilds: 0 }, null);
  const phase = {
    ...body.phase,
    steps: Math.min(body.phase.steps, SEASONED),
    idle: 0,
    // A slide that takes real time is counted from the start.
    departure: clock?.line ? body.phase.departure : { surface, volume },
  };
  return { ...body, ...counts, phase: unsettled ? { ...phase, keepsUp: false, safeTravel: 0 } : phase };
}

export interface Departure {
  bodies: Timed[];
  /** Of the drops whose life ends within the tick. */
  events: TopologyEvent[];
}

/** The bodies, with their targets for a tick. In one of no length they take what they are owed, and come to rest. */
export function departing(
  bodies: readonly Timed[],
  clock: ClockState,
  end: number,
  time: number,
  present: Problem,
): Departure {
  const { elapsed, span } = clock;
  const seconds = end - elapsed;
  const setting = settingDuring(clock, end, present);
  const { solid } = problemUnder(present, setting);
  const varies = Object.keys(setting).length > 0;
  // One that would be left a mere speck goes too.
  const ends = (body: Timed): boolean => isDying(body, clock, present) && OF_A_LIFE * lifeOf(body, clock) < seconds;
  const lasting = bodies.filter((body) => !ends(body));
  const volumes = lasting.map((body) => {
    const [held, exponent] = [heldBy(body), 1 - powerOf(body, clock)];
    return held * (1 + (exponent * flowOf(body) * seconds) / held) ** (1 / exponent);
  });
  const total = settingAt(span, end).volume;
  const scale = total === undefined ? 1 : total / sumOver(volumes, (volume) => volume);
  // What a step of the tilt or the gap sets off in no time is dated half way.
  const from = varies && !present.clock?.line ? elapsed + seconds / 2 : elapsed;
  return {
    events: bodies.filter(ends).map((body) => vanishing(body, elapsed + lifeOf(body, clock), present)),
    bodies: lasting.map((body, i) => {
      const { readings, ...kept } = body.timing;
      const volume = scale * volumes[i];
      const growth = Math.log(volume / body.volume);
      const timing: Timing = {
        ...kept,
        elapsed: from,
        until: from,
        arrived: seconds > 0,
        target: seconds > 0 ? { volume, growth, rate: kept.rate * Math.exp(powerOf(body, clock) * growth) } : null,
        power: powerOf(body, clock),
        owed: 0,
      };
      const moved = carried({ ...body, clock: Math.max(body.clock, time) }, present.solid, solid);
      return { ...setOut(moved, varies || seconds === 0, present), goal: seconds > 0 ? body.volume : volume, timing };
    }),
  };
}

/**
 * The bodies at a tick's end, with their new rates, corrected by the trapezoidal rule. The error is the sum of the
 * corrections, as the seconds that the vapour would take over it.
 */
export function corrected(bodies: readonly Timed[], seconds: number): { bodies: Timed[]; error: number } {
  const after = bodies.map((body) => {
    const { target, rate, power } = body.timing;
    if (!target) return body;
    const surprise = rate / target.rate > 0 ? Math.log(rate / target.rate) : 0;
    const change = (surprise * target.growth) / (target.growth ** 2 + TELLING_GROWTH ** 2);
    const timing = {
      ...body.timing,
      owed: ((rate - target.rate) * seconds) / 2,
      power: Math.max(POWERS[0], Math.min(POWERS[1], power + change)),
    };
    return { ...body, timing };
  });
  const [owed, rate] = (['owed', 'rate'] as const).map((key) => sumOver(after, ({ timing }) => Math.abs(timing[key])));
  return { bodies: after, error: rate > 0 ? owed / rate : 0 };
}
