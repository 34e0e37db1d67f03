// The playground's controls, worked as a visitor would.

import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import type { Page } from 'playwright-core';
import type { Scene } from 'sessile';
import { expect } from 'vitest';
import { settled } from '../../demos/headless.js';
import type { StoredSummary } from '../../src/io/result.js';
import { RUN, sessile, summaryIn, withScene } from '../cli/command.js';

/** A half disc of area π/2, at rest already. */
export const SECTION: Scene = { dimension: 2, substrate: { angle: 90 }, drops: [{ radius: 1 }] };

export const linkTo = (scene: object): string => `#scene1=${deflateSync(JSON.stringify(scene)).toString('base64url')}`;
export const message = (page: Page): Promise<string> => page.locator('#message').innerText();

export async function runIn(folder: string, scene: Scene): Promise<StoredSummary> {
  const { status, stderr } = await sessile(withScene(folder, scene), ...RUN, '--backend', 'cpu', '--summary-only');
  expect(status, stderr).toBe(0);
  return summaryIn(folder);
}

export async function press(page: Page, button: string): Promise<string> {
  await page.locator(`#${button}`).click();
  return settled(page);
}

export async function reading(page: Page, id: string): Promise<number> {
  return Number.parseFloat(await page.locator(`#${id}`).innerText());
}

export async function slide(page: Page, id: string, value: number): Promise<string> {
  await page.locator(`#${id}`).fill(String(value));
  return settled(page);
}

/** Files are given by name. An object is saved as JSON. */
export async function choose(page: Page, button: string, files: Record<string, object | string>): Promise<string> {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), page.locator(`#${button}`).click()]);
  await chooser.setFiles(
    Object.entries(files).map(([name, content]) => {
      const text = typeof content === 'string' ? content : JSON.stringify(content);
      return {
        name,
        mimeType: 'application/octet-stream',
        buffer: Buffer.isBuffer(content) ? content : Buffer.from(text),
      };
    }),
  );
  return settled(page);
}

export async function downloaded(page: Page, button: string): Promise<Buffer> {
  const [download] = await Promise.all([page.waitForEvent('download'), page.locator(`#${button}`).click()]);
  return readFileSync(await download.path());
}

export async function exported(page: Page): Promise<Scene> {
  return JSON.parse(String(await downloaded(page, 'export')));
}

/** A place in the picture, as parts of its width and height, in the page's pixels. */
export async function inPicture(page: Page, right: number, down: number): Promise<[x: number, y: number]> {
  const box = await page.locator('#viewport').boundingBox();
  if (!box) throw new Error('the picture is not on show');
  return [box.x + right * box.width, box.y + down * box.height];
}
