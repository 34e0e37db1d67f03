// Turns the side between two triangles where that leaves the surface as it is, and the triangles less thin.

import { apart, between, cross, inner, lengthOf, minus, type Triple, unit } from '../../mesh/triple.js';
import { chordOf, type Facets, facetOf, nextSide, sidesOf, slackAlong, startOf } from '../../solid/shapes/facets.js';

/** Radians. Corners this nearly on one circle are left as they are, so that rounding turns no side for ever. */
const ON_CIRCLE = 1e-3;

/** The ends of a side, and then the far corners of its own triangle and of the other. */
function cornersAround(mesh: Facets, side: number): Triple[] {
  const twin = mesh.twins[side];
  return [side, twin, nextSide(nextSide(side)), nextSide(nextSide(twin))].map((own) => startOf(mesh, own));
}

function turn({ triangles, twins }: Facets, side: number): void {
  const twin = twins[side];
  const [ownNext, otherNext] = [nextSide(side), nextSide(twin)];
  const links = [
    [side, twins[otherNext]],
    [twin, twins[ownNext]],
    [ownNext, otherNext],
  ];
  triangles[ownNext] = triangles[nextSide(otherNext)];
  triangles[otherNext] = triangles[nextSide(ownNext)];
  for (const [a, b] of links) [twins[a], twins[b]] = [b, a];
}

function heightOf(a: Triple, b: Triple, c: Triple): number {
  return lengthOf(cross(minus(b, a), minus(c, a))) / Math.max(apart(a, b), apart(b, c), apart(c, a));
}

/** Programs close a T-junction with a triangle that has no area, and so no normal. */
export function removeSlivers(mesh: Facets): void {
  /** The side on which a facet's third corner lies, or −1. */
  const baseOf = (facet: number): number => {
    const side = sidesOf(facet).reduce((a, b) => (lengthOf(chordOf(mesh, b)) > lengthOf(chordOf(mesh, a)) ? b : a));
    const [a, b, c] = cornersAround(mesh, side);
    const off = minus(c, between(a, b, inner(minus(c, a), minus(b, a)) / apart(a, b) ** 2));
    return lengthOf(off) <= slackAlong(mesh.rounding, unit(off)) ? side : -1;
  };
  let left = [...Array(mesh.triangles.length / 3).keys()];
  for (let turned = true; turned; ) {
    turned = false;
    left = left.filter((facet) => {
      const side = baseOf(facet);
      if (side < 0) return false;
      const [a, b, c, d] = cornersAround(mesh, side);
      // Each turn leaves the thinnest triangle thicker, so that they come to an end.
      if (Math.min(heightOf(a, d, c), heightOf(b, c, d)) > 2 * Math.min(heightOf(a, b, c), heightOf(a, b, d))) {
        turn(mesh, side);
        turned = true;
      }
      return true;
    });
  }
}

function angleAt(corner: Triple, a: Triple, b: Triple): number {
  return Math.atan2(lengthOf(cross(minus(a, corner), minus(b, corner))), inner(minus(a, corner), minus(b, corner)));
}

/** Makes a plane face Delaunay's triangulation. The rim of a hole, once rounded, would cut right across a sliver. */
export function fatten(mesh: Facets, facets: readonly number[]): void {
  const own = new Set(facets);
  const due = facets.flatMap(sidesOf);
  for (let side = due.pop(); side !== undefined; side = due.pop()) {
    const other = facetOf(mesh.twins[side]);
    if (!own.has(other)) continue;
    const [a, b, c, d] = cornersAround(mesh, side);
    const isFolded = inner(cross(minus(b, a), minus(c, a)), cross(minus(a, b), minus(d, b))) <= 0;
    if (isFolded || angleAt(c, a, b) + angleAt(d, a, b) < Math.PI + ON_CIRCLE) continue;
    turn(mesh, side);
    due.push(...sidesOf(facetOf(side)), ...sidesOf(other));
  }
}
