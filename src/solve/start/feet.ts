// The outlines that a cap's flat base wets on the tops of posts.

import { apart, between, type Triple, tripleAt } from '../../mesh/triple.js';
import { type Bounds, norm } from '../../mesh/vector.js';
import { rootBetween } from '../../numerics/root.js';
import type { BlockFace } from '../../solid/block.js';
import type { Edge } from '../../solid/edge.js';
import type { Corner } from '../../solid/edge-network.js';
import { signedArea } from '../../solid/pattern/polygon.js';
import type { ShapedSolid } from '../../solid/shaped-solid.js';
import { PROBE_LENGTH } from '../../solid/solid.js';
import { normalOf } from '../../solid/tracks.js';

/** A stretch of contact line, from 0 to 1, with the liquid on its left. */
export type Path = (t: number) => Triple;

export interface Disc {
  center: Triple;
  radius: number;
}

/** A top with more sides than this is a mask's, and no post's. */
const MOST_SIDES = 1000;
/** Along each edge of a top, in the search for the base's rim. */
const SAMPLES = 24;
/** In edge lengths: the least depth of a foot, and the least stretch that the rim leaves wet or dry beside a corner. */
const [LEAST_DEPTH, LEAST_STRETCH] = [0.8, 0.45];

export function partOf(path: Path, from: number, to: number): Path {
  return (t) => path(from + t * (to - from));
}

export function lengthAlong(path: Path): number {
  let length = 0;
  for (let k = 0; k < 8; k++) length += apart(path(k / 8), path((k + 1) / 8));
  return length;
}

/** The sides of each level top in a thin box, in order around it. Null where one has a hole there, or no end. */
function topsIn({ network }: ShapedSolid, box: Bounds, height: number): Path[][] | null {
  const slack = network.assembly.cornerSize;
  const isTop = (face: BlockFace): boolean =>
    face.sheet.radius === Infinity &&
    Math.abs(face.bounds.high[2] - height) + Math.abs(face.bounds.low[2] - height) < slack &&
    normalOf(face, [0, 0, height])[2] > 0;
  const left = new Set(network.edgesIn(box).filter((edge) => isTop(edge.left) || isTop(edge.right)));
  const tops: Path[][] = [];
  for (const first of left) {
    const face = isTop(first.left) ? first.left : first.right;
    if (face.bounds.high[0] === Infinity) return null;
    const outline: Path[] = [];
    for (let edge: Edge | undefined = first; outline.length === 0 || edge !== first; ) {
      if (!edge || (isTop(edge.left) && isTop(edge.right)) || outline.length > MOST_SIDES) return null;
      const [own, forward]: [Edge, boolean] = [edge, edge.left === face];
      outline.push(partOf((t) => own.pointAt(t), forward ? own.from : own.to, forward ? own.to : own.from));
      left.delete(own);
      const rays: Corner = own.closed ? [{ edge: own, forward }] : network.cornerOf(own, !forward);
      edge = rays.find((ray) => (ray.forward ? ray.edge.left : ray.edge.right) === face)?.edge;
    }
    const points = outline.flatMap((side) => [0, 1, 2, 3].flatMap((k) => side(k / 4).slice(0, 2)));
    if (signedArea(points) < 0) return null;
    tops.push(outline);
  }
  return tops;
}

/** The ranges of a side where `excess` is negative. No short stretch is left, wet or dry. */
function rangesWithin(side: Path, excess: (point: Triple) => number, shortest: number): number[][] {
  const least = Math.min(0.5, shortest / lengthAlong(side));
  const at = (t: number): number => excess(side(t));
  const ranges: number[][] = [];
  for (let k = 0; k < SAMPLES; k++) {
    const [a, b] = [k / SAMPLES, (k + 1) / SAMPLES];
    if (at(a) >= 0 && at(b) >= 0) continue;
    const crossing = at(a) < 0 && at(b) < 0 ? b : rootBetween(at, a, b, at(a), at(b));
    const [from, to] = at(a) < 0 ? [a, crossing] : [crossing, b];
    const last = ranges.at(-1);
    if (last && from - last[1] < least) last[1] = to;
    else ranges.push([from, to]);
  }
  return ranges
    .filter(([from, to]) => to - from >= least)
    .map(([from, to]) => [from < least ? 0 : from, to > 1 - least ? 1 : to]);
}

/**
 * One closed line for each top that the disc reaches. A sliver could not be meshed, and a line that is all but flush
 * with its face would at once advance, so a foot is at least about one `edge` deep. Null where the tops are not simple.
 */
export function feetUnder({ center, radius }: Disc, solid: ShapedSolid, edge: number): Path[][] | null {
  const [x, y, z] = center;
  const tops = topsIn(solid, { low: [x - radius, y - radius, z], high: [x + radius, y + radius, z] }, z);
  const reachOf = (point: Triple): number => norm(point[0] - x, point[1] - y, 0);
  const probe = new Float64Array(PROBE_LENGTH);
  const across =
    (from: Triple, to: Triple): Path =>
    (t) => {
      const point = between(from, to, t);
      const scale = (reachOf(from) + t * (reachOf(to) - reachOf(from))) / reachOf(point);
      solid.nearest(...between(center, point, scale), probe);
      return tripleAt(probe);
    };
  const footOn = (sides: Path[]): Path[] => {
    const reaches = sides.flatMap((side) => Array.from({ length: SAMPLES }, (_, k) => reachOf(side(k / SAMPLES))));
    const nearest = Math.min(...reaches);
    if (nearest >= radius) return [];
    const own = Math.max(radius, nearest + LEAST_DEPTH * edge);
    if (Math.max(...reaches) < own + LEAST_STRETCH * edge) return sides;
    const held = sides.flatMap((side) =>
      rangesWithin(side, (point) => reachOf(point) - own, LEAST_STRETCH * edge).map(([a, b]) => partOf(side, a, b)),
    );
    return held.flatMap((path, i) => {
      const [end, next] = [path(1), held[(i + 1) % held.length](0)];
      return apart(end, next) < solid.network.assembly.cornerSize ? [path] : [path, across(end, next)];
    });
  };
  return tops?.map(footOn).filter((foot) => foot.length > 0) ?? null;
}
