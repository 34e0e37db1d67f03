// The flats of a closed mesh: its facets, joined where they lie in one plane.

import { apart, inner, lengthOf, minus, plus, type Triple, unit } from '../../mesh/triple.js';
import { doubleAreaOf, type Facets, facetOf, sidesOf, slackAlong, startOf } from './facets.js';

/** Facets at a smaller angle than this are one flat. */
const COPLANAR = 1e-4;

export interface Flat {
  /** The largest first. */
  facets: number[];
  area: number;
  normal: Triple;
}

/** The flat of each facet. Each grows from its largest facet, whose plane is the surest. */
export function flatsOf(mesh: Facets): Flat[] {
  const doubleAreas = Array.from({ length: mesh.triangles.length / 3 }, (_, t) => doubleAreaOf(mesh, t));
  const sizes = doubleAreas.map(lengthOf);
  const flatOf = new Array<Flat>(sizes.length);
  const bySize = (a: number, b: number): number => sizes[b] - sizes[a];
  for (const seed of [...sizes.keys()].sort(bySize)) {
    if (flatOf[seed]) continue;
    const origin = startOf(mesh, 3 * seed);
    const flat: Flat = { facets: [seed], area: 0, normal: [0, 0, 0] };
    let sum: Triple = [0, 0, 0];
    flatOf[seed] = flat;
    for (const facet of flat.facets) {
      sum = plus(sum, doubleAreas[facet]);
      flat.normal = unit(sum);
      const slack = slackAlong(mesh.rounding, flat.normal);
      const isOn = (side: number): boolean => Math.abs(inner(minus(startOf(mesh, side), origin), flat.normal)) <= slack;
      for (const side of sidesOf(facet)) {
        const next = facetOf(mesh.twins[side]);
        if (flatOf[next]) continue;
        // Rounding can tilt a sliver any way, but leaves its corners on the plane.
        if (apart(unit(doubleAreas[next]), flat.normal) >= COPLANAR && !sidesOf(next).every(isOn)) continue;
        flatOf[next] = flat;
        flat.facets.push(next);
      }
    }
    flat.area = lengthOf(sum) / 2;
    flat.facets.sort(bySize);
  }
  return flatOf;
}
