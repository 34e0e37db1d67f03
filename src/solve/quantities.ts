// The quantities that change slowly, in a stage or on the way to a limit, and the scales on which their strides are even.

import { extentOf } from '../mesh/extent.js';
import { apart, between } from '../mesh/triple.js';
import { longestSide } from '../mesh/vector.js';
import { poseIn } from '../solid/pose.js';
import type { Body } from './body.js';
import { stridesToPoses } from './contact/strides.js';
import { ownPressureOf } from './feed.js';
import { driven } from './free/driven.js';
import type { Limit, Problem, Setting } from './problem.js';

export interface Scale {
  /** Strides are even in the value itself, in its logarithm, in its square with its sign, or in the first up to a `knee` and the second beyond it. */
  even: 'value' | 'logarithm' | 'square' | { knee: number };
  /** The longest between two resting places, on that scale. */
  stride: number;
  /** A limit at a smaller value is placed as closely as one at this. */
  least: number;
}

interface Entry {
  amount(bodies: readonly Body[], problem: Problem): number;
  scale(bodies: readonly Body[], problem: Problem): Scale;
}

const largestOf = (bodies: readonly Body[]): Body => bodies.reduce((a, b) => (b.volume > a.volume ? b : a));

/** Each is a key of `Setting`, and a `vary` of `Limit`. */
export const QUANTITIES = {
  tilt: {
    amount: (_, { gravity }) => gravity?.tilt ?? 0,
    scale: () => ({ even: 'value', stride: 5, least: 1 }),
  },
  gap: {
    amount: (_, { solid }) => solid?.setting.gap ?? 0,
    scale: () => ({ even: 'logarithm', stride: 0.07, least: 0 }),
  },
  volume: {
    amount: (bodies) => bodies.reduce((sum, body) => sum + body.goal, 0),
    // A free solid must be able to follow in one step.
    scale: (_, { free }) => ({ even: 'logarithm', stride: free ? 0.1 : 0.14, least: 0 }),
  },
  pressure: {
    amount: (bodies, problem) => problem.pressure ?? ownPressureOf(largestOf(bodies), problem),
    scale(bodies) {
      const { size, surface } = largestOf(bodies);
      // A thin post bears little of the pressure that its own curvature would suggest.
      const width = Math.max(size, longestSide(extentOf(surface)));
      return { even: { knee: 1 / size }, stride: 0.2, least: 0.02 / width };
    },
  },
} satisfies Record<string, Entry>;

export type Quantity = keyof typeof QUANTITIES;

export function amountOf(quantity: Quantity, bodies: readonly Body[], problem: Problem): number {
  return QUANTITIES[quantity].amount(bodies, problem);
}

export function scaleOf(quantity: Quantity, bodies: readonly Body[], problem: Problem): Scale {
  const entry: Entry = QUANTITIES[quantity];
  return entry.scale(bodies, problem);
}

/** A value in strides, and back. */
export function inStrides({ even, stride }: Scale, value: number): number {
  if (typeof even === 'object') return Math.asinh(value / even.knee) / stride;
  return (even === 'value' ? value : even === 'square' ? value * Math.abs(value) : Math.log(value)) / stride;
}

export function atStrides({ even, stride }: Scale, strides: number): number {
  const on = strides * stride;
  if (typeof even === 'object') return even.knee * Math.sinh(on);
  return even === 'value' ? on : even === 'square' ? Math.sign(on) * Math.sqrt(Math.abs(on)) : Math.exp(on);
}

/** The way to a limit, as it is laid out when the search begins. It is plain data. */
export interface Way extends Scale {
  from: number;
  to: number;
  /** Of the solid, at `from`. */
  start: Setting;
}

/** What a stride of voltage adds to a cosine. */
const COSINE_STRIDE = 0.08;
/** In sizes. */
const LEAST_OFFSET = 0.05;

export function wayOf(limit: Limit, bodies: readonly Body[], problem: Problem): Way {
  const { to } = limit;
  const start = problem.solid?.setting ?? {};
  switch (limit.vary) {
    case 'voltage': {
      const from = limit.electrodes
        .map((name) => start.voltages?.[name] ?? 0)
        .reduce((a, b) => (Math.abs(b - to) > Math.abs(a - to) ? b : a));
      const stride = COSINE_STRIDE / limit.perSquareVolt;
      return { even: 'square', stride, least: Math.sqrt(stride) / 4, from, to, start };
    }
    case 'offset': {
      const goal = driven({ [limit.solid]: { offset: [...limit.goal] } }, problem);
      const distance = apart(poseIn(goal, limit.solid).offset, poseIn(start.poses, limit.solid).offset);
      const least = LEAST_OFFSET * bodies.reduce((smallest, { size }) => Math.min(smallest, size), Infinity);
      return wayOnward(limit, { even: 'value', stride: 1, least, from: 0, to: distance, start }, 0, bodies, problem);
    }
    default:
      return { ...scaleOf(limit.vary, bodies, problem), from: amountOf(limit.vary, bodies, problem), to, start };
  }
}

/** The way from a resting place on. A solid's strides follow the gaps, which change as it goes. */
export function wayOnward(limit: Limit, way: Way, value: number, bodies: readonly Body[], problem: Problem): Way {
  if (limit.vary !== 'offset' || value >= way.to) return way;
  const strides = stridesToPoses(driven(settingOn(limit, way, way.to).poses ?? {}, problem), bodies, problem.solid);
  return { ...way, stride: (way.to - value) / Math.max(1, strides) };
}

export function settingOn(limit: Limit, { from, to, start }: Way, value: number): Setting {
  switch (limit.vary) {
    case 'voltage': {
      // An electrode that began ahead of the others waits until they reach it.
      const further = to > from ? Math.max : Math.min;
      const voltages = limit.electrodes.map((name) => [name, further(value, start.voltages?.[name] ?? 0)]);
      return { voltages: Object.fromEntries(voltages) };
    }
    case 'offset': {
      const offset = between(poseIn(start.poses, limit.solid).offset, limit.goal, to > 0 ? value / to : 0);
      return { poses: { [limit.solid]: { offset } } };
    }
    default:
      return { [limit.vary]: value };
  }
}
