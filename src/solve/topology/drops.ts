// The drops that a surface bounds.

import { centroidOf, contentOf, underBase } from '../../energy/liquid.js';
import { split } from '../../mesh/parts.js';
import type { Surface } from '../../mesh/surface.js';
import type { Solid } from '../../solid/solid.js';

export function surfacesOfDrops(surface: Surface, _solid: Solid | null): Surface[] {
  return split(surface);
}

export function volumeOn(surface: Surface, solid: Solid | null): number {
  return contentOf(surface, underBase(surface, solid))[0];
}

export function centroidOn(surface: Surface, solid: Solid | null): number[] {
  return centroidOf(contentOf(surface, underBase(surface, solid)));
}
