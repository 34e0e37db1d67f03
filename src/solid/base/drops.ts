// Which parts of a surface bound the same liquid, and which points that liquid holds.

import { BoundsTree } from '../../mesh/bounds-tree.js';
import { split } from '../../mesh/parts.js';
import { Projector } from '../../mesh/projector.js';
import type { Surface } from '../../mesh/surface.js';
import { apart, inner, minus, type Triple, tripleAt, unit } from '../../mesh/triple.js';
import { isShaped } from '../is-shaped.js';
import { PROBE_LENGTH, type Solid } from '../solid.js';

/** One drop has several parts where the solid lies between them, as between the two menisci of a plug in a tube. */
export function dropsOf(surface: Surface, solid: Solid | null): Surface[] {
  const pieces = split(surface);
  return pieces.length > 1 && isShaped(solid) ? solid.joined(surface, pieces) : pieces;
}

/** The signed distance from a surface near it, positive outside the liquid, and the normal there. */
export function levelOf(surface: Surface): (point: Triple) => { level: number; distance: number; normal: Triple } {
  const { points, mesh } = surface;
  const projector = new Projector(surface);
  const tree = new BoundsTree(
    Array.from({ length: mesh.nodeCount }, (_, i) => ({ low: tripleAt(points, i), high: tripleAt(points, i) })),
  );
  return (point) => {
    let nearest = 0;
    tree.near(...point, Infinity, (node) => {
      nearest = node;
      return apart(point, tripleAt(points, node));
    });
    projector.onto(...point, projector.elementAt(nearest));
    const normal = unit(tripleAt(projector.at, 3));
    return { level: inner(minus(point, projector.at), normal), distance: apart(point, projector.at), normal };
  };
}

/** A test of whether a point is in the liquid. Whichever boundary is nearer tells: the free surface, or the solid. */
export function liquidTestOf(surface: Surface, solid: Solid | null): (x: number, y: number, z: number) => boolean {
  const levelAt = levelOf(surface);
  const isWet = isShaped(solid) ? solid.wetnessUnder(surface) : null;
  const probe = new Float64Array(PROBE_LENGTH);
  return (x, y, z) => {
    const clearance = solid?.nearest(x, y, z, probe) ?? Infinity;
    if (clearance < 0) return false;
    const { level, distance } = levelAt([x, y, z]);
    return isWet && clearance < distance ? isWet(tripleAt(probe)) : level < 0;
  };
}
