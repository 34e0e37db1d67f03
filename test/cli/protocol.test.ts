import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolders } from '../io/scratch.js';
import { rowsOf, SWEEP, withStudy } from '../sweep/study.js';
import { RUN, sessile, withScene } from './command.js';

const folder = scratchFolders();

/** At 90° its sides are straight, so each contact point pulls the cover down with the surface tension alone. */
const BRIDGE = {
  dimension: 2,
  unit: 'mm',
  liquid: { surfaceTension: '50 mN/m' },
  substrate: { angle: 90 },
  cover: { gap: 0.5, angle: 90 },
  drops: [{ shape: 'column', center: [0], radius: 1 }],
};

test('each stage leaves its shape, its solids and its forces, which a later result without stages removes', async () => {
  const here = withScene(folder(), { ...BRIDGE, stages: [{}, { gap: 0.6 }] });
  const { status, stderr } = await sessile(here, ...RUN);
  expect(status, stderr).toBe(0);
  expect(stderr).toContain('force on cover: (0, -100) mN/m');
  expect(readdirSync(join(here, 'out/stages'))).toEqual(['0000.vtp', '0001.vtp', 'solids-0000.vtp', 'solids-0001.vtp']);
  const onCover = rowsOf(here, 'out/forces.csv').filter(({ solid }) => solid === 'cover');
  expect(onCover.map(({ gap, zN }) => [gap, Number(zN).toFixed(3)])).toEqual([
    ['0.5', '-0.100'],
    ['0.6', '-0.100'],
  ]);
  expect(readFileSync(join(here, 'out/report.html'), 'utf8')).toContain('Force on the cover');

  withScene(here, { dimension: 2, substrate: { angle: 90 }, drops: [{ radius: 1 }] });
  await sessile(here, ...RUN, '--force');
  expect(readdirSync(join(here, 'out')).filter((name) => /stages|solids|forces/.test(name))).toEqual([]);
});

test('a pressure is told in pascals and plotted against the volume, and one too high ends with a reason', async () => {
  // An arc on a stripe bears the surface tension over its half width.
  const substrate = { angle: 120, patches: [{ shape: 'stripe', center: 0, width: 1, angle: 20 }] };
  const fed = { dimension: 2, unit: 'mm', liquid: BRIDGE.liquid, substrate, drops: [{ radius: 0.5, angle: 40 }] };
  const here = withScene(folder(), { ...fed, pressure: '50 Pa', limit: { vary: 'pressure', to: '1 kPa' } });
  const found = await sessile(here, ...RUN);
  expect(found.stderr).toMatch(/bursts at a pressure of (99\.[6-9]\d?|100(\.[1-4])?) Pa/);
  expect(readFileSync(join(here, 'out/report.html'), 'utf8')).toContain('Pressure against volume');

  withScene(here, { ...fed, pressure: '110 Pa' });
  const { status, stderr } = await sessile(here, ...RUN, '--force');
  expect([status, stderr]).toEqual([1, expect.stringContaining('nothing rests at this pressure')]);
});

test('a sweep tabulates the tilt at which the weight equals the difference of the cosines', async () => {
  const scene = {
    dimension: 2,
    substrate: { angle: 100 },
    drops: [{ volume: 0.5 }],
    gravity: { capillaryLength: 1 },
    limit: { vary: 'tilt', to: 90 },
  };
  const here = withStudy(folder(), { scene, vary: [{ key: 'substrate.angle.receding', values: [80, 50] }] });
  expect((await sessile(here, ...SWEEP, '--workers', '1')).status).toBe(0);
  const [slides, stays] = rowsOf(here);
  const exact = (Math.asin((2 * Math.cos((80 * Math.PI) / 180)) / 0.5) * 180) / Math.PI;
  expect(Math.abs(Number(slides.limit) / exact - 1)).toBeLessThan(0.01);
  expect([slides, stays].map(({ phase, limitEvent, uncertain }) => [phase, limitEvent, uncertain])).toEqual([
    ['slides', 'slides', 'false'],
    ['stays', 'none', 'false'],
  ]);
  expect(stays.limit).toBe('');
});

test('check names the solids and the stages, and warns of a pattern too fine to follow', async () => {
  const shaped = await sessile(withScene(folder(), { ...BRIDGE, stages: [{ gap: '600 um' }] }), 'check', 'scene.json');
  expect(shaped.stderr).toMatch(/cover at a gap of 0.5 mm: Young angle 90°[\s\S]*0: gap 0.6 mm/);
  expect(shaped.stderr).not.toContain('warning');
  const patches = [{ shape: 'stripe', width: 1e-5, angle: 40, repeat: { pitch: 2e-5 } }];
  const fine = withScene(folder(), { dimension: 2, substrate: { angle: 120, patches }, drops: [{ radius: 1 }] });
  expect((await sessile(fine, 'check', 'scene.json')).stderr).toContain('warning: ');
});
