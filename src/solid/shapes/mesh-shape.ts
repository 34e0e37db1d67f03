// A shape from a closed mesh. Its creases are sharp edges, and each smooth part is one sheet.

import { apart, between, inner, lengthOf, minus, plus, type Triple, times, unit } from '../../mesh/triple.js';
import { type Bounds, enclose, longestSide } from '../../mesh/vector.js';
import { line } from './curves.js';
import { type Facets, nextSide, sidesOf } from './facets.js';
import { PatchMesh } from './patch-mesh.js';
import { Plane } from './plane.js';
import { type Curve, isInBounds, type Shape, type Sheet } from './shape.js';

/** In the mesh's extents: a part this near to a plane is that plane. Any further, and its creases would miss it. */
const PLANAR = 1e-11;
/** A crease that turns by more than this sine at a vertex has a corner there. */
const KINK = 0.3;

export class SmoothPart implements Sheet {
  readonly triangles: readonly number[];
  readonly bounds: Bounds;
  readonly radius: number;
  readonly closed: boolean;

  constructor(
    readonly mesh: PatchMesh,
    readonly index: number,
  ) {
    const { smoothing, areas, twins, partOf } = mesh;
    this.triangles = smoothing.parts[index];
    this.bounds = enclose(this.triangles.map((t) => mesh.bounds[t]));
    const curvatureAlong = (side: number): number =>
      apart(smoothing.normals[side], smoothing.normals[nextSide(side)]) /
      apart(mesh.startOf(side), mesh.startOf(nextSide(side)));
    const area = this.triangles.reduce((sum, t) => sum + areas[t], 0);
    const bending = this.triangles.reduce(
      (sum, t) => sum + areas[t] * Math.max(...sidesOf(t).map(curvatureAlong)) ** 2,
      0,
    );
    this.radius = Math.min(Math.sqrt(area / bending), longestSide(this.bounds));
    this.closed = this.triangles.every((t) =>
      sidesOf(t).every((side) => partOf[Math.floor(twins[side] / 3)] === index),
    );
  }

  /** Beyond its border it goes on along its tangent plane. */
  project(x: number, y: number, z: number, probe: Float64Array): number {
    const foot = this.mesh.locate(x, y, z, this.index);
    const { frame } = foot;
    this.mesh.shade(foot, probe);
    const height = (x - frame[0]) * probe[3] + (y - frame[1]) * probe[4] + (z - frame[2]) * probe[5];
    const beyond = this.mesh.isOnBorder(foot);
    for (let c = 0; c < 3; c++) probe[c] = beyond ? (c === 0 ? x : c === 1 ? y : z) - height * probe[3 + c] : frame[c];
    return beyond ? height : Math.sign(height) * foot.distance;
  }

  holds(x: number, y: number, z: number, slack: number): boolean {
    if (!isInBounds(this.bounds, x, y, z, slack)) return false;
    if (this.mesh.hasJustFound(x, y, z, this.index)) return true;
    const foot = this.mesh.locate(x, y, z, this.index);
    return foot.distance <= slack || !this.mesh.isOnBorder(foot);
  }

  chartFor(): null {
    return null;
  }
}

function sheetOf(mesh: PatchMesh, index: number, extent: number): Sheet {
  const part = new SmoothPart(mesh, index);
  const { smoothing } = mesh;
  const [origin, normal] = [mesh.startOf(3 * part.triangles[0]), smoothing.facetNormals[part.triangles[0]]];
  const isOnPlane = (side: number): boolean =>
    [mesh.startOf(side), smoothing.middles[side]].every(
      (point) => Math.abs(inner(minus(point, origin), normal)) < PLANAR * extent,
    );
  if (part.closed || !part.triangles.every((t) => sidesOf(t).every(isOnPlane))) return part;
  return new Plane(origin, normal, part.bounds, (x, y, z, slack) => part.holds(x, y, z, slack));
}

/** The borders between parts, each from one corner to the next. */
function creasesOf(mesh: PatchMesh, extent: number): Curve[] {
  const { twins, partOf, triangles } = mesh;
  const partsAt = (side: number): number[] => [side, twins[side]].map((own) => partOf[Math.floor(own / 3)]);
  const borders = [...twins.keys()].filter((side) => partsAt(side)[0] < partsAt(side)[1]);
  const station = new Float64Array(6);
  const headingOf = (side: number, t: number): Triple => {
    mesh.curveAlong([side], false).at(t, station);
    return unit(station.subarray(3));
  };
  const leaving = new Map(borders.map((side) => [`${triangles[side]} ${partsAt(side)}`, side]));
  const following = new Map<number, number>();
  for (const side of borders) {
    const next = leaving.get(`${triangles[nextSide(side)]} ${partsAt(side)}`);
    if (next !== undefined && apart(headingOf(side, 1), headingOf(next, 0)) < KINK) following.set(side, next);
  }
  const followers = new Set(following.values());
  const left = new Set(borders);
  return [...borders.filter((side) => !followers.has(side)), ...borders].flatMap((first) => {
    const chain: number[] = [];
    for (let side: number | undefined = first; side !== undefined && left.delete(side); side = following.get(side))
      chain.push(side);
    if (chain.length === 0) return [];
    const [start, end] = [mesh.startOf(first), mesh.startOf(nextSide(chain[chain.length - 1]))];
    const way = unit(minus(end, start));
    const isOnChord = (point: Triple): boolean =>
      apart(minus(point, start), times(way, inner(minus(point, start), way))) < 1e-9 * extent;
    const straight = chain.every((side) => isOnChord(mesh.startOf(side)) && isOnChord(mesh.smoothing.middles[side]));
    return straight ? line(start, end) : mesh.curveAlong(chain, followers.has(first));
  });
}

/** A patch is furthest from its facet at the middle of a side, or about at its own. */
function departureOf(mesh: PatchMesh): number {
  return mesh.areas.reduce((most, _, t) => {
    const lifts = sidesOf(t).map((side) =>
      minus(mesh.smoothing.middles[side], between(mesh.startOf(side), mesh.startOf(nextSide(side)))),
    );
    return Math.max(most, ...lifts.map(lengthOf), (4 / 9) * lengthOf(lifts.reduce((a, b) => plus(a, b))));
  }, 0);
}

export function meshShape(facets: Facets): Shape {
  const mesh = new PatchMesh(facets);
  const bounds = enclose(mesh.bounds);
  const extent = longestSide(bounds);
  const sheets = mesh.smoothing.parts.map((_, index) => sheetOf(mesh, index, extent));
  let [volume, area] = [0, 0];
  for (const [t, normal] of mesh.smoothing.facetNormals.entries()) {
    volume += (mesh.areas[t] * inner(minus(mesh.startOf(3 * t), bounds.low), normal)) / 3;
    area += mesh.areas[t];
  }
  const departure = departureOf(mesh);
  const widths = sheets.map((sheet) => longestSide(sheet.bounds)).sort((a, b) => a - b);
  return {
    bounds,
    // A thick slab may carry fine pillars, whose faces are then the most.
    grain: Math.min((5 * volume) / area, widths[Math.floor(widths.length / 8)]),
    departure: departure > PLANAR * extent ? departure : 0,
    sheets,
    creases: creasesOf(mesh, extent),
    contains: (x, y, z) => isInBounds(bounds, x, y, z, 0) && mesh.contains(x, y, z),
  };
}
