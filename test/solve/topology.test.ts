import { describe, expect, test } from 'vitest';
import { cap, heavyDrop, hemisphereVolume } from '../../bench/references/closed-forms.js';
import { faultsOf, intersects, totalVolume } from '../../bench/soak/inspect.js';
import { randomScene } from '../../bench/soak/scenes.js';
import { loadScene, Simulation } from '../../src/node.js';
import { disc, expectCap, expectNear, kindsOf, run, stripe } from './run.js';

const at = (dimension, x, radius, more = {}) => ({ center: dimension === 3 ? [x, 0] : [x], radius, ...more });

/** Runs a scene, and checks its measured volume at the start and after each change in the number of events. */
function runKeeping(volume, scene) {
  let step = 0;
  const onStep = (simulation) => {
    const { drops } = simulation.progress();
    if (step++ % 5 === 0 || drops !== scene.drops.length)
      expectNear(totalVolume({ drops: simulation.state().drops }) / volume, 1, 1e-4);
  };
  return run(scene, { onStep });
}

describe('merging', () => {
  test.each([2, 3])('two spreading %iD drops become one cap of their joint volume', async (dimension) => {
    const volume = hemisphereVolume(0.2, dimension) + hemisphereVolume(0.15, dimension);
    const drops = [at(dimension, -0.2, 0.2), at(dimension, 0.2, 0.15)];
    const result = await runKeeping(volume, { dimension, substrate: { angle: 45 }, drops });
    expect(kindsOf(result)).toEqual(['merge']);
    expect(result.events[0].time).toBeGreaterThan(0);
    expectCap(result.drop, cap(volume, 45, dimension), 0.001);
  });

  test('they merge at a given time step too', async () => {
    const scene = {
      substrate: { angle: 45 },
      drops: [at(3, -0.23, 0.2), at(3, 0.23, 0.2)],
      method: { timeStep: 0.001 },
      stop: { time: 0.02 },
    };
    const result = await runKeeping(2 * hemisphereVolume(0.2), scene);
    expect([result.status, result.drops.length, kindsOf(result)]).toEqual(['finished', 1, ['merge']]);
  });

  test.each([
    [2, 0.01],
    [2, 0.001],
    [3, 0.01],
  ])(
    '%iD drops stay apart at twice the gap that a tolerance of %f allows, and merge at half',
    async (dimension, tolerance) => {
      for (const [gaps, count] of [
        [2, 2],
        [0.5, 1],
      ]) {
        const x = 0.3 + (gaps * tolerance * 0.3) / 2;
        const drops = [at(dimension, -x, 0.3), at(dimension, x, 0.3)];
        expect((await run({ dimension, substrate: { angle: 90 }, drops, method: { tolerance } })).drops).toHaveLength(
          count,
        );
      }
    },
  );

  test('drops that overlap at the start are their union', async () => {
    const lens = (Math.PI * (4 * 0.3 + 0.4) * (2 * 0.3 - 0.4) ** 2) / 12;
    const volume = 2 * hemisphereVolume(0.3) - lens / 2;
    const { drops } = await runKeeping(volume, {
      substrate: { angle: 100 },
      drops: [at(3, -0.2, 0.3), at(3, 0.2, 0.3)],
    });
    expect(drops).toHaveLength(1);
    expectCap(drops[0], cap(volume, 100), 0.001);
  });
});

describe('several drops', () => {
  const radius = 0.3 / Math.cbrt(100);
  const pair = { substrate: { angle: 70 }, drops: [at(3, 0, 0.3), at(3, 0.6, radius)] };

  test('a small drop beside one a hundred times its volume survives', async () => {
    const { drops, events } = await run(pair);
    expect(events).toEqual([]);
    expectCap(drops[1], cap(hemisphereVolume(radius), 70), 0.003 * radius);
  });

  test('if only the total is kept, the large one drinks it', async () => {
    const result = await runKeeping(1.01 * hemisphereVolume(0.3), { ...pair, conserve: 'total' });
    expect([result.drops.length, kindsOf(result)]).toEqual([1, ['vanish']]);
  });

  test('without conservation a sphere vanishes at t = r₀²/4', async () => {
    const drops = [{ shape: 'sphere', center: [0, 0, 0], radius: 0.2 }];
    const result = await run({ drops, conserve: 'none', method: { timeStep: 0.00025 }, stop: { time: 0.02 } });
    expect([result.status, result.drops, kindsOf(result)]).toEqual(['vanished', [], ['vanish']]);
    expectNear(result.events[0].time, 0.01, 0.0006);
  });

  test('a hexagram loses area at the rate 2π', async () => {
    const { scene } = await loadScene('examples/paper-1-hexagram.json');
    const { drop } = await run({ ...scene, stop: { time: 0.1 } });
    expectNear(drop.volume, Math.sqrt(3) * 0.64 - 0.2 * Math.PI, 0.0096);
  });

  test('two starting shapes on one pattern pin at different edges', async () => {
    for (const [name, edge] of [
      ['tall', 0.4],
      ['flat', 0.6],
    ]) {
      const { drop } = await run(await loadScene(`examples/paper-4-${name}.json`));
      expectNear(drop.contactPoints[1][0], edge, 0.03);
    }
  });
});

describe('tearing', () => {
  test.each([
    ['on its way to rest', {}],
    ['at a given time step', { method: { timeStep: 0.001 }, stop: { time: 0.12 } }],
  ])('a drop splits evenly over a hydrophobic stripe, %s', async (_, more) => {
    const volume = hemisphereVolume(0.25);
    const scene = { substrate: { angle: 30, patches: [stripe('x', 0, 0.3, 150)] }, drops: [at(3, 0, 0.25)], ...more };
    const result = await runKeeping(volume, scene);
    expect(kindsOf(result)).toEqual(['split']);
    expect(result.drops).toHaveLength(2);
    for (const drop of result.drops) expectNear(drop.volume / volume, 0.5, 0.02);
  });

  test('the finger that a split leaves draws back at a given time step, and does not run wild', async () => {
    const substrate = { angle: 30, patches: [stripe('x', 0, 0.3, 150)] };
    const scene = { substrate, drops: [at(3, 0, 0.251)], method: { timeStep: 0.001 }, stop: { time: 0.05 } };
    const result = await runKeeping(hemisphereVolume(0.251), scene);
    expect(kindsOf(result)).toEqual(['split']);
    expectNear(result.drops[0].volume / hemisphereVolume(0.251), 0.5, 0.01);
  });

  const ring = [0, 1, 2, 3, 4, 5].map((k) => ({
    center: [0.33 * Math.cos((k * Math.PI) / 3), 0.33 * Math.sin((k * Math.PI) / 3)],
    radius: 0.2,
  }));

  test('the dry hole in a ring of liquid closes on a plain wall', async () => {
    const result = await run({ substrate: { angle: 50 }, drops: ring });
    expect(kindsOf(result)).toEqual(['hole-closes']);
    expectCap(result.drop, cap(result.drop.volume, 50), 0.002);
  });

  test('a dry hole opens where a film thinner than the kernel covers a hydrophobic spot', async () => {
    const substrate = { angle: 170, patches: [disc(1, 10), disc(0.3, 150)] };
    const drops = [at(3, 0, 1, { angle: 8 })];
    const result = await run({ substrate, drops, method: { timeStep: 0.004 }, stop: { time: 0.04 } });
    expect(kindsOf(result)).toEqual(['hole-opens']);
    const reaches = result.drop.contactLines.map((loop) => Math.max(...loop.map(([x]) => x)));
    expectNear(Math.min(...reaches), 0.3, 0.05);
  });

  test('drops that join up along a round track leave a dry hole within it', async () => {
    const substrate = { angle: 140, patches: [disc(0.5, 25), disc(0.25, 140)] };
    const drops = [0.375, -0.375].map((x) => at(3, x, 0.19));
    const result = await run({ substrate, drops });
    expect([result.status, result.drops.length, result.drop.contactLines.length]).toEqual(['equilibrium', 1, 2]);
    expect(kindsOf(result)).toContain('hole-opens');
  });
});

describe('the wall', () => {
  test.each([60, 160])(
    'a sphere lands on a wall of %i° and takes the shape of a drop that began there',
    async (angle) => {
      const volume = 2 * hemisphereVolume(0.24);
      const drops = [{ shape: 'sphere', center: [0, 0, 0.28], radius: 0.24 }];
      const result = await runKeeping(volume, { substrate: { angle }, drops, gravity: { capillaryLength: 0.4 } });
      expect(kindsOf(result)).toEqual(['land']);
      expectCap(result.drop, heavyDrop(volume, angle, 0.4), 0.001);
    },
  );

  test('a heavy hanging drop pinches off, leaves a small cap behind, and falls', async () => {
    const gravity = { capillaryLength: 0.15, tilt: 180 };
    const result = await runKeeping(hemisphereVolume(0.3), {
      substrate: { angle: 50 },
      drops: [at(3, 0, 0.3)],
      gravity,
    });
    expect([result.status, kindsOf(result)]).toEqual(['not-converged', ['split', 'leave']]);
    expect(result.reason).toContain('falling');
    const [left, falling] = [...result.drops].sort((a, b) => a.volume - b.volume);
    expect(falling.wettedArea).toBe(0);
    expect(falling.volume).toBeGreaterThan(0.98 * hemisphereVolume(0.3));
    for (const [, , angle] of left.contactLines[0]) expectNear(angle, 50, 1);
  });
});

describe('a slice of the soak', () => {
  test('its check sees surfaces that cross', async () => {
    for (const dimension of [2, 3]) {
      const [a, b] = await Promise.all(
        [0, 0.31].map((x) =>
          run({ dimension, substrate: { angle: 90 }, drops: [at(dimension, x, 0.3)], stop: { time: 1e-3 } }),
        ),
      );
      expect([intersects(a.meshes), intersects([...a.meshes, ...b.meshes])]).toEqual([false, true]);
    }
  });

  test.each(Array.from({ length: 14 }, (_, seed) => seed))('scene %i comes to rest whole', async (seed) => {
    const simulation = await Simulation.create(randomScene(seed), { backend: 'cpu' });
    const volume = totalVolume(simulation.summary());
    const summary = await simulation.run();
    expect([summary.status, faultsOf(summary, simulation.meshes(), volume)]).toEqual(['equilibrium', []]);
    await simulation.dispose();
  });
});
