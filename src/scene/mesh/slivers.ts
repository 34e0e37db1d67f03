// Programs close a T-junction with a triangle that has no area, and so no normal. Turning its long side removes it.

import { apart, between, cross, inner, lengthOf, minus, type Triple, unit } from '../../mesh/triple.js';
import { chordOf, type Facets, nextSide, sidesOf, slackAlong, startOf } from '../../solid/shapes/facets.js';

function heightOf(a: Triple, b: Triple, c: Triple): number {
  return lengthOf(cross(minus(b, a), minus(c, a))) / Math.max(apart(a, b), apart(b, c), apart(c, a));
}

/** Changes the mesh in place. */
export function removeSlivers(mesh: Facets): void {
  const { triangles, twins, rounding } = mesh;
  /** The side on which a facet's third corner lies, or −1. */
  const baseOf = (facet: number): number => {
    const side = sidesOf(facet).reduce((a, b) => (lengthOf(chordOf(mesh, b)) > lengthOf(chordOf(mesh, a)) ? b : a));
    const [a, b, c] = [side, nextSide(side), nextSide(nextSide(side))].map((own) => startOf(mesh, own));
    const off = minus(c, between(a, b, inner(minus(c, a), minus(b, a)) / apart(a, b) ** 2));
    return lengthOf(off) <= slackAlong(rounding, unit(off)) ? side : -1;
  };
  const link = (a: number, b: number): void => {
    twins[a] = b;
    twins[b] = a;
  };
  const turn = (side: number): boolean => {
    const twin = twins[side];
    const [ownNext, otherNext] = [nextSide(side), nextSide(twin)];
    const [a, b, c, d] = [side, twin, nextSide(ownNext), nextSide(otherNext)].map((own) => startOf(mesh, own));
    // Each turn leaves the thinnest triangle thicker, so that they come to an end.
    if (Math.min(heightOf(a, d, c), heightOf(b, c, d)) <= 2 * Math.min(heightOf(a, b, c), heightOf(a, b, d)))
      return false;
    const [beyondOwn, beyondOther] = [twins[ownNext], twins[otherNext]];
    triangles[ownNext] = triangles[nextSide(otherNext)];
    triangles[otherNext] = triangles[nextSide(ownNext)];
    link(side, beyondOther);
    link(twin, beyondOwn);
    link(ownNext, otherNext);
    return true;
  };
  let left = [...Array(triangles.length / 3).keys()];
  for (let turned = true; turned; ) {
    left = left.filter((facet) => baseOf(facet) >= 0);
    turned = left.filter((facet) => baseOf(facet) >= 0 && turn(baseOf(facet))).length > 0;
  }
}
