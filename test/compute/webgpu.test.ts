import { afterEach, beforeEach, expect, test } from 'vitest';
import { MAP_READ, USAGE } from '../../src/compute/webgpu/flags.js';
import { createDiffuser, type Diffusion } from '../../src/nufft/diffuser.js';
import { fft, isSmooth } from '../../src/nufft/fft.js';
import { type Backend, BackendError, DeviceLostError, openBackend, Plan } from '../../src/nufft/index.js';
import { directField, lid } from '../nufft/bodies.js';
import { directNufft } from '../nufft/direct.js';
import { largestError, noise, ownDevice, relativeError } from './backends.js';

const JOB: Diffusion = { ...lid(2, [6, 0, 3], 4), sigma: 1, targets: noise(60, 1, 5) };
const step = async (backend: Backend, jobs = [JOB]) => (await createDiffuser(backend).diffuse(jobs))[jobs.length - 1];
const expectWorks = async (backend: Backend, jobs?: Diffusion[]) =>
  expect(largestError(await step(backend, jobs), directField(JOB))).toBeLessThan(1e-5);

let device: GPUDevice;
beforeEach(async () => {
  device = await ownDevice();
});
afterEach(() => device.destroy());

type Method = (...call: never[]) => unknown;

/** Puts `wrapper` round one method of one real object. Returns the way back. */
function intercept<K extends string, M extends Method>(
  target: Record<K, M>,
  key: K,
  wrapper: (original: M, ...call: Parameters<M>) => ReturnType<M>,
): () => void {
  const original = target[key].bind(target) as M;
  Object.defineProperty(target, key, {
    value: (...call: Parameters<M>) => wrapper(original, ...call),
    configurable: true,
  });
  return () => void Reflect.deleteProperty(target, key);
}

function lowerLimits(lower: Record<string, number>): void {
  const value = new Proxy(device.limits, { get: (limits, key: string) => lower[key] ?? Reflect.get(limits, key) });
  Object.defineProperty(device, 'limits', { value });
}

/** The buffers and textures made from now on, and not yet destroyed. */
function trackMemory(): Set<object> {
  const live = new Set<object>();
  const track = <R extends GPUBuffer | GPUTexture>(resource: R) => {
    live.add(resource);
    intercept<'destroy', () => undefined>(resource, 'destroy', (destroy) => {
      live.delete(resource);
      return destroy();
    });
    return resource;
  };
  intercept(device, 'createBuffer', (create, descriptor) => track(create(descriptor)));
  intercept(device, 'createTexture', (create, descriptor) => track(create(descriptor)));
  return live;
}

test('a device lost before a step is reported', async () => {
  const backend = await openBackend('webgpu', { device });
  await expectWorks(backend);
  device.destroy();
  await expect(step(backend)).rejects.toThrow(DeviceLostError);
  await expect(step(backend)).rejects.toThrow(DeviceLostError);
});

test('a device lost during a step is reported', async () => {
  const backend = await openBackend('webgpu', { device });
  intercept(device, 'createCommandEncoder', (create) => {
    queueMicrotask(() => device.destroy());
    return create();
  });
  await expect(step(backend)).rejects.toThrow(DeviceLostError);
});

test('a shader that does not compile is reported every time, never read as zeros', async () => {
  const backend = await openBackend('webgpu', { device });
  const repair = intercept(device, 'createShaderModule', (create, { code }) => create({ code: `${code} oops` }));
  for (let attempt = 0; attempt < 2; attempt++) {
    const error = await step(backend).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(BackendError);
    expect(error).not.toBeInstanceOf(DeviceLostError);
    expect(error.message).toMatch(/WGSL/);
  }
  repair();
  await expectWorks(backend);
});

test('a buffer that cannot be made is reported', async () => {
  const backend = await openBackend('webgpu', { device });
  intercept(device, 'createBuffer', (create, descriptor) => create({ ...descriptor, size: 2 ** 40 }));
  await expect(step(backend)).rejects.toThrow(BackendError);
});

test('a hundred back ends leave no memory behind, and the device alive', async () => {
  const live = trackMemory();
  for (let i = 0; i < 100; i++) {
    const backend = await openBackend('auto', { device });
    await expectWorks(backend);
    expect(live.size).toBeGreaterThan(0);
    backend.dispose();
    expect(live.size).toBe(0);
  }
});

test('disposing during a step ends it with an error, and frees its memory', async () => {
  const live = trackMemory();
  const backend = await openBackend('webgpu', { device });
  intercept(device, 'createCommandEncoder', (create) => {
    queueMicrotask(() => backend.dispose());
    return create();
  });
  await expect(step(backend)).rejects.toThrow(/disposed/);
  await expect(step(backend)).rejects.toThrow(/disposed/);
  expect(live.size).toBe(0);
});

test('a warm batch of 200 jobs is one command buffer, and makes no buffer, texture or pipeline', async () => {
  const backend = await openBackend('webgpu', { device });
  const jobs = Array.from({ length: 200 }, (_, i) => ({ ...JOB, sigma: 1 + (199 - i) / 400 }));
  await step(backend, jobs);
  const made: string[] = [];
  for (const key of ['createCommandEncoder', 'createBuffer', 'createTexture', 'createComputePipeline'] as const) {
    intercept<typeof key, Method>(device, key, (create, ...call) => {
      made.push(key);
      return create(...call);
    });
  }
  await expectWorks(backend, jobs);
  expect(made).toEqual(['createCommandEncoder']);
});

test('a batch beyond the limit on buffers runs in parts, and a plan beyond it is refused', async () => {
  lowerLimits({ maxStorageBufferBindingSize: 2 ** 18, maxBufferSize: 2 ** 18 });
  const backend = await openBackend('webgpu', { device });
  await expectWorks(backend, Array(400).fill(JOB));
  const plan = new Plan(backend, { modes: [200, 200] });
  plan.setPoints(noise(2, 1));
  await expect(plan.type1(noise(2, 1))).rejects.toThrow(/needs a buffer of \d+ MiB.*CPU back end/);
});

test('more workgroups than one dimension holds are all run', async () => {
  const [modes, batch, count] = [[2, 2], 4, 530_000];
  const plan = new Plan(await openBackend('webgpu', { device }), { modes, batch });
  const [points, coefficients] = [noise(2 * count, 1, Math.PI), noise(8 * batch, 2)];
  plan.setPoints(points);
  const values = await plan.type2(coefficients);
  const expected = directNufft(2, modes, points.subarray(-2000), coefficients.subarray(-8));
  expect(relativeError(values.subarray(-2000), expected)).toBeLessThan(5e-5);
});

test("a plan chains both types on the caller's own buffers, and frees what it took", async () => {
  const [modes, points, strengths] = [[8, 6, 5], noise(150, 1, Math.PI), noise(100, 2)];
  const usage = USAGE.storage | USAGE.copySource | USAGE.copyTarget;
  const [atPoints, atModes] = [100, 480].map((reals) => device.createBuffer({ size: 4 * reals, usage }));
  const readback = device.createBuffer({ size: 400, usage: USAGE.mapRead | USAGE.copyTarget });
  device.queue.writeBuffer(atPoints, 0, Float32Array.from(strengths));
  const live = trackMemory();
  const backend = await openBackend('webgpu', { device });
  const plan = new Plan(backend, { modes });
  plan.setPoints(points);

  const encoder = device.createCommandEncoder();
  expect(() => plan.encode(1, encoder, atPoints, atPoints)).toThrow(/output: the buffer has 400 bytes, and needs 1920/);
  expect(() => plan.encode(1, encoder, readback, atModes)).toThrow(/input: .*STORAGE/);
  plan.encode(1, encoder, atPoints, atModes);
  plan.encode(2, encoder, atModes, atPoints);
  encoder.copyBufferToBuffer(atPoints, 0, readback, 0, 400);
  device.queue.submit([encoder.finish()]);
  await readback.mapAsync(MAP_READ);
  const expected = directNufft(2, modes, points, directNufft(1, modes, points, strengths));
  expect(relativeError(new Float32Array(readback.getMappedRange()), expected)).toBeLessThan(5e-5);

  plan.dispose();
  expect(live.size).toBe(0);
  plan.encode(1, device.createCommandEncoder(), atPoints, atModes);
  backend.dispose();
  expect(live.size).toBe(0);
});

test("the FFT of every length that fits a workgroup is right within WebGPU's least limits", async () => {
  const [gpu, cpu] = [await openBackend('webgpu', { device }), await openBackend('cpu', { precision: 'f64' })];
  for (const n of Array.from({ length: 512 }, (_, i) => i + 1).filter(isSmooth)) {
    const data = noise(2 * n * 45, n);
    for (const shape of [[n], [45, n]]) {
      expect(relativeError(await fft(gpu, shape, data), await fft(cpu, shape, data)), `${shape}`).toBeLessThan(5e-7);
    }
  }
});

test.each([
  ['larger than a binding', 1, () => device.limits.maxStorageBufferBindingSize + 4],
  ['that ends within a word', 1, () => 10],
  ['that is empty, for no points', 0, () => 0],
])('a plan takes a buffer %s', async (_, points, size) => {
  const plan = new Plan(await openBackend('webgpu', { device }), { modes: [2, 2] });
  plan.setPoints(noise(2 * points, 1));
  const [atPoints, atModes] = [size(), 32].map((size) => device.createBuffer({ size, usage: USAGE.storage }));
  device.pushErrorScope('validation');
  const encoder = device.createCommandEncoder();
  plan.encode(1, encoder, atPoints, atModes);
  plan.encode(2, encoder, atModes, atPoints);
  device.queue.submit([encoder.finish()]);
  expect((await device.popErrorScope())?.message).toBeUndefined();
});
