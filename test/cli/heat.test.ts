import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { scratchFolders } from '../io/scratch.js';
import { ROOT, sessile } from './command.js';

const scratch = scratchFolders();
const ELLIPSE = JSON.parse(readFileSync(join(ROOT, 'examples/heat/ellipse.json'), 'utf8'));

async function heat(change: object, ...flags: string[]) {
  const folder = scratch();
  writeFileSync(join(folder, 'problem.json'), JSON.stringify({ ...ELLIPSE, ...change }, null, 1));
  const ended = await sessile(folder, 'heat', 'problem.json', '--out', 'out', ...flags);
  const file = (name: string): string => join(folder, 'out', name);
  return { ...ended, folder, file, summary: () => JSON.parse(readFileSync(file('summary.json'), 'utf8')) };
}

function readWithVtk(path: string): { samples: number[][]; size: number } {
  return JSON.parse(execFileSync('/usr/bin/python3', [join(ROOT, 'test/io/read_vtu.py'), path], { encoding: 'utf8' }));
}

it('writes the probes, a field that VTK reads, and a picture, and keeps them from a second run', async () => {
  const { status, summary, file, folder } = await heat({
    probes: [
      [0.5, 0.2],
      [1, 0],
      [0.866, 0.30002],
    ],
  });
  expect(status).toBe(0);
  expect(summary()).toMatchObject({ formatVersion: 1, status: 'finished', time: 0.2, warnings: [] });
  const exact = (x: number, y: number): number => Math.exp(-0.4) * Math.cos(x) * Math.cos(y);
  expect(summary().probes).toEqual(
    [exact(0.5, 0.2), exact(1, 0), exact(0.866, 0.30002)].map((u) => expect.closeTo(u, 3)),
  );

  const { samples, size } = readWithVtk(file('field.vtu'));
  expect(size).toBeCloseTo(0.6 * Math.PI, 2);
  for (const [x, y, , u] of samples) expect(u).toBeCloseTo(exact(x, y), 3);

  // The plane is 560 pixels wide, from column 84. Its middle is hottest, so yellow, and its tips are dark.
  const png = readFileSync(file('field.png'));
  const rows = inflateSync(png.subarray(41, 41 + png.readUInt32BE(33)));
  const green = (x: number): number => rows[(3 * png.readUInt32BE(16) + 1) * (png.readUInt32BE(20) >> 1) + 3 * x + 2];
  expect(green(84 + 280)).toBeGreaterThan(220);
  expect(green(84 + 3)).toBeLessThan(20);

  const again = await sessile(folder, 'heat', 'problem.json', '--out', 'out');
  expect(again).toMatchObject({ status: 2, stderr: expect.stringContaining('--force') });
});

it('solves in a ball, with the normal in the formula and data that is undefined outside', async () => {
  const inside = '0*sqrt(1 - x^2 - y^2 - z^2)';
  const { status, file } = await heat({
    domain: { shape: 'ball', radius: 1 },
    initial: `x^2 + y*z + ${inside}`,
    source: `1 + ${inside}`,
    boundary: { kind: 'neumann', value: `2*x*nx + z*ny + y*nz + ${inside}` },
    timeStep: 0.004,
    endTime: 0.03,
    probes: [],
  });
  expect(status).toBe(0);
  const { samples, size } = readWithVtk(file('field.vtu'));
  expect(size / ((4 * Math.PI) / 3)).toBeCloseTo(1, 2);
  for (const [x, y, z, u] of samples) expect(u).toBeCloseTo(x * x + y * z + 3 * 0.03, 2);
});

it('warns of a Robin step past the bound, and exits with 1 when the march diverges', async () => {
  const { status, stderr, summary } = await heat({ boundary: { kind: 'robin', kappa: 40, value: 0 } });
  expect(stderr).toMatch(/warning: timeStep: 0.002 is past the stability bound.*0.000781/);
  expect(status).toBe(1);
  expect(summary().status).toBe('failed');
  expect(summary().time).toBeLessThan(0.2);
  expect(summary().probes.every(Number.isFinite)).toBe(true);
});

it.each([
  [
    {
      probes: [
        [0, 0],
        [0, 0.61],
      ],
    },
    /line \d+: probes\[1\]: \(0, 0.61\) lies outside the domain/,
  ],
  [{ probes: [[0, 0, 0]] }, /probes\[0\]: .*2 coordinates/],
  [{ initial: 'cos(w)' }, /initial: .*"w" is not a known variable/],
  [{ source: 'nx' }, /source: .*"nx" is not a known variable/],
  [{ initial: 'log(x)' }, /initial: gives NaN/],
  [{ boundary: { kind: 'robin', value: 0 } }, /boundary.kappa: is missing/],
  [{ domain: { shape: 'ellipse', semiAxes: [1, -1] } }, /domain.semiAxes\[1\]/],
  [{ domain: { shape: 'curve', x: 'cos(s)', y: 'sin(2*s)' } }, /domain: the curve crosses/],
])('refuses %j', async (change, message) => {
  const { status, stderr, file } = await heat(change);
  expect(status).toBe(2);
  expect(stderr).toMatch(/^error: problem\.json[^\n]*\n$/);
  expect(stderr).toMatch(message);
  expect(existsSync(file('summary.json'))).toBe(false);
});
