import { expect, onTestFinished, test } from 'vitest';
import { findAdapter } from '../../src/compute/node/index.js';
import * as web from '../../src/index.js';
import * as node from '../../src/node.js';
import { DeviceLostError, InputError, type Scene, Simulation, type SimulationOptions } from '../../src/node.js';

const timed: Scene = {
  dimension: 2,
  substrate: { angle: 60 },
  drops: [{ radius: 0.3 }],
  method: { timeStep: 0.001 },
  stop: { time: 0.02 },
};
const HALF_DISC = (Math.PI * 0.09) / 2;

async function create(scene: Scene, options: SimulationOptions = {}): Promise<Simulation> {
  const simulation = await Simulation.create(scene, { backend: 'cpu', ...options });
  onTestFinished(() => simulation.dispose());
  return simulation;
}

/** Real adapters, with a hold on the devices that are made from them. */
function watchedGpu(): { gpu: GPU; devices: GPUDevice[] } {
  const devices: GPUDevice[] = [];
  const requestAdapter = async (): Promise<GPUAdapter> => {
    const adapter = (await findAdapter(false)) as GPUAdapter;
    const requestDevice = adapter.requestDevice.bind(adapter);
    adapter.requestDevice = async (descriptor) => devices[devices.push(await requestDevice(descriptor)) - 1];
    return adapter;
  };
  return { gpu: { requestAdapter } as unknown as GPU, devices };
}

test('the package exports these names, and Node one more', () => {
  const names = ['BackendError', 'DeviceLostError', 'InputError', 'Simulation'];
  expect(Object.keys(web).sort()).toEqual(names);
  expect(Object.keys(node).sort()).toEqual([...names, 'loadScene']);
});

test('a run reports each step, and sums up as summary.json does', async () => {
  const times: number[] = [];
  const summary = await (await create(timed)).run({ onProgress: ({ time }) => times.push(time) });
  expect(summary).toMatchObject({ formatVersion: 1, status: 'finished', backend: { kind: 'cpu' }, unit: null });
  expect(times.length).toBeGreaterThanOrEqual(20);
  expect(summary.time).toBeCloseTo(0.02, 12);
  expect(summary.drops[0].volume).toBeCloseTo(HALF_DISC, 5);
  expect(summary.seconds.perStep).toBeGreaterThan(0);
  expect(summary.seconds.total).toBeGreaterThan(summary.seconds.perStep);
});

test('a hemisphere of water 1 mm in radius has 144 Pa and 0.45 µJ, in any unit', async () => {
  for (const unit of [undefined, 'um'] as const) {
    const scene = {
      unit,
      liquid: { surfaceTension: '72 mN/m' },
      substrate: { angle: 90 },
      drops: [{ radius: '1 mm' }],
    };
    const { drops, energyJ = 0 } = await (await create(scene)).run();
    expect((drops[0].pressurePa ?? 0) / 144).toBeCloseTo(1, 2);
    expect(energyJ / (2 * Math.PI * 1e-6 * 0.072)).toBeCloseTo(1, 2);
  }
});

test('a timer can stop a run, which then goes on to the same end', async () => {
  const long = { ...timed, stop: { time: 0.2 } };
  const simulation = await create(long);
  await expect(simulation.run({ signal: AbortSignal.timeout(1) })).rejects.toMatchObject({ name: 'TimeoutError' });
  expect(simulation.done).toBe(false);
  expect((await simulation.run()).drops).toEqual((await (await create(long)).run()).drops);
});

test('steps and changes asked for at once take turns', async () => {
  const simulation = await create(timed, { backend: 'webgpu' });
  const [first, , second] = await Promise.all([
    simulation.step(),
    simulation.change({ volume: 0.2 }),
    simulation.step(),
  ]);
  expect(first.volume).toBeCloseTo(HALF_DISC, 5);
  expect(second.volume).toBeGreaterThan(1.01 * HALF_DISC);
  expect(second.time).toBeCloseTo(0.002, 12);
  expect((await simulation.run()).drops[0].volume).toBeCloseTo(0.2, 5);
});

test('a drop at rest moves to the angle of a new substrate, beside a new drop', async () => {
  const simulation = await create({ dimension: 2, substrate: { angle: 60 }, drops: [{ radius: 0.3 }] });
  await simulation.run();
  await simulation.change({ substrate: { angle: 120 }, addDrops: [{ center: [3], radius: 0.2 }] });
  const { drops } = await simulation.run();
  const angles = drops.flatMap((drop) => drop.contactPoints?.map(([, angle]) => Math.round(angle)));
  expect(angles).toEqual([120, 120, 120, 120]);
});

test('a change that is refused changes nothing', async () => {
  const simulation = await create(timed);
  await expect(simulation.change({ substrate: { angle: 30 }, volume: '2 nL' })).rejects.toThrow(InputError);
  expect(simulation.pattern?.cosineAt(0, 0)).toBeCloseTo(0.5, 12);
  expect((await simulation.step()).volume).toBeCloseTo(HALF_DISC, 5);
});

test('a checkpoint carries changes, repeats the run bit for bit, and resumes on the other back end', async () => {
  const simulation = await create(timed);
  await simulation.step();
  await simulation.change({ substrate: { angle: 110 }, gravity: { capillaryLength: 0.3 } });
  await simulation.step();
  const checkpoint = JSON.parse(JSON.stringify(simulation.checkpoint()));
  const { drops } = await simulation.run();
  expect((await (await create(timed, { checkpoint })).run()).drops).toEqual(drops);
  const other = await (await create(timed, { checkpoint, backend: 'webgpu' })).run();
  expect(other.drops[0].apexHeight).toBeCloseTo(drops[0].apexHeight, 4);
  await expect(create({ ...timed, conserve: 'none' }, { checkpoint })).rejects.toThrow('of a different scene');
});

test('a lost device is replaced, and the run ends as an unbroken one does', async () => {
  const { gpu, devices } = watchedGpu();
  const simulation = await create(timed, { backend: 'webgpu', gpu });
  await simulation.step();
  devices[0].destroy();
  const { drops } = await simulation.run();
  expect(devices.length).toBe(2);
  expect(drops).toEqual((await (await create(timed, { backend: 'webgpu' })).run()).drops);
});

test("the loss of the caller's own device is reported, with the state intact", async () => {
  const device = await ((await findAdapter(false)) as GPUAdapter).requestDevice();
  const simulation = await create(timed, { backend: 'webgpu', device });
  await simulation.step();
  const before = simulation.state();
  device.destroy();
  await expect(simulation.step()).rejects.toThrow(DeviceLostError);
  expect(simulation.state()).toEqual(before);
});

test('a scene starts from an earlier result, across units', async () => {
  const earlier = await create({ ...timed, unit: 'mm' });
  const { drops } = await earlier.run();
  const loadFile = (): Uint8Array => Buffer.from(JSON.stringify(earlier.state()));
  const scene: Scene = {
    dimension: 2,
    unit: 'um',
    substrate: { angle: 60 },
    drops: [{ shape: 'result', file: 'out' }],
  };
  const [drop] = (await create(scene, { loadFile })).summary().drops;
  expect(drop.volume / drops[0].volume / 1e6).toBeCloseTo(1, 5);
  expect(drop.apexHeight / drops[0].apexHeight / 1e3).toBeCloseTo(1, 3);
  await expect(create({ ...scene, dimension: 3 }, { loadFile })).rejects.toThrow('is not 3D');
  await expect(create(scene, { loadFile: () => loadFile().subarray(0, 99) })).rejects.toThrow(
    'out/state.json: is truncated',
  );
});

test('a drop that runs to where a formula is no angle is refused', async () => {
  const simulation = await create({ ...timed, substrate: { angle: '40 - 100*x' }, stop: { time: 0.2 } });
  await expect(simulation.run()).rejects.toThrow('substrate.angle: must be from 0 to 180 degrees');
});

test('vertex buffers hold every drop, with outward normals and triangles', async () => {
  const drops: Scene['drops'] = [
    { shape: 'sphere', center: [1e4, 0, 0], radius: 1, repeat: { pitch: [10], count: [2, 1] } },
  ];
  const { vertices, indices } = (await create({ drops })).vertexBuffers([1e4, 0, 0]);
  let volume = 0;
  for (let t = 0; t < indices.length; t += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => vertices.subarray(6 * indices[t + k]));
    volume += (((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])) * (a[2] + b[2] + c[2])) / 6;
  }
  expect(volume / ((8 * Math.PI) / 3)).toBeCloseTo(1, 1);
  const [x, y, z, ...normal] = vertices.subarray(0, 6);
  expect(normal).toEqual([x, y, z].map((value) => expect.closeTo(value, 2)));
});

test('a disposed simulation finishes its step, keeps its results and takes no more', async () => {
  const simulation = await create(timed, { backend: 'webgpu' });
  const [{ steps }] = await Promise.all([simulation.step(), simulation.dispose()]);
  expect(simulation.summary().steps).toBe(steps);
  await expect(simulation.step()).rejects.toThrow('disposed');
});

test('without Node, a file comes only from loadFile', async () => {
  const image = { file: 'pad.png', size: [1, 1], black: 0, white: 90 };
  const scene = { substrate: { angle: 60, image }, drops: [{ radius: 0.3 }] };
  await expect(web.Simulation.create(scene)).rejects.toThrow('substrate.image.file: pad.png: pass the option loadFile');
});
