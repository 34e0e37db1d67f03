import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { readWithVtk } from '../io/readers.js';
import { scratchFolders } from '../io/scratch.js';
import { RUN, sessile, summaryIn, withScene } from './command.js';

const folder = scratchFolders();

/** D·c/ρ is 500 µm²/s. The drops are too far apart to shield each other. */
const SCENE = {
  unit: 'um',
  liquid: { surfaceTension: '72 mN/m', density: '1000 kg/m^3' },
  vapour: { diffusivity: '25 mm^2/s', saturation: '20 g/m^3' },
  substrate: { angle: 90 },
  drops: [{ radius: 20 }, { center: [9000, 0], radius: 30 }],
};

test('hemispheres that dry leave their flux, their history in seconds and a map of their lifetimes', async () => {
  const here = withScene(folder(), SCENE);
  expect((await sessile(here, ...RUN, '--backend', 'cpu')).status).toBe(0);
  const read = (name: string): string => readFileSync(join(here, 'out', name), 'utf8');

  const [columns, ...lines] = read('history.csv')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const rows = lines.map((cells) => Object.fromEntries(cells.map((cell, k) => [columns[k], Number(cell)])));
  const alone = rows.filter(({ drops, elapsed }) => drops === 1 && elapsed < 0.8);
  expect(alone.length).toBeGreaterThan(0);
  for (const { elapsed, baseRadius } of alone) expect(baseRadius / Math.sqrt(900 - 1000 * elapsed)).toBeCloseTo(1, 1);
  expect(rows.findLast(({ elapsed }) => elapsed === 0).meanAngle).toBeCloseTo(90, 0);

  const series = [...read('series.pvd').matchAll(/timestep="(.*?)".*file="(.*?)"/g)];
  expect(Number(series.at(-1)?.[1])).toBe(summaryIn(here).elapsed);
  const { flux, TimeValue } = readWithVtk(join(here, 'out', series[0][2])).arrays;
  expect(TimeValue.low).toBe(0);
  expect(flux.low / (500 / 30)).toBeGreaterThan(0.9);
  expect(flux.high / (500 / 20)).toBeLessThan(1.1);
  expect(readWithVtk(join(here, 'out', series[2][2])).arrays.TimeValue.low).toBe(Number(series[2][1]));

  const report = read('report.html');
  for (const title of ['Volume', 'Base of the mean drop', 'Contact angle', 'Lifetimes'])
    expect(report).toContain(`<title>${title}</title>`);
  const legend = [...report.matchAll(/>([\d.]+) s<\/text>/g)].map(([, seconds]) => Number(seconds));
  expect([legend[0], legend.at(-1)]).toEqual([expect.closeTo(0.4, 1), expect.closeTo(0.9, 1)]);
});

test('the picture of a drop that has dried shows its start, in the colours of its flux', async () => {
  const here = withScene(folder(), { ...SCENE, drops: [{ radius: 20 }] });
  expect((await sessile(here, ...RUN, '--backend', 'cpu')).status).toBe(0);
  // An even flux takes the last colour, which is yellow.
  const middle = { left: 400, top: 250, width: 1, height: 1 };
  const [red, green, blue] = await sharp(join(here, 'out/picture.png')).extract(middle).raw().toBuffer();
  expect(Math.min(red, green)).toBeGreaterThan(2 * blue);
});
