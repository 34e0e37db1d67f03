import { describe, expect, it } from 'vitest';
import { ellipsoid, type HeatProblem } from '../../../src/heat/index.js';
import { History } from '../../../src/heat/marching/history.js';
import { relativeError, useBackend } from '../../compute/backends.js';
import { densitiesOf, directHistory, directMarch, discretiseFreely } from './direct.js';
import { KINDS, problemFor, wave } from './exact.js';

describe.each(['cpu f32', 'webgpu'] as const)('on %s', (name) => {
  const backend = useBackend(name);

  const histories = [
    ...KINDS.map((kind) => ({ kind, semiAxes: [1, 0.6], spacing: 0.024, timeStep: 0.0004, steps: 12 })),
    { kind: KINDS[0], semiAxes: [1, 0.6], spacing: 0.024, timeStep: 0.003, steps: 12 },
    ...[KINDS[0], KINDS[2]].map((kind) => ({
      kind,
      semiAxes: [1, 0.9, 0.8],
      spacing: 0.089,
      timeStep: 0.003,
      steps: 8,
    })),
  ];
  it.each(histories)(
    'the modes hold the direct sum over the distant past: $kind, $semiAxes, Δt = $timeStep',
    async ({ kind, semiAxes, spacing, timeStep, steps }) => {
      const domain = ellipsoid([0.3, -0.2, 0.1].slice(0, semiAxes.length), semiAxes);
      const problem = problemFor(wave([1, 1]), domain, kind, timeStep, steps * timeStep);
      const { nodes, box, transform, localTime } = await discretiseFreely(problem, spacing, backend());
      const oldestFirst = Array.from({ length: steps }, (_, n) =>
        nodes.weights.map((_, i) => Math.sin(n + 3 * nodes.points[3 * i] - 2 * nodes.points[3 * i + 1]) + 0.5),
      );
      const history = new History(box.squares, timeStep, localTime);
      for (const density of oldestFirst.slice(0, steps - history.delay))
        history.advance(await transform.spread(density));
      const fast = await transform.trace(history.modes);
      const targets = Array.from({ length: 20 }, (_, i) => Math.floor((i * nodes.count) / 20));
      const direct = targets.map((i) => directHistory(problem, nodes, oldestFirst.toReversed(), localTime, i));
      // The densities are of size 1, and enter the equation with the factor ½.
      for (const [k, i] of targets.entries()) expect(Math.abs(fast[i] - direct[k])).toBeLessThan(5e-5);
      expect(Math.max(...direct.map(Math.abs))).toBeGreaterThan(5e-3);
    },
  );

  it.each([
    ['dirichlet', 0.0004],
    ['dirichlet', 0.02],
    ['neumann', 0.002],
  ] as const)('the fast %s march at Δt = %f finds the densities of the direct one', async (kind, timeStep) => {
    const steps = 12;
    const problem: HeatProblem = {
      domain: ellipsoid([0, 0], [1, 0.6]),
      initial: () => 0,
      boundary: { kind, value: (x, y, _, t) => Math.cos(2 * x + y + t / timeStep) + 1 },
      timeStep,
      endTime: steps * timeStep,
    };
    const space = await discretiseFreely(problem, 0.024, backend());
    const { points } = space.nodes;
    const curvature = (i: number): number => Math.hypot(points[3 * i], points[3 * i + 1] / 0.36) ** -3 / 0.36;
    const data = Array.from({ length: steps + 1 }, (_, n) => space.boundary(n * timeStep));
    const direct = directMarch(kind, space.nodes, curvature, data, timeStep);
    const fast = await densitiesOf(space, problem.endTime, steps);
    for (const [n, density] of direct.entries()) expect(relativeError(fast[n], density)).toBeLessThan(1e-4);
  });
});
