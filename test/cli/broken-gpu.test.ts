// Machines whose GPU does not work. Dawn, the linker and the Vulkan loader are the real ones, and meet what each case
// has put in a folder of its own. Only the GPU's device file is feigned.

import { execFileSync } from 'node:child_process';
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { DAWN_NEEDS, explainSystem } from '../../src/compute/node/diagnosis.js';
import { findSwiftShader } from '../../src/compute/node/swiftshader.js';
import { scratchFolders } from '../io/scratch.js';
import { CLI, launch, QUICK_SCENE, ROOT, RUN, summaryIn, withScene } from './command.js';

const folder = scratchFolders();
const dawn = (): string =>
  readFileSync(join(ROOT, `node_modules/webgpu/dist/linux-${process.arch}/dawn.node`), 'latin1');

interface Machine {
  /** Replaces a name in a copy of Dawn's binary. */
  rename?: [string, string];
  loader?: 'corrupt' | 'as installed';
  /** The library of the one Vulkan driver that is registered. */
  driver?: string;
  gpu?: 'none' | 'locked';
  software?: false;
}

/** Runs before the command. */
function prelude({ rename, gpu, software }: Machine): string {
  return `
    const fs = require('node:fs');
    const { existsSync, accessSync, readdirSync } = fs;
    const hidden = ${software === false ? '/^\\/dev\\/dxg|swiftshader/' : '/^\\/dev\\/dxg/'};
    fs.existsSync = (path) => (path === '/dev/nvidiactl' ? ${gpu !== 'none'} : !hidden.test(path) && existsSync(path));
    fs.readdirSync = (path, ...rest) => (path === '/dev/dri' ? [] : readdirSync(path, ...rest));
    fs.accessSync = (path, mode) => (path === '/dev/nvidiactl' && ${gpu !== 'locked'} ? undefined : accessSync(path === '/dev/nvidiactl' ? 'locked' : path, mode));
    const { dlopen } = process;
    if (${Boolean(rename)}) process.dlopen = (module, path) => dlopen(module, path.replace(/.*dawn.node$/, './dawn.node'));`;
}

function prepare(machine: Machine, scene: object = QUICK_SCENE) {
  const here = withScene(folder(), scene);
  const write = (name: string, text: string): void => writeFileSync(join(here, name), text, 'latin1');
  const { rename, loader, driver, software } = machine;
  write('prelude.cjs', prelude(machine));
  if (rename) write('dawn.node', dawn().replaceAll(...rename));
  if (loader === 'corrupt') write('libvulkan.so.1', '');
  if (!loader) symlinkSync(findSwiftShader()?.loader as string, join(here, 'libvulkan.so.1'));
  if (software === false) write('libEGL.so', '');
  const ICD = { library_path: driver, api_version: '1.3.0' };
  if (driver) write('driver.json', JSON.stringify({ file_format_version: '1.0.0', ICD }));
  // Mesa's own variable keeps a real GPU from answering through OpenGL ES.
  const env = {
    LD_LIBRARY_PATH: here,
    VK_ICD_FILENAMES: join(here, 'driver.json'),
    LIBGL_ALWAYS_SOFTWARE: '1',
    SESSILE_ADAPTER: '',
  };
  const sessile = (...call: string[]) =>
    launch(here, process.execPath, ['-r', './prelude.cjs', CLI, ...call], env).ended;
  return { here, sessile };
}

const OLD_GLIBC: Machine = { rename: [`GLIBC_${DAWN_NEEDS.glibc}`, 'GLIBC_9.99'] };
const CASES: [string, Machine, RegExp][] = [
  ['an old glibc', OLD_GLIBC, /Dawn.* does not load .*GLIBC_9.99' not found.*glibc \d\.\d+ is too old.*container/],
  [
    'an old libstdc++',
    { rename: [`GLIBCXX_${DAWN_NEEDS.glibcxx}`, 'GLIBCXX_9.9.99'] },
    /libstdc\+\+ of GCC 12.*LD_LIBRARY_PATH/,
  ],
  ['a damaged Dawn', { rename: ['\x7fELF', 'oops'] }, /does not load .*invalid ELF header.*npm install/],
  ['a corrupt Vulkan loader', { loader: 'corrupt' }, /loader does not load .*file too short.*libvulkan1/],
  ['no driver', {}, /No Vulkan driver was found.*NVIDIA_DRIVER_CAPABILITIES/],
  ['a driver without its library', { driver: 'libacme.so.0' }, /registered, but does not load .*libacme.so.0/],
  ['a GPU that may not be opened', { gpu: 'locked' }, /may not open \/dev\/nvidiactl.*group/],
  ['no GPU', { gpu: 'none' }, /Linux shows no GPU here/],
];

if (process.platform === 'linux' && !execFileSync('/sbin/ldconfig', ['-p']).includes('libvulkan.so.1')) {
  CASES.push(['a missing Vulkan loader', { loader: 'as installed' }, /libvulkan.so.1 is missing.*libvulkan1/]);
}

const LARGE_STEP = {
  substrate: { angle: 90 },
  drops: [{ radius: 1 }],
  method: { timeStep: 5e-4, estimate: false },
  stop: { time: 5e-4 },
};

describe.runIf(process.platform === 'linux')('a machine whose GPU does not work', () => {
  test.each(CASES)('%s is named with its remedy, by doctor and by --backend webgpu', async (_, machine, cause) => {
    const { sessile } = prepare({ ...machine, software: false });
    const stdout = expect.stringMatching(cause);
    expect(await sessile('doctor')).toMatchObject({ status: 0, stdout, stderr: '' });
    const { status, stderr } = await sessile(...RUN, '--backend', 'webgpu');
    expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringMatching(cause) });
    if (machine.rename) expect(stderr).not.toMatch(/Vulkan|apt-get/);
    expect(stderr).not.toMatch(/\.cpp/);
  });

  test('auto warns of the cause when a large step finds no GPU, and is silent where there is none', async () => {
    const broken = prepare(OLD_GLIBC, LARGE_STEP);
    const warning = expect.stringMatching(/the CPU took over: Dawn.*glibc .* is too old/);
    expect(await broken.sessile(...RUN, '--quiet')).toMatchObject({ status: 0, stderr: warning });
    expect(summaryIn(broken.here)).toMatchObject({
      backend: { kind: 'cpu' },
      warnings: expect.arrayContaining([warning]),
    });
    const bare = prepare({ ...OLD_GLIBC, gpu: 'none' }, LARGE_STEP);
    expect(await bare.sessile(...RUN, '--quiet')).toMatchObject({ status: 0, stderr: '' });
  });

  test('a software adapter does not hide the cause', async () => {
    const { sessile } = prepare({ loader: 'corrupt' });
    expect((await sessile('doctor')).stdout).toMatch(/webgpu +works.*No hardware GPU works.*libvulkan1/s);
    const stderr = expect.stringMatching(/^warning: a slow software adapter stands in for the GPU.*libvulkan1/);
    expect(await sessile(...RUN, '--backend', 'webgpu', '--quiet')).toMatchObject({ status: 0, stderr });
  });

  test("the versions that the messages ask for are the newest in Dawn's binary", () => {
    const newest = (pattern: RegExp) =>
      dawn()
        .match(pattern)
        ?.sort((a, b) => b.localeCompare(a, 'en', { numeric: true }))[0];
    expect(DAWN_NEEDS).toEqual({ glibc: newest(/(?<=GLIBC_)[\d.]+/g), glibcxx: newest(/(?<=GLIBCXX_)[\d.]+/g) });
  });
});

// A loader cannot be hidden from Dawn on a machine that has one, so there this stands in for the case above.
test.runIf(process.platform === 'linux')("Dawn's words for a missing Vulkan loader are understood", () => {
  const words =
    "Warning: Couldn't load Vulkan: libvulkan.so.1: cannot open shared object file: No such file or directory\n";
  expect(explainSystem(words)).toMatch(/libvulkan.so.1 is missing.*apt-get install libvulkan1/);
});
