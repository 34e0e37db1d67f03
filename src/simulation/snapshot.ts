// The engine's state as plain JSON. Numbers survive JSON exactly, so a resumed run repeats an unbroken one.

import type { Surface } from '../mesh/surface.js';
import type { Body } from '../solve/body.js';
import type { Stage, TopologyEvent } from '../solve/outcome.js';
import { savedSurface, saveSurface } from '../solve/start.js';

export interface State {
  bodies: Body[];
  steps: number;
  sharpSteps: number;
  time: number;
  timeStep: number;
  events: TopologyEvent[];
  /** The stages of a ramp that are over. */
  stages: Stage[];
  /** Why the dynamics broke down, if they did. */
  failure: string | null;
  done: boolean;
}

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

export interface Snapshot {
  version: 1;
  state: Json;
}

function encode(value: unknown): Json {
  if (value instanceof Float64Array) return { float64: Array.from(value) };
  if (Array.isArray(value)) return value.map(encode);
  if (typeof value !== 'object' || value === null) return value as Json;
  if ('mesh' in value) return { curved: saveSurface(value as Surface) };
  const entries = Object.entries(value).filter(([, entry]) => entry !== undefined);
  return Object.fromEntries(entries.map(([key, entry]) => [key, encode(entry)]));
}

function decode(value: Json): unknown {
  if (Array.isArray(value)) return value.map(decode);
  if (typeof value !== 'object' || value === null) return value;
  if ('float64' in value) return Float64Array.from(value.float64 as number[]);
  if ('curved' in value) return savedSurface(value.curved as ReturnType<typeof saveSurface>);
  return Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, decode(entry)]));
}

export function takeSnapshot(state: State): Snapshot {
  return { version: 1, state: encode(state) };
}

export function restoreSnapshot({ state }: Snapshot): State {
  return decode(state) as State;
}
