// A body's energy about its present surface, to second order, with the constraints that it is under.

import { potentialOf } from '../../energy/gravity.js';
import { pressureOf } from '../../energy/total.js';
import { type Moment, Variations } from '../../energy/variations.js';
import { directionsOf } from '../../mesh/directions.js';
import { integralsOf } from '../../mesh/integrals.js';
import type { Surface } from '../../mesh/surface.js';
import type { SmoothedPattern } from '../../solid/pattern/smoothed.js';
import type { Body, SharpPhase } from '../body.js';
import type { Problem } from '../problem.js';
import { edgeWidth, probeSpacing } from '../resolution.js';
import { smoothedFor } from '../setting.js';
import { forbiddenMoments, independent, lastingSymmetries, neutralDipoles } from '../symmetry.js';
import type { Goal } from './implicit.js';
import { SETTLING_PACE } from './pace.js';
import { Wetting } from './wetting.js';

/** A change of cos θ across the drop by less than this part of the tolerance does not move it. */
const FAINT = 0.01;

export interface System {
  directions: Float64Array;
  pattern: SmoothedPattern | null;
  symmetries: number[];
  pressure: number;
  /** The unit of pace. */
  timeScale: number;
  variations: Variations;
  wetting: Wetting;
  goal: Goal;
}

export function systemOf(body: Body<SharpPhase>, surface: Surface, problem: Problem): System {
  const { phase, size, anchor, volume } = body;
  const pattern = smoothedFor(body, problem, edgeWidth(body, phase.refinement, problem));
  const potential = potentialOf(problem, anchor[0]);
  const directions = directionsOf(surface);
  const wetting = new Wetting(surface, directions, pattern, 2 * probeSpacing(body));

  const symmetries = lastingSymmetries(body, wetting.places, pattern, potential);
  const settling = phase.refinement > 0 || phase.pace > SETTLING_PACE;
  const neutral = settling ? neutralDipoles(wetting, pattern, potential, (FAINT * problem.tolerance) / size) : [];
  const moments = independent(neutral, forbiddenMoments(symmetries, problem.dimension));

  const integrals = integralsOf(surface);
  const { area, centroid } = integrals;
  const pressure = phase.pressure ?? pressureOf(surface, integrals, potential);
  const variations = new Variations(surface, directions, {
    pressure,
    potential,
    moments,
    origin: centroid,
    unit: size,
  });
  wetting.addGradient(variations.gradient);

  // Moments are taken about the centroid, so a dipole's goal is the way back to the anchor.
  const wayBack = ([x, y]: Moment): number => (x * (anchor[0] - centroid[0]) + y * (anchor[1] - centroid[1])) / size;
  const values = [volume, ...moments.map((moment, i) => (i < neutral.length ? 0 : volume * wayBack(moment)))];
  const timeScale = problem.dimension === 3 ? area / (2 * Math.PI) : (area / Math.PI) ** 2;
  return {
    directions,
    pattern,
    symmetries,
    pressure,
    timeScale,
    variations,
    wetting,
    goal: { values, neutral: neutral.length },
  };
}
