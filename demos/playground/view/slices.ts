// The liquid's outlines: level curves of a 3D surface, and the sections of a 2D scene.

import type { VertexBuffers } from 'sessile';

export type Outline = [x: number, y: number, z: number][];

const STRIDE = 6;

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

/** A triangle that crosses the level links the edge on which it goes down to that on which it goes up. */
export function levelCurves({ vertices, indices }: VertexBuffers, z: number): Outline[] {
  const count = vertices.length / STRIDE;
  const next = new Map<number, number>();
  for (let i = 0; i < indices.length; i += 3) {
    let down = -1;
    let up = -1;
    for (let side = 0; side < 3; side++) {
      const a = indices[i + side];
      const b = indices[i + ((side + 1) % 3)];
      const aAbove = vertices[STRIDE * a + 2] > z;
      if (aAbove === vertices[STRIDE * b + 2] > z) continue;
      if (aAbove) down = a * count + b;
      else up = b * count + a;
    }
    if (down >= 0) next.set(down, up);
  }
  return chains(next).map((chain) =>
    chain.map((edge) => {
      const [above, below] = [STRIDE * Math.floor(edge / count), STRIDE * (edge % count)];
      const share = (z - vertices[below + 2]) / (vertices[above + 2] - vertices[below + 2]);
      const [x, y] = [0, 1].map((c) => vertices[below + c] + share * (vertices[above + c] - vertices[below + c]));
      return [x, y, z];
    }),
  );
}
