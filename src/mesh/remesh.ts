// Remeshing in either dimension.

import { join, split } from './parts.js';
import { remeshPanels } from './remesh-panels.js';
import { remeshPatches } from './remesh-patches.js';
import { type Sizing, wantedSizes } from './sizing.js';
import type { Surface } from './surface.js';

function remeshPart(part: Surface, sizes: Float64Array): Surface {
  return part.mesh.element.dimension === 3 ? remeshPatches(part, sizes) : remeshPanels(part, sizes);
}

/** The same shape on elements sized by its curvature. */
export function remesh(surface: Surface, sizing: Sizing): Surface {
  return join(split(surface).map((part) => remeshPart(part, wantedSizes(part, sizing))));
}

/** Curved elements of one size for a connected contour, whose facets say nothing reliable about curvature. */
export function remeshEvenly(contour: Surface, size: number): Surface {
  return remeshPart(contour, new Float64Array(contour.mesh.nodeCount).fill(size));
}
