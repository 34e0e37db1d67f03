// Where two drops touch or overlap.

import { extentOf } from '../../../mesh/extent.js';
import { localMinima } from '../../../mesh/links.js';
import { Locator } from '../../../mesh/proximity.js';
import type { Surface } from '../../../mesh/surface.js';
import { boundsWithin, distance, dot } from '../../../mesh/vector.js';
import { PROBE_LENGTH, type Solid } from '../../../solid/solid.js';
import { byWidth, type Closure, chordOf, isOverRidge, isShielded, pointAt } from './closure.js';

/** The part of a drop's size by which its surface may bulge beyond the bounds of its nodes. */
export const BULGE = 0.03;
/** A point this steeply below a face's tangent plane is beyond the solid's edge, not over its wetted side. */
const OVER_THE_EDGE = -0.2;
/** The normal tells a point's side only where it is within this cosine of the way to the point. */
const SQUARE = 0.9;
/** The part of a distance within which its foot counts as on the contact line. */
const ON_THE_LINE = 0.02;

/** The nearest point is found by a walk, which may end short of it. This part of its distance is surely clear. */
const TRUSTED = 0.7;

/** Signed distances to a drop, whose surface is open along its contact line. */
export class DropDistance {
  readonly locator: Locator;
  private readonly probe = new Float64Array(PROBE_LENGTH);

  constructor(
    surface: Surface,
    private readonly solid: Solid | null,
  ) {
    this.locator = new Locator(surface);
  }

  /** The nearest point of the surface to the last point given. */
  get foot(): number[] {
    return pointAt(this.locator.projector.at, 0);
  }

  /** Negative inside. Beyond `reach`, or behind a solid, it may be Infinity. */
  at(point: number[], reach: number): number {
    const { solid, probe } = this;
    const signed = this.locator.signedDistance(point[0], point[1], point[2], reach);
    if (signed === Infinity) return signed;
    const { foot } = this;
    if (isShielded([foot, point], solid)) return Infinity;
    if (signed >= 0) return signed;
    const normal = pointAt(this.locator.projector.at, 3);
    if (dot(chordOf([foot, point]), 0, normal, 0) > SQUARE * signed * Math.hypot(...normal)) return -signed;
    if (!solid || solid.flatWall) return signed;
    const isBeyond = solid.facesAt(foot[0], foot[1], foot[2], -ON_THE_LINE * signed).some((face) => {
      face.project(foot[0], foot[1], foot[2], probe);
      return dot(chordOf([foot, point]), 0, probe, 1) < -OVER_THE_EDGE * signed;
    });
    return isBeyond ? -signed : signed;
  }
}

/** Whether a node lies in one of the balls, each of which is a node and a radius. */
function isInAny(balls: readonly number[], points: Float64Array, node: number): boolean {
  for (let k = balls.length - 2; k >= 0; k -= 2)
    if (distance(points, node, points, balls[k]) < balls[k + 1]) return true;
  return false;
}

/** From the nodes of one drop to the other. Only those near the other's bounds are looked at. */
function approaches(from: Surface, to: Surface, solid: Solid | null, margin: number, reach: number): Closure[] {
  const { points, mesh } = from;
  const { low, high } = extentOf(to);
  const gaps = new Float64Array(mesh.nodeCount).fill(Infinity);
  const clear: number[] = [];
  let other: DropDistance | undefined;
  for (let node = 0; node < gaps.length; node++) {
    let isNear = true;
    for (let c = 0; c < 3; c++) {
      isNear &&= points[3 * node + c] > low[c] - margin && points[3 * node + c] < high[c] + margin;
    }
    if (!isNear || isInAny(clear, points, node)) continue;
    other ??= new DropDistance(to, solid);
    gaps[node] = other.at(pointAt(points, node), reach);
    if (gaps[node] > 2 * margin && gaps[node] < Infinity) clear.push(node, TRUSTED * (gaps[node] - margin));
  }
  const closures: Closure[] = [];
  for (const node of other ? localMinima(mesh, gaps) : []) {
    const point = pointAt(points, node);
    if (!other) break;
    const width = other.at(point, reach);
    closures.push({
      kind: 'gap',
      liquid: false,
      width,
      ends: [point, other.foot],
      nodes: [node, other.locator.corner],
    });
  }
  return closures;
}

/** From their extents alone. `size` is the larger drop's. */
export function mayTouch(a: Surface, b: Surface, gap: number, size: number): boolean {
  return boundsWithin(extentOf(a), extentOf(b), gap + BULGE * size);
}

/**
 * The places where two drops are nearer than `gap`, deepest first, with nodes numbered as in the two joined. `size` is
 * the larger drop's.
 */
export function contactsBetween(a: Surface, b: Surface, solid: Solid | null, gap: number, size: number): Closure[] {
  if (!mayTouch(a, b, gap, size)) return [];
  const margin = gap + BULGE * size;
  const shift = a.mesh.nodeCount;
  const fromA = approaches(a, b, solid, margin, size).map((closure) => {
    const [node, other] = closure.nodes;
    return { ...closure, nodes: [node, other + shift] };
  });
  const fromB = approaches(b, a, solid, margin, size).map((closure): Closure => {
    const [node, other] = closure.nodes;
    return { ...closure, ends: [closure.ends[1], closure.ends[0]], nodes: [other, node + shift] };
  });
  return [...fromA, ...fromB]
    .filter(({ width, ends }) => width < gap && !isOverRidge(ends, solid, gap / 4))
    .sort(byWidth);
}
