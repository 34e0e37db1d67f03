import { describe, expect, test } from 'vitest';
import { cap } from '../../bench/references/closed-forms.js';
import { baseRadiusOf, contactOf, expectNear, run } from './run.js';

const sticky = (dimension, angle, method, more = {}) => ({
  dimension,
  substrate: { angle: { advancing: 100, receding: 60 } },
  drops: [{ volume: 0.1, angle }],
  method,
  ...more,
});

describe('threshold dynamics with hysteresis', () => {
  test.each([
    ['wedge', 'cpu', 2, 2e-4, 300],
    ['classic', 'cpu', 2, 2e-4, 300],
    ['wedge', 'webgpu', 3, 2e-3, 12],
  ])(
    'leaves a line within its interval where it is: %s on %s in %iD',
    async (wall, backend, dimension, timeStep, steps) => {
      const { drop } = await run(sticky(dimension, 92, { timeStep, wall }, { stop: { time: steps * timeStep } }), {
        backend,
      });
      const { baseRadius } = cap(0.1, 92, dimension);
      // In 3D a remesh puts new nodes on the line's parabolas, which are not quite its circle.
      const within = dimension === 3 ? 1e-5 : 1e-12;
      for (const [x, y] of contactOf(drop))
        expectNear(dimension === 3 ? Math.hypot(x, y) : Math.abs(x), baseRadius, within);
    },
  );

  test.each([
    [130, 100],
    [40, 60],
  ])('takes a cap of %i° to one of %i°, and no further', async (start, end) => {
    const { drop } = await run(sticky(3, start, { timeStep: 1e-3 }));
    expectNear(baseRadiusOf(drop) / cap(0.1, end).baseRadius, 1, 0.003);
  });

  test("follows a goniometer's loop", async () => {
    const { stages } = await run(sticky(2, 80, { timeStep: 2e-4 }, { ramp: { volume: [0.125, 0.3, 0.2, 0.06] } }));
    const exact = [cap(0.1, 80, 2), cap(0.3, 100, 2), cap(0.3, 100, 2), cap(0.06, 60, 2)];
    for (const [i, { baseRadius }] of exact.entries())
      expectNear(baseRadiusOf(stages[i].drops[0]) / baseRadius, 1, 0.003);
  });

  test('holds a drop on a slope while its weight is less than cos(receding) − cos(advancing)', async () => {
    const travel = async (share) => {
      const gravity = { capillaryLength: Math.sqrt(0.1 / (share * (0.5 - Math.cos((100 * Math.PI) / 180)))), tilt: 90 };
      const at = async (time) =>
        (await run(sticky(2, 80, { timeStep: 5e-4 }, { gravity, stop: { time } }))).drop.centroid[0];
      return (await at(0.5)) - (await at(0.35));
    };
    expect(Math.abs(await travel(0.96))).toBeLessThan(2e-4);
    expect(await travel(1.04)).toBeGreaterThan(4e-3);
  });
});
