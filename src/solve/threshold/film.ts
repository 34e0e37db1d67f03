// A thin film tears over a patch that repels it. That starts on the wall under the film, where no target line looks.

import { resident } from '../../mesh/resident.js';
import { normalDistribution } from '../../numerics/normal.js';
import type { LineField } from './field.js';
import { nearby } from './nearby.js';
import type { Surroundings } from './surroundings.js';
import { WallLayer } from './wall-layer.js';

/** A film lies along the wall, is thinner than the second figure and further from the contact line than the third, in σ. */
const PARALLEL = 0.95;
const THICKEST = 1.5;
const INLAND = 2.5;
/** The field must fall this far below the level, so that the hole is wide enough for a contour to find. */
const MARGIN = 0.05;

/** Whether the field on the flat wall, under an even film of a node's height, is below the level. */
export function filmTears({ lines, layers }: LineField, { wall, solid }: Surroundings, level: number): boolean {
  if (!solid?.flatWall) return false;
  const { points } = lines.surface;
  return layers.some((layer) => {
    if (!(layer instanceof WallLayer)) return false;
    const { members, coating, rim } = layer;
    const memory = resident().load(lines.surface);
    const { normals } = memory;
    const thin: number[] = [];
    for (let i = 0; i < members.nodes.length; i++) {
      const node = members.nodes[i];
      const height = members.heights[i];
      if (height > THICKEST || memory.real(normals, 3 * node + 2) < PARALLEL) continue;
      wall.select(coating.receding.at(points[3 * node], points[3 * node + 1]));
      if ((1 + wall.beta) * (normalDistribution(height) - 0.5) + wall.term(0) <= level - MARGIN) thin.push(node);
    }
    return (
      thin.length > 0 && nearby(lines.surface, rim, thin).distances.some((distance) => distance > INLAND * lines.sigma)
    );
  });
}
