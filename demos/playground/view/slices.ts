// The outlines of the liquid and the solids of a 2D scene.

import type { VertexBuffers } from 'sessile';
import { STRIDE } from '../solver/buffers.js';

export type Outline = [x: number, y: number, z: number][];

/** Follows each link to the next. Open chains are taken from their heads. */
function chains(next: Map<number, number>): number[][] {
  const reached = new Set(next.values());
  const starts = [...next.keys()];
  return [...starts.filter((key) => !reached.has(key)), ...starts].flatMap((start) => {
    const chain = [start];
    for (let key = next.get(start); key !== undefined; key = next.get(key)) {
      next.delete(chain[chain.length - 1]);
      chain.push(key);
    }
    return chain.length > 1 ? [chain] : [];
  });
}

export function sections({ vertices, indices }: VertexBuffers): Outline[] {
  const next = new Map<number, number>();
  for (let i = 0; i < indices.length; i += 2) next.set(indices[i], indices[i + 1]);
  return chains(next).map((chain) => chain.map((i) => [vertices[STRIDE * i], 0, vertices[STRIDE * i + 2]]));
}
