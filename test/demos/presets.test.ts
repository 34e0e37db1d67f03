// The playground's menu and its imports, and controls and pictures that are true to the scene.

import { readdirSync, readFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { settled } from '../../demos/headless.js';
import { choose, downloaded, exported, linkTo, message, press, reading, SECTION } from './controls.js';
import { useVisitor } from './visit.js';

const { visit } = useVisitor({ webgpu: false });

async function open(address: string): Promise<Page> {
  const page = await visit(address);
  await settled(page);
  return page;
}

/** Opened, and stopped long before its end. */
async function paused(address: string, once = '#status[data-state=running]'): Promise<Page> {
  const page = await visit(address);
  await page.locator(once).first().waitFor();
  await press(page, 'pause');
  return page;
}

const position = async (page: Page, id: string): Promise<number> => Number(await page.locator(`#${id}`).inputValue());

async function picture(page: Page): Promise<{ width: number; pixels: number[][] }> {
  const { data, info } = await sharp(await downloaded(page, 'picture'))
    .raw()
    .toBuffer({ resolveWithObject: true });
  const pixels = Array.from({ length: data.length / 4 }, (_, i) => [...data.subarray(4 * i, 4 * i + 4)]);
  return { width: info.width, pixels };
}

test('the menu holds every scene in examples/, with its files, and an unknown address says so', async () => {
  const page = await open('#solde');
  expect(await message(page)).toBe('There is no example at the address #solde. Did you mean "solder"?');

  const scenes = readdirSync('examples', { recursive: true, encoding: 'utf8' })
    .filter((path) => /\.(json|ya?ml)$/.test(path) && !/^(heat|sweep)\//.test(path))
    .map((path) => path.replace(/\.\w+$/, ''));
  const listed = await page.locator('#preset option').evaluateAll((all) => all.map((one) => one.getAttribute('value')));
  expect(scenes).toEqual(expect.arrayContaining(['posts', 'solder', 'dew', 'rough/wall']));
  expect(listed).toEqual(expect.arrayContaining(scenes));

  await page.locator('#preset').selectOption('rough/wall');
  await page.locator('#title', { hasText: 'rough wall' }).waitFor();
  await press(page, 'pause');
  const [, table] = (await exported(page)).substrate?.heightMap?.file.split(',') ?? [];
  expect(Buffer.from(table, 'base64')).toEqual(readFileSync('examples/rough/wall.csv'));
});

test('the plates show the voltage that they run at, and their cover without WebGPU', async () => {
  const page = await paused('#plates', '#switches [aria-pressed=true]');
  expect([await reading(page, 'voltage-value'), await position(page, 'voltage')]).toEqual([70, 70]);
  expect(await page.locator('#switches [aria-pressed=true]').first().innerText()).toMatch(/: 70 V$/);
  // Where the cover stands out over the wall, only glass is in the picture: a band, and no line.
  const { width, pixels } = await picture(page);
  const column = pixels.filter(([, , , alpha], i) => i % width === width >> 1 && alpha > 30 && alpha < 100);
  expect(column.length).toBeGreaterThan(4);
});

test('the sliders span the ceiling’s tilt, an angle near 180° and a ramp to thirty times the volume', async () => {
  const ceiling = await paused('#ceiling');
  await ceiling.locator('#tilt').press('ArrowLeft');
  await settled(ceiling);
  expect(await reading(ceiling, 'tilt-value')).toBe(179);

  const page = await open(linkTo({ ...SECTION, substrate: { angle: 177 }, ramp: { volume: [16 * Math.PI] } }));
  expect([await position(page, 'angle'), await position(page, 'volume')]).toEqual([177, 5]);
  await page.locator('#volume').press('ArrowRight');
  await settled(page);
  expect(await reading(page, 'volume-value')).toBeCloseTo(16 * Math.PI * 2 ** 0.05, 1);
});

test('an imported drawing is seen whole, and its angle is named and has a slider', async () => {
  const page = await open(linkTo(SECTION));
  await choose(page, 'import', { 'valve.svg': readFileSync('examples/layout/valve.svg') });
  expect(await message(page)).toMatch(/^What valve.svg draws has an angle of 30°, on a wall of 115°/);
  expect(await page.getByLabel('Drawing angle').inputValue()).toBe('30');

  // A dot at each far corner of the drawing, away from the drop in its middle.
  const dots = [1, 59].flatMap((x) => [1, 9].map((y) => `<circle cx="${x}" cy="${y}" r="1"/>`)).join('');
  await choose(page, 'import', { 'dots.svg': `<svg width="60mm" height="10mm" viewBox="0 0 60 10">${dots}</svg>` });
  await page.getByLabel('Drawing angle').fill('175');
  await settled(page);
  const { width, pixels } = await picture(page);
  // The colour of 175° is far redder than that of the wall.
  const columns = new Set(
    pixels.flatMap(([red, , blue, alpha], i) => (alpha === 255 && red > blue + 130 ? i % width : [])),
  );
  expect([...columns].filter((column) => !columns.has(column - 1))).toHaveLength(4);
});

test('a file that cannot be imported is named, with what to do on this page', async () => {
  const page = await open(linkTo(SECTION));
  const create = { width: 2, height: 2, channels: 3, background: 'white' } as const;
  const tiff = await sharp({ create }).tiff().toBuffer();
  const measured = { ...SECTION, substrate: { angle: 90, heightMap: { file: 'scan.tif', size: [9] } } };
  const refusals: [Record<string, object | string>, RegExp][] = [
    [{ 'none.svg': '' }, /^none.svg: is empty. Save it again/],
    [{ 'blank.svg': '<svg width="1mm" height="1mm"/>' }, /^blank.svg: has no shape with an area. Draw filled shapes/],
    [{ 'bare.svg': '<svg viewBox="0 0 1 1"/>' }, /^bare.svg: has no shape with an area. Draw filled shapes/],
    [{ 'scan.tif': tiff }, /^scan.tif: is a TIFF.* Save it as PNG/],
    [{ 'a.json': measured, 'scan.tif': tiff }, /^scan.tif: is a TIFF.* Save it as PNG/],
    [{ 'notes.txt': 'hello' }, /^notes.txt: .* This page takes a scene/],
  ];
  for (const [files, cause] of refusals) {
    await choose(page, 'import', files);
    expect(await message(page)).toMatch(cause);
  }
});
