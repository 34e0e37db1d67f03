// Variations of the wetting energy, −∫ cos θ over the wetted area. They live on the contact line alone.

import { starsOf } from '../../mesh/projector.js';
import type { Surface } from '../../mesh/surface.js';
import { norm } from '../../mesh/vector.js';
import { gaussLegendre } from '../../numerics/gauss.js';
import type { SmoothedPattern } from '../../solid/pattern/smoothed.js';

const RULE = gaussLegendre(3);
/** A three-point rule integrates this many of the pattern's cells, whatever is in them. */
const CELLS_PER_RULE = 2.5;
/** It covers more where its parabola foretells cos θ at its ends this well, as along an edge or far from one. */
const FORETOLD = 0.015;
/** The weights of a rule's near, middle and far points in that parabola's value at an end. */
const [NEAR, MIDDLE, FAR] = [(5 + Math.sqrt(15)) / 6, -2 / 3, (5 - Math.sqrt(15)) / 6];

export class Wetting {
  /** (x, y) of its quadrature points, which crowd where the line meets the pattern's edges. Nodes might miss those. */
  readonly places: number[] = [];
  readonly flat: boolean;
  /** The three nodes of each rim edge. A 2D contact point is an edge of unit length whose nodes are one. */
  private readonly nodes: Int32Array;
  /** The ends of the pieces of the edge in hand, after 0. */
  private readonly cuts: number[] = [];
  /** For each edge: the gradient at its nodes, and a 3 × 3 Hessian with and without the pattern's repelling edges. */
  private readonly gradients: Float64Array;
  private readonly exact: Float64Array;
  private readonly convex: Float64Array;
  private readonly local = new Float64Array(6);
  private readonly shapes = new Float64Array(6);
  private readonly place = new Float64Array(2);
  private readonly sweeps = new Float64Array(3);

  /** No rule is longer than `longestRule`, so that no feature of the pattern slips between its points. */
  constructor(
    private readonly surface: Surface,
    private readonly directions: Float64Array,
    private readonly pattern: SmoothedPattern | null,
    private readonly longestRule: number,
  ) {
    const { rim, element } = surface.mesh;
    this.flat = element.dimension === 2;
    this.nodes = this.flat ? rim.map((_, i) => rim[i - (i % 3)]) : rim;
    this.gradients = new Float64Array(rim.length);
    this.exact = new Float64Array(3 * rim.length);
    this.convex = new Float64Array(3 * rim.length);
    for (let edge = 0; 3 * edge < this.nodes.length; edge++) this.integrate(edge, null, 0);
  }

  addGradient(gradient: Float64Array): void {
    for (let i = 0; i < this.nodes.length; i++) gradient[this.nodes[i]] += this.gradients[i];
  }

  /** Adds to the lower triangles of the elements' matrices. */
  addHessian(matrices: Float64Array, convex: boolean): void {
    const { mesh } = this.surface;
    const { nodes } = this;
    const stars = starsOf(mesh);
    const k = mesh.element.nodeCount;
    const entries = convex ? this.convex : this.exact;
    for (let i = 0; i < nodes.length; i += 3) {
      const first = stars[nodes[i + 1]][0] * k;
      for (let a = 0; a < 3; a++) {
        for (let b = 0; b < 3; b++) {
          const row = mesh.elements.indexOf(nodes[i + a], first);
          const column = mesh.elements.indexOf(nodes[i + b], first) - first;
          if (column <= row - first)
            matrices[row * k + column] += (entries[3 * (i + a) + b] + entries[3 * (i + b) + a]) / 2;
        }
      }
    }
  }

  /** How much the energy's slope along `offsets`, after a part `scale` of them, exceeds what the Hessian foretells. */
  surprise(offsets: Float64Array, scale: number, convex: boolean): number {
    const { nodes } = this;
    const entries = convex ? this.convex : this.exact;
    let sum = 0;
    for (let edge = 0; 3 * edge < this.nodes.length; edge++) sum += this.integrate(edge, offsets, scale);
    for (let i = 0; i < nodes.length; i++) {
      let foretold = this.gradients[i];
      for (let b = 0; b < 3; b++) foretold += scale * entries[3 * i + b] * offsets[nodes[i - (i % 3) + b]];
      sum -= foretold * offsets[nodes[i]];
    }
    return sum;
  }

  /** With offsets, returns the slope along them at the moved edge. Without, stores the edge's variations. */
  private integrate(edge: number, offsets: Float64Array | null, scale: number): number {
    const { nodes, directions, local, shapes, sweeps, pattern } = this;
    const { points, mesh } = this.surface;
    if (!pattern) return 0;
    const first = 3 * edge;
    for (let a = 0; a < 3; a++) {
      const node = nodes[first + a];
      const moved = offsets ? scale * offsets[node] : 0;
      local[2 * a] = points[3 * node] + moved * directions[3 * node];
      local[2 * a + 1] = points[3 * node + 1] + moved * directions[3 * node + 1];
    }
    const { cuts } = this;
    const length = norm(local[4] - local[0], local[5] - local[1], 0);
    cuts.length = 0;
    this.divide(pattern, length, 0, 1, this.cosineAt(pattern, 0), this.cosineAt(pattern, 1));
    let slope = 0;
    for (let sample = 0; sample < 3 * cuts.length; sample++) {
      const piece = Math.floor(sample / 3);
      const from = piece > 0 ? cuts[piece - 1] : 0;
      const t = from + (cuts[piece] - from) * RULE.nodes[sample % 3];
      const weight = (cuts[piece] - from) * RULE.weights[sample % 3];
      shapes[0] = (1 - t) * (1 - 2 * t);
      shapes[1] = 4 * t * (1 - t);
      shapes[2] = t * (2 * t - 1);
      shapes[3] = 4 * t - 3;
      shapes[4] = 4 - 8 * t;
      shapes[5] = 4 * t - 1;
      const outX = this.flat ? mesh.rim[first + 2] : shapes[3] * local[1] + shapes[4] * local[3] + shapes[5] * local[5];
      const outY = this.flat ? 0 : -(shapes[3] * local[0] + shapes[4] * local[2] + shapes[5] * local[4]);
      const cosine = this.cosineAt(pattern, t);
      for (let a = 0; a < 3; a++) {
        const node = nodes[first + a];
        sweeps[a] = weight * shapes[a] * (directions[3 * node] * outX + directions[3 * node + 1] * outY);
        if (offsets) slope -= cosine * sweeps[a] * offsets[node];
        else this.gradients[first + a] -= cosine * sweeps[a];
      }
      if (offsets) continue;
      this.places.push(this.place[0], this.place[1]);
      this.addCurvature(first, weight * cosine, pattern, pattern.slopeX * outX + pattern.slopeY * outY > 0);
    }
    return slope;
  }

  private cosineAt(pattern: SmoothedPattern, t: number): number {
    const { local, place } = this;
    const start = (1 - t) * (1 - 2 * t);
    const end = t * (2 * t - 1);
    place[0] = local[2] + start * (local[0] - local[2]) + end * (local[4] - local[2]);
    place[1] = local[3] + start * (local[1] - local[3]) + end * (local[5] - local[3]);
    return pattern.at(place[0], place[1]);
  }

  /** Halves a piece of the edge until one rule will do for it. The cost then hardly grows as edges sharpen. */
  private divide(
    pattern: SmoothedPattern,
    length: number,
    from: number,
    to: number,
    first: number,
    last: number,
  ): void {
    if (length <= CELLS_PER_RULE * pattern.cell) {
      this.cuts.push(to);
      return;
    }
    const middle = this.cosineAt(pattern, (from + to) / 2);
    if (length <= this.longestRule) {
      const before = this.cosineAt(pattern, from + (to - from) * RULE.nodes[0]);
      const after = this.cosineAt(pattern, from + (to - from) * RULE.nodes[2]);
      const missed = Math.max(
        Math.abs(NEAR * before + MIDDLE * middle + FAR * after - first),
        Math.abs(NEAR * after + MIDDLE * middle + FAR * before - last),
      );
      if (missed < FORETOLD) {
        this.cuts.push(to);
        return;
      }
    }
    this.divide(pattern, length / 2, from, (from + to) / 2, first, middle);
    this.divide(pattern, length / 2, (from + to) / 2, to, middle, last);
  }

  private addCurvature(first: number, weightedCosine: number, pattern: SmoothedPattern, repels: boolean): void {
    const { nodes, directions, shapes, sweeps } = this;
    for (let a = 0; a < 3; a++) {
      for (let b = 0; b < 3; b++) {
        const p = 3 * nodes[first + a];
        const q = 3 * nodes[first + b];
        const across = directions[p] * directions[q + 1] - directions[p + 1] * directions[q];
        const bending = -weightedCosine * shapes[a] * shapes[3 + b] * across;
        const pinning = -sweeps[a] * shapes[b] * (pattern.slopeX * directions[q] + pattern.slopeY * directions[q + 1]);
        this.exact[3 * (first + a) + b] += bending + pinning;
        this.convex[3 * (first + a) + b] += repels ? bending : bending + pinning;
      }
    }
  }
}
