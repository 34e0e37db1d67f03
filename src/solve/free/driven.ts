// What a protocol may move of a solid that is free in some motions.

import type { Triple } from '../../mesh/triple.js';
import { type Poses, poseIn } from '../../solid/pose.js';
import type { Problem } from '../problem.js';

/** The same poses, with each free motion left where it is. */
export function driven(poses: Poses, { free = [], solid }: Problem): Poses {
  const entries = Object.entries(poses).map(([name, pose]) => {
    const motions = free.find((part) => part.name === name)?.motions;
    if (!motions) return [name, pose];
    const present = poseIn(solid?.setting.poses, name);
    const mixed = (key: 'offset' | 'rotation', first: number): Triple =>
      present[key].map((own, c) => (motions.includes(first + c) ? own : (pose[key]?.[c] ?? own))) as Triple;
    return [name, { offset: mixed('offset', 0), rotation: mixed('rotation', 3) }];
  });
  return Object.fromEntries(entries);
}
