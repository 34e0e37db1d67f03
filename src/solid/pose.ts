// Where a solid is, from where the scene has it.

import { plus, type Triple } from '../mesh/triple.js';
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

export function changedPoses(poses: Poses | undefined, change: Poses = {}): Record<string, Pose> {
  const names = Object.keys({ ...poses, ...change });
  const changed = (name: string): Pose => ({
    ...poseIn(poses, name),
    ...(Object.hasOwn(change, name) && change[name]),
  });
  return Object.fromEntries(names.map((name) => [name, changed(name)]));
}

/** Undefined where nothing has moved. */
export function motionOf({ offset, rotation }: Pose, center: Triple): Turn | undefined {
  if ([...offset, ...rotation].every((value) => value === 0)) return undefined;
  return new Turn(center, frameAfter(rotation), plus(center, offset));
}
