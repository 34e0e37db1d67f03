// The demos in a browser that has no adapter, on a phone and by keyboard.

import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { settled } from '../../demos/headless.js';
import { exported, inPicture, reading } from './controls.js';
import { BALL_BY_A_DROP, expectBallToMove } from './moved-solid.js';
import { liquidOn, useVisitor } from './visit.js';

const { visit } = useVisitor({ webgpu: false });

const PHONE = { viewport: { width: 340, height: 700 }, hasTouch: true, isMobile: true };

async function tabTo(page: Page, selector: string): Promise<void> {
  for (let presses = 0; presses < 60; presses++) {
    await page.keyboard.press('Tab');
    if (await page.locator(`${selector}:focus`).count()) return;
  }
  throw new Error(`Tab never reaches ${selector}`);
}

async function press(page: Page, key: string, times = 1): Promise<void> {
  for (let i = 0; i < times; i++) await page.keyboard.press(key);
}

const overflow = (page: Page): Promise<number> => page.evaluate(() => document.documentElement.scrollWidth - 340);

test('on a phone the playground says that WebGPU is missing, and still draws and adds drops', async () => {
  const page = await visit('#plain', PHONE);
  expect(await settled(page)).toBe('At rest');
  expect(await page.locator('#notice').innerText()).toMatch(/^WebGPU is not available.*CPU/);
  expect(await overflow(page)).toBe(0);
  const { share, parts } = await liquidOn(page);
  expect(share).toBeGreaterThan(0.05);
  expect(parts).toBe(1);

  const volume = await reading(page, 'volume-value');
  await page.getByLabel('Add drop').tap();
  await page.touchscreen.tap(...(await inPicture(page, 0.5, 0.5)));
  await settled(page);
  expect((await reading(page, 'volume-value')) / volume).toBeCloseTo(1 + 0.6 ** 3, 2);

  await page.locator('#backend').selectOption('webgpu');
  await settled(page);
  expect(await page.locator('#message').innerText()).toMatch(/no WebGPU adapter/);
  expect(await page.locator('#backend').inputValue()).toBe('auto');
});

test('the keyboard alone turns the view, moves a slider and paints', async () => {
  const page = await visit('#plain');
  await settled(page);
  const oblique = await liquidOn(page);
  await tabTo(page, '#viewport');
  await press(page, 'ArrowDown', 8);
  await settled(page);
  // From above, a flat drop looks larger.
  expect((await liquidOn(page)).share).toBeGreaterThan(1.3 * oblique.share);

  await tabTo(page, '#angle');
  await press(page, 'ArrowRight', 3);
  await settled(page);
  expect(await reading(page, 'mean-angle')).toBeCloseTo(38, 0);

  await tabTo(page, '[name=tool]');
  await press(page, 'ArrowRight');
  await tabTo(page, '#viewport');
  await page.locator('#pause').press('Enter');
  await page.locator('#viewport').press('Enter');
  await press(page, 'ArrowUp', 4);
  await press(page, 'Enter');
  await settled(page);
  expect((await exported(page)).substrate?.patches).toMatchObject([{ shape: 'polygon', angle: 160 }]);
});

test('the other pages say so too, and the benchmark times the CPU alone', async () => {
  const example = await visit('embedding.html', PHONE);
  await example.locator('#notice', { hasText: 'WebGPU is not available' }).waitFor();
  expect(await overflow(example)).toBe(0);

  const page = await visit('benchmark.html', PHONE);
  await page.locator('#notice', { hasText: 'WebGPU is not available' }).waitFor();
  await page.locator('#largest').selectOption({ index: 0 });
  await page.locator('#run').tap();
  await page.locator('#status', { hasText: 'Done' }).waitFor();
  const [, cpu, webgpu] = await page.locator('#rows td').allInnerTexts();
  expect(Number(cpu)).toBeGreaterThan(0);
  expect(webgpu).toBe('–');
  expect(await overflow(page)).toBe(0);
});

test('a solid is drawn where it has been moved to', async () => {
  await expectBallToMove(await visit(BALL_BY_A_DROP));
});
