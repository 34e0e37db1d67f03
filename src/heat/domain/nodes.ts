// Quadrature nodes on a boundary, laid out in rings, and interpolation between them.

import type { Vector } from '../extension/extend.js';

/**
 * A curve is one ring of nodes, evenly spaced in its parameter φ. A surface is an image of the unit sphere, with rings
 * at the polar angles π(i + ½)/(number of rings). Rings near the poles hold fewer nodes.
 */
export interface BoundaryNodes {
  count: number;
  /** (x, y, z) triples. */
  points: Float64Array;
  normals: Float64Array;
  weights: Float64Array;
  /** Polar angle and φ of each node. */
  angles: Float64Array;
  /** First node of each ring, and then the count. */
  ringStarts: Int32Array;
}

/** The boundary at given angles. `stretch` is its length or area per that of the unit circle or sphere. */
export type Chart = (polar: number, azimuth: number) => { point: Vector; normal: Vector; stretch: number };

/** Nodes to a side of the interpolation stencil. */
const WIDTH = 6;
const LARGEST_STENCIL = WIDTH * WIDTH;
/** Added to every ring, since even the smallest must resolve the first few harmonics. */
const SPARE_NODES = 8;

function layOut(chart: Chart, rings: readonly { polar: number; size: number; weight: number }[]): BoundaryNodes {
  const ringStarts = new Int32Array(rings.length + 1);
  for (const [i, { size }] of rings.entries()) ringStarts[i + 1] = ringStarts[i] + size;
  const count = ringStarts[rings.length];
  const [points, normals, weights, angles] = [3, 3, 1, 2].map((width) => new Float64Array(width * count));
  for (const [i, { polar, size, weight }] of rings.entries()) {
    for (let j = 0; j < size; j++) {
      const node = ringStarts[i] + j;
      const azimuth = (2 * Math.PI * j) / size;
      const { point, normal, stretch } = chart(polar, azimuth);
      points.set(point, 3 * node);
      normals.set(normal, 3 * node);
      weights[node] = (weight * stretch * 2 * Math.PI) / size;
      angles[2 * node] = polar;
      angles[2 * node + 1] = azimuth;
    }
  }
  return { count, points, normals, weights, angles, ringStarts };
}

/** The trapezoidal rule, with steps in φ of at most `step`. */
export function curveNodes(chart: Chart, step: number): BoundaryNodes {
  return layOut(chart, [{ polar: Math.PI / 2, size: Math.ceil((2 * Math.PI) / step) + SPARE_NODES, weight: 1 }]);
}

/** Fejér's first rule from pole to pole and the trapezoidal rule around. The steps are arcs on the unit sphere. */
export function surfaceNodes(chart: Chart, polarStep: number, azimuthStep: number): BoundaryNodes {
  const count = Math.max(WIDTH, Math.ceil(Math.PI / polarStep));
  const rings = Array.from({ length: count }, (_, i) => {
    const polar = (Math.PI * (i + 0.5)) / count;
    let sum = 1;
    for (let k = 1; 2 * k <= count; k++) sum -= (2 * Math.cos(2 * k * polar)) / (4 * k * k - 1);
    const size = Math.ceil((2 * Math.PI * Math.sin(polar)) / azimuthStep) + SPARE_NODES;
    return { polar, size, weight: (2 * sum) / count };
  });
  return layOut(chart, rings);
}

/** Lagrange weights at `position` for the nearest WIDTH integers. Returns the first of them. */
function lagrange(position: number, weights: Float64Array): number {
  const first = Math.floor(position) - WIDTH / 2 + 1;
  const at = position - first;
  for (let j = 0; j < WIDTH; j++) {
    let numerator = 1;
    let denominator = 1;
    for (let m = 0; m < WIDTH; m++) {
      if (m === j) continue;
      numerator *= at - m;
      denominator *= j - m;
    }
    weights[j] = numerator / denominator;
  }
  return first;
}

/** Interpolates from one set of nodes to the nodes of another set on the same boundary. */
export class Interpolation {
  /** After `locate`, the value at the target is Σ weightsₖ · value[indicesₖ]. */
  readonly indices = new Int32Array(LARGEST_STENCIL);
  readonly weights = new Float64Array(LARGEST_STENCIL);
  private readonly across = new Float64Array(WIDTH);
  private readonly along = new Float64Array(WIDTH);

  constructor(
    private readonly from: BoundaryNodes,
    private readonly to: BoundaryNodes,
  ) {}

  /** Fills the stencil of one target node and returns its length. */
  locate(node: number): number {
    const rings = this.from.ringStarts.length - 1;
    const turn = this.to.angles[2 * node + 1] / (2 * Math.PI);
    if (rings === 1) return this.addRing(0, 0, turn, 1);
    const first = lagrange((this.to.angles[2 * node] * rings) / Math.PI - 0.5, this.across);
    let length = 0;
    for (let i = 0; i < WIDTH; i++) {
      // Past a pole, a meridian carries on down the opposite side.
      const ring = first + i;
      const folded = ring < 0 ? -1 - ring : ring >= rings ? 2 * rings - 1 - ring : ring;
      length = this.addRing(length, folded, folded === ring ? turn : turn + 0.5, this.across[i]);
    }
    return length;
  }

  /** Each of the functions at all target nodes. */
  apply(functions: readonly Float64Array[]): Float64Array[] {
    const results = functions.map(() => new Float64Array(this.to.count));
    for (let node = 0; node < this.to.count; node++) {
      const length = this.locate(node);
      for (let f = 0; f < functions.length; f++) {
        let sum = 0;
        for (let k = 0; k < length; k++) sum += this.weights[k] * functions[f][this.indices[k]];
        results[f][node] = sum;
      }
    }
    return results;
  }

  private addRing(length: number, ring: number, turn: number, factor: number): number {
    const start = this.from.ringStarts[ring];
    const size = this.from.ringStarts[ring + 1] - start;
    const first = lagrange(turn * size, this.along);
    for (let j = 0; j < WIDTH; j++) {
      this.indices[length + j] = start + ((first + j + size) % size);
      this.weights[length + j] = factor * this.along[j];
    }
    return length + WIDTH;
  }
}
