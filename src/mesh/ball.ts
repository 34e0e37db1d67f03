// Surfaces of spheres and circles, whole or cut by the wall, and of polygons.

import { CURVE_PANEL } from './edit/remesh-panels.js';
import type { Sizing } from './edit/sizing.js';
import type { Element } from './element.js';
import { fromChain, fromTriangles, type Surface } from './surface.js';
import { norm } from './vector.js';

export interface Ball {
  center: readonly number[];
  radius: number;
}

/** The polar angle at which the ball meets the wall: its contact angle, or π where it is whole. */
function cutAngle({ center, radius }: Ball, walled: boolean): number {
  return walled && center[2] < radius ? Math.acos(Math.max(-1, Math.min(1, -center[2] / radius))) : Math.PI;
}

export function ballVolume(ball: Ball, dimension: 2 | 3, walled: boolean): number {
  const angle = cutAngle(ball, walled);
  if (dimension === 2) return ball.radius ** 2 * (angle - Math.sin(2 * angle) / 2);
  const height = 2 * ball.radius * Math.sin(angle / 2) ** 2;
  return (Math.PI * height * height * (3 * ball.radius - height)) / 3;
}

function stepOn({ radius }: Ball, angle: number, { longest, turn }: Sizing): number {
  return Math.min(longest / radius, turn * Math.min(angle, 1));
}

export function ballSurface(ball: Ball, dimension: 2 | 3, walled: boolean, sizing: Sizing): Surface {
  const angle = cutAngle(ball, walled);
  const step = stepOn(ball, angle, sizing);
  return dimension === 2 ? arc(ball, angle, step) : cap(ball, angle, step, sizing.turn, 0, 4);
}

/** A half or a quarter of a ball above the wall. `sides` are the signs of x and y from its centre, or 0 for both. */
export function sectorSurface(ball: Ball, [x, y]: readonly number[], sizing: Sizing): Surface {
  const [angle, quarters] = [cutAngle(ball, true), x && y ? 1 : 2];
  const from = Math.round(Math.atan2(y, x) / (Math.PI / 2) - quarters / 2);
  return cap(ball, angle, stepOn(ball, angle, sizing), sizing.turn, from, quarters);
}

function arc({ center, radius }: Ball, angle: number, step: number): Surface {
  const closed = angle === Math.PI;
  const panels = 2 * Math.max(3, Math.ceil(angle / step));
  const perPanel = CURVE_PANEL.nodeCount - 1;
  const points = new Float64Array(3 * (panels * perPanel + (closed ? 0 : 1)));
  for (let node = 0; 3 * node < points.length; node++) {
    const polar = angle * ((2 * (Math.floor(node / perPanel) + CURVE_PANEL.nodes[node % perPanel][0])) / panels - 1);
    points[3 * node] = center[0] + radius * Math.sin(polar);
    points[3 * node + 2] = center[2] + radius * Math.cos(polar);
  }
  if (!closed) points[2] = points[points.length - 1] = 0;
  return fromChain(CURVE_PANEL, points, closed);
}

/** Polar angles of the rings, from the top down, closer together towards a narrow foot. */
function ringAngles(angle: number, stepAt: (polar: number) => number): number[] {
  const depths = [0];
  for (let depth = 0; depth < angle; depths.push(depth)) depth += 0.87 * stepAt(angle - depth);
  return depths.map((depth) => angle * (1 - depth / depths[depths.length - 1])).reverse();
}

/** Rings of vertices in multiples of four, so that a quarter turn maps the mesh onto itself. Or some quarters of that. */
function cap(
  { center, radius }: Ball,
  angle: number,
  step: number,
  turn: number,
  from: number,
  quarters: number,
): Surface {
  const [closed, cut] = [angle === Math.PI, quarters < 4];
  const stepAt = (polar: number): number =>
    closed || polar < Math.PI / 2 ? step : Math.min(step, turn * Math.sin(polar));
  const corners: number[] = [];
  const triangles: number[] = [];
  const polars = ringAngles(angle, stepAt);
  let above = { first: 0, count: 1, edges: 0 };
  for (const [r, polar] of polars.entries()) {
    const last = r === polars.length - 1;
    const around = (2 * Math.PI * Math.sin(polar)) / stepAt(polar);
    const edges = r === 0 || (last && closed) ? 0 : quarters * Math.max(2, Math.round(around / 4));
    const ring = { first: corners.length / 3, count: cut ? edges + 1 : edges || 1, edges };
    const z = last && !closed ? 0 : center[2] + radius * Math.cos(polar);
    for (let i = 0; i < ring.count; i++) {
      const azimuth = cut
        ? (Math.PI / 2) * (from + (quarters * i) / (edges || 1))
        : (2 * Math.PI * (i + (r % 2) / 2)) / ring.count;
      const reach = radius * Math.sin(polar);
      corners.push(center[0] + reach * Math.cos(azimuth), center[1] + reach * Math.sin(azimuth), z);
    }
    if (r > 0) stitch(above, ring, cut ? 1 / 2 : r % 2, triangles);
    above = ring;
  }
  return fromTriangles(corners, triangles, (middle, a, b) => {
    const onRim = !closed && Math.min(a, b) >= above.first;
    const x = middle[0] - center[0];
    const y = middle[1] - center[1];
    const z = middle[2] - center[2];
    const scale = onRim ? (radius * Math.sin(angle)) / norm(x, y, 0) : radius / norm(x, y, z);
    middle[0] = center[0] + scale * x;
    middle[1] = center[1] + scale * y;
    middle[2] = onRim ? 0 : center[2] + scale * z;
  });
}

interface Ring {
  first: number;
  count: number;
  edges: number;
}

/** Fills the band between two rings. `shift` is 1 where the lower ring is turned by half a step, 0 where the upper is, and else ½. */
function stitch(upper: Ring, lower: Ring, shift: number, triangles: number[]): void {
  const at = (ring: Ring, i: number): number => ring.first + (i % ring.count);
  for (let i = 0, j = 0; i < upper.edges || j < lower.edges; ) {
    const upperFirst = (2 * i + 2 - shift) * lower.edges < (2 * j + 1 + shift) * upper.edges;
    if (j === lower.edges || (i < upper.edges && upperFirst))
      triangles.push(at(upper, i), at(lower, j), at(upper, ++i));
    else triangles.push(at(upper, i), at(lower, j), at(lower, ++j));
  }
}

/** The area of a polygon of (x, z) pairs, positive where it runs clockwise. */
export function polygonArea(points: ArrayLike<number>): number {
  let twice = 0;
  for (let i = 0; i < points.length; i += 2) {
    const j = (i + 2) % points.length;
    twice += (points[j] - points[i]) * (points[i + 1] + points[j + 1] - 2 * points[1]);
  }
  return twice / 2;
}

/** Panels that end at the polygon's corners, none longer than `longest`. */
export function polygonSurface(pairs: ArrayLike<number>, element: Element, longest: number): Surface {
  const corners = Array.from({ length: pairs.length / 2 }, (_, i) => [pairs[2 * i], pairs[2 * i + 1]]);
  if (polygonArea(pairs) < 0) corners.reverse();
  const points = corners.flatMap(([x, z], i) => {
    const [toX, toZ] = corners[(i + 1) % corners.length];
    const panels = Math.ceil(norm(toX - x, 0, toZ - z) / longest);
    return Array.from({ length: panels }, (_, p) =>
      element.nodes
        .slice(0, -1)
        .flatMap(([u]) => [x + ((p + u) / panels) * (toX - x), 0, z + ((p + u) / panels) * (toZ - z)]),
    ).flat();
  });
  return fromChain(element, Float64Array.from(points), true);
}
