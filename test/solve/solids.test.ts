import { expect, test } from 'vitest';
import { type Scene, Simulation } from '../../src/node.js';

async function run(scene: object, files: Record<string, Uint8Array> = {}) {
  const simulation = await Simulation.create(scene as Scene, { backend: 'cpu', loadFile: (name) => files[name] });
  const summary = await simulation.run();
  const state = simulation.state();
  await simulation.dispose();
  return { ...summary, state };
}

const radians = (degrees: number) => (degrees * Math.PI) / 180;
const plates = { dimension: 2, substrate: { angle: 40 }, cover: { gap: 0.2, angle: 70 } };

test('a 2D bridge is one drop of two arcs, pulls its plates together, and starts again from its result', async () => {
  const { drops, forces, state, energy } = await run({ ...plates, drops: [{ shape: 'column', volume: 0.2 }] });
  const pressure = -(Math.cos(radians(40)) + Math.cos(radians(70))) / 0.2;
  expect(drops).toHaveLength(1);
  expect(drops[0].pressure).toBeCloseTo(pressure, 2);
  const onWall = drops[0].contactPoints ?? [];
  expect(onWall.map(([, angle]) => Math.round(angle))).toEqual([40, 40]);
  expect(drops[0].contacts?.map(([[, , , angle]]) => Math.round(angle)).sort()).toEqual([40, 40, 70, 70]);
  const wetWall = onWall[1][0] - onWall[0][0];
  expect(forces?.wall[1]).toBeCloseTo(2 * Math.sin(radians(40)) - pressure * wetWall, 2);
  const wetting = wetWall * Math.cos(radians(40)) + (drops[0].wettedArea - wetWall) * Math.cos(radians(70));
  expect(energy).toBeCloseTo(drops[0].area - wetting, 9);

  const files = { 'state.json': new TextEncoder().encode(JSON.stringify(state)) };
  const again = { ...plates, drops: [{ shape: 'result', file: 'state.json' }] };
  expect((await run(again, files)).drops[0].wettedArea).toBeCloseTo(drops[0].wettedArea, 3);
  await expect(run({ ...again, cover: { gap: 0.3, angle: 70 } }, files)).rejects.toThrow(/contact line off the solids/);
});

test("a post's edge holds a cap far beyond its angle", async () => {
  const [radius, height] = [0.3, 0.3 * Math.tan(radians(60))];
  const { drops } = await run({
    solids: [{ shape: 'cylinder', center: [0, 0, -0.25], radius, length: 0.5, angle: 60 }],
    drops: [{ center: [0, 0, 0], radius: 0.25 }],
    ramp: { volume: [(Math.PI * height * (3 * radius ** 2 + height ** 2)) / 6] },
  });
  expect(drops[0].apexHeight).toBeCloseTo(height, 2);
  expect(drops[0].pressure).toBeCloseTo((2 * Math.sin(radians(120))) / radius, 1);
  for (const [, , , angle] of drops[0].contacts?.[0] ?? [[0, 0, 0, 0]]) expect(Math.abs(angle - 120)).toBeLessThan(2);
});

test('a right corner with 60° on both faces holds a drop, with no thread', async () => {
  const { status, warnings } = await run({
    substrate: { angle: 60 },
    solids: [{ shape: 'box', center: [-1, 0, 1], size: [2, 10, 2], angle: 60 }],
    drops: [{ shape: 'sphere', center: [0, 0, 0], radius: 0.4 }],
  });
  expect([status, warnings]).toEqual(['equilibrium', []]);
});

test("a box's edge holds a 2D line that arrives at under 45°", async () => {
  const angle = radians(40);
  const { drops } = await run({
    dimension: 2,
    solids: [{ shape: 'box', center: [0, -0.1], size: [0.6, 0.2], angle: 30 }],
    drops: [{ center: [0, 0], angle: 90, volume: (0.3 / Math.sin(angle)) ** 2 * (angle - Math.sin(2 * angle) / 2) }],
  });
  expect(drops[0].wettedArea).toBeCloseTo(0.6, 6);
  expect(drops[0].apexHeight).toBeCloseTo(0.3 * Math.tan(angle / 2), 3);
});

test('a line that recedes to the rim of a square well goes on down into its corners', async () => {
  const [width, depth] = [0.356, 0.29];
  const { status, drops, sharpSteps } = await run({
    substrate: { angle: 124 },
    solids: [{ shape: 'box', center: [0, 0, -depth / 2], size: [width, width, depth], angle: 129, cut: true }],
    drops: [{ shape: 'sphere', center: [0.017, -0.006, -depth], radius: 0.405 }],
  });
  expect(status).toBe('equilibrium');
  expect(sharpSteps).toBeLessThan(100);
  const lowest = (drops[0].contacts ?? []).flat().reduce((a, b) => (b[2] < a[2] ? b : a));
  expect(lowest[2]).toBeLessThan(0);
  expect(lowest.slice(0, 2).map(Math.abs)).toEqual([expect.closeTo(width / 2, 6), expect.closeTo(width / 2, 6)]);
});

test.each([
  [2, 'implicit steps', {}],
  [2, 'threshold dynamics', { method: { timeStep: 2e-4 }, stop: { time: 1e-3 } }],
  [3, 'implicit steps', {}],
  [3, 'threshold dynamics', { method: { timeStep: 1e-3 }, stop: { time: 3e-3 } }],
])('a %iD drop with a bead inside it keeps its volume, by %s', async (dimension, _, method) => {
  const at = (z) => (dimension === 3 ? [0, 0, z] : [0, z]);
  const { drops } = await run({
    dimension,
    solids: [{ shape: dimension === 3 ? 'sphere' : 'circle', center: at(0), radius: 0.1, angle: 25 }],
    drops: [{ shape: 'sphere', center: at(0.02), radius: 0.3 }],
    ...method,
  });
  const unitBall = dimension === 3 ? (4 * Math.PI) / 3 : Math.PI;
  expect(drops[0].volume / (unitBall * (0.3 ** dimension - 0.1 ** dimension))).toBeCloseTo(1, 3);
});
