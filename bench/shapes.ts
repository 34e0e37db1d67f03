// What large inputs cost: a height map of 2,000 × 2,000 samples in each form, and a prism from a mask of a billion pits.
// Run with `npm run bench -- shapes`. Exits with 1 if either costs much more than it must.

import sharp from 'sharp';
import { nodeDecoders } from '../src/io/read/scene-file.js';
import { type Scene, Simulation } from '../src/node.js';
import { setUp } from '../src/scene/setup.js';
import { gds } from '../test/scene/layout-files.js';
import { atMost } from './harness/bars.js';

/** Over the time that it takes only to split the table and convert its numbers. */
const TABLE_BAR = 4;
const ARRAY_BAR = 2;
const SIDE = 2000;

async function secondsOf(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

const levels = Uint16Array.from({ length: SIDE ** 2 }, (_, k) => {
  const [x, y] = [k % SIDE, Math.floor(k / SIDE)];
  return 30_000 + 12_000 * Math.sin(x / 90) * Math.cos(y / 70) + 900 * Math.sin(x / 3 + y / 5);
});

function table(delimiter: string, cellOf: (level: number, k: number) => string): Buffer {
  const rowAt = (j: number): string =>
    Array.from(levels.subarray(j * SIDE, (j + 1) * SIDE), (level, i) => cellOf(level, j * SIDE + i)).join(delimiter);
  return Buffer.from(['Heights in nm', ...Array.from({ length: SIDE }, (_, j) => rowAt(j))].join('\r\n'));
}

function secondsToLoad(bytes: Buffer, scale: number): Promise<number> {
  const heightMap = { file: 'map', size: [1000, 1000], scale };
  const scene: Scene = { unit: 'um', substrate: { angle: 70, heightMap }, drops: [{ radius: 200 }] };
  return secondsOf(() => setUp({ scene, loadFile: () => bytes }, nodeDecoders));
}

const commas = table(',', (level) => (level / 10).toFixed(1));
const semicolons = table(';', (level, k) => (k % 23 ? (level / 10).toFixed(1).replace('.', ',') : 'NaN'));
const raw = { width: SIDE, height: SIDE, channels: 1 } as const;
const picture = await sharp(levels, { raw }).toColourspace('grey16').png().toBuffer();
const bare = await secondsOf(() =>
  commas
    .toString()
    .split('\n')
    .map((row) => Float64Array.from(row.split(','), Number)),
);
const loads = {
  'a table with commas': await secondsToLoad(commas, 1e-3),
  'one with decimal commas and missing points': await secondsToLoad(semicolons, 1e-3),
  'a 16-bit PNG': await secondsToLoad(picture, 1e-4),
};
for (const [form, seconds] of Object.entries(loads))
  console.log(`${SIDE} × ${SIDE} heights as ${form}: ${seconds.toFixed(2)} s`);
atMost('time to load the table over that to split it', loads['a table with commas'] / bare, TABLE_BAR);

/** Of setting up, and bringing a drop to rest in one pit. */
function secondsInPit(count: number): Promise<number> {
  const bytes = gds.library({ top: [gds.array('pit', count, 60)], pit: [gds.box(0, 0, 30, 30)] });
  const scene: Scene = {
    unit: 'um',
    substrate: { angle: 110 },
    solids: [{ shape: 'prism', file: 'mask', scale: 1, bottom: -10, top: 0, slope: 55, cut: true, angle: 60 }],
    drops: [{ shape: 'sphere', center: [316, 315, -6], radius: 18 }],
  };
  return secondsOf(async () => {
    const simulation = await Simulation.create(scene, { backend: 'cpu', loadFile: () => bytes });
    const { status } = await simulation.run();
    await simulation.dispose();
    if (status !== 'equilibrium') throw new Error(`The drop ended as "${status}".`);
  });
}

// The first run pays for compiling.
const pits: number[] = [];
for (const count of [10, 10, 32_000]) pits.push(await secondsInPit(count));
console.log(`A drop in one pit of 100: ${pits[1].toFixed(2)} s, and of 10⁹: ${pits[2].toFixed(2)} s`);
atMost('time in a mask of 10⁹ pits over that in one of 100', pits[2] / pits[1], ARRAY_BAR);
