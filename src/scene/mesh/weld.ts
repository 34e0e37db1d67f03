// Joins the corners of a file's triangles where only its rounding parts them.

import { InputError } from '../../errors.js';
import { BoundsTree, grown } from '../../mesh/bounds-tree.js';
import { apart, between, inner, minus, type Triple, tripleAt } from '../../mesh/triple.js';
import { boundsOf, longestSide } from '../../mesh/vector.js';
import { type Facets, facetOf, nextSide } from '../../solid/shapes/facets.js';
import type { TriangleMesh } from '../files.js';

export type Welded = Omit<Facets, 'twins'>;

/** Files hold single precision. Rounded to its digits, a face at 0.3 meets a cover at 0.3. */
const FILE_DIGITS = 7;
/** In the mesh's extents: what arithmetic in single precision leaves of a zero. */
const NOISE = 2e-7;
/** In the mesh's extents. However far from the origin it lies, more than this is no rounding. */
const MOST_ROUNDING = 1e-4;
/** In roundings. Faces that were worked out apart differ by more, and only the rims of a crack are joined so far. */
const CRACK = 10;
/** In roundings: the side of the cells in which points are looked up. */
const CELL = 50;

export function weld(mesh: TriangleMesh): Welded {
  const corners = new Float64Array(3 * mesh.triangles.length);
  for (let i = 0; i < corners.length; i++) {
    corners[i] = mesh.points[3 * mesh.triangles[Math.floor(i / 3)] + (i % 3)];
    if (Number.isFinite(corners[i])) continue;
    throw new InputError(`triangle ${Math.floor(i / 9) + 1} has a corner that is missing or not a number`);
  }
  if (corners.length === 0) throw new InputError('has no triangles');
  const rounding = roundingOf(corners);
  const { points, places } = joined(corners, rounding);
  const rounded = points.map((value, i) =>
    Math.abs(value) < rounding[i % 3] / 2 ? 0 : Number(value.toPrecision(FILE_DIGITS)),
  );
  return withoutCracks({ points: rounded, triangles: withoutCollapsed(places), rounding });
}

/** A little over one step of the last digit. Many programs write only six. */
function roundingOf(corners: Float64Array): Triple {
  const fit = (digits: number): boolean =>
    corners.every((value) => Math.fround(Number(value.toPrecision(digits))) === Math.fround(value));
  // Numbers that are all shorter were not rounded.
  const digits = fit(FILE_DIGITS - 1) && !fit(FILE_DIGITS - 2) ? FILE_DIGITS - 1 : FILE_DIGITS;
  const bounds = boundsOf(corners);
  const extent = longestSide(bounds) || 1;
  const along = (c: number): number => {
    const step = 10 ** (Math.ceil(Math.log10(Math.max(-bounds.low[c], bounds.high[c]))) - digits);
    return Math.min(MOST_ROUNDING * extent, Math.max(1.5 * step, NOISE * extent));
  };
  return [along(0), along(1), along(2)];
}

/** The points that have no earlier one within reach, and for each of all the points the one that stands for it. */
function joined(all: Float64Array, reach: Triple): { points: Float64Array; places: Uint32Array } {
  const points: number[] = [];
  /** The latest point of each cell. Each leads to the one before it. */
  const latest = new Map<number, number>();
  const earlier: number[] = [];
  // Off the round numbers, which would all lie between two cells.
  const cellOf = (at: number, c: number, shift: number): number =>
    Math.floor((all[at + c] / reach[c] + shift) / CELL + 0.382);
  const keyOf = (i: number, j: number, k: number): number => (i * 7919 + j * 104_729 + k * 1_299_709) % 2 ** 30;
  const isNear = (at: number, point: number, c: number): boolean =>
    Math.abs(all[at + c] - points[3 * point + c]) <= reach[c];
  const places = new Uint32Array(all.length / 3).map((_, index) => {
    const at = 3 * index;
    for (let i = cellOf(at, 0, -1); i <= cellOf(at, 0, 1); i++)
      for (let j = cellOf(at, 1, -1); j <= cellOf(at, 1, 1); j++)
        for (let k = cellOf(at, 2, -1); k <= cellOf(at, 2, 1); k++)
          for (let point = latest.get(keyOf(i, j, k)) ?? -1; point >= 0; point = earlier[point])
            if (isNear(at, point, 0) && isNear(at, point, 1) && isNear(at, point, 2)) return point;
    const key = keyOf(cellOf(at, 0, 0), cellOf(at, 1, 0), cellOf(at, 2, 0));
    latest.set(key, earlier.push(latest.get(key) ?? -1) - 1);
    return points.push(all[at], all[at + 1], all[at + 2]) / 3 - 1;
  });
  return { points: Float64Array.from(points), places };
}

function withoutCollapsed(triangles: Uint32Array): Uint32Array {
  return triangles.filter((_, side) => {
    const t = side - (side % 3);
    return (
      triangles[t] !== triangles[t + 1] && triangles[t + 1] !== triangles[t + 2] && triangles[t + 2] !== triangles[t]
    );
  });
}

/** Counts how much more often each edge is walked one way than the other. On a closed surface none is left. */
export class OpenEdges {
  readonly excess = new Map<number, number>();

  constructor(private readonly mesh: Pick<Welded, 'points' | 'triangles'>) {}

  edgeOf(side: number): number {
    const { points, triangles } = this.mesh;
    const [a, b] = [triangles[side], triangles[nextSide(side)]];
    return Math.min(a, b) * points.length + Math.max(a, b);
  }

  walk(side: number): void {
    const { triangles } = this.mesh;
    const edge = this.edgeOf(side);
    const excess = (this.excess.get(edge) ?? 0) + Math.sign(triangles[nextSide(side)] - triangles[side]);
    if (excess === 0) this.excess.delete(edge);
    else this.excess.set(edge, excess);
  }
}

function openSidesOf(mesh: Welded): number[] {
  const open = new OpenEdges(mesh);
  for (let side = 0; side < mesh.triangles.length; side++) open.walk(side);
  if (open.excess.size === 0) return [];
  return [...mesh.triangles.keys()].filter((side) => open.excess.has(open.edgeOf(side)));
}

function withoutCracks(mesh: Welded): Welded {
  const { points, triangles, rounding } = mesh;
  const open = openSidesOf(mesh);
  if (open.length === 0) return mesh;
  const reach = Math.min(CRACK * Math.max(...rounding), MOST_ROUNDING * longestSide(boundsOf(points)));
  const rim = [...new Set(open.map((side) => triangles[side]))];
  const { places } = joined(Float64Array.from(rim.flatMap((vertex) => tripleAt(points, vertex))), [
    reach,
    reach,
    reach,
  ]);
  const firsts: number[] = [];
  for (const [k, place] of places.entries()) firsts[place] ??= rim[k];
  const moves = new Map(rim.map((vertex, k) => [vertex, firsts[places[k]]]));
  const closer = withoutCollapsed(triangles.map((vertex) => moves.get(vertex) ?? vertex));
  return withoutTees({ ...mesh, triangles: closer }, reach);
}

/** Splits each open side at the corners of other open sides that lie on it. */
function withoutTees(mesh: Welded, reach: number): Welded {
  const { points, triangles } = mesh;
  const open = openSidesOf(mesh);
  const rim = [...new Set(open.map((side) => triangles[side]))];
  const tree = new BoundsTree(rim.map((vertex) => boundsOf(tripleAt(points, vertex))));
  const openFacets = new Set(open.map(facetOf));
  const isOpen = new Set(open);
  const cornersOn = (side: number): number[] => {
    const [from, to] = [side, nextSide(side)].map((own) => tripleAt(points, triangles[own]));
    const shareOf = (vertex: number): number =>
      inner(minus(tripleAt(points, vertex), from), minus(to, from)) / apart(from, to) ** 2;
    return tree
      .meeting(grown(boundsOf([...from, ...to]), reach))
      .map((k) => rim[k])
      .filter((vertex) => vertex !== triangles[nextSide(side)] && shareOf(vertex) > 0 && shareOf(vertex) < 1)
      .filter((vertex) => apart(between(from, to, shareOf(vertex)), tripleAt(points, vertex)) <= reach)
      .sort((a, b) => shareOf(a) - shareOf(b));
  };
  const split: number[] = [];
  for (let t = 0; t < triangles.length / 3; t++) {
    const own = [Array.from(triangles.subarray(3 * t, 3 * t + 3))];
    for (let side = 3 * t; openFacets.has(t) && side < 3 * t + 3; side++) {
      if (!isOpen.has(side)) continue;
      const [a, b] = [triangles[side], triangles[nextSide(side)]];
      const [holder] = own.splice(
        own.findIndex((corners) => corners.includes(a) && corners.includes(b)),
        1,
      );
      const apex = holder[0] + holder[1] + holder[2] - a - b;
      const chain = [a, ...cornersOn(side), b];
      for (let k = 1; k < chain.length; k++) own.push([chain[k - 1], chain[k], apex]);
    }
    for (const corners of own) split.push(...corners);
  }
  return { ...mesh, triangles: withoutCollapsed(Uint32Array.from(split)) };
}
