// A thin film tears over a patch that repels it. That starts on the wall under the film, where no target line looks.

import { nodeNormals } from '../../mesh/directions.js';
import { distance } from '../../mesh/vector.js';
import { normalDistribution } from '../../numerics/normal.js';
import type { Surroundings } from './field.js';
import type { TargetLines } from './lines.js';

/** A film is flat, thinner than the second figure and further from the contact line than the third, both in σ. */
const FLAT = 0.95;
const THICKEST = 1.5;
const INLAND = 2.5;
/** The field must fall this far below the level, so that the hole is wide enough for a contour to find. */
const MARGIN = 0.05;

/** Whether the field on the wall, under a flat film of a node's height, is below the level. */
export function filmTears(
  { surface, sigma, nearWall }: TargetLines,
  { wall, pattern }: Surroundings,
  level: number,
): boolean {
  const { points, mesh } = surface;
  const normals = nodeNormals(surface);
  return nearWall.some((node) => {
    const height = points[3 * node + 2] / sigma;
    if (!pattern || normals[3 * node + 2] < FLAT || height > THICKEST) return false;
    wall.select(pattern.at(points[3 * node], points[3 * node + 1]));
    if ((1 + wall.beta) * (normalDistribution(height) - 0.5) + wall.term(0) > level - MARGIN) return false;
    return mesh.rim.every((other, i) => i % 3 === 2 || distance(points, node, points, other) > INLAND * sigma);
  });
}
