import { expect, test } from 'vitest';
import { ballSurface } from '../../src/mesh/ball.js';
import { contour, latticeAround, latticePoints } from '../../src/mesh/contour.js';
import { integralsOf } from '../../src/mesh/integrals.js';
import { remesh, remeshEvenly } from '../../src/mesh/remesh.js';
import { isSound } from '../../src/mesh/soundness.js';
import { contactsBetween } from '../../src/solve/topology/closures/contacts.js';

const sizing = (edge) => ({ longest: edge, longestOnRim: () => edge, shortest: edge / 4, turn: 1 });
const hemisphere = (edge, dimension = 3, x = 0) =>
  ballSurface({ center: [x, 0, 0], radius: 1 }, dimension, true, sizing(edge));

test("a hemisphere's area and volume converge at fourth order", () => {
  const errors = [0.4, 0.2].map((edge) => {
    const { area, volume } = integralsOf(hemisphere(edge));
    return Math.abs(area / (2 * Math.PI) - 1) + Math.abs(volume / ((2 * Math.PI) / 3) - 1);
  });
  expect(errors[0]).toBeLessThan(1e-3);
  expect(errors[1]).toBeLessThan(errors[0] / 12);
});

test.each([2, 3])('twenty remeshings of a %iD cap leave it on its sphere and on the wall', (dimension) => {
  let surface = hemisphere(0.2, dimension);
  for (let i = 0; i < 20; i++) surface = remesh(surface, sizing(i % 2 ? 0.15 : 0.25));
  expect(isSound(surface)).toBe(true);
  expect(surface.mesh.loopStarts).toHaveLength(dimension === 3 ? 2 : 3);
  for (let i = 0; i < surface.mesh.nodeCount; i++) {
    expect(Math.abs(Math.hypot(...surface.points.subarray(3 * i, 3 * i + 3)) - 1)).toBeLessThan(1e-3);
    expect(surface.points[3 * i + 2] === 0).toBe(surface.mesh.onRim[i] === 1);
  }
});

test('the contour of half a torus has two contact loops and half its volume', () => {
  const lattice = latticeAround(3, { low: [-1.4, -1.4, 0], high: [1.4, 1.4, 0.4] }, 0.05, 0.1, true);
  const p = latticePoints(lattice);
  const depth = (i) => 0.4 - Math.hypot(Math.hypot(p[3 * i], p[3 * i + 1]) - 1, p[3 * i + 2]);
  const pieces = contour(
    lattice,
    new Float64Array(p.length / 3).map((_, i) => depth(i)),
  );
  expect(pieces).toHaveLength(1);
  const torus = remeshEvenly(pieces[0], 0.15);
  expect(torus.mesh.loopStarts).toHaveLength(3);
  expect(integralsOf(torus).volume / (Math.PI ** 2 * 0.16)).toBeCloseTo(1, 1.7);
});

test.each([0.03, -0.03])('the gap between two hemispheres is that of their spheres: %f', (gap) => {
  const [nearest] = contactsBetween(hemisphere(0.2), hemisphere(0.25, 3, 2 + gap), null, 0.2, 1);
  expect(nearest.width).toBeCloseTo(gap, 2);
});
