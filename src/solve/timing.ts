// A body's own part of the clock. The vapour couples drops only through their rates, so between two solves of it each
// goes its own way, leg by leg, along a volume that is known in advance.

import type { Body, Timing } from './body.js';
import type { TopologyEvent } from './outcome.js';

export type Timed<B extends Body = Body> = B & { timing: Timing };

/** The rate of a drop that keeps its shape goes as this power of its volume. */
const SELF_SIMILAR = 1 / 3;

export function newTiming(elapsed: number): Timing {
  return {
    elapsed,
    until: elapsed,
    arrived: false,
    target: null,
    rate: 0,
    power: SELF_SIMILAR,
    owed: 0,
    drift: {},
    step: 0,
    speed: 0,
    topSpeed: 0,
    lagging: true,
    error: 0,
  };
}

export const isTimed = <B extends Body>(body: B): body is Timed<B> => body.timing !== undefined;

/** Whether it has a step to take. */
export const isMoving = ({ phase, timing }: Body): boolean =>
  phase.kind !== 'rest' && !timing?.arrived && !(phase.kind === 'sharp' && phase.waiting);

/** Where the rate goes as a power of the volume, volume^(1 − power) is linear in time. */
export function volumeBetween(from: number, to: number, share: number, power: number): number {
  if (share >= 1 || from === to) return to;
  return ((1 - share) * from ** (1 - power) + share * to ** (1 - power)) ** (1 / (1 - power));
}

/** On its present leg. */
export function volumeAfter({ volume, goal, timing }: Timed, seconds: number): number {
  return volumeBetween(volume, goal, seconds / (timing.until - timing.elapsed), timing.power);
}

/** When it reaches a volume on its present leg. */
export function timeOf({ volume, goal, timing: { elapsed, until, power } }: Timed, reached: number): number {
  if (reached === volume) return elapsed;
  const [from, at, to] = [volume, reached, goal].map((value) => value ** (1 - power));
  return reached === goal || to === from ? until : elapsed + ((until - elapsed) * (at - from)) / (to - from);
}

/** Drops that meet do so at the time of the one that is behind: the other may only have waited for it. */
function elapsedOf(parents: readonly Body[]): number | undefined {
  return parents.every(isTimed) ? Math.min(...parents.map(({ timing }) => timing.elapsed)) : undefined;
}

export function dated(events: TopologyEvent[], parents: readonly Body[]): TopologyEvent[] {
  const elapsed = elapsedOf(parents);
  return elapsed === undefined ? events : events.map((event) => ({ ...event, elapsed }));
}

/** A drop that holds a share of its parents' liquid. It comes to rest where it is, and is then given a new leg. */
export function withTimingOf(body: Body, parents: readonly Body[]): Body {
  const elapsed = elapsedOf(parents);
  if (elapsed === undefined || !parents.every(isTimed)) return body;
  const total = (of: (parent: Timed) => number): number => parents.reduce((sum, parent) => sum + of(parent), 0);
  const volume = total((parent) => parent.volume);
  const shared = (of: (timing: Timing) => number): number => (body.volume / volume) * total(({ timing }) => of(timing));
  const most = (key: 'topSpeed' | 'error'): number => Math.max(...parents.map(({ timing }) => timing[key]));
  const [{ timing: first }] = parents;
  const timing: Timing = {
    ...newTiming(elapsed),
    target: first.target && {
      volume: shared(({ target }) => target?.volume ?? 0),
      rate: shared(({ target }) => target?.rate ?? 0),
      growth: 0,
    },
    rate: shared(({ rate }) => rate),
    power: total((parent) => parent.volume * parent.timing.power) / volume,
    drift: { ...first.drift, volume: shared(({ drift }) => drift.volume ?? 0) },
    topSpeed: most('topSpeed'),
    error: most('error'),
  };
  return { ...body, goal: first.target ? body.volume : body.goal, timing };
}
