// The sliders of one solid: where it is put, or along a way that it is free to go, the load on it.

import { prefixed, spatial, written } from '../../src/scene/amounts.js';
import { poseIn } from '../../src/solid/pose.js';
import { drivenPose, scenePose } from './draft.js';
import { rounded } from './edits.js';
import { measure } from './readout.js';
import type { Session } from './session.js';
import { type Control, rangeOf } from './slider.js';

/** Of an offset, in the liquid's size. */
const TRAVEL = 2;
/** Degrees. */
const TURN = 45;
const AXES = ['x', 'y', 'z'];

/** `axis` is that of the load. That of the cover presses down. */
export function loadControl(session: Session, name: string, axis: number): Control {
  const { setting } = session;
  const { dimension, size, unit, scales } = setting;
  const loadNow = (): number[] => session.frame.free.find((free) => free.name === name)?.load ?? [0, 0, 0];
  const isCover = name === 'cover';
  const value = (isCover ? -1 : 1) * loadNow()[axis] + 0;
  // What the contact lines of all drops could pull with.
  const pull = session.frame.progress.drops * (dimension === 3 ? 2 * Math.PI * size : 2);
  const units = scales ? prefixed(dimension === 3 ? 'N' : 'N/m', 1 / scales.newtons) : spatial(unit, dimension - 2);
  const loadOf = (load: number): number[] => scenePose({ offset: loadNow().with(axis, load) }, dimension).offset ?? [];
  return {
    id: isCover ? 'load' : `load-${AXES[axis]}`,
    name: isCover ? 'Load on the cover' : `Load along ${AXES[axis]}`,
    ...rangeOf(Math.max(pull, 2 * Math.abs(value))),
    value,
    text: written(value, units, 3),
    edit: (load) => () => ({ loads: { [name]: isCover ? load : loadOf(load) } }),
  };
}

export function solidControls(session: Session, name: string): Control[] {
  const { setting, frame } = session;
  const { dimension, size } = setting;
  const motions = frame.free.find((free) => free.name === name)?.motions ?? [];
  const control = (key: 'offset' | 'rotation', axis: number): Control[] => {
    const isFree = motions.includes(key === 'offset' ? axis : 3 + axis);
    const at = (asked: number | readonly unknown[] | string): number =>
      Number(Array.isArray(asked) ? asked[dimension === 3 ? axis : axis / 2] : asked);
    const asked = session.goals.poses?.[name]?.[key];
    const value = asked === undefined || isFree ? poseIn(frame.poses, name)[key][axis] : at(asked);
    // Rounding leaves a free solid a hair from where it belongs.
    const shown = (grain: number): number => rounded(grain * Math.round(value / grain)) + 0;
    const own = {
      id: `${key}-${AXES[axis]}`,
      value,
      ...(key === 'offset'
        ? {
            name: `Offset along ${AXES[axis]}`,
            ...rangeOf(TRAVEL * size),
            text: measure(shown(rangeOf(size / 10).range[2]), setting),
          }
        : { name: `Turn about ${AXES[axis]}`, range: [-TURN, TURN, 0.5] as const, text: `${shown(0.01)}°` }),
    };
    if (isFree) return key === 'offset' ? [loadControl(session, name, axis), own] : [own];
    const edit = (to: number) => () => {
      const before = session.goals.poses?.[name]?.[key] ?? drivenPose(session.frame, name, dimension)[key];
      const part = Array.isArray(before) ? before.with(dimension === 3 ? axis : axis / 2, to) : to;
      return { poses: { [name]: { [key]: part } } };
    };
    return [{ ...own, edit }];
  };
  const [along, about] =
    dimension === 3
      ? [
          [2, 0, 1],
          [0, 1, 2],
        ]
      : [[2, 0], [1]];
  return [...along.flatMap((axis) => control('offset', axis)), ...about.flatMap((axis) => control('rotation', axis))];
}
