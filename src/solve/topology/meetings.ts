// Where a drop meets what it did not feel: another drop, or for a free drop a solid.

import { sizeOf } from '../../mesh/integrals.js';
import type { Problem } from '../problem.js';
import { contactGap } from '../resolution.js';
import type { Drop } from '../salvage.js';
import type { Closure } from './closures/closure.js';
import { contactsBetween } from './closures/contacts.js';
import { touchClosures } from './closures/touches.js';
import { landingGap } from './outlook.js';

export function contactsOf(a: Drop, b: Drop, problem: Problem): Closure[] {
  const [smaller, larger] = [Math.min, Math.max].map((pick) => sizeOf(pick(a.volume, b.volume), problem.dimension));
  return contactsBetween(a.surface, b.surface, problem.solid, contactGap(smaller, problem), larger);
}

export function landingsOf({ surface, volume, justLeft }: Drop & { justLeft?: boolean }, problem: Problem): Closure[] {
  if (surface.mesh.rim.length > 0) return [];
  return touchClosures(
    surface,
    problem.solid,
    landingGap({ surface, size: sizeOf(volume, problem.dimension), justLeft }, problem),
  );
}
