// Remeshing a surface that stands on a solid.

import { remesh } from '../../mesh/remesh.js';
import type { Sizing } from '../../mesh/sizing.js';
import type { Surface } from '../../mesh/surface.js';
import type { Solid } from '../../solid/solid.js';

export function remeshedOn(surface: Surface, sizing: Sizing, _solid: Solid | null, _size: number): Surface {
  return remesh(surface, sizing);
}
