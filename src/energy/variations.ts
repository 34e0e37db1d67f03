// First and second variations of area, weight and volume, as each node moves along its own direction.

import { FRAME_LENGTH, quadrature, type Table } from '../mesh/element.js';
import { framesAt } from '../mesh/frames.js';
import type { Surface } from '../mesh/surface.js';
import { norm } from '../mesh/vector.js';
import type { Constraint, Load } from './quadratic.js';

export type { Constraint, Load, Moment } from './quadratic.js';

/** Each stage is a short method of its own, which the compiler then optimises within the first step. */
export class Variations {
  /** Of area + weight − pressure·volume. */
  readonly gradient: Float64Array;
  /** A square matrix for each element, of which the lower triangle is filled. */
  readonly hessian: Float64Array;
  /** Likewise: ∫ (normal displacement)² dA, the metric of mean curvature flow. */
  readonly mass: Float64Array;
  /** The volume, then the moments. */
  readonly constraints: Constraint[];

  private readonly table: Table;
  private readonly nodes: Int32Array;
  /** For each node of the element in hand: its direction μ, the change δN of the normal N = t_u × t_v, and μ × n. */
  private readonly mu: Float64Array;
  private readonly change: Float64Array;
  private readonly twist: Float64Array;
  /** For each node: n·δN, φ·μ·n, and φ·μ·∇(potential). */
  private readonly scalars: Float64Array;
  /** At the point in hand: |N|, and the potential less the pressure. */
  private readonly point = new Float64Array(2);

  constructor(
    private readonly surface: Surface,
    private readonly directions: Float64Array,
    private readonly load: Load,
  ) {
    const { element, elementCount, nodeCount } = surface.mesh;
    const k = element.nodeCount;
    this.gradient = new Float64Array(nodeCount);
    this.hessian = new Float64Array(elementCount * k * k);
    this.mass = new Float64Array(elementCount * k * k);
    this.constraints = [null, ...load.moments].map(() => ({ value: 0, gradient: new Float64Array(nodeCount) }));
    this.table = quadrature(element);
    this.nodes = new Int32Array(k);
    this.mu = new Float64Array(3 * k);
    this.change = new Float64Array(3 * k);
    this.twist = new Float64Array(3 * k);
    this.scalars = new Float64Array(3 * k);
    for (let e = 0; e < elementCount; e++) this.addElement(e);
  }

  private addElement(e: number): void {
    const { nodes, mu, directions, table } = this;
    for (let a = 0; a < nodes.length; a++) {
      nodes[a] = this.surface.mesh.elements[e * nodes.length + a];
      for (let c = 0; c < 3; c++) mu[3 * a + c] = directions[3 * nodes[a] + c];
    }
    framesAt(this.surface, e, table.places, table.frames);
    for (let q = 0; q < table.count; q++) {
      this.addGradient(q);
      this.addMatrices(e, q);
      this.addConstraints(q);
    }
  }

  private addGradient(q: number): void {
    const { nodes, mu, change, twist, scalars, gradient } = this;
    const { frames, shapes, weights } = this.table;
    const { alongX, alongZ, originX } = this.load.potential;
    const f = FRAME_LENGTH * q;
    const jacobian = norm(frames[f + 9], frames[f + 10], frames[f + 11]);
    const nx = frames[f + 9] / jacobian;
    const ny = frames[f + 10] / jacobian;
    const nz = frames[f + 11] / jacobian;
    const push = alongX * (frames[f] - originX) + alongZ * frames[f + 2] - this.load.pressure;
    this.point[0] = jacobian;
    this.point[1] = push;
    for (let a = 0, c = 0, s = mu.length * q; a < nodes.length; a++, c += 3, s += 3) {
      const mx = mu[c];
      const my = mu[c + 1];
      const mz = mu[c + 2];
      // δN = μ × (φ_u·t_v − φ_v·t_u)
      const tx = shapes[s + 1] * frames[f + 6] - shapes[s + 2] * frames[f + 3];
      const ty = shapes[s + 1] * frames[f + 7] - shapes[s + 2] * frames[f + 4];
      const tz = shapes[s + 1] * frames[f + 8] - shapes[s + 2] * frames[f + 5];
      change[c] = my * tz - mz * ty;
      change[c + 1] = mz * tx - mx * tz;
      change[c + 2] = mx * ty - my * tx;
      twist[c] = my * nz - mz * ny;
      twist[c + 1] = mz * nx - mx * nz;
      twist[c + 2] = mx * ny - my * nx;
      scalars[c] = nx * change[c] + ny * change[c + 1] + nz * change[c + 2];
      scalars[c + 1] = shapes[s] * (nx * mx + ny * my + nz * mz);
      scalars[c + 2] = shapes[s] * (alongX * mx + alongZ * mz);
      gradient[nodes[a]] += weights[q] * (scalars[c] + jacobian * push * scalars[c + 1]);
    }
  }

  private addMatrices(e: number, q: number): void {
    const { mu, change, twist, scalars, hessian, mass } = this;
    const { shapes, weights } = this.table;
    const k = this.nodes.length;
    const s = 3 * k * q;
    const w = weights[q];
    const dA = w * this.point[0];
    const perArea = w / this.point[0];
    const pushed = (w * this.point[1]) / 2;
    for (let a = 0, i = 0; a < k; a++, i += 3) {
      const mx = mu[i];
      const my = mu[i + 1];
      const mz = mu[i + 2];
      const cx = change[i];
      const cy = change[i + 1];
      const cz = change[i + 2];
      const lift = dA * scalars[i + 1];
      const climb = dA * scalars[i + 2];
      for (let j = 0, at = (e * k + a) * k; j <= i; j += 3, at++) {
        const tilted = cx * change[j] + cy * change[j + 1] + cz * change[j + 2] - scalars[i] * scalars[j];
        const turn = shapes[s + i + 1] * shapes[s + j + 2] - shapes[s + j + 1] * shapes[s + i + 2];
        const twisted = mx * twist[j] + my * twist[j + 1] + mz * twist[j + 2];
        const swept =
          shapes[s + i] * (mx * change[j] + my * change[j + 1] + mz * change[j + 2]) +
          shapes[s + j] * (mu[j] * cx + mu[j + 1] * cy + mu[j + 2] * cz);
        hessian[at] +=
          perArea * tilted + w * turn * twisted + pushed * swept + (lift * scalars[j + 2] + climb * scalars[j + 1]) / 2;
        mass[at] += lift * scalars[j + 1];
      }
    }
  }

  private addConstraints(q: number): void {
    const { nodes, scalars, constraints } = this;
    const { frames, weights } = this.table;
    const { moments, origin, unit } = this.load;
    const f = FRAME_LENGTH * q;
    const x = (frames[f] - origin[0]) / unit;
    const y = (frames[f + 1] - origin[1]) / unit;
    for (let m = 0; m < constraints.length; m++) {
      const moment = m > 0 ? moments[m - 1] : null;
      const density = moment ? moment[0] * x + moment[1] * y + moment[2] * x * y + moment[3] * (x * x - y * y) : 1;
      const { gradient } = constraints[m];
      constraints[m].value += weights[q] * density * frames[f + 11] * frames[f + 2];
      const share = weights[q] * density * this.point[0];
      for (let a = 0; a < nodes.length; a++) gradient[nodes[a]] += share * scalars[3 * a + 1];
    }
  }
}
