// Drops that land on liquid which is there already, and starting drops that overlap.

import { expect, test } from 'vitest';
import { cap } from '../../bench/references/closed-forms.js';
import { type Scene, Simulation } from '../../src/node.js';
import { expectCap, expectNear, kindsOf, run } from './run.js';

const STICKY = { angle: { advancing: 75, receding: 5 } };
const RADIUS = cap(1, 60).baseRadius;
const at = (x: number, volume = 1, dimension = 3) => ({ center: dimension === 3 ? [x, 0] : [x], volume, angle: 60 });
const oneByOne = (...drops: object[]) => drops.map((drop) => ({ addDrops: [drop] }));
const volumesOf = ({ drops }) => drops.map(({ volume }) => Number(volume.toFixed(6)));
const endsOf = ({ contacts }): number[] => [Math.min, Math.max].map((pick) => pick(...contacts.flat().map(([x]) => x)));

test.each([2, 3] as const)(
  'in %dD drops on a plain wall add up to one cap, however they overlap',
  async (dimension) => {
    const [first, ...others] = [
      [0, 1],
      [0.4, 1],
      [0.2, 0.01],
      [0.3, 6],
      [1.5, 0.5],
    ].map(([x, volume]) => at(x, volume, dimension));
    const end = await run({ dimension, substrate: { angle: 60 }, drops: [first], stages: oneByOne(...others) });
    expect(end.stages.map(volumesOf)).toEqual([[2], [2.01], [8.01], [8.51]]);
    expectCap(end.drop, cap(8.51, 60, dimension), 0.005);
    expect(kindsOf(end)).toEqual(others.map(() => 'merge'));
  },
);

test.each([
  ['one by one', { stages: oneByOne(at(1.5), at(3), at(4.5)) }],
  ['in one stage', { stages: [{ addDrops: [at(4.5), at(1.5), at(3)] }] }],
  ['sharing their volume', { conserve: 'total', stages: oneByOne(at(4.5), at(3), at(1.5)) }],
  [
    'beside a solid',
    {
      solids: [{ shape: 'sphere', center: [0, 5, 0], radius: 1, angle: 60 }],
      stages: oneByOne(at(1.5), at(3), at(4.5)),
    },
  ],
])('a line that is printed %s keeps its ends where the drops put them', async (_, more) => {
  const end = await run({ substrate: STICKY, drops: [at(0)], ...more });
  expect(volumesOf(end)).toEqual([4]);
  for (const [k, x] of endsOf(end.drop).entries()) expectNear(x, [-RADIUS, 4.5 + RADIUS][k], 0.005);
});

test('a drop that lands within a held line fills it to a steeper cap', async () => {
  const volume = (RADIUS / cap(1, 73).baseRadius) ** 3;
  const end = await run({ substrate: STICKY, drops: [at(0)], stages: oneByOne(at(0.2, volume - 1)) });
  expectCap(end.drop, cap(volume, 73), 0.002);
});

test('the last drop of a ring closes it around a hole', async () => {
  const [first, ...others] = [0, 1, 2, 3, 4, 5, 6, 7].map((k) => ({
    ...at(0),
    center: [Math.cos, Math.sin].map((part) => 2.2 * part((k * Math.PI) / 4)),
  }));
  const end = await run({ substrate: STICKY, drops: [first], stages: [{ addDrops: others }] });
  expect([volumesOf(end), end.drop.contacts.length, end.steps]).toEqual([[8], 2, 0]);
});

test("a stage's volume is the total once its drops have landed", async () => {
  const end = await run({ substrate: { angle: 60 }, drops: [at(0)], stages: [{ addDrops: [at(5, 3)], volume: 2 }] });
  expect(volumesOf(end)).toEqual([0.5, 1.5]);
});

test('the clock runs on over a dry wall, and the next drop dries as the first did', async () => {
  const end = await run({
    unit: 'mm',
    liquid: { surfaceTension: '72 mN/m', density: '1000 kg/m^3' },
    vapour: { diffusivity: '25 mm^2/s', saturation: '20 g/m^3', humidity: 0 },
    substrate: { angle: 90 },
    drops: [{ radius: 0.1 }],
    stages: [{ duration: '15 s' }, { addDrops: [{ radius: 0.1 }], duration: '15 s' }],
  });
  // A hemisphere lives for ρR²/2Dc.
  expect([end.status, ...kindsOf(end)]).toEqual(['vanished', 'vanish', 'vanish']);
  for (const [k, { elapsed }] of end.events.entries()) expectNear(elapsed, 15 * k + 10, 0.1);
});

test('a change adds drops as a stage does, and a stage lands its own once after a checkpoint', async () => {
  const scene = { substrate: STICKY, drops: [at(0)], stages: oneByOne(at(1.5), at(3)) } as Scene;
  const first = await Simulation.create(scene, { backend: 'cpu' });
  while (first.progress().volume < 1.5) await first.step();
  const checkpoint = JSON.parse(JSON.stringify(first.checkpoint()));
  const second = await Simulation.create(scene, { backend: 'cpu', checkpoint });
  const [whole, resumed] = [await first.run(), await second.run()];
  expect([volumesOf(resumed), resumed.energy]).toEqual([[3], whole.energy]);
  await first.change({ addDrops: [at(4.5), at(4.6)] });
  const more = await first.run();
  await Promise.all([first.dispose(), second.dispose()]);
  expect(volumesOf(more)).toEqual([5]);
  expectNear(endsOf(more.drops[0])[0], -RADIUS, 0.005);
});

test.each([
  ['the wall', {}],
  ['solids', { solids: [{ shape: 'sphere', center: [0, 99, 0], radius: 9, angle: 60 }] }],
])('starting drops that overlap on %s say how much their union leaves out', async (_, more) => {
  const start = (pitch: number) =>
    run({
      unit: 'um',
      substrate: { angle: 90 },
      drops: [0, pitch].map((x) => ({ center: [x, 0], radius: 20 })),
      stop: { time: 0 },
      ...more,
    });
  // Two balls a radius apart share 5/16 of one.
  const [, lost, all] = /leaves out ([\d.]+) pL of their ([\d.]+) pL, or 16%/.exec((await start(20)).warnings[0]) ?? [];
  expectNear(Number(all), (4 * Math.PI * 8) / 3, 0.1);
  expectNear(Number(lost), (5 / 32) * Number(all), 0.05);
  expect((await start(41)).warnings).toEqual([]);
});

test.each([
  [{ pressure: 1 }, [at(1)], /stages\[0\]\.addDrops: cannot add to liquid that is held at a pressure/],
  [{}, [{ shape: 'bath', level: 1 }], /stages\[0\]\.addDrops\[0\]/],
  [
    { solids: [{ shape: 'box', center: [9, 0, 0], size: [4, 4, 4], angle: 60 }] },
    [at(9)],
    /stages\[0\]\.addDrops\[0\]: lies wholly inside a solid/,
  ],
])('drops that cannot land are refused (%#)', async (more, addDrops, message) => {
  const scene = { substrate: STICKY, drops: [at(0)], stages: [{ addDrops }], ...more } as Scene;
  await expect(Simulation.create(scene)).rejects.toThrow(message);
});
