import { describe, expect, test } from 'vitest';
import { cap, pinnedCap } from '../../bench/references/closed-forms.js';
import { baseRadiusOf, contactOf, disc, expectCap, expectNear, run, stripe } from './run.js';

/** Bands of 60° and 110° in turn, each `width` wide, with one of 60° in the middle. */
function bands(dimension, width, reach) {
  if (dimension === 2) return { angle: 110, patches: [{ ...stripe('x', 0, width, 60), repeat: { pitch: 2 * width } }] };
  const count = 2 * Math.ceil(reach / (2 * width)) + 1;
  return {
    angle: 110,
    patches: Array.from({ length: count }, (_, k) => disc((count - k - 0.5) * width, k % 2 ? 110 : 60)),
  };
}

/** Walks a cap's edge to where the ground first holds it. */
function firstRest(dimension, width, from, volume) {
  const youngAt = (radius) => (Math.floor(radius / width + 0.5) % 2 ? 110 : 60);
  const excess = (radius) => pinnedCap(volume, radius, dimension).angle - youngAt(radius);
  const way = Math.sign(excess(from));
  let radius = from;
  while (way * excess(radius) > 0) radius += (way * width) / 50;
  return radius;
}

const chequers = (cell, angles = [110, 60]) => ({
  angle: angles[0],
  patches: [0, cell].map((at) => ({
    shape: 'rectangle',
    center: [at, at],
    size: [cell, cell],
    angle: angles[1],
    repeat: { pitch: 2 * cell },
  })),
});

describe('on bands and rings', () => {
  test.each([
    [2, 0.0024],
    [2, 0.04],
    [3, 0.02],
  ])('in %iD, %f wide, a ramp ends at the first edge that holds the line', async (dimension, width) => {
    const volume = [1, 2.5, 0.6];
    const drops = [{ volume: 1, angle: 140 }];
    const { stages } = await run({ dimension, substrate: bands(dimension, width, 1.2), drops, ramp: { volume } });
    let radius = cap(1, 140, dimension).baseRadius;
    for (const [i, stage] of stages.entries()) {
      radius = firstRest(dimension, width, radius, volume[i]);
      expectNear(baseRadiusOf(stage.drops[0]), radius, width / 10);
      expect(stage.uncertain).toBe(false);
    }
    expect(stages).toHaveLength(3);
  });

  test('a kernel wider than the bands runs over their edges, and its result is called uncertain', async () => {
    const scene = { dimension: 2, drops: [{ volume: 1, angle: 140 }], method: { timeStep: 2e-3 } };
    const { drop, uncertain, warnings } = await run({ ...scene, substrate: bands(2, 0.01) });
    expect(baseRadiusOf(drop)).toBeGreaterThan(firstRest(2, 0.01, cap(1, 140, 2).baseRadius, 1) + 0.01);
    expect(uncertain).toBe(true);
    expect(warnings.join()).toContain('method.timeStep');
    expect((await run({ ...scene, substrate: { angle: 60 } })).uncertain).toBe(false);
  });
});

describe('on chequers', () => {
  const scene = { substrate: chequers(0.2), drops: [{ center: [0.03, 0.05], volume: 0.3, angle: 100 }] };

  test('where both are certain, one stage and six end in the same place', async () => {
    const one = await run({ ...scene, ramp: { volume: [0.3, 0.6] } });
    const six = await run({ ...scene, ramp: { volume: [0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6] } });
    expect([one.uncertain, six.uncertain]).toEqual([false, false]);
    expectCap(six.drop, { apexHeight: one.drop.apexHeight, baseRadius: baseRadiusOf(one.drop) }, 0.002);
    for (const c of [0, 1]) {
      const furthest = ({ drop }) => Math.max(...contactOf(drop).map((point) => point[c]));
      expectNear(furthest(six), furthest(one), 0.005);
    }
  });

  test("cells that no mesh can follow give Cassie's cap, which is called uncertain", async () => {
    const { drop, uncertain, warnings } = await run({
      substrate: chequers(1e-5, [120, 50]),
      drops: [{ volume: 1, angle: 140 }],
    });
    const cassie = (Math.acos((Math.cos((120 * Math.PI) / 180) + Math.cos((50 * Math.PI) / 180)) / 2) * 180) / Math.PI;
    expectCap(drop, cap(1, cassie), 0.003);
    expect(uncertain).toBe(true);
    expect(warnings.join()).toContain('too fine');
  });
});
