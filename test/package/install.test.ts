import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { hemisphereVolume, pinnedCap } from '../../bench/references/closed-forms.js';
import { VERSION } from '../../src/io/version.js';
import { launch, ROOT, summaryIn } from '../cli/command.js';
import { scratchFolders } from '../io/scratch.js';

const folder = scratchFolders();
/** An installation from git fetches the build's own packages too. */
const INSTALL_MS = 400_000;
/** Of the main example, from an independent implementation of the same scheme without a NUFFT. */
const APEX = { value: 0.2197, within: 0.003 };

async function succeed(cwd: string, program: string, ...call: string[]): Promise<string> {
  // The settings that `npm test` hands down would point npm back at the checkout.
  const env = { npm_config_local_prefix: undefined, npm_config_prefer_offline: 'true', npm_config_audit: 'false' };
  const { status, stdout, stderr } = await launch(cwd, program, call, env).ended;
  if (status !== 0) throw new Error(`${program} ${call.join(' ')} exited with ${status}:\n${stdout}${stderr}`);
  return stdout;
}

/** The working tree without what git ignores, so that nothing here rebuilds the dist/ that other tests run. */
function copyOfCheckout(): string {
  const copy = folder();
  const ignored = ['.git', ...readFileSync(join(ROOT, '.gitignore'), 'utf8').trim().split('\n')];
  cpSync(ROOT, copy, { recursive: true, filter: (path) => !ignored.includes(relative(ROOT, path)) });
  return copy;
}

async function tarball(): Promise<string> {
  const copy = copyOfCheckout();
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'));
  cpSync(join(ROOT, 'dist'), join(copy, 'dist'), { recursive: true });
  await succeed(copy, 'npm', 'pack', '--ignore-scripts');
  return join(copy, `sessile-${VERSION}.tgz`);
}

async function gitUrl(): Promise<string> {
  const copy = copyOfCheckout();
  const git = ['-c', 'user.name=test', '-c', 'user.email=test@localhost', '-c', 'commit.gpgsign=false'];
  for (const call of [['init'], ['add', '.'], ['commit', '-m', 'Test']]) await succeed(copy, 'git', ...git, ...call);
  return `git+${pathToFileURL(copy)}`;
}

const PAD_SVG = `<svg xmlns="http://www.w3.org/2000/svg" width="2mm" height="2mm" viewBox="0 0 20 20">
  <circle cx="10" cy="10" r="3"/></svg>`;
/** One drop fills the drawing's pad, and one the top of a post. Each has a radius of 0.3 mm. */
const PAD_AND_POST = `
unit: mm
substrate:
  angle: 120
  layouts: [{ file: pad.svg, angle: 40 }]
solids:
  - { shape: cylinder, center: [3, 1, 0.25], radius: 0.3, length: 0.5, angle: 40 }
drops:
  - { center: [1, 1], radius: 0.26 }
  - { center: [3, 1, 0.5], radius: 0.26 }
`;

/** A hemisphere at 90° keeps its shape, and its radius squared falls by 2Dc/ρ = 0.001 mm² in a second. */
const DRYING = `
unit: mm
liquid: { surfaceTension: 72 N/m, density: 1000 kg/m^3 }
vapour: { diffusivity: 25 mm^2/s, saturation: 20 g/m^3, humidity: 0 }
substrate: { angle: 90 }
drops: [{ radius: 1 }]
duration: 190 s
`;

/** At 120° a level surface meets a ball half a radius below its center. That sinks 5/32 of it, so this one floats there. */
const FLOATING = `
solids:
  - { shape: sphere, name: ball, center: [0, 0, 0], radius: 0.5, angle: 120, free: [z], density: ${5 / 32} }
drops: [{ shape: bath, level: 0 }]
gravity: { capillaryLength: 1 }
`;

const CONSUMER = `
import { InputError, Simulation, type Summary } from 'sessile';
import { Simulation as Bundled } from 'sessile/browser';
import { type Backend, Plan } from 'sessile/nufft';

export const queueOf = (backend: Backend): GPUQueue | undefined => backend.device?.queue;

const scene = { substrate: { angle: 90 }, drops: [{ radius: 1 }], stop: { time: 0 } };
for (const kind of [Simulation, Bundled]) {
  const summary: Summary = await (await kind.create(scene, { backend: 'cpu' })).run();
  console.log(summary.drops[0].apexHeight.toFixed(2));
}
// @ts-expect-error: the types know the keys of a scene.
console.log(await Simulation.create({ drop: [] }).catch((error) => error instanceof InputError), typeof Plan);
`;

const IN_NODE = `
import { loadScene, Simulation } from 'sessile';
export { extendInterval } from 'sessile/extension';
export { solveHeat } from 'sessile/heat';
export { Plan } from 'sessile/nufft';

export const simulation = await Simulation.create(await loadScene('scene.json'), { backend: 'cpu' });
`;

describe.each([
  ['npm pack', tarball],
  ['a git URL', gitUrl],
])('installed outside the checkout from %s', (_, source) => {
  const project = folder();

  beforeAll(async () => {
    writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }');
    await succeed(project, 'npm', 'install', await source());
    await succeed(project, 'node_modules/.bin/sessile', 'init', '--example', 'cross');
  }, INSTALL_MS);

  test.each(['cpu', 'webgpu'])('the command runs the main example on %s', async (backend) => {
    await succeed(project, 'node_modules/.bin/sessile', 'run', 'scene.json', '--out', backend, '--backend', backend);
    const summary = summaryIn(project, backend);
    expect(summary).toMatchObject({ status: 'finished', backend: { kind: backend } });
    expect(Math.abs(summary.drops[0].apexHeight - APEX.value)).toBeLessThan(APEX.within);
    expect(readdirSync(join(project, backend))).toContain('report.html');
  });

  test('the command runs a scene with a layout and a solid', async () => {
    writeFileSync(join(project, 'pad.svg'), PAD_SVG);
    writeFileSync(join(project, 'post.yaml'), PAD_AND_POST);
    await succeed(project, 'node_modules/.bin/sessile', 'run', 'post.yaml', '--out', 'post');
    const { status, drops } = summaryIn(project, 'post');
    const { apexHeight } = pinnedCap(hemisphereVolume(0.26), 0.3);
    expect(status).toBe('equilibrium');
    expect(drops.map((drop) => drop.apexHeight)).toEqual([0, 0.5].map((top) => expect.closeTo(top + apexHeight, 2)));
  });

  test('the command runs a scene with vapour', async () => {
    writeFileSync(join(project, 'drying.yaml'), DRYING);
    await succeed(project, 'node_modules/.bin/sessile', 'run', 'drying.yaml', '--out', 'drying');
    const { status, drops } = summaryIn(project, 'drying');
    expect(status).toBe('finished');
    expect(drops[0].apexHeight).toBeCloseTo(Math.sqrt(1 - 0.19), 2);
  });

  test('the command runs a free solid in a bath', async () => {
    writeFileSync(join(project, 'floating.yaml'), FLOATING);
    await succeed(project, 'node_modules/.bin/sessile', 'run', 'floating.yaml', '--out', 'floating');
    const { status, poses } = summaryIn(project, 'floating');
    expect(status).toBe('equilibrium');
    expect(poses?.ball.offset[2]).toBeCloseTo(0.25, 2);
  });

  // Both sources hold the same files, and compiling is slow.
  if (source !== tarball) return;
  const compile = (file: string, text: string, ...flags: string[]): Promise<string> => {
    writeFileSync(join(project, file), text);
    const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
    return succeed(
      project,
      process.execPath,
      tsc,
      '--strict',
      '--skipDefaultLibCheck',
      '--module',
      'nodenext',
      ...flags,
      file,
    );
  };

  test('a strict TypeScript program compiles against it, and runs', async () => {
    await compile('consumer.ts', CONSUMER);
    expect(await succeed(project, process.execPath, 'consumer.js')).toBe('1.00\n1.00\ntrue function\n');
  });

  test("its types need none of the DOM's in a Node project", async () => {
    const nodeTypes = ['--typeRoots', join(ROOT, 'node_modules/@types'), '--types', 'node'];
    expect(await compile('in-node.ts', IN_NODE, '--noEmit', '--lib', 'es2022', ...nodeTypes)).toBe('');
  });
});
