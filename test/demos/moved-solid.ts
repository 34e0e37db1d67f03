// What either view must draw of a solid that moves.

import type { Page } from 'playwright-core';
import sharp from 'sharp';
import { expect } from 'vitest';
import { settled } from '../../demos/headless.js';
import { downloaded, linkTo, slide } from './controls.js';

/** A repellent ball, which is drawn in orange, well clear of a drop on a white wall. */
export const BALL_BY_A_DROP = linkTo({
  substrate: { angle: 60 },
  solids: [{ shape: 'sphere', name: 'ball', center: [0, 1.3, 0.5], radius: 0.25, angle: 175 }],
  drops: [{ radius: 1, angle: 60 }],
  method: { tolerance: 0.05 },
});

/** The mean column of the ball, as a part of the picture's width. */
async function ballOn(page: Page): Promise<number> {
  const { data, info } = await sharp(await downloaded(page, 'picture'))
    .raw()
    .toBuffer({ resolveWithObject: true });
  const columns = [...Array(data.length / 4).keys()].filter((i) => data[4 * i] > data[4 * i + 2] + 90);
  expect(columns.length).toBeGreaterThan(100);
  return columns.reduce((sum, i) => sum + (i % info.width), 0) / columns.length / info.width;
}

export async function expectBallToMove(page: Page): Promise<void> {
  await settled(page);
  const before = await ballOn(page);
  await page.getByText('Move a solid').click();
  await slide(page, 'offset-x', 0.8);
  expect((await ballOn(page)) - before).toBeGreaterThan(0.05);
}
