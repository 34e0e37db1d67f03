// What surrounds a body: the pattern as it sees it, and gravity.

import { SmoothedPattern } from '../substrate/smoothed.js';
import type { Body } from './body.js';
import type { Problem } from './problem.js';

/** Keyed by the body's anchor, which all its successive states share. */
const seen = new WeakMap<number[], { key: unknown[]; smoothed: SmoothedPattern }>();

export function smoothedFor(
  { anchor }: Body,
  problem: Problem,
  width: number,
  gaussian = false,
): SmoothedPattern | null {
  const { pattern, dimension } = problem;
  if (!pattern) return null;
  const key = [pattern, width, gaussian];
  const known = seen.get(anchor);
  if (known?.key.every((part, i) => part === key[i])) return known.smoothed;
  const smoothed = new SmoothedPattern(pattern, dimension, anchor, width, gaussian);
  seen.set(anchor, { key, smoothed });
  return smoothed;
}

export function forgetPattern({ anchor }: Body): void {
  seen.delete(anchor);
}

/** Gravity's potential, height/ℓ², is alongX·(x − originX) + alongZ·z. */
export interface Potential {
  alongX: number;
  alongZ: number;
  originX: number;
}

export function potentialOf({ gravity }: Problem, originX: number): Potential {
  if (!gravity) return { alongX: 0, alongZ: 0, originX };
  const strength = 1 / gravity.capillaryLength ** 2;
  const tilt = (gravity.tilt * Math.PI) / 180;
  // sin(π) is not quite zero, and a hanging drop must not slide.
  return {
    alongX: gravity.tilt % 180 === 0 ? 0 : -strength * Math.sin(tilt),
    alongZ: strength * Math.cos(tilt),
    originX,
  };
}
