// Makes one closed mesh of parts whose borders run alongside each other, but do not share their vertices.

import { BoundsTree, grown } from '../../mesh/bounds-tree.js';
import { apart, between, cross, inner, lengthOf, minus, plus, type Triple, tripleAt, unit } from '../../mesh/triple.js';
import { boundsOf } from '../../mesh/vector.js';

export type Part = readonly [points: Float64Array, triangles: ArrayLike<number>];

/** In the largest coordinate. Single precision could not tell vertices apart that are nearer. */
const SAME = 5e-7;
/** A loop's area over its length squared. A circle has 0.08, and a sliver next to none. */
const WIDE = 0.01;

/** A side of a triangle that no other has the other way round. */
interface Open {
  from: number;
  to: number;
  triangle: number;
}

function openSides(triangles: readonly number[][], vertexCount: number): Open[] {
  const open = new Map<number, Open[]>();
  for (const [triangle, corners] of triangles.entries()) {
    for (const [k, from] of corners.entries()) {
      const to = corners[(k + 1) % 3];
      if (open.get(to * vertexCount + from)?.pop()) continue;
      const key = from * vertexCount + to;
      open.set(key, [...(open.get(key) ?? []), { from, to, triangle }]);
    }
  }
  return [...open.values()].flat();
}

/** Each vertex of a border becomes the first of those within reach of it. */
function welded(points: readonly Triple[], triangles: number[][], reach: number): number[][] {
  const border = [...new Set(openSides(triangles, points.length).map(({ from }) => from))].sort((a, b) => a - b);
  const spots = border.map((vertex) => ({ low: points[vertex], high: points[vertex] }));
  const tree = new BoundsTree(spots);
  const kept = points.map((_, vertex) => vertex);
  for (const [i, vertex] of border.entries())
    kept[vertex] = kept[border[Math.min(...tree.meeting(grown(spots[i], reach)))]];
  return triangles
    .map((corners) => corners.map((corner) => kept[corner]))
    .filter(([a, b, c]) => a !== b && b !== c && c !== a);
}

/** Splits open sides at the vertices of a border that lie on them, and run against them. */
function split(points: readonly Triple[], triangles: number[][], open: readonly Open[], reach: number): void {
  const tree = new BoundsTree(open.map(({ from, to }) => grown(boundsOf([...points[from], ...points[to]]), reach)));
  const cuts = new Map<Open, Map<number, number>>();
  for (const { from: vertex, to: next } of open) {
    const at = points[vertex];
    let [best, place, least]: [Open | null, number, number] = [null, 0, reach];
    for (const side of tree.meeting({ low: at, high: at }).map((i) => open[i])) {
      const along = minus(points[side.to], points[side.from]);
      if (triangles[side.triangle].includes(vertex) || inner(along, minus(points[next], at)) >= 0) continue;
      const share = inner(minus(at, points[side.from]), along) / inner(along, along);
      const away = apart(between(points[side.from], points[side.to], share), at);
      if (share > 0 && share < 1 && away < least) [best, place, least] = [side, share, away];
    }
    if (best) cuts.set(best, (cuts.get(best) ?? new Map<number, number>()).set(vertex, place));
  }
  const done = new Set<number>();
  for (const [{ from, to, triangle }, places] of cuts) {
    if (done.has(triangle)) continue;
    done.add(triangle);
    const [apex] = triangles[triangle].filter((corner) => corner !== from && corner !== to);
    const chain = [from, ...[...places].sort((a, b) => a[1] - b[1]).map(([vertex]) => vertex), to];
    triangles[triangle] = [from, chain[1], apex];
    for (let k = 2; k < chain.length; k++) triangles.push([chain[k - 1], chain[k], apex]);
  }
}

/** Where borders meet, a loop turns back along the other one, so that it goes round one sliver. */
function loopsOf(points: readonly Triple[], open: readonly Open[]): number[][] {
  const leaving = new Map<number, number[]>();
  for (const { from, to } of open) leaving.set(from, [...(leaving.get(from) ?? []), to]);
  const loops: number[][] = [];
  for (const { from } of open) {
    for (const path = [from]; leaving.get(path[path.length - 1])?.length; ) {
      const [here, last] = [path[path.length - 1], path.at(-2) ?? from];
      const backwards = (to: number): number =>
        inner(unit(minus(points[to], points[here])), minus(points[last], points[here]));
      const ways = leaving.get(here) ?? [];
      const [next] = ways.sort((a, b) => backwards(b) - backwards(a)).splice(0, 1);
      if (path.includes(next)) loops.push(path.splice(path.indexOf(next)));
      path.push(next);
    }
  }
  return loops;
}

/** Two borders that never meet are two wide loops. Each such pair becomes one, by a slit between their nearest vertices. */
function joined(points: readonly Triple[], loops: readonly number[][]): number[][] {
  const measured = loops.map((loop) => {
    const corners = loop.map((vertex) => minus(points[vertex], points[loop[0]]));
    const next = (k: number): Triple => corners[(k + 1) % loop.length];
    const area = corners.reduce((sum, corner, k) => plus(sum, cross(corner, next(k)), 0.5), [0, 0, 0]);
    return { loop, area, length: corners.reduce((sum, corner, k) => sum + apart(corner, next(k)), 0) };
  });
  const wide = new Set(measured.filter(({ area, length }) => lengthOf(area) > WIDE * length * length));
  const result = measured.filter((each) => !wide.has(each)).map(({ loop }) => loop);
  for (const own of wide) {
    wide.delete(own);
    const [first] = own.loop;
    const partners = [...wide]
      .filter(({ area }) => lengthOf(plus(area, own.area)) < lengthOf(own.area) / 2)
      .flatMap((other) => other.loop.map((vertex, k) => ({ other, k, away: apart(points[vertex], points[first]) })))
      .filter(({ away }) => away < own.length / 8);
    if (partners.length === 0) {
      result.push(own.loop);
      continue;
    }
    const { other, k } = partners.reduce((a, b) => (b.away < a.away ? b : a));
    wide.delete(other);
    result.push([...own.loop, first, ...other.loop.slice(k), ...other.loop.slice(0, k + 1)]);
  }
  return result;
}

/** Fills each loop by its shortest diagonals first, of those that are not sides already. */
function fill(points: readonly Triple[], triangles: number[][], loops: readonly number[][]): void {
  const keyOf = (a: number, b: number): number => Math.min(a, b) * points.length + Math.max(a, b);
  const sides = new Set(triangles.flatMap(([a, b, c]) => [keyOf(a, b), keyOf(b, c), keyOf(c, a)]));
  for (const loop of loops) {
    const around = (k: number): number[] => [-1, 0, 1].map((step) => loop[(k + step + loop.length) % loop.length]);
    const costOf = ([a, , c]: number[]): number =>
      a === c || sides.has(keyOf(a, c)) ? Number.MAX_VALUE : apart(points[a], points[c]);
    while (loop.length >= 3) {
      const costs = loop.map((_, k) => costOf(around(k)));
      const k = costs.indexOf(Math.min(...costs));
      const [a, b, c] = around(k);
      triangles.push([c, b, a]);
      sides.add(keyOf(a, c));
      loop.splice(k, 1);
    }
  }
}

/** Where vertices coincide, those of the earlier part stay. */
export function stitched(parts: readonly Part[]): Part {
  const points: Triple[] = [];
  const loose: number[][] = [];
  for (const [own, cells] of parts) {
    for (let i = 0; i < cells.length / 3; i++) loose.push(tripleAt(cells, i).map((corner) => points.length + corner));
    for (let i = 0; i < own.length / 3; i++) points.push(tripleAt(own, i));
  }
  const all = Float64Array.from(points.flat());
  const bounds = boundsOf(all);
  const reach = SAME * Math.max(...[...bounds.low, ...bounds.high].map(Math.abs));
  const triangles = welded(points, loose, reach);
  let open = openSides(triangles, points.length);
  for (let before = Infinity; open.length < before; open = openSides(triangles, points.length)) {
    before = open.length;
    split(points, triangles, open, reach);
  }
  fill(points, triangles, joined(points, loopsOf(points, open)));
  return [all, triangles.flat()];
}
