// The colours of a phase diagram: one for each phase, and a scale for a measure.

import { CATEGORIES, colourAt, cssColour, SEQUENTIAL } from '../../io/picture/colour.js';
import type { Axis } from '../../io/picture/plot.js';
import {
  type Ladder,
  labelled,
  only,
  PASCALS,
  perSecond,
  prefixed,
  SECONDS,
  shortNumber,
  spatial,
  unitFor,
} from '../../scene/amounts.js';
import type { LengthUnit } from '../../scene/units.js';
import { spanOf } from './measure.js';
import { phaseOf } from './phase.js';
import { isAnswer, type Result } from './record.js';
import type { Plottable } from './schema.js';

export interface Shading {
  title: string;
  colourOf(result: Result | undefined): string;
  legend: { name: string; colour: string }[];
}

const NO_ANSWER = '#d4d4d8';
const NOT_RUN = '#ffffff';
/** Phases past the last colour share this one. */
const OTHER = '#8c7a5b';
const LEGEND_STOPS = 5;

const TITLES: Partial<Record<Plottable, string>> = {
  meanAngle: 'Mean contact angle (°)',
  apparentAngle: 'Apparent angle (°)',
  minAngle: 'Least contact angle (°)',
  maxAngle: 'Greatest contact angle (°)',
};

/** By a measure's name, for which `$` stands: its label and its units. */
function kindsOf(unit: LengthUnit | null, dimension: number): [names: RegExp, label: string, units: Ladder][] {
  const [over, perDepth] = ['$ / surface tension', dimension === 3 ? '' : '/m'];
  return [
    [/^forcesN/, '$', prefixed(`N${perDepth}`)],
    [/^forces/, over, spatial(unit, dimension - 2)],
    [/^torquesNm/, '$', prefixed(`N m${perDepth}`)],
    [/^torques|^energy$/, over, spatial(unit, dimension - 1)],
    [/^tilt$|^poses.*rotation/, '$', only('°')],
    [/^energyJ/, 'energy', prefixed(`J${perDepth}`)],
    [/^pressurePa$/, 'pressure', PASCALS],
    [/^pressure$/, over, spatial(unit, -1)],
    [/^voltage$/, '$', only('V')],
    [/^elapsed$/, '$', SECONDS],
    [/^volumeRate$/, '$', perSecond(spatial(unit, dimension))],
    [/^(largestV|v)olume$/, '$', spatial(unit, dimension)],
    [/^(wettedA|a)rea$/, '$', spatial(unit, dimension - 1)],
    [/Height|Length|Width|centroid|gap|offset/, '$', spatial(unit)],
  ];
}

export function phaseShading(results: readonly (Result | undefined)[]): Shading {
  const nameOf = (result?: Result): string => (result ? phaseOf(result) || result.status : 'not run');
  const phases = [...new Set(results.map((result) => (result ? phaseOf(result) : '')))].filter(Boolean).sort();
  const colours = new Map(phases.map((phase, i) => [phase, CATEGORIES[i] ?? OTHER]));
  const troubles = new Set(results.flatMap((result) => (result && !isAnswer(result) ? result.status : [])));
  const legend = [...colours].map(([name, colour]) => ({ name, colour }));
  if (troubles.size > 0) legend.push({ name: [...troubles].sort().join(' or '), colour: NO_ANSWER });
  if (results.includes(undefined)) legend.push({ name: 'not run', colour: NOT_RUN });
  return {
    title: 'Phase',
    colourOf: (result) => colours.get(nameOf(result)) ?? (result ? NO_ANSWER : NOT_RUN),
    legend,
  };
}

/** NaN for a failed run and for a sliding drop, whose last states are only where they were stopped. */
export function measureOf(result: Result | undefined, measure: Plottable): number {
  if (!result || !isAnswer(result) || result.sliding) return Number.NaN;
  const values: Partial<Record<Plottable, number>> = { ...result.measures, ...result.forces };
  return values[measure] ?? Number.NaN;
}

export function measureAxis(results: readonly (Result | undefined)[], measure: Plottable): Axis {
  const { unit = null, dimension = 3 } = results.find((result) => result?.run)?.run ?? {};
  const vary =
    measure === 'limitPa' ? 'pressurePa' : measure === 'limit' && results.find((result) => result?.limit)?.limit?.vary;
  const name = vary || measure;
  const [, label, units] = kindsOf(unit, dimension).find(([names]) => names.test(name)) ?? [];
  const shown = label?.replace('$', () => name) ?? TITLES[measure] ?? name;
  return { label: vary ? `${shown} at the limit` : shown, units };
}

export function measureShading(results: readonly (Result | undefined)[], measure: Plottable): Shading {
  const { low, high } = spanOf(results.map((result) => measureOf(result, measure)).filter(Number.isFinite));
  const colour = (value: number): string => cssColour(colourAt(SEQUENTIAL, (value - low) / (high - low)));
  const stops = high > low ? LEGEND_STOPS : Number(high === low);
  // Enough digits to tell the stops apart.
  const digits = Math.min(12, 3 + Math.floor(Math.log10(Math.max(1, Math.abs(high) / (high - low || Infinity)))));
  const { label, units } = measureAxis(results, measure);
  const unit = unitFor([low, high], units);
  return {
    title: labelled(label, unit),
    colourOf(result) {
      const value = measureOf(result, measure);
      return Number.isFinite(value) ? colour(value) : result ? NO_ANSWER : NOT_RUN;
    },
    legend: Array.from({ length: stops }, (_, i) => {
      const value = low + ((high - low) * i) / (LEGEND_STOPS - 1);
      return { name: shortNumber(value / unit.size, digits), colour: colour(value) };
    }),
  };
}
