// Parts a file's triangles into closed shells, each with corners of its own, or says why they do not close.

import { InputError } from '../../errors.js';
import { between, cross, inner, minus, type Triple, tangentsOf, unit } from '../../mesh/triple.js';
import { DisjointSets } from '../../numerics/disjoint-sets.js';
import { chordOf, type Facets, facetOf, nextSide, sidesOf, startOf } from '../../solid/shapes/facets.js';
import { OpenEdges, type Welded } from './weld.js';

/** Radians. Facets that leave an edge this nearly alike lie on one another. */
const SAME_WAY = 1e-4;

export function refuseAt(fault: string, place: Triple): never {
  throw new InputError(`${fault} at (${place.map((value) => Number(value.toPrecision(4))).join(', ')})`);
}

/** Turns the facets that face against those around them. Where two are alone on an edge, they run along it both ways. */
export function facingAlike(mesh: Welded): Welded {
  const { triangles } = mesh;
  const open = new OpenEdges(mesh);
  for (let side = 0; side < triangles.length; side++) open.walk(side);
  if (![...open.excess.values()].some((excess) => excess % 2 === 0)) return mesh;
  const edges = sidesByEdge(open, triangles.keys());
  const turned = triangles.slice();
  const seen = new Set<number>();
  for (let seed = 0; seed < triangles.length / 3; seed++) {
    const against = new Map<number, boolean>(seen.has(seed) ? [] : [[seed, false]]);
    for (const [facet, isAgainst] of against) {
      seen.add(facet);
      for (const side of sidesOf(facet)) {
        const others = (edges.get(open.edgeOf(side)) as number[]).filter((other) => other !== side);
        if (others.length !== 1 || against.has(facetOf(others[0]))) continue;
        against.set(facetOf(others[0]), isAgainst !== (triangles[others[0]] === triangles[side]));
      }
    }
    const most = 2 * [...against.values()].filter(Boolean).length > against.size;
    for (const [facet, isAgainst] of against)
      if (isAgainst !== most) turned.subarray(3 * facet, 3 * facet + 3).reverse();
  }
  return { ...mesh, triangles: turned };
}

function sidesByEdge(open: OpenEdges, sides: Iterable<number>): Map<number, number[]> {
  const edges = new Map<number, number[]>();
  for (const side of sides) if (!edges.get(open.edgeOf(side))?.push(side)) edges.set(open.edgeOf(side), [side]);
  return edges;
}

/** The sides that `mayStayOpen` have the twin −1. */
export function shellsOf(mesh: Welded, mayStayOpen: (side: number) => boolean): Facets[] {
  const twins = new Int32Array(mesh.triangles.length).fill(-1);
  const open = new OpenEdges(mesh);
  const kept = new Set<number>();
  // Programs write one body after another. So a body ends where all is closed, whatever it shares with the next.
  for (let t = 0, first = 0; t < twins.length / 3; t++) {
    for (const side of sidesOf(t)) if (!mayStayOpen(side)) open.walk(side);
    if (open.excess.size > 0) continue;
    const facets = [...withoutFins(mesh, first, t + 1)];
    for (const facet of facets) kept.add(facet);
    for (const sides of sidesByEdge(open, facets.flatMap(sidesOf)).values()) pair(mesh, sides, twins);
    first = t + 1;
  }
  for (const [edge, excess] of open.excess) {
    const sides = [...twins.keys()].filter((side) => open.edgeOf(side) === edge);
    const middle = between(startOf(mesh, sides[0]), startOf(mesh, nextSide(sides[0])));
    if (excess % 2 === 0) refuseAt('has triangles that face opposite ways', middle);
    refuseAt(sides.length > 1 ? 'has a spare triangle on an edge' : 'is not closed: it has a hole', middle);
  }
  const [shells, corners] = [new DisjointSets(twins.length / 3), new DisjointSets(twins.length)];
  for (const [side, twin] of twins.entries()) {
    if (twin < 0) continue;
    shells.unite(facetOf(side), facetOf(twin));
    corners.unite(side, nextSide(twin));
  }
  const [vertexOf, sideOf] = [new Int32Array(twins.length).fill(-1), new Int32Array(twins.length)];
  return shells
    .groups()
    .filter(([first]) => kept.has(first))
    .map((facets) => {
      const sides = facets.flatMap(sidesOf);
      const points: number[] = [];
      for (const [k, side] of sides.entries()) {
        sideOf[side] = k;
        if (vertexOf[corners.find(side)] < 0)
          vertexOf[corners.find(side)] = points.push(...startOf(mesh, side)) / 3 - 1;
      }
      return {
        points: Float64Array.from(points),
        triangles: Uint32Array.from(sides, (side) => vertexOf[corners.find(side)]),
        twins: Int32Array.from(sides, (side) => (twins[side] < 0 ? -1 : sideOf[twins[side]])),
        rounding: mesh.rounding,
      };
    });
}

/** Of a range of facets, those that do not lie back to back with another on the same corners. */
function withoutFins({ triangles }: Welded, from: number, to: number): Set<number> {
  const kept = new Set<number>();
  const known = new Map<string, number[]>();
  for (let t = from; t < to; t++) {
    const least = sidesOf(t).reduce((a, b) => (triangles[b] < triangles[a] ? b : a));
    const [a, b, c] = [triangles[least], triangles[nextSide(least)], triangles[nextSide(nextSide(least))]];
    const back = known.get(`${a} ${c} ${b}`)?.pop();
    if (back !== undefined) kept.delete(back);
    else {
      kept.add(t);
      if (!known.get(`${a} ${b} ${c}`)?.push(t)) known.set(`${a} ${b} ${c}`, [t]);
    }
  }
  return kept;
}

/** Pairs the sides of one edge so that each two have solid between them. */
function pair(mesh: Welded, sides: number[], twins: Int32Array): void {
  const { triangles } = mesh;
  const isForward = (side: number): boolean => triangles[side] === triangles[sides[0]];
  let around = sides;
  if (sides.length > 2) {
    const axis = unit(chordOf(mesh, sides[0]));
    const [u] = tangentsOf(axis);
    const angleOf = (side: number): number => {
      const out = minus(startOf(mesh, nextSide(nextSide(side))), startOf(mesh, side));
      // Each is turned a little into its own solid, which parts two bodies that touch.
      const angle = Math.atan2(inner(out, cross(axis, u)), inner(out, u)) + (isForward(side) ? -SAME_WAY : SAME_WAY);
      return (angle + 2 * Math.PI) % (2 * Math.PI);
    };
    around = sides.toSorted((a, b) => angleOf(a) - angleOf(b));
  }
  // About the axis, solid begins at a side that runs against it and ends at one that runs with it.
  const begun: number[] = [];
  for (const [k, side] of [...around, ...around].entries()) {
    if (!isForward(side)) {
      if (k < around.length) begun.push(side);
    } else if (twins[side] < 0 && begun.length > 0) {
      twins[side] = begun.pop() as number;
      twins[twins[side]] = side;
    }
  }
}

export function turnedInsideOut(shell: Facets): Facets {
  // With its corners in reverse, a triangle's first two sides change places.
  const moved = (side: number): number => (side < 0 || side % 3 === 2 ? side : side + 1 - 2 * (side % 3));
  return {
    ...shell,
    triangles: shell.triangles.map((_, side) => shell.triangles[side + 2 - 2 * (side % 3)]),
    twins: shell.twins.map((_, side) => moved(shell.twins[moved(side)])),
  };
}

export function together(shells: readonly Facets[]): Facets {
  if (shells.length === 1) return shells[0];
  const total = (key: 'points' | 'twins'): number => shells.reduce((sum, shell) => sum + shell[key].length, 0);
  const points = new Float64Array(total('points'));
  const [triangles, twins] = [new Uint32Array(total('twins')), new Int32Array(total('twins'))];
  let [vertices, sides] = [0, 0];
  for (const shell of shells) {
    points.set(shell.points, 3 * vertices);
    for (const [side, twin] of shell.twins.entries()) {
      triangles[sides + side] = vertices + shell.triangles[side];
      twins[sides + side] = twin < 0 ? twin : sides + twin;
    }
    vertices += shell.points.length / 3;
    sides += shell.twins.length;
  }
  return { points, triangles, twins, rounding: shells[0].rounding };
}
