// Whether solids can get to the poses that a scene asks of them.

import { apart, between, lengthOf, minus } from '../mesh/triple.js';
import { clashOf } from '../solid/clash.js';
import { changedPoses, poseIn, posesBetween } from '../solid/pose.js';
import type { Solid, SolidSetting } from '../solid/solid.js';
import { gapBetween } from '../solve/contact/strides.js';
import { MOTIONS, type Problem } from '../solve/problem.js';
import { KeyError, type KeyPath } from './document.js';

/** The way is looked at in steps of this share of a solid's width, but in no more than so many for each solid. */
const [STEP, MOST_STEPS] = [0.25, 2000];

/** Throws where a solid would run into another on the way from `from` to a setting. Only a run can tell that of a free one. */
function checkWay(
  { solid: start, free = [], dimension }: Problem,
  from: Solid,
  { poses = {}, gap }: SolidSetting,
  pathOf: (name: string) => KeyPath,
): void {
  const { parts, setting, names } = from;
  if (!parts || !start) return;
  for (const { name, motions } of free) {
    const { offset, rotation } = poseIn(poses, name);
    const axis = motions.find((own) => [...offset, ...rotation][own]);
    if (axis === undefined) continue;
    throw new KeyError(
      pathOf(name),
      `moves ${name} in ${MOTIONS[axis]}, in which it is free. Give 0 there, and it stays free.`,
    );
  }
  const isFree = (owner: number): boolean => free.some(({ name }) => name === names[parts.carrierOf(owner)]);
  const to = changedPoses(setting.poses, poses);
  const [low, high] = [setting.gap ?? 0, gap ?? setting.gap ?? 0];
  const lengthOfWay = (name: string): number => {
    const [{ offset, rotation }, owner] = [poseIn(setting.poses, name), names.indexOf(name)];
    const turn = (lengthOf(minus(to[name].rotation, rotation)) * Math.PI) / 180;
    const bounds = parts.boundsOf(owner);
    const arm =
      apart(bounds.low, bounds.high) + apart(between(bounds.low, bounds.high), parts.centerOf(owner) ?? bounds.low);
    return apart(to[name].offset, offset) + (turn && turn * arm);
  };
  const ways = Object.keys(poses).map(lengthOfWay);
  const closing = 2 * Math.max(0, ...ways) + Math.abs(high - low);
  for (const name of Object.keys(poses)) {
    const mover = names.indexOf(name);
    if (isFree(mover)) continue;
    for (let share = 0, solid = from; share < 1 && closing > 0; ) {
      const bounds = (owner: number) => (solid.parts ?? parts).boundsOf(owner);
      const clear = Math.min(
        ...names.map((_, other) => (other === mover ? Infinity : gapBetween(bounds(mover), bounds(other)))),
      );
      share = Math.min(1, share + Math.max(Math.max(clear, STEP * parts.grainOf(mover)) / closing, 1 / MOST_STEPS));
      const between = gap === undefined ? undefined : low * (high / low) ** share;
      solid = from.with({ poses: posesBetween(setting.poses, poses, share), gap: between });
      const clash = clashOf(solid, start, mover, dimension);
      if (!clash || isFree(clash.other)) continue;
      const place = clash.at.filter((_, c) => dimension === 3 || c !== 1).map((at) => Number(at.toPrecision(3)) + 0);
      const cut = [clash.owner, clash.other].find((owner) => parts.isCut(owner));
      const remedy = cut === undefined ? '' : ` A cut takes from all solids before it, so list ${names[cut]} earlier.`;
      const fault = `${names[clash.owner]} would pass through ${names[clash.other]}, at about (${place.join(', ')}).`;
      throw new KeyError(pathOf(name), fault + remedy);
    }
  }
}

/** The same for all stages, and the way to a limit. */
export function checkWays(problem: Problem): void {
  const { stages, limit } = problem;
  let { solid } = problem;
  if (!solid) return;
  for (const [i, { poses, gap }] of (stages ?? []).entries()) {
    if (poses) checkWay(problem, solid, { poses, gap }, (name) => ['stages', i, 'poses', name]);
    solid = solid.with({ poses, gap });
  }
  if (limit?.vary === 'offset')
    checkWay(problem, solid, { poses: { [limit.solid]: { offset: [...limit.goal] } } }, () => ['limit', 'to']);
}

export function checkChange(problem: Problem, present: Solid, change: SolidSetting): void {
  checkWay(problem, present, change, (name) => ['poses', name]);
}
