// What nodes of a surface see of a contact line nearby. `rim` lists nodes of the line, in their order along it.

import { resident } from '../../mesh/resident.js';
import type { Surface } from '../../mesh/surface.js';

export interface Nearby {
  /** Each node's nearest, by its place in `rim`. */
  places: Int32Array;
  distances: Float64Array;
  /** Of the values, if any were given: weighted by 1/distance⁴. */
  means: Float64Array;
}

export function nearby(
  surface: Surface,
  rim: ArrayLike<number>,
  nodes: ArrayLike<number>,
  values?: readonly number[],
): Nearby {
  const memory = resident().load(surface);
  const count = nodes.length;
  const [places, distances, means] = [4, 8, 8].map((bytes) => memory.kernels.reserve(bytes * count));
  const [line, asked] = [rim, nodes].map((list) => memory.pushInts(Int32Array.from(list)));
  memory.kernels.findNearby(
    line,
    rim.length,
    values ? memory.pushReals(values) : 0,
    asked,
    count,
    places,
    distances,
    means,
  );
  return {
    places: memory.readInts(places, count),
    distances: memory.readReals(distances, count),
    means: memory.readReals(means, values ? count : 0),
  };
}
