import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { crc32, deflateSync } from 'node:zlib';
import sharp, { type Sharp } from 'sharp';
import { expect, test } from 'vitest';
import type { FileContent } from '../../src/scene/files.js';
import type { SceneSubstrate } from '../../src/scene/schema.js';
import type { Pattern } from '../../src/solid/pattern/pattern.js';
import { integral, largestDifference, patternOf, read } from '../scene/read.js';

// Black is cos θ = 1, white is 0, and the background is −1.
const image = { file: 'mask', size: [2, 2], black: 0, white: 90 };
const masked = (mask: FileContent, more: Partial<SceneSubstrate> = {}): Promise<Pattern> =>
  patternOf({ angle: 180, image, ...more }, { mask });
const quadrants = (pattern: Pattern): Float64Array => pattern.average({ x: -1, y: -1, cell: 1, nx: 2, ny: 2 });

/** 32 pixels square, with one sample list for each quadrant in reading order. */
function picture(samples: number[][]): Sharp {
  const data = Array.from({ length: 1024 }, (_, k) => samples[2 * (k >> 9) + ((k >> 4) & 1)]).flat();
  return sharp(Uint8Array.from(data), { raw: { width: 32, height: 32, channels: samples[0].length as 1 | 2 | 3 | 4 } });
}
const corner = (): Sharp => picture([[255], [0], [255], [255]]);
const svg = (attributes: string, body: string): Uint8Array =>
  Buffer.from(
    `<?xml version="1.0"?>\n<!-- <svg> -->\n<svg xmlns="http://www.w3.org/2000/svg" ${attributes}>${body}</svg>`,
  );

test.each<[string, (source: Sharp) => Sharp]>([
  ['8-bit grey PNG', (source) => source.toColourspace('b-w').png()],
  ['16-bit grey PNG', (source) => source.toColourspace('grey16').png()],
  ['16-bit colour PNG', (source) => source.toColourspace('rgb16').png()],
  ['1-bit palette PNG', (source) => source.png({ palette: true, colours: 2 })],
  ['JPEG', (source) => source.jpeg({ quality: 100 })],
  ['JPEG with an orientation', (source) => source.rotate(-90).withMetadata({ orientation: 6 }).jpeg({ quality: 100 })],
  ['LZW TIFF', (source) => source.tiff({ compression: 'lzw' })],
  [
    '1-bit fax TIFF',
    (source) => source.toColourspace('b-w').tiff({ compression: 'ccittfax4', bitdepth: 1, miniswhite: true }),
  ],
])('the top right of a %s lies at +x, +y', async (_name, encode) => {
  const pattern = await masked(await encode(corner()).toBuffer());
  expect(largestDifference(quadrants(pattern), [0, 0, 0, 1])).toBeLessThan(0.005);
  expect(pattern.cosineAt(0.5, 0.5)).toBeCloseTo(1, 2);
  expect(pattern.cosineAt(1.5, 0.5)).toBe(-1);
});

test('greys mix cos θ linearly, and alpha lets the background through', async () => {
  const source = picture([
    [51, 255],
    [0, 0],
    [0, 51],
    [255, 255],
  ]);
  expect(largestDifference(quadrants(await masked(await source.png().toBuffer())), [-0.6, 0, 0.8, -1])).toBeLessThan(
    1e-4,
  );
});

/** Two pixels square, written from the specification, so that no encoder of the decoder's own is involved. */
function plainPng(bits: number, colourType: number, rows: number[][], chunks: Record<string, number[]> = {}): Buffer {
  const all = {
    IHDR: [0, 0, 0, 2, 0, 0, 0, 2, bits, colourType, 0, 0, 0],
    ...chunks,
    IDAT: [...deflateSync(Buffer.from(rows.flatMap((row) => [0, ...row])))],
    IEND: [],
  };
  const word = (value: number): number[] => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);
  const body = Object.entries(all).flatMap(([name, data]) => {
    const tagged = Buffer.from([...Buffer.from(name), ...data]);
    return [...word(data.length), ...tagged, ...word(crc32(tagged))];
  });
  return Buffer.from([0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10, ...body]);
}

test.each<[string, Buffer, number[]]>([
  ['1-bit grey', plainPng(1, 0, [[0b10000000], [0b11000000]]), [0, 0, 0, 1]],
  [
    'grey with a transparent value',
    plainPng(
      8,
      0,
      [
        [7, 0],
        [51, 255],
      ],
      { tRNS: [0, 7] },
    ),
    [0.8, 0, -1, 1],
  ],
  [
    'palette with alpha',
    plainPng(
      8,
      3,
      [
        [0, 1],
        [2, 1],
      ],
      { PLTE: [0, 0, 0, 255, 255, 255, 0, 255, 0], tRNS: [0] },
    ),
    [0.2848, 0, -1, 0],
  ],
  [
    '16-bit grey and alpha',
    plainPng(16, 4, [
      [0, 0, 0, 0, 0, 0, 255, 255],
      [51, 51, 255, 255, 0, 0, 51, 51],
    ]),
    [0.8, -0.6, -1, 1],
  ],
  [
    'grey with a stated gamma',
    plainPng(
      8,
      0,
      [
        [51, 0],
        [51, 255],
      ],
      { gAMA: [0, 1, 0x86, 0xa0] },
    ),
    [0.8, 0, 0.8, 1],
  ],
])('a PNG in %s has the values that its samples state', async (_name, png, means) => {
  expect(largestDifference(quadrants(await masked(png)), means)).toBeLessThan(1e-4);
});

test('all 16 bits of a grey count', async () => {
  const source = sharp(Uint16Array.of(1000, 1001), { raw: { width: 2, height: 1, channels: 1 } });
  const pattern = await masked(await source.toColourspace('grey16').png().toBuffer());
  expect(pattern.cosineAt(-0.5, 0) - pattern.cosineAt(0.5, 0)).toBeCloseTo(1 / 65_535, 12);
});

test('a mask is the rectangle that it shows, for cells far finer or coarser than its pixels', async () => {
  const side = 4096;
  const data = new Uint8Array(side * side).fill(255);
  for (let j = 512; j < 1536; j++) data.fill(0, j * side + 1024, j * side + 3584);
  const mask = await masked({ width: side, height: side, data });
  const patches = await patternOf({
    angle: 180,
    patches: [
      { shape: 'rectangle', size: [2, 2], angle: 90 },
      { shape: 'rectangle', center: [0.125, 0.5], size: [1.25, 0.5], angle: 0 },
    ],
  });
  for (const cell of [1e-5, 0.003, 0.11]) {
    const grid = { x: 0.75 - 17.3 * cell, y: 0.25 - 20.6 * cell, cell, nx: 36, ny: 36 };
    expect(largestDifference(mask.average(grid), patches.average(grid))).toBeLessThan(1e-9);
  }
});

test('a patch that covers a feature of the mask exactly hides all of it', async () => {
  const patches = [{ shape: 'rectangle' as const, center: [0.5, 0.5], size: [1, 1], angle: 90 }];
  const pattern = await masked(await corner().png().toBuffer(), { patches });
  expect(Math.max(...pattern.average({ x: -0.5, y: -0.5, cell: 0.03, nx: 36, ny: 36 }))).toBeLessThan(1e-12);
});

test('in 2D the wall is the row at y = 0', async () => {
  const mask = await corner().png().toBuffer();
  const pattern = await patternOf({ angle: 180, image: { ...image, center: [0, -0.5] } }, { mask }, 2);
  expect([...pattern.average({ x: -1.5, y: 5, cell: 1, nx: 4, ny: 1 })]).toEqual([-0.5, 0.5, 0, -1]);
});

test.each([
  ['viewBox="0 0 300 100"', 1, 1],
  ['width="3mm" height="1mm" viewBox="0 0 0.03 0.01"', 1e-4, 1e-4],
  ['width="2in" height="1in"', 0.64, 0.96],
  ['width="100%" height="100%" viewBox="0,0,300,100"', 1, 1],
])('an SVG with %s has its paths, holes and transforms in place', async (attributes, x, y) => {
  const path = '<path fill-rule="evenodd" d="M0 0h100v40H0zM10 10h20v20H10z"/>';
  const pattern = await masked(svg(attributes, `<g transform="scale(${x} ${y}) translate(151.3 7.7)">${path}</g>`), {
    angle: 90,
  });
  expect(integral(pattern, 1.2)).toBeCloseTo((4 * 3600) / 30_000, 3);
  const [left] = pattern.average({ x: 0, y: 0.7, cell: 0.02, nx: 1, ny: 1 });
  const [top] = pattern.average({ x: 0.4, y: 0.84, cell: 0.02, nx: 1, ny: 1 });
  expect(Math.abs(0.02 * (1 - left) - 1.3 / 150)).toBeLessThan(1e-4);
  expect(Math.abs(0.02 * top - 0.006)).toBeLessThan(1e-4);
});

test('a picture can be written into the scene as a data: URL', async () => {
  const file = `data:image/png;base64,${(await corner().png().toBuffer()).toString('base64')}`;
  expect([...quadrants(await patternOf({ angle: 180, image: { ...image, file } }))]).toEqual([0, 0, 0, 1]);
});

test('an SVG causes no fetch and runs no script', async () => {
  let requests = 0;
  const server = createServer((_request, response) => response.end(String(requests++)));
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/a`;
  try {
    const body = `<style>@import url(${url}.css);</style><script>fetch("${url}"); document.getElementById("r").remove()</script>
      <rect id="r" x="1" width="1" height="1" stroke="url(${url}#p)"/>`;
    expect([...quadrants(await masked(svg('viewBox="0 0 2 2"', body)))]).toEqual([-1, -1, -1, 1]);
    await expect(masked(svg('viewBox="0 0 2 2"', `<image href="${url}"/>`))).rejects.toThrow('nothing outside it');
    await expect(masked(Buffer.from(`<!DOCTYPE svg [<!ENTITY a SYSTEM "${url}">]><svg>&a;</svg>`))).rejects.toThrow(
      'nothing outside it',
    );
    await fetch(url);
    expect(requests).toBe(1);
  } finally {
    server.close();
  }
});

test('a picture past the limit is refused from its header', async () => {
  const png = await corner().png().toBuffer();
  png.writeUInt32BE(60_000, 16);
  png.writeUInt32BE(60_000, 20);
  png.writeUInt32BE(crc32(png.subarray(12, 29)), 29);
  await expect(masked(png)).rejects.toThrow('substrate.image.file: mask: has 60000 × 60000 pixels, and the limit is');
});

test('clones of clones are counted before anything is drawn', async () => {
  const levels = Array.from({ length: 9 }, (_, k) => `<g id="g${k + 1}">${`<use href="#g${k}"/>`.repeat(10)}</g>`);
  const nested = (depth: number): Uint8Array =>
    svg('viewBox="0 0 2 2"', `<rect id="g0" x="1" width="1" height="1"/>${levels.slice(0, depth).join('')}`);
  expect([...quadrants(await masked(nested(1)))]).toEqual([-1, -1, -1, 1]);
  await expect(masked(nested(9))).rejects.toThrow('limit of 500000 elements');
  await expect(masked(svg('viewBox="0 0 2 2"', '<g id="a"><use href="#a"/></g>'))).rejects.toThrow(
    'limit of 200 levels',
  );
});

test('a damaged picture is refused, not half read', async () => {
  for (const format of ['png', 'jpeg', 'tiff'] as const) {
    const whole = await corner().resize(512).toFormat(format).toBuffer();
    await expect(masked(whole.subarray(0, whole.length * 0.7))).rejects.toThrow('mask: cannot be decoded');
  }
  await expect(masked(svg('viewBox="0 0 2 2"', '<g>'))).rejects.toThrow('mask: line 3: is not well-formed SVG');
  await expect(masked(svg('viewBox="0 0 0.003 0.001"', '<text>a</text>'))).rejects.toThrow('too small to draw');
  await expect(masked(svg('', ''))).rejects.toThrow('needs a viewBox');
  await expect(masked(Buffer.from('GIF89a'))).rejects.toThrow('is not a PNG, JPEG, TIFF or SVG picture');
});

test('coarse pixels and colours have warnings with their remedies', async () => {
  const warningsOf = async (mask: FileContent, radius: number): Promise<string[]> => [
    ...(await read({ substrate: { angle: 180, image }, drops: [{ radius }] }, { mask })).warnings,
  ];
  const plain = await corner().png().toBuffer();
  expect(await warningsOf(plain, 7)).toEqual([]);
  expect(await warningsOf(plain, 1)).toEqual([
    expect.stringMatching(/pixels of 0.063, .* 0.01, .* least 200 pixels wide/),
  ]);
  const red = { width: 2, height: 1, data: Uint8Array.of(255, 255, 255, 255, 0, 0) };
  for (const mask of [red, svg('viewBox="0 0 2 2"', '<rect width="1" height="1" fill="red"/>')]) {
    expect(await warningsOf(mask, 200)).toEqual([expect.stringContaining('substrate.image: mask has colours')]);
  }
});
