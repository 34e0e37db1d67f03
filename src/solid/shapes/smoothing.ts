// What a closed mesh of flat triangles stands for: smooth parts that meet in creases. A side is 3·triangle + corner,
// and runs from that corner to the next.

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
  tripleAt,
  unit,
} from '../../mesh/triple.js';
import { boundsOf } from '../../mesh/vector.js';
import { DisjointSets } from '../../numerics/disjoint-sets.js';

/** Facets that meet at this angle or more make a crease. It is just under 30°, so that rounding decides nothing. */
const CREASE = (29.5 * Math.PI) / 180;
/** So do two that are so wide that rounding them off would move both by this share of the mesh's diagonal. */
const MOST_SAG = 0.01;
/** Files keep seven digits, so facets at a smaller angle than this are one flat. */
const COPLANAR = 1e-4;
/** A flat this many times wider than the next is a true plane, which the next leaves at a tangent, as a fillet does. */
const PLANE_WIDTHS = 4;

export const nextSide = (side: number): number => (side % 3 === 2 ? side - 2 : side + 1);

export interface Smoothing {
  /** The side that runs the other way. */
  twins: Int32Array;
  /** The smooth part of each triangle. */
  parts: number[][];
  areas: Float64Array;
  facetNormals: Triple[];
  /** Of the smooth surface, at the start of each side. */
  normals: Triple[];
  /** The point of the smooth surface above the middle of each side. */
  middles: Triple[];
}

function twinsOf(triangles: Uint32Array, vertices: number): Int32Array {
  const sides = new Map<number, number>();
  for (const [side, vertex] of triangles.entries()) sides.set(vertex * vertices + triangles[nextSide(side)], side);
  return Int32Array.from(triangles, (vertex, side) => sides.get(triangles[nextSide(side)] * vertices + vertex) ?? -1);
}

/** Each side must have exactly one twin. */
export function smoothingOf(points: Float64Array, triangles: Uint32Array): Smoothing {
  const count = triangles.length / 3;
  const twins = twinsOf(triangles, points.length / 3);
  const startOf = (side: number): Triple => tripleAt(points, triangles[side]);
  const chordOf = (side: number): Triple => minus(startOf(nextSide(side)), startOf(side));
  const facetOf = (side: number): number => Math.floor(side / 3);
  const doubleAreas = Array.from({ length: count }, (_, t) => cross(chordOf(3 * t), chordOf(3 * t + 1)));
  const areas = Float64Array.from(doubleAreas, (area) => lengthOf(area) / 2);
  const facetNormals = doubleAreas.map(unit);
  // A facet with no area, as closes a T-junction, takes the normal of its largest neighbour.
  for (let t = 0; t < count; t++) {
    const sides = [3 * t, 3 * t + 1, 3 * t + 2].sort((a, b) => lengthOf(chordOf(b)) - lengthOf(chordOf(a)));
    if (areas[t] < 1e-7 * lengthOf(chordOf(sides[0])) ** 2) facetNormals[t] = facetNormals[facetOf(twins[sides[0]])];
  }
  const bendAt = (side: number): number =>
    2 * Math.asin(Math.min(1, apart(facetNormals[facetOf(side)], facetNormals[facetOf(twins[side])]) / 2));
  const joined = (test: (side: number) => boolean): DisjointSets => {
    const sets = new DisjointSets(count);
    for (const [side, twin] of twins.entries()) if (side < twin && test(side)) sets.unite(facetOf(side), facetOf(twin));
    return sets;
  };

  const flats = joined((side) => bendAt(side) < COPLANAR);
  const [flatAreas, flatLengths] = [new Float64Array(count), new Float64Array(count)];
  for (let side = 0; side < twins.length; side++) {
    const flat = flats.find(facetOf(side));
    flatAreas[flat] += areas[facetOf(side)] / 3;
    flatLengths[flat] = Math.max(flatLengths[flat], lengthOf(chordOf(side)));
  }
  const widthAt = (side: number): number =>
    flatAreas[flats.find(facetOf(side))] / flatLengths[flats.find(facetOf(side))];
  const { low, high } = boundsOf(points);
  const smooth = Uint8Array.from(twins, (twin, side) => {
    const sag = (bendAt(side) * Math.min(widthAt(side), widthAt(twin))) / 8;
    return Number(bendAt(side) < CREASE && sag < MOST_SAG * apart(low, high));
  });

  // Corners share a normal where smooth sides join them around their vertex.
  const fans = new DisjointSets(twins.length);
  const planes = new Set<number>();
  for (const [side, twin] of twins.entries()) {
    if (!smooth[side]) continue;
    fans.unite(side, nextSide(twin));
    if (bendAt(side) >= COPLANAR && widthAt(side) > PLANE_WIDTHS * widthAt(twin)) planes.add(flats.find(facetOf(side)));
  }
  const normals = new Array<Triple>(twins.length);
  for (const fan of fans.groups()) {
    const onPlanes = fan.filter((side) => planes.has(flats.find(facetOf(side))));
    const angleAt = (side: number): number => {
      const [out, back] = [chordOf(side), times(chordOf(nextSide(nextSide(side))), -1)];
      return Math.atan2(lengthOf(cross(out, back)), inner(out, back));
    };
    const weighed = (onPlanes.length > 0 ? onPlanes : fan).map((side) =>
      times(facetNormals[facetOf(side)], angleAt(side) + 1e-9),
    );
    const normal = unit(weighed.reduce((a, b) => plus(a, b)));
    // The tip of a cone has no one normal.
    for (const side of fan) {
      const own = facetNormals[facetOf(side)];
      normals[side] = inner(normal, own) > Math.cos(CREASE) ? normal : own;
    }
  }

  const middles = new Array<Triple>(twins.length);
  const archOf = (side: number): [normal: Triple, rise: number] => {
    const [a, b] = [normals[side], normals[nextSide(side)]];
    const normal = unit(plus(a, b));
    // That of a circle with these normals.
    return [normal, inner(minus(b, a), chordOf(side)) / (4 + 4 * inner(a, normal))];
  };
  for (const [side, twin] of twins.entries()) {
    if (side > twin) continue;
    const [[m, a], [n, b]] = [archOf(side), archOf(twin)];
    const distinct = !smooth[side] && Math.abs(inner(m, n)) < 0.999;
    const lift = distinct ? meeting(m, a, n, b) : between(times(m, a), times(n, b));
    middles[side] = middles[twin] = plus(between(startOf(side), startOf(twin)), lift);
  }
  return { twins, parts: joined((side) => smooth[side] === 1).groups(), areas, facetNormals, normals, middles };
}
