import { expect, test } from 'vitest';
import { faultsOf, totalVolume } from '../../bench/soak/inspect.js';
import { expectNear, kindsOf, run } from './run.js';

const capVolume = (radius: number, degrees: number): number => {
  const height = radius * Math.tan((degrees * Math.PI) / 360);
  return (Math.PI * height * (3 * radius ** 2 + height ** 2)) / 6;
};

/** Between the exported facets and a relief: the columns under the facets, less ∮ (∫ height dx) dy along the lines. */
function volumeOver({ points, cells, contactLoops }, heightAt): number {
  const pointOf = (index: number) => points.subarray(3 * index, 3 * index + 3);
  let volume = 0;
  for (let f = 0; f < cells.length; f += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => pointOf(cells[f + k]));
    volume += (((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) * (a[2] + b[2] + c[2])) / 6;
  }
  const samples = 4000;
  for (const loop of contactLoops) {
    // From the loop's own start, so that few samples fall beside it.
    const [from] = pointOf(loop[0]);
    for (const [i, index] of loop.entries()) {
      const [a, b] = [pointOf(index), pointOf(loop[(i + 1) % loop.length])];
      const [step, y] = [((a[0] + b[0]) / 2 - from) / samples, (a[1] + b[1]) / 2];
      for (let k = 0; k < samples; k++) volume -= heightAt(from + (k + 0.5) * step, y) * step * (b[1] - a[1]);
    }
  }
  return volume;
}

/** With the volume that it held after its first step. */
async function runFromStart(scene) {
  let startVolume: number | undefined;
  const onStep = (simulation) => {
    startVolume ??= totalVolume(simulation.state());
  };
  return { ...(await run(scene, { onStep })), startVolume };
}

/** `heightAt` is that of the solid wherever it is wet. Upright faces hold no columns. */
function expectWholeAtRest(result, volume: number, heightAt): void {
  expect(result.status).toBe('equilibrium');
  expect(faultsOf({ ...result, meshes: [] }, result.meshes, result.startVolume)).toEqual([]);
  expectNear(result.drop.volume / volume, 1, 5e-3);
  // Flat facets lie up to a thousandth of the size inside the surface.
  expectNear(volumeOver(result.meshes[0], heightAt) / result.drop.volume, 1, 3e-3);
  const forces: number[][] = Object.values(result.forces);
  for (let c = 0; c < 3; c++)
    expectNear(
      forces.reduce((sum, force) => sum + force[c], 0),
      0,
      2e-3,
    );
}

test('a drop leaves its outer posts, lands on none, and rests as a ball on the edges of four', async () => {
  const [width, pitch, height] = [0.084, 0.163, 0.395];
  const result = await runFromStart({
    substrate: { angle: 117 },
    solids: [{ shape: 'box', center: [0, 0, height / 2], size: [width, width, height], angle: 128, repeat: { pitch } }],
    drops: [{ center: [-0.061, -0.052, height], radius: 0.26, angle: 120 }],
  });
  expectWholeAtRest(result, capVolume(0.26, 120), () => height);
  expect(new Set(kindsOf(result))).toEqual(new Set(['leave']));
  expect(result.drop.contacts).toHaveLength(4);
  expect(result.uncertain).toBe(true);
  for (const [x, y, z] of result.drop.contacts.flat()) {
    expectNear(z, height, 0.02 * width);
    for (const place of [x, y]) expectNear(place, pitch * Math.round(place / pitch), 0.505 * width);
  }
  const radius = Math.cbrt((3 * result.drop.volume) / (4 * Math.PI));
  expectNear((result.drop.pressure * radius) / 2, 1, 0.02);
});

test('a 3D drop sags between four low posts, wets the floor and leaves no gas', async () => {
  const result = await runFromStart({
    substrate: { angle: 120 },
    solids: [
      { shape: 'cylinder', center: [0, 0, 0.02], radius: 0.06, length: 0.04, angle: 120, repeat: { pitch: 0.3 } },
    ],
    drops: [{ center: [0.15, 0.15, 0.04], radius: 0.25, angle: 130 }],
  });
  const offAxis = (place: number): number => place - 0.3 * Math.round(place / 0.3);
  expectWholeAtRest(result, capVolume(0.25, 130), (x, y) => (Math.hypot(offAxis(x), offAxis(y)) < 0.06 ? 0.04 : 0));
  expect(kindsOf(result).filter((kind) => kind === 'land' || kind === 'leave')).toEqual(['land']);
  expect(result.drop.contacts).toHaveLength(1);
  const onFloor = result.drop.contacts[0].filter(([, , z]) => z < 1e-9).map(([, , , angle]) => angle);
  expectNear(onFloor.sort((a, b) => a - b)[onFloor.length >> 1], 120, 2);
});

test('a drop that stays on the posts that it began on is not uncertain', async () => {
  const result = await runFromStart({
    substrate: { angle: 120 },
    solids: [{ shape: 'cylinder', center: [0, 0, 0.2], radius: 0.06, length: 0.4, angle: 110, repeat: { pitch: 0.2 } }],
    drops: [{ center: [0.1, 0.1, 0.4], radius: 0.22, angle: 140 }],
  });
  expectWholeAtRest(result, capVolume(0.22, 140), () => 0.4);
  expect([kindsOf(result), result.uncertain]).toEqual([[], false]);
});
