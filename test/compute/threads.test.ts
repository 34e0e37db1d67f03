import { spawnSync } from 'node:child_process';
import { afterEach, expect, test, vi } from 'vitest';
import { openBackend } from '../../src/compute/open.js';
import { createDiffuser } from '../../src/nufft/diffuser.js';
import { Plan } from '../../src/nufft/plan.js';
import { cap } from '../nufft/bodies.js';
import { noise } from './backends.js';

afterEach(() => vi.unstubAllGlobals());

/** Both NUFFTs in 2D and 3D, on points of which a third are crowded, and a heat step. */
async function transforms(threads: number | undefined, precision: 'f32' | 'f64' = 'f32'): Promise<Buffer> {
  const backend = await openBackend('cpu', { threads, precision });
  const outputs: Float64Array[] = [];
  for (const modes of [
    [90, 70],
    [20, 24, 18],
  ]) {
    const plan = new Plan(backend, { modes });
    plan.setPoints(noise(30_000 * modes.length, 1, 4).map((x, i) => (i < 10_000 * modes.length ? x / 20 : x)));
    const coefficients = await plan.type1(noise(60_000, 2));
    outputs.push(coefficients, await plan.type2(coefficients));
  }
  const job = { ...cap(12, 40, 1.5), sigma: 1, targets: noise(30_000, 1, 14) };
  outputs.push(...(await createDiffuser(backend).diffuse([job])));
  return Buffer.concat(outputs.map(({ buffer }) => new Uint8Array(buffer)));
}

test.each(['f32', 'f64'] as const)(
  'transforms in %s have the same bits on any number of threads',
  async (precision) => {
    const alone = await transforms(1, precision);
    for (const threads of [4, 4, 4, 3, 2]) expect((await transforms(threads, precision)).equals(alone)).toBe(true);
  },
);

test('a page without cross-origin isolation gets the same bits from memory that is not shared', async () => {
  const shared = await transforms(2);
  vi.stubGlobal('crossOriginIsolated', false);
  vi.stubGlobal('SharedArrayBuffer', undefined);
  expect((await transforms(2)).equals(shared)).toBe(true);
});

test('a count of threads that is not a positive whole number is refused', async () => {
  for (const threads of [0, 1.5, -1, Number.NaN, 1000]) {
    await expect(openBackend('cpu', { threads })).rejects.toThrow(/^threads: must be a whole number/);
  }
});

test('a small transform starts no thread, a long run does, and the process still ends by itself', () => {
  const script = `
    import { openBackend, Plan } from './dist/nufft/index.js';
    const workers = [];
    process.on('worker', (worker) => workers.push(worker.on('error', console.error)));
    const backend = await openBackend('cpu', { threads: 3 });
    for (const [size, repeats] of [[4, 1], [64, 8]]) {
      const plan = new Plan(backend, { modes: [size, size, size] });
      plan.setPoints(Float64Array.of(1, 2, 3));
      for (let i = 0; i < repeats; i++) await plan.type1(Float64Array.of(1, 0));
      await new Promise((resolve) => setTimeout(resolve, 50));
      console.log(String(workers.length));
    }`;
  const call = ['--input-type=module', '--eval', script];
  const { status, stdout, stderr } = spawnSync(process.execPath, call, { encoding: 'utf8', timeout: 60_000 });
  expect({ status, stdout, stderr }).toEqual({ status: 0, stdout: '0\n2\n', stderr: '' });
});
