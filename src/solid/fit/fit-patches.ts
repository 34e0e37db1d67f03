// Curved patches on the part of a skin that is outside a solid, with their border on the solid.

import type { Surface } from '../../mesh/surface.js';
import { apart, between, type Triple, tripleAt } from '../../mesh/triple.js';
import { distance } from '../../mesh/vector.js';
import { DisjointSets } from '../../numerics/disjoint-sets.js';
import { rootBetween } from '../../numerics/root.js';
import { each, type Work } from '../../numerics/work.js';
import { type Fineness, type Fit, Fitter, type Triangles } from './fitter.js';
import type { Shore } from './shore.js';
import { onto } from './skin.js';

/** A vertex within this share of an edge from the solid moves onto it, so that the cut leaves no sliver. */
const WARP = 0.3;
/** In grains of the solid: edges this short miss none of its shapes, nor the gaps between them. */
const SEARCHING = 0.45;
/** A piece with fewer triangles is a crumb of the cut. */
const FEWEST_TRIANGLES = 6;
/** The edges that a vertex in a gap brings may pass through gaps in their turn. */
const GAP_ROUNDS = 3;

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
function* cut(whole: Fitter, shore: Shore): Work<Triangles> {
  const { flat } = whole;
  const heights: number[] = Array.from(flat.onRim, () => 0);
  yield* each(whole.vertices(), (a) => {
    heights[a] = shore.clearance(whole.pointOf(a)) || -Number.MIN_VALUE;
  });
  const edgesWhere = (test: (a: number, b: number, length: number) => boolean): number[][] => {
    const found: number[][] = [];
    flat.overEdges((a, b) => {
      if (test(heights[a], heights[b], distance(flat.points, a, flat.points, b))) found.push([a, b]);
    });
    return found;
  };
  const crossing = (): number[][] => edgesWhere((a, b) => Math.sign(a) * Math.sign(b) < 0);
  const crossingOf = ([a, b]: number[]): { a: number; b: number; share: number; point: Triple } => {
    const at = (share: number): Triple => between(whole.pointOf(a), whole.pointOf(b), share);
    const height = (share: number): number => shore.clearance(at(share));
    // Halving first, since the height is constant wherever the skin lies flush on the solid.
    let [from, to] = [0, 1];
    for (let k = 0; k < 12; k++) {
      if (height((from + to) / 2) > 0 === heights[a] > 0) from = (from + to) / 2;
      else to = (from + to) / 2;
    }
    const share = rootBetween(height, from, to, height(from), height(to));
    return { a, b, share, point: at(share) };
  };
  const split = (a: number, b: number, point: Triple | null, height: number): void => {
    if (!point || flat.leftOf(a, b) < 0) return;
    const m = flat.addVertex(...point, false);
    heights[m] = height;
    flat.split(a, b, m);
  };
  const crossings: ReturnType<typeof crossingOf>[] = [];
  yield* each(crossing(), (edge) => crossings.push(crossingOf(edge)));
  crossings.sort((p, q) => Math.abs(q.share - 0.5) - Math.abs(p.share - 0.5));
  yield* each(crossings, ({ a, b, share, point }) => {
    const near = share < 0.5 ? a : b;
    if (Math.abs(share - 0.5) < 0.5 - WARP || heights[a] === 0 || heights[b] === 0) return;
    // In a narrow gap that would shut the way through it.
    if (!shore.hasRoom(point, distance(flat.points, a, flat.points, b))) return;
    if (flat.tryMove(near, Float64Array.from(point))) heights[near] = 0;
  });
  const clipped = (p: Triple, q: Triple): Triple | null => {
    const point = shore.gapBetween(p, q, -1);
    return point && onto(shore.skin, point, apart(p, q) / 4).point;
  };
  // A gap or a ridge that is narrower than the edges gets a row of vertices of its own.
  for (let round = 0, known = 0; round < GAP_ROUNDS; round++) {
    const grazing = edgesWhere(
      (a, b, length) => (Math.min(a, b) < 0 || a * b > 0) && length > Math.abs(a) + Math.abs(b),
    );
    const fresh = grazing.filter((ends) => Math.max(...ends) >= known);
    known = heights.length;
    yield* each(fresh, ([a, b]) => {
      const [p, q] = [whole.pointOf(a), whole.pointOf(b)];
      const point = Math.min(heights[a], heights[b]) < 0 ? shore.gapBetween(p, q) : clipped(p, q);
      split(a, b, point, point ? shore.clearance(point) : 0);
    });
  }
  yield* each(crossing(), (edge) => split(edge[0], edge[1], crossingOf(edge).point, 0));
  const all = flat.corners;
  const outside = Array.from({ length: all.length / 3 }, (_, t) => all.slice(3 * t, 3 * t + 3)).filter((corners) => {
    if (corners[0] < 0) return false;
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

/** `rough` gives the topology and a first place for the vertices. Each call of the result is a try, which may fold. */
export function fitPatches({ points, mesh }: Surface, shore: Shore, fineness: Fineness): () => Work<Fit> {
  const searching: Fineness = {
    ...fineness,
    sizeAt(point) {
      const [size, finest] = [fineness.sizeAt(point, false), SEARCHING * fineness.grainAt(point)];
      return finest < size ? Math.min(size, Math.max(finest, Math.abs(shore.clearance(point)))) : size;
    },
  };
  let closed: Triangles = {
    points: Array.from({ length: mesh.nodeCount }, (_, i) => tripleAt(points, i)),
    corners: Array.from(mesh.elements).filter((_, i) => i % 6 < 3),
  };
  return function* () {
    const [whole, outside] = [new Fitter(shore, searching, false), new Fitter(shore, fineness, true)];
    yield* whole.fit(closed);
    closed = whole.triangles();
    yield* outside.fit(yield* cut(whole, shore));
    return outside.patches();
  };
}
