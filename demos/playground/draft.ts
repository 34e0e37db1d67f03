// A scene under edit, and the two scenes that can be made of it: from its own drops, and from the shape on the screen.

import type { Changes, Scene, SceneStage } from 'sessile';
import { stateUrl } from './base64.js';
import { rounded } from './edits.js';
import type { Conditions, Moment } from './solver/frame.js';

export interface Draft {
  /** As it came. */
  original: Scene;
  /** With its own drops, and the edits that act at once. */
  scene: Scene;
  /** Those that move the liquid slowly or add to it, in order. Undefined until the first edit of any kind. */
  steps?: SceneStage[];
}

/** What was last asked for, of the quantities that change slowly. */
export type Goals = Pick<SceneStage, 'volume' | 'gap'>;

/** Whether the scene ends by a plan of its own, after which a change would move nothing. */
export function isScripted({ ramp, stages, limit, stop }: Scene): boolean {
  return Boolean(ramp ?? stages ?? limit) || typeof stop === 'object';
}

/** Without its plan, and with the tilt and the voltages that the plan has come to. */
export function unscripted({ ramp, stages, limit, stop, ...scene }: Scene, { gravity, voltages }: Conditions): Scene {
  const tilts = gravity && gravity.tilt !== (scene.gravity?.tilt ?? 0);
  return {
    ...scene,
    ...(typeof stop === 'string' && { stop }),
    ...(tilts && { gravity: { ...scene.gravity, tilt: gravity.tilt } }),
    ...(Object.keys(voltages).length > 0 && { voltages }),
  };
}

/** The draft that a first edit starts from. One step takes the liquid to where the plan had led it. */
export function offScript(scene: Scene, now: Conditions, volume: number): Required<Draft> {
  const { ramp, stages = [], limit } = scene;
  const varies = (key: keyof Goals): boolean => limit?.vary === key || stages.some((stage) => key in stage);
  const reached = {
    ...((ramp || varies('volume')) && { volume: rounded(volume) }),
    ...(varies('gap') && { gap: now.gap }),
  };
  return { original: scene, scene: unscripted(scene, now), steps: Object.keys(reached).length > 0 ? [reached] : [] };
}

export function withChanges({ original, scene, steps }: Required<Draft>, changes: Changes): Required<Draft> {
  const { substrate, gravity, voltages, vapour, duration, contactLine, ...step } = changes;
  const changed: Scene = {
    ...scene,
    ...(substrate && { substrate }),
    ...(gravity !== undefined && { gravity: gravity ?? undefined }),
    ...(voltages && { voltages: { ...scene.voltages, ...voltages } }),
    ...(vapour && scene.vapour && { vapour: { ...scene.vapour, ...vapour } }),
    ...(duration !== undefined && { duration }),
  };
  const keys = Object.keys(step).join();
  if (!keys) return { original, scene: changed, steps };
  // A slider in motion leaves one step.
  const replaces = !step.addDrops && Object.keys(steps.at(-1) ?? {}).join() === keys;
  return { original, scene: changed, steps: [...(replaces ? steps.slice(0, -1) : steps), step] };
}

/** Drops that are added count too: where they overlap liquid, a scene would start from less than their sum. */
export function goalsAfter(goals: Goals, { volume, gap, addDrops = [] }: Changes, present: number): Goals {
  const added = addDrops.reduce((sum, drop) => sum + ('volume' in drop ? Number(drop.volume) : 0), 0);
  const total = volume ?? (added > 0 ? Number(goals.volume ?? present) + added : undefined);
  return { ...goals, ...(total !== undefined && { volume: total }), ...(gap !== undefined && { gap }) };
}

/** Short and easy to read. But it paints before the liquid moves, so a drop that is pinned may rest elsewhere. */
export function fromOwnDrops({ scene, steps }: Draft): Scene {
  return steps?.length ? { ...scene, stages: [{}, ...steps] } : scene;
}

/** It starts with the liquid of that moment, and goes on to what was still to come. */
export function fromMoment(scene: Scene, moment: Moment, goals: Goals = {}): Scene {
  const { state, gap, secondsLeft, timeLeft } = moment;
  return {
    ...unscripted(scene, moment),
    ...(scene.cover && gap !== undefined && { cover: { ...scene.cover, gap } }),
    ...(secondsLeft !== undefined && { duration: `${secondsLeft} s` }),
    ...(timeLeft !== undefined && typeof scene.stop === 'object' && { stop: { time: timeLeft } }),
    ...(Object.keys(goals).length > 0 && { stages: [goals] }),
    drops: [{ shape: 'result', file: stateUrl(state) }],
  };
}
