// The playground's own geometry: strokes as patches, and surfaces packed for a link.

import type { Scene } from 'sessile';
import { expect, test } from 'vitest';
import { setTilt } from '../../demos/playground/edits.js';
import { pack, Reader, unpack, Writer } from '../../demos/playground/packing.js';
import { strokePatches, type WallPoint } from '../../demos/playground/stroke.js';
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

test.each([
  [3, 0],
  [3, 1e6],
  [2, 0],
] as const)(
  'in %dD at x = %d a packed drop keeps its contact line exactly, in far fewer bytes',
  async (dimension, x) => {
    const center = [x, 0].slice(0, dimension - 1);
    const [drop] = (await made({ ...HEMISPHERE, dimension, drops: [{ center, radius: 1 }] })).state().drops;
    const out = new Writer();
    const header = pack(drop, out);
    const back = unpack(header, new Reader(new DataView(Uint8Array.from(out.bytes).buffer)));
    expect(out.bytes.length).toBeLessThan(JSON.stringify(drop).length / (dimension === 3 ? 6 : 2));
    expect([back.volume, back.points.length]).toEqual([drop.volume, drop.points.length]);
    drop.elements.forEach((node, i) => {
      const apart = [0, 1, 2].map((c) => back.points[3 * back.elements[i] + c] - drop.points[3 * node + c]);
      expect(Math.hypot(...apart)).toBeLessThanOrEqual(dimension === 2 || drop.points[3 * node + 2] === 0 ? 0 : 2e-3);
    });
  },
);

test('a tilt keeps the gravity that a scene has', () => {
  const tilted = (scene: Scene): Scene['gravity'] => setTilt(20, 7)(scene).gravity ?? undefined;
  const water = { surfaceTension: '72 mN/m', density: '998 kg/m^3' };
  expect(tilted({ ...HEMISPHERE, gravity: { capillaryLength: 0.1 } })).toEqual({ capillaryLength: 0.1, tilt: 20 });
  expect(tilted({ ...HEMISPHERE, liquid: water })).toEqual({ tilt: 20 });
});
