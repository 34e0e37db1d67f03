// What each control does, both to the scene that is exported and to the simulation that is running.

import type { Changes, Scene, SceneDrop, SceneGravity, SceneSubstrate, State } from 'sessile';
import { type Quantity, Units } from '../../src/scene/units.js';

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
export function isScripted({ ramp, stop }: Scene): boolean {
  return ramp !== undefined || typeof stop === 'object';
}

export function unscripted({ ramp, stop, ...scene }: Scene): Scene {
  return typeof stop === 'string' ? { ...scene, stop } : scene;
}

export function fromState(scene: Scene, state: State): Scene {
  return {
    ...scene,
    drops: [{ shape: 'result', file: `data:application/json;base64,${btoa(JSON.stringify(state))}` }],
  };
}

/** Caps and spheres are resized. Other shapes reach the volume by a ramp of one stage. */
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
  if (drops.length < scene.drops.length) return { scene: { ...plain, ramp: { volume: [rounded(wanted)] } }, volume };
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

/** A mask's white goes with the wall's angle, where the two were the same. */
export function setAngle(angle: number): Edit {
  return changeWall((wall) => ({
    ...wall,
    angle,
    ...(wall.image?.white === wall.angle && { image: { ...wall.image, white: angle } }),
  }));
}
