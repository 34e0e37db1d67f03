// First and second variations of area, weight and volume, as each node moves along its own direction.

import { FRAME_LENGTH, quadrature } from '../../geometry/element.js';
import { framesAt } from '../../geometry/frames.js';
import type { Surface } from '../../geometry/surface.js';
import { norm } from '../../geometry/vector.js';
import type { Potential } from '../setting.js';
import type { Moment } from '../symmetry.js';

export interface Load {
  pressure: number;
  potential: Potential;
  /** Moments of the liquid to constrain, about `origin`, in lengths of `unit`. */
  moments: readonly Moment[];
  origin: readonly number[];
  unit: number;
}

/** An integral over the liquid, and its derivative by each node's offset. */
export interface Constraint {
  value: number;
  gradient: Float64Array;
}

export interface Variations {
  /** Of area + weight − pressure·volume. */
  gradient: Float64Array;
  /** A square matrix for each element, of which the lower triangle is filled. */
  hessian: Float64Array;
  /** Likewise: ∫ (normal displacement)² dA, the metric of mean curvature flow. */
  mass: Float64Array;
  /** The volume, then the moments. */
  constraints: Constraint[];
  area: number;
}

export function variationsOf(surface: Surface, directions: Float64Array, load: Load): Variations {
  const { element, elements, elementCount, nodeCount } = surface.mesh;
  const { count, places, shapes, weights, frames } = quadrature(element);
  const { pressure, moments, origin, unit } = load;
  const { alongX, alongZ, originX } = load.potential;
  const k = element.nodeCount;
  const gradient = new Float64Array(nodeCount);
  const hessian = new Float64Array(elementCount * k * k);
  const mass = new Float64Array(elementCount * k * k);
  const constraints = Array.from({ length: moments.length + 1 }, () => ({
    value: 0,
    gradient: new Float64Array(nodeCount),
  }));
  // For each node of the element: its direction μ, the change δN of the normal N = t_u × t_v, and μ × n.
  const mu = new Float64Array(3 * k);
  const change = new Float64Array(3 * k);
  const twist = new Float64Array(3 * k);
  // n·δN, φ·μ·n, and φ·μ·∇(potential).
  const stretch = new Float64Array(k);
  const lift = new Float64Array(k);
  const climb = new Float64Array(k);
  let area = 0;

  for (let e = 0; e < elementCount; e++) {
    for (let c = 0; c < 3 * k; c++) mu[c] = directions[3 * elements[e * k + Math.floor(c / 3)] + (c % 3)];
    framesAt(surface, e, places, frames);
    for (let q = 0, f = 0; q < count; q++, f += FRAME_LENGTH) {
      const s = 3 * k * q;
      const jacobian = norm(frames[f + 9], frames[f + 10], frames[f + 11]);
      const nx = frames[f + 9] / jacobian;
      const ny = frames[f + 10] / jacobian;
      const nz = frames[f + 11] / jacobian;
      const w = weights[q];
      const dA = w * jacobian;
      const push = alongX * (frames[f] - originX) + alongZ * frames[f + 2] - pressure;
      area += dA;

      for (let a = 0, c = 0; a < k; a++, c += 3) {
        // δN = μ × (φ_u·t_v − φ_v·t_u)
        const tx = shapes[s + c + 1] * frames[f + 6] - shapes[s + c + 2] * frames[f + 3];
        const ty = shapes[s + c + 1] * frames[f + 7] - shapes[s + c + 2] * frames[f + 4];
        const tz = shapes[s + c + 1] * frames[f + 8] - shapes[s + c + 2] * frames[f + 5];
        change[c] = mu[c + 1] * tz - mu[c + 2] * ty;
        change[c + 1] = mu[c + 2] * tx - mu[c] * tz;
        change[c + 2] = mu[c] * ty - mu[c + 1] * tx;
        twist[c] = mu[c + 1] * nz - mu[c + 2] * ny;
        twist[c + 1] = mu[c + 2] * nx - mu[c] * nz;
        twist[c + 2] = mu[c] * ny - mu[c + 1] * nx;
        stretch[a] = nx * change[c] + ny * change[c + 1] + nz * change[c + 2];
        lift[a] = shapes[s + c] * (nx * mu[c] + ny * mu[c + 1] + nz * mu[c + 2]);
        climb[a] = shapes[s + c] * (alongX * mu[c] + alongZ * mu[c + 2]);
        gradient[elements[e * k + a]] += w * stretch[a] + dA * push * lift[a];
      }

      for (let a = 0, i = 0; a < k; a++, i += 3) {
        for (let b = 0, j = 0, at = (e * k + a) * k; b <= a; b++, j += 3, at++) {
          const changes = change[i] * change[j] + change[i + 1] * change[j + 1] + change[i + 2] * change[j + 2];
          const turn = shapes[s + i + 1] * shapes[s + j + 2] - shapes[s + j + 1] * shapes[s + i + 2];
          const twisted = mu[i] * twist[j] + mu[i + 1] * twist[j + 1] + mu[i + 2] * twist[j + 2];
          const swept =
            shapes[s + i] * (mu[i] * change[j] + mu[i + 1] * change[j + 1] + mu[i + 2] * change[j + 2]) +
            shapes[s + j] * (mu[j] * change[i] + mu[j + 1] * change[i + 1] + mu[j + 2] * change[i + 2]);
          hessian[at] +=
            w * ((changes - stretch[a] * stretch[b]) / jacobian + turn * twisted + (push * swept) / 2) +
            (dA * (lift[a] * climb[b] + lift[b] * climb[a])) / 2;
          mass[at] += dA * lift[a] * lift[b];
        }
      }

      const x = (frames[f] - origin[0]) / unit;
      const y = (frames[f + 1] - origin[1]) / unit;
      for (let m = 0; m < constraints.length; m++) {
        const moment = m > 0 ? moments[m - 1] : null;
        const density = moment ? moment[0] * x + moment[1] * y + moment[2] * x * y + moment[3] * (x * x - y * y) : 1;
        const constraint = constraints[m];
        constraint.value += dA * nz * frames[f + 2] * density;
        for (let a = 0; a < k; a++) constraint.gradient[elements[e * k + a]] += dA * density * lift[a];
      }
    }
  }
  return { gradient, hessian, mass, constraints, area };
}
