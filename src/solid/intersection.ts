// The curves in which two faces cut each other, traced from seeds that a search of boxes finds.

import { distanceToBounds, grown, overlapOf } from '../mesh/bounds-tree.js';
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
} from '../mesh/triple.js';
import { type Bounds, longestSide } from '../mesh/vector.js';
import type { BlockFace } from './block.js';
import { cubics, line } from './shapes/curves.js';
import type { Curve } from './shapes/shape.js';
import { PROBE_LENGTH } from './solid.js';

/** Faces that cross at a smaller sine than this only touch, as a ball does the wall that it rests on. */
const TOUCHING = 1e-3;
/** Radians along one traced piece. Its cubic then strays by 4e-6 radii, before it is put back on the faces. */
const TURN = 0.2;
const MOST_NEWTON_STEPS = 30;
const MOST_PIECES = 20_000;

interface Station {
  point: Triple;
  tangent: Triple;
}

class Pair {
  private readonly probes = [0, 1].map(() => new Float64Array(PROBE_LENGTH));

  constructor(
    private readonly faces: readonly [BlockFace, BlockFace],
    private readonly precision: number,
  ) {}

  distances([x, y, z]: Triple): number[] {
    return this.faces.map((face, i) => face.project(x, y, z, this.probes[i]));
  }

  /** A point of both faces near this one, by Newton's method. */
  settle(start: Triple): Station | null {
    let point = start;
    for (let step = 0; step < MOST_NEWTON_STEPS; step++) {
      const [a, b] = this.distances(point);
      const [m, n] = this.probes.map((probe) => tripleAt(probe, 1));
      const tangent = cross(m, n);
      if (lengthOf(tangent) < TOUCHING) return null;
      const move = meeting(m, -a, n, -b);
      point = plus(point, move);
      if (lengthOf(move) < this.precision) return { point, tangent: unit(tangent) };
    }
    return null;
  }
}

/** Stations from a seed onwards, until the curve closes, leaves the box or meets a point where the faces touch. */
function follow(pair: Pair, seed: Station, way: number, box: Bounds, longest: number): Station[] {
  const stations = [seed];
  for (let step = longest; stations.length < MOST_PIECES && step > 1e-6 * longest; ) {
    const { point, tangent } = stations[stations.length - 1];
    if (distanceToBounds(box, ...point) > 0 && stations.length > 1) break;
    const guess = plus(point, tangent, way * step);
    const next = pair.settle(guess);
    if (!next || apart(next.tangent, tangent) > TURN || apart(next.point, guess) > TURN * step) {
      step /= 2;
      continue;
    }
    const ahead = way * inner(minus(seed.point, point), tangent);
    const returns =
      stations.length > 3 && ahead > 0 && apart(seed.point, plus(point, tangent, way * ahead)) < TURN * ahead;
    if (returns && ahead < 1.2 * step) return [...stations, seed];
    stations.push(next);
    step = Math.min(longest, 1.5 * step);
  }
  return stations;
}

function through(pair: Pair, stations: readonly Station[]): Curve {
  const pieces = stations.slice(1).map((end, i) => {
    const start = stations[i];
    // This length of the derivatives puts the cubic's middle on a circle through its ends.
    const length = apart(start.point, end.point) * (1 + apart(start.tangent, end.tangent) ** 2 / 16);
    return [start.point, times(start.tangent, length), end.point, times(end.tangent, length)];
  });
  const rough = cubics(pieces, stations[0] === stations[stations.length - 1]);
  return {
    ...rough,
    rough,
    at(t, out) {
      rough.at(t, out);
      const exact = pair.settle(tripleAt(out));
      if (!exact) return;
      out.set(times(exact.tangent, inner(exact.tangent, tripleAt(out, 1))), 3);
      out.set(exact.point);
    },
  };
}

function passesThrough(stations: readonly Station[], { point, tangent }: Station): boolean {
  return stations.slice(1).some((end, i) => {
    const start = stations[i];
    const detour = apart(start.point, point) + apart(point, end.point);
    return detour < (1 + TURN * TURN) * apart(start.point, end.point) && inner(tangent, start.tangent) > 0;
  });
}

/** They reach a little beyond the faces' own extents. `samePlace` is the distance within which points are one. */
export function intersectionsOf(a: BlockFace, b: BlockFace, samePlace: number): Curve[] {
  const box = overlapOf(grown(a.bounds, samePlace), grown(b.bounds, samePlace));
  const pair = new Pair([a, b], samePlace);
  const size = longestSide(box);
  const radius = Math.min(a.sheet.radius, b.sheet.radius);
  if (radius === Infinity) {
    const seed = pair.settle(between(box.low, box.high));
    return seed ? [line(plus(seed.point, seed.tangent, -size), plus(seed.point, seed.tangent, size))] : [];
  }
  // A box that is smaller than the radius has one seed, which may settle beside it.
  const window = size < radius ? grown(box, size) : box;
  const traced: Station[][] = [];
  const search = ({ low, high }: Bounds): void => {
    const centre = between(low, high);
    const reach = apart(low, high) / 2;
    if (pair.distances(centre).some((distance) => Math.abs(distance) > reach)) return;
    if (reach > radius / 2) {
      const sides = minus(high, low);
      const axis = sides.indexOf(Math.max(...sides));
      search({ low, high: high.with(axis, centre[axis]) });
      search({ low: low.with(axis, centre[axis]), high });
      return;
    }
    // From a corner too, since the centre may lie on an axis of symmetry, where the normals are parallel.
    const seed = pair.settle(centre) ?? pair.settle(between(centre, high));
    if (!seed || distanceToBounds(window, ...seed.point) > 0 || traced.some((known) => passesThrough(known, seed)))
      return;
    const longest = Math.min(size, radius) / 2;
    const onwards = follow(pair, seed, 1, window, longest);
    const closed = onwards.length > 1 && onwards[onwards.length - 1] === seed;
    traced.push(closed ? onwards : [...follow(pair, seed, -1, window, longest).slice(1).reverse(), ...onwards]);
  };
  search(box);
  return traced.filter((stations) => stations.length > 1).map((stations) => through(pair, stations));
}
