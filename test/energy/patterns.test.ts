// What the kernels read from each kind of pattern, against sums over points of the same pattern written as a formula.

import { describe, expect, test } from 'vitest';
import { wettingIntegral } from '../../src/energy/wetted.js';
import { withSurface } from '../../src/mesh/scope.js';
import { Simulation } from '../../src/node.js';
import { beginSharp } from '../../src/solve/implicit/refinement.js';
import { systemOf } from '../../src/solve/implicit/system.js';
import { patternOf } from '../../src/solve/problem.js';
import { startBodies } from '../../src/solve/start.js';

const CENTRE = [0.02, 0.01];
const RADIUS = 0.3;
const turned = (x, y, degrees) => {
  const [c, s] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  return [c * x + s * y, c * y - s * x];
};
const fromCopy = (x, pitch, first = -Infinity, last = Infinity) =>
  x - pitch * Math.max(first, Math.min(last, Math.round(x / pitch)));

// Each patch has 120°, on a wall of 60°: cos θ is −½ inside and ½ outside.
const PATTERNS = [
  [
    'endless rectangles',
    { shape: 'rectangle', size: [0.12, 0.2], repeat: { pitch: [0.27, 0.31] } },
    (x, y) => Math.abs(fromCopy(x, 0.27)) < 0.06 && Math.abs(fromCopy(y, 0.31)) < 0.1,
  ],
  [
    'a few discs',
    { shape: 'disc', center: [-0.2, 0], radius: 0.09, repeat: { pitch: 0.23, count: [3, 2] } },
    (x, y) => Math.hypot(fromCopy(x + 0.2, 0.23, 0, 2), fromCopy(y, 0.23, 0, 1)) < 0.09,
  ],
  [
    'endless turned ellipses',
    { shape: 'ellipse', semiAxes: [0.13, 0.06], rotation: 25, repeat: { pitch: 0.29 } },
    (x, y) => {
      const [u, v] = turned(fromCopy(x, 0.29), fromCopy(y, 0.29), 25);
      return Math.hypot(u / 0.13, v / 0.06) < 1;
    },
  ],
  [
    'endless triangles',
    {
      shape: 'polygon',
      points: [
        [-0.1, -0.1],
        [0.1, -0.1],
        [-0.1, 0.1],
      ],
      repeat: { pitch: 0.26 },
    },
    (x, y) => {
      const [u, v] = [fromCopy(x, 0.26), fromCopy(y, 0.26)];
      return u > -0.1 && v > -0.1 && u + v < 0;
    },
  ],
  [
    'turned stripes',
    { shape: 'stripe', axis: 'x', width: 0.08, rotation: 35, repeat: { pitch: 0.19 } },
    (x, y) => Math.abs(fromCopy(turned(x, y, 35)[0], 0.19)) < 0.04,
  ],
];

async function hemisphereOn(patch) {
  const scene = {
    substrate: { angle: 60, patches: [{ ...patch, angle: 120 }] },
    drops: [{ center: CENTRE, radius: RADIUS, angle: 90 }],
    method: { timeStep: 2e-4 },
  };
  const simulation = await Simulation.create(scene, { backend: 'cpu' });
  const { problem } = simulation;
  await simulation.dispose();
  return { problem, body: beginSharp({ ...(await startBodies(problem.drops, problem, 0))[0], symmetries: [] }, null) };
}

/** ∫ weight(φ)·cos θ dφ round a circle. */
function round(inside, radius, weight = () => 1, count = 20000) {
  let sum = 0;
  for (let i = 0; i < count; i++) {
    const phi = (2 * Math.PI * (i + 0.5)) / count;
    sum += weight(phi) * (inside(CENTRE[0] + radius * Math.cos(phi), CENTRE[1] + radius * Math.sin(phi)) ? -0.5 : 0.5);
  }
  return (2 * Math.PI * sum) / count;
}

describe.each(PATTERNS)('on %s', (_, patch, inside) => {
  test('the pull on the line, as it moves in and out, is that of the ground it reaches', async () => {
    const { problem, body } = await hemisphereOn(patch);
    withSurface(body.surface, (memory) => {
      const { surface, wetting } = systemOf(memory, body, [0, 0, 0, 0], problem);
      const { contactAt, pullAt } = memory.kernels;
      const bearings = Array.from(surface.mesh.rim)
        .filter((_, i) => i % 3 < 2)
        .map((node) => Math.atan2(surface.points[3 * node + 1] - CENTRE[1], surface.points[3 * node] - CENTRE[0]));
      // The ground is read in strips of a sixth of an edge. All errors together stay below one strip on the wrong ground.
      const strip = (2 * Math.PI) / (3 * bearings.length);
      for (const offset of [-0.01, 0, 0.01]) {
        for (const weight of [() => 1, Math.cos, (phi) => Math.sin(2 * phi)]) {
          const pull = bearings.reduce(
            (sum, phi, i) => sum + weight(phi) * pullAt(contactAt(wetting.line, i), 1, offset),
            0,
          );
          expect(Math.abs(pull / RADIUS - round(inside, RADIUS + offset, weight))).toBeLessThan(strip);
        }
      }
    });
  });

  test('the wetted integral is that over the disc', async () => {
    const { problem, body } = await hemisphereOn(patch);
    const [area, rings] = [Math.PI * RADIUS ** 2, 600];
    let expected = 0;
    for (let i = 0; i < rings; i++) {
      const radius = (RADIUS * (i + 0.5)) / rings;
      expected += (radius * RADIUS * round(inside, radius, () => 1, 2003)) / rings;
    }
    expect(Math.abs(wettingIntegral(body.surface, area, patternOf(problem), 32) - expected)).toBeLessThan(2e-4 * area);
  });
});
