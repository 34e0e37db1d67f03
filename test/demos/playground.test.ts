// The playground in Chromium, drawn with WebGPU.

import type { Page } from 'playwright-core';
import type { Scene } from 'sessile';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { settled } from '../../demos/headless.js';
import { scratchFolders } from '../io/scratch.js';
import { dxf } from '../scene/layout-files.js';
import {
  choose,
  downloaded,
  exported,
  inPicture,
  linkTo,
  message,
  reading,
  runIn,
  SECTION,
  slide,
} from './controls.js';
import { BALL_BY_A_DROP, expectBallToMove } from './moved-solid.js';
import { liquidOn, useVisitor } from './visit.js';

const { visit } = useVisitor();
const scratch = scratchFolders();

async function open(address: string): Promise<Page> {
  const page = await visit(address);
  await settled(page);
  return page;
}

const runWithCommand = (scene: Scene) => runIn(scratch(), scene);

/** Of a circular segment on a uniform wall. */
function segmentEnergy(area: number, degrees: number): number {
  const angle = (degrees * Math.PI) / 180;
  return 2 * Math.sqrt(area * (angle - Math.sin(angle) * Math.cos(angle)));
}

test('a hydrophobic stripe painted under a drop splits it, on the page and in the exported scene', async () => {
  const page = await open('#plain');
  expect(await page.locator('canvas').evaluate((canvas: HTMLCanvasElement) => !!canvas.getContext('webgpu'))).toBe(
    true,
  );
  const before = await liquidOn(page);
  expect(before.parts).toBe(1);
  expect(before.share).toBeGreaterThan(0.05);
  expect(before.share).toBeLessThan(0.4);
  expect(before.shades).toBeGreaterThan(50);

  await page.getByLabel('Paint', { exact: true }).check();
  await page.mouse.move(...(await inPicture(page, 0.5, 0.3)));
  await page.mouse.down();
  await page.mouse.move(...(await inPicture(page, 0.5, 0.75)), { steps: 6 });
  await page.mouse.up();
  expect(await settled(page)).toBe('At rest');
  expect(await reading(page, 'drops')).toBe(2);
  expect(await reading(page, 'mean-angle')).toBeCloseTo(35, 0);
  expect((await liquidOn(page)).parts).toBe(2);

  const { drops, energy } = await runWithCommand(await exported(page));
  expect(drops).toHaveLength(2);
  expect(energy / (await reading(page, 'energy'))).toBeCloseTo(1, 2);

  const { channels } = await sharp(await downloaded(page, 'picture')).stats();
  expect([channels[3].min, channels[3].max]).toEqual([0, 255]);
});

test('the sliders set the angle, the volume and the tilt, and the plots follow', async () => {
  const page = await open(linkTo(SECTION));
  await slide(page, 'angle', 60);
  expect(await reading(page, 'mean-angle')).toBeCloseTo(60, 0);
  await slide(page, 'volume', 1);
  expect(await reading(page, 'energy')).toBeCloseTo(segmentEnergy(Math.PI, 60), 2);
  expect((await runWithCommand(await exported(page))).energy).toBeCloseTo(segmentEnergy(Math.PI, 60), 2);
  for (const plot of ['energy-plot', 'angle-plot']) {
    expect(await page.locator(`#${plot} svg svg path`).last().getAttribute('d')).toMatch(/(L[^L]+){4}/);
  }
  expect(await slide(page, 'tilt', 30)).toMatch(/^Sliding/);
  expect((await exported(page)).gravity).toEqual({ capillaryLength: expect.closeTo(Math.SQRT2, 3), tilt: 30 });
});

test('a click adds a drop, to a scene with units that had reached its end time', async () => {
  const timed = { ...SECTION, drops: [{ radius: '50 um' }], stop: { time: '10 um^2' } };
  const page = await visit(linkTo(timed));
  expect(await settled(page)).toMatch(/^Stopped at time/);
  await page.getByLabel('Add drop').check();
  await page.mouse.click(...(await inPicture(page, 0.94, 0.5)));
  expect(await settled(page)).toBe('At rest');
  expect((await liquidOn(page)).parts).toBe(2);
  const { drops, unit } = await runWithCommand(await exported(page));
  expect([unit, ...drops.map(({ apexHeight }) => apexHeight)]).toEqual([
    'um',
    expect.closeTo(50, 0),
    expect.closeTo(30, 0),
  ]);
});

test('a loaded mask sets the angle under the drop, and travels in the export and in the link', async () => {
  const page = await open(linkTo(SECTION));
  await page.locator('#brush-angle').fill('130');
  const black = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 4 1"><rect width="4" height="1"/></svg>';
  await choose(page, 'mask', { 'mask.svg': black });
  expect(await reading(page, 'mean-angle')).toBeCloseTo(130, 0);
  const scene = await exported(page);
  expect((await runWithCommand(scene)).energy).toBeCloseTo(segmentEnergy(Math.PI / 2, 130), 2);

  await page.locator('#share').click();
  await page.locator('#message:not(:empty)').waitFor();
  expect(await reading(await open(page.url()), 'mean-angle')).toBeCloseTo(130, 0);

  await page.locator('#undo').click();
  await settled(page);
  expect(await reading(page, 'mean-angle')).toBeCloseTo(90, 0);
});

test('a layout opens at its true size under a drop, with a menu of its layers', async () => {
  const page = await open(linkTo(SECTION));
  const chip = dxf('0 CIRCLE 8 Pad 10 9 20 2 40 1 0 CIRCLE 8 Rim 10 0 20 0 40 20 0 TEXT 8 Rim 1 a');
  await choose(page, 'import', { 'chip.dxf': chip });
  expect(await page.locator('#message').textContent()).toContain('chip.dxf skips 1 text');
  await slide(page, 'layout-0', 70);
  await page.locator('#layer').selectOption('Pad');
  await settled(page);
  expect(await reading(page, 'mean-angle')).toBeCloseTo(70, 0);
  const { unit, drops } = await runWithCommand(await exported(page));
  expect([unit, ...drops[0].centroid.slice(0, 2)]).toEqual(['mm', expect.closeTo(9, 2), expect.closeTo(2, 2)]);
});

test('a YAML scene imports with the files that it names, and the present shape exports', async () => {
  const page = await open(linkTo(SECTION));
  const yaml = `
substrate: {angle: 90, image: {file: masks/white.png, size: [9, 9], black: 30, white: 110}}
drops: [{shape: mesh, file: pyramid.obj}]`;
  const create = { width: 2, height: 2, channels: 3, background: 'white' } as const;
  const files = {
    'scene.yaml': yaml,
    'white.png': await sharp({ create }).png().toBuffer(),
    'pyramid.obj': 'v 1 0 0\nv 0 1 0\nv -1 0 0\nv 0 -1 0\nv 0 0 1.5\nf 1 2 5\nf 2 3 5\nf 3 4 5\nf 4 1 5\nf 4 3 2 1\n',
  };
  expect(await choose(page, 'import', files)).toBe('At rest');
  expect(await reading(page, 'mean-angle')).toBeCloseTo(110, 0);
  expect(await reading(page, 'volume-value')).toBeCloseTo(1, 2);

  await page.locator('#from-here').check();
  const { drops } = await runWithCommand({ ...(await exported(page)), stop: { time: 0 } });
  const cosine = Math.cos((110 * Math.PI) / 180);
  expect(drops[0].apexHeight).toBeCloseTo(Math.cbrt((3 * (1 - cosine)) / (Math.PI * (2 + cosine))), 2);
});

test('a bad file or link is named with its cause, as text, and the scene runs on', async () => {
  const markup = '<img src=x id=injected>';
  const page = await open(linkTo({ ...SECTION, name: markup }));
  expect(await page.locator('#title').innerText()).toBe(markup);
  const image = { file: 'absent.png', size: [1], black: 30, white: 90 };
  const refusals: [string, Record<string, object | string>, string | RegExp][] = [
    ['import', { [`${markup}.json`]: '{\n"drops": [{"radius": -1}]}' }, `${markup}.json, line 2: drops[0].radius`],
    ['import', { 'a.json': { ...SECTION, substrate: { angle: 90, image } } }, 'a.json: needs the file "absent.png"'],
    ['import', { 'b.json': { drops: [{ radius: 1 }] } }, 'b.json: drops[0]: a cap needs a substrate'],
    ['mask', { 'c.png': 'not a picture' }, 'c.png: is not a picture'],
  ];
  for (const [button, files, cause] of refusals) {
    await choose(page, button, files);
    expect(await message(page)).toMatch(cause);
    expect(await page.locator('#injected').count()).toBe(0);
  }
  await slide(page, 'angle', 70);
  expect(await reading(page, 'mean-angle')).toBeCloseTo(70, 0);

  for (const [hash, cause] of [
    [linkTo(SECTION).slice(0, -9), 'cut short or damaged'],
    [linkTo({ name: ' '.repeat(2 ** 24) }), 'more than the limit'],
  ]) {
    await page.evaluate((next) => location.assign(next), hash);
    await page.locator('#message', { hasText: cause }).waitFor();
  }
});

test('the solver runs in a worker, on WebGPU when asked, and the controls answer while it does', async () => {
  const endless = { ...SECTION, method: { timeStep: 1e-3 }, stop: { time: 1e6 } };
  const page = await visit(linkTo(endless));
  const status = (text: string): Promise<void> => page.locator('#status', { hasText: text }).waitFor();
  await status('Moving');
  await page.locator('#backend').selectOption('webgpu');
  await page.locator('#adapter', { hasText: /swiftshader/i }).waitFor();
  await page.locator('#energy-plot svg svg path[d*=L]').waitFor({ state: 'attached' });
  await expect.poll(() => page.workers().length, { timeout: 20_000 }).toBe(1);
  await page.locator('#pause').click();
  expect(await settled(page)).toBe('Paused');
  await page.locator('#pause').click();
  await status('Moving');
});

test('the benchmark times both back ends, and their fields are right', async () => {
  const page = await visit('benchmark.html');
  await page.locator('#largest').selectOption({ index: 1 });
  await page.locator('#run').click();
  await page.locator('#status', { hasText: 'Done' }).waitFor();
  expect(await page.locator('#notice').innerText()).toMatch(/software/);
  expect(await page.locator('#rows tr').count()).toBe(2);
  const [, cpu, webgpu, ratio, error] = (await page.locator('#rows tr:first-child td').allInnerTexts()).map(Number);
  expect(ratio / (cpu / webgpu)).toBeCloseTo(1, 1);
  expect(error).toBeGreaterThan(0);
  expect(error).toBeLessThan(1e-5);
  expect(await page.locator('#plot circle').count()).toBeGreaterThanOrEqual(3);
});

test('a click switches an electrode by the Young–Lippmann law, and the receding angle holds the drop afterwards', async () => {
  const pad = { shape: 'stripe', width: 9, angle: { advancing: 120, receding: 100 }, name: 'pad' };
  const substrate = { angle: 120, patches: [pad], dielectric: { thickness: '1 um', permittivity: 3 } };
  const page = await open(
    linkTo({ ...SECTION, unit: 'mm', liquid: { surfaceTension: '72 mN/m' }, substrate, stages: [{}] }),
  );
  await page.mouse.click(...(await inPicture(page, 0.5, 0.6)));
  await expect
    .poll(() => page.getByRole('button', { name: 'pad' }).getAttribute('aria-pressed'), { timeout: 30_000 })
    .toBe('true');
  await settled(page);
  // 60 V adds 0.664 to cos 120°.
  expect(await reading(page, 'mean-angle')).toBeCloseTo(80.6, 0);
  expect((await exported(page)).voltages).toEqual({ pad: 60 });
  await page.getByRole('button', { name: 'pad: 60 V' }).click();
  await settled(page);
  expect(await reading(page, 'mean-angle')).toBeCloseTo(100, 0);
});

test("the cover's electrodes are outlined, and a click on the cover switches them and not the wall's", async () => {
  const dielectric = { thickness: '1 um', permittivity: 3 };
  const plate = (name: string) => ({
    angle: 110,
    patches: [{ shape: 'stripe', width: 9, angle: 110, name }],
    dielectric,
  });
  const scene = {
    dimension: 2,
    unit: 'mm',
    liquid: { surfaceTension: '72 mN/m' },
    drops: [{ shape: 'column', radius: 1 }],
  };
  const page = await open(linkTo({ ...scene, substrate: plate('floor'), cover: { ...plate('lid'), gap: 1 } }));
  const bar = await page.locator('#cover-off').boundingBox();
  if (!bar) throw new Error('the cover has no electrode on show');
  await page.mouse.click(bar.x + bar.width / 2, bar.y);
  await expect.poll(() => page.locator('#cover-on').getAttribute('d'), { timeout: 30_000 }).toMatch(/^M/);
  await settled(page);
  expect((await exported(page)).voltages).toEqual({ lid: 60 });
});

test('a wall that is given a receding angle holds a drop on a slope', async () => {
  const page = await open(linkTo(SECTION));
  await slide(page, 'receding', 60);
  expect(await slide(page, 'tilt', 20)).toBe('At rest');
  expect(await slide(page, 'tilt', 60)).toMatch(/^Sliding/);
  expect((await exported(page)).substrate?.angle).toEqual({ advancing: 90, receding: 60 });
});

test('a solid is drawn where it has been moved to', async () => {
  await expectBallToMove(await visit(BALL_BY_A_DROP));
});
