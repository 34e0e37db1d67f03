import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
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

  expect(requests.filter((url) => !url.startsWith('data:'))).toEqual([pathToFileURL(alone).href]);
  expect(complaints).toEqual([]);
});
