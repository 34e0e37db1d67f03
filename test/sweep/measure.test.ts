import { expect, test } from 'vitest';
import { measureRun } from '../../src/app/sweep/measure.js';
import { phaseOf } from '../../src/app/sweep/phase.js';
import { type Result, resultSchema } from '../../src/app/sweep/record.js';
import { type Scene, Simulation } from '../../src/node.js';

async function resultOf(scene: Scene): Promise<Result> {
  const simulation = await Simulation.create(scene, { backend: 'cpu' });
  await simulation.run();
  await simulation.dispose();
  return resultSchema.parse(measureRun(simulation));
}

test('hemispheres are measured as geometry has them', async () => {
  const drops = [
    { center: [0, 0], radius: 1 },
    { center: [9, 0], radius: 2 },
  ];
  const result = await resultOf({ substrate: { angle: 90 }, drops, stop: { time: 0 } });
  const exact = {
    volume: 6 * Math.PI,
    largestVolume: (16 * Math.PI) / 3,
    area: 10 * Math.PI,
    wettedArea: 5 * Math.PI,
    apexHeight: 2,
    centroidX: 8,
    centroidZ: (3 / 8) * (17 / 9),
    wettedLength: 12,
    wettedWidth: 4,
    meanAngle: 90,
  };
  for (const [name, value] of Object.entries(exact)) {
    expect(Number(result.measures?.[name as keyof typeof exact]) / value, name).toBeCloseTo(1, 2);
  }
  expect(phaseOf(result)).toBe('2 drops');
  expect(result.outline).toHaveLength(2);
});

test('a ring of liquid has a hole', async () => {
  const drops = Array.from({ length: 8 }, (_, i) => ({
    center: [Math.cos((i * Math.PI) / 4), Math.sin((i * Math.PI) / 4)],
    radius: 0.55,
  }));
  expect(phaseOf(await resultOf({ substrate: { angle: 90 }, drops, stop: { time: 0 } }))).toBe('1 drop, 1 hole');
});

test('a free circle has no contact angle, and a round sketch', async () => {
  const result = await resultOf({ dimension: 2, drops: [{ shape: 'circle', center: [3, 5], radius: 1 }] });
  expect(phaseOf(result)).toBe('1 drop, free');
  expect(result.measures).not.toHaveProperty('meanAngle');
  const [loop] = result.outline ?? [];
  for (let i = 0; i < loop.length; i += 2)
    expect(Math.abs(Math.hypot(loop[i] - 100, loop[i + 1] - 100) - 100)).toBeLessThan(2);
});

test('a hemisphere that dries is measured by its lifetime, ρr²/2Dc', async () => {
  const { status, measures } = await resultOf({
    unit: 'um',
    liquid: { surfaceTension: '72 mN/m', density: '1000 kg/m^3' },
    vapour: { diffusivity: '25 mm^2/s', saturation: '20 g/m^3' },
    substrate: { angle: 90 },
    drops: [{ radius: 20 }],
  });
  expect(status).toBe('vanished');
  expect(measures?.elapsed).toBeCloseTo(0.4, 2);
});
