import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { scratchFolders } from '../io/scratch.js';
import { dxf, gds, gerber } from '../scene/layout-files.js';
import { arc, extruded, obj } from '../scene/mesh-files.js';
import { ROOT, sessile, summaryIn } from './command.js';

const folder = scratchFolders();
const CHIP = gds.library({
  chip: [gds.box(0, 0, 4000, 2000, [1, 0]), gds.place('pad', [500, 500]), gds.text()],
  pad: [gds.box(0, 0, 1000, 1000, [5, 0])],
});

function withChip(scene: object): string {
  const here = folder();
  writeFileSync(join(here, 'chip.gds'), CHIP);
  writeFileSync(join(here, 'scene.json'), JSON.stringify(scene));
  return here;
}

test('check lists the layers, names and extent of a layout, alone or in a scene, and draws it', async () => {
  const substrate = { angle: 110, layouts: [{ file: 'chip.gds', angle: 40, offset: [1, 0] }] };
  const here = withChip({ unit: 'mm', substrate, drops: [{ radius: 1 }] });
  for (const [file, extent] of [
    ['chip.gds', 'x from 0 to 4, y from 0 to 2 mm'],
    ['scene.json', 'x from 1 to 5, y from 0 to 2 mm'],
  ]) {
    const { status, stdout, stderr } = await sessile(here, 'check', file);
    expect(status).toBe(0);
    for (const fact of ['GDSII in units of 1 µm', '"1/0", "5/0"', '"chip", "pad"', extent, 'chip.gds skips 1 text']) {
      expect(stdout + stderr).toContain(fact);
    }
  }
  const { data, info } = await sharp(join(here, 'chip.pattern.png'))
    .greyscale()
    .raw()
    .toBuffer({ resolveWithObject: true });
  const [onPad, beside] = [0.3, 0.7].map((share) => data[info.width * (info.height / 2 + share)]);
  expect(onPad).toBeLessThan(beside - 5);
});

test('check tells a layout from a scene by its content, and doubts its unit as a scene does', async () => {
  const here = folder();
  const pad = gerber('%ADD10C,1*%D10*D03*');
  writeFileSync(join(here, 'top.gdo'), pad);
  writeFileSync(join(here, 'vast'), dxf('0 CIRCLE 10 0 20 0 40 3000000'));
  const layouts = [{ file: `data:,${encodeURI(String(pad))}`, angle: 40 }];
  writeFileSync(
    join(here, 'scene'),
    JSON.stringify({ unit: 'mm', substrate: { angle: 90, layouts }, drops: [{ radius: 1 }] }),
  );
  for (const [file, fact] of [
    ['top.gdo', 'Gerber in units of 1 mm'],
    ['vast', 'warning: vast is over 2 m across'],
    ['scene', 'is a valid scene'],
  ]) {
    const { stdout, stderr } = await sessile(here, 'check', file, '--no-picture');
    expect(stdout + stderr).toContain(fact);
  }
});

test('check says how far a mesh is read from its facets', async () => {
  const here = folder();
  writeFileSync(join(here, 'post.obj'), obj(extruded(arc([0, 0], 1, 0, 360, 24).slice(1), -1, 0)));
  const solids = [{ shape: 'mesh', file: 'post.obj', angle: 90 }];
  writeFileSync(
    join(here, 'scene.json'),
    JSON.stringify({ solids, drops: [{ shape: 'sphere', center: [0, 0, 0], radius: 0.3 }] }),
  );
  const { stdout, stderr } = await sessile(here, 'check', 'scene.json', '--no-picture');
  expect(stdout + stderr).toContain(`up to ${(1 - Math.cos(Math.PI / 24)).toPrecision(2)} from its facets`);
});

test('a sweep varies the layer of a layout on the cover', async () => {
  const plate = { angle: 90, layouts: [{ file: 'chip.gds', angle: 60, offset: [0, -1] }] };
  const drops = [{ shape: 'column', center: [3], radius: 0.4 }];
  const here = withChip({ unit: 'mm', dimension: 2, substrate: { angle: 90 }, cover: { ...plate, gap: 0.3 }, drops });
  const study = { scene: 'scene.json', vary: [{ key: 'cover.layouts[0].layer', values: [1, 5] }] };
  writeFileSync(join(here, 'study.json'), JSON.stringify(study));
  expect((await sessile(here, 'sweep', 'study.json', '--out', 'out')).status).toBe(0);
  const [head, ...rows] = readFileSync(join(here, 'out/sweep.csv'), 'utf8').trim().split(/\r?\n/);
  const [wetting, neutral] = rows.map((row) => Number(row.split(',')[head.split(',').indexOf('energy')]));
  // Between neutral plates the energy is that of two flat sides.
  expect(neutral).toBeCloseTo(0.6, 3);
  expect(wetting).toBeLessThan(0.25);
});

test('the example stops its drop at the hydrophobic break', async () => {
  const here = folder();
  await sessile(here, 'run', join(ROOT, 'examples/layout/valve.json'), '--out', 'out');
  const line = summaryIn(here, 'out').drops[0].contactLines?.[0] ?? [];
  expect(Math.max(...line.map(([x]) => x))).toBeCloseTo(4.2, 2);
});
