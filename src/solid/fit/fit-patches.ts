// Curved patches on the part of a skin that is outside a solid, with their border on the solid.

import type { Surface } from '../../mesh/surface.js';
import { between, type Triple, tripleAt } from '../../mesh/triple.js';
import { DisjointSets } from '../../numerics/disjoint-sets.js';
import { rootBetween } from '../../numerics/root.js';
import { type Fineness, Fitter } from './fitter.js';
import type { Shore } from './shore.js';

/** A vertex within this share of an edge from the solid moves onto it, so that the cut leaves no sliver. */
const WARP = 0.3;
/** In grains of the solid: edges this short miss none of its shapes, nor the gaps between them. */
const SEARCHING = 0.45;
/** A piece with fewer triangles is a crumb of the cut. */
const FEWEST_TRIANGLES = 6;

/** Where two fans of triangles meet in one vertex, the line would touch itself. The fan that is nearer the solid goes. */
function unpinched(triangles: number[][], heights: readonly number[]): number[][] {
  const stars = new Map<number, number[][]>();
  for (const corners of triangles)
    for (const a of corners) if (heights[a] === 0) stars.set(a, [...(stars.get(a) ?? []), corners]);
  const dropped = new Set<number[]>();
  for (const [a, star] of stars) {
    const fans = new DisjointSets(star.length);
    for (const [i, own] of star.entries()) {
      for (const [j, other] of star.entries()) if (own.some((b) => b !== a && other.includes(b))) fans.unite(i, j);
    }
    const heightOf = (fan: number[]): number => fan.flatMap((i) => star[i]).reduce((sum, b) => sum + heights[b], 0);
    const lesser = fans
      .groups()
      .sort((p, q) => heightOf(q) - heightOf(p))
      .slice(1);
    for (const i of lesser.flat()) dropped.add(star[i]);
  }
  return dropped.size > 0
    ? unpinched(
        triangles.filter((corners) => !dropped.has(corners)),
        heights,
      )
    : triangles;
}

/** The triangles outside the solid, cut along its surface. */
function cut(whole: Fitter, shore: Shore): { points: Triple[]; corners: number[] } {
  const { flat } = whole;
  const heights: number[] = [];
  for (const a of whole.vertices()) heights[a] = shore.clearance(whole.pointOf(a)) || -Number.MIN_VALUE;
  const crossings = (): { a: number; b: number; share: number; point: Triple }[] => {
    const found: ReturnType<typeof crossings> = [];
    flat.overEdges((a, b) => {
      if (Math.sign(heights[a]) * Math.sign(heights[b]) >= 0) return;
      const at = (share: number): Triple => between(whole.pointOf(a), whole.pointOf(b), share);
      // Halving first, since the height is constant wherever the skin lies flush on the solid.
      let [from, to] = [0, 1];
      for (let k = 0; k < 12; k++) {
        if (shore.clearance(at((from + to) / 2)) > 0 === heights[a] > 0) from = (from + to) / 2;
        else to = (from + to) / 2;
      }
      const height = (share: number): number => shore.clearance(at(share));
      const share = rootBetween(height, from, to, height(from), height(to));
      found.push({ a, b, share, point: at(share) });
    });
    return found;
  };
  for (const { a, b, share, point } of crossings().sort((p, q) => Math.abs(q.share - 0.5) - Math.abs(p.share - 0.5))) {
    const near = share < 0.5 ? a : b;
    if (Math.abs(share - 0.5) < 0.5 - WARP || heights[a] === 0 || heights[b] === 0) continue;
    if (flat.tryMove(near, Float64Array.from(point))) heights[near] = 0;
  }
  for (const { a, b, point } of crossings()) {
    if (flat.leftOf(a, b) < 0) continue;
    const m = flat.addVertex(...point, false);
    heights[m] = 0;
    flat.split(a, b, m);
  }
  const all = whole.triangles();
  const outside = Array.from({ length: all.length / 3 }, (_, t) => all.slice(3 * t, 3 * t + 3)).filter((corners) => {
    if (corners.some((a) => heights[a] !== 0)) return corners.some((a) => heights[a] > 0);
    const [p, q, r] = corners.map((a) => whole.pointOf(a));
    return shore.clearance(between(p, between(q, r), 2 / 3)) > 0;
  });
  const kept = unpinched(outside, heights);
  const pieces = new DisjointSets(heights.length);
  for (const corners of kept) for (const a of corners) pieces.unite(a, corners[0]);
  const counts = new Map<number, number>();
  for (const [a] of kept) counts.set(pieces.find(a), (counts.get(pieces.find(a)) ?? 0) + 1);
  return {
    points: Array.from({ length: flat.onRim.length }, (_, a) => whole.pointOf(a)),
    corners: kept.filter(([a]) => (counts.get(pieces.find(a)) ?? 0) >= FEWEST_TRIANGLES).flat(),
  };
}

/** `rough` gives the topology and a first place for the vertices. Null where the line does not conform. It may fold. */
export function fitPatches(
  rough: Surface,
  shore: Shore,
  fineness: Fineness,
  grainAt: (point: Triple) => number,
): Surface | null {
  const { points, mesh } = rough;
  const searching: Fineness = {
    ...fineness,
    sizeAt(point) {
      const [size, finest] = [fineness.sizeAt(point, false), SEARCHING * grainAt(point)];
      return finest < size ? Math.min(size, Math.max(finest, Math.abs(shore.clearance(point)))) : size;
    },
  };
  const nodes = Array.from({ length: mesh.nodeCount }, (_, i) => tripleAt(points, i));
  const whole = new Fitter(
    shore,
    searching,
    false,
    nodes,
    Array.from(mesh.elements).filter((_, i) => i % 6 < 3),
  );
  whole.even();
  const outside = cut(whole, shore);
  if (outside.corners.length === 0) return null;
  const fitter = new Fitter(shore, fineness, true, outside.points, outside.corners);
  fitter.even();
  const surface = fitter.patches();
  if (!surface) return null;
  // Loops that touch at a vertex leave an edge of the line out.
  const { rim, elements, nodeCount } = surface.mesh;
  const vertices = new Set(elements.filter((_, i) => i % 6 < 3)).size;
  return 2 * (nodeCount - vertices) === elements.length / 2 + rim.length / 3 ? surface : null;
}
