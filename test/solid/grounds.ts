// Drops on shaped solids, each with the distance to its solid in closed form, and the liquid of such a scene.

import { expect } from 'vitest';
import { Simulation } from '../../src/node.js';
import { savedSurface } from '../../src/solve/start.js';

/** Signed, from the excess over each half width. */
const outside = (...excess) =>
  Math.hypot(...excess.map((each) => Math.max(0, each))) + Math.min(0, Math.max(...excess));
const ball = (center, radius) => [{ shape: 'sphere', center, radius }];

/** Their lines are free, on one smooth face each. None starts at its angle. Each drop is about round on its `axis`, or on z. */
export const SMOOTH = {
  'a sphere': {
    scene: {
      solids: [{ shape: 'sphere', center: [0, 0, 0], radius: 0.4, angle: 70 }],
      drops: ball([0, 0, 0.42], 0.22),
    },
    distance: (x, y, z) => Math.hypot(x, y, z) - 0.4,
  },
  'a cylinder': {
    scene: {
      solids: [{ shape: 'cylinder', center: [0, 0, 0], axis: 'x', radius: 0.3, length: 4, angle: 75 }],
      drops: ball([0, 0, 0.33], 0.2),
    },
    distance: (_x, y, z) => Math.hypot(y, z) - 0.3,
  },
  "a box's upright face": {
    scene: {
      solids: [{ shape: 'box', center: [-1, 0, 0], size: [2, 2, 2], angle: 115 }],
      drops: ball([0, 0, 0], 0.25),
    },
    distance: (x) => x,
    axis: 0,
  },
  'two plates': {
    scene: { substrate: { angle: 60 }, cover: { gap: 0.25, angle: 105 }, drops: [{ shape: 'column', radius: 0.3 }] },
    distance: (_x, _y, z) => Math.min(z, 0.25 - z),
  },
};

/** At rest, edges of the solid hold or cross their lines. `offEdge` is the distance from the nearest. */
export const EDGED = {
  "a round post's edge": {
    scene: {
      solids: [{ shape: 'cylinder', center: [0, 0, -0.5], radius: 0.2, length: 1, angle: 60 }],
      drops: [{ center: [0, 0, 0], radius: 0.19, angle: 110 }],
    },
    distance: (x, y, z) => outside(Math.hypot(x, y) - 0.2, z),
    offEdge: (x, y, z) => Math.hypot(Math.hypot(x, y) - 0.2, z),
  },
  "a square post's edges": {
    scene: {
      solids: [{ shape: 'box', center: [0, 0, -0.5], size: [0.4, 0.4, 1], angle: 50 }],
      drops: [{ center: [0, 0, 0], radius: 0.19, angle: 110 }],
    },
    distance: (x, y, z) => outside(Math.abs(x) - 0.2, Math.abs(y) - 0.2, z),
    offEdge: (x, y, z) => Math.hypot(Math.max(Math.abs(x), Math.abs(y)) - 0.2, z),
  },
  'the corner under a step': {
    scene: {
      substrate: { angle: 100 },
      solids: [{ shape: 'box', center: [-1, 0, 0.5], size: [2, 4, 2], angle: 80 }],
      drops: ball([0, 0, 0], 0.3),
    },
    distance: (x, _y, z) => Math.min(x, z),
    offEdge: (x, _y, z) => Math.hypot(x, z),
  },
};

/** Far more than any of these scenes needs, so that a stall fails soon. */
const MOST_STEPS = 200;

/** The caller disposes of it. */
export async function onShapedSolid(scene) {
  const simulation = await Simulation.create(scene, { backend: 'cpu', threads: 1 });
  expect(simulation.problem.solid.flatWall).toBeNull();
  return simulation;
}

/** Calls `afterStep` until the liquid is at rest, and checks that implicit steps alone took it there. */
export async function stepToRest(simulation, afterStep = () => {}) {
  for (let step = 0; step < MOST_STEPS && !simulation.done; step++) {
    await simulation.step();
    afterStep();
  }
  const { status, steps, sharpSteps, events } = simulation.summary();
  expect({ status, steps, events }).toEqual({ status: 'equilibrium', steps: 0, events: [] });
  expect(sharpSteps).toBeGreaterThan(0);
}

export function surfaceIn(simulation) {
  const { drops } = simulation.state();
  expect(drops).toHaveLength(1);
  return savedSurface(drops[0]);
}

/** As it starts, or at rest. The tolerance is coarse, to keep the mesh small. */
export async function liquidOf(scene, atRest) {
  const simulation = await onShapedSolid({ ...scene, method: { tolerance: 0.03 } });
  if (atRest) await stepToRest(simulation);
  await simulation.dispose();
  const [{ volume, pressure }] = simulation.summary().drops;
  return { surface: surfaceIn(simulation), problem: simulation.problem, volume, pressure };
}
