import fc from 'fast-check';
import { expect, test } from 'vitest';
import { potentialOf } from '../../src/energy/gravity.js';
import { energyOf } from '../../src/energy/total.js';
import { integralsOf } from '../../src/mesh/integrals.js';
import { Simulation } from '../../src/node.js';
import { beginSharp } from '../../src/solve/implicit/refinement.js';
import { implicitStep } from '../../src/solve/implicit/step.js';
import { patternOf } from '../../src/solve/problem.js';
import { startBodies } from '../../src/solve/start.js';

const between = (low, high) => fc.integer({ min: 1000 * low, max: 1000 * high }).map((n) => n / 1000);
const scenes = fc.record({
  dimension: fc.constantFrom(2, 3),
  ground: between(50, 130),
  pad: fc.record({ x: between(-0.3, 0.3), radius: between(0.1, 0.35), angle: between(50, 110) }),
  start: between(60, 130),
  capillaryLength: between(0.3, 3),
});

test('no implicit step raises the energy or changes the volume', async () => {
  let compared = 0;
  const property = fc.asyncProperty(scenes, async ({ dimension, ground, pad, start, capillaryLength }) => {
    const center = [pad.x, 0.05].slice(0, dimension - 1);
    const scene = {
      dimension,
      substrate: { angle: ground, patches: [{ shape: 'disc', center, radius: pad.radius, angle: pad.angle }] },
      drops: [{ volume: 0.05, angle: start }],
      gravity: { capillaryLength },
    };
    const simulation = await Simulation.create(scene, { backend: 'cpu' });
    const { problem } = simulation;
    await simulation.dispose();
    const energyAt = ({ surface }) =>
      energyOf(surface, integralsOf(surface), patternOf(problem), potentialOf(problem, 0), 400);
    for (
      let body = beginSharp((await startBodies(problem.drops, problem, 0))[0], null);
      body.phase.kind === 'sharp';
    ) {
      const next = implicitStep(body, problem).body;
      expect(Math.abs(integralsOf(next.surface).volume / 0.05 - 1)).toBeLessThan(1e-10);
      // A new mesh is another surface. The allowance is the error of the line's quadrature, over the energy.
      if (next.surface.mesh === body.surface.mesh) {
        expect(energyAt(next)).toBeLessThan(energyAt(body) * (1 + 2e-5));
        compared++;
      }
      body = next;
    }
  });
  await fc.assert(property, { seed: 7, numRuns: 12, endOnFailure: true });
  expect(compared).toBeGreaterThan(50);
});
