// Timed runs whose surface stays on the device, against closed forms and against the CPU.

import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { trafficOf } from '../../src/app/bench/meter.js';
import { findAdapter } from '../../src/compute/node/index.js';
import { Trips } from '../../src/compute/webgpu/surface/trips.js';
import { DeviceLostError, InputError, type Scene, Simulation, type SimulationOptions } from '../../src/node.js';
import { TILE_LIMITS } from '../../src/nufft/heat-step/tiles.js';
import { ownDevice } from '../compute/backends.js';

const TIME_STEP = 0.01;
const steps = (count: number) => ({
  method: { timeStep: TIME_STEP, estimate: false },
  stop: { time: count * TIME_STEP },
});
const STRIPE = { angle: 60, patches: [{ shape: 'stripe' as const, axis: 'x' as const, width: 0.5, angle: 110 }] };
const STRIPED: Scene = { substrate: STRIPE, drops: [{ center: [0.1, 0], radius: 1 }], ...steps(8) };

// It has WebGPU's least limits.
let device: GPUDevice;
beforeAll(async () => {
  device = await ownDevice();
  trafficOf(device);
});
afterAll(() => device.destroy());

async function create(scene: Scene, options: SimulationOptions = { device }): Promise<Simulation> {
  const simulation = await Simulation.create(scene, options);
  onTestFinished(() => simulation.dispose());
  return simulation;
}

const run = async (scene: Scene, options?: SimulationOptions) => (await create(scene, options)).run();

test('a free ball shrinks by its mean curvature', async () => {
  const { drops } = await run({
    drops: [{ shape: 'sphere', center: [3, -2, 1], radius: 1 }],
    conserve: 'none',
    ...steps(8),
  });
  expect(Math.cbrt((3 * drops[0].volume) / (4 * Math.PI)) / Math.sqrt(1 - 4 * 8 * TIME_STEP)).toBeCloseTo(1, 2);
});

test.each<[string, Scene]>([
  ['a stripe', STRIPED],
  [
    'a slope with hysteresis',
    {
      substrate: { angle: { advancing: 100, receding: 80 } },
      gravity: { capillaryLength: 1, tilt: 60 },
      drops: [{ radius: 1 }],
      ...steps(6),
    },
  ],
  [
    'a wall far from the origin',
    { substrate: { angle: 130 }, drops: [{ center: [3e4, -7e4], radius: 0.8 }], ...steps(4) },
  ],
  [
    'drops that share a volume',
    {
      substrate: { angle: 80 },
      drops: [{ radius: 0.9 }, { center: [4, 0], radius: 0.7 }],
      conserve: 'total',
      ...steps(4),
    },
  ],
  [
    'drops of which one takes shorter steps and two merge',
    {
      substrate: { angle: 50 },
      drops: [{ radius: 0.6 }, { center: [1.3, 0], radius: 0.6 }, { center: [0, 4], radius: 0.25 }],
      ...steps(4),
    },
  ],
])('on %s it agrees with the CPU', async (_, scene) => {
  const [found, expected] = [await run(scene), await run(scene, { backend: 'cpu' })];
  expect([found.status, found.backend.kind]).toEqual(['finished', 'webgpu']);
  expect(found.events.map(({ kind }) => kind)).toEqual(expected.events.map(({ kind }) => kind));
  expect(found.drops).toHaveLength(expected.drops.length);
  for (const [d, drop] of expected.drops.entries()) {
    for (const key of ['area', 'wettedArea', 'apexHeight'] as const)
      expect(found.drops[d][key] / drop[key], key).toBeCloseTo(1, 3);
    expect(found.drops[d].centroid[0]).toBeCloseTo(drop.centroid[0], 3);
  }
  const total = ({ drops }: typeof found): number => drops.reduce((sum, { volume }) => sum + volume, 0);
  expect(total(found) / total(expected)).toBeCloseTo(1, 8);
});

test('no bit depends on read-backs, on checkpoints or on the other drops of a batch', async () => {
  const unbroken = await run(STRIPED);
  const stepped = await create(STRIPED);
  for (let i = 0; i < 5; i++) await stepped.step({ readBack: i % 2 === 0 });
  const checkpoint = JSON.parse(JSON.stringify(stepped.checkpoint()));
  expect((await run(STRIPED, { device, checkpoint })).drops).toEqual(unbroken.drops);
  const company = await run({ ...STRIPED, drops: [...STRIPED.drops, { center: [9, 0], radius: 0.6 }] });
  expect(company.drops[0]).toEqual(unbroken.drops[0]);
});

test('folds on a chequer are smoothed with the surface away, as the CPU smooths them', async () => {
  const cell = (at: number) => ({
    shape: 'rectangle' as const,
    center: [at, at],
    size: [1, 1],
    angle: 45,
    repeat: { pitch: 2 },
  });
  const scene = {
    substrate: { angle: 110, patches: [cell(0), cell(1)] },
    drops: [{ center: [0.3, 0.1], radius: 1.5, angle: 120 }],
    ...steps(12),
  };
  const write = vi.spyOn(Trips.prototype, 'write');
  onTestFinished(() => write.mockRestore());
  const [[found], [expected]] = [(await run(scene)).drops, (await run(scene, { backend: 'cpu' })).drops];
  expect(write).toHaveBeenCalled();
  expect(found.wettedArea / expected.wettedArea).toBeCloseTo(1, 2);
  expect(found.apexHeight / expected.apexHeight).toBeCloseTo(1, 3);
  expect((await (await create(scene)).run({ readBack: true })).drops[0]).toEqual(found);
});

test('tiles give the field of one box', async () => {
  const scene = { ...STRIPED, ...steps(2) };
  const [whole] = (await run(scene)).drops;
  const { period } = TILE_LIMITS;
  onTestFinished(() => void Object.assign(TILE_LIMITS, { period }));
  TILE_LIMITS.period = 32;
  const [tiled] = (await run(scene)).drops;
  expect(tiled.wettedArea).not.toBe(whole.wettedArea);
  expect(tiled.wettedArea / whole.wettedArea).toBeCloseTo(1, 5);
  expect(tiled.apexHeight / whole.apexHeight).toBeCloseTo(1, 5);
});

test('a quiet step moves less than the points would, and results wait for a read-back', async () => {
  const simulation = await create({ substrate: { angle: 90 }, drops: [{ radius: 3 }], ...steps(9) });
  await simulation.step();
  const [seen, before] = [simulation.state(), trafficOf(device)];
  const { steps: taken, nodes } = await simulation.step({ readBack: false });
  const after = trafficOf(device);
  expect([taken, after.roundTrips - before.roundTrips]).toEqual([2, 3]);
  expect(after.bytes - before.bytes).toBeLessThan(12 * nodes);
  expect([simulation.summary().steps, simulation.state()]).toEqual([1, seen]);
  await simulation.readBack();
  expect(simulation.summary().steps).toBe(2);
  expect(simulation.state()).not.toEqual(seen);
});

async function contentsOf(buffer: GPUBuffer, size: number): Promise<ArrayBuffer> {
  const copy = device.createBuffer({ size, usage: 1 | 8 });
  const encoder = device.createCommandEncoder();
  encoder.copyBufferToBuffer(buffer, 0, copy, 0, size);
  device.queue.submit([encoder.finish()]);
  await copy.mapAsync(1);
  const contents = copy.getMappedRange().slice(0);
  copy.destroy();
  return contents;
}

test.each([
  ['that stay on the device', steps(9)],
  ['on the host', {}],
])('the buffers of drops %s hold their hemispheres, with no read-back', async (_, method) => {
  const simulation = await create({
    substrate: { angle: 90 },
    drops: [
      { center: [7, 0], radius: 1 },
      { center: [13, 0], radius: 1 },
    ],
    ...method,
  });
  await simulation.step({ readBack: false });
  const before = trafficOf(device).roundTrips;
  const buffers = simulation.deviceBuffers([10, 0, 0]);
  expect(trafficOf(device).roundTrips).toBe(before);
  const vertices = new Float32Array(await contentsOf(buffers.vertices, 24 * buffers.vertexCount));
  const indices = new Uint32Array(await contentsOf(buffers.indices, 4 * buffers.indexCount));
  let [worst, volume] = [0, 0];
  for (let i = 0; i < vertices.length; i += 6) {
    const [x, y, z, ...normal] = vertices.subarray(i, i + 6);
    worst = Math.max(worst, Math.hypot(x - 3 * Math.sign(x) - normal[0], y - normal[1], z - normal[2]));
  }
  for (let t = 0; t < indices.length; t += 3) {
    const [a, b, c] = Array.from(indices.subarray(t, t + 3), (vertex) => vertices.subarray(6 * vertex));
    volume += (((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) * (a[2] + b[2] + c[2])) / 6;
  }
  expect(worst).toBeLessThan(0.02);
  expect(volume / ((4 * Math.PI) / 3)).toBeCloseTo(1, 1);
});

test('the CPU has no buffers to give', async () => {
  const simulation = await create(STRIPED, { backend: 'cpu' });
  expect(() => simulation.deviceBuffers()).toThrow(InputError);
});

test('a device that is lost with the surface on it takes the run back to the last read-back', async () => {
  const devices: GPUDevice[] = [];
  const requestAdapter = async (): Promise<GPUAdapter> => {
    const adapter = (await findAdapter(false)) as GPUAdapter;
    const requestDevice = adapter.requestDevice.bind(adapter);
    adapter.requestDevice = async (descriptor) => devices[devices.push(await requestDevice(descriptor)) - 1];
    return adapter;
  };
  const scene = { substrate: { angle: 85 }, drops: [{ radius: 1 }], ...steps(5) };
  const callers = await (await requestAdapter()).requestDevice();
  const [own, lent] = [
    await create(scene, { backend: 'webgpu', gpu: { requestAdapter } as GPU }),
    await create(scene, { device: callers }),
  ];
  for (const readBack of [true, false, false])
    for (const simulation of [own, lent]) await simulation.step({ readBack });
  for (const lost of devices) lost.destroy();
  await expect(lent.step()).rejects.toThrow(DeviceLostError);
  expect(lent.progress().steps).toBe(1);
  expect((await own.run()).drops).toEqual((await run(scene, { backend: 'webgpu' })).drops);
});

test('all that a run makes on the device is destroyed', async () => {
  const live = new Set<GPUBuffer | GPUTexture>();
  const watched = <Made extends GPUBuffer | GPUTexture>(made: Made): Made => {
    const destroy = made.destroy.bind(made);
    live.add(made);
    return Object.assign(made, { destroy: () => live.delete(made) && destroy() });
  };
  const { createBuffer, createTexture } = device;
  onTestFinished(() => void Object.assign(device, { createBuffer, createTexture }));
  device.createBuffer = (descriptor) => watched(createBuffer.call(device, descriptor));
  device.createTexture = (descriptor) => watched(createTexture.call(device, descriptor));
  const simulation = await create(STRIPED);
  await simulation.step({ readBack: false });
  simulation.deviceBuffers();
  expect(live.size).toBeGreaterThan(10);
  await simulation.dispose();
  expect([live.size, simulation.summary().steps]).toEqual([0, 1]);
});
