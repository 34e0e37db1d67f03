// Settings, limits and forces in words, for the terminal and the report.

import type { Summary, SummaryStage } from '../simulation/summary.js';
import type { LimitEvent } from '../solve/outcome.js';
import type { Limit, StageSetting } from '../solve/problem.js';
import { prefixed, SECONDS, shortNumber, spatial, written } from './amounts.js';
import { describePoses } from './pose-text.js';
import { pressureUnits, quantity, type Scale, type Shown } from './result.js';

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
  if (kind === 'pressure') return written(value, pressureUnits(scale).units);
  if (kind === 'tilt') return `${shortNumber(value)}°`;
  if (kind === 'voltage') return `${shortNumber(value)} V`;
  return quantity(value, scale.unit, kind === 'volume' ? scale.dimension : 1);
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
  return [...amounts, ...describePoses(setting.poses, scale), ...voltages, ...lasts].join(', ');
}

/** A sentence, or undefined where the search was not asked for or did not end. */
export function describeLimit(summary: Summary, asked: Limit | null): string | undefined {
  const { limit } = summary;
  if (!asked || limit === undefined) return undefined;
  const at = (value: number): string =>
    `a ${asked.vary === 'offset' ? 'distance' : asked.vary} of ${amountText(asked.vary, value, summary)}`;
  if (!limit) return `The liquid stays at rest all the way to ${at(summary.limitPath?.at(-1)?.value ?? asked.to)}.`;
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
