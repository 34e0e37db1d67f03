// The exact area that overlapping shapes paint in any box, from their decomposition into trapezoids.

import { meanClamped } from '../../../numerics/clamped.js';
import { type Piece, paints, type Rings } from './pieces.js';

/** From left to right. */
interface Edge {
  x0: number;
  y0: number;
  x1: number;
  slope: number;
  /** What passing it upwards adds to its shape's winding number. */
  turn: number;
  shape: number;
  /** In the middle of the present slab. */
  y: number;
  /** Where its latest stretch is among the sides. */
  side: number;
}

export class Trapezoids {
  /** Whether all is painted, away from the edges. */
  private readonly ground: boolean;
  /** Their tops and bottoms, as (left x, left y, right x, slope, +1 for a top or −1 for a bottom). */
  private readonly sides: Float64Array;

  /** `shapes` are all the rings among the pieces. */
  constructor(pieces: readonly Piece[], shapes: readonly Rings[]) {
    const edges = edgesOf(shapes);
    const windings = new Int32Array(shapes.length);
    for (const [k, shape] of shapes.entries()) shape.index = k;
    const windingAt = ({ index }: Rings): number => windings[index];
    this.ground = paints(pieces, windingAt);
    const sides: number[] = [];
    const active: Edge[] = [];
    const cuts = cutsOf(edges);
    for (let cut = 1, next = 0; cut < cuts.length; cut++) {
      const left = cuts[cut - 1];
      const right = cuts[cut];
      if (left === right) continue;
      while (next < edges.length && edges[next].x0 <= left) active.push(edges[next++]);
      sortInSlab(active, left, right);
      let below = this.ground;
      for (const edge of active) {
        windings[edge.shape] += edge.turn;
        if (paints(pieces, windingAt) === below) continue;
        const sign = below ? 1 : -1;
        below = !below;
        if (edge.side >= 0 && sides[edge.side + 2] === left && sides[edge.side + 4] === sign)
          sides[edge.side + 2] = right;
        else edge.side = sides.push(left, edge.y0 + (left - edge.x0) * edge.slope, right, edge.slope, sign) - 5;
      }
    }
    this.sides = new Float64Array(sides);
  }

  /** Sums, with its sign, the part of the box that lies beneath each side. */
  area(x0: number, y0: number, x1: number, y1: number): number {
    const { sides } = this;
    const height = y1 - y0;
    let sum = this.ground ? x1 - x0 : 0;
    for (let e = 0; e < sides.length; e += 5) {
      const from = Math.max(x0, sides[e]);
      const to = Math.min(x1, sides[e + 2]);
      if (to <= from) continue;
      const start = (sides[e + 1] - y0 + (from - sides[e]) * sides[e + 3]) / height;
      sum += sides[e + 4] * (to - from) * meanClamped(start, start + ((to - from) * sides[e + 3]) / height);
    }
    return sum * height;
  }
}

/** By their left ends. Upright ones bound no trapezoid from above or below. */
function edgesOf(shapes: readonly Rings[]): Edge[] {
  const edges: Edge[] = [];
  for (const [shape, { rings }] of shapes.entries()) {
    for (const ring of rings) {
      for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
        if (ring[i] === ring[j]) continue;
        const turn = ring[j] < ring[i] ? 1 : -1;
        const a = turn > 0 ? j : i;
        const b = i + j - a;
        const slope = (ring[b + 1] - ring[a + 1]) / (ring[b] - ring[a]);
        edges.push({ x0: ring[a], y0: ring[a + 1], x1: ring[b], slope, turn, shape, y: 0.5, side: -1 });
      }
    }
  }
  return edges.sort((a, b) => a.x0 - b.x0);
}

/** Each x at which an edge ends or two cross, in order. Between them, edges keep their order from the bottom up. */
function cutsOf(edges: readonly Edge[]): Float64Array {
  const cuts: number[] = [];
  for (let k = 0; k < edges.length; k++) {
    const a = edges[k];
    cuts.push(a.x0, a.x1);
    for (let l = k + 1; l < edges.length && edges[l].x0 < a.x1; l++) {
      const b = edges[l];
      const x = b.x0 + (a.y0 + (b.x0 - a.x0) * a.slope - b.y0) / (b.slope - a.slope);
      if (x > b.x0 && x < a.x1 && x < b.x1) cuts.push(x);
    }
  }
  return new Float64Array(cuts).sort();
}

/** Drops the edges that have ended. Sorts by insertion, as the order changes little from slab to slab. */
function sortInSlab(active: Edge[], left: number, right: number): void {
  let count = 0;
  for (let k = 0; k < active.length; k++) {
    const edge = active[k];
    if (edge.x1 <= left) continue;
    edge.y = edge.y0 + (left - edge.x0 + (right - left) / 2) * edge.slope;
    let at = count++;
    for (; at > 0 && active[at - 1].y > edge.y; at--) active[at] = active[at - 1];
    active[at] = edge;
  }
  if (count < active.length) active.length = count;
}
