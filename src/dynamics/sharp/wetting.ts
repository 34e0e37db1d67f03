// Variations of the wetting energy, −∫ cos θ over the wetted area. They live on the contact line alone.

import { starsOf } from '../../geometry/projector.js';
import type { Surface } from '../../geometry/surface.js';
import { distance } from '../../geometry/vector.js';
import { gaussLegendre } from '../../numerics/gauss.js';
import type { SmoothedPattern } from '../../substrate/smoothed.js';

/** Each three-point Gauss rule along the line covers this many of the pattern's cells, so that no edge slips through. */
const CELLS_PER_RULE = 2.5;
const RULE = gaussLegendre(3);

export class Wetting {
  /** The three nodes of each rim edge. A 2D contact point is an edge of unit length whose nodes are one. */
  private readonly nodes: Int32Array;
  private readonly rules: Int32Array;
  private readonly flat: boolean;
  /** For each edge: the gradient at its nodes, and a 3 × 3 Hessian with and without the pattern's repelling edges. */
  private readonly gradients: Float64Array;
  private readonly exact: Float64Array;
  private readonly convex: Float64Array;
  private readonly local = new Float64Array(6);
  private readonly shapes = new Float64Array(6);
  private readonly sweeps = new Float64Array(3);

  constructor(
    private readonly surface: Surface,
    private readonly directions: Float64Array,
    private readonly pattern: SmoothedPattern | null,
  ) {
    const { rim, element } = surface.mesh;
    this.flat = element.dimension === 2;
    this.nodes = this.flat ? rim.map((_, i) => rim[i - (i % 3)]) : rim;
    this.rules = new Int32Array(rim.length / 3).map((_, i) => {
      const length = distance(surface.points, this.nodes[3 * i], surface.points, this.nodes[3 * i + 2]);
      return Math.ceil(length / (CELLS_PER_RULE * (pattern?.cell ?? Infinity))) || 1;
    });
    this.gradients = new Float64Array(rim.length);
    this.exact = new Float64Array(3 * rim.length);
    this.convex = new Float64Array(3 * rim.length);
    for (let edge = 0; edge < this.rules.length; edge++) this.integrate(edge, null, 0);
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
    for (let edge = 0; edge < this.rules.length; edge++) sum += this.integrate(edge, offsets, scale);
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
    const rules = this.rules[edge];
    let slope = 0;
    for (let sample = 0; sample < 3 * rules; sample++) {
      const t = (Math.floor(sample / 3) + RULE.nodes[sample % 3]) / rules;
      const weight = RULE.weights[sample % 3] / rules;
      shapes[0] = (1 - t) * (1 - 2 * t);
      shapes[1] = 4 * t * (1 - t);
      shapes[2] = t * (2 * t - 1);
      shapes[3] = 4 * t - 3;
      shapes[4] = 4 - 8 * t;
      shapes[5] = 4 * t - 1;
      const x = shapes[0] * local[0] + shapes[1] * local[2] + shapes[2] * local[4];
      const y = shapes[0] * local[1] + shapes[1] * local[3] + shapes[2] * local[5];
      const outX = this.flat ? mesh.rim[first + 2] : shapes[3] * local[1] + shapes[4] * local[3] + shapes[5] * local[5];
      const outY = this.flat ? 0 : -(shapes[3] * local[0] + shapes[4] * local[2] + shapes[5] * local[4]);
      const cosine = pattern.at(x, y);
      for (let a = 0; a < 3; a++) {
        const node = nodes[first + a];
        sweeps[a] = weight * shapes[a] * (directions[3 * node] * outX + directions[3 * node + 1] * outY);
        if (offsets) slope -= cosine * sweeps[a] * offsets[node];
        else this.gradients[first + a] -= cosine * sweeps[a];
      }
      if (!offsets)
        this.addCurvature(first, weight * cosine, pattern, pattern.slopeX * outX + pattern.slopeY * outY > 0);
    }
    return slope;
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
