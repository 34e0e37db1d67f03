// Amounts in the units that people use: 2 nL, and not 2e+6 µm³.

import type { Limit } from '../solve/problem.js';
import { type LengthUnit, metresIn } from './units.js';

export interface ShownUnit {
  symbol: string;
  /** In the unit of the data. */
  size: number;
}

/** The units of one quantity, smallest first, each with the least amount that it is used for. Empty where it has none. */
export type Ladder = readonly (ShownUnit & { from: number })[];

const BARE: ShownUnit = { symbol: '', size: 1 };
const PREFIXES = ['a', 'f', 'p', 'n', 'µ', 'm', '', 'k', 'M'];
const LENGTHS: readonly LengthUnit[] = ['nm', 'um', 'mm', 'cm', 'm'];
/** The scene's own unit of length serves from the first of these to the second. */
const OWN_RANGE = [0.01, 1e4];

/** A number to a few significant digits, without trailing zeros. */
export function shortNumber(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e6) ? rounded.toExponential() : String(rounded);
}

/** A power of the unit of length as people write it, or nothing. */
export function unitSymbol(unit: LengthUnit | null, power = 1): string {
  if (!unit) return '';
  return (power < 0 ? '1/' : '') + unit.replace('u', 'µ') + ['', '', '²', '³'][Math.abs(power)];
}

/** Such as nN, µN, mN and N. `size` is that of the plain unit. */
export function prefixed(symbol: string, size = 1, prefixes = PREFIXES): Ladder {
  return prefixes.map((prefix) => {
    const own = size * 1000 ** (PREFIXES.indexOf(prefix) - PREFIXES.indexOf(''));
    return { symbol: prefix + symbol, size: own, from: own };
  });
}

export const SECONDS: Ladder = [...prefixed('s', 1, ['µ', 'm']), { symbol: 's', size: 1, from: 0.1 }];
export const PASCALS: Ladder = [{ symbol: 'Pa', size: 1, from: 0 }, ...prefixed('Pa', 1, ['k', 'M'])];

export const only = (symbol: string): Ladder => [{ symbol, size: 1, from: 0 }];

/** For data in a power of the scene's unit of length. Volumes are in litres. */
export function spatial(unit: LengthUnit | null, power = 1): Ladder {
  if (!unit || power === 0) return [];
  if (power < 0) return only(unitSymbol(unit, power));
  if (power === 3) return prefixed('L', 1e-3 / metresIn(unit) ** 3, PREFIXES.slice(0, -2));
  // Metres are also the unit of a scene that names none.
  const own = unit === 'm' ? undefined : unit;
  return LENGTHS.filter((name) => name !== 'cm' || name === own).map((name) => {
    const size = (metresIn(name) / metresIn(unit)) ** power;
    const usual = power === 1 && name !== own ? size : OWN_RANGE[0] * size;
    return { symbol: unitSymbol(name, power), size, from: own && size > 1 ? Math.max(usual, OWN_RANGE[1]) : usual };
  });
}

/** For pressures over the surface tension, which is in N/m. */
export function pressures(unit: LengthUnit | null, surfaceTension?: number | null): Ladder {
  if (!unit || !surfaceTension) return spatial(unit, -1);
  const pascal = metresIn(unit) / surfaceTension;
  return PASCALS.map(({ symbol, size, from }) => ({ symbol, size: size * pascal, from: from * pascal }));
}

/** Of a quantity that a stage or a limit sets. */
export function ladderOf(
  kind: Limit['vary'],
  { unit, dimension, surfaceTension }: { unit: LengthUnit | null; dimension: 2 | 3; surfaceTension?: number | null },
): Ladder {
  if (kind === 'pressure') return pressures(unit, surfaceTension);
  if (kind === 'tilt' || kind === 'voltage') return only(kind === 'tilt' ? '°' : 'V');
  return spatial(unit, kind === 'volume' ? dimension : 1);
}

export function perSecond(ladder: Ladder): Ladder {
  return ladder.map((unit) => ({ ...unit, symbol: `${unit.symbol}/s` }));
}

/** The unit that suits the largest of the values. For zeros it is the nearest to the data's own. */
export function unitFor(values: readonly number[], ladder: Ladder = []): ShownUnit {
  const largest = values.reduce((most, value) => (Number.isFinite(value) ? Math.max(most, Math.abs(value)) : most), 0);
  // What is rounded up to 1000 nL is 1 µL.
  return ladder.findLast(({ from }) => from <= 1.0005 * (largest || 1)) ?? ladder[0] ?? BARE;
}

export function labelled(label: string, { symbol }: ShownUnit): string {
  return symbol ? `${label} (${symbol})` : label;
}

/** Such as "2 nL", or "(0, 1.5) mN" for a list. */
export function written(amount: number | readonly number[], ladder: Ladder, digits?: number): string {
  const values = [amount].flat();
  const { symbol, size } = unitFor(values, ladder);
  const numbers = values.map((value) => shortNumber(value / size, digits)).join(', ');
  return `${typeof amount === 'number' ? numbers : `(${numbers})`}${symbol === '°' ? '' : ' '}${symbol}`.trim();
}
