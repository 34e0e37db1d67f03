// Measures how well a spacing resolves a problem's data.

import { largestMagnitude } from '../numerics/dense.js';
import { sides } from './domain/domain.js';
import { Interpolation } from './domain/nodes.js';
import type { HeatProblem } from './problem.js';
import { boundarySampler, sampleInside } from './sampling.js';

/** Six samples on a line, and their weights in the interpolated value at its middle, which comes seventh. */
const OFFSETS = [-2.5, -1.5, -0.5, 0.5, 1.5, 2.5, 0];
const MIDPOINT_ERROR = [3, -25, 150, 150, -25, 3, -256].map((weight) => weight / 256);
const LINE_COUNT = 4000;
/** Multiples of these, modulo 1, fill a cube evenly: three give a line's place, and three its direction. */
const IRRATIONALS = [2, 3, 5, 7, 11, 13].map(Math.sqrt);
/** Shares of the end time. Data that repeats in time is unlikely to vanish at all of them. */
const TIMES = [0, 0.382, 1];
/** Boundary data is merely interpolated, while data inside is extended, which doubles its frequencies. */
const BOUNDARY_LENIENCE = 10;
/** Variation below this share of the data's size counts as rounding noise. */
const NOISE = 1e-6;

export interface Roughness {
  /** The worst error of interpolation, as a share of the temperature differences that the data causes. */
  misfit: number;
  /** The data where it occurs. */
  key: string;
  /** The same for the initial data and the source alone. */
  misfitInside: number;
}

interface Survey {
  key: string;
  error: number;
  variation: number;
}

/** `effect` turns the data's unit into a temperature. */
function survey(key: string, values: Float64Array, errors: Float64Array, effect: number): Survey {
  const swing = largestMagnitude(values.map((value) => value - values[0]));
  return {
    key,
    error: effect * largestMagnitude(errors),
    variation: effect * (swing + NOISE * Math.abs(values[0] ?? 0)),
  };
}

/** The points of short lines, strewn over the domain and wholly inside it. */
function strewLines({ domain }: HeatProblem, spacing: number): Float64Array {
  const lengths = sides(domain);
  const points: number[] = [];
  for (let line = 1; line <= LINE_COUNT; line++) {
    const shares = IRRATIONALS.map((step) => (line * step) % 1);
    const [x, y, z = 0] = lengths.map((side, axis) => domain.lower[axis] + shares[axis] * side);
    if (domain.project(x, y, z).distance > OFFSETS[0] * spacing) continue;
    const [u, v, w = 0] = lengths.map((_, axis) => shares[3 + axis] - 0.5);
    const step = spacing / Math.hypot(u, v, w);
    for (const offset of OFFSETS) points.push(x + offset * step * u, y + offset * step * v, z + offset * step * w);
  }
  return Float64Array.from(points);
}

/** `nodeSpacing` is that of the boundary's nodes. */
export function roughness(problem: HeatProblem, spacing: number, nodeSpacing: number): Roughness {
  const { domain, boundary, endTime } = problem;
  const length = Math.min(Math.sqrt(endTime), Math.min(...sides(domain)) / 2);

  const lines = strewLines(problem, spacing);
  const inside = (key: 'initial' | 'source', time: number, effect: number): Survey => {
    const values = sampleInside(problem, key, lines, time);
    const errors = new Float64Array(values.length / OFFSETS.length).map((_, line) =>
      MIDPOINT_ERROR.reduce((sum, weight, j) => sum + weight * values[OFFSETS.length * line + j], 0),
    );
    return survey(key, values, errors, effect);
  };

  const [nodes, others] = [domain.nodes(nodeSpacing), domain.nodes(nodeSpacing / Math.SQRT2)];
  const [atNodes, atOthers] = [boundarySampler(problem, nodes), boundarySampler(problem, others)];
  const kappa = boundary.kind === 'robin' ? boundary.kappa : 0;
  const onBoundary = (time: number): Survey => {
    const values = atOthers(time);
    const [interpolated] = new Interpolation(nodes, others).apply([atNodes(time)]);
    const errors = values.map((value, i) => (value - interpolated[i]) / BOUNDARY_LENIENCE);
    return survey('boundary.value', values, errors, boundary.kind === 'dirichlet' ? 1 : 1 / (kappa + 1 / length));
  };

  const interior = [inside('initial', 0, 1), ...TIMES.map((share) => inside('source', share * endTime, length ** 2))];
  const surveys = [...interior, ...TIMES.map((share) => onBoundary(share * endTime))];
  const variation = Math.max(...surveys.map((one) => one.variation)) || 1;
  const worst = surveys.reduce((a, b) => (b.error > a.error ? b : a));
  const misfitInside = Math.max(...interior.map(({ error }) => error)) / variation;
  return { key: worst.key, misfit: worst.error / variation, misfitInside };
}
