import { describe, expect, test } from 'vitest';
import { Simulation } from '../../src/node.js';
import { baseRadiusOf, expectNear, onPlainWall, run, stripe } from './run.js';

const ball = { drops: [{ shape: 'sphere', center: [0, 0, 0], radius: 0.5 }], conserve: 'none' };
const spreading = (method) => onPlainWall(2, 50, { method, stop: { time: 0.02 } });
const square = (at) => ({ shape: 'rectangle', center: [at, at], size: [0.2, 0.2], angle: 60, repeat: { pitch: 0.4 } });
const onChequer = (method) => ({
  substrate: { angle: 110, patches: [square(0), square(0.2)] },
  drops: [{ center: [0.03, 0.01], radius: 0.4, angle: 120 }],
  method,
  stop: { time: 0.016 },
});

/** In the size of a 2D drop that began as a half disc of radius 0.3. */
const apart = ({ drop: a }, { drop: b }) =>
  Math.max(Math.abs(a.apexHeight - b.apexHeight), Math.abs(baseRadiusOf(a) - baseRadiusOf(b))) / 0.3;
const timeless = ({ seconds, ...summary }) => summary;

describe('the estimate of a timed run', () => {
  test.each([0.002, 0.001])(
    'bounds the error of a ball that shrinks as r² = r₀² − 4t, at δt = %f',
    async (timeStep) => {
      const { drop, errorEstimate, uncertain } = await run({ ...ball, method: { timeStep }, stop: { time: 0.04 } });
      const error = Math.abs(Math.cbrt((0.75 * drop.volume) / Math.PI) / 0.3 - 1) / Math.cbrt(2);
      expect(errorEstimate).toBeGreaterThan(error);
      expect(errorEstimate).toBeLessThan(5 * error);
      expect(uncertain).toBe(false);
    },
  );

  test('bounds the error of the time at which a ball vanishes, t = r₀²/4', async () => {
    const { status, time, errorEstimate } = await run({ ...ball, method: { timeStep: 0.002 }, stop: { time: 0.1 } });
    expect(status).toBe('vanished');
    expect(errorEstimate).toBeGreaterThan(Math.abs(time / 0.0625 - 1) / 2);
    expect(errorEstimate).toBeLessThan(0.2);
  });

  test('bounds the distance to far shorter steps; with no timeStep the run starts again and meets the tolerance', async () => {
    const exact = await run(spreading({ timeStep: 4e-5, estimate: false }));
    const given = await run(spreading({ timeStep: 0.002 }));
    expect(given.errorEstimate).toBeGreaterThan(apart(given, exact));
    expect(given.errorEstimate).toBeLessThan(5 * apart(given, exact));
    expect(given.warnings.join()).toContain('method.timeStep leaves an estimated error');

    const times = [];
    const chosen = await run(spreading({ tolerance: 0.002 }), { onStep: (it) => times.push(it.progress().time) });
    expect(apart(chosen, exact)).toBeLessThan(0.002);
    expect(chosen).toMatchObject({ uncertain: false, warnings: [] });
    expect(chosen.errorEstimate).toBeLessThan(0.002);

    const short = { ...spreading({}), stop: { time: 4e-4 } };
    const again = await run(short, { onStep: (it) => times.push(it.progress().time) });
    expect(times).toContain(0);
    expect(again.errorEstimate).toBeLessThan(0.01);
    expect(apart(again, await run({ ...short, method: { timeStep: 8e-6, estimate: false } }))).toBeLessThan(0.01);
  });

  test('changes no bit of the shape, and can be left out', async () => {
    const { errorEstimate, uncertain, ...checked } = await run(spreading({ timeStep: 5e-4 }));
    expect([typeof errorEstimate, uncertain]).toEqual(['number', false]);
    expect(timeless(await run(spreading({ timeStep: 5e-4, estimate: false })))).toEqual(timeless(checked));
  });

  test('is uncertain where the kernel is most of a stripe wide, or the run is a single step', async () => {
    const substrate = { angle: 50, patches: [{ ...stripe('x', 0.1, 0.1, 110), repeat: { pitch: 0.25 } }] };
    const blurred = await run({ ...spreading({ timeStep: 0.002 }), substrate });
    expect([blurred.uncertain, blurred.warnings.join()]).toEqual([true, expect.stringContaining('kernel')]);
    expect((await run({ ...spreading({}), substrate })).uncertain).toBe(false);
    expect((await run({ ...spreading({ timeStep: 0.001 }), stop: { time: 0.001 } })).uncertain).toBe(true);
  });

  test('follows a change of the volume and a new drop', async () => {
    const changed = async (method) => {
      const simulation = await Simulation.create(spreading(method), { backend: 'cpu' });
      while ((await simulation.step()).time < 0.004 - 1e-9);
      await simulation.change({ addDrops: [{ center: [1.5], radius: 0.3 }] });
      await simulation.change({ volume: 0.3 });
      const summary = await simulation.run();
      await simulation.dispose();
      return { ...summary, drop: summary.drops[1] };
    };
    const [result, exact] = [await changed({ timeStep: 5e-4 }), await changed({ timeStep: 5e-5, estimate: false })];
    expect(result.uncertain).toBe(false);
    expect(result.errorEstimate).toBeGreaterThan(apart(result, exact));
    expect(result.errorEstimate).toBeLessThan(0.03);
  });

  test('ends with the same bits if resumed at every third step, through a new start', async () => {
    const scene = { ...spreading({}), stop: { time: 0.002 } };
    const { drop, meshes, ...unbroken } = await run(scene);
    expect(unbroken.steps).toBeGreaterThan(Math.round(0.002 / unbroken.timeStep));
    let simulation = await Simulation.create(scene, { backend: 'cpu' });
    while (!simulation.done) {
      for (let i = 0; i < 3; i++) await simulation.step();
      const checkpoint = JSON.parse(JSON.stringify(simulation.checkpoint()));
      await simulation.dispose();
      simulation = await Simulation.create(scene, { backend: 'cpu', checkpoint });
    }
    expect(timeless(simulation.summary())).toEqual(timeless(unbroken));
    await simulation.dispose();
  });
});

describe('the force on the wall under a moving drop', () => {
  test('is the pull of its line less its pressure, which in 2D is 2θ over its length', async () => {
    const { drop, forces } = await run(spreading({ timeStep: 5e-4 }));
    const angle = (50 * Math.PI) / 180;
    expectNear(forces.wall[1], 2 * Math.sin(angle) - (2 * angle * drop.wettedArea) / drop.area, 0.003);
  });

  test('is the weight, once the drop is still', async () => {
    const scene = { ...spreading({ timeStep: 0.002 }), gravity: { capillaryLength: 0.5 }, stop: { time: 0.6 } };
    const { drop, forces } = await run(scene);
    expectNear(forces.wall[1], -drop.volume / 0.25, 1e-3);
  });

  test('hardly depends on the step on a chequer', async () => {
    const at = async (timeStep) => (await run(onChequer({ timeStep, estimate: false }))).forces.wall[2];
    // A hundredth of the line's pull.
    expectNear(await at(0.002), await at(0.0005), 0.01 * 2 * Math.PI * 0.55);
  });
});

test('posts narrower than the kernel are refused at once, or when the liquid reaches them', async () => {
  const solids = [{ shape: 'box', center: [0, 0.1], size: [0.02, 0.2], angle: 110, repeat: { pitch: 0.05 } }];
  const scene = { dimension: 2, substrate: { angle: 110 }, solids, method: { timeStep: 0.002 }, stop: { time: 1 } };
  const from = (height) => ({ ...scene, drops: [{ shape: 'sphere', center: [0, height], radius: 0.3 }] });
  await expect(run(from(0.4))).rejects.toThrow(/method.timeStep is too long.* about 0.02\d* wide/);
  const { status, reason } = await run({ ...from(0.65), gravity: { capillaryLength: 0.5 } });
  expect([status, reason]).toEqual(['failed', expect.stringContaining('too long for these solids')]);
});
