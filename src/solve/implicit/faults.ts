// What keeps a mesh from taking a step, and where.

import type { Surface } from '../../mesh/mesh.js';
import { tripleAt } from '../../mesh/triple.js';
import type { Solid } from '../../solid/solid.js';
import type { Fault } from '../body.js';
import { deepestIn, holdsItsVolume, isPlain, isSoundOn } from '../contact/motion.js';
import { foldOf } from '../topology/closures/creases.js';
import { tightestTurnOf } from '../topology/closures/slits.js';
import type { System } from './system.js';

type Placed = Extract<Fault, { at: unknown }>;

export function foldIn(surface: Surface): Placed {
  return { kind: 'folded', at: foldOf(surface) };
}

/** At the node with the most force that nothing holds. */
export function stallIn({ memory, unbalanced, surface }: System): Placed {
  const forces = memory.readReals(unbalanced, surface.mesh.nodeCount).map(Math.abs);
  return { kind: 'stalled', at: tripleAt(surface.points, forces.indexOf(forces.reduce((a, b) => Math.max(a, b)))) };
}

function tangleIn(surface: Surface): Placed {
  return {
    kind: 'tangled',
    at: surface.mesh.element.dimension === 3 ? tightestTurnOf(surface) : foldIn(surface).at,
  };
}

/** The fault of a trial surface; or else how deep it lies in a shaped solid, which is no more than `deepest`. */
export function inspected(
  surface: Surface,
  volume: number,
  solid: Solid | null,
  size: number,
  deepest: number,
): Placed | number {
  if (!isSoundOn(surface, solid, size, Infinity)) return foldIn(surface);
  if (!solid || isPlain(surface, solid)) return 0;
  const [depth, node] = deepestIn(surface, solid);
  if (depth > deepest) return { kind: 'sunk', at: tripleAt(surface.points, node) };
  return holdsItsVolume(surface, volume, solid) ? depth : tangleIn(surface);
}
