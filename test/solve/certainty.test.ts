import { describe, expect, test } from 'vitest';
import { type Scene, Simulation } from '../../src/node.js';
import { type Body, resting } from '../../src/solve/body.js';
import { beginSharp } from '../../src/solve/implicit/refinement.js';
import { inheritance, settled } from '../../src/solve/inheritance.js';
import { inspectSymmetry, symmetryOf } from '../../src/solve/lopsided.js';
import type { TopologyEvent } from '../../src/solve/outcome.js';
import { read } from '../scene/read.js';
import { started } from '../solid/samples.js';
import { disc, kindsOf, run, stripe } from './run.js';

const LOPSIDED = /uncertain: the scene is symmetric.*lopsided/;

describe('a scene with a mirror', () => {
  const onRod = (x: number) => ({
    dimension: 2,
    solids: [{ shape: 'circle', center: [0, 0], radius: 0.5, angle: 60 }],
    drops: [{ shape: 'circle', center: [x, 0.5], radius: 0.25 }],
    gravity: { capillaryLength: 1 },
  });
  const pair = (radius: number, more = {}) => ({
    dimension: 2,
    substrate: { angle: 40 },
    drops: [
      { center: [-0.4], radius: 0.3 },
      { center: [0.4], radius },
    ],
    ...more,
  });

  test('is certain where its drops merge and fill a pad', async () => {
    const result = await run(pair(0.3, { substrate: { angle: 100, patches: [stripe('x', 0, 1.6, 15)] } }));
    expect([kindsOf(result), result.uncertain]).toEqual([['merge'], false]);
    expect(result.drop.centroid[0]).toBeCloseTo(0, 2);
  });

  test('is certain where a drop is set beside the top of a rod, and runs down', async () => {
    const { drop, uncertain } = await run(onRod(0.05));
    expect([drop.centroid[1] < -0.5, uncertain]).toEqual([true, false]);
  });

  const ripening = { substrate: { angle: 100 }, conserve: 'total', stop: 'minimum', stages: [{}, { volume: 0.2 }] };

  test('is uncertain where one of two equal drops takes all, in later stages and after a checkpoint too', async () => {
    const first = await Simulation.create(pair(0.3, ripening) as Scene, { backend: 'cpu' });
    await first.step();
    const checkpoint = JSON.parse(JSON.stringify(first.checkpoint()));
    await first.dispose();
    const second = await Simulation.create(pair(0.3, ripening) as Scene, { backend: 'cpu', checkpoint });
    const summary = await second.run();
    await second.dispose();
    expect(kindsOf(summary)).toEqual(['vanish']);
    expect(summary.stages?.map(({ uncertain }) => uncertain)).toEqual([true, true]);
    expect(summary.warnings).toEqual([expect.stringMatching(LOPSIDED)]);
  });

  test('is certain where they were not equal', async () => {
    const result = await run(pair(0.28, ripening));
    expect([kindsOf(result), result.uncertain]).toEqual([['vanish'], false]);
  });
});

const pads = (count: number[]) => ({
  substrate: { angle: 100, patches: [{ ...disc(0.35, 15, [-1, -1]), repeat: { pitch: 1, count } }] },
});
const posts = (count: number[]) => ({
  substrate: { angle: 100 },
  solids: [{ shape: 'box', center: [-1, -1, 0.1], size: [0.5, 0.5, 0.2], angle: 60, repeat: { pitch: 2, count } }],
});

test.each([
  ['3 × 3 pads', pads([3, 3]), true],
  ['2 × 2 pads', pads([2, 2]), false],
  ['2 × 2 posts', posts([2, 2]), true],
  ['one post', posts([1, 1]), false],
])('a drop that has left the middle of %s is lopsided only if nothing drew it', async (_, ground, lopsided) => {
  const capAt = (at: number) => started({ substrate: { angle: 100 }, drops: [{ center: [at, at], radius: 0.2 }] });
  const [start, end] = [await capAt(0), await capAt(-0.55)];
  const { problem } = await read({ ...ground, drops: [{ radius: 0.2 }] });
  const symmetry = symmetryOf(start.bodies, start.problem);
  expect(symmetry?.kept).toHaveLength(6);
  const found = symmetry && inspectSymmetry(symmetry, end.bodies, problem);
  expect([found?.lopsided !== undefined, found?.symmetry?.kept.length]).toEqual([lopsided, lopsided ? undefined : 1]);
});

describe('a change of topology', async () => {
  const [plain] = (await started({ substrate: { angle: 90 }, drops: [{ radius: 0.3 }] })).bodies;
  const dense = { ...plain, feature: 0.1 * plain.size };
  const event = (kind: TopologyEvent['kind']) => [{ kind, time: 0, at: [1, 2, 3], before: [], after: [] }];
  const doubt = { cause: 'marginal' as const, at: [0, 0] };

  test('hands on the doubt of either parent', () => {
    expect(inheritance([plain, resting(dense, 'equilibrium', { doubt })], event('merge')).doubt).toBe(doubt);
    expect(inheritance([{ ...plain, doubt }], event('split')).doubt).toBe(doubt);
  });

  test('cuts off the check of a way over a dense pattern, unless that had ended', () => {
    expect(inheritance([beginSharp(dense, null)], event('split')).doubt).toEqual({ cause: 'unchecked', at: [1, 2] });
    expect(inheritance([beginSharp(dense, null)], []).doubt).toBeUndefined();
    expect(inheritance([beginSharp(plain, null), resting(dense, 'equilibrium')], event('merge')).doubt).toBeUndefined();
  });

  test('is in doubt where it is the third tear on one way to rest', () => {
    const torn = (body: Body): Body => ({ ...body, ...inheritance([body], event('split')) });
    const twice = torn(torn(plain));
    expect([twice, torn(twice), torn(settled(twice))].map((body) => body.doubt?.cause)).toEqual([
      undefined,
      'eventful',
      undefined,
    ]);
  });
});
