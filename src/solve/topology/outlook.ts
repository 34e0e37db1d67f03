// How near a body is to a change of its own topology.

import { clearanceOf } from '../../mesh/proximity.js';
import type { Body } from '../body.js';
import type { Problem } from '../problem.js';
import { closingGap } from '../resolution.js';

export interface Outlook {
  /** The narrowest gap that may close, up to the reach. A step of half this length closes none. */
  clearance: number;
  /** Whether a gap is so narrow that the sharp interface should stop and have it closed. */
  closing: boolean;
}

export function outlookOf(body: Body, _problem: Problem, reach: number): Outlook {
  const clearance = clearanceOf(body.surface, reach);
  return { clearance, closing: clearance < closingGap(body) };
}
