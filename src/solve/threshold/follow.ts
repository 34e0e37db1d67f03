// Takes a 3D surface on the flat wall, or in free space, to a step's level set, where moving its nodes is not enough.

import { withVolume } from '../../mesh/rescale.js';
import type { Surface } from '../../mesh/surface.js';
import type { Solid } from '../../solid/solid.js';
import { LOW, repaired } from '../topology/surgery/repair.js';
import type { Film } from './footing.js';
import type { LevelSet } from './level.js';
import type { TargetLines } from './lines.js';

/** A node whose root lies under the wall keeps half this part of its height. As in assembly/geometry/threshold/layer.ts. */
const GROUNDED = 2e-3;
/** A film that falls below this part of its height in one step is being torn. */
const COLLAPSING = 0.5;

/** A film's nodes have moved by the angle of a contact line that is far away. The ground under them has the last word. */
function withFilmsSettled(from: Surface, moved: Surface, films: readonly Film[]): Surface {
  const tearing = films.flatMap((film) => film.tearing);
  const held = films
    .flatMap((film) => film.lasting)
    .filter((node) => moved.points[3 * node + 2] < COLLAPSING * from.points[3 * node + 2]);
  if (tearing.length + held.length === 0) return moved;
  const points = moved.points.slice();
  for (const node of tearing) points[3 * node + 2] = 0;
  for (const node of held) points.set(from.points.subarray(3 * node, 3 * node + 3), 3 * node);
  return { mesh: moved.mesh, points };
}

/** They have come to lie on the wall, or their layer of liquid vanishes just above it. */
function groundedNodes(
  { surface: from, sigma }: TargetLines,
  { mesh, points }: Surface,
  { vanishing }: LevelSet,
): number[] {
  const grounded: number[] = [];
  for (let node = 0; mesh.rim.length > 0 && node < mesh.nodeCount; node++) {
    const [height, before] = [points[3 * node + 2], from.points[3 * node + 2]];
    if (height < GROUNDED * before || (vanishing?.[node] && height !== before && height < LOW * sigma))
      grounded.push(node);
  }
  return grounded;
}

/** It is sound and has the `volume`, if one is kept. It may be in pieces, or have new holes. Null if there is none such. */
export function followedLocally(
  lines: TargetLines,
  set: LevelSet,
  films: readonly Film[],
  volume: number | null,
  solid: Solid | null,
): Surface | null {
  const moved = withFilmsSettled(lines.surface, set.surface, films);
  const surface = repaired(moved, groundedNodes(lines, moved, set), solid, lines.sigma);
  return surface && surface !== set.surface && volume !== null ? withVolume(surface, volume) : surface;
}
