import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import sharp from 'sharp';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolders } from '../io/scratch.js';
import { RUN, sessile, withScene } from './command.js';

const folder = scratchFolders();
const NAME = '</title></script><b id="injected">"A" & B</b> $& µ';

test("a ramp's report opens alone in a browser, shows its plots, turns the drop, steps back, and keeps the scene's name as text", async () => {
  const here = withScene(folder(), {
    name: NAME,
    substrate: { angle: 120, patches: [{ shape: 'disc', radius: 0.3, angle: 40 }] },
    drops: [{ volume: 0.05 }],
    ramp: { volume: [0.05, 0.06, 0.05] },
    method: { tolerance: 0.03 },
  });
  expect((await sessile(here, ...RUN)).status).toBe(0);
  const alone = join(folder(), 'report.html');
  copyFileSync(join(here, 'out/report.html'), alone);

  const browser = await chromium.launch({
    executablePath: '/usr/bin/chromium',
    args: ['--disable-background-networking'],
  });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const [requests, complaints]: string[][] = [[], []];
  page.on('request', (request) => requests.push(request.url()));
  page.on('console', (message) => complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  await page.goto(pathToFileURL(alone).href);

  expect(await page.textContent('h1')).toBe(NAME);
  expect(await page.locator('#injected').count()).toBe(0);
  expect((await page.locator('.charts > svg > title').allTextContents()).join()).toMatch(
    /from above.*Angle along.*Hysteresis.*Energy/,
  );

  const canvas = page.locator('#picture canvas');
  const pixels = (): Promise<string> => canvas.evaluate((element: HTMLCanvasElement) => element.toDataURL());
  const still = await pixels();
  await canvas.hover();
  await page.mouse.down();
  await page.mouse.move(300, 300);
  await page.mouse.up();
  await expect.poll(async () => (await pixels()) === still, { timeout: 30_000 }).toBe(false);
  // Back at the start, the page draws from its own copy of the model what the PNG shows.
  await canvas.dblclick();
  await expect.poll(async () => (await pixels()) === still, { timeout: 30_000 }).toBe(true);

  await page.getByLabel('Previous stage').click();
  expect(await page.locator('#stepper output').innerText()).toBe('Stage 1: volume 0.06');
  expect(await page.locator('.moment:visible').getAttribute('data-caption')).toBe('Stage 1: volume 0.06');
  await expect.poll(async () => (await pixels()) === still, { timeout: 30_000 }).toBe(false);

  // At a phone's width the buttons share a row, and the scale bar's lettering is drawn larger.
  const inkBelowBar = (): Promise<number> =>
    canvas.evaluate((element: HTMLCanvasElement) => {
      const copy = new OffscreenCanvas(element.width, element.height).getContext('2d');
      copy.drawImage(element, 0, 0);
      const { data } = copy.getImageData(element.width - 200, element.height - 80, 200, 80);
      return data.filter((value, i) => i % 4 === 2 && value < 110).length;
    });
  const wide = await inkBelowBar();
  await page.setViewportSize({ width: 360, height: 700 });
  await expect.poll(inkBelowBar, { timeout: 30_000 }).toBeGreaterThan(2 * wide);
  const [back, on] = await Promise.all(['#back', '#on'].map((id) => page.locator(id).boundingBox()));
  expect(on.y).toBe(back.y);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);

  expect(requests.filter((url) => !url.startsWith('data:'))).toEqual([pathToFileURL(alone).href]);
  expect(complaints).toEqual([]);
});

test('a plug in a closed channel is seen through its chip, from one meniscus to the other', async () => {
  const here = withScene(folder(), {
    solids: [
      { shape: 'box', center: [0, 0, 0], size: [8, 3, 3], angle: 90 },
      { shape: 'cylinder', center: [0, 0, 0], radius: 0.4, length: 9, axis: 'x', angle: 90, cut: true },
    ],
    drops: [{ shape: 'sphere', center: [0, 0, 0], radius: 1.2 }],
    method: { tolerance: 0.03 },
  });
  expect((await sessile(here, ...RUN)).status).toBe(0);
  const { data, info } = await sharp(join(here, 'out/picture.png'))
    .removeAlpha()
    .raw()
    .toBuffer({ resolveWithObject: true });
  const middle = 3 * (Math.floor(0.45 * info.height) * info.width + info.width / 2);
  expect(data[middle + 2] - data[middle]).toBeGreaterThan(60);
});
