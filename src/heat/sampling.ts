// Samples a problem's data, and refuses values that are not numbers.

import { InputError } from '../errors.js';
import { type Domain, inset, pointText } from './domain/domain.js';
import type { BoundaryNodes } from './domain/nodes.js';
import type { HeatProblem, SourceFunction } from './problem.js';

function checked(key: string, values: Float64Array, points: Float64Array, time: number, domain: Domain): Float64Array {
  const bad = values.findIndex((value) => !Number.isFinite(value));
  if (bad < 0) return values;
  const place = `${pointText(points.subarray(3 * bad), domain.dimension)}, t = ${Number(time.toPrecision(6))}`;
  throw new InputError(`${key}: gives ${values[bad]} at ${place}, where it must be a finite number`);
}

/** The initial data or the source at (x, y, z) triples inside the domain. */
export function sampleInside(
  problem: HeatProblem,
  key: 'initial' | 'source',
  points: Float64Array,
  time: number,
): Float64Array {
  const f: SourceFunction | undefined = problem[key];
  const values = new Float64Array(points.length / 3);
  for (let i = 0; f && i < values.length; i++) values[i] = f(points[3 * i], points[3 * i + 1], points[3 * i + 2], time);
  return checked(key, values, points, time, problem.domain);
}

/** The boundary data at the nodes, for any time. */
export function boundarySampler(
  { domain, boundary }: HeatProblem,
  nodes: BoundaryNodes,
): (time: number) => Float64Array {
  const depth = inset(domain);
  const n = nodes.normals;
  const p = nodes.points.map((value, i) => value - depth * n[i]);
  return (time) => {
    const values = new Float64Array(nodes.count);
    for (let i = 0, k = 0; i < values.length; i++, k += 3) {
      values[i] = boundary.value(p[k], p[k + 1], p[k + 2], time, n[k], n[k + 1], n[k + 2]);
    }
    return checked('boundary.value', values, p, time, domain);
  };
}
