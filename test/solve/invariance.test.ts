import fc from 'fast-check';
import { expect, test } from 'vitest';
import { contactOf, expectNear, run } from './run.js';

const between = (low, high) => fc.integer({ min: 1000 * low, max: 1000 * high }).map((n) => n / 1000);
const place = fc.tuple(between(-0.2, 0.2), between(-0.2, 0.2));
const scenes = fc.record({
  angle: between(85, 130),
  pad: fc.record({ center: place, size: fc.tuple(between(0.3, 0.6), between(0.3, 0.6)), angle: between(45, 75) }),
  spot: fc.record({ center: place, radius: between(0.1, 0.3), angle: between(45, 75) }),
  start: place,
});

/** Each maps a point of the wall, and says whether it swaps the axes. */
const MAPS = {
  moving: { map: ([x, y]) => [x + 12.345, y - 6.7], scale: 1 },
  mirroring: { map: ([x, y]) => [-x, y], scale: 1 },
  'turning by 90°': { map: ([x, y]) => [-y, x], scale: 1, swaps: true },
  rescaling: { map: ([x, y]) => [37 * x, 37 * y], scale: 37 },
};

function sceneOf({ angle, pad, spot, start }, { map, scale, swaps }) {
  const size = (swaps ? pad.size.toReversed() : pad.size).map((side) => side * scale);
  const patches = [
    { shape: 'rectangle', center: map(pad.center), size, angle: pad.angle },
    { shape: 'disc', center: map(spot.center), radius: spot.radius * scale, angle: spot.angle },
  ];
  return { substrate: { angle, patches }, drops: [{ center: map(start), radius: 0.3 * scale }] };
}

test('moving, mirroring, turning or rescaling a scene does the same to its result', async () => {
  const property = fc.asyncProperty(scenes, async (scene) => {
    const original = await run(sceneOf(scene, { map: (point) => point, scale: 1 }));
    expect(original.status).toBe('equilibrium');
    for (const change of Object.values(MAPS)) {
      const { map, scale } = change;
      const { drop, energy } = await run(sceneOf(scene, change));
      const within = 0.003 * 0.3 * scale;
      expectNear(energy / scale ** 2 / original.energy, 1, 0.002);
      expectNear(drop.apexHeight, scale * original.drop.apexHeight, within);
      for (const axis of [0, 1]) {
        expectNear(drop.centroid[axis], map(original.drop.centroid)[axis], within);
        const furthest = (points) => Math.max(...points.map((point) => point[axis]));
        expectNear(furthest(contactOf(drop)), furthest(contactOf(original.drop).map(map)), within);
      }
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 3, endOnFailure: true });
});
