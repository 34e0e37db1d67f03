// The playground's humidity and clock, in Chromium.

import { expect, test } from 'vitest';
import { settled } from '../../demos/headless.js';
import { scratchFolders } from '../io/scratch.js';
import { exported, linkTo, reading, runIn, slide } from './controls.js';
import { useVisitor } from './visit.js';

const { visit } = useVisitor();
const scratch = scratchFolders();

const HEMISPHERE = {
  unit: 'um',
  liquid: { surfaceTension: '72 mN/m', density: '1000 kg/m^3' },
  vapour: { diffusivity: '25 mm^2/s', saturation: '20 g/m^3', humidity: 1.5 },
  substrate: { angle: 90 },
  drops: [{ radius: 20 }],
  duration: '1 s',
};
/** r² changes by 2·D·c·(H − 1)/ρ in a second. */
const SQUARE_RATE = 1000;

test('the clock shows a drop grow for a second, and then dry once the humidity is turned down', async () => {
  const page = await visit(linkTo(HEMISPHERE));
  expect(await settled(page)).toBe('Stopped after 1 s, as the scene asks');
  expect(await page.locator('#humidity-value').innerText()).toBe('150%');
  const grown = 20 ** 2 + 0.5 * SQUARE_RATE;
  const picolitres = ((2 / 3) * Math.PI * grown ** 1.5) / 1000;
  expect((await reading(page, 'volume-value')) / picolitres).toBeCloseTo(1, 1);

  expect(await slide(page, 'humidity', 0)).toMatch(/^Dry after/);
  expect(await reading(page, 'clock')).toBeCloseTo(1 + grown / SQUARE_RATE, 1);
  await expect.poll(() => page.locator('#energy-plot').textContent()).toContain('Time (s)');
  // No liquid is left to go on from, so the export runs from the last edit.
  const { status, elapsed } = await runIn(scratch(), await exported(page));
  expect([status, elapsed]).toEqual(['vanished', expect.closeTo(grown / SQUARE_RATE, 1)]);

  await page.locator('#preset').selectOption('plain');
  await settled(page);
  await expect.poll(() => page.locator('#clock').isVisible()).toBe(false);
  expect(await page.locator('#humidity').isVisible()).toBe(false);
});
