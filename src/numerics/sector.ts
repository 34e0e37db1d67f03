// The mass of a standard normal distribution in the plane that lies within a sector, by Owen's T function.

import { gaussLegendre } from './gauss.js';
import { normalDistribution } from './normal.js';

/** Good to 1e-8 for slopes up to 1. */
const RULE = gaussLegendre(8);
/** A line this far from the mean has less than 1e-9 of the mass beyond it. */
const FAR = 6;

function owenT(h: number, slope: number): number {
  let sum = 0;
  for (let q = 0; h < FAR && q < RULE.nodes.length; q++) {
    const secantSquared = 1 + (slope * RULE.nodes[q]) ** 2;
    sum += (RULE.weights[q] * Math.exp(-0.5 * h * h * secantSquared)) / secantSquared;
  }
  return (sum * slope) / (2 * Math.PI);
}

/**
 * The mass that a ray sweeps as it turns by `angle` from pointing at the mean, which is `distance` from its origin.
 * It is odd in the angle, and gains 1 with each full turn.
 */
export function sweptMass(distance: number, angle: number): number {
  const turns = Math.round(angle / (2 * Math.PI));
  const rest = angle - 2 * Math.PI * turns;
  const [sine, cosine] = [Math.abs(Math.sin(rest)), Math.cos(rest)];
  const [across, along] = [distance * sine, distance * Math.abs(cosine)];
  const beyond = normalDistribution(-across);
  let corner: number;
  if (Math.abs(cosine) <= sine) corner = owenT(across, Math.abs(cosine) / sine);
  else {
    const behind = normalDistribution(-along);
    corner = (beyond + behind) / 2 - beyond * behind - owenT(along, sine / Math.abs(cosine));
  }
  return turns + Math.sign(rest) * (0.5 - beyond / 2 - Math.sign(cosine) * corner);
}

/**
 * The mass that lies under a line `height` below the mean, and behind one through the mean. `cosine` is that between
 * their normals: at 1 it is all that is under the first.
 */
export function massBehind(height: number, cosine: number): number {
  const angle = Math.acos(Math.max(-1 + 1e-12, Math.min(1 - 1e-12, cosine)));
  return 0.5 - sweptMass(Math.abs(height) / Math.sin(angle), angle) + Math.max(0, normalDistribution(-height) - 0.5);
}
