// The document that `sessile heat` reads: its schema, and the problem that it describes.

import * as z from 'zod/mini';
import { closedCurve } from '../heat/domain/curve.js';
import { type Domain, footOfProbe } from '../heat/domain/domain.js';
import { ball, ellipsoid } from '../heat/domain/ellipsoid.js';
import type { BoundaryFunction, HeatProblem } from '../heat/problem.js';
import type { HeatOptions } from '../heat/solve.js';
import { checkData } from './check.js';
import { atKey, type KeyPath } from './document.js';
import { type Formula, parseFormula } from './formula.js';

const MOST_PROBES = 100_000;
const HIGHEST_EXTENSION_ORDER = 12;

const positive = z.number().check(z.positive());
const formula = z.union([z.number(), z.string()]);

function list<T extends z.ZodMiniType>(entry: T, length: number): z.ZodMiniArray<T> {
  return z.array(entry).check(z.minLength(length), z.maxLength(length));
}

const center = (dimension: number) => z._default(list(z.number(), dimension), new Array(dimension).fill(0));

const schema = z.strictObject({
  domain: z.discriminatedUnion('shape', [
    z.strictObject({ shape: z.literal('disc'), center: center(2), radius: positive }),
    z.strictObject({ shape: z.literal('ball'), center: center(3), radius: positive }),
    z.strictObject({ shape: z.literal('ellipse'), center: center(2), semiAxes: list(positive, 2) }),
    z.strictObject({ shape: z.literal('ellipsoid'), center: center(3), semiAxes: list(positive, 3) }),
    z.strictObject({ shape: z.literal('curve'), x: formula, y: formula }),
  ]),
  initial: formula,
  source: z._default(formula, 0),
  boundary: z.discriminatedUnion('kind', [
    z.strictObject({ kind: z.enum(['dirichlet', 'neumann']), value: formula }),
    z.strictObject({ kind: z.literal('robin'), value: formula, kappa: z.number().check(z.nonnegative()) }),
  ]),
  timeStep: positive,
  endTime: positive,
  probes: z._default(z.array(z.array(z.number()).check(z.maxLength(3))).check(z.maxLength(MOST_PROBES)), []),
  spacing: z.optional(positive),
  extrapolate: z.optional(z.boolean()),
  extensionOrder: z.optional(z.int().check(z.nonnegative(), z.maximum(HIGHEST_EXTENSION_ORDER))),
});

export interface HeatInput {
  problem: HeatProblem;
  options: HeatOptions;
  probes: number[][];
}

/** A formula in the coordinates and time, and on the boundary also in the normal. In 2D, z and nz are unknown. */
function parse(path: KeyPath, text: string | number, dimension: number, onBoundary = false): Formula {
  const axes = ['x', 'y', 'z'].slice(0, dimension);
  const names = [...axes, 't', ...(onBoundary ? axes.map((axis) => `n${axis}`) : [])];
  return atKey(path, () => parseFormula(String(text), names));
}

function toFunction({ evaluate }: Formula, dimension: number): BoundaryFunction {
  const values = new Float64Array(7);
  return (x, y, depth, t, nx, ny, nz) => {
    values[0] = x;
    values[1] = y;
    // In 2D the time overwrites z.
    values[2] = depth;
    values[dimension] = t;
    values[dimension + 1] = nx;
    values[dimension + 2] = ny;
    values[dimension + 3] = nz;
    return evaluate(values);
  };
}

function buildDomain(domain: z.output<typeof schema>['domain']): Domain {
  if ('radius' in domain) return ball(domain.center, domain.radius);
  if ('semiAxes' in domain) return ellipsoid(domain.center, domain.semiAxes);
  const [x, y] = (['x', 'y'] as const).map((key) =>
    atKey(['domain', key], () => parseFormula(String(domain[key]), ['s'])),
  );
  return closedCurve((s) => [x.evaluate(Float64Array.of(s)), y.evaluate(Float64Array.of(s))]);
}

/** Throws an InputError that names the key. */
export function readHeatProblem(data: unknown): HeatInput {
  const { domain: shape, initial, source, boundary, timeStep, endTime, probes, ...options } = checkData(schema, data);
  const domain = buildDomain(shape);
  const { dimension } = domain;
  const start = toFunction(parse(['initial'], initial, dimension), dimension);
  const sourceFormula = parse(['source'], source, dimension);
  const heating = toFunction(sourceFormula, dimension);
  const value = toFunction(parse(['boundary', 'value'], boundary.value, dimension, true), dimension);
  for (const [i, probe] of probes.entries()) atKey(['probes', i], () => footOfProbe(domain, probe));
  const problem: HeatProblem = {
    domain,
    initial: (x, y, depth) => start(x, y, depth, 0, 0, 0, 0),
    source: Number(source) === 0 ? undefined : (x, y, depth, t) => heating(x, y, depth, t, 0, 0, 0),
    steadySource: !sourceFormula.uses.has('t'),
    boundary: { ...boundary, value },
    timeStep,
    endTime,
  };
  return { problem, options, probes };
}
