// What each control asks of the simulation that is running.

import type { Changes, Scene, SceneAngle, SceneSubstrate } from 'sessile';
import type { Quantity } from '../../src/scene/units.js';

/** It is given the scene with all edits so far. */
export type Edit = (scene: Scene) => Changes;

/** Enough for any drawing, and short in a file or a link. */
export function rounded(value: number): number {
  return Number(value.toPrecision(5));
}

/** An infinite length turns gravity off. */
export function setCapillaryLength(length: number): Edit {
  return ({ gravity }) => ({ gravity: length < Infinity ? { ...gravity, capillaryLength: rounded(length) } : null });
}

/** A tilt does nothing without gravity, so a scene that has none gets it, with this capillary length. */
export function setTilt(tilt: number, length: number): Edit {
  return ({ gravity, liquid }) => ({
    gravity: { ...(gravity ?? (liquid?.density === undefined ? { capillaryLength: rounded(length) } : {})), tilt },
  });
}

export function changeWall(change: (substrate: SceneSubstrate) => SceneSubstrate): Edit {
  return ({ substrate }) => {
    if (!substrate) throw new Error('This scene has no wall to change.');
    return { substrate: change(substrate) };
  };
}

/** The advancing and the receding angle, which are the same without hysteresis. */
export function anglesOf(angle: SceneAngle): { advancing: Quantity; receding: Quantity } {
  return typeof angle === 'object' ? angle : { advancing: angle, receding: angle };
}

function angleFrom(advancing: Quantity, receding: Quantity): SceneAngle {
  return advancing === receding || Number(receding) > Number(advancing) ? advancing : { advancing, receding };
}

function withAdvancing(angle: SceneAngle, degrees: number): SceneAngle {
  return angleFrom(degrees, typeof angle === 'object' ? angle.receding : degrees);
}

/** A mask's white goes with the wall's angle, where the two were the same. */
function changeAngle(change: (angle: SceneAngle) => SceneAngle): Edit {
  return changeWall((wall) => {
    const angle = change(wall.angle);
    const follows = wall.image && JSON.stringify(wall.image.white) === JSON.stringify(wall.angle);
    return { ...wall, angle, ...(wall.image && follows && { image: { ...wall.image, white: angle } }) };
  });
}

export function setAngle(degrees: number): Edit {
  return changeAngle((angle) => withAdvancing(angle, degrees));
}

export function setReceding(degrees: number): Edit {
  return changeAngle((angle) => angleFrom(anglesOf(angle).advancing, degrees));
}

export function setLayoutAngle(index: number, degrees: number): Edit {
  return changeWall((wall) => ({
    ...wall,
    layouts: wall.layouts?.map((each, i) =>
      i === index ? { ...each, angle: withAdvancing(each.angle, degrees) } : each,
    ),
  }));
}

/** Dew never ends by itself, so a scene with no duration gets this one, in seconds, once its air is saturated. */
export function setHumidity(humidity: number, untilDew: number): Edit {
  return ({ duration }) => ({
    ...(humidity >= 1 && duration === undefined && { duration: `${rounded(untilDew)} s` }),
    vapour: { humidity },
  });
}
