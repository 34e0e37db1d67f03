// Remakes the README's picture, docs/gallery.png, from the pictures that the built command draws of some examples.

import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import sharp from 'sharp';

const CAPTIONS = {
  posts: 'A drop on posts',
  'ball-grid': 'A package on its solder balls',
  'printed-line': 'Twenty drops print a line',
  'drying-array': 'Drops dry in each other’s vapour',
  'layout/bank': 'Ink in a pixel, from a drawing',
  throat: 'Air enters between beads',
};
const COLUMNS = 3;
const TILE = { width: 520, height: 370, caption: 40 };
/** The rows of a run's picture that are clear of its keys. */
const CLEAR = { left: 0, top: 0, width: 800, height: 505 };

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const { width, height, caption } = TILE;
const layers = [];
for (const [i, [name, text]] of Object.entries(CAPTIONS).entries()) {
  const out = `out/gallery/${name}`;
  execFileSync(process.execPath, ['dist/cli.cjs', 'run', `examples/${name}.json`, '--out', out, '--force', '--quiet']);
  const [left, top] = [width * (i % COLUMNS), height * Math.floor(i / COLUMNS)];
  const picture = sharp(`${out}/picture.png`).extract(CLEAR).resize({ width });
  const words = `<text x="50%" y="24" text-anchor="middle" font-family="sans-serif" font-size="22" fill="#334155">${text}</text>`;
  layers.push(
    { input: await picture.toBuffer(), left, top },
    {
      input: Buffer.from(`<svg width="${width}" height="${caption}">${words}</svg>`),
      left,
      top: top + height - caption,
    },
  );
}
const rows = Math.ceil(Object.keys(CAPTIONS).length / COLUMNS);
await sharp({ create: { width: COLUMNS * width, height: rows * height, channels: 3, background: '#fff' } })
  .composite(layers)
  .png({ palette: true })
  .toFile('docs/gallery.png');
