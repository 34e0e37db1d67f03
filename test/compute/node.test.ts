import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { findAdapter, listAdapters, openNodeBackend } from '../../src/compute/node/index.js';
import { type BackendChoice, openBackend } from '../../src/compute/open.js';
import { BackendError } from '../../src/errors.js';
import { createDiffuser } from '../../src/nufft/diffuser.js';
import { cap, directField } from '../nufft/bodies.js';
import { largestError, noise } from './backends.js';

test('every adapter that is listed can be chosen by name, and computes the heat field', async () => {
  const job = { ...cap(4, 16, 1.5), sigma: 1, targets: noise(300, 1, 6) };
  const adapters = await listAdapters();
  expect(adapters.length).toBeGreaterThan(0);
  for (const { name } of adapters) {
    const backend = await openNodeBackend('webgpu', { adapter: name.toUpperCase() });
    expect(backend.adapter).toBe(name);
    const [field] = await createDiffuser(backend).diffuse([job]);
    expect(largestError(field, directField(job)), name).toBeLessThan(1e-5);
    backend.dispose();
  }
});

test('auto takes a hardware GPU or the CPU, never a software adapter', async () => {
  const hardware = (await listAdapters()).some(({ software }) => !software);
  const backend = await openNodeBackend('auto', { adapter: '' });
  expect(backend.kind).toBe(hardware ? 'webgpu' : 'cpu');
  backend.dispose();
});

test('webgpu never falls back to the CPU', async () => {
  await expect(openNodeBackend('webgpu', { adapter: 'abacus' })).rejects.toThrow(/no WebGPU adapter.*"abacus"/);
  await expect(openBackend('webgpu')).rejects.toThrow(BackendError);
  await expect(openNodeBackend('webgpu', { precision: 'f64' })).rejects.toThrow(/precision: WebGPU has no f64/);
  await expect(openBackend('cuda' as BackendChoice)).rejects.toThrow(/backend: must be auto, webgpu or cpu/);
});

test('a process that used WebGPU exits by itself, with only its own words on stderr', () => {
  const script = `
    import { openNodeBackend } from './src/compute/node/index.ts';
    import { fft } from './src/nufft/fft.ts';
    const backend = await openNodeBackend('webgpu');
    console.error('%d', (await fft(backend, [2], Float64Array.of(3, 0, 1, 0)))[2]);
    backend.dispose();`;
  const call = ['--import', 'tsx', '--input-type=module', '--eval', script];
  const { status, stdout, stderr } = spawnSync(process.execPath, call, { encoding: 'utf8', timeout: 60_000 });
  expect({ status, stdout, stderr }).toEqual({ status: 0, stdout: '', stderr: '2\n' });
});

test('auto takes the adapter that is named, software too, and refuses a name that matches none', async () => {
  const [{ name }] = await listAdapters();
  const backend = await openNodeBackend('auto', { adapter: name });
  expect(backend).toMatchObject({ kind: 'webgpu', adapter: name });
  backend.dispose();
  await expect(openNodeBackend('auto', { adapter: 'abacus' })).rejects.toThrow(/no WebGPU adapter.*"abacus"/);
});

test("a back end's arrays may be as large as its adapter allows", async () => {
  const backend = await openNodeBackend('webgpu');
  const adapter = await findAdapter(false, process.env.SESSILE_ADAPTER);
  for (const limit of ['maxBufferSize', 'maxStorageBufferBindingSize', 'maxTextureDimension2D'] as const) {
    expect(backend.device?.limits[limit], limit).toBe(adapter?.limits[limit] ?? 0);
  }
  backend.dispose();
});

test.each(['sessile/nufft', 'sessile/heat'])('in Node, %s finds an adapter by itself', (entry) => {
  const script = `
    import { openBackend } from '${entry}';
    const backend = await openBackend('webgpu');
    console.log(backend.kind);
    backend.dispose();`;
  const call = ['--input-type=module', '--eval', script];
  const { stdout, stderr } = spawnSync(process.execPath, call, { encoding: 'utf8', timeout: 60_000 });
  expect({ stdout, stderr }).toEqual({ stdout: 'webgpu\n', stderr: '' });
});
