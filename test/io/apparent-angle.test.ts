import { expect, test } from 'vitest';
import { apparentAngle, cassieAngle } from '../../src/io/apparent-angle.js';
import { Simulation } from '../../src/node.js';
import type { DropSummary } from '../../src/solve/outcome.js';
import { patternOf } from '../scene/read.js';
import { capVolume } from './shapes.js';

test.each([20, 90, 155])('the apparent angle of a cap of %d° is its own', (degrees) => {
  const angle = (degrees * Math.PI) / 180;
  const [sine, cosine] = [Math.sin(angle), Math.cos(angle)];
  const spherical = { volume: capVolume(1, degrees), wettedArea: Math.PI * sine ** 2, centroid: [0, 0, 0] };
  const circular = { volume: angle - sine * cosine, wettedArea: 2 * sine, centroid: [0, 0] };
  for (const drop of [spherical, circular]) expect(apparentAngle(drop as DropSummary)).toBeCloseTo(degrees, 8);
});

test("Cassie's angle of stripes does not depend on where the drop's line cuts them", async () => {
  const stripes = { shape: 'stripe', axis: 'x', width: 0.1, angle: 60, repeat: { pitch: 0.4 } } as const;
  const pattern = await patternOf({ angle: 120, patches: [stripes] });
  const exact = (Math.acos(0.25 * 0.5 - 0.75 * 0.5) * 180) / Math.PI;
  for (const x of [0, 0.13, 0.2]) {
    expect(Math.abs(cassieAngle(pattern, { wettedArea: 3, centroid: [x, 0, 0] } as DropSummary) - exact)).toBeLessThan(
      0.2,
    );
  }
});

const dropOf = async (scene) => (await (await Simulation.create(scene, { backend: 'cpu' })).run()).drops[0];

test.each([undefined, { capillaryLength: 0.8 }])(
  'on a block, with gravity %j, it is the angle of its top',
  async (gravity) => {
    const solids = [{ shape: 'box', center: [0, 0, 0.5], size: [6, 6, 1], angle: 125 }];
    const drop = await dropOf({ solids, gravity, drops: [{ center: [0, 0, 1], volume: 1, angle: 125 }] });
    expect(Math.abs(drop.apparentAngle - 125)).toBeLessThan(0.5);
  },
);

test('on ridges it is the angle of the arc through the outer corners, and not that of any line', async () => {
  const solids = [{ shape: 'box', center: [0, 0.5], size: [0.2, 1], angle: 125, repeat: { pitch: 0.3 } }];
  const drop = await dropOf({
    dimension: 2,
    substrate: { angle: 125 },
    solids,
    drops: [{ center: [0, 1], radius: 0.7, angle: 140 }],
  });
  const half = Math.max(...drop.contacts.flat().map(([x]) => x));
  expect(Math.abs(drop.apparentAngle - (360 / Math.PI) * Math.atan((drop.apexHeight - 1) / half))).toBeLessThan(0.5);
});
