// On shaped solids, the model that an implicit step solves, against differences of the energy as summaries measure it.

import { describe, expect, test } from 'vitest';
import { potentialOf } from '../../src/energy/gravity.js';
import { contentOn, underBase } from '../../src/energy/liquid.js';
import { energyOn } from '../../src/energy/total.js';
import { withSurface } from '../../src/mesh/scope.js';
import { inner } from '../../src/numerics/dense.js';
import { newBody } from '../../src/solve/body.js';
import { movedOn } from '../../src/solve/contact/motion.js';
import { proposeAt } from '../../src/solve/implicit/proposal.js';
import { beginSharp } from '../../src/solve/implicit/refinement.js';
import { systemOf } from '../../src/solve/implicit/system.js';
import { liquidOf, SMOOTH } from '../solid/grounds.js';

/** So long that a step's damping is a thousandth of the energy's curvature, or less, and that neutral slides are held. */
const NEWTON = 1000;

function modelOf({ surface, problem, volume, pressure }) {
  const { solid } = problem;
  const { nodeCount, onRim } = surface.mesh;
  const body = beginSharp({ ...newBody(surface, volume, 0, solid), anchor: [0, 0, 0], symmetries: [] }, null);
  const onSystem = (work) =>
    withSurface(surface, (memory) =>
      work(
        systemOf(
          memory,
          { ...body, phase: { ...body.phase, pressure, timeStep: NEWTON } },
          underBase(surface, solid),
          problem,
        ),
      ),
    );
  const { tracks, directions, gradient, areas } = onSystem(({ memory, wetting, energy, directions }) => {
    const { kernels } = memory;
    const gradient = memory.readReals(energy.gradient, nodeCount);
    for (const [i, { node }] of wetting.tracks.entries())
      gradient[node] -= kernels.pullAt(kernels.contactAt(wetting.line, i), 1, 0);
    return {
      tracks: wetting.tracks,
      directions: memory.readReals(directions, 3 * nodeCount),
      gradient,
      areas: memory.readReals(energy.constraints, nodeCount),
    };
  });
  // Only the law for shaped solids has tracks.
  expect(tracks).toHaveLength(onRim.reduce((sum, flag) => sum + flag, 0));
  const moved = (offsets, scale) =>
    movedOn(
      surface,
      solid,
      tracks,
      directions,
      offsets.map((offset) => scale * offset),
    );
  const volumeAt = (offsets, scale) => contentOn(moved(offsets, scale), solid)[0];
  return {
    gradient,
    areas,
    volumeAt,
    lagrangian: (offsets, scale) =>
      energyOn(moved(offsets, scale), solid, potentialOf(problem, 0), 6) - pressure * volumeAt(offsets, scale),
    /** The offsets of Newton's step, with a force on each node. */
    stepUnder: (push) =>
      onSystem((system) => {
        expect(proposeAt(system, { timeStep: NEWTON, volumeIncrement: 0, push })).not.toBeNull();
        return system.memory.readReals(system.offsets, nodeCount);
      }),
  };
}

const sampled = ({ points, mesh }, value) =>
  Float64Array.from({ length: mesh.nodeCount }, (_, node) => value(...points.subarray(3 * node, 3 * node + 3), node));
const slope = (measure, offsets) => (measure(offsets, 1e-5) - measure(offsets, -1e-5)) / 2e-5;

describe.each(Object.entries(SMOOTH))('on %s', (_, { scene }) => {
  test('away from rest, the gradients of the energy and the volume are their finite differences', async () => {
    const liquid = await liquidOf({ ...scene, gravity: { capillaryLength: 0.7, tilt: 20 } }, false);
    const { gradient, areas, lagrangian, volumeAt } = modelOf(liquid);
    const { onRim } = liquid.surface.mesh;
    // Inland, and then on the line, whose parabolas lie on a curved face only at their nodes.
    for (const [part, within] of [1e-5, 3e-4].entries()) {
      const wave = sampled(
        liquid.surface,
        (x, y, z, node) => (onRim[node] === part) * (1 + Math.sin(5 * x + 3 * y + 4 * z)),
      );
      // Against the sum of the forces' sizes, since they may cancel.
      const scale = inner(gradient.map(Math.abs), wave);
      expect(Math.abs(inner(gradient, wave) - slope(lagrangian, wave)) / scale).toBeLessThan(within);
      expect(Math.abs(inner(areas, wave) / slope(volumeAt, wave) - 1)).toBeLessThan(within);
    }
  });

  test('at rest, the Hessian is the second difference of the energy', async () => {
    const liquid = await liquidOf(scene, true);
    const { areas, lagrangian, stepUnder } = modelOf(liquid);
    const unpushed = stepUnder(undefined);
    for (const pressureAt of [(x, y) => x * x - y * y, (x, _y, z) => x * x + 3 * z * z]) {
      const push = sampled(liquid.surface, (x, y, z, node) => 0.1 * areas[node] * pressureAt(x, y, z));
      // It keeps the volume, and H·response = push but for the rows' forces. So response·H·response = push·response.
      const response = stepUnder(push).map((offset, node) => offset - unpushed[node]);
      const by = 1e-3 / Math.max(...response.map(Math.abs));
      const measured = (lagrangian(response, by) - 2 * lagrangian(response, 0) + lagrangian(response, -by)) / by ** 2;
      expect(Math.abs(inner(push, response) / measured - 1)).toBeLessThan(2e-3);
      // The line takes part.
      expect(
        Math.max(...response.filter((_, node) => liquid.surface.mesh.onRim[node]).map(Math.abs)) * by,
      ).toBeGreaterThan(3e-4);
    }
  });
});
