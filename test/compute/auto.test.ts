import { afterEach, expect, test, vi } from 'vitest';
import { findAdapter } from '../../src/compute/node/index.js';
import { Simulation } from '../../src/index.js';
import { type Backend, openBackend, Plan } from '../../src/nufft/index.js';
import { directNufft } from '../nufft/direct.js';
import { noise, relativeError } from './backends.js';

afterEach(() => vi.restoreAllMocks());

/** The adapter that is here, under the name of a hardware one. It counts its requests and its submits. */
function hardware(fault?: 'shader' | 'device') {
  const counts = { requests: 0, submits: 0 };
  const requestAdapter = async () => {
    counts.requests++;
    const adapter = (await findAdapter(false, process.env.SESSILE_ADAPTER)) as GPUAdapter;
    const requestDevice = async (descriptor: GPUDeviceDescriptor) => {
      if (fault === 'device') throw new Error('busy');
      const device = await adapter.requestDevice(descriptor);
      const [encode, compile] = [device.createCommandEncoder.bind(device), device.createShaderModule.bind(device)];
      return Object.defineProperties(device, {
        createCommandEncoder: { value: () => ++counts.submits && encode() },
        createShaderModule: { value: ({ code }: { code: string }) => compile({ code: fault ? `${code} oops` : code }) },
      });
    };
    return { info: { vendor: 'acme' }, limits: adapter.limits, features: adapter.features, requestDevice };
  };
  return { gpu: { requestAdapter } as unknown as GPU, counts };
}

async function expectRight(backend: Backend, count: number): Promise<void> {
  const [modes, points, strengths] = [[3, 2], noise(2 * count, 1, Math.PI), noise(2 * count, 2)];
  const plan = new Plan(backend, { modes });
  plan.setPoints(points);
  expect(relativeError(await plan.type1(strengths), directNufft(1, modes, points, strengths))).toBeLessThan(5e-5);
}

const LARGE = 50_000;
const FINE_STEP = {
  substrate: { angle: 90 },
  drops: [{ radius: 1 }],
  method: { timeStep: 5e-4, estimate: false },
  stop: { time: 5e-4 },
};

test('auto gives a small job to the CPU and a large one to the GPU', async () => {
  const { gpu, counts } = hardware();
  const backend = await openBackend('auto', { gpu });
  expect(backend).toMatchObject({ kind: 'webgpu', adapter: 'acme', device: expect.anything() });
  await expectRight(backend, 100);
  expect(counts.submits).toBe(0);
  await expectRight(backend, LARGE);
  expect(counts.submits).toBe(1);
  backend.dispose();
});

test.each(['shader', 'device'] as const)('auto goes on with the CPU, and warns once, with no %s', async (fault) => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const backend = await openBackend('auto', { gpu: hardware(fault).gpu });
  for (let i = 0; i < 2; i++) await expectRight(backend, LARGE);
  expect(backend.kind).toBe('cpu');
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/the GPU failed, so the CPU took over: .*(WGSL|busy)/)]]);
  backend.dispose();
});

test('a small drop comes to rest without a look for a GPU', async () => {
  const { gpu, counts } = hardware();
  const simulation = await Simulation.create({ substrate: { angle: 70 }, drops: [{ radius: 1 }] }, { gpu });
  expect(await simulation.run()).toMatchObject({ status: 'equilibrium', backend: { kind: 'cpu' } });
  expect(counts.requests).toBe(0);
});

test("a simulation's summary says that its GPU rejected a shader", async () => {
  const simulation = await Simulation.create(FINE_STEP, { gpu: hardware('shader').gpu });
  const { status, backend, warnings } = await simulation.run();
  expect([status, backend.kind, warnings]).toEqual(['finished', 'cpu', [expect.stringMatching(/the GPU failed/)]]);
  await simulation.dispose();
});
