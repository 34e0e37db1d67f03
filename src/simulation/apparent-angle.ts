// The angle that a goniometer reads on posts or a rough wall, where the line's own angles are those of the texture.

import { type Potential, potentialOf } from '../energy/gravity.js';
import type { Solid } from '../solid/solid.js';
import { TOUCHING } from '../solid/tracks.js';
import type { DropSummary } from '../solve/outcome.js';
import type { Problem } from '../solve/problem.js';

/** Along the profile, for a length of the drop's height or of its radius at the apex. */
const STEPS = 200;

/** A rough wall's mean height along the line, or else the tops that the drop stands on. */
function baselineOf(loops: NonNullable<DropSummary['contacts']>, solid: Solid, size: number): number {
  const line = loops.flat();
  const onWall = line.every(([x, y, z]) => Math.abs(z - solid.wallHeightAt(x, y)) < Math.sqrt(TOUCHING) * size);
  return line.reduce(
    (level, [, , z]) => (onWall ? level + z / line.length : Math.max(level, z)),
    onWall ? 0 : -Infinity,
  );
}

/**
 * In degrees: the slope, where it meets the baseline, of the round drop that has this one's apex and pressure. Undefined on
 * a slope, and where the liquid does not stand above its line.
 */
function apparentAngleOn(solid: Solid, drop: DropSummary, { alongX, alongZ }: Potential): number | undefined {
  const { contacts = [], apexHeight, centroid } = drop;
  const hoops = centroid.length - 2;
  const atApex = drop.pressure - alongZ * apexHeight;
  if (contacts.length === 0 || alongX !== 0 || alongZ < 0 || !(atApex > 0)) return undefined;
  const middle = centroid[hoops + 1];
  const baseline = baselineOf(contacts, solid, apexHeight - middle);
  if (baseline >= middle) return undefined;
  const height = apexHeight - baseline;
  const step = Math.min(1 / atApex, Math.sqrt(height / atApex), Math.sqrt(1 / alongZ)) / STEPS;
  const bend = (radius: number, depth: number, slope: number): number =>
    radius === 0 ? atApex / (1 + hoops) : atApex + alongZ * depth - (hoops * Math.sin(slope)) / radius;
  let [radius, depth, slope] = [0, 0, 0];
  while (slope >= 0 && slope < Math.PI) {
    const half = slope + (step / 2) * bend(radius, depth, slope);
    const [out, down] = [step * Math.cos(half), step * Math.sin(half)];
    const turn = step * bend(radius + out / 2, depth + down / 2, half);
    if (depth + down >= height) return ((slope + (turn * (height - depth)) / down) * 180) / Math.PI;
    [radius, depth, slope] = [radius + out, depth + down, slope + turn];
  }
  return undefined;
}

export function withApparentAngle(drop: DropSummary, problem: Problem): DropSummary {
  const { solid } = problem;
  const apparentAngle = solid?.flatWall === null ? apparentAngleOn(solid, drop, potentialOf(problem, 0)) : undefined;
  if (apparentAngle === undefined) return drop;
  // It goes before the long lists.
  const { volume, ...rest } = drop;
  return { volume, apparentAngle, ...rest };
}
