// Points in a unit ball through which harmonic polynomials are interpolated. Charges there stand for a cluster.

import { addScaled, inner } from '../numerics/dense.js';

/** In the cluster's radii. Further out the proxies have false high moments, and further in they cancel each other. */
export const PROXY_RADIUS = 0.5;
const CANDIDATES = 400;

export interface Proxies {
  count: number;
  /** All x, all y and all z. */
  places: Float64Array;
  /** For each monomial xᵃyᵇzᶜ, with c varying fastest: its coefficient in each proxy's Lagrange polynomial. */
  lagrange: Float64Array;
}

type Powers = readonly [a: number, b: number, c: number];

function powersUpTo(degree: number): Powers[] {
  const powers: Powers[] = [];
  for (let a = 0; a <= degree; a++)
    for (let b = 0; a + b <= degree; b++) for (let c = 0; a + b + c <= degree; c++) powers.push([a, b, c]);
  return powers;
}

/** Each starts from one monomial with c < 2, and gains the terms in higher powers of z that cancel its Laplacian. */
function harmonicsOf(powers: readonly Powers[]): Float64Array[] {
  const grow = (into: Float64Array, [a, b, c]: Powers, coefficient: number): Float64Array => {
    into[powers.findIndex((other) => other[0] === a && other[1] === b && other[2] === c)] += coefficient;
    const next = -coefficient / ((c + 1) * (c + 2));
    if (a >= 2) grow(into, [a - 2, b, c + 2], next * a * (a - 1));
    if (b >= 2) grow(into, [a, b - 2, c + 2], next * b * (b - 1));
    return into;
  };
  return powers.filter(([, , c]) => c < 2).map((start) => grow(new Float64Array(powers.length), start, 1));
}

/** Gaussian elimination picks the points from a spiral on the sphere, and leaves their Lagrange polynomials. */
function choose(degree: number): Proxies {
  const powers = powersUpTo(degree);
  const candidates = Array.from({ length: CANDIDATES }, (_, i) => {
    const [z, turn] = [(2 * i + 1) / CANDIDATES - 1, i * Math.PI * (3 - Math.sqrt(5))];
    const around = Math.sqrt(1 - z * z);
    const point = [around * Math.cos(turn), around * Math.sin(turn), z].map((part) => PROXY_RADIUS * part);
    return {
      point,
      monomials: Float64Array.from(powers, ([a, b, c]) => point[0] ** a * point[1] ** b * point[2] ** c),
    };
  });
  const basis = harmonicsOf(powers);
  const count = basis.length;
  const places = new Float64Array(3 * count);
  for (const [k, own] of basis.entries()) {
    const sizes = candidates.map(({ monomials }) => Math.abs(inner(own, monomials)));
    const { point, monomials } = candidates[sizes.indexOf(Math.max(...sizes))];
    addScaled(own, 1 / inner(own, monomials) - 1, own);
    for (const other of basis) if (other !== own) addScaled(other, -inner(other, monomials), own);
    for (let c = 0; c < 3; c++) places[c * count + k] = point[c];
  }
  return { count, places, lagrange: Float64Array.from(powers.flatMap((_, m) => basis.map((own) => own[m]))) };
}

const chosen = new Map<number, Proxies>();

/** Shared between callers: do not write to it. */
export function proxiesOf(degree: number): Proxies {
  const proxies = chosen.get(degree) ?? choose(degree);
  chosen.set(degree, proxies);
  return proxies;
}
