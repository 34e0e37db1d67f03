// The built package in Chromium, on the page's own device. `npm test` builds it first.

import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build, transform } from 'esbuild';
import type { Changes, Scene, Summary } from 'sessile';
import { beforeAll, describe, expect, test } from 'vitest';
import { cap, hemisphereVolume, pinnedCap } from '../../bench/references/closed-forms.js';
import { Simulation } from '../../src/node.js';
import { ownDevice } from '../compute/backends.js';
import { liquidOn, useVisitor } from './visit.js';

declare const sessile: typeof import('sessile');
declare const device: GPUDevice;
declare const summary: Summary;

const BUNDLE = 'dist/sessile.browser.js';
const EXAMPLE = 'demos/embedding/example.ts';
const QUICK: Scene = { dimension: 2, substrate: { angle: 60 }, drops: [{ radius: 0.3 }] };
/** A hemisphere, which loses 2πRD times the vapour's share of the liquid's density. */
const DRYING: Scene = {
  ...{ unit: 'mm', substrate: { angle: 90 }, drops: [{ radius: 1 }], duration: '0 s' },
  liquid: { surfaceTension: '72 N/m', density: '1000 kg/m^3' },
  vapour: { diffusivity: '25 mm^2/s', saturation: '20 g/m^3', humidity: 0 },
};
const DRYING_RATE = -2 * Math.PI * 25 * 2e-5;

const visitor = useVisitor();
const read = (path: string): string => readFileSync(path, 'utf8');

beforeAll(async () => {
  const put = (name: string, text: string): void => writeFileSync(join(visitor.site.folder, name), text);
  const page = (script: string): string => `<!doctype html><link rel="icon" href="icon.svg"><canvas></canvas>
    <script type="importmap">{ "imports": { "sessile": "./sessile.browser.js" } }</script>
    <script type="module">${script}; document.body.className = 'ready';</script>`;
  for (const name of readdirSync('dist').filter((name) => name.startsWith('sessile.')))
    copyFileSync(join('dist', name), join(visitor.site.folder, name));
  put('alone.mjs', read(BUNDLE).replaceAll('./sessile.', './missing.'));
  put('example.js', read(EXAMPLE));
  put('renderer.js', (await transform(read('demos/embedding/renderer.ts'), { loader: 'ts' })).code);
  put('unbundled.html', page("Object.assign(window, await import('./example.js'))"));
  const pagesDevice = 'await (await navigator.gpu.requestAdapter()).requestDevice()';
  put('bare.html', page(`Object.assign(window, { sessile: await import('sessile'), device: ${pagesDevice} })`));
});

async function ready(name: string) {
  const page = await visitor.visit(name);
  await page.locator('body.ready').waitFor();
  return page;
}

test('the bundle is under 350 kB gzipped', () => {
  expect(gzipSync(readFileSync(BUNDLE)).length).toBeLessThan(350_000);
});

test('the bundle’s main file serves alone for a styled drawing and for a timed run on a GPU', async () => {
  const svg =
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><style>svg > .a { fill: none }</style><path class="a" d="M0 0h4v9H0z"/><path d="M5 0h4v9H5z"/></svg>';
  const image = { file: `data:,${encodeURIComponent(svg)}`, size: [4, 4], black: 60, white: 120 };
  const scene = {
    substrate: { angle: 90, image },
    drops: [{ radius: 1 }],
    method: { timeStep: 0.02 },
    stop: { time: 0.04 },
  };
  const own = await ownDevice();
  const simulation = await (await import(join(visitor.site.folder, 'alone.mjs'))).Simulation.create(scene, {
    device: own,
  });
  expect([-1, 1].map((x) => simulation.pattern.cosineAt(x, 0).toFixed(2))).toEqual(['0.00', '0.50']);
  expect(await simulation.run()).toMatchObject({ status: 'finished', backend: { kind: 'webgpu' } });
  await simulation.dispose();
  own.destroy();
});

const ROD = { shape: 'sphere', name: 'rod', center: [0, -0.5], radius: 0.5, angle: 60 };
const ON_ROD = { dimension: 2, solids: [ROD], drops: [{ shape: 'sphere', center: [0, 0], radius: 0.3 }] };
const HELD = { ...QUICK, substrate: { angle: { advancing: 80, receding: 50 } }, gravity: { capillaryLength: 0.4 } };
const ON_STRIPE = { ...QUICK, substrate: { angle: 170, patches: [{ shape: 'stripe', width: 0.6, angle: 10 }] } };
const BATH = { drops: [{ shape: 'bath', level: -0.4 }], gravity: { capillaryLength: 1 } };

test.each<[string, string, object, Changes?]>([
  ['a solid', 'alone.mjs', ON_ROD],
  ['a cover that moves', 'alone.mjs', { ...QUICK, cover: { gap: 0.4, angle: 60 }, stages: [{ gap: 0.2 }] }],
  ['a limit', 'alone.mjs', { ...HELD, limit: { vary: 'tilt', to: 90 } }],
  ['a drop that is added, and merges', 'alone.mjs', QUICK, { addDrops: [{ center: [0.5], radius: 0.2 }] }],
  ['a pose', BUNDLE, { ...ON_ROD, stages: [{ poses: { rod: { offset: [0.1, 0] } } }] }],
  ['a cell', BUNDLE, { ...QUICK, cell: { size: 1, center: [0.5] } }],
  ['a pressure', BUNDLE, { ...ON_STRIPE, pressure: 2 }],
  ['a free solid in a bath', BUNDLE, { ...ON_ROD, ...BATH, solids: [{ ...ROD, free: ['z'], density: 0.5 }] }],
])('the bundle answers as the sources do for %s, from %s', async (_, file, scene, changes) => {
  const path = file === BUNDLE ? resolve(file) : join(visitor.site.folder, file);
  const answerOf = async (kind: typeof Simulation) => {
    const simulation = await kind.create(scene as Scene, { backend: 'cpu' });
    await simulation.run();
    if (changes) await simulation.change(changes);
    const { status, energy } = await simulation.run();
    await simulation.dispose();
    return { status, energy };
  };
  const { energy } = await answerOf(Simulation);
  const expected = { status: 'equilibrium', energy: expect.closeTo(energy, 9) };
  expect(await answerOf((await import(path)).Simulation)).toEqual(expected);
});

test('the files beside it bring prisms and vapour', async () => {
  const page = await ready('bare.html');
  const [prism, vapour] = await page.evaluate(async (drying) => {
    const summaryOf = async (scene: Scene) => (await sessile.Simulation.create(scene, { backend: 'cpu' })).run();
    const points = [
      [-2, -2],
      [2, -2],
      [2, 2],
      [-2, 2],
    ];
    return [
      await summaryOf({
        solids: [{ shape: 'prism', points, bottom: -1, top: 0, angle: 90 }],
        drops: [{ center: [0, 0, 0], radius: 1 }],
      }),
      await summaryOf(drying),
    ];
  }, DRYING);
  expect(prism.drops[0].apexHeight).toBeCloseTo(1, 1);
  expect((vapour.volumeRate ?? 0) / DRYING_RATE).toBeCloseTo(1, 1);
});

test('a bundler finds no Node module behind the package’s name', async () => {
  const { metafile } = await build({
    stdin: { contents: "export * from 'sessile';", resolveDir: '.' },
    bundle: true,
    format: 'esm',
    platform: 'browser',
    metafile: true,
    write: false,
  });
  const inputs = Object.keys(metafile.inputs);
  expect(inputs).toContain('dist/index.js');
  expect(inputs.filter((name) => name.startsWith('(disabled)'))).toEqual([]);
  expect(Object.values(metafile.outputs).flatMap(({ imports }) => imports)).toEqual([]);
});

describe('a page whose bundler splits code', () => {
  const PAD = { shape: 'disc', radius: 0.3, angle: 40 } as const;
  const ON_PAD: Scene = { substrate: { angle: 120, patches: [PAD] }, drops: [{ radius: 0.26 }] };
  const { apexHeight } = pinnedCap(hemisphereVolume(0.26), PAD.radius);

  beforeAll(async () => {
    const { folder } = visitor.site;
    const contents = "import { Simulation } from 'sessile'; Object.assign(window, { sessile: { Simulation } });";
    const settings = { bundle: true, splitting: true, minify: true, format: 'esm' } as const;
    await build({ ...settings, stdin: { contents, resolveDir: '.' }, outdir: join(folder, 'split') });
    const script = "await import('./split/stdin.js'); document.body.className = 'ready'";
    const head = '<!doctype html><link rel="icon" href="icon.svg">';
    writeFileSync(join(folder, 'split.html'), `${head}<p>Split</p><script type="module">${script}</script>`);
  });

  /** Runs a scene on a new page. `bytes` is all that the page and its workers fetched, each file gzipped. */
  async function visitWith(scene: Scene): Promise<Summary & { bytes: number }> {
    const page = await visitor.visit('icon.svg');
    const bodies: Promise<Buffer>[] = [];
    // A page that may start threads loads the most.
    const headers = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' };
    await page.route('**/split.html', (route) =>
      route.fulfill({ path: join(visitor.site.folder, 'split.html'), headers }),
    );
    page.context().on('response', (response) => bodies.push(response.body()));
    await page.goto(new URL('split.html', visitor.site.url).href);
    await page.locator('body.ready').waitFor();
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(true);
    const summary = await page.evaluate(async (given) => {
      const simulation = await sessile.Simulation.create(given);
      await simulation.run({ onProgress: () => simulation.vertexBuffers() });
      return simulation.summary();
    }, scene);
    return { ...summary, bytes: (await Promise.all(bodies)).reduce((sum, body) => sum + gzipSync(body).length, 0) };
  }

  test('loads at most 200 kB gzipped for one drop on a flat pattern', async () => {
    const { status, drops, bytes } = await visitWith(ON_PAD);
    expect(status).toBe('equilibrium');
    expect(drops[0].apexHeight).toBeCloseTo(apexHeight, 2);
    expect(bytes).toBeLessThanOrEqual(200_000);
  });

  test('loads more for a solid, for a split, for a run in time and for vapour', async () => {
    const least = (await visitWith(ON_PAD)).bytes;
    const post = await visitWith({
      solids: [{ shape: 'cylinder', center: [0, 0, -0.25], radius: PAD.radius, length: 0.5, angle: PAD.angle }],
      drops: [{ center: [0, 0, 0], radius: 0.26 }],
    });
    expect(post.drops[0].apexHeight).toBeCloseTo(apexHeight, 2);

    const split = await visitWith(JSON.parse(read('examples/split.json')));
    const half = expect.closeTo(hemisphereVolume(0.25) / 2, 4);
    expect(split.drops.map(({ volume }) => volume)).toEqual([half, half]);

    const timed = await visitWith({ ...QUICK, method: { timeStep: 0.002 }, stop: { time: 0.2 } });
    expect(timed.drops[0].apexHeight).toBeCloseTo(cap(hemisphereVolume(0.3, 2), 60, 2).apexHeight, 2);

    const drying = await visitWith(DRYING);
    expect((drying.volumeRate ?? 0) / DRYING_RATE).toBeCloseTo(1, 1);
    for (const { bytes } of [post, split, timed, drying]) expect(bytes).toBeGreaterThan(least);
  });
});

test('the docs quote the example, which is twenty lines at most', () => {
  expect(read('docs/embedding.md')).toContain(read(EXAMPLE));
  expect(read(EXAMPLE).trim().split('\n').length).toBeLessThanOrEqual(20);
});

test('the example runs as it stands without a bundler, and draws a drop', async () => {
  const page = await ready('unbundled.html');
  const { status, backend, drops } = await page.evaluate(() => summary);
  expect([status, backend.kind]).toEqual(['finished', 'webgpu']);
  expect(drops[0].volume).toBeCloseTo(3, 3);
  const { share, parts } = await liquidOn(page);
  expect(share).toBeGreaterThan(0.1);
  expect(parts).toBe(1);
});

test('the example runs bundled', async () => {
  const page = await visitor.visit('embedding.html');
  expect(await page.locator('#result:not(:empty)').innerText()).toMatch(/^finished: .*volume 3\.000/);
});

test('the cross case gives the numbers that it gives in Node, to 1e-4', { timeout: 300_000 }, async () => {
  const cross: Scene = JSON.parse(read('examples/cross.json'));
  const page = await ready('bare.html');
  const inNode = await Simulation.create(cross, { backend: 'cpu' });
  const [seen, expected] = await Promise.all([
    page.evaluate(async (scene) => (await sessile.Simulation.create(scene, { device })).run(), cross),
    inNode.run(),
  ]);
  await inNode.dispose();
  expect([seen.status, seen.backend.kind, seen.steps]).toEqual(['finished', 'webgpu', expected.steps]);
  const numbers = ({ energy, drops }: Summary): number[] => [
    energy,
    ...drops.flatMap((drop) => [drop.volume, drop.area, drop.wettedArea, drop.apexHeight, drop.pressure]),
  ];
  expect(numbers(seen)).toHaveLength(6);
  numbers(expected).forEach((value, i) => {
    expect(Math.abs(numbers(seen)[i] / value - 1), `number ${i}`).toBeLessThan(1e-4);
  });
});

test('a hundred simulations destroy every buffer that they make, and leave the device alive', async () => {
  const page = await ready('bare.html');
  const counts = await page.evaluate(
    async (scene) => {
      const live = new Set<GPUBuffer>();
      const { createBuffer } = GPUDevice.prototype;
      const { destroy } = GPUBuffer.prototype;
      GPUDevice.prototype.createBuffer = function (descriptor) {
        const buffer = createBuffer.call(this, descriptor);
        live.add(buffer);
        return buffer;
      };
      GPUBuffer.prototype.destroy = function () {
        live.delete(this);
        return destroy.call(this);
      };
      let lost = false;
      void device.lost.then(() => {
        lost = true;
      });
      const held: number[] = [];
      for (let i = 0; i < 100; i++) {
        const simulation = await sessile.Simulation.create(scene, { device });
        await simulation.step();
        held.push(live.size);
        // Every other one is disposed of in the middle of a step.
        if (i % 2) void simulation.step();
        await simulation.dispose();
      }
      return { leastHeld: Math.min(...held), left: live.size, lost };
    },
    { ...QUICK, method: { timeStep: 0.002 } },
  );
  expect(counts.leastHeld).toBeGreaterThan(0);
  expect(counts).toMatchObject({ left: 0, lost: false });
});

test('a timer can cancel a run on the page’s thread, which then runs on', async () => {
  const page = await ready('bare.html');
  const [error, stopped, later] = await page.evaluate(async (scene) => {
    const simulation = await sessile.Simulation.create({ ...scene, method: { timeStep: 1e-4 }, stop: { time: 1e3 } });
    const name = await simulation.run({ signal: AbortSignal.timeout(100) }).catch((reason: Error) => reason.name);
    const { steps } = simulation.progress();
    return [name, steps, (await simulation.step()).steps] as const;
  }, QUICK);
  expect(error).toBe('TimeoutError');
  expect(later).toBeGreaterThan(stopped);
});

test('the pattern and the volume change in the middle of a run', async () => {
  const page = await ready('bare.html');
  const { drops } = await page.evaluate(async (scene) => {
    const simulation = await sessile.Simulation.create(scene, { device });
    const run = simulation.run();
    await simulation.step();
    if (simulation.done) throw new Error('the run was over too soon');
    await simulation.change({ substrate: { angle: 90 }, volume: Math.PI / 2 });
    return run;
  }, QUICK);
  expect(drops[0].apexHeight).toBeCloseTo(1, 2);
});

test('these tests would notice a validation message', async () => {
  const page = await ready('bare.html');
  await page.evaluate(async () => {
    device.createBuffer({ size: 4, usage: 0 });
    await device.queue.onSubmittedWorkDone();
  });
  await expect.poll(() => visitor.faults.join('\n'), { timeout: 20_000 }).toMatch(/usage/i);
  visitor.faults.length = 0;
});
