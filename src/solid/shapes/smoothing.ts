// What a closed mesh of flat triangles stands for: smooth parts that meet in creases.

import {
  apart,
  between,
  cross,
  inner,
  lengthOf,
  meeting,
  minus,
  plus,
  type Triple,
  times,
  unit,
} from '../../mesh/triple.js';
import { DisjointSets } from '../../numerics/disjoint-sets.js';
import { chordOf, doubleAreaOf, type Facets, facetOf, nextSide, startOf } from './facets.js';
import { type Flat, flatsOf } from './flats.js';
import { CREASE, Joints } from './joints.js';

/** In chords: the rise of an arc of 120°. Two faces that would lift their crease further all but touch there. */
const MOST_LIFT = 0.29;

/** What is left of a lift that still folds a facet, after each try. */
const UNFOLDING = [0.7, 0.5, 0.3, 0];

export interface Smoothing {
  /** The facets of each smooth part. No crease has one part on both sides. */
  parts: number[][];
  areas: Float64Array;
  facetNormals: Triple[];
  /** Of the smooth surface, at the start of each side. */
  normals: Triple[];
  /** The point of the smooth surface above the middle of each side. */
  middles: Triple[];
}

export function smoothingOf(mesh: Facets): Smoothing {
  const { twins } = mesh;
  const flatOf = flatsOf(mesh);
  const joints = new Joints(mesh, flatOf);
  const facetNormals = flatOf.map(({ normal }) => normal);
  const creased = Array.from(twins, (_, side) => joints.isCrease(side));
  const flatAt = (side: number): Flat => flatOf[facetOf(side)];
  const isOnPlane = (side: number): boolean => joints.isPlane(flatAt(side));

  // Corners share a normal where smooth sides join them around their vertex.
  const fans = new DisjointSets(twins.length);
  for (const [side, twin] of twins.entries()) if (!creased[side]) fans.unite(side, nextSide(twin));
  const angleAt = (side: number): number => {
    const [out, back] = [chordOf(mesh, side), times(chordOf(mesh, nextSide(nextSide(side))), -1)];
    return Math.atan2(lengthOf(cross(out, back)), inner(out, back));
  };
  const normals = new Array<Triple>(twins.length);
  for (const fan of fans.groups()) {
    // What is straight keeps its normal, and what curves away from it takes up all the bend.
    const leadsAt = (side: number): number[] => [side, nextSide(nextSide(side))].map((own) => joints.leadAt(own));
    const [straight, yielding] = [1, -1].map(
      (lead) => new Set(fan.filter((side) => leadsAt(side).includes(lead)).map(flatAt)),
    );
    const firm = fan.filter((side) => !yielding.has(flatAt(side)));
    const leading = [fan.filter(isOnPlane), firm.filter((side) => straight.has(flatAt(side))), firm];
    const weighed = (leading.find(({ length }) => length > 0) ?? fan).map((side) =>
      times(facetNormals[facetOf(side)], angleAt(side) + 1e-9),
    );
    const normal = unit(weighed.reduce((a, b) => plus(a, b)));
    for (const side of fan) {
      const own = facetNormals[facetOf(side)];
      // The tip of a cone has no one normal.
      normals[side] = !isOnPlane(side) && inner(normal, own) > Math.cos(CREASE) ? normal : own;
    }
  }

  const archOf = (side: number): [normal: Triple, rise: number] => {
    const [a, b] = [normals[side], normals[nextSide(side)]];
    const normal = unit(plus(a, b));
    // That of a circle with these normals.
    return [normal, inner(minus(b, a), chordOf(mesh, side)) / (4 + 4 * inner(a, normal))];
  };
  const liftOf = (side: number, twin: number): Triple => {
    const [[m, a], [n, b]] = [archOf(side), archOf(twin)];
    const onBoth = creased[side] && Math.abs(inner(m, n)) < 0.999 ? meeting(m, a, n, b) : undefined;
    if (onBoth && lengthOf(onBoth) < MOST_LIFT * lengthOf(chordOf(mesh, side))) return onBoth;
    return isOnPlane(side) || isOnPlane(twin) ? [0, 0, 0] : between(times(m, a), times(n, b));
  };
  const lifts = new Array<Triple>(twins.length);
  for (const [side, twin] of twins.entries()) if (side < twin) lifts[side] = lifts[twin] = liftOf(side, twin);
  unfold(mesh, lifts, creased, facetNormals);
  const middles = lifts.map((lift, side) =>
    plus(times(plus(startOf(mesh, side), startOf(mesh, twins[side])), 0.5), lift),
  );
  const areas = Float64Array.from(flatOf, (_, t) => lengthOf(doubleAreaOf(mesh, t)) / 2);
  return { parts: partsOf(twins, creased, facetNormals), areas, facetNormals, normals, middles };
}

/** Flattens any crease that would curve right across its facet, and leave a face on the wrong side of it. */
function unfold(mesh: Facets, lifts: Triple[], creased: readonly boolean[], facetNormals: readonly Triple[]): void {
  const folds = (side: number): boolean => {
    const before = nextSide(nextSide(side));
    const [out, back] = [plus(chordOf(mesh, side), lifts[side], 4), plus(chordOf(mesh, before), lifts[before], -4)];
    return inner(cross(back, out), facetNormals[facetOf(side)]) < 0;
  };
  let left = [...lifts.keys()].filter((side) => creased[side]);
  for (const share of UNFOLDING) {
    left = left.filter((side) => folds(side) || folds(nextSide(side)));
    for (const side of left) lifts[side] = lifts[mesh.twins[side]] = times(lifts[side], share);
  }
}

/**
 * An edge is where two parts meet. So a surface that comes round to its own crease, as the wall of a box with three
 * rounded corners does, is parted once more, where it bends most.
 */
function partsOf(twins: Int32Array, creased: readonly boolean[], facetNormals: readonly Triple[]): number[][] {
  const parts = new DisjointSets(facetNormals.length);
  /** For each part, by its root: the facets beyond its creases. */
  const beyond = facetNormals.map((): number[] => []);
  for (const [side, twin] of twins.entries()) if (creased[side]) beyond[facetOf(side)].push(facetOf(twin));
  const bends = Array.from(twins, (twin, side) => apart(facetNormals[facetOf(side)], facetNormals[facetOf(twin)]));
  const smooth = [...twins.keys()].filter((side) => side < twins[side] && !creased[side]);
  for (const side of smooth.sort((a, b) => bends[a] - bends[b])) {
    const [a, b] = [parts.find(facetOf(side)), parts.find(facetOf(twins[side]))];
    const [less, more] = beyond[a].length < beyond[b].length ? [a, b] : [b, a];
    if (a === b || beyond[less].some((facet) => parts.find(facet) === more)) continue;
    parts.unite(less, more);
    for (const facet of beyond[less]) beyond[more].push(facet);
  }
  return parts.groups();
}
