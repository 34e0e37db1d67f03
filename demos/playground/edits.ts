// What each control does, both to the scene that is exported and to the simulation that is running.

import type { Changes, Scene, SceneAngle, SceneDrop, SceneGravity, SceneSubstrate, State } from 'sessile';
import { type Quantity, Units } from '../../src/scene/units.js';
import type { Conditions } from './solver/frame.js';

/** A scene, with the volume that its drops hold at the start. */
export interface Draft {
  scene: Scene;
  volume: number;
}

export type Edit = (draft: Draft) => Draft & { changes: Changes };

/** Enough for any drawing, and short in a file or a link. */
export function rounded(value: number): number {
  return Number(value.toPrecision(5));
}

/** Whether the scene ends by a plan of its own, after which a change would move nothing. */
export function isScripted({ ramp, stages, limit, stop }: Scene): boolean {
  return Boolean(ramp ?? stages ?? limit) || typeof stop === 'object';
}

/** Without its plan. With `now`, it keeps the tilt, the gap and the voltages that the plan has come to. */
export function unscripted({ ramp, stages, limit, stop, ...rest }: Scene, now?: Conditions): Scene {
  const scene: Scene = typeof stop === 'string' ? { ...rest, stop } : rest;
  if (!now || !(stages ?? limit)) return scene;
  return {
    ...scene,
    ...(now.gravity && { gravity: { ...scene.gravity, tilt: rounded(now.gravity.tilt) } }),
    ...(scene.cover && now.gap && { cover: { ...scene.cover, gap: now.gap } }),
    ...(Object.keys(now.voltages).length > 0 && { voltages: now.voltages }),
  };
}

export function fromState(scene: Scene, state: State): Scene {
  return {
    ...scene,
    drops: [{ shape: 'result', file: `data:application/json;base64,${btoa(JSON.stringify(state))}` }],
  };
}

/** Caps and spheres on a flat wall are resized. Other shapes reach the volume by a ramp of one stage. */
export function withVolume({ scene, volume }: Draft, wanted: number): Draft {
  const factor = wanted / volume;
  const plain = unscripted(scene);
  if (Math.abs(factor - 1) < 1e-6 || scene.conserve === 'none') return { scene: plain, volume };
  const units = new Units(scene.unit, scene.dimension ?? 3);
  const scaled = (value: Quantity, power: number): number =>
    rounded(units.size(value, [], power) * factor ** (power / units.dimension));
  const drops = scene.drops.flatMap((drop): SceneDrop[] => {
    if ('radius' in drop && drop.radius !== undefined) return [{ ...drop, radius: scaled(drop.radius, 1) }];
    if ('volume' in drop && drop.volume !== undefined)
      return [{ ...drop, volume: scaled(drop.volume, units.dimension) }];
    return [];
  });
  const shaped = scene.cover ?? scene.solids ?? scene.substrate?.height ?? scene.substrate?.heightMap;
  if (shaped || drops.length < scene.drops.length)
    return { scene: { ...plain, ramp: { volume: [rounded(wanted)] } }, volume };
  return { scene: { ...plain, drops }, volume: wanted };
}

export function setVolume(volume: number): Edit {
  return (draft) => ({ ...withVolume(draft, volume), changes: { volume } });
}

export function addDrop(center: number[], added: number): Edit {
  const drop = { center, volume: rounded(added) };
  return ({ scene, volume }) => {
    const ramp = scene.ramp && { ramp: { volume: [Number(scene.ramp.volume[0]) + added] } };
    return {
      scene: { ...scene, ...ramp, drops: [...scene.drops, drop] },
      volume: volume + added,
      changes: { addDrops: [drop] },
    };
  };
}

function changeGravity(change: (scene: Scene) => SceneGravity | undefined): Edit {
  return ({ scene, volume }) => {
    const gravity = change(scene);
    return { scene: { ...scene, gravity }, volume, changes: { gravity: gravity ?? null } };
  };
}

/** An infinite length turns gravity off. */
export function setCapillaryLength(length: number): Edit {
  return changeGravity(({ gravity }) =>
    length < Infinity ? { ...gravity, capillaryLength: rounded(length) } : undefined,
  );
}

/** A tilt does nothing without gravity, so a scene that has none gets it, with this capillary length. */
export function setTilt(tilt: number, length: number): Edit {
  return changeGravity(({ gravity, liquid }) => ({
    ...(gravity ?? (liquid?.density === undefined ? { capillaryLength: rounded(length) } : {})),
    tilt,
  }));
}

export function changeWall(change: (substrate: SceneSubstrate) => SceneSubstrate): Edit {
  return ({ scene, volume }) => {
    if (!scene.substrate) throw new Error('This scene is in free space: it has no wall to change.');
    const substrate = change(scene.substrate);
    return { scene: { ...scene, substrate }, volume, changes: { substrate } };
  };
}

/** The advancing and the receding angle, which are the same without hysteresis. */
export function anglesOf(angle: SceneAngle): { advancing: Quantity; receding: Quantity } {
  return typeof angle === 'object' ? angle : { advancing: angle, receding: angle };
}

/** A mask's white goes with the wall's angle, where the two were the same. */
function changeAngle(change: (angle: SceneAngle) => [advancing: Quantity, receding: Quantity]): Edit {
  return changeWall((wall) => {
    const [advancing, receding] = change(wall.angle);
    const angle = advancing === receding || Number(receding) > Number(advancing) ? advancing : { advancing, receding };
    const follows = wall.image && JSON.stringify(wall.image.white) === JSON.stringify(wall.angle);
    return { ...wall, angle, ...(wall.image && follows && { image: { ...wall.image, white: angle } }) };
  });
}

export function setAngle(degrees: number): Edit {
  return changeAngle((angle) => [degrees, typeof angle === 'object' ? angle.receding : degrees]);
}

export function setReceding(degrees: number): Edit {
  return changeAngle((angle) => [anglesOf(angle).advancing, degrees]);
}

export function setVoltages(voltages: Record<string, number>): Edit {
  return ({ scene, volume }) => ({
    scene: { ...scene, voltages: { ...scene.voltages, ...voltages } },
    volume,
    changes: { voltages },
  });
}

/** Dew never ends by itself, so a scene with no duration gets this one, in seconds, once its air is saturated. */
export function setHumidity(humidity: number, untilDew: number): Edit {
  return ({ scene, volume }) => {
    const end = humidity >= 1 && scene.duration === undefined ? { duration: `${rounded(untilDew)} s` } : {};
    return {
      scene: { ...scene, ...end, vapour: scene.vapour && { ...scene.vapour, humidity } },
      volume,
      changes: { ...end, vapour: { humidity } },
    };
  };
}

export function setGap(gap: number): Edit {
  return ({ scene, volume }) => ({
    scene: { ...scene, cover: scene.cover && { ...scene.cover, gap } },
    volume,
    changes: { gap },
  });
}
