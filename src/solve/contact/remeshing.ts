// Remeshing a surface that stands on a solid: new nodes of the line lie on it, and each edge stays within one face.

import type { Ground } from '../../mesh/edit/remesh.js';
import { needsRemesh, remesh, tryRemesh } from '../../mesh/edit/remesh.js';
import type { Sizing } from '../../mesh/edit/sizing.js';
import type { Surface } from '../../mesh/surface.js';
import { tripleAt } from '../../mesh/triple.js';
import type { Face, Solid } from '../../solid/solid.js';
import { facesUnder, ontoFaces, withinFace } from '../../solid/tracks.js';
import { lift } from './motion.js';

/** The most faces that the editor keeps for a node. */
const MOST_FACES = 4;

function groundOf(
  surface: Surface,
  { depth, shortest }: Sizing,
  solid: Solid | null,
  size: number,
): Ground | undefined {
  if (!solid || solid.flatWall || surface.mesh.element.dimension === 2) return undefined;
  const { rim, nodeCount } = surface.mesh;
  const numbers = new Map<Face, number>();
  const lists = new Map<number, number[]>();
  for (const [edge, under] of facesUnder(surface, solid, size).entries()) {
    for (const face of under) {
      const number = numbers.get(face) ?? numbers.size + 1;
      numbers.set(face, number);
      for (const node of rim.subarray(3 * edge, 3 * edge + 3)) {
        const list = lists.get(node) ?? [];
        if (!list.includes(number)) lists.set(node, [...list, number]);
      }
    }
  }
  const faces = new Uint16Array(MOST_FACES * nodeCount);
  for (const [node, list] of lists) faces.set(list.sort((a, b) => a - b).slice(0, MOST_FACES), MOST_FACES * node);
  const known = [...numbers.keys()];
  return {
    faces,
    place(point, [first, second]) {
      if (first === 0) return depth === Infinity ? undefined : lift(point, solid, depth);
      // A parabola near an edge of its face may bulge over it.
      const own = [known[first - 1], known[second - 1]];
      point.set(withinFace(solid, own[0], ontoFaces(solid, own, tripleAt(point), shortest), size));
    },
  };
}

export function remeshedOn(surface: Surface, sizing: Sizing, solid: Solid | null, size: number): Surface {
  return tryRemeshOn(surface, sizing, solid, size) ?? surface;
}

/** Null where every new mesh would fold. */
export function tryRemeshOn(surface: Surface, sizing: Sizing, solid: Solid | null, size: number): Surface | null {
  return tryRemesh(surface, sizing, groundOf(surface, sizing, solid, size));
}

/** The same surface, if its mesh will do. */
export function remeshedIfNeeded(surface: Surface, sizing: Sizing, solid: Solid | null, size: number): Surface {
  const ground = groundOf(surface, sizing, solid, size);
  return needsRemesh(surface, sizing, ground) ? remesh(surface, sizing, ground) : surface;
}
