// What passes between a simulation and a thread that steps its drops.

import { type Element, panel, TRIANGLE } from '../../mesh/element.js';
import type { Scene, SceneSubstrate } from '../../scene/schema.js';
import type { SolidSetting } from '../../solid/solid.js';
import type { Advanced, Body } from '../../solve/body.js';
import type { Problem } from '../../solve/problem.js';
import type { Transcript } from './transcript.js';

/** A thread's first message, from which it builds the solid. It answers with no steps once it has. */
export interface Recipe {
  scene: Scene;
  read: Transcript;
  /** What has since replaced the scene's substrate. */
  change?: { substrate: SceneSubstrate; read: Transcript };
}

/** All of a problem that is plain data, with the setting in place of the solid. Steps do not read its starting shapes. */
export type Conditions = Omit<Problem, 'solid' | 'drops' | 'pause'> & { setting: SolidSetting | null };

export interface Request {
  body: Body;
  /** Only when they differ from the last. */
  conditions?: Conditions;
}

export interface Reply {
  /** Each follows from the one before. */
  steps: Advanced[];
  /** As in the set-up's `formulas`. */
  strayed: boolean;
}

/** A copy of plain data with each mesh's element replaced. What was one object stays one. */
function withElements<T>(data: T, replace: (element: Element) => unknown): T {
  const copies = new Map<object, unknown>();
  const copy = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
    if (!copies.has(value)) {
      if ('element' in value) copies.set(value, { ...value, element: replace(value.element as Element) });
      else if (Array.isArray(value)) copies.set(value, value.map(copy));
      else copies.set(value, Object.fromEntries(Object.entries(value).map(([key, part]) => [key, copy(part)])));
    }
    return copies.get(value);
  };
  return copy(data) as T;
}

/** Elements hold functions, which no message can, so they travel by name. */
export function pack<T>(data: T): T {
  return withElements(data, ({ dimension, nodeCount }) => ({ dimension, nodeCount }));
}

export function unpack<T>(data: T): T {
  return withElements(data, ({ dimension, nodeCount }) => (dimension === 3 ? TRIANGLE : panel(nodeCount)));
}
