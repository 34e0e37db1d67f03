// Where a solid is, from where the scene has it.

import { between, minus, plus, type Triple, times } from '../mesh/triple.js';
import { frameAfter, Turn } from './shapes/turned.js';

/** In 2D the offset has no y, and the rotation is about y alone. */
export interface Pose {
  offset: Triple;
  /** Degrees about the fixed x, y and z axes, in that order, through the solid's center. */
  rotation: Triple;
}

/** By the solids' names. What a change of them leaves out stays as it was. */
export type Poses = Readonly<Record<string, Partial<Pose>>>;

const UNMOVED: Pose = { offset: [0, 0, 0], rotation: [0, 0, 0] };

export function poseIn(poses: Poses | undefined, name: string): Pose {
  return poses && Object.hasOwn(poses, name) ? { ...UNMOVED, ...poses[name] } : UNMOVED;
}

/** One change after another, as one. */
export function mergedPoses(first: Poses = {}, second: Poses = {}): Poses {
  const of = (poses: Poses, name: string): Partial<Pose> => (Object.hasOwn(poses, name) ? poses[name] : {});
  const names = Object.keys({ ...first, ...second });
  return Object.fromEntries(names.map((name) => [name, { ...of(first, name), ...of(second, name) }]));
}

export function changedPoses(poses: Poses | undefined, change?: Poses): Record<string, Pose> {
  const merged = mergedPoses(poses, change);
  return Object.fromEntries(Object.keys(merged).map((name) => [name, poseIn(merged, name)]));
}

function combined(
  a: Poses | undefined,
  b: Poses,
  names: readonly string[],
  mix: (a: Triple, b: Triple) => Triple,
): Record<string, Pose> {
  const part = (name: string, key: keyof Pose): Triple => mix(poseIn(a, name)[key], poseIn(b, name)[key]);
  return Object.fromEntries(
    names.map((name) => [name, { offset: part(name, 'offset'), rotation: part(name, 'rotation') }]),
  );
}

/** Of the solids in `goal`, a share of the way there. */
export function posesBetween(from: Poses | undefined, goal: Poses, share: number): Record<string, Pose> {
  return combined(from, changedPoses(from, goal), Object.keys(goal), (a, b) =>
    share === 1 ? b : between(a, b, share),
  );
}

/** Their changes in a second. */
export function ratesBetween(from: Poses | undefined, goal: Poses, seconds: number): Record<string, Pose> {
  return combined(from, changedPoses(from, goal), Object.keys(goal), (a, b) => times(minus(b, a), 1 / seconds));
}

export function posesAfter(from: Poses | undefined, rates: Poses, seconds: number): Record<string, Pose> {
  return combined(from, rates, Object.keys(rates), (a, rate) => plus(a, rate, seconds));
}

/** Undefined where nothing has moved. */
export function motionOf({ offset, rotation }: Pose, center: Triple): Turn | undefined {
  if ([...offset, ...rotation].every((value) => value === 0)) return undefined;
  return new Turn(center, frameAfter(rotation), plus(center, offset));
}
