// Visits to the built demos. After every test, the console must be clean and no request may have left the site.

import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import sharp from 'sharp';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { launchChromium, type Site, serveDemos } from '../../demos/headless.js';

export interface Visitor {
  site: Site;
  /** Errors and warnings on the console, uncaught errors, and requests that failed or were for elsewhere. */
  faults: string[];
  visit(path: string, options?: BrowserContextOptions): Promise<Page>;
}

/** Just wide enough for the desktop layout, since software draws every pixel. */
const VIEWPORT = { width: 860, height: 640 };
/** Chromium's own note when a page asks for an adapter and there is none. */
const NO_ADAPTER = 'No available adapters.';

/** Call at the top of a file. */
export function useVisitor({ webgpu = true } = {}): Visitor {
  let browser: Browser;
  const faults: string[] = [];
  const visitor = { faults } as Visitor;
  visitor.visit = async (path, options) => {
    const { url } = visitor.site;
    const context = await browser.newContext({ viewport: VIEWPORT, ...options });
    context.setDefaultTimeout(100_000);
    await context.route(
      ({ href }) => !href.startsWith(url),
      (route) => route.abort(),
    );
    context.on('requestfailed', (request) => faults.push(`failed: ${request.url()}`));
    context.on('weberror', (error) => faults.push(String(error.error())));
    context.on('console', (message) => {
      const expected = !webgpu && message.text() === NO_ADAPTER;
      if (['error', 'warning'].includes(message.type()) && !expected) faults.push(message.text());
    });
    const page = await context.newPage();
    await page.goto(new URL(path, url).href);
    return page;
  };
  beforeAll(async () => {
    [visitor.site, browser] = await Promise.all([serveDemos(), launchChromium({ webgpu })]);
  });
  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    expect(faults.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    await visitor.site?.close();
  });
  return visitor;
}

export interface Liquid {
  /** 1 for each pixel of it, row by row. */
  pixels: Uint8Array;
  width: number;
  /** The part of the picture that is blue. */
  share: number;
  /** Separate runs of columns that hold any of it. */
  parts: number;
  /** Distinct levels of green in it, which flat paint would have few of. */
  shades: number;
}

/** What the screen shows of the liquid on the page's canvas. */
export async function liquidOn(page: Page): Promise<Liquid> {
  const png = await page.locator('canvas').screenshot({ style: '.caption, #message { visibility: hidden }' });
  const { data, info } = await sharp(png).removeAlpha().raw().toBuffer({ resolveWithObject: true });
  const columns = new Array<number>(info.width).fill(0);
  const pixels = new Uint8Array(info.width * info.height);
  const shades = new Set<number>();
  // The border may be the blue ring of the keyboard's focus.
  const border = 6;
  for (let row = border; row < info.height - border; row++) {
    for (let column = border; column < info.width - border; column++) {
      const at = 3 * (row * info.width + column);
      const [red, green, blue] = [data[at], data[at + 1], data[at + 2]];
      if (blue < red + 60) continue;
      columns[column]++;
      pixels[at / 3] = 1;
      shades.add(green);
    }
  }
  const share = columns.reduce((sum, count) => sum + count) / (info.width * info.height);
  return {
    pixels,
    width: info.width,
    share,
    parts: columns.filter((count, i) => count > 0 && !columns[i - 1]).length,
    shades: shades.size,
  };
}
