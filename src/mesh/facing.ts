// Places where a surface, or its contact line, faces itself across a gap that would close.

import { type Pointer, readGap } from '../generated/geometry.js';
import { NONE } from './kernel-memory.js';
import { type Scope, withSurface } from './scope.js';
import type { Surface } from './surface.js';
import { type Triple, tripleAt } from './triple.js';

export interface Gap {
  /** The first is a node. */
  ends: [Triple, Triple];
  /** That node, and one beside the other end. */
  nodes: number[];
  width: number;
  /** At the first end: the surface's normal, or the line's tangent. */
  direction: Triple;
}

export interface Search {
  reach: number;
  /** The most that the cosine between the two sides' directions may be. */
  cosine: number;
  /** How many are wanted, from the narrowest on. */
  most: number;
  /** Whether something keeps its ends apart. */
  isShielded(gap: Gap): boolean;
}

function gapAt(memory: Scope, address: Pointer<'Gap'>, { points }: Surface): Gap {
  const { x, y, z, width, node, other, directionX, directionY, directionZ } = readGap(memory, address);
  const ends: Gap['ends'] = [tripleAt(points, node), [x, y, z]];
  return { ends, nodes: [node, other], width, direction: [directionX, directionY, directionZ] };
}

export function sheetGaps(surface: Surface, { reach, cosine, most, isShielded }: Search): Gap[] {
  const { element } = surface.mesh;
  return withSurface(surface, (memory) => {
    const { kernels } = memory;
    const abscissae = element.dimension === 2 ? memory.pushReals(element.nodes.map(([u]) => u)) : NONE;
    kernels.findSheetGaps(abscissae, memory.normals, reach, cosine);
    const gaps: Gap[] = [];
    while (gaps.length < most) {
      const found = kernels.nextSheetGap();
      if (found === 0) break;
      const gap = gapAt(memory, found, surface);
      if (!isShielded(gap) && kernels.wouldClose(found)) gaps.push(gap);
    }
    return gaps;
  });
}

/** Of a 3D line; and the length of each of its loops. */
export function lineGaps(surface: Surface, { reach, cosine, most, isShielded }: Search): [Gap[], number[]] {
  const { loopStarts } = surface.mesh;
  return withSurface(surface, (memory) => {
    const along = memory.kernels.findLineGaps(reach, cosine);
    const gaps: Gap[] = [];
    while (gaps.length < most) {
      const found = memory.kernels.nextLineGap();
      if (found === 0) break;
      const gap = gapAt(memory, found, surface);
      if (!isShielded(gap)) gaps.push(gap);
    }
    return [
      gaps,
      loopStarts.slice(1).map((end, loop) => memory.real(along, 2 * end) - memory.real(along, 2 * loopStarts[loop])),
    ];
  });
}
