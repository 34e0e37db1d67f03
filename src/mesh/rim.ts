// The contact line as a curve: a parabola through the three nodes of each rim edge.

import type { Surface } from './surface.js';
import { distance } from './vector.js';

/**
 * Writes the position at parameter `t` of a rim edge, then its derivative, which has the liquid on its left.
 * A 2D contact point is an edge of unit length along y.
 */
export function rimPoint({ points, mesh }: Surface, edge: number, t: number, out: Float64Array): void {
  const { rim } = mesh;
  const first = 3 * rim[3 * edge];
  const middle = 3 * rim[3 * edge + 1];
  const last = mesh.element.dimension === 3 ? 3 * rim[3 * edge + 2] : first;
  for (let c = 0; c < 3; c++) {
    const bend = 2 * (points[first + c] + points[last + c] - 2 * points[middle + c]);
    const slope = points[last + c] - points[first + c] - bend;
    out[c] = points[first + c] + t * (slope + t * bend);
    out[3 + c] = slope + 2 * t * bend;
  }
  if (mesh.element.dimension === 2) out[4] = rim[3 * edge + 2];
}

/** Visits the points of a composite rule along the whole line, as `rimPoint` writes them, about `spacing` apart. */
export function overRim(
  surface: Surface,
  rule: { nodes: ArrayLike<number>; weights: ArrayLike<number> },
  spacing: number,
  visit: (point: Float64Array, weight: number, edge: number) => void,
): void {
  const { points, mesh } = surface;
  const point = new Float64Array(6);
  const count = rule.nodes.length;
  for (let edge = 0; 3 * edge < mesh.rim.length; edge++) {
    if (mesh.element.dimension === 2) {
      rimPoint(surface, edge, 0, point);
      visit(point, 1, edge);
      continue;
    }
    const length = distance(points, mesh.rim[3 * edge], points, mesh.rim[3 * edge + 2]);
    const pieces = Math.max(1, Math.ceil(length / (count * spacing)));
    for (let q = 0; q < count * pieces; q++) {
      rimPoint(surface, edge, (Math.floor(q / count) + rule.nodes[q % count]) / pieces, point);
      visit(point, rule.weights[q % count] / pieces, edge);
    }
  }
}
