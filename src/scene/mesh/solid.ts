// A file's mesh as the shape of a solid: the union of its bodies.

import { BoundsTree, grown } from '../../mesh/bounds-tree.js';
import { minus } from '../../mesh/triple.js';
import { boundsOf, enclose } from '../../mesh/vector.js';
import type { Facets } from '../../solid/shapes/facets.js';
import { meshShape } from '../../solid/shapes/mesh-shape.js';
import type { Shape } from '../../solid/shapes/shape.js';
import type { Turn } from '../../solid/shapes/turned.js';
import { FacetTree } from './crossing.js';
import { refuseAt, together } from './shells.js';
import { removeSlivers } from './slivers.js';
import { truePlanes } from './true-planes.js';

/** Changes the bodies in place. */
export function unionOf(bodies: readonly Facets[], turn?: Turn): Shape {
  for (const body of bodies) {
    removeSlivers(body);
    const crossing = new FacetTree(body).crossing();
    if (crossing) refuseAt('crosses itself', crossing);
  }
  truePlanes(bodies);
  const members = setsApart(bodies).map((set) => meshShape(turn ? turnedBy(turn, together(set)) : together(set)));
  if (members.length === 1) return members[0];
  return {
    members,
    bounds: enclose(members.map(({ bounds }) => bounds)),
    grain: members.reduce((least, { grain }) => Math.min(least, grain), Infinity),
    departure: members.reduce((most, { departure = 0 }) => Math.max(most, departure), 0),
    sheets: [],
    creases: [],
    contains: (x, y, z) => members.some((member) => member.contains(x, y, z)),
  };
}

function turnedBy(turn: Turn, mesh: Facets): Facets {
  const points = mesh.points.slice();
  for (let i = 0; i < points.length; i += 3) turn.point(points, i);
  const { low, high } = turn.bounds({ low: [0, 0, 0], high: mesh.rounding });
  return { ...mesh, points, rounding: minus(high, low) };
}

/** Few sets, in each of which no two bodies can touch. A slab is one, and all the posts on it are another. */
function setsApart(bodies: readonly Facets[]): Facets[][] {
  const bounds = bodies.map(({ points, rounding }) => grown(boundsOf(points), Math.max(...rounding)));
  const tree = new BoundsTree(bounds);
  const sets: Facets[][] = [];
  const setOf: number[] = [];
  for (const [k, body] of bodies.entries()) {
    const taken = new Set(tree.meeting(bounds[k]).map((other) => setOf[other]));
    for (setOf[k] = 0; taken.has(setOf[k]); ) setOf[k]++;
    if (!sets[setOf[k]]?.push(body)) sets[setOf[k]] = [body];
  }
  return sets;
}
