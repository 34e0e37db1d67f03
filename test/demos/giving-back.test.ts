// After edits, the playground's Export, Link, Restart, a reload and Undo each give back what it showed.

import type { Page } from 'playwright-core';
import type { Scene } from 'sessile';
import { expect, test } from 'vitest';
import { settled } from '../../demos/headless.js';
import { Simulation } from '../../src/node.js';
import { scratchFolders } from '../io/scratch.js';
import { exported, inPicture, linkTo, press, reading, runIn, SECTION, slide } from './controls.js';
import { liquidOn, useVisitor } from './visit.js';

const { visit } = useVisitor({ webgpu: false });
const scratch = scratchFolders();

async function open(address: string): Promise<Page> {
  const page = await visit(address);
  await settled(page);
  return page;
}

async function use(page: Page, tool: string, ...path: [right: number, down: number][]): Promise<void> {
  await page.getByLabel(tool, { exact: true }).check();
  await page.mouse.move(...(await inPicture(page, ...path[0])));
  await page.mouse.down();
  for (const place of path.slice(1)) await page.mouse.move(...(await inPicture(page, ...place)), { steps: 3 });
  await page.mouse.up();
  await settled(page);
}

async function figuresOn(page: Page): Promise<Record<'drops' | 'volume' | 'energy' | 'angle', number>> {
  const ids = ['drops', 'volume-value', 'energy', 'mean-angle'];
  const [drops, volume, energy, angle] = await Promise.all(ids.map((id) => reading(page, id)));
  return { drops, volume, energy, angle };
}

async function expectFigures(page: Page, shown: Awaited<ReturnType<typeof figuresOn>>): Promise<void> {
  const { drops, volume, energy, angle } = await figuresOn(page);
  expect([drops, volume]).toEqual([shown.drops, shown.volume]);
  expect(energy / shown.energy).toBeCloseTo(1, 2);
  expect(Math.abs(angle - shown.angle)).toBeLessThan(1);
}

/** The command must end with the page's figures, and with the drops that the file starts with, unmoved. */
async function expectGivenBack(page: Page): Promise<Scene> {
  const shown = await figuresOn(page);
  const scene = await exported(page);
  const { status, drops, energy } = await runIn(scratch(), scene);
  expect([status, drops.length]).toEqual(['equilibrium', shown.drops]);
  expect(drops.reduce((sum, { volume }) => sum + volume, 0) / shown.volume).toBeCloseTo(1, 2);
  expect(energy / shown.energy).toBeCloseTo(1, 2);
  const start = await Simulation.create(scene, { backend: 'cpu' });
  await start.dispose();
  start.summary().drops.forEach(({ centroid, apexHeight, wettedArea }, i) => {
    expect(Math.hypot(...centroid.map((at, c) => at - drops[i].centroid[c])) / apexHeight).toBeLessThan(0.01);
    expect(drops[i].apexHeight / apexHeight).toBeCloseTo(1, 2);
    expect(drops[i].wettedArea / wettedArea).toBeCloseTo(1, 2);
  });

  await press(page, 'share');
  expect(page.url().length).toBeLessThan(16_000);
  await expectFigures(await open(page.url()), shown);
  await press(page, 'restart');
  await expectFigures(page, shown);
  return scene;
}

test('a drop that is added on another, one beside it, a new volume, paint and a tilt are all given back', async () => {
  const page = await open(linkTo({ substrate: { angle: { advancing: 100, receding: 60 } }, drops: [{ radius: 1 }] }));
  await use(page, 'Add drop', [0.5, 0.5]);
  expect(await reading(page, 'volume-value')).toBeCloseTo(((2 * Math.PI) / 3) * (1 + 0.6 ** 3), 2);
  await slide(page, 'volume', -0.5);
  await page.locator('#drop-size').fill('0.3');
  await use(page, 'Add drop', [0.7, 0.56]);
  await use(page, 'Paint', [0.36, 0.4], [0.36, 0.6]);
  expect(await slide(page, 'tilt', 15)).toBe('At rest');
  expect(await reading(page, 'drops')).toBe(2);
  await expectGivenBack(page);
});

test('a drop that a voltage has moved between plates stays there, at a new gap', async () => {
  const pad = (name: string, center: number) => ({ shape: 'stripe', name, center, width: 1, angle: 115 });
  const page = await open(
    linkTo({
      dimension: 2,
      unit: 'mm',
      liquid: { surfaceTension: '72 mN/m' },
      substrate: {
        angle: 115,
        patches: [pad('a', -1), pad('b', 0)],
        dielectric: { thickness: '1 um', permittivity: 3 },
      },
      cover: { gap: 0.2, angle: { advancing: 118, receding: 110 } },
      drops: [{ shape: 'column', radius: 0.6 }],
    }),
  );
  await page.getByRole('button', { name: 'a', exact: true }).click();
  await settled(page);
  await slide(page, 'gap', 0.5);
  const { voltages, cover } = await expectGivenBack(page);
  expect([voltages, cover?.gap]).toEqual([{ a: 60 }, expect.closeTo(0.2 * Math.SQRT2, 4)]);
});

test('from the starting drops, the export is a short scene that loses no liquid either', async () => {
  const page = await open(linkTo(SECTION));
  await slide(page, 'volume', 1);
  await use(page, 'Add drop', [0.5, 0.5]);
  await page.locator('#from-here').uncheck();
  const scene = await exported(page);
  expect(JSON.stringify(scene).length).toBeLessThan(300);
  const { drops } = await runIn(scratch(), scene);
  expect(drops.map(({ volume }) => volume)).toEqual([expect.closeTo(Math.PI * (1 + 0.6 ** 2 / 2), 2)]);
});

test('an export that is made on the way to a new volume goes on to it', async () => {
  const page = await open(linkTo(SECTION));
  await press(page, 'pause');
  await slide(page, 'volume', 2);
  await use(page, 'Add drop', [0.5, 0.5]);
  const { drops } = await runIn(scratch(), await exported(page));
  expect(drops.map(({ volume }) => volume)).toEqual([expect.closeTo(Math.PI * (2 + 0.6 ** 2 / 2), 2)]);
});

test('Undo takes back each kind of edit in turn, a drag as one, and at last gives back the ramp', async () => {
  const scene = { ...SECTION, substrate: { angle: { advancing: 100, receding: 60 } }, ramp: { volume: [2, 1.5] } };
  const page = await open(linkTo(scene));
  expect(await page.locator('#undo').isDisabled()).toBe(true);
  const drag = async (): Promise<void> => {
    await page.locator('#volume').hover();
    await page.mouse.down();
    const { x = 0, y = 0, width = 0 } = (await page.locator('#volume').boundingBox()) ?? {};
    for (const share of [0.55, 0.6]) {
      await page.mouse.move(x + share * width, y + 5);
      await settled(page);
    }
    await page.mouse.up();
  };
  const edits = [
    () => use(page, 'Add drop', [0.9, 0.5]),
    drag,
    () => use(page, 'Paint', [0.2, 0.5], [0.4, 0.5]),
    () => slide(page, 'tilt', 10),
  ];
  const before = [];
  for (const edit of edits) {
    before.unshift(await figuresOn(page));
    await edit();
    expect(await figuresOn(page)).not.toEqual(before[0]);
  }
  for (const figures of before) {
    await press(page, 'undo');
    expect(await figuresOn(page)).toEqual(figures);
  }
  expect(await page.locator('#undo').isDisabled()).toBe(true);
  expect(await exported(page)).toMatchObject(scene);
});

test('a reload keeps the work, Back returns to it from another example, and Reset leaves it', async () => {
  const page = await open('#ramp');
  const preset = await figuresOn(page);
  await slide(page, 'angle', 120);
  await use(page, 'Add drop', [0.85, 0.5]);
  const shown = await figuresOn(page);
  await page.reload();
  await settled(page);
  await expectFigures(page, shown);
  expect([await page.locator('#preset').inputValue(), await reading(page, 'angle-value')]).toEqual(['ramp', 120]);

  await page.locator('#preset').selectOption('paper-2-beading');
  await settled(page);
  await page.goBack();
  await page.locator('#title', { hasText: 'Filling' }).waitFor();
  await settled(page);
  await expectFigures(page, shown);
  await press(page, 'reset');
  await expectFigures(page, preset);
});

test('a pressure takes the volume’s place in a cell, which is shown whole or by itself', async () => {
  const page = await open(
    linkTo({
      dimension: 2,
      cell: { center: [2], size: [4] },
      substrate: { angle: 120, patches: [{ shape: 'stripe', width: 2, angle: 10 }] },
      drops: [{ radius: 1, angle: 30 }],
      pressure: 0.5,
    }),
  );
  expect(await page.locator('#volume').isVisible()).toBe(false);
  await slide(page, 'pressure', 0.8);
  // Half a circular segment, of radius 1/p over a chord of 2.
  const area = (Math.asin(0.8) / 0.8 ** 2 - 0.75) / 2;
  expect((await reading(page, 'volume-value')) / area).toBeCloseTo(1, 2);
  const leanOf = async (): Promise<number> => {
    const { pixels, width } = await liquidOn(page);
    const columns = [...pixels.keys()].filter((i) => pixels[i]).map((i) => i % width);
    const [least, most] = [Math.min, Math.max].map((extreme) => columns.reduce((a, b) => extreme(a, b)));
    return (columns.reduce((a, b) => a + b) / columns.length - least) / (most - least);
  };
  expect(await leanOf()).toBeCloseTo(0.5, 1);
  await page.getByLabel('Repeat the cell').uncheck();
  await settled(page);
  expect(await leanOf()).toBeLessThan(0.42);
  expect((await expectGivenBack(page)).pressure).toBe(0.8);
});

test('a solid that is moved in a bath, and loaded along the way that it is free, starts again where it was', async () => {
  const rod = { shape: 'circle', name: 'rod', center: [0, 0], radius: 0.5, angle: 110, free: ['z'], density: 1 };
  const bath = { drops: [{ shape: 'bath', level: 0 }], gravity: { capillaryLength: 1 } };
  const page = await open(linkTo({ dimension: 2, solids: [rod], ...bath }));
  expect(await page.locator('#tilt, #volume:visible, #offset-z:visible').count()).toBe(0);
  const floating = await reading(page, 'offset-z-value');
  await slide(page, 'offset-x', 0.2);
  expect(await slide(page, 'load-z', -0.5)).toBe('At rest');
  const sunk = await reading(page, 'offset-z-value');
  expect(sunk).toBeLessThan(floating - 0.1);
  const { poses, forces } = await runIn(scratch(), await exported(page));
  expect(poses?.rod.offset).toEqual([0.2, expect.closeTo(sunk, 2)]);
  // The liquid bears the load and the weight.
  expect(forces?.rod[1]).toBeCloseTo(0.5 + Math.PI / 4, 2);
  await press(page, 'share');
  expect(await reading(await open(page.url()), 'offset-z-value')).toBeCloseTo(sunk, 2);
  await press(page, 'undo');
  expect(await reading(page, 'offset-z-value')).toBeCloseTo(floating, 2);
});

test('a load takes the place of the gap', async () => {
  const plates = { substrate: { angle: 180 }, cover: { gap: 1, angle: 180, load: 1 } };
  const page = await open(linkTo({ dimension: 2, ...plates, drops: [{ shape: 'column', volume: 2 }] }));
  await slide(page, 'load', 2);
  // The ends are half circles, so the pressure is 2/h, and it bears on a width of (A − πh²/4)/h.
  const gap = Math.sqrt(2 / (1 + Math.PI / 4));
  expect((await reading(page, 'gap-value')) / gap).toBeCloseTo(1, 1);
  expect((await expectGivenBack(page)).cover).toMatchObject({ load: 2, gap: expect.closeTo(gap, 1) });
});
