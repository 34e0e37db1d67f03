// Surfaces stay in the kernels' memory until later ones take their place. None may be taken for another.

import { expect, test } from 'vitest';
import { layPulls } from '../../src/energy/pull.js';
import { integralsOf } from '../../src/mesh/integrals.js';
import { nodeNormals } from '../../src/mesh/normals.js';
import { withScratch, withSurface } from '../../src/mesh/scope.js';
import { hemisphere, mapped, seeded } from './shapes.js';

test('far more surfaces than the memory keeps have their own volumes, in whatever order they come', () => {
  const random = seeded(1);
  const meshes = [0.4, 0.2, 0.1, 0.3, 0.05].flatMap((edge) => [hemisphere(edge), hemisphere(edge / 8, 2)]);
  const drops = Array.from({ length: 120 }, (_, i) => {
    const surface = meshes[i % meshes.length];
    const [radius, solid] = [1.02 ** i, surface.mesh.element.dimension === 3];
    const volume = solid ? (2 / 3) * Math.PI * radius ** 3 : (Math.PI / 2) * radius ** 2;
    return { surface: mapped(surface, (x, y, z) => [radius * x, radius * y, radius * z]), volume };
  });
  for (let visit = 0; visit < 600; visit++) {
    const { surface, volume } = drops[2 * Math.floor(60 * random()) + (Math.floor(visit / 100) % 2)];
    expect(integralsOf(surface).volume / volume).toBeCloseTo(1, 2);
  }
});

test('what a scope has reserved and has in hand outlasts any call within it, cached or not', () => {
  const pullsAround = (between) => {
    const surface = hemisphere(0.3);
    return withSurface(surface, (memory) => {
      const pulls = layPulls(memory, surface.mesh.onRim, 2, { alongX: 0, alongZ: 0, originX: 0 });
      between(surface);
      const volume = memory.kernels.volumeAt(memory.points, 0);
      return [volume, memory.readReals(pulls, surface.points.length), memory.readReals(memory.normals, 30)];
    });
  };
  const alone = pullsAround(() => {});
  expect(alone[0]).toBeCloseTo((2 * Math.PI) / 3, 2);
  expect(pullsAround(integralsOf)).toEqual(alone);
  // These fill the rings many times over, and the last fits in none.
  const crowd = () => {
    for (const edge of [0.1, 0.06, 0.05, 0.07, 0.06, 0.05, 0.015]) nodeNormals(hemisphere(edge));
    integralsOf(hemisphere(0.1, 2));
  };
  expect(pullsAround(crowd)).toEqual(alone);
});

test('the tests run kernels that refuse an index past its array, and memory whose scope has closed', () => {
  const surface = hemisphere(0.4);
  const { nodeCount } = surface.mesh;
  const largest = (count) => withSurface(surface, (memory) => memory.kernels.largestOffset(memory.pushZeros(count)));
  expect(largest(nodeCount)).toBe(0);
  expect(() => largest(nodeCount - 1)).toThrow('outside its block');
  const stale = withScratch((memory) => memory.pushZeros(nodeCount));
  expect(() => withSurface(surface, ({ kernels }) => kernels.largestOffset(stale))).toThrow('after its scope');
  expect(() => withScratch((memory) => memory.readReals(stale, 1))).toThrow('after its scope');
  expect(withScratch((memory) => memory.real(memory.takeReals(1), 0))).toBeNaN();
});
