// Settings, limits and forces in words, for the terminal and the report.

import { ladderOf, prefixed, SECONDS, shortNumber, spatial, written } from '../scene/amounts.js';
import type { Summary, SummaryStage } from '../simulation/summary.js';
import type { LimitEvent } from '../solve/outcome.js';
import type { Limit, StageSetting } from '../solve/problem.js';
import { describePoses } from './pose-text.js';
import type { Scale, Shown } from './result.js';

const EVENTS: Record<LimitEvent['event'], string> = {
  slides: 'The liquid slides',
  falls: 'The liquid falls',
  splits: 'A drop splits',
  merges: 'Drops merge',
  lands: 'The liquid lands on a solid',
  leaves: 'The liquid leaves a solid',
  collides: 'A free solid runs into another',
  sinks: 'A free solid sinks',
  escapes: 'Nothing holds a free solid any more',
  slips: 'A held line lets go',
  bursts: 'The surface bursts',
};

export function amountText(kind: Limit['vary'], value: number, scale: Scale): string {
  return written(value, ladderOf(kind, scale));
}

/** In seconds, or in a smaller unit that suits it. */
export function secondsText(seconds: number, digits?: number): string {
  return written(seconds, SECONDS, digits);
}

/** Such as "volume 2 mm³, left 60 V". Empty where nothing is set. */
export function describeSetting(setting: StageSetting, scale: Scale): string {
  const amounts = (['volume', 'pressure', 'tilt', 'gap'] as const).flatMap((kind) => {
    const value = setting[kind];
    return typeof value !== 'number' ? [] : `${kind} ${amountText(kind, value, scale)}`;
  });
  const voltages = Object.entries(setting.voltages ?? {}).map(([name, volts]) => `${name} ${shortNumber(volts)} V`);
  const lasts = setting.duration === undefined ? [] : [`lasting ${secondsText(setting.duration)}`];
  const count = setting.add?.length;
  const lands = count ? [count === 1 ? '1 drop lands' : `${count} drops land`] : [];
  return [...lands, ...amounts, ...describePoses(setting.poses, scale), ...voltages, ...lasts].join(', ');
}

/** What ends a search. */
export function describeUntil({ until }: Limit): string {
  if (until === 'slides') return 'until the liquid as a whole goes';
  return until === 'slips' ? 'until a held line lets go, or the liquid gives way' : 'until the liquid gives way';
}

/** A sentence, or undefined where the search was not asked for or did not end. */
export function describeLimit(summary: Summary, asked: Limit | null): string | undefined {
  const { limit } = summary;
  if (!asked || limit === undefined) return undefined;
  const at = (value: number): string =>
    `a ${asked.vary === 'offset' ? 'distance' : asked.vary} of ${amountText(asked.vary, value, summary)}`;
  const stays = asked.until === 'slips' ? 'No held line lets go' : 'The liquid stays at rest';
  if (!limit) return `${stays} all the way to ${at(summary.limitPath?.at(-1)?.value ?? asked.to)}.`;
  return `${EVENTS[limit.event]} at ${at(limit.value)}. The results show the last shape at rest.`;
}

/** Forces are shown to this decade of the pull of a contact line as long as the liquid's size. Below it they are error. */
const FORCE_DECADE = -3;

/** In newtons where the scene has a surface tension. Otherwise they are divided by it, which leaves a length in 3D. */
export function shownForces(stage: SummaryStage, { unit, dimension }: Scale): Shown<[string, number[]][]> {
  const largest = (forces = {}): number =>
    Object.values<number[]>(forces)
      .flat()
      .reduce((most, part) => Math.max(most, Math.abs(part)), 0);
  const volume = stage.drops.reduce((sum, { bath, volume }) => sum + (bath ? bath.size ** 3 : volume), 0);
  const perPlain = stage.forcesN ? largest(stage.forcesN) / largest(stage.forces) : 1;
  const grain =
    10 ** (Math.round(Math.log10(perPlain * (dimension === 3 ? Math.cbrt(volume) : 1) || 1)) + FORCE_DECADE);
  return {
    value: Object.entries(stage.forcesN ?? stage.forces ?? {}).map(([name, force]) => [
      name,
      force.map((part) => grain * Math.round(part / grain) + 0),
    ]),
    label: stage.forcesN ? 'force' : 'force / surface tension',
    units: stage.forcesN ? prefixed(dimension === 3 ? 'N' : 'N/m') : spatial(unit, dimension - 2),
  };
}
