// A body on the flat wall z = 0, or in free space.

import { layDirections } from '../../mesh/directions.js';
import { type Part, partsOf, split } from '../../mesh/parts.js';
import { withVolume } from '../../mesh/rescale.js';
import { withSurface } from '../../mesh/scope.js';
import { isSound } from '../../mesh/soundness.js';
import type { Surface } from '../../mesh/surface.js';
import type { Arena } from './arena.js';
import type { Footing } from './footing.js';
import type { TargetLines } from './lines.js';
import type { Surroundings } from './surroundings.js';
import { WallLayer } from './wall-layer.js';

/** Lines turn from the wall's plane to the normal over this many σ. */
export const BLEND_HEIGHT = 2.5;
/**
 * Where the contact line crosses a pattern edge it has steps finer than σ. Lines along their normals would cross each
 * other, or run along the smooth field and find no root. So below this many σ, lines take the mean heading of this
 * many rings of elements.
 */
export const COMBED_HEIGHT = 1.5;
export const COMBINGS = 3;

function spansOf(surface: Surface, sigma: number, reach: number, arena: Arena): Float64Array {
  const { element, rim } = surface.mesh;
  const spans = arena.take(surface.points.length);
  withSurface(surface, (memory) => {
    const address = layDirections(memory, surface, BLEND_HEIGHT * sigma);
    if (element.dimension === 3 && rim.length > 0) memory.kernels.comb(address, COMBED_HEIGHT * sigma, COMBINGS);
    memory.kernels.scaleAll(address, spans.length, reach);
    memory.copyReals(address, spans);
  });
  return spans;
}

function layersOf(lines: TargetLines, part: Part, around: Surroundings): WallLayer[] {
  const coating = around.solid?.flatWall;
  return coating && part.mesh.rim.length > 0 ? [new WallLayer(lines, around, coating, part)] : [];
}

function movedAlong({ surface, spans }: TargetLines, offsets: Float64Array, room: Arena): Surface {
  const points = room.take(surface.points.length);
  return withSurface(surface, (memory) => {
    const moved = memory.roomFor(points);
    memory.kernels.displace(memory.addressOf(spans), memory.addressOf(offsets), 1, moved);
    memory.copyReals(moved, points);
    return { mesh: surface.mesh, points };
  });
}

export function flatFooting(surface: Surface, sigma: number, around: Surroundings): Footing {
  const parts = new Map(partsOf(surface.mesh).map((part) => [part.nodes, part]));
  return {
    repairs: surface.mesh.element.dimension === 3,
    drops: () => split(surface).map((piece, p) => ({ surface: piece, nodes: partsOf(surface.mesh)[p].nodes })),
    spans: (reach, arena) => spansOf(surface, sigma, reach, arena),
    layersOf: (lines, nodes) => layersOf(lines, parts.get(nodes) as Part, around),
    moved: movedAlong,
    leapt: ({ mesh, points }, jump, from) => {
      const held = (c: number): boolean => points[c] === from.points[c] && points[c + 1] === from.points[c + 1];
      return {
        mesh,
        points: points.map((value, c) => (mesh.onRim[(c / 3) | 0] && held(c - (c % 3)) ? value : value + jump[c])),
      };
    },
    volumeOf: null,
    withVolume,
    isSound,
  };
}
