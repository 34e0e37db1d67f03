// Liquid that starts symmetric, among solids and forces that are so too, stays symmetric under exact arithmetic. If it
// comes to rest lopsided, the mesh chose the side. That check spans the whole way, with all its changes of topology.

import { potentialOf } from '../energy/gravity.js';
import { centroidOf, contentOn } from '../energy/liquid.js';
import { BoundsTree, grown } from '../mesh/bounds-tree.js';
import { extentOf } from '../mesh/extent.js';
import { sizeOf } from '../mesh/integrals.js';
import { separation } from '../mesh/proximity.js';
import { apart, plus, type Triple, tripleAt } from '../mesh/triple.js';
import { type Bounds, enclose, longestSide } from '../mesh/vector.js';
import { type Coating, cosineOn, onCoating } from '../solid/coating.js';
import { PROBE_LENGTH, type Solid } from '../solid/solid.js';
import { imagesOf } from '../solid/virtual.js';
import type { Body } from './body.js';
import type { FreeSolid, Problem } from './problem.js';
import { allSymmetries, SAME_COSINE, SYMMETRIES } from './symmetry.js';

/** What the liquid as a whole has had since it started. */
export interface SharedSymmetry {
  /** The (x, y) of their axis. */
  centre: number[];
  /** Indices into the list of symmetries. */
  kept: number[];
  /** Around the start. */
  bounds: Bounds;
  /** Solids and patterns that are within this length of their images count as symmetric. */
  blur: number;
}

/** In sizes: how far a drop's centroid and its surface may be from their images. A start's mesh is coarse. */
type Slack = readonly [centroid: number, surface: number];
const AT_START: Slack = [5e-3, 0.03];
/** At rest that is this many sizes, or so many times the estimated error. */
const AT_REST = { sizes: 0.05, errors: 4 };
/** In widths of the widest drop. Its mesh gives the axis no better, and a symmetric solid's facets need not be symmetric. */
const BLUR = 2e-3;
/** Samples of the solid: beside the contact lines, within this many sizes, and then all around the liquid. */
const [SAMPLES, BESIDE] = [1024, 0.05];
/** Multiples of these fill a cube evenly, and fall on no edge of a pattern. */
const SCATTER = [0.8191725134, 0.6710436067, 0.5497004779];

function imageOf([x, y, z]: Triple, index: number, [cx, cy]: readonly number[]): Triple {
  const [a, b, c, d] = SYMMETRIES[index].map;
  return [cx + a * (x - cx) + b * (y - cy), cy + c * (x - cx) + d * (y - cy), z];
}

const centroidsOf = (bodies: readonly Body[], { solid }: Problem): Triple[] =>
  bodies.map(({ surface }) => centroidOf(contentOn(surface, solid)));

/** Finds a body that a symmetry does not carry onto one like it, or −1. */
function oddOneFinder(bodies: readonly Body[], centroids: readonly Triple[], centre: readonly number[], slack: Slack) {
  const tree = new BoundsTree(centroids.map((at) => ({ low: at, high: at })));
  return (index: number): number =>
    bodies.findIndex(({ surface, volume, symmetries }, i) => {
      const { mesh, points } = surface;
      const size = sizeOf(volume, mesh.element.dimension);
      const image = imageOf(centroids[i], index, centre);
      const twins = tree
        .meeting(grown({ low: image, high: image }, slack[0] * size))
        .filter((k) => Math.abs(sizeOf(bodies[k].volume, mesh.element.dimension) - size) < slack[0] * size);
      if (!twins.includes(i)) return twins.length === 0;
      if (symmetries.includes(index)) return false;
      const mirrored = new Float64Array(points.length);
      for (let node = 0; node < mesh.nodeCount; node++)
        mirrored.set(imageOf(tripleAt(points, node), index, centre), 3 * node);
      return separation(surface, { mesh, points: mirrored }, 2 * slack[1] * size) > slack[1] * size;
    });
}

/** Whether its load or its weight would take it to one side. */
const isLoadedAside = ({ load, arm, radius }: FreeSolid): boolean =>
  Math.hypot(load[0], load[1]) > 0 || Math.hypot(arm[0], arm[1]) > BLUR * radius;

/** Undefined where the liquid has none, or is not on its way to rest. */
export function symmetryOf(bodies: readonly Body[], problem: Problem): SharedSymmetry | undefined {
  if (bodies.length === 0 || typeof problem.stop !== 'string') return undefined;
  if (problem.free?.some(isLoadedAside)) return undefined;
  const centroids = centroidsOf(bodies, problem);
  const volume = bodies.reduce((sum, body) => sum + body.volume, 0);
  const centre = [0, 1].map((c) => bodies.reduce((sum, body, i) => sum + body.volume * centroids[i][c], 0) / volume);
  const oddOne = oddOneFinder(bodies, centroids, centre, AT_START);
  const kept = allSymmetries(problem.dimension).filter((index) => oddOne(index) < 0);
  const extents = bodies.map(({ surface }) => extentOf(surface));
  const blur = BLUR * extents.reduce((widest, extent) => Math.max(widest, longestSide(extent)), 0);
  return kept.length > 0 ? { centre, kept, bounds: enclose(extents), blur } : undefined;
}

function* samplesAround({ surface, size }: Body, { low, high }: Bounds): Generator<Triple> {
  const { rim, element } = surface.mesh;
  for (let k = 1; k <= 2 * SAMPLES; k++) {
    const shares = SCATTER.map((step) => (k * step) % 1);
    const [x, y, z] =
      k <= SAMPLES && rim.length > 0
        ? plus(tripleAt(surface.points, rim[3 * (k % (rim.length / 3))]), plus(shares, [1, 1, 1], -0.5), BESIDE * size)
        : shares.map((share, c) => low[c] + share * (high[c] - low[c]));
    yield [x, element.dimension === 3 ? y : 0, z];
  }
}

/** Whether the solid's shape and its angles are the same at these points as at their images. */
function isAlike(solid: Solid, points: Iterable<Triple>, map: (point: Triple) => Triple, within: number): boolean {
  const probe = new Float64Array(PROBE_LENGTH);
  const look = (point: Triple) => ({ distance: solid.nearest(...point, probe), foot: tripleAt(probe) });
  const coatingAt = (foot: Triple): Coating | undefined => {
    const faces = solid.facesAt(...foot, within);
    return faces.length === 1 ? faces[0].coating : undefined;
  };
  for (const point of points) {
    const [here, there] = [look(point), look(map(point))];
    if (Math.abs(here.distance - there.distance) > within) return false;
    // On an edge, or midway between two faces, either face may be found.
    if (!Number.isFinite(here.distance) || apart(map(here.foot), there.foot) > within) continue;
    const [own, other] = [coatingAt(here.foot), coatingAt(there.foot)];
    if (!own || !other) continue;
    const [x, y] = onCoating(other, there.foot);
    for (const side of ['advancing', 'receding'] as const) {
      const cosine = cosineOn(own, side, here.foot);
      const near = [-within, 0, within].flatMap((dx) =>
        [-within, 0, within].map((dy) => other[side].cosineAt(x + dx, y + dy)),
      );
      if (cosine < Math.min(...near) - SAME_COSINE || cosine > Math.max(...near) + SAME_COSINE) return false;
    }
  }
  return true;
}

export interface Inspection {
  /** What is left of it. */
  symmetry?: SharedSymmetry;
  /** The index of a body that has lost a symmetry for no cause, and its (x, y). */
  lopsided?: { index: number; at: number[] };
}

/** The bodies have come to rest under this problem. */
export function inspectSymmetry(symmetry: SharedSymmetry, bodies: readonly Body[], problem: Problem): Inspection {
  const { solid, tolerance } = problem;
  const { centre, blur } = symmetry;
  const error = bodies.reduce(
    (most, { phase }) => Math.max(most, (phase.kind === 'rest' && !problem.passing && phase.errorEstimate) || 0),
    tolerance,
  );
  const images = bodies.reduce((most, { surface }) => Math.max(most, imagesOf(surface, solid)), 1);
  const slack = Math.max(AT_REST.sizes, AT_REST.errors * error) * images ** (1 / problem.dimension);
  const centroids = centroidsOf(bodies, problem);
  const oddOne = oddOneFinder(bodies, centroids, centre, [slack, slack]);
  const level = potentialOf(problem, 0).alongX === 0;
  const kept: number[] = [];
  for (const index of symmetry.kept.filter((each) => level || SYMMETRIES[each].map[0] === 1)) {
    const odd = oddOne(index);
    if (odd < 0) {
      kept.push(index);
      continue;
    }
    const bounds = enclose([symmetry.bounds, ...bodies.map(({ surface }) => extentOf(surface))]);
    const map = (point: Triple): Triple => imageOf(point, index, centre);
    if (!solid || isAlike(solid, samplesAround(bodies[odd], bounds), map, blur))
      return { lopsided: { index: odd, at: centroids[odd].slice(0, 2) } };
  }
  return kept.length > 0 ? { symmetry: { ...symmetry, kept } } : {};
}
