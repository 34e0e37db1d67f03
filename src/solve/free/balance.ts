// Free solids move while all the liquid waits at rest on its present meshes. Only once they are in balance does any drop
// go on to a finer mesh, or come to rest for good.

import { extentOf } from '../../mesh/extent.js';
import { lengthOf, tripleAt } from '../../mesh/triple.js';
import { boundsWithin } from '../../mesh/vector.js';
import { dotOf } from '../../numerics/eigen.js';
import type { Parts, Solid, SolidSetting } from '../../solid/solid.js';
import { type Body, resting, type SharpBody, type Wait } from '../body.js';
import { carried } from '../contact/carry.js';
import { WIDEST_RADIUS } from '../implicit/bounds.js';
import { atRest, resumeSharp } from '../implicit/refinement.js';
import { AT_REST, accuracyOf } from '../implicit/residual.js';
import type { Problem } from '../problem.js';
import { collisionIn, type End, endOf } from './ends.js';
import { type Mode, type Model, modelOf, modesIn, moveOf, reactionIn, stiffnessOf } from './model.js';
import { NEUTRAL, settingAfter, weightOf } from './motions.js';
import { type LastStep, reachOf, softened, stepAlong } from './stride.js';

const MOST_STEPS = 2000;
/** Of a solid's own load and weight. */
const ROUNDING = 1e-6;
/** In full strides: the region within which forces that still jump count as the mesh's error, and a push off a saddle. */
const [NARROWEST, PUSH] = [1e-3, 0.25];
/** A solid that comes back this often is stable, as a drop is. */
const MOST_PUSHES = 4;
/** In sizes: how far a solid may go into liquid that it has not touched, before that lands on it. */
const DIPPING = 0.01;
/** As a part of the tolerance: a solid that is driven at another has met it from this near. */
const TOUCHING = 0.5;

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
}

export interface Balanced {
  bodies: Body[];
  /** Undefined at the way's end. */
  balance?: Balance;
  change?: SolidSetting;
}

type Waiter = SharpBody & { phase: { waiting: Wait } };

const isWaiting = (body: Body): body is Waiter => body.phase.kind === 'sharp' && body.phase.waiting !== undefined;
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

/** For each free solid, how far it is from the liquid that it does not touch, or lies wholly in. */
function roomAmong(bodies: readonly Body[], { motions }: Model, parts: Parts): Map<number, number> {
  const room = new Map<number, number>();
  for (const { owner, part } of motions) {
    if (room.has(owner)) continue;
    const distanceTo = parts.distanceTo([owner]);
    // The cover has no size of its own to go by.
    let least = part.radius < Infinity ? part.radius : bodies.reduce((most, { size }) => Math.max(most, size), 0);
    for (const body of bodies) {
      const { surface, size } = body;
      if (reactionIn(body)?.grips.some((grip) => grip.owner === owner && grip.length > 0)) continue;
      if (!boundsWithin(parts.boundsOf(owner), extentOf(surface), least)) continue;
      for (let node = 0; node < surface.mesh.nodeCount; node++)
        least = Math.min(
          least,
          Math.max(0, distanceTo(tripleAt(surface.points, node))) + DIPPING * Math.min(size, part.radius),
        );
    }
    room.set(owner, least);
  }
  return room;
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
  if (next.every(({ phase }) => phase.kind === 'rest')) return { bodies: next };
  return {
    bodies: next.map((body, i) => (body.phase.kind === 'rest' ? bodies[i] : body)),
    balance: { ...balance, radius: 1, last: undefined, refined: scaled(left, 0) },
  };
}

/** After a step that went too far, the region ends about where the force along it turned. */
function radiusAfter({ radius, last }: Balance, model: Model): number {
  if (!last) return radius;
  const [before, now] = [dotOf(last.forces, last.step), dotOf(model.forces, last.step)];
  if (!(now < -before / 2)) return Math.min(1, now > 0 ? 2 * radius : radius);
  return Math.min(radius, reachOf(model, last.step, new Map())) / 2;
}

/** None of the bodies is moving. */
export function balanced(bodies: readonly Body[], before: Balance | undefined, problem: Problem): Balanced {
  const failed = bodies.some(({ phase }) => phase.kind === 'rest' && phase.verdict !== 'equilibrium');
  if (failed) return { bodies: bodies.map((body) => (isWaiting(body) ? resting(body, 'equilibrium') : body)) };
  if (!bodies.every(isWaiting))
    return { bodies: bodies.map((body) => (isWaiting(body) ? body : resumeSharp(body))), balance: before };
  const solid = problem.solid as Solid;
  const parts = solid.parts as Parts;
  const model = modelOf(bodies, problem);
  const none = model.forces.map(() => 0);
  const past = before ?? { steps: 0, radius: 1, pushes: 0, travel: none, refined: none };
  const balance = { ...past, radius: radiusAfter(past, model) };

  const accuracy = bodies.reduce((most, body) => Math.max(most, accuracyOf(body, problem)), 0);
  const noise = AT_REST.force * accuracy;
  const [stiffness, share] = softened(model, balance.last);
  const modes = modesIn(model, stiffness);
  const active = activeOf(modes, model, noise, problem);
  const room = roomAmong(bodies, model, parts);
  const reach = (step: readonly number[]): number => reachOf(model, step, room);
  const moveIn = (step: readonly number[]): number =>
    model.touching.reduce((most, body) => Math.max(most, moveOf(model, body, step)), 0);
  let { step, whole } =
    active.length > 0 ? stepAlong(active, (trial) => reach(trial) <= balance.radius) : { step: none, whole: true };

  const isWithin = (part: number): boolean => active.every(({ force, pull }) => Math.abs(force) <= part * pull);
  const settled = whole && isWithin(noise) && moveIn(step) < 2 * AT_REST.tolerance * accuracy;
  const restless = balance.radius < NARROWEST && moveIn(step) < AT_REST.tolerance * accuracy;
  if (settled || (restless && isWithin(accuracy))) {
    const unstable = (share < 1 ? modesIn(model) : modes).filter((mode) => mode.stiffness < -NEUTRAL * mode.firmness);
    const worst = unstable.sort((a, b) => a.stiffness - b.stiffness).at(0);
    const stable = !worst || balance.pushes === MOST_PUSHES;
    if (stable || problem.stop !== 'minimum') return judged(bodies, model, balance, step, stable, problem);
    step = scaled(worst.vector, (worst.force < 0 ? -PUSH : PUSH) / reach(worst.vector));
    balance.pushes++;
    balance.radius = 1;
  } else if (balance.steps >= MOST_STEPS || balance.radius < NARROWEST ** 2)
    return ended(bodies, { reason: `the free solids found no balance in ${balance.steps} steps` });

  for (const part of problem.free ?? []) {
    const end = endOf(part, model, balance.travel, bodies, problem);
    if (end) return ended(bodies, end);
  }
  // Liquid in a narrowing gap allows ever shorter steps, so a solid that is pressed on looks further than it goes.
  const blocked = (trial: readonly number[]): End | null => collisionIn(model, trial, problem);
  const [length, ahead] = [moveIn(step) || reach(step), TOUCHING * problem.tolerance];
  const met = length < ahead && !whole && balance.radius === 1 ? blocked(scaled(step, ahead / length)) : null;
  if (met) return ended(bodies, met);
  for (let left = length, end = blocked(step); end; left /= 2, end = blocked(step)) {
    if (left <= ahead) return ended(bodies, end);
    step = scaled(step, 1 / 2);
  }
  const change = settingAfter(model.motions, step, solid);
  const after = solid.with(change);
  const sum = (steps: readonly number[]): number[] => steps.map((value, i) => value + step[i]);
  return {
    bodies: bodies.map((body) => {
      const moved = carried(body, solid, after, true);
      return moved === body
        ? body
        : released(body, moved, moveOf(model, { size: body.size, reaction: body.phase.waiting.reaction }, step));
    }),
    balance: {
      ...balance,
      steps: balance.steps + 1,
      last: { step, forces: model.forces, share },
      travel: sum(balance.travel),
      refined: sum(balance.refined),
    },
    change,
  };
}
