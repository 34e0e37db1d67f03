// The free motions of a problem's solids, as one list of unknowns. Offsets are lengths, and turns are in radians.

import { potentialOf } from '../../energy/gravity.js';
import { cross, lengthOf, minus, plus, type Triple, times } from '../../mesh/triple.js';
import { type Pose, poseIn } from '../../solid/pose.js';
import { anglesOf, type Frame, frameAfter, UPRIGHT } from '../../solid/shapes/turned.js';
import type { Solid, SolidSetting } from '../../solid/solid.js';
import type { FreeSolid, Problem } from '../problem.js';

/** A motion is neutral if it is softer than this, in units of the length of its lines over the drop's size. */
export const NEUTRAL = 0.01;
const ZERO: Triple = [0, 0, 0];

export interface Motion {
  part: FreeSolid;
  /** Index into the solid's `names`. */
  owner: number;
  /** 0 to 5: along x, y and z, and then about them. */
  axis: number;
  velocity: Triple;
  spin: Triple;
  center: Triple;
}

function turnedBy([x, y, z]: Frame, vector: Triple): Triple {
  return plus(plus(times(x, vector[0]), y, vector[1]), z, vector[2]);
}

/** Such a solid turns about the fixed axes. Any other hangs in gimbals, so that the angles which are not free stay. */
const turnsFreely = ({ motions }: FreeSolid): boolean => motions.filter((axis) => axis >= 3).length === 3;

export function motionsOf({ free = [], solid }: Problem): Motion[] {
  return free.flatMap((part) => {
    const { names, parts, setting } = solid as Solid;
    const owner = names.indexOf(part.name);
    const center = parts?.centerOf(owner) ?? ZERO;
    const { rotation } = poseIn(setting.poses, part.name);
    return part.motions.map((axis) => {
      if (axis < 3) return { part, owner, axis, center, velocity: UPRIGHT[axis], spin: ZERO };
      const later = turnsFreely(part) ? UPRIGHT : frameAfter(rotation.map((angle, c) => (c > axis - 3 ? angle : 0)));
      return { part, owner, axis, center, velocity: ZERO, spin: later[axis - 3] };
    });
  });
}

export function velocityAt({ velocity, spin, center }: Motion, point: Triple): Triple {
  return plus(velocity, cross(spin, minus(point, center)));
}

/** `arm` leads from its center to its centre of mass. */
export function weightOf({ name, mass, arm }: FreeSolid, problem: Problem): { weight: Triple; arm: Triple } {
  const { alongX, alongZ } = potentialOf(problem, 0);
  const { rotation } = poseIn(problem.solid?.setting.poses, name);
  return { weight: times([alongX, 0, alongZ], -mass), arm: turnedBy(frameAfter(rotation), arm) };
}

/** What a step of all motions does to one solid. */
export function twistOf(
  part: FreeSolid,
  motions: readonly Motion[],
  step: readonly number[],
): [shift: Triple, turn: Triple] {
  const sum = (key: 'velocity' | 'spin'): Triple =>
    motions.reduce((total, motion, i) => (motion.part === part ? plus(total, motion[key], step[i]) : total), ZERO);
  return [sum('velocity'), sum('spin')];
}

function spun(vector: Triple, turn: Triple): Triple {
  const angle = lengthOf(turn);
  const axis = times(turn, 1 / (angle || 1));
  const across = cross(axis, vector);
  return plus(plus(vector, across, Math.sin(angle)), cross(axis, across), 1 - Math.cos(angle));
}

export function settingAfter(motions: readonly Motion[], step: readonly number[], { setting }: Solid): SolidSetting {
  const after: SolidSetting = {};
  const poses: [string, Pose][] = [];
  for (const part of new Set(motions.map((motion) => motion.part))) {
    const [shift, turn] = twistOf(part, motions, step);
    if (part.name === 'cover') {
      after.gap = (setting.gap ?? 0) + shift[2];
      continue;
    }
    const { offset, rotation } = poseIn(setting.poses, part.name);
    const [x, y, z] = frameAfter(rotation).map((axis) => spun(axis, turn));
    const angles: Triple = turnsFreely(part) ? anglesOf([x, y, z]) : [...rotation];
    for (const [i, { part: own, axis }] of motions.entries())
      if (own === part && axis >= 3 && !turnsFreely(part)) angles[axis - 3] += (step[i] * 180) / Math.PI;
    poses.push([part.name, { offset: plus(offset, shift), rotation: angles }]);
  }
  return poses.length > 0 ? { ...after, poses: Object.fromEntries(poses) } : after;
}
