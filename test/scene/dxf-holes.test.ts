// Which outlines of a DXF are holes: through blocks, beside hatches, and within a frame.

import { expect, test } from 'vitest';
import type { SceneLayout } from '../../src/scene/schema.js';
import type { Pattern } from '../../src/solid/pattern/pattern.js';
import { dxf, gerber } from './layout-files.js';
import { integral, read } from './read.js';

const { PI } = Math;

async function painted(art: Buffer, keys: Partial<SceneLayout> = {}, half = 200) {
  const substrate = { angle: 90, layouts: [{ file: 'art', angle: 0, ...keys }] };
  const { problem, warnings } = await read({ unit: 'mm', substrate, drops: [{ radius: 1 }] }, { art });
  return { area: integral(problem.solid?.flatWall?.mean as Pattern, half, undefined, 2), warnings: [...warnings] };
}

const circle = (r: number, x = 0, layer = '0'): string => `0 CIRCLE 8 ${layer} 10 ${x} 20 0 40 ${r} `;
const square = (half: number, layer = '0'): string =>
  `0 LWPOLYLINE 8 ${layer} 70 1 10 -${half} 20 -${half} 10 ${half} 20 -${half} 10 ${half} 20 ${half} 10 -${half} 20 ${half} `;
const blockOf = (name: string, entities: string): string => `0 BLOCK 2 ${name} ${entities} 0 ENDBLK `;
const insert = (name: string, more = ''): string => `0 INSERT 2 ${name} ${more} `;
const hatch = (...radii: number[]): string =>
  `0 HATCH 70 1 91 ${radii.length} ${radii.map((r) => `92 2 72 1 73 1 93 2 10 -${r} 20 0 42 1 10 ${r} 20 0 42 1 97 0`).join(' ')} `;

const BLOCKS = [
  blockOf('PILLAR', circle(1)),
  blockOf('TUBE', circle(2) + circle(1)),
  blockOf('CHAMBER', square(10)),
  blockOf('PAIR', insert('PILLAR') + insert('PILLAR', '10 20')),
  blockOf('VIA', circle(1, 0, 'Vias')),
  blockOf('PAD', circle(1) + hatch(1)),
].join('');

test.each<[string, string, number]>([
  ['a block in an outline', square(10) + insert('PILLAR'), 400 - PI],
  ['an outline in a block', insert('CHAMBER') + circle(1), 400 - PI],
  ['a block in a block', insert('PILLAR', '41 2 42 -1 50 30') + insert('CHAMBER'), 400 - 2 * PI],
  ['a block with a hole, which is filled again', square(10) + insert('TUBE'), 400 - 3 * PI],
  ['a block that lies partly outside', square(10) + insert('PAIR'), 400],
  ['an array that reaches outside', square(10) + insert('PILLAR', '10 -16 70 9 44 4'), 400 - 5 * PI + 4 * PI],
  [
    'an array of pillars in an array of chambers',
    insert('CHAMBER', '70 3 44 30') + insert('PILLAR', '70 2 44 30'),
    1200 - 2 * PI,
  ],
  ['no block on another layer', square(10) + insert('VIA') + insert('PILLAR', '8 Other 10 4'), 400],
])('outlines of one layer nest: %s', async (_, entities, area) => {
  expect(await painted(dxf(entities, BLOCKS), { frame: 'keep' })).toEqual({
    area: expect.closeTo(area, 2),
    warnings: [],
  });
});

test('a hundred million pillars are holes in their chamber', async () => {
  const pillars = insert('P', '10 -50 20 -50 70 10000 71 10000 44 0.01 45 0.01');
  const { area } = await painted(dxf(square(60) + pillars, blockOf('P', square(0.0025))), { frame: 'keep' });
  expect(area).toBeCloseTo(120 ** 2 - 2500, 3);
});

const LEFT_OUT = [expect.stringContaining('leaves out 1 outline around a hatch')];

test.each<[string, string, number, unknown[]]>([
  ['its own outline', circle(1) + hatch(1), PI, []],
  ['the outline of its island alone', circle(1) + hatch(3, 1), 8 * PI, []],
  ['both its outlines, on another layer', circle(1, 0, 'Lines') + circle(3, 0, 'Lines') + hatch(3, 1), 8 * PI, []],
  ['a frame', square(4) + circle(1) + hatch(1), PI, LEFT_OUT],
  ['a frame around its blocks', square(10) + insert('PAD', '70 2 44 4'), 2 * PI, LEFT_OUT],
  ['a frame that is a block', insert('CHAMBER') + hatch(1), PI, LEFT_OUT],
  ['an outline beside it, which is painted', hatch(1) + circle(2, 5), 5 * PI, []],
])('a hatch is the paint, with %s', async (_, entities, area, warnings) => {
  expect(await painted(dxf(entities, BLOCKS))).toEqual({ area: expect.closeTo(area, 2), warnings });
});

test('the rim of a wafer has a warning, and a key leaves it out', async () => {
  const entities = circle(50) + square(5) + circle(1) + circle(2, 20);
  for (const art of [dxf(entities), dxf(insert('ALL'), blockOf('ALL', entities))]) {
    const channels = 100 - PI + 4 * PI;
    expect(await painted(art, { frame: 'omit' })).toEqual({ area: expect.closeTo(channels, 2), warnings: [] });
    expect(await painted(art)).toEqual({
      area: expect.closeTo(2500 * PI - channels, 2),
      warnings: [expect.stringContaining('add "frame": "omit"')],
    });
  }
  expect((await painted(dxf(circle(5) + circle(4)))).warnings).toEqual([]);
});

test('a frame that is not there cannot be left out', async () => {
  await expect(painted(dxf(circle(1) + circle(2, 5)), { frame: 'omit' })).rejects.toThrow('has no one outline around');
  await expect(painted(gerber('%ADD10C,1*%D10*D03*'), { frame: 'omit' })).rejects.toThrow('frame: is for DXF');
});
