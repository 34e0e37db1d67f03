// Free solids that will never rest.

import { extentOf } from '../../mesh/extent.js';
import { inner, plus, type Triple, times, unit } from '../../mesh/triple.js';
import type { Bounds } from '../../mesh/vector.js';
import { clashOf } from '../../solid/clash.js';
import type { Parts, Solid } from '../../solid/solid.js';
import type { Body, Grip } from '../body.js';
import type { FreeSolid, Problem } from '../problem.js';
import { largestMoveOf, type Model, reactionIn, scaleOf } from './model.js';
import { settingAfter, twistOf, weightOf } from './motions.js';
import type { Loss } from './results.js';
import { reachOf } from './stride.js';

/**
 * A solid that has dragged its liquid this many sizes beyond its own breadth is taken to run on. A search, which
 * comes from a resting place close by, takes the second figure alone for the event.
 */
const [LONGEST_RUN, IN_A_SEARCH] = [10, 2];

/** In sizes: between plates this close, a drop is eight times as wide as it is high. */
const FILM = 0.35;
/** As a part of the tolerance: a solid that is driven at another has met it from this near. */
const TOUCHING = 0.5;
/** In a gap so narrow a meniscus is about to count as closed, and a solid looks so many steps ahead. */
const THIN = { tolerances: 1.5, steps: 32 };
const COLLAPSE = 'the cover runs into the wall: the liquid draws the two together, and spreads without end';

export interface End {
  lost?: Loss;
  reason: string;
}

function titleOf(name: string): string {
  return name === 'wall' || name === 'cover' ? `the ${name}` : `the solid "${name}"`;
}

/** How far a box reaches in a direction. */
function frontOf({ low, high }: Bounds, way: Triple): number {
  return way.reduce((sum, part, c) => (part === 0 ? sum : sum + part * (part > 0 ? high : low)[c]), 0);
}

/** Between plain plates, a film that draws them together ever harder meets nothing that would stop it. */
function collapses({ forces, stiffness, touching }: Model, { solid }: Problem): boolean {
  const { names, hasVirtual, setting, parts } = solid as Solid & { parts: Parts };
  const isPlain = (z: number): boolean =>
    (solid as Solid)
      .facesAt(0, 0, z, 1e-6 * gap)
      .some(({ coating: { mean } }) => mean.features.length === 0 && mean.variesUpToX === -Infinity);
  const gap = setting.gap ?? 0;
  const bare = names.length === 2 && names[0] === 'wall' && !hasVirtual && parts.boundsOf(0).high[2] === 0;
  return (
    bare &&
    forces[0] < 0 &&
    stiffness[0][0] < 0 &&
    touching.every(({ size }) => gap < FILM * size) &&
    isPlain(0) &&
    isPlain(gap)
  );
}

/** `travel` is the sum of the steps so far. */
export function endOf(
  part: FreeSolid,
  model: Model,
  travel: readonly number[],
  bodies: readonly Body[],
  problem: Problem,
): End | null {
  const { names, parts } = problem.solid as Solid & { parts: Parts };
  const owner = names.indexOf(part.name);
  const title = titleOf(part.name);
  const gripOf = (body: Body): Grip | undefined => reactionIn(body)?.grips.find((grip) => grip.owner === owner);
  if (part.name === 'cover' && collapses(model, problem)) return { lost: 'collides', reason: COLLAPSE };
  const [force] = twistOf(part, model.motions, model.forces);
  const { weight } = weightOf(part, problem);
  // Without a load or a weight, a solid goes only where the liquid's energy falls, and that has an end.
  const push = plus(part.load, weight).map((along, axis) => (part.motions.includes(axis) ? along : 0)) as Triple;
  if (!(inner(force, push) > 0)) return null;
  if (inner(force, weight) > 0 && bodies.some((body) => gripOf(body)?.length === 0))
    return { lost: 'sinks', reason: `${title} sinks: the liquid has closed over it` };

  // Liquid that touches nothing else goes along, and holds nothing.
  const others = bodies.filter((body) => !(gripOf(body)?.length && gripOf(body)?.alone));
  const obstacles = [...names.keys()]
    .filter((other) => parts.carrierOf(other) !== owner)
    .map((other) => parts.boundsOf(other));
  const back = -frontOf(parts.boundsOf(owner), times(push, -1));
  const isBehind = (bounds: Bounds): boolean => frontOf(bounds, push) < back;
  if (!others.some(gripOf) && [...obstacles, ...others.map(({ surface }) => extentOf(surface))].every(isBehind))
    return {
      lost: 'escapes',
      reason: `nothing holds ${title}: no liquid ties it to another solid, or lies in its way`,
    };

  const size = bodies.reduce((most, body) => Math.max(most, scaleOf(model, owner, body.size)), 0);
  const run = inner(twistOf(part, model.motions, travel)[0], unit(push));
  const isAhead = (body: Body): boolean => !gripOf(body) && !isBehind(extentOf(body.surface));
  const breadth = part.radius < Infinity ? 2 * part.radius : 0;
  const longest = problem.searching ? IN_A_SEARCH * size : LONGEST_RUN * size + breadth;
  if (run > longest && !bodies.some(isAhead))
    return {
      lost: 'escapes',
      reason: `nothing holds ${title}: it has run ${Number(run.toPrecision(2))}, and would run on`,
    };
  return null;
}

/** What a free solid would run into in a step. */
export function collisionIn(
  { motions }: Pick<Model, 'motions'>,
  step: readonly number[],
  problem: Problem,
): End | null {
  const solid = problem.solid as Solid;
  const change = settingAfter(motions, step, solid);
  const collision = (owner: number, other: number): End => ({
    lost: 'collides',
    reason: `${titleOf(solid.names[owner])} runs into ${titleOf(solid.names[other])}`,
  });
  const floor = solid.names[0] === 'wall' ? (solid.parts as Parts).boundsOf(0).high[2] : -Infinity;
  // Two plates have no end, so no search would find where they overlap.
  if (change.gap !== undefined && floor < Infinity && change.gap <= floor) return collision(1, 0);
  const after = solid.with(change);
  for (const owner of new Set(motions.map((motion) => motion.owner))) {
    const clash = clashOf(after, solid.names[owner] === 'cover' ? solid : null, owner, problem.dimension);
    if (clash) return collision(owner, clash.other);
  }
  return null;
}

/** Liquid in a narrowing gap allows ever shorter steps, so a solid that is pressed on there looks further than it goes. */
export function squeezedOut(model: Model, step: readonly number[], problem: Problem): End | null {
  const isThin = ({ size, reaction }: Model['touching'][number]): boolean =>
    reaction.grips.some(({ span }) => span < THIN.tolerances * problem.tolerance * size);
  return model.touching.some(isThin)
    ? collisionIn(
        model,
        step.map((value) => THIN.steps * value),
        problem,
      )
    : null;
}

/** As much of a step as keeps the solids apart, or else the end. */
export function unobstructed(model: Model, step: number[], problem: Problem): number[] | End {
  const length = largestMoveOf(model, step) || reachOf(model, step, new Map());
  for (let part = 1; ; part /= 2) {
    const shorter = step.map((value) => value * part);
    const end = collisionIn(model, shorter, problem);
    if (!end) return shorter;
    if (part * length <= TOUCHING * problem.tolerance) return end;
  }
}
