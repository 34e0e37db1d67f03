// After a round of steps: which bodies touch or tear, and what they become.

import { volumeOf } from '../../mesh/integrals.js';
import { split } from '../../mesh/parts.js';
import { clearanceOf } from '../../mesh/proximity.js';
import type { Diffuser } from '../../nufft/diffuser.js';
import { DisjointSets } from '../../numerics/disjoint-sets.js';
import type { Advanced, Body } from '../body.js';
import type { Problem } from '../problem.js';
import { isLanding, type Reshaped, reshapeDrops, reshapeParts, touches } from './reshape.js';

const isAudit = ({ phase }: Body): boolean => phase.kind === 'sharp' && phase.audited !== null;

/** The parts of a pooled body that must be rebuilt together, if any. */
function partsInTrouble(body: Body, torn: boolean, problem: Problem): number[] {
  const parts = split(body.surface);
  for (const [i, part] of parts.entries()) {
    const touching = parts.flatMap((other, j) => (j > i && touches(part, other, body.size, problem) ? [j] : []));
    if (touching.length > 0 || isLanding(part, problem)) return [i, ...touching];
  }
  if (!torn) return [];
  // The narrowest part is the likeliest cause; if it was not, the next rebuild takes the next one.
  const widths = parts.map((part) => Math.min(clearanceOf(part, body.size), volumeOf(part) ** (1 / problem.dimension)));
  const order = parts.map((_, i) => i).sort((a, b) => widths[a] - widths[b]);
  return [order[widths[order[0]] < 0.3 * body.size ? 0 : body.rebuilds % parts.length]];
}

/** `stepped` holds the bodies that have just moved, by their index. */
export async function changeTopology(
  bodies: Body[],
  stepped: ReadonlyMap<number, Advanced>,
  { problem, diffuser }: { problem: Problem; diffuser: Diffuser },
): Promise<Reshaped> {
  const moved = [...stepped.keys()].filter((i) => !isAudit(bodies[i]));
  if (problem.conserve === 'total') {
    const parts = moved.length > 0 ? partsInTrouble(bodies[0], stepped.get(0)?.rebuild ?? false, problem) : [];
    return parts.length > 0 ? reshapeParts(bodies[0], parts, problem, diffuser) : { bodies, events: [], heatSteps: 0 };
  }
  const sets = new DisjointSets(bodies.length);
  const troubled = new Set<number>();
  for (const i of moved) {
    if (stepped.get(i)?.rebuild || isLanding(bodies[i].surface, problem)) troubled.add(i);
    for (let j = 0; j < bodies.length; j++) {
      if (j === i || (j < i && stepped.has(j)) || isAudit(bodies[j])) continue;
      if (!touches(bodies[i].surface, bodies[j].surface, Math.max(bodies[i].size, bodies[j].size), problem)) continue;
      sets.unite(i, j);
      troubled.add(i);
    }
  }
  if (troubled.size === 0) return { bodies, events: [], heatSteps: 0 };
  const result: Reshaped = { bodies: [], events: [], heatSteps: 0 };
  for (const set of sets.groups()) {
    const members = set.map((i) => bodies[i]);
    const reshaped = set.some((i) => troubled.has(i)) ? await reshapeDrops(members, problem, diffuser) : null;
    result.bodies.push(...(reshaped?.bodies ?? members));
    result.events.push(...(reshaped?.events ?? []));
    result.heatSteps += reshaped?.heatSteps ?? 0;
  }
  return result;
}
