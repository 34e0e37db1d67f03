// A scene under edit, and the two scenes that can be made of it: from its own drops, and from the shape on the screen.

import type { Changes, Scene, SceneStage } from 'sessile';
import { poseIn } from '../../src/solid/pose.js';
import { stateUrl } from './base64.js';
import { rounded } from './edits.js';
import type { Conditions, Frame, Moment } from './solver/frame.js';

export interface Draft {
  /** As it came. */
  original: Scene;
  /** With its own drops, and the edits that act at once. */
  scene: Scene;
  /** Those that move the liquid slowly or add to it, in order. Undefined until the first edit of any kind. */
  steps?: SceneStage[];
}

/** What was last asked for, of the quantities that change slowly. */
export type Goals = Pick<SceneStage, 'volume' | 'pressure' | 'gap' | 'poses'>;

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

/** As a scene writes it. */
export function scenePose({ offset, rotation }: Partial<Record<'offset' | 'rotation', number[]>>, dimension: 2 | 3) {
  return dimension === 3 ? { offset, rotation } : { offset: offset && [offset[0], offset[2]], rotation: rotation?.[1] };
}

/** The pose that keeps a solid where it is. A scene gives 0 for the motions in which it is free. */
export function drivenPose({ poses, free }: Frame, name: string, dimension: 2 | 3) {
  const motions = free.find((each) => each.name === name)?.motions ?? [];
  const { offset, rotation } = poseIn(poses, name);
  const driven = [...offset, ...rotation].map((value, motion) => (motions.includes(motion) ? 0 : value));
  return scenePose({ offset: driven.slice(0, 3), rotation: driven.slice(3) }, dimension);
}

/** The draft that a first edit starts from. Its steps add the drops that the plan has, and go to where that had led. */
export function offScript(scene: Scene, now: Frame): Required<Draft> {
  const { ramp, stages = [], limit, dimension = 3 } = scene;
  const varies = (key: keyof Goals): boolean => limit?.vary === key || stages.some((stage) => key in stage);
  const moved = stages
    .flatMap(({ poses = {} }) => Object.keys(poses))
    .concat(limit?.vary === 'offset' ? limit.solid : []);
  const poses = moved.map((name) => [name, drivenPose(now, name, dimension)]);
  const reached = {
    ...((ramp || varies('volume')) && now.pressure === undefined && { volume: rounded(now.progress.volume) }),
    ...(varies('pressure') && now.pressure !== undefined && { pressure: now.pressure }),
    ...(varies('gap') && { gap: now.gap }),
    ...(moved.length > 0 && { poses: Object.fromEntries(poses) }),
  };
  const landed = stages.slice(0, now.progress.stage + 1).flatMap(({ addDrops }) => (addDrops ? { addDrops } : []));
  const steps = Object.keys(reached).length > 0 ? [...landed, reached] : landed;
  return { original: scene, scene: unscripted(scene, now), steps };
}

/** `names` are those of the scene's solids, in their order. */
function withLoads(
  { cover, solids }: Scene,
  loads: NonNullable<Changes['loads']>,
  names: readonly string[],
): Partial<Scene> {
  const loadOf = (name: string) => (Object.hasOwn(loads, name) ? [loads[name]].flat() : undefined);
  return {
    cover: cover && { ...cover, load: loadOf('cover')?.[0] ?? cover.load },
    solids: solids?.map((solid, k) => ({ ...solid, load: loadOf(names[k]) ?? solid.load })),
  };
}

export function withChanges(
  { original, scene, steps }: Required<Draft>,
  changes: Changes,
  names: readonly string[],
): Required<Draft> {
  const { substrate, gravity, voltages, vapour, duration, contactLine, loads, ...step } = changes;
  const changed: Scene = {
    ...scene,
    ...(substrate && { substrate }),
    ...(gravity !== undefined && { gravity: gravity ?? undefined }),
    ...(voltages && { voltages: { ...scene.voltages, ...voltages } }),
    ...(vapour && scene.vapour && { vapour: { ...scene.vapour, ...vapour } }),
    ...(duration !== undefined && { duration }),
    ...(loads && withLoads(scene, loads, names)),
  };
  const keys = Object.keys(step).join();
  if (!keys) return { original, scene: changed, steps };
  // A slider in motion leaves one step.
  const last = steps.at(-1) ?? {};
  const joins = !step.addDrops && Object.keys(last).join() === keys;
  return { original, scene: changed, steps: joins ? steps.with(-1, merged(last, step)) : [...steps, step] };
}

function merged(goals: Goals, { poses, ...others }: Goals): Goals {
  const moved = Object.entries(poses ?? {}).map(([name, pose]) => [name, { ...goals.poses?.[name], ...pose }]);
  return { ...goals, ...others, ...(poses && { poses: { ...goals.poses, ...Object.fromEntries(moved) } }) };
}

/**
 * Drops that are added to a volume that is `kept` count too: where they overlap liquid, a scene would start from less
 * than their sum.
 */
export function goalsAfter(goals: Goals, changes: Changes, kept: number | undefined): Goals {
  const added = (changes.addDrops ?? []).reduce((sum, drop) => sum + ('volume' in drop ? Number(drop.volume) : 0), 0);
  const volume = added > 0 && kept !== undefined ? Number(goals.volume ?? kept) + added : changes.volume;
  const { pressure, gap, poses } = changes;
  const asked = Object.entries({ volume, pressure, gap, poses }).filter(([, value]) => value !== undefined);
  return merged(goals, Object.fromEntries(asked));
}

/** Short and easy to read. But it paints before the liquid moves, so a drop that is pinned may rest elsewhere. */
export function fromOwnDrops({ scene, steps }: Draft): Scene {
  return steps?.length ? { ...scene, stages: [{}, ...steps] } : scene;
}

/** It starts with the liquid of that moment, and goes on to what was still to come. */
export function fromMoment(scene: Scene, moment: Moment, goals: Goals = {}): Scene {
  const { state, gap, pressure, secondsLeft, timeLeft } = moment;
  return {
    ...unscripted(scene, moment),
    pressure,
    ...(scene.cover && gap !== undefined && { cover: { ...scene.cover, gap } }),
    ...(secondsLeft !== undefined && { duration: `${secondsLeft} s` }),
    ...(timeLeft !== undefined && typeof scene.stop === 'object' && { stop: { time: timeLeft } }),
    ...(Object.keys(goals).length > 0 && { stages: [goals] }),
    drops: [{ shape: 'result', file: stateUrl(state) }],
  };
}
