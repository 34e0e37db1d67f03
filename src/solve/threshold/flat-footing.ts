// A body on the flat wall z = 0, or in free space.

import { directionsOf } from '../../mesh/directions.js';
import { remesh } from '../../mesh/remesh.js';
import { withVolume } from '../../mesh/rescale.js';
import { isSound } from '../../mesh/soundness.js';
import { displaced, type Surface } from '../../mesh/surface.js';
import { norm } from '../../mesh/vector.js';
import type { Footing } from './footing.js';
import type { TargetLines } from './lines.js';
import type { Surroundings } from './surroundings.js';
import { WallLayer } from './wall-layer.js';
import { WALL_REACH } from './wall-term.js';

/** Lines turn from the wall's plane to the normal over this many σ. */
const BLEND_HEIGHT = 2.5;
/** Below this many σ, their headings are averaged over this many rings of elements. */
const COMBED_HEIGHT = 1.5;
const COMBINGS = 3;

/**
 * Where the contact line crosses a pattern edge it has steps finer than σ. Lines along their normals would cross each
 * other, or run along the smooth field and find no root. So low lines take their neighbourhood's heading.
 */
function comb({ mesh: { elements, nodeCount }, points }: Surface, directions: Float64Array, height: number): void {
  const [low, nodes]: number[][] = [[], []];
  for (let e = 0; e < elements.length; e += 6) if (points[3 * elements[e] + 2] <= 3 * height) low.push(e);
  const slots = new Int32Array(nodeCount);
  for (let node = 0; node < nodeCount; node++) if (points[3 * node + 2] <= height) slots[node] = nodes.push(node);
  // Slot 0 takes what is added to higher nodes.
  const sums = new Float64Array(2 * (nodes.length + 1));
  for (let pass = 0; pass < COMBINGS; pass++) {
    sums.fill(0);
    for (const e of low) {
      let x = 0;
      let y = 0;
      for (let a = e; a < e + 6; a++) {
        x += directions[3 * elements[a]];
        y += directions[3 * elements[a] + 1];
      }
      for (let a = e; a < e + 6; a++) {
        sums[2 * slots[elements[a]]] += x;
        sums[2 * slots[elements[a]] + 1] += y;
      }
    }
    for (let i = 0; i < nodes.length; i++) {
      const c = 3 * nodes[i];
      const x = sums[2 * i + 2];
      const y = sums[2 * i + 3];
      if (!(x * directions[c] + y * directions[c + 1] > 0)) continue;
      const scale = norm(directions[c], directions[c + 1], 0) / norm(x, y, 0);
      directions[c] = scale * x;
      directions[c + 1] = scale * y;
    }
  }
}

function layersOf(lines: TargetLines, part: Int32Array, around: Surroundings): WallLayer[] {
  const { surface, spans, sigma } = lines;
  const { points, mesh } = surface;
  const low: number[] = [];
  for (let i = 0; i < part.length; i++) {
    if (points[3 * part[i] + 2] - Math.abs(spans[3 * part[i] + 2]) < WALL_REACH * sigma) low.push(part[i]);
  }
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
  const { element, rim } = surface.mesh;
  return {
    directions() {
      const directions = directionsOf(surface, BLEND_HEIGHT * sigma);
      if (element.dimension === 3 && rim.length > 0) comb(surface, directions, COMBED_HEIGHT * sigma);
      return directions;
    },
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
    remesh,
  };
}
