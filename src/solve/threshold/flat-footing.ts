// A body on the flat wall z = 0, or in free space.

import { layDirections } from '../../mesh/directions.js';
import { partsOf, split } from '../../mesh/parts.js';
import { withVolume } from '../../mesh/rescale.js';
import { resident } from '../../mesh/resident.js';
import { isSound } from '../../mesh/soundness.js';
import { displaced, type Surface } from '../../mesh/surface.js';
import type { Arena } from './arena.js';
import type { Footing } from './footing.js';
import type { TargetLines } from './lines.js';
import type { Surroundings } from './surroundings.js';
import { WallLayer } from './wall-layer.js';
import { WALL_REACH } from './wall-term.js';

/** Lines turn from the wall's plane to the normal over this many σ. */
const BLEND_HEIGHT = 2.5;
/**
 * Where the contact line crosses a pattern edge it has steps finer than σ. Lines along their normals would cross each
 * other, or run along the smooth field and find no root. So below this many σ, lines take the mean heading of this
 * many rings of elements.
 */
const COMBED_HEIGHT = 1.5;
const COMBINGS = 3;

function spansOf(surface: Surface, sigma: number, reach: number, arena: Arena): Float64Array {
  const { element, rim } = surface.mesh;
  const spans = arena.take(surface.points.length);
  const address = layDirections(surface, BLEND_HEIGHT * sigma);
  const memory = resident();
  if (element.dimension === 3 && rim.length > 0) memory.kernels.comb(address, COMBED_HEIGHT * sigma, COMBINGS);
  memory.kernels.scaleAll(address, spans.length, reach);
  memory.copyReals(address, spans);
  return spans;
}

function lowNodes({ surface, spans, sigma }: TargetLines, part: Int32Array): number[] {
  const memory = resident().load(surface);
  const list = memory.pushInts(part);
  const count = memory.kernels.findLowLines(memory.pushReals(spans), list, part.length, WALL_REACH * sigma, list);
  return Array.from(memory.readInts(list, count));
}

function layersOf(lines: TargetLines, part: Int32Array, around: Surroundings): WallLayer[] {
  const { surface, sigma } = lines;
  const { points, mesh } = surface;
  const low = lowNodes(lines, part);
  const own = new Set(low.filter((node) => mesh.onRim[node]));
  const rim: number[] = [];
  for (let i = 0; i < mesh.rim.length; i++) if (i % 3 < 2 && own.delete(mesh.rim[i])) rim.push(mesh.rim[i]);
  const coating = around.solid?.flatWall;
  if (!coating || rim.length === 0) return [];
  const nodes = rim.concat(low.filter((node) => !mesh.onRim[node]));
  const [heights, normals] = [new Float64Array(nodes.length), new Float64Array(3 * nodes.length)];
  for (let i = 0; i < nodes.length; i++) {
    heights[i] = points[3 * nodes[i] + 2] / sigma;
    normals[3 * i + 2] = 1;
  }
  return [new WallLayer(lines, around, coating, { nodes, rimCount: rim.length, heights, normals })];
}

export function flatFooting(surface: Surface, sigma: number, around: Surroundings): Footing {
  const { rim } = surface.mesh;
  return {
    drops: () => split(surface).map((piece, p) => ({ surface: piece, nodes: partsOf(surface.mesh)[p].nodes })),
    spans: (reach, arena) => spansOf(surface, sigma, reach, arena),
    layersOf: (lines, nodes) => (rim.length > 0 ? layersOf(lines, nodes, around) : []),
    moved: ({ spans }, offsets) => displaced(surface, spans, offsets),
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
