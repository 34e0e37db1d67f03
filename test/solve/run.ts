// Running scenes on the real engine, and reading what the tests compare.

import { expect } from 'vitest';
import { Simulation } from '../../src/node.js';

export async function run(scene, { backend = 'cpu', onStep = undefined, plain = false } = {}) {
  const simulation = await Simulation.create(scene, { backend });
  try {
    simulation.engine.plain = plain;
    const summary = await simulation.run({ onProgress: onStep && (() => onStep(simulation)) });
    return { ...summary, drop: summary.drops[0], meshes: simulation.meshes() };
  } finally {
    await simulation.dispose();
  }
}

export const contactOf = (drop) => drop.contactLines?.flat() ?? drop.contactPoints;
export const anglesOf = (drop) => contactOf(drop).map((point) => point.at(-1));
export const baseRadiusOf = (drop) => (drop.contactPoints ? drop.wettedArea / 2 : Math.sqrt(drop.wettedArea / Math.PI));
export const kindsOf = ({ events }) => events.map((event) => event.kind);

export function expectNear(value, wanted, within) {
  expect(Math.abs(value - wanted), `${value} against ${wanted}`).toBeLessThanOrEqual(within);
}

export function expectCap(drop, exact, within) {
  expectNear(drop.apexHeight, exact.apexHeight, within);
  expectNear(baseRadiusOf(drop), exact.baseRadius, within);
}

export function onPlainWall(dimension, angle, more = {}) {
  return { dimension, substrate: { angle }, drops: [{ center: dimension === 3 ? [0, 0] : [0], radius: 0.3 }], ...more };
}

export const stripe = (axis, center, width, angle) => ({ shape: 'stripe', axis, center, width, angle });
export const disc = (radius, angle, center = [0, 0]) => ({ shape: 'disc', center, radius, angle });

/** The paper's Example 6. */
export const CROSS = {
  substrate: { angle: 45, patches: [stripe('x', 0, 0.1, 120), stripe('y', 0, 0.1, 120)] },
  drops: [{ center: [0, 0], radius: 0.3 }],
};
