// What nodes of a surface see of a contact line nearby. `rim` lists nodes of the line, in their order along it.

import { resident } from '../../mesh/resident.js';
import type { Surface } from '../../mesh/surface.js';

export interface Nearby {
  /** Each node's nearest, by its place in `rim`. */
  places: Int32Array;
  distances: Float64Array;
}

/** The addresses of the places, the distances and the means. */
function search(
  surface: Surface,
  rim: ArrayLike<number>,
  nodes: ArrayLike<number>,
  values?: readonly number[],
): number[] {
  const memory = resident().load(surface);
  const count = nodes.length;
  const [places, distances, means] = [4, 8, 8].map((bytes) => memory.kernels.reserve(bytes * count));
  const [line, asked, given] = [memory.pushInts(rim), memory.pushInts(nodes), values ? memory.pushReals(values) : 0];
  memory.kernels.findNearby(line, rim.length, given, asked, count, places, distances, means);
  return [places, distances, means];
}

export function nearby(surface: Surface, rim: ArrayLike<number>, nodes: ArrayLike<number>): Nearby {
  const [places, distances] = search(surface, rim, nodes);
  return {
    places: resident().readInts(places, nodes.length),
    distances: resident().readReals(distances, nodes.length),
  };
}

/** Writes each node's mean of the values at the line, weighted by 1/distance⁴. */
export function meansNearby(
  surface: Surface,
  rim: ArrayLike<number>,
  nodes: ArrayLike<number>,
  values: readonly number[],
  means: Float64Array,
): void {
  resident().copyReals(search(surface, rim, nodes, values)[2], means);
}
