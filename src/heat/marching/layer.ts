// The layer potential that represents each boundary condition, and its passage to and from Fourier modes.

import type { BoundaryNodes } from '../domain/nodes.js';
import type { BoundaryCondition } from '../problem.js';
import type { Modes, PeriodicBox, PointTransform } from './box.js';

/** The potential has a density σ, and at the boundary: jump · σ + (value + slope · ∂/∂n) potential = data. */
export interface Layer {
  double: boolean;
  jump: number;
  value: number;
  slope: number;
}

export function layerFor(condition: BoundaryCondition): Layer {
  if (condition.kind === 'dirichlet') return { double: true, jump: -0.5, value: 1, slope: 0 };
  return { double: false, jump: 0.5, value: condition.kind === 'robin' ? condition.kappa : 0, slope: 1 };
}

/**
 * Half the distance between the two points that stand for a normal derivative, in spacings. One transform of the pairs
 * replaces one for each component. The difference errs by about 3e-5 here, and closer pairs lose more than that to f32.
 */
const PAIR_OFFSET = 1 / 64;

/** Goes from densities at the nodes to modes, and from modes to the left side of the boundary condition. */
export class LayerTransform {
  private readonly single: PointTransform;
  /** The nodes moved outward by `offset`, then inward. */
  private readonly paired: PointTransform;
  private readonly offset: number;

  constructor(
    box: PeriodicBox,
    private readonly nodes: BoundaryNodes,
    private readonly layer: Layer,
    spacing: number,
  ) {
    const { points, normals } = nodes;
    this.offset = PAIR_OFFSET * spacing;
    const pairs = new Float64Array(2 * points.length);
    for (let i = 0; i < points.length; i++) {
      pairs[i] = points[i] + this.offset * normals[i];
      pairs[points.length + i] = points[i] - this.offset * normals[i];
    }
    this.single = box.at(points);
    this.paired = box.at(pairs);
  }

  spread(density: Float64Array): Promise<Modes> {
    const { count, weights } = this.nodes;
    if (!this.layer.double) return this.single.spread(density.map((value, i) => value * weights[i]));
    const dipoles = new Float64Array(2 * count);
    for (let i = 0; i < count; i++) {
      dipoles[i] = (density[i] * weights[i]) / (2 * this.offset);
      dipoles[count + i] = -dipoles[i];
    }
    return this.paired.spread(dipoles);
  }

  async trace(modes: Modes): Promise<Float64Array> {
    const { value, slope } = this.layer;
    if (slope === 0) return (await this.single.values(modes)).map((u) => value * u);
    const { count } = this.nodes;
    const u = await this.paired.values(modes);
    return u
      .subarray(0, count)
      .map((outer, i) => (value * (outer + u[count + i]) + (slope * (outer - u[count + i])) / this.offset) / 2);
  }
}
