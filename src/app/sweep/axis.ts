// One axis of a sweep: the keys that it sets, and the values that they take.

import * as z from 'zod/mini';
import { KeyError, type KeyPath } from '../../scene/document.js';
import { fold, quote } from '../../scene/spelling.js';
import { tidy } from '../../scene/tidy.js';
import { type Amount, amountOf, type Quantity } from '../../scene/units.js';
import { type AxisEntry, MOST_POINTS } from './schema.js';

export interface Axis {
  label: string;
  keys: string[];
  /** As a scene would have them. */
  values: unknown[];
  log: boolean;
}

/** Rounding to this many digits gives 0.3 for 0.1 + 0.2, and the same values on every machine. */
const DIGITS = 12;
/** A range reaches its end where it falls short by less than this part of a step. */
const STEP_SLACK = 1e-9;
const RANGE_KEYS = ['from', 'to', 'step', 'count'] as const;

export function readAxis(entry: AxisEntry, path: KeyPath): Axis {
  const keys = entry.key.map((key) => key.trim());
  const axis = { label: entry.label || keys.join(', '), keys, log: entry.scale === 'log' };
  if (!entry.values) return { ...axis, values: range(entry, path) };
  const extra = RANGE_KEYS.find((key) => entry[key] !== undefined);
  if (extra) throw new KeyError([...path, extra], 'belongs to a range, and cannot go with values');
  const values = entry.values.map((value, i) =>
    typeof value === 'string' && !holdsNames(axis) ? tidy(z.number(), value, [...path, 'values', i]) : value,
  );
  return { ...axis, values };
}

/** The name "007" is not the number 7. */
function holdsNames({ keys }: Pick<Axis, 'keys'>): boolean {
  return keys.some((key) => /(^|\.)(name|file)$/.test(fold(key)));
}

function range(entry: AxisEntry, path: KeyPath): Quantity[] {
  const read = (key: 'from' | 'to' | 'step', like?: Amount): Amount => {
    const value = entry[key];
    if (value === undefined) throw new KeyError([...path, key], 'is missing. Give values, or from, to and count.');
    const amount = amountOf(value, like);
    if (amount && Number.isFinite(amount.amount)) return amount;
    const kind = !like ? 'with or without a unit' : like.unit ? `with a unit like ${like.unit}` : 'without a unit';
    throw new KeyError([...path, key], `must be a number ${kind}${like ? ', as from is' : ''}, not ${quote(value)}`);
  };
  const first = read('from');
  const [from, to] = [first.amount, read('to', first).amount];
  if (from === to) throw new KeyError([...path, 'to'], 'is the same as from. For one value, use values.');
  if ((entry.count === undefined) === (entry.step === undefined)) {
    throw new KeyError(path, 'needs either count or step');
  }
  let count = entry.count ?? 0;
  let step = (to - from) / (count - 1);
  if (entry.step !== undefined) {
    if (entry.scale === 'log') throw new KeyError([...path, 'step'], 'cannot go with a log scale. Give count.');
    step = Math.sign(to - from) * Math.abs(read('step', first).amount);
    count = Math.floor((to - from) / step + STEP_SLACK) + 1;
    if (count > MOST_POINTS)
      throw new KeyError([...path, 'step'], `makes more than the limit of ${MOST_POINTS} points`);
    if (count < 2) throw new KeyError([...path, 'step'], 'is longer than the whole range');
  }
  if (entry.scale === 'log' && !(from > 0 && to > 0)) {
    throw new KeyError([...path, from > 0 ? 'to' : 'from'], 'must be greater than 0 on a log scale');
  }
  return Array.from({ length: count }, (_, i) => {
    const linear = Math.abs(from / step + i) < STEP_SLACK ? 0 : from + i * step;
    const exact = entry.scale === 'log' ? from * (to / from) ** (i / (count - 1)) : linear;
    const amount = Number(exact.toPrecision(DIGITS));
    return first.unit ? `${amount} ${first.unit}` : amount;
  });
}

export function valueText(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}

/** An axis as tables and plots show it: numbers with their unit in the heading where that can be, else text. */
export function shownAxis(axis: Axis): { heading: string; cells: number[] | string[] } {
  const read = (value: unknown, like?: Amount): Amount | undefined =>
    typeof value === 'number' || typeof value === 'string' ? amountOf(value, like) : undefined;
  const first = holdsNames(axis) ? undefined : read(axis.values[0]);
  const amounts = first ? axis.values.flatMap((value) => read(value, first)?.amount ?? []) : [];
  if (amounts.length < axis.values.length) return { heading: axis.label, cells: axis.values.map(valueText) };
  return { heading: first?.unit ? `${axis.label} (${first.unit})` : axis.label, cells: amounts };
}
