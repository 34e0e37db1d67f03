// The library's own decoding of pictures in a real browser.

import { build } from 'esbuild';
import { chromium } from 'playwright-core';
import sharp from 'sharp';
import { expect, onTestFinished, test } from 'vitest';
import type * as library from '../../src/index.js';
import { svg as drawing, dxf, gds, gerber } from './layout-files.js';

declare const sessile: typeof library;

test('a browser reads masks and layouts, runs no script of theirs and fetches nothing', async () => {
  const png = await sharp(Uint8Array.of(255, 0, 51, 255), { raw: { width: 2, height: 2, channels: 1 } })
    .png()
    .toBuffer();
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 4 2" onload="console.log('ran')">
    <style>@import url(a.css);</style><rect x="2" width="2" height="1"/></svg>`;
  const files = [`data:image/png;base64,${png.toString('base64')}`, `data:image/svg+xml,${encodeURIComponent(svg)}`];
  const { outputFiles } = await build({
    entryPoints: ['src/index.ts'],
    bundle: true,
    write: false,
    globalName: 'sessile',
  });
  const browser = await chromium.launch({
    executablePath: '/usr/bin/chromium',
    args: ['--disable-background-networking'],
  });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const seen: string[] = [];
  page.on('console', (message) => seen.push(message.text()));
  await page.route(/^http/, (route) => {
    seen.push(route.request().url());
    return route.abort();
  });
  await page.addScriptTag({ content: outputFiles[0].text });
  const means = await page.evaluate(async (urls) => {
    const all: number[][] = [];
    for (const file of urls) {
      const substrate = { angle: 180, image: { file, size: [2, 2], black: 0, white: 90 } };
      const simulation = await sessile.Simulation.create({ substrate, drops: [{ radius: 0.3 }], stop: { time: 0 } });
      all.push([...(simulation.pattern?.average({ x: -1, y: -1, cell: 1, nx: 2, ny: 2 }) ?? [])]);
      await simulation.dispose();
    }
    return all;
  }, files);
  expect(means).toEqual([
    [expect.closeTo(0.8, 4), 0, 0, 1],
    [-1, -1, -1, 1],
  ]);
  const layouts = [
    dxf('0 CIRCLE 10 0 20 0 40 1'),
    gds.library({ a: [gds.box(0, 0, 2000, 1000)] }),
    gerber('%ADD10R,1X3*%D10*D03*'),
    drawing('<rect y="98" width="2" height="2"/>'),
  ].map((bytes) => `data:;base64,${bytes.toString('base64')}`);
  const areas = await page.evaluate(async (urls) => {
    const all: number[] = [];
    for (const file of urls) {
      const substrate = { angle: 90, layouts: [{ file, angle: 0 }] };
      const simulation = await sessile.Simulation.create({ unit: 'mm', substrate, drops: [{ radius: 0.3 }] });
      all.push(100 * (simulation.pattern?.average({ x: -5, y: -5, cell: 10, nx: 1, ny: 1 })[0] ?? 0));
      await simulation.dispose();
    }
    return all;
  }, layouts);
  expect(areas).toEqual([Math.PI, 2, 3, 4].map((area) => expect.closeTo(area, 5)));
  expect(seen).toEqual([]);
});
