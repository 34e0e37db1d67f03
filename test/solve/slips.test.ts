// Searches that end where a held line lets go, or where the whole drop goes, against caps and arcs.

import { expect, test } from 'vitest';
import { cap } from '../../bench/references/closed-forms.js';
import { type Scene, Simulation } from '../../src/node.js';
import { disc, expectNear, kindsOf, run } from './run.js';

const RADIANS = Math.PI / 180;
const two = (advancing: number, receding: number) => ({ advancing, receding });
const volumeOn = (radius: number, angle: number, dimension: 2 | 3 = 3): number =>
  (radius / cap(1, angle, dimension).baseRadius) ** dimension;
const filling = (to: number, until?: string) => ({ vary: 'volume', to, until });
const PAD = { substrate: { angle: 110, patches: [disc(0.3, 30)] }, drops: [{ radius: 0.3, angle: 50 }] };

function expectLimit({ limit }, event: string, value: number, within = 0.01): void {
  expect(limit.event).toBe(event);
  expectNear(limit.value / value, 1, within);
}

test.each([
  ['a pad overflows', { ...PAD, limit: filling(1, 'slips') }, volumeOn(0.3, 110)],
  ['a line draws back from its pad', { ...PAD, limit: filling(0.001, 'slips') }, volumeOn(0.3, 30)],
  [
    'hysteresis lets go',
    { substrate: { angle: two(70, 40) }, drops: [{ radius: 0.3, angle: 55 }], limit: filling(1, 'slips') },
    volumeOn(0.3, 70),
  ],
  [
    'a line advances until an edge catches it',
    {
      substrate: { angle: 80, patches: [disc(0.3, two(50, 20))] },
      drops: [{ radius: 0.2 }],
      limit: filling(1, 'slips'),
    },
    volumeOn(0.3, 80),
  ],
  [
    "a drop spills from a post's edge at Gibbs's angle",
    {
      dimension: 2,
      substrate: { angle: 60 },
      solids: [{ shape: 'box', center: [0, 0.5], size: [0.6, 1], angle: 40 }],
      drops: [{ center: [0, 1], radius: 0.25, angle: 40 }],
      limit: filling(2, 'slips'),
    },
    volumeOn(0.3, 130, 2),
  ],
])('%s at the volume of its cap', async (_, scene, volume) => {
  const end = await run(scene);
  expectLimit(end, 'slips', volume);
  expect(end.warnings).toEqual([]);
});

test.each([70, two(70, 40)])('a line that moves all the way does not slip (%j)', async (angle) => {
  const end = await run({ substrate: { angle }, drops: [{ radius: 0.3 }], limit: filling(0.15, 'slips') });
  expect([end.limit, end.warnings]).toEqual([null, []]);
});

test('a search that passes a spill says where', async () => {
  const { limit, slips, warnings } = await run({ ...PAD, unit: 'mm', limit: filling(0.15) });
  expect([limit, slips.length, slips[0].spills]).toEqual([null, 1, true]);
  expect(slips[0].from).toBeLessThan(volumeOn(0.3, 110));
  expect(slips[0].to).toBeGreaterThan(volumeOn(0.3, 110));
  expect(warnings).toEqual([
    expect.stringMatching(/^Liquid spilled over an edge as the volume went from [\d.]+ nL to/),
  ]);
});

test.each([
  ['gap', { cover: { gap: 0.4, angle: two(120, 60) }, limit: { vary: 'gap', to: 1, until: 'slips' } }, 0],
  [
    'offset',
    {
      solids: [{ name: 'lid', shape: 'box', center: [0, 0.9], size: [4, 1], angle: two(120, 60) }],
      drops: [{ shape: 'polygon', points: [-0.5, 0.5].flatMap((x) => [0, 0.4].map((z) => [x, x < 0 ? 0.4 - z : z])) }],
      limit: { vary: 'offset', solid: 'lid', to: [0, 1], until: 'slips' },
    },
    0.4,
  ],
])('a held line goes with the solid whose %s changes', async (_, more, from) => {
  const scene = {
    dimension: 2,
    substrate: { angle: two(120, 60) },
    drops: [{ shape: 'column', radius: 0.5 }],
    ...more,
  };
  // At 60° each side is an arc whose radius is the gap, and takes so many square gaps from the rectangle.
  const hollows = 2 * (30 * RADIANS - Math.sin(60 * RADIANS) / 2);
  const end = await run({ ...scene, stages: [{}] });
  const [{ volume, wettedArea }] = end.stages[0].drops;
  const width = wettedArea / 2;
  expect(end.limit.event).toBe('slips');
  expectNear(from + end.limit.value, (width - Math.sqrt(width ** 2 - 4 * hollows * volume)) / (2 * hollows), 0.002);
});

const CHIP = {
  unit: 'mm',
  liquid: { surfaceTension: '72 mN/m' },
  substrate: {
    angle: two(120, 98),
    patches: [{ shape: 'stripe', axis: 'x', name: 'next', center: 5, width: 10, angle: two(120, 98) }],
    dielectric: { thickness: '1 um', permittivity: 3 },
  },
};
const voltageFor = (from: number, to: number): number =>
  Math.sqrt(((Math.cos(to * RADIANS) - Math.cos(from * RADIANS)) * 2 * 0.072 * 1e-6) / (3 * 8.8541878128e-12));

test.each([
  [3, 'slips', voltageFor(120, 108)],
  [2, 'slips', voltageFor(120, 108)],
  [2, 'slides', voltageFor(120, 98)],
])("in %dD a drop half on an electrode %s at Young and Lippmann's voltage", async (dimension, until, volts) => {
  const limit = { vary: 'voltage', electrodes: ['next'], to: '80 V', until };
  expectLimit(await run({ ...CHIP, dimension, drops: [{ volume: 1, angle: 108 }], limit }), until, volts);
});

test('a drop on posts changes its footing before it slides', async () => {
  const scene = {
    dimension: 2,
    substrate: { angle: 120 },
    solids: [{ shape: 'box', center: [0, 0.25], size: [0.1, 0.5], angle: two(125, 105), repeat: { pitch: 0.25 } }],
    drops: [{ center: [0, 0.5], radius: 0.55, angle: 130 }],
    gravity: { capillaryLength: 1.2 },
  };
  const first = await run({ ...scene, limit: { vary: 'tilt', to: 90 } });
  const last = await run({ ...scene, limit: { vary: 'tilt', to: 90, until: 'slides' } });
  expect([first.limit.event, last.limit.event]).toEqual(['lands', 'slides']);
  expect(kindsOf(last)).toContain('land');
  const tilted = (share: number) => run({ ...scene, stages: [{ tilt: share * last.limit.value }] });
  expect((await tilted(0.97)).status).toBe('equilibrium');
  expect(last.limit.value).toBeGreaterThan(2 * first.limit.value);
});

test('a search for a slip goes on from a checkpoint as it would have', async () => {
  const scene = { ...PAD, limit: filling(1, 'slips') } as Scene;
  const first = await Simulation.create(scene, { backend: 'cpu' });
  while ((first.summary().limitPath?.at(-1)?.value ?? 0) < 0.1) await first.step();
  const checkpoint = JSON.parse(JSON.stringify(first.checkpoint()));
  const second = await Simulation.create(scene, { backend: 'cpu', checkpoint });
  const [whole, resumed] = [await first.run(), await second.run()];
  await Promise.all([first.dispose(), second.dispose()]);
  expect([resumed.limit, resumed.limitPath]).toEqual([whole.limit, whole.limitPath]);
});

test.each([
  [
    { vary: 'voltage', electrodes: ['nxet'], to: 50 },
    /limit\.electrodes\[0\]: is not an electrode\. Choose from: "next"/,
  ],
  [{ vary: 'voltage', to: 50 }, /limit\.electrodes: is missing/],
  [{ vary: 'volume', to: 2, until: 'slip' }, /limit\.until: "slip" is not known/],
])('%j is refused', async (limit, message) => {
  await expect(Simulation.create({ ...CHIP, drops: [{ volume: 1 }], limit } as Scene)).rejects.toThrow(message);
});
