import { expect, test } from 'vitest';
import { contour, latticeAround, latticePoints } from '../../src/mesh/contour.js';
import { remesh, remeshEvenly } from '../../src/mesh/edit/remesh.js';
import { integralsOf } from '../../src/mesh/integrals.js';
import { localMinima, nearestOf } from '../../src/mesh/links.js';
import { Projector } from '../../src/mesh/projector.js';
import { Locator, separation } from '../../src/mesh/proximity.js';
import { withSurface } from '../../src/mesh/scope.js';
import { isSound } from '../../src/mesh/soundness.js';
import { finish } from '../../src/numerics/work.js';
import { contactsBetween } from '../../src/solve/topology/closures/contacts.js';
import { hemisphere, mapped, evenSizing as sizing } from './shapes.js';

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
  const values = new Float64Array(p.length / 3).map((_, i) => depth(i));
  const pieces = finish(contour(lattice, values));
  expect(pieces).toHaveLength(1);
  const torus = remeshEvenly(pieces[0], 0.15);
  expect(torus.mesh.loopStarts).toHaveLength(3);
  expect(integralsOf(torus).volume / (Math.PI ** 2 * 0.16)).toBeCloseTo(1, 1.7);
});

test.each([0.03, -0.03])('the gap between two hemispheres is that of their spheres: %f', (gap) => {
  const [nearest] = contactsBetween(hemisphere(0.2), hemisphere(0.25, 3, 2 + gap), null, 0.2, 1);
  expect(nearest.width).toBeCloseTo(gap, 2);
});

test.each([2, 3])(
  'in %iD, the separation of two caps is the most that one is stretched beyond the other',
  (dimension) => {
    const taller = mapped(hemisphere(0.13, dimension), (x, y, z) => [x, y, 1.05 * z]);
    expect(separation(hemisphere(0.2, dimension), taller, 1)).toBeCloseTo(0.05, 4);
    expect(separation(taller, hemisphere(0.2, dimension, 0.7), 1)).toBeCloseTo(0.7, 1.5);
    expect(separation(taller, hemisphere(0.2, dimension, 9), 1)).toBe(1);
  },
);

test('a projector keeps its surface while many others are searched', () => {
  const projector = new Projector(hemisphere(0.1));
  for (let x = 0; x < 30; x++) {
    expect(new Locator(hemisphere(0.1, 3, x)).signedDistance(x, 0.3, 0.4, 1)).toBeCloseTo(-0.5, 4);
    projector.onto(0.72, 0, 0.96, x);
    expect(projector.distance).toBeCloseTo(0.2, 4);
  }
});

test.each([2, 3])(
  'on a %iD hemisphere, the way over the mesh to the rim is a little more than the latitude',
  (dimension) => {
    const surface = hemisphere(0.1, dimension);
    const { distances, sources } = nearestOf(surface, (node) => surface.mesh.onRim[node] === 1);
    for (const [node, way] of distances.entries()) {
      const latitude = Math.asin(Math.min(1, surface.points[3 * node + 2]));
      expect(way >= 0.999 * latitude && way <= 1.3 * latitude && surface.mesh.onRim[sources[node]] === 1).toBe(true);
    }
    const depths = distances.map((_, node) => -surface.points[3 * node + 2]);
    expect(localMinima(surface.mesh, depths).map((node) => depths[node])).toEqual([-1]);
  },
);

test('a swelling by a tenth strains every element by a tenth', () => {
  const surface = hemisphere(0.3);
  withSurface(surface, (memory) => {
    const offsets = memory.pushReals(new Float64Array(surface.mesh.nodeCount).fill(0.1));
    const { elementCount } = surface.mesh;
    const strains = memory.takeReals(elementCount);
    expect(memory.kernels.findStrains(memory.points, offsets, strains)).toBeCloseTo(0.1, 12);
    for (const strain of memory.readReals(strains, elementCount)) expect(strain).toBeCloseTo(0.1, 12);
  });
});
