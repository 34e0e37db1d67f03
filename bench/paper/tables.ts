// Tables 1–3 of Wang, Jiang and Wang (2019), computed again. The paper does not give its shapes' sizes, so the
// figures compare in their trend and size, not digit for digit.

import { openBackend } from '../../src/compute/open.js';
import { polygonSurface } from '../../src/mesh/ball.js';
import { panel } from '../../src/mesh/element.js';
import { type DropMesh, type Scene, Simulation } from '../../src/node.js';
import { createDiffuser } from '../../src/nufft/diffuser.js';
import { gaussLegendre } from '../../src/numerics/gauss.js';
import { normalDensity, normalDistribution } from '../../src/numerics/normal.js';
import { diffusionOf } from '../../src/solve/threshold/sources.js';
import { cap, hemisphereVolume } from '../references/closed-forms.js';

export const POINTS_PER_EDGE = [30, 40, 50, 60, 70];
export const TIME_STEPS = [0.008, 0.004, 0.002, 0.001, 0.0005];
export const PAPER = {
  field: [3.396e-6, 5.917e-8, 5.847e-10, 3.373e-12, 1.629e-14],
  dynamics: [1.511e-2, 9.347e-3, 5.63e-3, 3.283e-3, 1.738e-3],
  equilibrium: [1.631e-2, 9.056e-3, 4.509e-3, 2.217e-3, 8.803e-4],
};

function relativeError(values: ArrayLike<number>, exact: readonly number[]): number {
  const squares = (of: (value: number, i: number) => number): number =>
    exact.reduce((sum, value, i) => sum + of(value, i) ** 2, 0);
  return Math.sqrt(squares((value, i) => values[i] - value) / squares((value) => value));
}

const SIGMA = Math.sqrt(2 * 0.0005);
const TIP = 0.8;
const EDGE = TIP / Math.sqrt(3);
const CORNERS = Array.from({ length: 12 }, (_, k) =>
  [Math.sin, Math.cos].map((f) => (k % 2 ? EDGE : TIP) * f((k * Math.PI) / 6)),
);

/** Calls `visit` at the Gauss points of each edge of the hexagram, with the edge's run and rise. */
function alongEdges(
  count: number,
  visit: (x: number, z: number, dx: number, dz: number, weight: number) => void,
): void {
  const { nodes, weights } = gaussLegendre(count);
  for (const [k, [x, z]] of CORNERS.entries()) {
    const [dx, dz] = [CORNERS[(k + 1) % 12][0] - x, CORNERS[(k + 1) % 12][1] - z];
    for (const [q, t] of nodes.entries()) visit(x + t * dx, z + t * dz, dx, dz, weights[q]);
  }
}

/** Table 1: the hexagram's heat field in f64, against a direct sum over 1,440 points, on lines of 16 targets. */
export async function fieldErrors(linesPerEdge: number): Promise<{ points: number; error: number }[]> {
  const targets: number[] = [];
  alongEdges(linesPerEdge, (x, z, dx, dz) => {
    for (const t of gaussLegendre(16).nodes) {
      const offset = ((2 * t - 1) * 5 * SIGMA) / Math.SQRT2 / EDGE;
      targets.push(x - offset * dz, 0, z + offset * dx);
    }
  });
  const exact = Array.from({ length: targets.length / 3 }, (_, i) => {
    let u = 0;
    alongEdges(120, (x, z, dx, _dz, weight) => {
      const across = (x - targets[3 * i]) / SIGMA;
      if (Math.abs(across) < 9)
        u += ((weight * dx) / SIGMA) * normalDensity(across) * normalDistribution((z - targets[3 * i + 2]) / SIGMA);
    });
    return u;
  });
  const backend = await openBackend('cpu', { precision: 'f64' });
  const jobs = POINTS_PER_EDGE.map((count) =>
    diffusionOf(polygonSurface(CORNERS.flat(), panel(count / 2), 0.6 * EDGE), SIGMA, Float64Array.from(targets)),
  );
  const fields = await createDiffuser(backend, 1e-14).diffuse(jobs);
  backend.dispose();
  return jobs.map((job, i) => ({ points: job.weights.length, error: relativeError(fields[i], exact) }));
}

const RADIUS = 0.5;
const ANGLE = 60;
/** Curves are compared by their distance from the middle of the base, along these rays. */
const RAYS = Array.from({ length: 200 }, (_, i) => (Math.PI * (i + 0.5)) / 200);

function radii({ points, cells }: DropMesh): number[] {
  return RAYS.map((ray) => {
    const side = (i: number): number => points[3 * i + 2] * Math.cos(ray) - points[3 * i] * Math.sin(ray);
    const at = cells.findIndex((a, k) => k % 2 === 0 && side(a) * side(cells[k + 1]) <= 0);
    const [a, b] = [cells[at], cells[at + 1]];
    const t = side(a) / (side(a) - side(b));
    return Math.hypot(...[0, 2].map((c) => (1 - t) * points[3 * a + c] + t * points[3 * b + c]));
  });
}

type Wall = 'classic' | 'wedge';

async function shapeOf(wall: Wall, timeStep: number, stop: Scene['stop']): Promise<number[]> {
  const drops = [{ center: [0], radius: RADIUS }];
  const scene = { dimension: 2, substrate: { angle: ANGLE }, drops, method: { wall, timeStep, tolerance: 1e-4 }, stop };
  const simulation = await Simulation.create(scene as Scene, { backend: 'cpu' });
  await simulation.run();
  await simulation.dispose();
  return radii(simulation.meshes()[0]);
}

/** Table 2: the shape at t = 0.04, against the same wall's at δt = 0.000125. */
export async function dynamicsErrors(wall: Wall): Promise<number[]> {
  const [reference, ...shapes] = await Promise.all(
    [0.000125, ...TIME_STEPS].map((step) => shapeOf(wall, step, { time: 0.04 })),
  );
  return shapes.map((shape) => relativeError(shape, reference));
}

/** Table 3: the fixed point, against the circular arc. */
export async function equilibriumErrors(wall: Wall): Promise<number[]> {
  const { pressure, apexHeight } = cap(hemisphereVolume(RADIUS, 2), ANGLE, 2);
  const centre = apexHeight - 1 / pressure;
  const exact = RAYS.map((ray) => centre * Math.sin(ray) + Math.sqrt(pressure ** -2 - (centre * Math.cos(ray)) ** 2));
  const shapes = await Promise.all(TIME_STEPS.map((step) => shapeOf(wall, step, 'equilibrium')));
  return shapes.map((shape) => relativeError(shape, exact));
}
