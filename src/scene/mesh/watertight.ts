// Turns the triangles of a file into bodies that enclose a volume, or says why they do not.

import { InputError } from '../../errors.js';
import { BoundsTree, grown } from '../../mesh/bounds-tree.js';
import { signedVolume } from '../../mesh/columns.js';
import { between, lengthOf, plus, type Triple, times, tripleAt, unit } from '../../mesh/triple.js';
import { type Bounds, boundsOf, longestSide } from '../../mesh/vector.js';
import { doubleAreaOf, type Facets, nextSide, sidesOf, slackAlong, startOf } from '../../solid/shapes/facets.js';
import type { StartShape } from '../../solve/problem.js';
import type { TriangleMesh } from '../files.js';
import { FacetTree } from './crossing.js';
import { facingAlike, shellsOf, together, turnedInsideOut } from './shells.js';
import { weld } from './weld.js';

/** Points this close to the wall, relative to the mesh's extent, are on it. Files keep six or seven digits. */
const ON_WALL = 1e-6;

export interface Placement {
  scale: number;
  offset: readonly number[];
  /** It may then be open along z = 0. */
  onWall: boolean;
}

/** Each body faces outwards, and has its cavities. Bodies may touch and overlap. */
export function watertight(
  file: TriangleMesh,
  { scale, offset, onWall }: Placement,
  warn: (warning: string) => void,
): Facets[] {
  const welded = facingAlike(weld(file));
  const points = welded.points.map((value, i) => value * scale + offset[i % 3]);
  const mesh = { points, triangles: welded.triangles, rounding: times(welded.rounding, scale) };
  const extent = longestSide(boundsOf(points));
  for (let i = 2; onWall && i < points.length; i += 3) if (Math.abs(points[i]) < ON_WALL * extent) points[i] = 0;
  const isOnWall = (side: number): boolean =>
    onWall && [side, nextSide(side)].every((own) => startOf(mesh, own)[2] === 0);
  const all = shellsOf(mesh, isOnWall);
  const shells = all.filter(hasThickness);
  if (shells.length === 0) throw new InputError('encloses no volume');
  if (shells.length < all.length) {
    const place = startOf(all.find((shell) => !hasThickness(shell)) as Facets, 0);
    warn(`skips what has no thickness, as at (${place.map((value) => Number(value.toPrecision(4))).join(', ')}).`);
  }
  return bodiesOf(shells);
}

function hasThickness(shell: Facets): boolean {
  let doubt = 0;
  for (let t = 0; t < shell.triangles.length / 3; t++) doubt += slackAlong(shell.rounding, doubleAreaOf(shell, t)) / 4;
  return Math.abs(signedVolume(shell.points, shell.triangles)) > doubt;
}

/** A shell that lies within a body and faces the other way is its cavity. Any other is a body, whichever way it faces. */
function bodiesOf(shells: readonly Facets[]): Facets[] {
  const volumes = shells.map(({ points, triangles }) => signedVolume(points, triangles));
  const bounds = shells.map(({ points }) => boundsOf(points));
  const tree = new BoundsTree(bounds);
  const insides: FacetTree[] = [];
  const isWithin = (k: number, outer: number): boolean => {
    if (!encloses(bounds[outer], bounds[k])) return false;
    insides[outer] ??= new FacetTree(shells[outer]);
    return samplesOf(shells[k], Math.sign(volumes[k])).every((point) => insides[outer].contains(point));
  };
  const bodies = new Map<number, Facets[]>();
  const bySize = (a: number, b: number): number => Math.abs(volumes[a]) - Math.abs(volumes[b]);
  for (const k of [...shells.keys()].sort(bySize).reverse()) {
    const outer = tree
      .meeting(bounds[k])
      .filter((other) => bodies.has(other) && volumes[other] * volumes[k] < 0)
      .sort(bySize)
      .find((other) => isWithin(k, other));
    const shell = volumes[outer ?? k] < 0 ? turnedInsideOut(shells[k]) : shells[k];
    if (outer === undefined) bodies.set(k, [shell]);
    else bodies.get(outer)?.push(shell);
  }
  return [...bodies].sort(([a], [b]) => a - b).map(([, own]) => together(own));
}

function encloses(outer: Bounds, inner: Bounds): boolean {
  return [0, 1, 2].every((c) => outer.low[c] < inner.low[c] && inner.high[c] < outer.high[c]);
}

/** Just outside each facet: near its corners, and in its middle. */
function samplesOf(shell: Facets, facing: number): Triple[] {
  return Array.from({ length: shell.triangles.length / 3 }, (_, t) => {
    const [a, b, c] = sidesOf(t).map((side) => tripleAt(shell.points, shell.triangles[side]));
    const middle = plus(
      between(between(a, b), c, 0.37),
      unit(doubleAreaOf(shell, t)),
      facing * lengthOf(shell.rounding),
    );
    return [middle, ...[a, b, c].map((corner) => between(corner, middle, 0.01))];
  }).flat();
}

/** Few sets, in each of which no two bodies can touch. A slab is one, and all the posts on it are another. */
export function setsApart(bodies: readonly Facets[]): Facets[][] {
  const bounds = bodies.map(({ points, rounding }) => grown(boundsOf(points), Math.max(...rounding)));
  const tree = new BoundsTree(bounds);
  const sets: Facets[][] = [];
  const setOf: number[] = [];
  for (const [k, body] of bodies.entries()) {
    const taken = new Set(tree.meeting(bounds[k]).map((other) => setOf[other]));
    for (setOf[k] = 0; taken.has(setOf[k]); ) setOf[k]++;
    if (!sets[setOf[k]]?.push(body)) sets[setOf[k]] = [body];
  }
  return sets;
}

/** As a starting shape. */
export function liquidOf(bodies: readonly Facets[]): Extract<StartShape, { kind: 'mesh' }> {
  const { points, triangles } = together(bodies);
  return { kind: 'mesh', points, triangles, overlap: setsApart(bodies).length > 1 };
}
