// Where a drop meets what it did not feel: another drop, or for a free drop a solid.

import { sizeOf } from '../../mesh/integrals.js';
import type { Problem } from '../problem.js';
import { contactGap } from '../resolution.js';
import type { Drop } from '../salvage.js';
import type { Closure } from './closures/closure.js';
import { contactsBetween } from './closures/contacts.js';
import { touchClosures } from './closures/touches.js';
import { landingGap } from './outlook.js';

/** Of `contactGap`. A drop's age goes as the square of its size, so a merge that is dated to the tolerance needs a narrower gap. */
const BY_A_CLOCK = 1 / 4;

export function contactsOf(a: Drop, b: Drop, problem: Problem): Closure[] {
  const [smaller, larger] = [Math.min, Math.max].map((pick) => sizeOf(pick(a.volume, b.volume), problem.dimension));
  const gap = contactGap(smaller, problem) * (problem.clock ? BY_A_CLOCK : 1);
  return contactsBetween(a.surface, b.surface, problem.solid, gap, larger);
}

export function landingsOf({ surface, volume, justLeft }: Drop & { justLeft?: boolean }, problem: Problem): Closure[] {
  if (surface.mesh.rim.length > 0) return [];
  return touchClosures(
    surface,
    problem.solid,
    landingGap({ surface, size: sizeOf(volume, problem.dimension), justLeft }, problem),
  );
}
