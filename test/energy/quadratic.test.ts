import { describe, expect, test } from 'vitest';
import { ballSurface } from '../../src/mesh/ball.js';
import { directionsOf } from '../../src/mesh/directions.js';
import { TRIANGLE } from '../../src/mesh/element.js';
import { columnSums, integralsOf } from '../../src/mesh/integrals.js';
import { nodeNormals } from '../../src/mesh/normals.js';
import { join } from '../../src/mesh/parts.js';
import { displaced, makeSurface } from '../../src/mesh/surface.js';
import { inner } from '../../src/numerics/dense.js';
import { evenSizing, hemisphere, mapped, seeded } from '../mesh/shapes.js';
import { quadraticEnergy } from './factored.js';

const weightless = { alongX: 0, alongZ: 0, originX: 0 };
const loadOf = (pressure, potential = weightless, moments = []) => ({
  pressure,
  potential,
  moments,
  origin: [0.1, 0.2, 0.3],
  unit: 2,
});
const noise = (count, seed) => Float64Array.from({ length: count }, seeded(seed)).map((value) => value - 0.5);
const lopsided = (dimension) =>
  mapped(hemisphere(0.3, dimension), (x, y, z) => [1.2 * x + 0.3 * z * z, y * (1 + 0.2 * x), z * (0.8 + 0.2 * x)]);

describe.each([2, 3])('in %iD', (dimension) => {
  const surface = lopsided(dimension);
  const directions = directionsOf(surface);
  const count = surface.mesh.nodeCount;
  const along = (offsets, step) => displaced(surface, directions, offsets, step);
  const slope = (measure, offsets) => (measure(along(offsets, 1e-5)) - measure(along(offsets, -1e-5))) / 2e-5;

  // The weight's integrand is of a higher degree than the quadrature, so its variations agree to that error alone.
  test.each([
    ['area', loadOf(0), 1e-6],
    ['area less pressure times volume', loadOf(1.7), 1e-6],
    ['area and weight', loadOf(0, { alongX: -0.7, alongZ: 1.3, originX: 0.2 }), 1e-3],
  ])('the gradient and Hessian of %s are its finite differences', (_, load, tolerance) => {
    const { alongX, alongZ, originX } = load.potential;
    const energyOf = (moved) => {
      const { area, volume, centroid } = integralsOf(moved);
      return area + volume * (alongX * (centroid[0] - originX) + alongZ * centroid[2] - load.pressure);
    };
    const energy = quadraticEnergy(surface, directions, load);
    const probe = noise(count, 1);
    expect(Math.abs(inner(energy.gradient, probe) - slope(energyOf, probe))).toBeLessThan(tolerance);

    // With (H + 1)·x = b, the second derivative along x is x·b − x·x.
    energy.factor(0, new Float64Array(count).fill(1));
    const x = energy.solve(probe);
    const curvature = (energyOf(along(x, 1e-4)) + energyOf(along(x, -1e-4)) - 2 * energyOf(surface)) / 1e-8;
    expect(Math.abs(curvature / (inner(x, probe) - inner(x, x)) - 1)).toBeLessThan(10 * tolerance);
  });

  test('the volume and the dipoles have their finite differences as gradients', () => {
    const dipoles = [
      [1, 0, 0, 0],
      [0, 1, 0, 0],
      [0, 0, 0, 0, 1],
    ];
    const load = loadOf(0, weightless, dipoles);
    const { constraints } = quadraticEnergy(surface, directions, load);
    const probe = noise(count, 2);
    for (const [i, { value, gradient }] of constraints.entries()) {
      const measure = (moved) => {
        const { volume, centroid } = integralsOf(moved);
        return i === 0 ? volume : (volume * (centroid[i - 1] - load.origin[i - 1])) / load.unit;
      };
      expect(value).toBeCloseTo(measure(surface), 12);
      expect(inner(gradient, probe)).toBeCloseTo(slope(measure, probe), i === 0 ? 8 : 4);
    }
  });

  test('refactoring after a change of the diagonal gives the bits of a fresh start, and a stiff entry holds its node', () => {
    const probe = noise(count, 3);
    const node = surface.mesh.rim[0];
    const held = new Float64Array(count).map((_, i) => (i === node ? 1e9 : 0));
    const first = quadraticEnergy(surface, directions, loadOf(1));
    first.factor(3, new Float64Array(count));
    first.factor(3, held);
    const x = first.solve(probe);
    const second = quadraticEnergy(surface, directions, loadOf(1));
    second.factor(3, held);
    expect(x).toEqual(second.solve(probe));
    expect(Math.abs(x[node])).toBeLessThan(1e-7);
  });

  test('columns on another plane have the volume and moments of the shifted surface', () => {
    const { volume, centroid, wettedArea } = integralsOf(mapped(surface, (x, y, z) => [x - 1, y - 2, z + 0.5]));
    const sums = columnSums(surface, [1, 2, -0.5]);
    expect(sums.volume).toBeCloseTo(volume, 12);
    expect(sums.shadow).toBeCloseTo(wettedArea, 12);
    for (let c = 0; c < 3; c++) expect(sums.moments[c]).toBeCloseTo(volume * centroid[c], 11);
  });
});

test.each([
  [-5, 9],
  [-0.5, 4],
  [1, 1],
  [2.5, 0],
])("with a damping of %f, %i of a sphere's eigenvalues l(l + 1) − 2 + damping are negative", (damping, modes) => {
  const spheres = join([0, 3].map((x) => ballSurface({ center: [x, 0, 0], radius: 1 }, 3, false, evenSizing(0.25))));
  const energy = quadraticEnergy(spheres, nodeNormals(spheres), loadOf(2));
  expect(energy.factor(damping, new Float64Array(spheres.mesh.nodeCount))).toBe(2 * modes);
});

test('a solution has the same bits whatever shapes its mesh had before, as in a resumed run', () => {
  const surface = lopsided(3);
  const solved = (each) => {
    const energy = quadraticEnergy(each, directionsOf(each), loadOf(1));
    energy.factor(2, new Float64Array(each.mesh.nodeCount));
    return energy.solve(energy.gradient);
  };
  solved(mapped(surface, (x, y, z) => [x / 5, 3 * y, z]));
  expect(solved(surface)).toEqual(solved(makeSurface(TRIANGLE, surface.mesh.elements, surface.points)));
});
