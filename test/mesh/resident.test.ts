// Surfaces stay in the kernels' memory until later ones take their place. None may be taken for another.

import { expect, test } from 'vitest';
import { integralsOf } from '../../src/mesh/integrals.js';
import { Desk } from '../../src/mesh/resident.js';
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
  // Runs of one dimension fill the rings, and a change of dimension lays them out anew.
  for (let visit = 0; visit < 600; visit++) {
    const { surface, volume } = drops[2 * Math.floor(60 * random()) + (Math.floor(visit / 100) % 2)];
    expect(integralsOf(surface).volume / volume).toBeCloseTo(1, 2);
  }
});

test('a desk that a later one has taken over refuses to open', () => {
  const first = new Desk(hemisphere(0.4));
  first.open();
  new Desk(hemisphere(0.3));
  expect(() => first.open()).toThrow('taken over');
});
