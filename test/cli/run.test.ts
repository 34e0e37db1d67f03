import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readWithAdmesh, readWithVtk } from '../io/readers.js';
import { scratchFolders } from '../io/scratch.js';
import { filesUnder, QUICK_APEX, QUICK_SCENE, RUN, sessile, summaryIn, withScene } from './command.js';

const folder = scratchFolders();
const STEEP_SCENE = { ...QUICK_SCENE, substrate: { angle: 120 } };

function csvIn(here: string, name: string): Record<string, number>[] {
  const [head, ...rows] = readFileSync(join(here, 'out', name), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return rows.map((row) => Object.fromEntries(head.map((key, i) => [key, Number(row[i])])));
}

test('a 60° cap leaves files from which independent readers get its closed-form measures', async () => {
  const volume = (Math.PI / 3) * 0.25 * 2.5;
  const here = withScene(folder(), { substrate: { angle: 60 }, drops: [{ center: [2, 1], volume }] });
  const ended = await sessile(here, ...RUN);
  expect(ended).toMatchObject({ status: 0, stdout: '', stderr: expect.stringContaining('stable equilibrium') });

  // The sphere has radius 1.
  const surface = readWithVtk(join(here, 'out/surface.vtp'));
  expect(surface.area / Math.PI).toBeCloseTo(1, 2);
  expect(Math.max(surface.arrays.curvature.high - 2, 2 - surface.arrays.curvature.low)).toBeLessThan(0.3);
  expect(Math.max(surface.arrays.contactAngle.high - 60, 60 - surface.arrays.contactAngle.low)).toBeLessThan(1);
  const solid = readWithAdmesh(join(here, 'out/surface.stl'));
  expect(solid).toMatchObject({ faults: 0, parts: 1 });
  expect(solid.volume / volume).toBeCloseTo(1, 2);

  const line = csvIn(here, 'contact-line.csv');
  for (const { x, y } of line) expect(Math.hypot(x - 2, y - 1)).toBeCloseTo(Math.sqrt(0.75), 2);
  expect(line[line.length - 1].along / (Math.PI * Math.sqrt(3))).toBeCloseTo(1, 2);
  expect(csvIn(here, 'drops.csv')[0].apexHeight).toBeCloseTo(0.5, 2);
  expect(csvIn(here, 'history.csv').at(-1)?.energy).toBeCloseTo(Math.PI - 0.5 * 0.75 * Math.PI, 2);

  const series = [...readFileSync(join(here, 'out/series.pvd'), 'utf8').matchAll(/file="(.*?)"/g)].map(
    (match) => match[1],
  );
  expect(series.filter((file) => existsSync(join(here, 'out', file)))).toEqual(series);
  expect(series.at(-1)).toBe('surface.vtp');
  const hemisphere = Math.cbrt((3 * volume) / (2 * Math.PI));
  expect(readWithVtk(join(here, 'out', series[0])).bounds[5]).toBeCloseTo(hemisphere, 2);
});

describe('an existing result', () => {
  test('is refused and untouched without --force, and with it is replaced, while other files stay', async () => {
    const here = withScene(folder(), STEEP_SCENE);
    await sessile(here, ...RUN, '--frame-every', '1');
    writeFileSync(join(here, 'out/frames/notes.txt'), 'mine');
    const before = filesUnder(join(here, 'out'));
    withScene(here, QUICK_SCENE);
    for (const flags of [[], ['--resume']]) {
      expect(await sessile(here, ...RUN, ...flags)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining('--force'),
      });
    }
    expect(filesUnder(join(here, 'out'))).toEqual(before);

    expect(await sessile(here, ...RUN, '--force', '--summary-only', '--quiet')).toMatchObject({
      status: 0,
      stderr: '',
    });
    expect(Object.keys(filesUnder(join(here, 'out'))).sort()).toEqual(['frames/notes.txt', 'summary.json']);
    expect(summaryIn(here).drops[0].apexHeight).toBeCloseTo(QUICK_APEX, 3);
  });

  test('stays whole when the disk fills during its replacement, and the new work is not lost', async () => {
    const here = withScene(folder(), STEEP_SCENE);
    await sessile(here, ...RUN);
    const before = filesUnder(join(here, 'out'));
    symlinkSync('/dev/full', join(here, 'out/report.html.partial'));
    const ended = await sessile(withScene(here, QUICK_SCENE), ...RUN, '--force');
    expect(ended).toMatchObject({ status: 1, stderr: expect.stringContaining('report.html: the disk is full') });
    expect(ended.stderr).not.toContain('    at ');
    expect(filesUnder(join(here, 'out'))).toMatchObject(before);

    expect(await sessile(here, ...RUN, '--resume')).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('Resuming'),
    });
    expect(summaryIn(here).drops[0].apexHeight).toBeCloseTo(QUICK_APEX, 3);
  });
});

describe('bad news is told plainly, even with --quiet', () => {
  test('a drop on top of a hydrophobic hill is a saddle', async () => {
    const here = withScene(folder(), { ...QUICK_SCENE, substrate: { angle: '60 + 50*exp(-4*x^2)' } });
    expect(await sessile(here, ...RUN, '-q')).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/warning: .*saddle/),
    });
  });

  test('a drop on a uniform slope slides, exits with 1 and leaves its last state', async () => {
    const here = withScene(folder(), { ...QUICK_SCENE, gravity: { capillaryLength: 1, tilt: 30 } });
    expect(await sessile(here, ...RUN, '-q')).toMatchObject({ status: 1, stderr: expect.stringContaining('Sliding') });
    expect(summaryIn(here)).toMatchObject({ status: 'not-converged', drops: [{}] });
  });
});

test('a drop that vanishes still leaves a result', async () => {
  const here = withScene(folder(), {
    dimension: 2,
    drops: [{ shape: 'sphere', center: [0, 0], radius: 0.1 }],
    conserve: 'none',
  });
  expect(await sessile(here, ...RUN)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('No liquid is left'),
  });
  expect(summaryIn(here)).toMatchObject({ status: 'vanished', drops: [] });
  expect(readFileSync(join(here, 'out/report.html'), 'utf8')).not.toMatch(/"[^"]*\bNaN\b[^"]*"/);
});

test.each([
  ['an angle out of range', { substrate: { angle: 200 } }, RUN, /scene\.json.*substrate\.angle/],
  ['a missing scene', {}, ['run', 'absent.json', '--out', 'out'], /absent\.json/],
  ['no --out', {}, ['run', 'scene.json'], /--out/],
  ['a file as --out', {}, ['run', 'scene.json', '--out', 'scene.json'], /folder "scene\.json"/],
  ['an unknown back end', {}, [...RUN, '--backend', 'gpu'], /auto, webgpu, cpu/],
  ['a misspelt command', {}, ['rnu'], /Did you mean run/],
])('%s exits with 2, names the cause and writes nothing', async (_, change, call, cause) => {
  const here = withScene(folder(), { ...QUICK_SCENE, ...change });
  const { status, stderr } = await sessile(here, ...call);
  expect(status).toBe(2);
  expect(stderr).toMatch(cause);
  expect(stderr).not.toContain('    at ');
  expect(readdirSync(here)).toEqual(['scene.json']);
});
