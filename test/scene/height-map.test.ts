import { encode } from 'fast-png';
import { expect, test } from 'vitest';
import { Simulation } from '../../src/node.js';
import { sceneFiles } from '../../src/scene/files.js';
import { readTable } from '../../src/scene/height-map/table.js';
import { webPlatform } from '../../src/simulation/platform.js';
import { read } from './read.js';

const bytes = (text) => new TextEncoder().encode(text);
const N = Number.NaN;
const HEIGHTS = [
  [1.5, -2.25, 3, 0.5],
  [7.5, 0.125, -1, 4],
  [2, 9.5, 6.75, -3],
];
const written = (delimiter, cell = String, rows = HEIGHTS) =>
  rows.map((row) => row.map((value) => cell(value)).join(delimiter)).join('\n');
const comma = (value) => String(value).replace('.', ',');

/** Over x and y from −1 to 1. */
function sampled(height, columns, rows = columns) {
  return Array.from({ length: rows }, (_, j) =>
    Array.from({ length: columns }, (_, i) => height((2 * i) / (columns - 1) - 1, 1 - (2 * j) / (rows - 1))),
  );
}

function sceneOf(more = {}, radius = 0.3) {
  return { substrate: { angle: 70, heightMap: { file: 'map', size: [2, 2], ...more } }, drops: [{ radius }] };
}

async function wallOf(rows, more, radius = 0.05) {
  const map = rows instanceof Uint8Array ? rows : bytes(written(',', String, rows));
  const { problem, warnings } = await read(sceneOf(more, radius), { map });
  return { heightAt: (x, y) => problem.solid.wallHeightAt(x, y), solid: problem.solid, warnings: [...warnings] };
}

test.each([
  ['commas', written(',')],
  ['semicolons and decimal commas', written(';', comma)],
  ['tabs and decimal commas', written('\t', comma)],
  ['aligned columns', written('', (value) => value.toExponential(4).padStart(14))],
  ['quoted decimal commas', written(',', (value) => `"${comma(value)}"`)],
  [
    'an instrument’s header and footer',
    `Model,VK\nPixels,4,3\nXY calibration,0.25,um\n\nHeight\n${written(',')}\n\nEnd of data`,
  ],
  [
    'a spreadsheet’s margins',
    `;Wafer 7;;;;\n;4;3;;;\n;;;;;\n${written(';', comma).replace(/^.*$/gm, ';$&;')}\n;;;;;\n`,
  ],
  ['comments and the size', `# Channel: Height\n# 1 2 3 4\n4 3\n${written(' ')}`],
  [
    'numbered rows and columns',
    `,0,1,2,3\n${written(
      ',',
      String,
      HEIGHTS.map((row, j) => [j, ...row]),
    )}`,
  ],
  [
    'coordinates beside it',
    `y/x,0,0.5,1,1.5\n${written(
      ',',
      String,
      HEIGHTS.map((row, j) => [2 - j / 2, ...row]),
    )}`,
  ],
  [
    'a list of points',
    `y,x,z\n${HEIGHTS.flatMap((row, j) => row.map((z, i) => [-j, i / 2, z]))
      .reverse()
      .join('\n')}`,
  ],
])('a table with %s gives its heights', (_, text) => {
  expect(readTable(bytes(text))).toEqual({ columns: 4, rows: 3, heights: Float64Array.from(HEIGHTS.flat()) });
});

test('missing points are read in the ways that they are written, and a masked map keeps its margins', () => {
  expect([...readTable(bytes('#DIV/0!,2,5,NaN\n4,,1,7\n9,---,3.4e38,Bad')).heights]).toEqual([
    N,
    2,
    5,
    N,
    4,
    N,
    1,
    7,
    9,
    N,
    N,
    N,
  ]);
  const masked = readTable(bytes('Height\n,,,,\n,,5,,\n,1,2,7,\n,,3,,\n,,,,'));
  expect([masked.columns, masked.rows, masked.heights[12]]).toEqual([5, 5, 2]);
});

test.each([
  ['1,2,5,9\n4,5\n7,8,3,1', /line 2: has 2 cells, where other rows have 4/],
  ['1,2,5,9,2\n4,5,6,1,1\n7,8,3,1', /line 3: has 4 cells, where other rows have 5/],
  ['1,2O,5,9\n4,5,6,1\n7,8,3,1', /line 1: "2O" in column 2 is not a number/],
  ['1.5;2;7\n3,5;4;1', /has both "1.5" on line 1 and "3,5" on line 2/],
  ['1,250\t980\t7\n990\t1,100\t3', /"1,250" on line 1, whose comma may mark decimals or thousands/],
  ['x,y,z\n0,0,1\n0.3,1,2\n1,0.2,3\n2,2,4', /list of points whose x and y are not those of an even grid/],
  ['Height\nnone', /has no rows of numbers/],
])('the table %j is refused with its cause', (text, message) => {
  expect(() => readTable(bytes(text))).toThrow(message);
});

test('the wall goes through the samples, with the first row towards +y, and level beyond the edges', async () => {
  const { heightAt } = await wallOf(HEIGHTS, { size: [3, 4], center: [10, 20], scale: 0.1 });
  for (const [j, row] of HEIGHTS.entries())
    for (const [i, height] of row.entries()) expect(heightAt(8.5 + i, 22 - 2 * j)).toBeCloseTo(0.1 * height, 12);
  expect([heightAt(-50, 20), heightAt(99, -99)]).toEqual([expect.closeTo(0.75, 12), expect.closeTo(-0.3, 12)]);
});

test('between samples a quadric is exact, with its normal and curvature, also where the samples are averaged', async () => {
  const quadric = (x, y) => 0.2 * x - 0.1 * y + 0.3 * x * x + 0.25 * x * y - 0.15 * y * y;
  const formula = await read({
    substrate: { angle: 70, height: '0.2*x - 0.1*y + 0.3*x^2 + 0.25*x*y - 0.15*y^2' },
    drops: [{ radius: 0.3 }],
  });
  const [found, wanted] = [new Float64Array(12), new Float64Array(12)];
  for (const [columns, digits] of [
    [5, 5],
    [201, 3],
  ]) {
    const { solid } = await wallOf(sampled(quadric, columns, columns + 2), {}, 0.6);
    solid.nearest(0.31, -0.43, 0.3, found);
    formula.problem.solid.nearest(0.31, -0.43, 0.3, wanted);
    expect([...found]).toEqual([...wanted].map((value) => expect.closeTo(value, digits === 3 ? 2 : digits)));
    expect(solid.wallHeightAt(0.31, -0.43)).toBeCloseTo(quadric(0.31, -0.43), digits + 2);
  }
});

test('a gap in a plane is filled with that plane, and a warning counts it', async () => {
  const plane = (x, y) => 0.3 * x + 0.1 * y;
  const { heightAt, warnings } = await wallOf(
    sampled((x, y) => (Math.hypot(x, y) < 0.29 ? -9999 : plane(x, y)), 41),
    { missing: -9999 },
  );
  expect(heightAt(0.1, -0.15)).toBeCloseTo(plane(0.1, -0.15), 3);
  expect(warnings).toEqual([expect.stringMatching(/lacks 101 of its 1681 points/)]);
  await expect(wallOf(sampled((x) => (x === 0 ? -9999 : 0), 5))).rejects.toThrow(/from -9999 to 0.*"missing"/);
});

test('a picture keeps all 16 bits, in Node and in a browser', async () => {
  const data = Uint16Array.of(0, 1, 257, 65_535, 40_001, 12_345);
  const png = encode({ width: 3, height: 2, channels: 1, depth: 16, data });
  const { heightAt } = await wallOf(png, { scale: 1e-5 });
  expect([heightAt(0, 1), heightAt(0, -1)]).toEqual([expect.closeTo(1e-5, 12), expect.closeTo(0.40001, 12)]);
  expect(await webPlatform.image(png)).toEqual({ width: 3, height: 2, data });
  const coloured = encode({ width: 2, height: 1, channels: 3, data: Uint8Array.of(255, 0, 0, 0, 0, 255) });
  await expect(wallOf(coloured)).rejects.toThrow(/has colours, which do not tell heights/);
  expect(sceneFiles(sceneOf())).toEqual(['map']);
});

test.each([
  ['a row', (heights) => heights.join(',')],
  ['a column', (heights) => heights.join('\n')],
  ['columns of x and z', (heights) => heights.map((z, i) => `${10 + i / 2}\t${z}`).join('\n')],
  ['the middle of a map', (heights) => [heights.map((z) => z + 1), heights, heights.map((z) => z - 1)].join('\n')],
])('in 2D the wall is the profile in %s', async (_, write) => {
  const map = bytes(write([0.3, -0.1, 0.05, 0.2, 0.15]));
  const { solid } = (await read({ ...sceneOf({ size: [4] }), dimension: 2 }, { map })).problem;
  expect([-2, -1, 1].map((x) => solid.wallHeightAt(x, 0))).toEqual([0.3, -0.1, 0.2].map((z) => expect.closeTo(z, 12)));
});

test.each([
  [0.2, 0.01, true],
  [0.002, 0.01, false],
  [0.2, 0.0005, false],
])(
  'ripples of slope %f, a tenth of the radius long, at a tolerance of %f leave it uncertain: %s',
  async (slope, tolerance, uncertain) => {
    const k = (2 * Math.PI) / 0.03;
    const map = bytes(Array.from({ length: 1001 }, (_, i) => (slope / k) * Math.sin(k * (i / 500 - 1))).join(','));
    const scene = { ...sceneOf({ size: [2] }), dimension: 2, method: { tolerance } };
    const simulation = await Simulation.create(scene, { backend: 'cpu', threads: 1, loadFile: () => map });
    const summary = await simulation.run();
    await simulation.dispose();
    expect([summary.status, summary.uncertain]).toEqual(['equilibrium', uncertain]);
    expect(/rougher than the run can follow/.test(summary.warnings.join())).toBe(uncertain);
  },
);
