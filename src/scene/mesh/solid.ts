// A file's mesh as the shape of a solid: the union of its bodies.

import { minus } from '../../mesh/triple.js';
import { enclose } from '../../mesh/vector.js';
import type { Facets } from '../../solid/shapes/facets.js';
import { meshShape } from '../../solid/shapes/mesh-shape.js';
import type { Shape } from '../../solid/shapes/shape.js';
import type { Turn } from '../../solid/shapes/turned.js';
import { FacetTree } from './crossing.js';
import { refuseAt, together } from './shells.js';
import { removeSlivers } from './slivers.js';
import { truePlanes } from './true-planes.js';
import { setsApart } from './watertight.js';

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
