// The whole energy's gradient and Hessian, wetting included, against differences of an energy measured another way.

import { describe, expect, test } from 'vitest';
import { potentialOf } from '../../src/energy/gravity.js';
import { energyOf } from '../../src/energy/total.js';
import { integralsOf } from '../../src/mesh/integrals.js';
import { withSurface } from '../../src/mesh/scope.js';
import { displaced } from '../../src/mesh/surface.js';
import { Simulation } from '../../src/node.js';
import { inner } from '../../src/numerics/dense.js';
import { beginSharp } from '../../src/solve/implicit/refinement.js';
import { systemOf } from '../../src/solve/implicit/system.js';
import { patternOf } from '../../src/solve/problem.js';
import { startBodies } from '../../src/solve/start.js';
import { stripe } from '../solve/run.js';
import { copiedOut } from './factored.js';

/** Of the starting cap. The wetting term's Hessian is exact only where the line is in balance. */
const PRESSURE = (2 * Math.sin((70 * Math.PI) / 180)) / 0.3;

async function systemFor(dimension, substrate, gravity = undefined) {
  const center = dimension === 3 ? [0.02, 0.01] : [0.02];
  const scene = {
    dimension,
    substrate,
    drops: [{ center, radius: 0.3, angle: 70 }],
    gravity,
  };
  const simulation = await Simulation.create({ ...scene, method: { timeStep: 2e-4 } }, { backend: 'cpu' });
  const { problem } = simulation;
  await simulation.dispose();
  const body = beginSharp({ ...(await startBodies(problem.drops, problem, 0))[0], symmetries: [] }, null);
  const { surface } = body;
  const onSystem = (work) =>
    withSurface(surface, (memory) =>
      work(memory, systemOf(memory, { ...body, phase: { ...body.phase, pressure: PRESSURE } }, [0, 0, 0, 0], problem)),
    );
  const directions = onSystem((memory, system) => memory.readReals(system.directions, surface.points.length));
  const nodes = Array.from(surface.mesh.rim).filter((_, i) => i % 3 < dimension - 1);
  const line = nodes.map((node, i) => ({
    node,
    pullAt: (offset) =>
      onSystem(({ kernels }, { wetting }) => kernels.pullAt(kernels.contactAt(wetting.line, i), 1, offset)),
  }));
  const lagrangian = (offsets, scale) => {
    const moved = displaced(surface, directions, offsets, scale);
    const integrals = integralsOf(moved);
    return (
      energyOf(moved, integrals, patternOf(problem), potentialOf(problem, 0.02), 4000) - PRESSURE * integrals.volume
    );
  };
  return {
    surface,
    line,
    energy: copiedOut((work) => onSystem((memory, { energy }) => work(memory, energy)), surface.mesh.nodeCount),
    lagrangian,
  };
}

const waveOn = ({ points, mesh }) =>
  Float64Array.from({ length: mesh.nodeCount }, (_, i) => 1 + Math.sin(5 * points[3 * i] + 3 * points[3 * i + 1]));

describe.each([
  [3, 'a plain wall', { angle: 50 }, 1e-6],
  [2, 'a plain wall', { angle: 50 }, 1e-6],
  [3, 'a stripe that the line crosses', { angle: 50, patches: [stripe('x', 0.1, 0.17, 120)] }, 3e-3],
])('in %iD on %s', (dimension, _, substrate, within) => {
  test('the gradient is that of the energy', async () => {
    const { surface, line, energy, lagrangian } = await systemFor(dimension, substrate, {
      capillaryLength: 0.5,
      tilt: 20,
    });
    const wave = waveOn(surface);
    const wetting = line.reduce((sum, { node, pullAt }) => sum - pullAt(0) * wave[node], 0);
    const measured = (lagrangian(wave, 1e-4) - lagrangian(wave, -1e-4)) / 2e-4;
    expect(Math.abs(inner(energy.gradient, wave) + wetting - measured)).toBeLessThan(within);
  });
});

test.each([
  ['a plain wall', { angle: 70 }, 2e-3],
  ['a faint stripe that the line crosses', { angle: 70, patches: [stripe('x', 0.1, 0.17, 71)] }, 5e-3],
])("at Young's angle on %s, the Hessian is that of the energy", async (_, substrate, within) => {
  const { energy, line, surface, lagrangian } = await systemFor(3, substrate);
  const diagonal = new Float64Array(surface.mesh.nodeCount);
  for (const { node, pullAt } of line) diagonal[node] = (pullAt(-1e-4) - pullAt(1e-4)) / 2e-4;
  // With a stiff spring on every node, the response to a wave is smooth, and H·x = wave − spring·x.
  const spring = 50;
  energy.factor(
    0,
    diagonal.map((entry) => entry + spring),
  );
  const wave = waveOn(surface);
  const x = energy.solve(wave.map((value) => spring * value));
  const predicted = spring * (inner(x, wave) - inner(x, x));
  const measured = (lagrangian(x, 1e-3) - 2 * lagrangian(x, 0) + lagrangian(x, -1e-3)) / 1e-6;
  expect(Math.abs(predicted / measured - 1)).toBeLessThan(within);
});
