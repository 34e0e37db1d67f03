import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { readWithAdmesh } from '../io/readers.js';
import { scratchFolders } from '../io/scratch.js';
import { RUN, sessile, summaryIn, withScene } from './command.js';

const folder = scratchFolders();

const WHOLE = {
  substrate: { angle: 110, patches: [{ shape: 'rectangle', center: [0, 0], size: [1.4, 0.6], angle: 50 }] },
  cover: { angle: 90, gap: 2 },
  drops: [{ radius: 0.5 }],
};

async function resultOf(scene: object): Promise<string> {
  const here = withScene(folder(), scene);
  expect((await sessile(here, ...RUN, '--backend', 'cpu')).status).toBe(0);
  return here;
}

/** Of the blue pixels' box: its width over its height, and the share of it that they fill. */
async function outlineIn(here: string): Promise<number[]> {
  const { data, info } = await sharp(join(here, 'out/picture.png')).raw().toBuffer({ resolveWithObject: true });
  const blue = Array.from({ length: info.width * info.height }, (_, i) => i).filter(
    (i) => data[info.channels * i + 2] > data[info.channels * i] + 60,
  );
  const [width, height] = [(i: number) => i % info.width, (i: number) => Math.floor(i / info.width)].map((along) => {
    const places = Uint16Array.from(blue, along).sort();
    return places[places.length - 1] - places[0];
  });
  return [width / height, blue.length / (width * height)];
}

test('the files of a quarter hold the part inside, and its picture with copies shows the whole', async () => {
  const [whole, quarter] = [
    await resultOf(WHOLE),
    await resultOf({ ...WHOLE, cell: { center: [1, 1], size: 2, copies: 2 } }),
  ];
  const stl = readWithAdmesh(join(quarter, 'out/surface.stl'));
  expect([stl.parts, stl.faults]).toEqual([1, 0]);
  expect(stl.volume / (Math.PI / 48)).toBeCloseTo(1, 2);
  expect(Object.keys(summaryIn(quarter).forces ?? {})).toEqual(['wall', 'cover']);

  const lengthIn = (here: string): number =>
    Number(readFileSync(join(here, 'out/contact-line.csv'), 'utf8').trim().split(/\r?\n/).at(-1)?.split(',')[2]);
  expect((4 * lengthIn(quarter)) / lengthIn(whole)).toBeCloseTo(1, 2);

  const [wanted, drawn] = [await outlineIn(whole), await outlineIn(quarter)];
  for (const [k, value] of drawn.entries()) expect(Math.abs(value / wanted[k] - 1)).toBeLessThan(0.04);
});
