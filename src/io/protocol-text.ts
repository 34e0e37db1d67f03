// Settings, limits and forces in words, for the terminal and the report.

import type { Summary, SummaryStage } from '../simulation/summary.js';
import type { LimitEvent } from '../solve/outcome.js';
import type { Limit, Setting } from '../solve/problem.js';
import { shortNumber } from './picture/plot.js';
import { quantity, type Scale, unitSymbol } from './result.js';

const EVENTS: Record<LimitEvent['event'], string> = {
  slides: 'The liquid slides',
  falls: 'The liquid falls',
  splits: 'A drop splits',
  merges: 'Drops merge',
  lands: 'The liquid lands on a solid',
  leaves: 'The liquid leaves a solid',
};

export function amountText(kind: Limit['vary'], value: number, { unit, dimension }: Scale): string {
  return kind === 'tilt' ? `${shortNumber(value)}°` : quantity(value, unit, kind === 'volume' ? dimension : 1);
}

/** Such as "volume 2 mm³, left 60 V". Empty where nothing is set. */
export function describeSetting(setting: Setting, scale: Scale): string {
  const amounts = (['volume', 'tilt', 'gap'] as const).flatMap((kind) => {
    const value = setting[kind];
    return value === undefined ? [] : `${kind} ${amountText(kind, value, scale)}`;
  });
  const voltages = Object.entries(setting.voltages ?? {}).map(([name, volts]) => `${name} ${shortNumber(volts)} V`);
  return [...amounts, ...voltages].join(', ');
}

/** A sentence, or undefined where the search was not asked for or did not end. */
export function describeLimit(summary: Summary, asked: Limit | null): string | undefined {
  const { limit } = summary;
  if (!asked || limit === undefined) return undefined;
  const at = (value: number): string => `a ${asked.vary} of ${amountText(asked.vary, value, summary)}`;
  if (!limit) return `The liquid stays at rest all the way to ${at(asked.to)}.`;
  return `${EVENTS[limit.event]} at ${at(limit.value)}. The results show the last shape at rest.`;
}

/** In newtons where the scene has a surface tension. Otherwise they are divided by it, which leaves a length in 3D. */
export function shownForces(
  stage: SummaryStage,
  { unit, dimension }: Scale,
): { forces: [string, number[]][]; unit: string } {
  if (stage.forcesN) return { forces: Object.entries(stage.forcesN), unit: dimension === 3 ? 'N' : 'N/m' };
  return { forces: Object.entries(stage.forces ?? {}), unit: dimension === 3 ? unitSymbol(unit) : '' };
}

/** To four digits of the largest component, so that rounding does not read as a force. */
export function roundedForce(force: readonly number[]): number[] {
  const grain = 10 ** Math.floor(Math.log10(Math.max(...force.map(Math.abs)) || 1) - 3);
  return force.map((part) => grain * Math.round(part / grain) + 0);
}
