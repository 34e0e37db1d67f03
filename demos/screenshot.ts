// Remakes the picture of the playground, docs/playground.png.

import { fileURLToPath } from 'node:url';
import sharp from 'sharp';
import { launchChromium, serveDemos, settled } from './headless.js';

/** Long enough for the plots' last redraw. */
const PLOTS_MS = 500;

const [site, browser] = await Promise.all([serveDemos(), launchChromium()]);
try {
  const page = await browser.newPage({ viewport: { width: 1200, height: 780 }, deviceScaleFactor: 1.25 });
  await page.goto(site.url);
  await settled(page);
  await page.waitForTimeout(PLOTS_MS);
  const target = fileURLToPath(new URL('../docs/playground.png', import.meta.url));
  await sharp(await page.screenshot())
    .png({ palette: true, effort: 10, compressionLevel: 9 })
    .toFile(target);
} finally {
  await browser.close();
  await site.close();
}
