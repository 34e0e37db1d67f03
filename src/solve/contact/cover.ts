// Carrying a drop along as the cover moves.

import { underBase } from '../../energy/liquid.js';
import { nearestOf, smoothInland } from '../../mesh/links.js';
import type { Surface } from '../../mesh/surface.js';
import type { Solid } from '../../solid/solid.js';
import { facesUnder, nodesOf } from '../../solid/tracks.js';
import type { Body } from '../body.js';
import { inflated } from './motion.js';

/** Lines on the cover go with it, those on other solids stay, and the surface between them is stretched evenly. */
function stretched({ surface, size }: Body, solid: Solid, rise: number): Surface | null {
  const { mesh } = surface;
  const onCover = new Uint8Array(mesh.nodeCount);
  for (const [edge, faces] of facesUnder(surface, solid, size).entries()) {
    if (faces.every((face) => solid.names[face.owner] === 'cover'))
      for (const node of nodesOf(surface, edge)) onCover[node] = 1;
  }
  if (!onCover.includes(1)) return null;
  const above = nearestOf(surface, (node) => onCover[node] === 1).distances;
  const below = nearestOf(surface, (node) => mesh.onRim[node] > onCover[node]).distances;
  const shares = above.map((distance, node) => (distance === Infinity ? 0 : 1 / (1 + distance / below[node])));
  // Where both ends are level, heights share the stretch more smoothly than paths over the mesh do.
  const heights = Array.from(
    mesh.rim.filter((node, i) => i % 3 === 0 && !onCover[node]),
    (node) => surface.points[3 * node + 2],
  );
  const [floor, top] = [Math.max(...heights), solid.setting.gap ?? 0];
  if (floor > -Infinity && floor < top - Math.abs(2 * rise)) {
    for (let node = 0; node < shares.length; node++) {
      if (above[node] < Infinity && below[node] < Infinity)
        shares[node] = Math.max(0, (surface.points[3 * node + 2] - floor) / (top - floor));
    }
  } else smoothInland(surface, shares);
  return { mesh, points: surface.points.map((value, c) => (c % 3 === 2 ? value + rise * shares[(c - 2) / 3] : value)) };
}

export function withCoverMoved(body: Body, before: Solid | null, after: Solid | null): Body {
  const rise = (after?.setting.gap ?? 0) - (before?.setting.gap ?? 0);
  const moved = before && rise !== 0 && stretched(body, before, rise);
  if (!moved) return body;
  const surface = inflated(moved, after, underBase(moved, after), body.volume, body.size);
  return { ...body, surface, phase: body.phase.kind === 'rest' ? { ...body.phase, rival: undefined } : body.phase };
}
