import { describe, expect, test } from 'vitest';
import { integralsOf } from '../../src/mesh/integrals.js';
import { isSound } from '../../src/mesh/soundness.js';
import { untangled } from '../../src/mesh/untangle.js';
import { Simulation } from '../../src/node.js';
import { baseRadiusOf, disc, expectNear, kindsOf, onPlainWall, run } from './run.js';

/** A rebuild on a lattice takes heat steps of its own, so a run that has none counts at most one for each round. */
async function runCounting(scene, timeStep, steps) {
  const nodes = [];
  const timed = { ...scene, method: { timeStep, estimate: false }, stop: { time: steps * timeStep } };
  const result = await run(timed, { onStep: (simulation) => nodes.push(simulation.progress().nodes) });
  expect(result.status).toBe('finished');
  expect(result.steps).toBeLessThanOrEqual(nodes.length);
  return { ...result, nodes };
}

const volumeOfCap = (radius, degrees) => {
  const height = radius * Math.tan((degrees * Math.PI) / 360);
  return (Math.PI * height * (3 * radius ** 2 + height ** 2)) / 6;
};

test('smoothing mends a fold and a dip under the wall, and moves no node far from them', async () => {
  const simulation = await Simulation.create(onPlainWall(3, 90, { method: { timeStep: 2e-4 } }), { backend: 'cpu' });
  const { mesh, points } = simulation.engine.state.bodies[0].surface;
  await simulation.dispose();
  const [start, middle, end] = mesh.rim;
  const inner = mesh.elements.subarray(6 * Math.floor(mesh.elements.indexOf(middle) / 6)).find((n) => !mesh.onRim[n]);
  const tangled = points.slice();
  for (let c = 0; c < 2; c++) tangled[3 * start + c] += 1.5 * (points[3 * end + c] - points[3 * start + c]);
  tangled[3 * inner + 2] = -0.01;
  expect(isSound({ mesh, points: tangled })).toBe(false);

  const { surface: smooth } = untangled({ mesh, points: tangled });
  expect(isSound(smooth)).toBe(true);
  expectNear(integralsOf(smooth).volume / integralsOf({ mesh, points }).volume, 1, 1e-3);
  const moved = [...mesh.onRim.keys()].filter((n) =>
    [0, 1, 2].some((c) => smooth.points[3 * n + c] !== points[3 * n + c]),
  );
  const away = (n) => Math.hypot(...[0, 1, 2].map((c) => points[3 * n + c] - points[3 * start + c]));
  expect(Math.max(...moved.map(away))).toBeLessThan(0.12);
});

describe('a timed run edits its drop where it must', () => {
  test('a line that crosses the edges of a chequer takes each step once, on about as many nodes', async () => {
    const square = (at) => ({
      shape: 'rectangle',
      center: [at, at],
      size: [0.1, 0.1],
      angle: 45,
      repeat: { pitch: 0.2 },
    });
    const substrate = { angle: 110, patches: [square(0), square(0.1)] };
    const drops = [{ center: [0.03, 0.01], radius: 0.25, angle: 120 }];
    const { steps, nodes, drop } = await runCounting({ substrate, drops }, 2e-4, 30);
    expect(steps).toBe(30);
    expect(Math.max(...nodes)).toBeLessThan(1.25 * nodes[0]);
    expectNear(drop.volume / volumeOfCap(0.25, 120), 1, 1e-9);
  });

  test("a thin film's edge retreats at θ over its thickness", async () => {
    // It is a travelling wave of the flow. What the edge gives up lifts the rest of the film evenly.
    const [start, slope, angle, time] = [1, 8, 130, 0.008];
    const thickness = (r) => Math.tan((slope * Math.PI) / 360) * (1 - r * r);
    const lift = (r) => (Math.tan((slope * Math.PI) / 360) * (1 - r * r) ** 2) / (2 * r * r);
    let radius = start;
    for (let t = 0; t < time; radius -= 1e-4)
      t += (1e-4 * (thickness(radius) + lift(radius))) / ((angle * Math.PI) / 180);

    const scene = { substrate: { angle }, drops: [{ radius: start, angle: slope }] };
    const [coarse, fine] = [await runCounting(scene, time / 6, 6), await runCounting(scene, time / 24, 24)];
    // The error is of first order in σ, which halves. The wave is as wide as the film is thick.
    expectNear(2 * baseRadiusOf(fine.drop) - baseRadiusOf(coarse.drop), radius, thickness(radius) + lift(radius));
  });

  test('a film breaks up on pads, and leaves a drop on each that it uncovers', async () => {
    const substrate = { angle: 130, patches: [{ ...disc(0.3, 20), repeat: { pitch: 1 } }] };
    const result = await runCounting({ substrate, drops: [{ center: [0.03, 0.02], radius: 2, angle: 5 }] }, 0.002, 20);
    expect(new Set(kindsOf(result))).toEqual(new Set(['split']));
    const pads = result.drops.map(({ centroid: [x, y] }) => `${Math.round(x) + 0} ${Math.round(y) + 0}`);
    expect(pads).toEqual(expect.arrayContaining(['-1 -1', '-1 1', '1 -1', '1 1']));
    expectNear(result.drops.reduce((sum, { volume }) => sum + volume, 0) / volumeOfCap(2, 5), 1, 1e-9);
  });
});

test('a small drop that is still costs no steps of its own while another moves, and ends as it would alone', async () => {
  const small = { center: [2], radius: 0.05, angle: 60 };
  const scene = { dimension: 2, substrate: { angle: 50 }, method: { timeStep: 1e-3 }, stop: { time: 0.06 } };
  const both = await run({ ...scene, drops: [{ center: [0], radius: 0.5 }, small] });
  const alone = await run({ ...scene, drops: [small] });
  expect(alone.steps).toBeGreaterThanOrEqual(240);
  expect(both.steps).toBeLessThan(alone.steps / 2);
  expectNear(baseRadiusOf(both.drops[1]) / baseRadiusOf(alone.drop), 1, 0.005);
});
