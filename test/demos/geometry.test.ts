// The playground's own geometry: strokes as patches, contours, and volumes in an exported scene.

import type { Scene } from 'sessile';
import { expect, test } from 'vitest';
import { addDrop, setTilt, withVolume } from '../../demos/playground/edits.js';
import { strokePatches, type WallPoint } from '../../demos/playground/stroke.js';
import { levelCurves } from '../../demos/playground/view/slices.js';
import { Simulation } from '../../src/node.js';

const HEMISPHERE: Scene = { substrate: { angle: 90 }, drops: [{ radius: 1 }] };

async function made(scene: Scene): Promise<Simulation> {
  const simulation = await Simulation.create(scene, { backend: 'cpu' });
  await simulation.dispose();
  return simulation;
}

test.each([0, 1e6])('a stroke around a circle at x = %d paints a ring of the brush’s width', async (x) => {
  const path = Array.from({ length: 201 }, (_, i): WallPoint => {
    const turn = (Math.PI * i) / 100;
    return [x + Math.cos(turn), Math.sin(turn)];
  });
  const patches = strokePatches(path, 0.2, 180, 3);
  const { pattern } = await made({ ...HEMISPHERE, substrate: { angle: 90, patches } });
  const cell = 0.04;
  const cosines = pattern?.average({ x: x - 2, y: -2, cell, nx: 100, ny: 100 }) ?? [];
  const painted = -(cell ** 2) * [...cosines].reduce((sum, cosine) => sum + cosine);
  expect(patches.length).toBeLessThan(40);
  expect(painted / (2 * Math.PI * 0.2)).toBeCloseTo(1, 1);
  expect(pattern?.cosineAt(x, 0)).toBeCloseTo(0, 12);
});

test('a stroke that does not move is a disc, and in 2D a stripe', () => {
  expect(strokePatches([[1, 2]], 0.5, 30, 3)).toEqual([{ shape: 'disc', center: [1, 2], radius: 0.25, angle: 30 }]);
  expect(strokePatches([[1, 0]], 0.5, 30, 2)).toMatchObject([{ shape: 'stripe', center: 1, width: 0.5 }]);
});

test.each([0, 0.6])('a unit hemisphere’s contour at height %d is one closed circle', async (z) => {
  const [curve, ...others] = levelCurves((await made(HEMISPHERE)).vertexBuffers(), z);
  expect(others).toEqual([]);
  expect(curve.at(-1)).toEqual(curve[0]);
  for (const [x, y] of curve) expect(Math.hypot(x, y, z)).toBeCloseTo(1, 2);
});

test('a new volume resizes caps whatever their units, and reaches other shapes by a ramp', async () => {
  const caps: Scene = { ...HEMISPHERE, unit: 'mm', drops: [{ radius: '100 um' }, { center: [1, 0], volume: '2 nL' }] };
  const volume = (2 * Math.PI) / 3000 + 0.002;
  const tripled = withVolume({ scene: caps, volume }, 3 * volume);
  expect((await made(tripled.scene)).progress().volume / volume).toBeCloseTo(3, 3);

  const points = [
    [0, 0],
    [2, 0],
    [1, 1],
  ];
  const triangle: Scene = { ...HEMISPHERE, dimension: 2, drops: [{ shape: 'polygon', points }] };
  expect(addDrop([9], 0.5)(withVolume({ scene: triangle, volume: 1 }, 2)).scene.ramp).toEqual({ volume: [2.5] });
});

test('a tilt keeps the gravity that a scene has', () => {
  const tilted = (scene: Scene): Scene['gravity'] => setTilt(20, 7)({ scene, volume: 1 }).scene.gravity;
  const water = { surfaceTension: '72 mN/m', density: '998 kg/m^3' };
  expect(tilted({ ...HEMISPHERE, gravity: { capillaryLength: 0.1 } })).toEqual({ capillaryLength: 0.1, tilt: 20 });
  expect(tilted({ ...HEMISPHERE, liquid: water })).toEqual({ tilt: 20 });
});
