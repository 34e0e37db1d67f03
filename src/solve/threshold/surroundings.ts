// What acts on a body in a step of threshold dynamics, besides its own heat field: the solid and gravity.

import { type Potential, potentialOf } from '../../energy/gravity.js';
import type { Coating, Side } from '../../solid/coating.js';
import type { Pattern } from '../../solid/pattern/pattern.js';
import { SmoothedPattern } from '../../solid/pattern/smoothed.js';
import type { Solid } from '../../solid/solid.js';
import type { Body } from '../body.js';
import type { Problem } from '../problem.js';
import { type Wall, wallOf } from './wall-term.js';

/** The wedge sees pattern edges over this many σ. */
const WEDGE_SMOOTHING = 0.15;

export type SmoothedCoating = Record<Side, SmoothedPattern>;

export interface Surroundings {
  solid: Solid | null;
  wall: Wall;
  smoothed(coating: Coating): SmoothedCoating;
  /** The mean cosines of a solid that is one flat wall. */
  pattern: SmoothedPattern | null;
  largestCosine: number;
  potential: Potential;
}

/** Keyed by the body's anchor, which all its successive states share. */
const seen = new WeakMap<Body['anchor'], WeakMap<Pattern, SmoothedPattern>>();

export function surroundingsOf(body: Body, problem: Problem, sigma: number, smoothing = WEDGE_SMOOTHING): Surroundings {
  const { solid, dimension } = problem;
  const classic = problem.wall === 'classic';
  const width = classic ? sigma : smoothing * sigma;
  const patterns = seen.get(body.anchor) ?? new WeakMap<Pattern, SmoothedPattern>();
  seen.set(body.anchor, patterns);
  const smooth = (pattern: Pattern): SmoothedPattern => {
    const known = patterns.get(pattern);
    if (known?.width === width) return known;
    const made = new SmoothedPattern(pattern, dimension, body.anchor, width, classic);
    patterns.set(pattern, made);
    return made;
  };
  return {
    solid,
    wall: wallOf(problem.wall),
    smoothed: ({ advancing, receding, mean }) => ({
      advancing: smooth(advancing),
      receding: smooth(receding),
      mean: smooth(mean),
    }),
    pattern: solid?.flatWall ? smooth(solid.flatWall.mean) : null,
    largestCosine: 1,
    potential: potentialOf(problem, body.anchor[0]),
  };
}

/** Frees the smoothed patterns of a body that takes no more steps of threshold dynamics. */
export function forgetSurroundings({ anchor }: Body): void {
  seen.delete(anchor);
}

/** The change of F per unit of pressure: √(δt/4π). */
export function pressureScale(sigma: number): number {
  return sigma / Math.sqrt(8 * Math.PI);
}

/** Whether the solid may hold a contact line where its pattern has no edge: by hysteresis, or by its shape. */
export function pinsAtAnyPlace(solid: Solid | null): boolean {
  return solid !== null && (solid.flatWall === null || solid.flatWall.advancing !== solid.flatWall.receding);
}
