// Checks on what callers hand to the transforms.

import type { Precision, Reals } from '../compute/backend.js';
import { InputError } from '../errors.js';

/** Below these, rounding is larger than the error asked for. */
const FINEST_TOLERANCE: Record<Precision, number> = { f32: 1e-6, f64: 1e-14 };

export function checkTolerance(tolerance: number, precision: Precision): void {
  if (!(tolerance > 0 && tolerance < 1)) throw new InputError(`tolerance: must be between 0 and 1, not ${tolerance}`);
  const finest = FINEST_TOLERANCE[precision];
  if (tolerance >= finest) return;
  const advice = precision === 'f32' ? "; the CPU back end goes further with precision 'f64'" : '';
  throw new InputError(
    `tolerance: ${tolerance.toExponential()} is below the ${finest.toExponential()} that ${precision} allows${advice}`,
  );
}

/** The index, or −1. */
export function firstNonFinite(values: Reals): number {
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return i;
  return -1;
}

export function checkFinite(name: string, values: Reals): void {
  const i = firstNonFinite(values);
  if (i >= 0) throw new InputError(`${name}[${i}]: must be a finite number, not ${values[i]}`);
}
