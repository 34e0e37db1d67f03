// Free solids move while all the liquid waits at rest on its present meshes. Only once they are in balance does any drop
// go on to a finer mesh, or come to rest for good.

import { lengthOf } from '../../mesh/triple.js';
import { applied, dotOf } from '../../numerics/eigen.js';
import { poseIn } from '../../solid/pose.js';
import type { Solid, SolidSetting } from '../../solid/solid.js';
import { type Body, resting, type SharpBody, type Wait } from '../body.js';
import { carried } from '../contact/carry.js';
import { WIDEST_RADIUS } from '../implicit/bounds.js';
import { atRest, resumeSharp } from '../implicit/refinement.js';
import { AT_REST, accuracyOf } from '../implicit/residual.js';
import type { Problem } from '../problem.js';
import { collisionIn, type End, endOf, squeezedOut, unobstructed } from './ends.js';
import { largestMoveOf, type Mode, type Model, modelOf, modesIn, moveOf, stiffnessOf } from './model.js';
import { motionsOf, NEUTRAL, settingAfter, weightOf } from './motions.js';
import { type LastStep, reachOf, roomAmong, softened, stepAlong } from './stride.js';

const MOST_STEPS = 2000;
/** A force that changes by less than the first part on a finer mesh is no error of the mesh, down to the second of what counts. */
const [LASTING, FAINTEST] = [0.2, 0.05];
/** Of a solid's own load and weight. */
const ROUNDING = 1e-6;
/** In full strides: the region within which forces that still jump count as the mesh's error, and a push off a saddle. */
const [NARROWEST, PUSH] = [1e-3, 0.25];
/** A solid that comes back this often is stable, as a drop is. */
const MOST_PUSHES = 4;
/** As a part of the tolerance: a step this short leaves the solids as good as in balance. */
const NEAR = 0.1;
/** A line with hysteresis that has gone too far does not come back, so a step over this part of the tolerance aims only part of the way. */
const CAUTIOUS = { from: 0.5, part: 0.5 };
/** The answer's forces balance to this part of what counts on the way, or have had one more step towards that. */
const POLISHED = 0.02;

/** Of the way that the solids have come: what lies within this part more is close ahead. */
const LAST_STRETCH = 0.25;

/** The free solids' way to one balance. */
export interface Balance {
  steps: number;
  /** In full strides. */
  radius: number;
  pushes: number;
  last?: LastStep;
  /** The sum of the steps, since the way began and since the meshes were last refined. */
  travel: number[];
  refined: number[];
  /** The forces that were left on the meshes before, and the least that counts once one of those has proved real. */
  left?: number[];
  noise?: number;
}

export interface Balanced {
  bodies: Body[];
  /** Undefined at the way's end. */
  balance?: Balance;
  change?: SolidSetting;
}

type Waiter = SharpBody & { phase: { waiting: Wait } };

const isWaiting = (body: Body): body is Waiter => body.phase.kind === 'sharp' && body.phase.waiting !== undefined;
const isOwed = ({ goal, volume }: Body): boolean => goal !== volume;
const scaled = (step: readonly number[], factor: number): number[] => step.map((value) => value * factor);

/** Those that the forces drive. A neutral one would wander under the mesh's error. */
function activeOf(modes: readonly Mode[], model: Model, noise: number, problem: Problem): Mode[] {
  const loads = model.motions.map(({ part, axis }) => {
    const load = lengthOf(part.load) + lengthOf(weightOf(part, problem).weight);
    return ROUNDING * load * (axis < 3 ? 1 : part.radius);
  });
  return modes.filter(({ vector, force, stiffness, pull, firmness }) => {
    const size = Math.abs(force) - dotOf(loads, vector.map(Math.abs));
    return size > (stiffness > NEUTRAL * firmness ? 0 : noise * pull);
  });
}

/** A faint force on a neutral motion is real if a finer mesh has it too, as on a speck that floats on a slope. */
function noiseAfter({ left, noise }: Balance, modes: readonly Mode[], usual: number): number | undefined {
  if (noise !== undefined || !left) return noise;
  const lasting = modes.find(
    ({ vector, force, stiffness, pull, firmness }) =>
      Math.abs(stiffness) <= NEUTRAL * firmness &&
      Math.abs(force) > FAINTEST * usual * pull &&
      Math.abs(force - dotOf(left, vector)) < LASTING * Math.abs(force),
  );
  return lasting && Math.min(usual, (LASTING * Math.abs(lasting.force)) / lasting.pull);
}

/** It keeps its mesh and its long steps, since a new mesh would change its forces by more than what is left. */
function released(body: Waiter, moved: Body, move: number): SharpBody {
  const { surface, volume } = moved;
  const { phase } = body;
  return {
    ...moved,
    rebuilds: 0,
    surgeries: 0,
    circling: undefined,
    phase: {
      ...phase,
      waiting: undefined,
      steps: 1,
      radius: WIDEST_RADIUS,
      safeTravel: 0,
      travel: phase.travel + move,
      drawn: false,
      keepsUp: true,
      led: true,
      residual: 0,
      idle: 0,
      mark: [],
      departure: { surface, volume },
    },
  };
}

function ended(bodies: readonly Body[], end: End): Balanced {
  return { bodies: bodies.map((body) => resting(body, 'not-converged', end)) };
}

/** Each body is judged as it would be alone, with the solids' way since the last mesh as a part of its error. */
function judged(
  bodies: readonly Waiter[],
  model: Model,
  balance: Balance,
  left: readonly number[],
  stable: boolean,
  problem: Problem,
): Balanced {
  const next = bodies.map((body, i): Body => {
    const { waiting, ...phase } = body.phase;
    const { reaction } = waiting;
    const moveIn = (step: readonly number[]): number => moveOf(model, { size: body.size, reaction }, step);
    const residual = Math.max(phase.residual, moveIn(left), phase.coarser ? moveIn(balance.refined) : 0);
    const after = atRest({ ...body, phase: { ...phase, residual } }, waiting.stable, waiting.averagedAt, problem);
    return after.phase.kind === 'rest'
      ? {
          ...after,
          phase: {
            ...after.phase,
            stable: after.phase.stable && stable,
            ...(i === 0 && { stiffness: stiffnessOf(model) }),
          },
        }
      : after;
  });
  if (next.every(({ phase }) => phase.kind === 'rest')) return { bodies: next, change: placesOf(problem) };
  return {
    bodies: next.map((body, i) => (body.phase.kind === 'rest' ? bodies[i] : body)),
    balance: { ...balance, radius: 1, last: undefined, refined: scaled(left, 0), left: model.forces },
  };
}

/** After a step that went too far, the region ends about where the force along it turned. */
function radiusAfter({ radius, last }: Balance, model: Model): number {
  if (!last) return radius;
  const [before, now] = [dotOf(last.forces, last.step), dotOf(model.forces, last.step)];
  if (!(now < -before / 2)) return Math.min(1, now > 0 ? 2 * radius : radius);
  return Math.min(radius, reachOf(model, last.step, new Map())) / 2;
}

/** Where the free solids are. A search goes back to this, even where they have not moved. */
function placesOf({ free = [], solid }: Problem): SolidSetting {
  const { gap, poses } = (solid as Solid).setting;
  const own = free.flatMap(({ name }) => (name === 'cover' ? [] : [[name, poseIn(poses, name)] as const]));
  return { ...(own.length < free.length && { gap }), ...(own.length > 0 && { poses: Object.fromEntries(own) }) };
}

/** The solids take a step, or as much of it as keeps them apart, and the liquid goes along. */
function stepped(
  bodies: readonly Waiter[],
  model: Model,
  balance: Balance,
  asked: Omit<LastStep, 'stiffness'>,
  problem: Problem,
): Balanced {
  const solid = problem.solid as Solid;
  const step = unobstructed(model, asked.step, problem);
  if (!Array.isArray(step)) return ended(bodies, step);
  const change = settingAfter(model.motions, step, solid);
  const after = solid.with(change);
  const sum = (steps: readonly number[]): number[] => steps.map((value, i) => value + step[i]);
  return {
    bodies: bodies.map((body) => {
      const moved = carried(body, solid, after, true);
      const { reaction } = body.phase.waiting;
      return moved === body && !isOwed(body)
        ? body
        : released(body, moved, moveOf(model, { size: body.size, reaction }, step));
    }),
    balance: {
      ...balance,
      steps: balance.steps + 1,
      last: { ...asked, step, stiffness: dotOf(step, applied(model.stiffness, step)) },
      travel: sum(balance.travel),
      refined: sum(balance.refined),
    },
    change,
  };
}

function onward(bodies: readonly Waiter[], model: Model, past: Balance, problem: Problem): Balanced {
  const { forces } = model;
  const accuracy = bodies.reduce((most, body) => Math.max(most, accuracyOf(body, problem)), 0);
  const noise = AT_REST.force * accuracy;
  const [stiffness, share] = softened(model, past.last);
  const modes = modesIn(model, stiffness);
  const balance = { ...past, noise: noiseAfter(past, modes, noise) };
  const active = activeOf(modes, model, balance.noise ?? noise, problem);
  const room = roomAmong(bodies, model, problem);
  const stepFor = (some: Mode[]) =>
    stepAlong(some, forces.length, (trial) => reachOf(model, trial, room) <= balance.radius);
  const { step, whole } = stepFor(active);

  const isWithin = (part: number): boolean => active.every(({ force, pull }) => Math.abs(force) <= part * pull);
  const move = largestMoveOf(model, step);
  const near = !bodies.some(isOwed) && whole && isWithin(noise) && move < NEAR * accuracy;
  const isAnswer = !problem.passing && bodies.some(({ phase }) => phase.coarser);
  const settled = near && (!isAnswer || balance.last?.near || isWithin(POLISHED * noise));
  const restless = !bodies.some(isOwed) && balance.radius < NARROWEST && move < NEAR * accuracy && isWithin(accuracy);
  if (settled || restless) {
    const [worst] = modesIn(model)
      .filter((mode) => mode.stiffness < -NEUTRAL * mode.firmness)
      .sort((a, b) => a.stiffness - b.stiffness);
    const stable = !worst || balance.pushes === MOST_PUSHES;
    if (stable || problem.stop !== 'minimum') return judged(bodies, model, balance, step, stable, problem);
    const push = scaled(worst.vector, (worst.force < 0 ? -PUSH : PUSH) / reachOf(model, worst.vector, room));
    const pushed = { ...balance, radius: 1, pushes: balance.pushes + 1 };
    return stepped(bodies, model, pushed, { step: push, forces: scaled(forces, 0), share: 1, near: false }, problem);
  }
  if (balance.steps >= MOST_STEPS || balance.radius < NARROWEST ** 2)
    return ended(bodies, { reason: `the free solids found no balance in ${balance.steps} steps` });
  for (const part of problem.free ?? []) {
    const end = endOf(part, model, balance.travel, bodies, problem);
    if (end) return ended(bodies, end);
  }
  const met = !whole && squeezedOut(model, step, problem);
  if (met) return ended(bodies, met);
  const drags = move > CAUTIOUS.from * accuracy && bodies.some(({ phase }) => phase.waiting.hysteretic);
  const taken = drags ? stepFor(active.map((mode) => ({ ...mode, force: CAUTIOUS.part * mode.force }))).step : step;
  return stepped(bodies, model, balance, { step: taken, forces, share, near }, problem);
}

/** A mesh that gives way where a solid squeezes the liquid out is not the cause that a user can mend. */
export function withCollisionAhead(failure: string, { travel }: Balance, problem: Problem): string {
  const ahead = collisionIn({ motions: motionsOf(problem) }, scaled(travel, LAST_STRETCH), problem);
  return ahead ? `${ahead.reason} if it goes on a little, and on the way ${failure}` : failure;
}

/** None of the bodies is moving. */
export function balanced(bodies: readonly Body[], before: Balance | undefined, problem: Problem): Balanced {
  const failed = bodies.some(({ phase }) => phase.kind === 'rest' && phase.verdict !== 'equilibrium');
  if (failed) return { bodies: bodies.map((body) => (isWaiting(body) ? resting(body, 'equilibrium') : body)) };
  if (!bodies.every(isWaiting))
    return { bodies: bodies.map((body) => (isWaiting(body) ? body : resumeSharp(body))), balance: before };
  const model = modelOf(bodies, problem);
  if (before) return onward(bodies, model, { ...before, radius: radiusAfter(before, model) }, problem);
  const none = scaled(model.forces, 0);
  // A protocol may have driven another solid into one of them.
  const met = collisionIn(model, none, problem);
  return met
    ? ended(bodies, met)
    : onward(bodies, model, { steps: 0, radius: 1, pushes: 0, travel: none, refined: none }, problem);
}
