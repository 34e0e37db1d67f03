// The first surface of a bath: its level, cut by the solids.

import { potentialOf } from '../../energy/gravity.js';
import { contentOn } from '../../energy/liquid.js';
import { InputError } from '../../errors.js';
import { grown } from '../../mesh/bounds-tree.js';
import { panel } from '../../mesh/element.js';
import { extentOf } from '../../mesh/extent.js';
import { split } from '../../mesh/parts.js';
import { fromChain, fromTriangles, type Surface } from '../../mesh/surface.js';
import { between, minus, plus, type Triple, tripleAt } from '../../mesh/triple.js';
import { type Bounds, boundsOf, distance, longestSide } from '../../mesh/vector.js';
import type { Work } from '../../numerics/work.js';
import { fittedFrom } from '../../solid/fit/fit.js';
import type { ShapedSolid } from '../../solid/shaped-solid.js';
import { PROBE_LENGTH } from '../../solid/solid.js';
import { virtualFacesUnder } from '../../solid/virtual.js';
import { gainsOf, isOpen, measuresOf } from '../bath.js';
import { type Body, FEATURE_RANGE, newBody } from '../body.js';
import type { Bath, BathStart, Problem } from '../problem.js';

/** Edges across the room's narrower side, away from the solids. */
const ACROSS = 3;
/** In the finest grain. A level is flush with a solid's top to rounding. */
const FLUSH = 1e-4;
/** In the same: a level this far from a top is clear of it. */
const BESIDE = 3e-3;
/** In grains: a level that grazes the top of a ball is resolved by the ball. */
const LEAST_RADIUS = 0.125;
/** The widest meniscus gives the size, unless it is more than so many times the narrowest. */
const MOST_RATIO = 16;
/** In edges: the rough mesh is shifted by this much, so that its edges follow none of the solids'. */
const ASKEW = 0.137;

/** In grains. */
const THINNEST_WALL = 2 ** -7;

const probe = new Float64Array(PROBE_LENGTH);

/** Within a cell's mirrors, or a bath's own far faces. */
export function roomIn({ plan }: ShapedSolid): Bounds {
  return plan.pieces.find(({ outside }) => outside)?.shape.bounds as Bounds;
}

/** The narrowest width of the solids near a point, or their distance from it if that is more, up to `most`. */
export function grainNear(solid: ShapedSolid, point: Triple, most: number): number {
  const here = boundsOf(point);
  let reach = most;
  while (solid.grainIn(grown(here, reach / 2)) < reach / 2) reach /= 2;
  const grain = Math.min(reach, solid.grainIn(grown(here, reach / 2)));
  // What a cut leaves of a shape, as the wall of a tube, may be far thinner than either.
  const away = Math.abs(solid.nearest(...point, probe));
  if (away > grain || Math.abs(probe[5]) > Math.SQRT1_2) return grain;
  const [foot, normal] = [tripleAt(probe), tripleAt(probe, 1)];
  for (let depth = THINNEST_WALL * grain; depth < grain; depth *= 2)
    if (!solid.contains(...plus(foot, normal, -depth))) return Math.min(grain, Math.max(depth, 2 * away));
  return grain;
}

/** A level sheet that reaches beyond the room, with its normal out of the liquid. */
function roughSheet(
  room: Bounds,
  { level, above }: BathStart,
  edge: number,
  grainAt: (point: Triple) => number,
  dimension: 2 | 3,
): Surface {
  const [nx, ny] = [0, 1].map((c) => Math.ceil((room.high[c] - room.low[c]) / edge) + 3);
  const placeOf = (c: number, i: number): number => room.low[c] + (i - 1 - ASKEW * (c + 1)) * edge;
  if (dimension === 2) {
    const points: Triple[] = [[placeOf(0, 0), 0, level]];
    for (let [last] = points; last[0] < placeOf(0, nx); points.push(last))
      last = plus(last, [Math.min(edge, grainAt(last) / 4), 0, 0]);
    return fromChain(panel(2), Float64Array.from((above ? points.reverse() : points).flat()), false);
  }
  const [points, triangles]: number[][] = [[], []];
  for (let j = 0; j <= ny; j++) {
    for (let i = 0; i <= nx; i++) {
      const [a, b] = [j * (nx + 1) + i, (j + 1) * (nx + 1) + i];
      points.push(placeOf(0, i), placeOf(1, j), level);
      if (i < nx && j < ny) triangles.push(a, a + 1, b + 1, a, b + 1, b);
    }
  }
  return fromTriangles(points, above ? triangles.reverse() : triangles);
}

function* levelSurface(bath: BathStart, solid: ShapedSolid, room: Bounds, dimension: 2 | 3): Work<Surface> {
  const { level, above, key } = bath;
  const sides = minus(room.high, room.low).slice(0, dimension - 1);
  const longest = Math.max(Math.min(...sides) / ACROSS, Math.max(...sides) / ACROSS ** 4);
  const finest = Math.min(longest, solid.grainIn({ low: room.low.with(2, level), high: room.high.with(2, level) }));
  const grainAt = (point: Triple): number => grainNear(solid, point, 4 * longest);
  const lengths = { longest, shortest: dimension === 3 ? finest / 3 : longest, turn: 0.6, grainAt };
  const cutAt = (height: number): Work<Surface | null> =>
    fittedFrom(
      roughSheet(room, { ...bath, level: height }, longest, grainAt, dimension),
      (_x, _y, z) => (above ? height - z : z - height),
      solid,
      lengths,
      FLUSH * finest,
    );
  const surface = yield* cutAt(level);
  if (!surface) throw new InputError(`${key}.level leaves the bath no surface: at that height there is only solid`);
  const { low, high } = extentOf(surface);
  if (high[2] - low[2] < BESIDE * finest) return surface;
  // The fit has dented it, which may lift it off a face that it is flush with. Just within that solid it cuts the sides.
  const side = [-1, 1].find((way) =>
    Array.from(surface.mesh.onRim.keys()).some((node) => {
      const [x, y] = tripleAt(surface.points, node);
      return solid.contains(x, y, level + way * FLUSH * finest) && !solid.contains(x, y, level - way * FLUSH * finest);
    }),
  );
  return (side && (yield* cutAt(level + side * BESIDE * finest))) || surface;
}

/** The radius of a circle as long as each loop of the rim that has a contact line. */
function radiiOf(surface: Surface, solid: ShapedSolid, extent: number): number[] {
  const { points, mesh } = surface;
  const { rim, loopStarts } = mesh;
  const virtual = virtualFacesUnder(surface, solid, extent);
  const lengthOf = (at: number): number => distance(points, rim[at], points, rim[at + 1]);
  return loopStarts.slice(1).flatMap((end, loop) => {
    const edges = Array.from({ length: end - loopStarts[loop] }, (_, k) => loopStarts[loop] + k);
    const own = edges.filter((edge) => !virtual[edge]);
    if (own.length === 0) return [];
    const radius = edges.reduce((sum, edge) => sum + lengthOf(3 * edge) + lengthOf(3 * edge + 1), 0) / (2 * Math.PI);
    const around = boundsOf(own.flatMap((edge) => tripleAt(points, rim[3 * edge])));
    const grain = solid.grainIn(grown(around, FLUSH * radius));
    return Math.max(radius, grain < Infinity ? LEAST_RADIUS * grain : 0);
  });
}

/**
 * The length to resolve by. A thin plate has as wide a meniscus as a thick one, so of a solid its middle side counts, and
 * in 2D its longer one. In 3D that stands in for the contact lines only where there are none yet.
 */
function sizeOfBath(surface: Surface, solid: ShapedSolid, { gravity, dimension }: Problem): number {
  const extent = longestSide(boundsOf(surface.points));
  const sheets = split(surface).map(({ points }) => longestSide(boundsOf(points)) / 2);
  const radii = dimension === 3 ? radiiOf(surface, solid, extent) : [];
  const halfWidths = (radii.length > 0 ? [] : solid.plan.pieces.filter(({ virtual }) => !virtual)).map(
    ({ shape: { bounds } }) => {
      const [x, y, z] = minus(bounds.high, bounds.low);
      return (dimension === 3 ? [x, y, z].sort((a, b) => a - b)[1] : Math.max(x, z)) / 2;
    },
  );
  const lengths = [...radii, ...halfWidths];
  const ofSolids = lengths.length > 0 ? Math.min(Math.max(...lengths), MOST_RATIO * Math.min(...lengths)) : Infinity;
  return Math.min(gravity?.capillaryLength ?? Infinity, ...sheets, ofSolids);
}

/** `saved` is the surface of an earlier result. Throws a FitFailure, or an InputError that names its key. */
export function* bathBody(start: BathStart, saved: Surface | undefined, problem: Problem): Work<Body> {
  const { level, above, endless, key } = start;
  const solid = problem.solid as ShapedSolid;
  const surface = saved ?? (yield* levelSurface(start, solid, roomIn(solid), problem.dimension));
  const head = potentialOf(problem, 0).alongZ * level;
  const pressure = endless ? head : undefined;
  if (!endless && typeof problem.pressure !== 'number' && isOpen(surface, solid)) {
    throw new InputError(
      `pressure is missing, and the bath ${key} needs it, as no solids close it. ` +
        `At its level, a pressure of ${Number(head.toPrecision(6)) + 0} leaves it flat.`,
    );
  }
  const earlier = start.saved?.bath;
  const size = earlier?.size ?? sizeOfBath(surface, solid, problem);
  const now = measuresOf(surface, solid);
  const bath: Bath = { level, above, endless, size, start: earlier ? gainsOf(now, earlier.gains) : now };
  const { low, high } = boundsOf(surface.points);
  return {
    ...newBody(surface, contentOn(surface, solid)[0], 0, solid),
    size,
    feature: FEATURE_RANGE[1] * size,
    anchor: between(low, high),
    bath,
    ...(pressure !== undefined && { pressure }),
  };
}
