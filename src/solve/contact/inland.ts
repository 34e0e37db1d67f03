// Carrying what is known on the contact line into the surface.

import { overEdges } from '../../mesh/sizing.js';
import type { Surface } from '../../mesh/surface.js';
import { distance } from '../../mesh/vector.js';

/** For each node: how far it is, over the mesh, from the nearest of some nodes, and which that is. −1 for none. */
export interface Nearest {
  distances: Float64Array;
  sources: Int32Array;
}

/** Pairs of neighbouring nodes. */
export function linksOf(surface: Surface): number[] {
  const { element, elements } = surface.mesh;
  const links: number[] = [];
  if (element.dimension === 3) overEdges(surface, (a, middle, b) => links.push(a, middle, middle, b));
  for (let i = 0; i < elements.length; i++) {
    const place = i % element.nodeCount;
    if (element.dimension === 2 && place > 0) links.push(elements[i - 1], elements[i]);
    if (element.dimension === 3 && place >= 3) links.push(elements[i], elements[place === 5 ? i - 2 : i + 1]);
  }
  return links;
}

export function nearestOf(surface: Surface, links: readonly number[], isSource: (node: number) => boolean): Nearest {
  const { points, mesh } = surface;
  const sources = new Int32Array(mesh.nodeCount).map((_, node) => (isSource(node) ? node : -1));
  const distances = Float64Array.from(sources, (source) => (source < 0 ? Infinity : 0));
  const lengths = new Float64Array(links.length / 2).map((_, k) =>
    distance(points, links[2 * k], points, links[2 * k + 1]),
  );
  for (let changed = true, pass = 0; changed; pass++) {
    changed = false;
    for (let n = 0; n < lengths.length; n++) {
      const k = pass % 2 ? lengths.length - 1 - n : n;
      const swap = distances[links[2 * k]] > distances[links[2 * k + 1]] ? 1 : 0;
      const [near, far] = [links[2 * k + swap], links[2 * k + 1 - swap]];
      if (!(distances[near] + lengths[k] < distances[far])) continue;
      distances[far] = distances[near] + lengths[k];
      sources[far] = sources[near];
      changed = true;
    }
  }
  return { distances, sources };
}

/** Paths over a mesh zigzag, and these many averagings with the neighbours take that out. */
const SMOOTHINGS = 4;

/** Smooths `width` values a node in place, but for those on the contact line. */
export function smoothInland({ mesh }: Surface, links: readonly number[], values: Float64Array, width: number): void {
  const counts = new Float64Array(mesh.nodeCount).fill(1);
  for (const node of links) counts[node]++;
  for (let pass = 0; pass < SMOOTHINGS; pass++) {
    const sums = values.slice();
    for (let i = 0; i < links.length; i++) {
      for (let c = 0; c < width; c++) sums[width * links[i] + c] += values[width * links[i ^ 1] + c];
    }
    for (let node = 0; node < counts.length; node++) {
      for (let c = 0; c < width && !mesh.onRim[node]; c++)
        values[width * node + c] = sums[width * node + c] / counts[node];
    }
  }
}
