// After a round of steps: which bodies touch or tear, and what they become.

import type { Diffuser } from '../../nufft/diffuser.js';
import { DisjointSets } from '../../numerics/disjoint-sets.js';
import { OpenBaseError } from '../../solid/base/ground.js';
import { type Advanced, type Body, CLOSING, NumericalFailure } from '../body.js';
import type { Neighbours } from '../neighbours.js';
import type { Problem } from '../problem.js';
import { dated } from '../timing.js';
import { contactsOf, landingsOf } from './meetings.js';
import { withPiecesParted } from './parted.js';
import { type Reshaped, reshapeDrops, withRebuildsSettled } from './reshape.js';

interface Place {
  problem: Problem;
  diffuser: Diffuser;
  neighbours: Neighbours;
}

const isAudit = ({ phase }: Body): boolean => phase.kind === 'sharp' && phase.audited !== null;

/** The sets of bodies that must be reshaped together, as indices. */
function setsInTrouble(
  bodies: readonly Body[],
  moved: readonly number[],
  stepped: ReadonlyMap<number, Advanced>,
  problem: Problem,
  neighbours: Neighbours,
): number[][] {
  neighbours.update(bodies);
  const links: [number, number][] = [];
  for (const i of moved) {
    if (stepped.get(i)?.fault || landingsOf(bodies[i], problem).length > 0) links.push([i, i]);
    for (const j of neighbours.of(i)) {
      if ((j < i && stepped.has(j)) || isAudit(bodies[j])) continue;
      if (contactsOf(bodies[i], bodies[j], problem).length > 0) links.push([i, j]);
    }
  }
  const members = [...new Set(links.flat())].sort((a, b) => a - b);
  const sets = new DisjointSets(members.length);
  for (const [i, j] of links) sets.unite(members.indexOf(i), members.indexOf(j));
  return sets.groups().map((set) => set.map((k) => members[k]));
}

/** `stepped` holds the bodies that have just moved, by their index. */
export async function changeTopology(
  bodies: Body[],
  stepped: ReadonlyMap<number, Advanced>,
  place: Place,
): Promise<Reshaped> {
  try {
    const parted = withPiecesParted(bodies, stepped, place.problem);
    const reshaped = await reshapeAll(parted.bodies, parted.stepped, place);
    return { ...reshaped, events: [...parted.events, ...reshaped.events] };
  } catch (error) {
    throw error instanceof OpenBaseError
      ? new NumericalFailure(`a tangled mesh could not be mended. ${error.message}`)
      : error;
  }
}

async function reshapeAll(
  bodies: Body[],
  stepped: ReadonlyMap<number, Advanced>,
  { problem, diffuser, neighbours }: Place,
): Promise<Reshaped> {
  const result: Reshaped = { bodies, events: [], heatSteps: 0 };
  const moved = [...stepped.keys()].filter((i) => !isAudit(bodies[i]));
  if (moved.length === 0) return result;
  if (problem.conserve === 'total') {
    const fault = stepped.get(0)?.fault;
    const { reshapePool } = await import('./pooled.js');
    const pool = await reshapePool(withRebuildsSettled(bodies[0], fault, problem), fault, problem, diffuser);
    return pool ? { ...pool, events: dated(pool.events, bodies) } : result;
  }
  const sets = setsInTrouble(bodies, moved, stepped, problem, neighbours);
  if (sets.length === 0) return result;
  const born: Body[] = [];
  for (const set of sets) {
    const parents = set.map((i) => bodies[i]);
    const reshaped = await reshapeDrops(
      parents,
      (set.length === 1 && stepped.get(set[0])?.fault) || CLOSING,
      problem,
      diffuser,
    );
    born.push(...reshaped.bodies);
    result.events.push(...dated(reshaped.events, parents));
    result.heatSteps += reshaped.heatSteps;
  }
  return { ...result, bodies: replaced(bodies, sets.flat(), born) };
}

/** The new bodies take the places of the old, and the last fill what is left: all others keep their index. */
function replaced(bodies: readonly Body[], places: readonly number[], born: readonly Body[]): Body[] {
  const after = [...bodies, ...born];
  for (const place of [...places].sort((a, b) => b - a)) {
    after[place] = after[after.length - 1];
    after.pop();
  }
  return after;
}
