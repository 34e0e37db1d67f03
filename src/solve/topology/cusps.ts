// Where two solids touch, a meniscus between them narrows to nothing, and no mesh can take it past that point.

import type { Surface } from '../../mesh/surface.js';
import { apart, between, inner, plus, type Triple, tripleAt } from '../../mesh/triple.js';
import { cosineOn } from '../../solid/coating.js';
import { type Face, PROBE_LENGTH, type Solid } from '../../solid/solid.js';

/** In σ: how far a cusp may reach, the widest gap that is one, and the gap that a mesh can span. */
const [REACH, HAIRLINE, SPANNED] = [3, 0.1, 0.3];
const DESCENTS = 30;

/** The ball around a point of contact that one fluid takes, since the narrowest gap draws that one in. */
export interface Cusp {
  centre: Triple;
  radius: number;
  liquid: boolean;
}

function cuspBetween(first: Face, second: Face, from: Triple, sigma: number): Cusp | null {
  const [a, b] = [new Float64Array(PROBE_LENGTH), new Float64Array(PROBE_LENGTH)];
  let [centre, gap, bending] = [from, Infinity, 0];
  for (let i = 0; i < DESCENTS; i++) {
    gap = first.project(...centre, a) + second.project(...centre, b);
    bending = a[6] + a[7] + a[8] + b[6] + b[7] + b[8];
    if (!(bending > 0 && inner(tripleAt(a, 1), tripleAt(b, 1)) < 0)) return null;
    centre = plus(between(a, b), plus(tripleAt(a, 1), tripleAt(b, 1)), -1 / bending);
  }
  if (Math.abs(gap) > HAIRLINE * sigma) return null;
  return {
    centre,
    radius: sigma + Math.min(REACH * sigma, Math.sqrt((4 * SPANNED * sigma) / bending)),
    liquid: cosineOn(first.coating, 'mean', centre) + cosineOn(second.coating, 'mean', centre) > 0,
  };
}

/** Those whose balls hold some of a 3D surface's contact line. */
export function cuspsBeside({ points, mesh: { rim, element } }: Surface, solid: Solid, sigma: number): Cusp[] {
  const cusps: Cusp[] = [];
  for (let i = 0; element.dimension === 3 && i < rim.length; i += 3) {
    const at = tripleAt(points, rim[i]);
    const holds = (cusp: Cusp | null): cusp is Cusp => cusp !== null && apart(cusp.centre, at) < cusp.radius;
    if (cusps.some(holds)) continue;
    const [first, ...others] = solid.facesAt(...at, SPANNED * sigma);
    cusps.push(...others.map((other) => cuspBetween(first, other, at, sigma)).filter(holds));
  }
  return cusps;
}
