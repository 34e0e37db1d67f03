// Takes a 3D surface on the flat wall, or in free space, to a step's level set, where moving its nodes is not enough.

import { withVolume } from '../../mesh/rescale.js';
import type { Surface } from '../../mesh/surface.js';
import type { Solid } from '../../solid/solid.js';
import { LOW, repaired } from '../topology/surgery/repair.js';
import type { Film } from './footing.js';
import type { LevelSet } from './level.js';
import type { TargetLines } from './lines.js';

type Start = Pick<TargetLines, 'surface' | 'sigma'>;
type End = Pick<LevelSet, 'surface' | 'vanishing'>;

/** A node whose root lies under the wall keeps half this part of its height. As in assembly/geometry/threshold/layer.ts. */
const GROUNDED = 2e-3;
/** A film that falls below this part of its height in one step is being torn. */
const COLLAPSING = 0.5;

/**
 * The moved surface, and the nodes that have come to lie on the wall or whose layer of liquid vanishes just above it.
 * A film's nodes have moved by the angle of a contact line that is far away, so the ground under them has the last word.
 */
function settled(
  { surface: from, sigma }: Start,
  { surface, vanishing }: End,
  films: readonly Film[],
): [Surface, number[]] {
  const { mesh } = surface;
  const isLost = (node: number, part: number): boolean =>
    surface.points[3 * node + 2] < (vanishing?.[node] ? LOW * sigma : part * from.points[3 * node + 2]);
  const tearing = films.flatMap((film) => film.tearing);
  const held = new Set(films.flatMap(({ lasting }) => lasting.filter((node) => isLost(node, COLLAPSING))));
  const grounded = [...tearing];
  for (let node = 0; mesh.rim.length > 0 && node < mesh.nodeCount; node++) {
    if (isLost(node, GROUNDED) && !held.has(node)) grounded.push(node);
  }
  if (tearing.length + held.size === 0) return [surface, grounded];
  const points = surface.points.slice();
  for (const node of tearing) points[3 * node + 2] = 0;
  for (const node of held) points.set(from.points.subarray(3 * node, 3 * node + 3), 3 * node);
  return [{ mesh, points }, grounded];
}

/** It is sound and has the `volume`, if one is kept. It may be in pieces, or have new holes. Null if there is none such. */
export function followedLocally(
  lines: Start,
  set: End,
  films: readonly Film[],
  volume: number | null,
  solid: Solid | null,
): Surface | null {
  const surface = repaired(...settled(lines, set, films), solid, lines.sigma);
  return surface && surface !== set.surface && volume !== null ? withVolume(surface, volume) : surface;
}
