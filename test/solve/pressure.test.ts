// A set pressure. Expected values are those of caps and arcs, of the balance of forces, and of the catenoid.

import { describe, expect, test } from 'vitest';
import { InputError, type Scene, Simulation } from '../../src/node.js';
import { disc, expectNear, kindsOf, run, stripe } from './run.js';

const RADIUS = 0.3;
const sin = (degrees: number): number => Math.sin((degrees * Math.PI) / 180);
const pressureAt = (degrees: number, dimension = 3, radius = RADIUS): number =>
  ((dimension - 1) * sin(degrees)) / radius;
const heightAt = (degrees: number): number => RADIUS * Math.tan((degrees * Math.PI) / 360);
const towards = (to: number | string) => ({ limit: { vary: 'pressure' as const, to } });

function onPad(dimension: 2 | 3, more: object, outside = 120): Scene {
  const pad = dimension === 3 ? disc(RADIUS, 30) : stripe('x', 0, 2 * RADIUS, 30);
  const substrate = { angle: outside, patches: [pad] };
  return { dimension, substrate, drops: [{ radius: RADIUS, angle: 50 }], ...more } as Scene;
}

/** Ridges in 2D. Liquid above them bears 2·|cos θ| over their gap. */
const RIDGES = {
  dimension: 2,
  cell: { size: 1 },
  substrate: { angle: 120 },
  solids: [{ shape: 'box', center: [0, 0.5], size: [0.5, 1], angle: 120 }],
  drops: [{ shape: 'bath', level: 1, above: true }],
};

describe.each([2, 3] as const)('a drop on a pad in %iD', (dimension) => {
  test.each([
    ['near it', RADIUS, 50],
    ['past the unstable cap above', RADIUS, 150],
    ['below the unstable cap within the pad', 0.08, 40],
  ])('rests as the stable cap, from a guess %s', async (_, radius, angle) => {
    const pressure = pressureAt(55, dimension);
    const { status, stable, drop } = await run(onPad(dimension, { pressure, drops: [{ radius, angle }] }, 170));
    expect([status, stable, drop.pressure]).toEqual(['equilibrium', true, pressure]);
    expectNear(drop.apexHeight, heightAt(55), 3e-4);
  });

  test.each([
    ['as a hemisphere', 120, 20, 90],
    ['where it leaves the rim', 60, 20, 60],
    ['where it falls back from the rim', 120, -5, 30],
  ])('bursts %s', async (_, outside, to, angle) => {
    const scene = onPad(dimension, { pressure: pressureAt(40, dimension), ...towards(to) }, outside);
    const { limit, limitPath = [], stable } = await run(scene);
    expect([limit?.event, stable]).toEqual(['bursts', true]);
    expectNear((limit?.value ?? 0) / pressureAt(angle, dimension), 1, 0.01);
    const gains = limitPath.slice(1).map(({ volume }, i) => Math.sign(volume - limitPath[i].volume));
    expect(new Set(gains)).toEqual(new Set([Math.sign(to)]));
  });

  test.each([
    [1.2, /would grow without end/],
    [0.3, /drains away/],
  ])('has no rest at %f of its greatest pressure, and is left as it began', async (share, reason) => {
    const result = await run(onPad(dimension, { pressure: share * pressureAt(90, dimension) }));
    expect([result.status, result.reason]).toEqual(['not-converged', expect.stringMatching(reason)]);
    expect(result.sharpSteps).toBeLessThan(150);
    expectNear(result.drop.apexHeight, heightAt(50), 3e-4);
  });
});

test('a free cap is unstable at its own pressure', async () => {
  const cap = { substrate: { angle: 60 }, drops: [{ radius: RADIUS, angle: 60 }] };
  expect((await run({ ...cap, pressure: pressureAt(60) })).reason).toMatch(/^nothing rests at this pressure/);
  const { limit, drop } = await run({ ...cap, ...towards(20) });
  expectNear((limit?.value ?? 0) / pressureAt(60), 1, 0.005);
  expectNear(drop.apexHeight, heightAt(60), 3e-4);
});

test('of drops at one pressure the widest bursts first, and one that nothing holds vanishes', async () => {
  const substrate = { angle: 120, patches: [disc(0.3, 30, [-1, 0]), disc(0.4, 30, [1, 0])] };
  const drops = [-1, 0, 1].map((x) => ({ center: [x, 0], radius: x ? 0.3 : 0.1, angle: 50 }));
  const result = await run({ substrate, drops, pressure: 4, ...towards(20) });
  expect([kindsOf(result), result.drops.length]).toEqual([['vanish'], 2]);
  expectNear(result.limit?.value, pressureAt(90, 3, 0.4), 0.03);
});

test('under gravity the pressure is that at z = 0', async () => {
  // A wide puddle is flat, and as high as its pressure lifts it.
  const substrate = { angle: 150, patches: [stripe('x', 0, 10, 5)] };
  const scene = { dimension: 2, substrate, gravity: { capillaryLength: 0.5 }, drops: [{ radius: 5, angle: 10 }] };
  const { drop, forces } = await run({ ...scene, pressure: 2 });
  expectNear(drop.apexHeight, 0.5, 1e-3);
  expectNear(forces.wall[1], -4 * drop.volume, 0.01);
});

test('stages hold now a pressure and now a volume, and hysteresis keeps the line', async () => {
  const substrate = { angle: { advancing: 150, receding: 20 } };
  // At this volume it is a cap of 120°, which has the pressure of one of 60°.
  const volume = (Math.PI * heightAt(120) * (3 * RADIUS ** 2 + heightAt(120) ** 2)) / 6;
  const stages = [{ pressure: pressureAt(70) }, { volume }, { pressure: pressureAt(40) }];
  const result = await run({ substrate, drops: [{ radius: RADIUS, angle: 50 }], stages });
  for (const [i, angle] of [70, 120, 40].entries())
    expectNear(result.stages?.[i].drops[0].apexHeight, heightAt(angle), 1e-3);
});

test('a bridge with no pressure is a catenoid, which ends at 1.3255 radii', async () => {
  const plate = { angle: 120, patches: [disc(0.5, 5)] };
  const bridge = {
    substrate: plate,
    cover: { ...plate, gap: 0.55 },
    drops: [{ shape: 'column', center: [0, 0], radius: 0.5 }],
  };
  const { limit } = await run({ ...bridge, pressure: 0, limit: { vary: 'gap', to: 2 } });
  expectNear(limit?.value, 0.6627, 0.005);
});

test('liquid that has far to go is followed to what holds it', async () => {
  const plate = { angle: 130, patches: [stripe('x', 0, 40, 40)] };
  const drops = [{ shape: 'column', center: [0], radius: 0.08 }];
  const { drop } = await run({ dimension: 2, substrate: plate, cover: { ...plate, gap: 0.1 }, drops, pressure: 10 });
  expectNear(drop.wettedArea, 80, 1e-3);
});

test('a drop that touches a solid before its fold lands', async () => {
  const { limit } = await run(onPad(2, { cover: { gap: heightAt(70), angle: 60 }, pressure: 2.5, ...towards(10) }));
  expect(limit?.event).toBe('lands');
  expectNear((limit?.value ?? 0) / pressureAt(70, 2), 1, 0.01);
});

describe('a bath on ridges', () => {
  test('bursts on the plateau where its line runs down their sides', async () => {
    const { limit } = await run({ ...RIDGES, pressure: 0, ...towards(10) });
    expect(limit?.event).toBe('bursts');
    expectNear(limit?.value, 2, 0.01);
  });

  test.each([
    [3, /floods/],
    [-10, /drains/],
  ])('has no rest at %i', async (pressure, reason) => {
    expect((await run({ ...RIDGES, pressure })).reason).toMatch(reason);
  });
});

test('pascals go in and come out', async () => {
  const liquid = { surfaceTension: '60 mN/m' };
  const { limit, limitPath } = await run(
    onPad(2, { unit: 'mm', liquid, pressure: '1.5 mbar', ...towards('0.001 MPa') }),
  );
  expectNear(limitPath?.[0].pressure, 2.5, 1e-12);
  expectNear(limit?.valuePa, 200, 1);
});

test('edits set a pressure, recover from one too high, and go back to a volume', async () => {
  const simulation = await Simulation.create(onPad(3, {}), { backend: 'cpu' });
  const after = async (changes: object) => {
    await simulation.change(changes);
    return simulation.run();
  };
  expectNear((await after({ pressure: pressureAt(70) })).drops[0].apexHeight, heightAt(70), 1e-3);
  expect((await after({ pressure: 9 })).status).toBe('not-converged');
  expectNear((await after({ pressure: pressureAt(40) })).drops[0].apexHeight, heightAt(40), 1e-3);
  expectNear((await after({ volume: 0.1 })).drops[0].volume, 0.1, 1e-9);
  await simulation.dispose();
});

test('a run resumes to the same answer from within a second try, a stage and a search', async () => {
  const more = { pressure: 2.5, drops: [{ radius: 0.08, angle: 40 }], stages: [{ pressure: 3 }], ...towards(10) };
  const scene = onPad(2, more);
  const whole = await Simulation.create(scene, { backend: 'cpu' });
  const checkpoints = [];
  for (let step = 0; !whole.done; step++) {
    await whole.step();
    if (step % 12 === 0) checkpoints.push(JSON.parse(JSON.stringify(whole.checkpoint())));
  }
  expect(checkpoints.some(({ snapshot }) => snapshot.state.bodies[0].driven)).toBe(true);
  const answerOf = ({ drops, limit, limitPath, sharpSteps }) => ({ drops, limit, limitPath, sharpSteps });
  for (const checkpoint of checkpoints) {
    const resumed = await Simulation.create(scene, { backend: 'cpu', checkpoint });
    expect(answerOf(await resumed.run())).toEqual(answerOf(whole.summary()));
    await resumed.dispose();
  }
  await whole.dispose();
});

const WATER = { unit: 'mm', liquid: { surfaceTension: '72 mN/m', density: '998 kg/m^3' } };
test.each<[object, RegExp]>([
  [{ pressure: 5, stages: [{}, { volume: 1 }] }, /^pressure: .* stages\[1\]\.volume/],
  [{ pressure: 5, ramp: { volume: [1] } }, /^pressure: .* ramp\.volume/],
  [{ stages: [{ volume: 1, pressure: 5 }] }, /^stages\[0\]\.pressure: .* volume/],
  [{ pressure: '5 Pa' }, /^pressure: .* needs liquid\.surfaceTension/],
  [{ ...WATER, pressure: '5 mm' }, /^pressure: .* not a unit that fits/],
  [{ ...WATER, pressure: '5 mpa' }, /^pressure: .* not a unit that fits/],
  [{ pressure: 1e40 }, /^pressure: .* too large/],
  [{ pressure: 5, stop: { time: 1 } }, /^pressure: .* stop\.time/],
  [{ stages: [{ pressure: 5 }], method: { timeStep: 1e-3 } }, /^stages\[0\]\.pressure: .* method\.timeStep/],
  [{ ...towards(5), conserve: 'none' }, /^limit\.vary: .* "conserve"/],
  [{ ...WATER, pressure: 5, vapour: { diffusivity: '25 mm^2/s', saturation: '23 g/m^3' } }, /^pressure: .* vapour/],
  [{ ...WATER, pressure: 5, contactLine: { friction: '1 Pa s' } }, /^pressure: .* contactLine/],
])('%j is refused by its key', async (more, message) => {
  const error = await Simulation.create(onPad(3, more), { backend: 'cpu' }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});
