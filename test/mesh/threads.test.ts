import { spawnSync } from 'node:child_process';
import { afterEach, expect, test, vi } from 'vitest';

afterEach(() => {
  vi.unstubAllGlobals();
  vi.resetModules();
});

/** Every parallel loop of the geometry, on a mesh of 32 ranges, in kernels that are loaded afresh. */
async function kernelsOn(threads: number, repeats: number) {
  const { limitThreads } = await import('../../src/compute/threads/limit.js');
  const { quadraticEnergy } = await import('../energy/factored.js');
  const { sheetGaps } = await import('../../src/mesh/facing.js');
  const { integralsOf } = await import('../../src/mesh/integrals.js');
  const { nodeNormals } = await import('../../src/mesh/normals.js');
  const { findFaults } = await import('../../src/mesh/edit/sizing.js');
  const { evenSizing, hemisphere, mapped } = await import('./shapes.js');
  await (await import('../../src/compute/threads/shared-kernels.js')).loadHelpers(threads);
  limitThreads(threads);
  const round = hemisphere(0.04);
  const digests = new Set<string>();
  let residual = 0;
  for (let i = 0; i < repeats; i++) {
    const surface = mapped(round, (x, y, z) => [x + 0.3 * z * z, 0.05 * y, z]);
    const normals = nodeNormals(surface);
    const { faults, wishes } = findFaults(surface, evenSizing(0.03), { walled: true }, true);
    const { sizes } = wishes;
    const potential = { alongX: 0, alongZ: 1, originX: 0 };
    const load = { pressure: 0, potential, moments: [[1, 0, 0, 0]], origin: [0, 0, 0], unit: 1 };
    const energy = quadraticEnergy(surface, normals, load);
    energy.factor(1e4, new Float64Array(surface.mesh.nodeCount));
    const solution = energy.solve(sizes);
    // Under so much damping the matrix is the mass's, which takes a swelling by 1 to each node's area.
    const swelling = quadraticEnergy(round, nodeNormals(round), load);
    swelling.factor(1e14, new Float64Array(surface.mesh.nodeCount));
    residual = Math.max(...swelling.solve(swelling.constraints[0].gradient).map((x) => Math.abs(1e14 * x - 1)));
    const chords = sheetGaps(surface, { reach: 0.2, cosine: -0.5, most: Infinity, isShielded: () => false });
    expect(chords.length).toBeGreaterThan(50);
    const arrays = [normals, sizes, energy.gradient, energy.constraints[1].gradient, solution];
    const numbers = JSON.stringify([integralsOf(surface), faults, chords]);
    digests.add(numbers + arrays.map((values) => Buffer.from(values.slice().buffer).toString('base64')));
    // A helper starts between turns of the event loop.
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  vi.resetModules();
  return { digests: [...digests], residual };
}

test('the geometry has the same bits on any number of threads, and in memory that is not shared', async () => {
  const alone = await kernelsOn(1, 1);
  expect(alone.residual).toBeLessThan(1e-4);
  expect((await kernelsOn(4, 6)).digests).toEqual(alone.digests);
  vi.stubGlobal('crossOriginIsolated', false);
  vi.stubGlobal('SharedArrayBuffer', undefined);
  expect((await kernelsOn(4, 1)).digests).toEqual(alone.digests);
});

test('a small drop starts no thread, and a large one does', () => {
  const script = `
    import { Simulation } from './dist/node.js';
    const workers = [];
    process.on('worker', (worker) => workers.push(worker.on('error', console.error)));
    for (const tolerance of [0.01, 1e-6]) {
      const patches = [{ shape: 'stripe', axis: 'y', center: 0, width: 0.3, angle: 50 }];
      const scene = { substrate: { angle: 110, patches }, drops: [{ center: [0, 0], radius: 0.2 }], method: { tolerance } };
      const simulation = await Simulation.create(scene, { backend: 'cpu', threads: 2 });
      while (!simulation.done && workers.length === 0) {
        await simulation.step();
        await new Promise((resolve) => setImmediate(resolve));
      }
      console.log(String(workers.length));
    }`;
  const call = ['--input-type=module', '--eval', script];
  const { status, stdout, stderr } = spawnSync(process.execPath, call, { encoding: 'utf8', timeout: 60_000 });
  expect({ status, stdout, stderr }).toEqual({ status: 0, stdout: '0\n1\n', stderr: '' });
});
