import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { scratchFolders } from '../io/scratch.js';
import { CLI, launch, QUICK_SCENE, ROOT, RUN, sessile, withScene } from './command.js';

const folder = scratchFolders();

test('--version is that of the package, and --help lists the commands with examples', async () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  expect(await sessile(ROOT, '--version')).toMatchObject({ status: 0, stdout: `${version}\n` });
  expect(await sessile(ROOT, '--help')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/run .*init .*check .*doctor .*Examples:/s),
  });
});

test.each([
  ['pad', 'scene.json', 'volume 2 nL'],
  ['chip', 'new folder/scene.yaml', '12 drops'],
  ['ramp', 'scene.json', '15 volumes'],
  ['cross', 'scene.json', '80 steps'],
])('init writes the %s scene as %s, which check accepts', async (example, file, fact) => {
  const here = folder();
  expect((await sessile(here, 'init', file, '--example', example)).status).toBe(0);
  expect(await sessile(here, 'check', file, '--no-picture')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining(fact),
  });
});

test('init does not overwrite a scene, and points a new one to its schema', async () => {
  const here = withScene(folder(), QUICK_SCENE);
  const read = (name: string) => JSON.parse(readFileSync(join(here, name), 'utf8'));
  expect(await sessile(here, 'init')).toMatchObject({ status: 2, stderr: expect.stringContaining('--force') });
  expect(read('scene.json')).toEqual(QUICK_SCENE);
  await sessile(here, 'init', '--force');
  expect(read(read('scene.json').$schema).properties).toHaveProperty('substrate');
});

test('check draws a patch that the drop has missed', async () => {
  const patches = [{ shape: 'rectangle', center: [5, 0], size: [2, 2], angle: 130 }];
  const here = withScene(folder(), { substrate: { angle: 40, patches }, drops: [{ radius: 0.5 }] });
  expect(await sessile(here, 'check', 'scene.json')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('40° to 130°'),
  });
  const { data, info } = await sharp(join(here, 'scene.pattern.png')).raw().toBuffer({ resolveWithObject: true });
  const blueness = (share: number): number => {
    const at = 3 * (250 * info.width + Math.round(share * info.width));
    return data[at + 2] - data[at];
  };
  expect(blueness(0.12)).toBeGreaterThan(40);
  expect(blueness(0.85)).toBeLessThan(-40);
});

test('check refuses what run would', async () => {
  const here = withScene(folder(), { ...QUICK_SCENE, method: { timeStep: 1e-14 } });
  expect(await sessile(here, 'check', 'scene.json')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('timeStep'),
  });
});

test('doctor finds an adapter, and both back ends at work', async () => {
  const { status, stdout, stderr } = await sessile(ROOT, 'doctor');
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout).toMatch(/buffers of up to \d+ MiB.*webgpu +works.*cpu +works/s);
});

test('--backend webgpu fails clearly where there is no such adapter, and never takes the CPU', async () => {
  const here = withScene(folder(), QUICK_SCENE);
  const { ended } = launch(here, process.execPath, [CLI, ...RUN, '--backend', 'webgpu'], { SESSILE_ADAPTER: 'abacus' });
  expect(await ended).toMatchObject({ status: 1, stderr: expect.stringContaining('no WebGPU adapter') });
  expect(readdirSync(here)).toEqual(['scene.json']);
});

test('init offers every example that the README names, and none that needs another file', async () => {
  const here = folder();
  const { stdout } = await sessile(here, 'init', '--help');
  const offered = [...stdout.slice(stdout.indexOf('Examples')).matchAll(/^ {2}(\S+) +(.*)$/gm)];
  const rows = readFileSync(join(ROOT, 'README.md'), 'utf8').match(/^\| .*\| `[a-z].*`.*\| \[/gm);
  const named = rows.flatMap((row) => [...row.matchAll(/`([a-z-]+)`/g)].map(([, name]) => name));
  expect(offered.map(([, name]) => name)).toEqual(expect.arrayContaining(named));
  for (const [, name, title] of offered) {
    expect(title).not.toBe('undefined');
    expect(readFileSync(join(ROOT, `examples/${name}.json`), 'utf8')).not.toContain('"file"');
  }
  const wrong = await sessile(here, 'init', '--example', 'ballgrd');
  expect([wrong.status, wrong.stderr]).toEqual([2, expect.stringContaining('Did you mean "ball-grid"?')]);
});
