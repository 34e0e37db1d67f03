// A cap whose flat base lies on the tops of many posts. Its surface is laid out in a plane, conformally, and
// triangulated there around its feet, so each post costs a few points and no search.

import Delaunator from 'delaunator';
import { BoundsTree, grown } from '../../mesh/bounds-tree.js';
import type { Sizing } from '../../mesh/edit/sizing.js';
import { fromTriangles, type Surface } from '../../mesh/surface.js';
import { apart, between, minus, plus, type Triple, tripleAt } from '../../mesh/triple.js';
import { boundsOf, norm } from '../../mesh/vector.js';
import { ShapedSolid } from '../../solid/shaped-solid.js';
import { nextSide } from '../../solid/shapes/facets.js';
import { PROBE_LENGTH, type Solid } from '../../solid/solid.js';
import { type Disc, feetUnder, lengthAlong, type Path, partOf } from './feet.js';
import type { NewShape } from './figure.js';

/** A cap on fewer tops is fitted as any other shape, which keeps the angle at its line. */
const FEWEST_FEET = 3;
/** In grains of the solid: the edges around the base's rim. */
const AT_THE_RIM = 0.5;
/** Edges grow by this share of their distance from that rim. */
const GRADING = 0.4;
/** A foot has at least this many edges, and its line turns by at most so many radians along one. */
const [FEWEST_EDGES, MOST_TURN] = [6, 0.7];
/** In a ring's spacing: its points keep this far from the feet. */
const CLEAR = 0.6;
/** Each halves the edges of the feet that the triangulation lacks, and the chords between feet. */
const MOST_ROUNDS = 5;
/** In edge lengths: the least height of an inner node above the solid. */
const HEADROOM = 0.01;

/** The cap's section, as (reach, height) from the middle of its base. No mesh follows a crease, so it has a round lip. */
class Section {
  /** Where the flat part ends. */
  readonly flat: number;
  /** The polar angle at which the sphere meets the lip. */
  private readonly angle: number;

  constructor(
    private readonly radius: number,
    private readonly rise: number,
    private readonly lip: number,
  ) {
    this.angle = Math.acos((lip - rise) / (radius - lip));
    this.flat = (radius - lip) * Math.sin(this.angle);
  }

  get length(): number {
    return this.flat + this.lip * (Math.PI - this.angle) + this.radius * this.angle;
  }

  /** By arc length from the middle of the base. */
  at(along: number): [reach: number, height: number] {
    const { flat, lip, radius, rise, angle } = this;
    if (along <= flat) return [along, 0];
    const [turn, polar] = [(along - flat) / lip, (this.length - along) / radius];
    return polar < angle
      ? [radius * Math.sin(polar), rise + radius * Math.cos(polar)]
      : [flat + lip * Math.sin(turn), lip * (1 - Math.cos(turn))];
  }

  nearest(reach: number, height: number): [reach: number, height: number] {
    const { flat, lip, radius, rise, angle } = this;
    const polar = Math.atan2(reach, height - rise);
    const turn = Math.max(0, Math.min(Math.PI - angle, Math.atan2(reach - flat, lip - height)));
    const away = ([r, z]: number[]): number => norm(r - reach, z - height, 0);
    return [Math.min(reach, flat), flat + lip * turn, this.length - radius * Math.min(polar, angle)]
      .map((along) => this.at(along))
      .reduce((best, other) => (away(other) < away(best) ? other : best));
  }
}

/** Points in space, each with its place in the plane. */
interface Layout {
  points: Triple[];
  places: number[];
}

function edgesOf(foot: readonly Path[], longest: number): Path[] {
  const lengths = foot.map(lengthAlong);
  const most = Math.min(longest, lengths.reduce((sum, length) => sum + length) / FEWEST_EDGES);
  return foot.flatMap((path, i) => {
    const [a, b, c] = [0, 0.1, 0.2].map(path);
    const turn = (20 * apart(between(a, c), b)) / apart(a, b);
    const count = Math.ceil(Math.max(lengths[i] / most, turn / MOST_TURN) - 1e-6);
    return Array.from({ length: count }, (_, k) => partOf(path, k / count, (k + 1) / count));
  });
}

/** Rings from just within the base's rim to near the apex, which is the plane's point at infinity. */
function ringsOf(section: Section, [x, y, z]: Triple, spacingAt: (along: number) => number, feet: Path[][]): Layout {
  const layout: Layout = { points: [], places: [] };
  const outlines = feet.map((foot) => foot.flatMap((edge) => [edge(0), edge(0.5)]));
  const tree = new BoundsTree(outlines.map((outline) => boundsOf(outline.flat())));
  let along = Math.max(section.flat / 2, section.flat - 0.87 * spacingAt(section.flat));
  for (let ring = 0, planar = along; along < section.length - 0.7 * spacingAt(along); ring++) {
    const [spacing, [reach, height]] = [spacingAt(along), section.at(along)];
    const count = 4 * Math.max(2, Math.round((Math.PI * reach) / (2 * spacing)));
    for (let i = 0; i < count; i++) {
      const azimuth = (2 * Math.PI * (i + (ring % 2) / 2)) / count;
      const place: Triple = [x + planar * Math.cos(azimuth), y + planar * Math.sin(azimuth), z];
      const clear = (CLEAR * spacing * planar) / reach;
      const near = tree.meeting(grown({ low: place, high: place }, clear));
      if (near.some((k) => encloses(outlines[k], place) || outlines[k].some((point) => apart(point, place) < clear)))
        continue;
      layout.places.push(place[0], place[1]);
      layout.points.push([x + reach * Math.cos(azimuth), y + reach * Math.sin(azimuth), z + height]);
    }
    const step = 0.87 * spacing;
    planar *= Math.exp(step / section.at(Math.min(along + step / 2, section.length - step / 2))[0]);
    along += step;
  }
  return layout;
}

function encloses(outline: readonly Triple[], [x, y]: Triple): boolean {
  let inside = false;
  for (const [i, a] of outline.entries()) {
    const b = outline[(i + 1) % outline.length];
    if (a[1] > y !== b[1] > y && x < a[0] + ((b[0] - a[0]) * (y - a[1])) / (b[1] - a[1])) inside = !inside;
  }
  return inside;
}

/** The Delaunay triangles outside the feet, once those have all their edges among them and no side joins two feet. */
function triangulated(
  inner: Layout,
  given: Path[][],
  apex: Triple,
  bend: (a: Triple, b: Triple) => Triple,
): Surface | null {
  let feet = given;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const edges = feet.flat();
    const following: number[] = [];
    for (const foot of feet) following.push(...foot.map((_, k) => following.length + ((k + 1) % foot.length)));
    const points = [...edges.map((edge) => edge(0)), ...inner.points, apex];
    const places = [...points.slice(0, edges.length).flatMap((point) => point.slice(0, 2)), ...inner.places];
    // Delaunator has an absolute tolerance. Its triangles run clockwise from above, and so face out of the liquid.
    const unit = apart(points[0], points[1]);
    const { triangles, halfedges } = new Delaunator(places.map((value, c) => (value - places[c % 2]) / unit));
    const [present, wet] = [new Set<Path>(), new Set<number>()];
    const isRim = (side: number): boolean => following[triangles[nextSide(side)]] === triangles[side];
    for (let side = 0; side < triangles.length; side++) {
      if (!isRim(side)) continue;
      present.add(edges[triangles[nextSide(side)]]);
      wet.add(Math.floor(side / 3));
    }
    if (present.size < edges.length) {
      feet = feet.map((foot) =>
        foot.flatMap((edge) => (present.has(edge) ? [edge] : [partOf(edge, 0, 0.5), partOf(edge, 0.5, 1)])),
      );
      continue;
    }
    for (const t of wet) {
      for (let side = 3 * t; side < 3 * t + 3; side++) if (!isRim(side)) wet.add(Math.floor(halfedges[side] / 3));
    }
    const corners = Array.from(triangles).filter((_, side) => !wet.has(Math.floor(side / 3)));
    for (const [side, twin] of halfedges.entries())
      if (twin < 0) corners.push(triangles[nextSide(side)], triangles[side], points.length - 1);
    if (new Set(corners).size < points.length) return null;
    return fromTriangles(points.flat(), corners, (middle, a, b) =>
      middle.set(following[a] === b ? edges[a](0.5) : bend(points[a], points[b])),
    );
  }
  return null;
}

/** Whether any of the solid stands above the base, in reach of the cap. */
function isInTheWay({ network }: ShapedSolid, { center, radius }: Disc, base: number): boolean {
  const box = grown({ low: center, high: center }, radius);
  box.low[2] = base + 2 * network.assembly.cornerSize;
  return network.assembly.blocksIn(box).some((block) => !block.array.piece.cut);
}

/** Null for any other shape or ground. The mesh still has sides that join two feet, which remeshing splits. */
export function capOnPosts(shape: NewShape, solid: Solid, { longest, turn }: Sizing): Surface | null {
  if (shape.kind !== 'ball' || shape.cap?.base === undefined || !(solid instanceof ShapedSolid)) return null;
  const { radius } = shape;
  const ball = { center: tripleAt(shape.center), radius };
  const center: Triple = [ball.center[0], ball.center[1], shape.cap.base];
  const rise = ball.center[2] - center[2];
  if (rise >= radius || isInTheWay(solid, ball, center[2])) return null;
  const disc = { center, radius: Math.sqrt(radius ** 2 - rise ** 2) };
  const grain = solid.grainIn(grown({ low: center, high: center }, disc.radius));
  const edge = Math.min(longest, AT_THE_RIM * grain, (radius + rise) / 4, disc.radius / 4);
  const feet = feetUnder(disc, solid, edge)?.map((foot) => {
    const atRim = foot.some((path) => apart(path(0), center) > disc.radius - edge);
    return edgesOf(foot, atRim ? 1.4 * edge : longest);
  });
  if (!feet || feet.length < FEWEST_FEET) return null;

  const section = new Section(radius, rise, edge);
  const lipEnd = section.flat + edge * Math.acos(rise / radius);
  const spacingAt = (along: number): number =>
    Math.min(longest, turn * radius, MOST_TURN * edge + GRADING * Math.max(0, along - lipEnd));
  const probe = new Float64Array(PROBE_LENGTH);
  const onCap = (point: Triple): Triple => {
    const [x, y, z] = minus(point, center);
    const from = norm(x, y, 0);
    const [reach, height] = section.nearest(from, z);
    return plus(center, from > 0 ? [(x * reach) / from, (y * reach) / from, height] : [0, 0, height]);
  };
  const lifted = (point: Triple): Triple =>
    point[2] < center[2] + HEADROOM * edge && solid.nearest(...point, probe) < HEADROOM * edge
      ? [point[0], point[1], center[2] + HEADROOM * edge]
      : point;
  // Feet reach beyond the lip, so an edge takes the bulge of the one between its ends' places on the cap.
  const bend = (a: Triple, b: Triple): Triple => {
    const middle = between(onCap(a), onCap(b));
    return lifted(plus(between(a, b), minus(onCap(middle), middle)));
  };
  const rings = ringsOf(section, center, spacingAt, feet);
  const apex = plus(ball.center, [0, 0, radius]);
  return triangulated({ ...rings, points: rings.points.map(lifted) }, feet, apex, bend);
}
