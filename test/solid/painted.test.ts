import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { ScenePatch } from '../../src/scene/schema.js';
import type { CellGrid, Pattern } from '../../src/solid/pattern/pattern.js';
import { integral, largestDifference, patternOf } from '../scene/read.js';

// On a background of 90°, patches of 0° have cos θ equal to their coverage.
const painted = (...patches: object[]): Promise<Pattern> =>
  patternOf({ angle: 90, patches: patches.map((patch) => ({ angle: 0, ...patch }) as ScenePatch) });
const star = (n: number): number[][] =>
  Array.from({ length: n }, (_, k) => [Math.cos, Math.sin].map((f) => (k % 2 ? 0.4 : 0.8) * f((2 * Math.PI * k) / n)));

test.each<[string, object, number]>([
  ['disc', { shape: 'disc', center: [0.1, 0.2], radius: 0.5 }, Math.PI / 4],
  ['disc inside one cell', { shape: 'disc', center: [0.03, 0.02], radius: 0.001 }, Math.PI * 1e-6],
  ['turned ellipse', { shape: 'ellipse', semiAxes: [0.7, 0.1], rotation: 25 }, Math.PI * 0.07],
  ['rectangle', { shape: 'rectangle', center: [0.1, 0], size: [0.7, 0.31] }, 0.217],
  ['turned rectangle', { shape: 'rectangle', size: [0.7, 0.31], rotation: 33 }, 0.217],
  ['star', { shape: 'polygon', points: star(200) }, 100 * 0.32 * Math.sin(Math.PI / 100)],
  ['clockwise star', { shape: 'polygon', points: star(12).reverse() }, 0.96],
  ['stripe', { shape: 'stripe', axis: 'y', center: 0.3, width: 0.1 }, 0.2],
  ['turned stripe', { shape: 'stripe', axis: 'x', width: 0.1, rotation: 20 }, 0.2 / Math.cos(Math.PI / 9)],
  ['array of discs', { shape: 'disc', radius: 0.01, repeat: { pitch: [0.03], count: [20, 7] } }, 0.014 * Math.PI],
  ['endless array', { shape: 'disc', radius: 2e-5, repeat: { pitch: [1e-4] } }, 0.16 * Math.PI],
  [
    'overlapping copies',
    { shape: 'rectangle', size: [0.3, 0.1], repeat: { pitch: [0.07, 0.2], count: [5, 2] } },
    0.116,
  ],
])('the cells of a %s add up to its area', async (_name, patch, area) => {
  expect(integral(await painted(patch), 1)).toBeCloseTo(area, 10);
});

test('a stripe covers each cell by the length that they share', async () => {
  const pattern = await painted({ shape: 'stripe', axis: 'x', center: 2, width: 2.5 });
  expect([...pattern.average({ x: 0, y: 7, cell: 1, nx: 5, ny: 1 })]).toEqual([0.25, 1, 1, 0.25, 0]);
});

test('rectangles that share an edge leave no seam, and later ones cover earlier', async () => {
  const pattern = await painted(
    { shape: 'rectangle', center: [-0.25, 0], size: [0.5, 1], angle: 180 },
    { shape: 'rectangle', center: [-0.25, 0], size: [0.5, 1] },
    { shape: 'rectangle', center: [0.25, 0], size: [0.5, 1] },
  );
  const grid = { x: -0.613, y: -0.607, cell: 0.037, nx: 36, ny: 36 };
  const whole = await painted({ shape: 'rectangle', size: [1, 1] });
  expect(largestDifference(pattern.average(grid), whole.average(grid))).toBeLessThan(1e-13);
});

test('slanted patches that share an edge leave under a hundredth of a cell of seam', async () => {
  const triangle = (sign: number): object => ({
    shape: 'polygon',
    points: [
      [-1, -0.7],
      [1, 0.7],
      [sign, -sign],
    ],
  });
  const means = (await painted(triangle(1), triangle(-1))).average({ x: -0.2, y: -0.21, cell: 0.01, nx: 36, ny: 36 });
  expect(Math.min(...means)).toBeGreaterThan(0.99);
});

test('a checkerboard far finer than the cells has the mean of Cassie', async () => {
  const squares = (at: number): object => ({
    shape: 'rectangle',
    center: [at, at],
    size: [1e-4, 1e-4],
    repeat: { pitch: [2e-4] },
  });
  const means = (await painted(squares(0), squares(1e-4))).average({ x: 0.123, y: 0, cell: 0.0731, nx: 36, ny: 36 });
  expect(Math.max(...means.map((mean) => Math.abs(mean - 0.5)))).toBeLessThan(1e-5);
});

test('an array is its copies listed one by one', async () => {
  const pad = { shape: 'rectangle', size: [0.006, 0.004] };
  const listed = Array.from({ length: 10_000 }, (_, k) => ({
    ...pad,
    center: [0.01 * (k % 100), 0.02 * Math.floor(k / 100)],
  }));
  const [array, list] = await Promise.all([
    painted({ ...pad, repeat: { pitch: [0.01, 0.02], count: [100, 100] } }),
    painted(...listed),
  ]);
  for (const cell of [0.0007, 0.043]) {
    const grid = { x: 1 - 30 * cell, y: -5 * cell, cell, nx: 36, ny: 36 };
    expect(largestDifference(array.average(grid), list.average(grid))).toBeLessThan(1e-10);
  }
});

test('a tile two thousandths of a disc across still sees its edge in place', async () => {
  const pattern = await painted({ shape: 'disc', center: [5000, 0], radius: 1 });
  const [x, cell] = [5001 - 0.3e-4, 1e-4];
  // The sagitta y²/2, averaged over the cell, takes cell²/24 off the depth.
  expect(pattern.average({ x, y: -cell / 2, cell, nx: 1, ny: 1 })[0]).toBeCloseTo(0.3 - cell / 24, 7);
});

const between = (low: number, high: number): fc.Arbitrary<number> =>
  fc.noBias(fc.integer({ min: 0, max: 999_983 })).map((k) => low + ((high - low) * k) / 999_983);
const pair = (low: number, high: number): fc.Arbitrary<number[]> => fc.tuple(between(low, high), between(low, high));
const rotation = fc.oneof(fc.constantFrom(0, 90, 180, -90), between(-180, 180));
const figure = {
  center: pair(-0.5, 0.5),
  angle: between(0, 180),
  repeat: fc.option(fc.record({ pitch: between(0.3, 0.7).map((pitch) => [pitch]) }), { nil: undefined, freq: 2 }),
};
const patches = fc.array(
  fc.oneof(
    fc.record({ shape: fc.constant('disc'), radius: between(0.05, 0.3), ...figure }),
    fc.record({ shape: fc.constant('rectangle'), size: pair(0.05, 0.6), rotation, ...figure }),
    fc.record({ shape: fc.constant('ellipse'), semiAxes: pair(0.05, 0.3), rotation, ...figure }),
    fc.record({ shape: fc.constant('stripe'), axis: fc.constant('x'), width: between(0.02, 0.4), rotation, ...figure }),
  ),
  { minLength: 1, maxLength: 4 },
);
type Drawn = typeof patches extends fc.Arbitrary<(infer P)[]> ? P : never;

/** `move` maps a centre, and `turn` a rotation. A stripe's centre is measured along its own normal. */
function draw(list: Drawn[], move = (p: number[]) => p, turn = (degrees: number) => degrees): Promise<Pattern> {
  return painted(
    ...list.map((patch) => ({
      ...patch,
      center: patch.shape === 'stripe' ? patch.center[0] : move(patch.center),
      ...('rotation' in patch ? { rotation: turn(patch.rotation) } : {}),
    })),
  );
}

const n = 12;
const grid: CellGrid = { x: -0.61, y: -0.61, cell: 1.22 / n, nx: n, ny: n };

test('the mean over a cell is the mean of the values at its points', async () => {
  const samples = 4181;
  const property = fc.asyncProperty(patches, async (list) => {
    const pattern = await draw(list);
    const sampled = Array.from({ length: n }, (_, i) => {
      let sum = 0;
      // A Fibonacci lattice, in the cells along the diagonal.
      for (let k = 0; k < samples; k++) {
        const [u, v] = [k, (k * 2584) % samples].map((part) => grid.x + (i + (part + 0.5) / samples) * grid.cell);
        sum += pattern.cosineAt(u, v);
      }
      return sum / samples;
    });
    expect(
      largestDifference(
        sampled,
        pattern.average(grid).filter((_, k) => k % (n + 1) === 0),
      ),
    ).toBeLessThan(0.01);
  });
  await fc.assert(property, { seed: 1, numRuns: 25 });
});

test('mirroring or turning the patches does the same to the cells', async () => {
  const property = fc.asyncProperty(patches, async (list) => {
    const means = (await draw(list)).average(grid);
    const mirrored = (
      await draw(
        list,
        ([x, y]) => [x, -y],
        (degrees) => -degrees,
      )
    ).average(grid);
    const turned = (
      await draw(
        list,
        ([x, y]) => [-y, x],
        (degrees) => degrees + 90,
      )
    ).average(grid);
    const from = (other: Float64Array, index: (i: number, j: number) => number): Float64Array =>
      means.map((_, k) => other[index(k % n, Math.floor(k / n))]);
    expect(
      largestDifference(
        means,
        from(mirrored, (i, j) => (n - 1 - j) * n + i),
      ),
    ).toBeLessThan(1e-10);
    expect(
      largestDifference(
        means,
        from(turned, (i, j) => i * n + n - 1 - j),
      ),
    ).toBeLessThan(1e-10);
  });
  await fc.assert(property, { seed: 2, numRuns: 60 });
});

test('a smooth formula is averaged to fourth order', async () => {
  const pattern = await patternOf({ angle: '90 - 20*x - 10*y' });
  const [a, b] = [Math.PI / 9, Math.PI / 18];
  const exact = (4 * Math.sin(a) * Math.sin(b) * Math.sin(0.5 * a + 0.25 * b)) / (a * b);
  expect(integral(pattern, 1, [0.5, 0.25])).toBeCloseTo(exact, 9);
});

test('a jump in a formula is placed to a hundredth of a cell', async () => {
  for (const edge of [0.013, 0.31, 0.4999, 0.77]) {
    const pattern = await patternOf({ angle: `90*step(x - ${edge})` });
    expect(Math.abs(pattern.average({ x: 0, y: 0, cell: 1, nx: 1, ny: 3 })[2] - edge)).toBeLessThan(0.0105);
  }
});

test('in 2D every patch is an interval, whatever y is', async () => {
  const patches: ScenePatch[] = [
    { shape: 'disc', center: [0.5], radius: 0.25, angle: 0 },
    { shape: 'rectangle', center: [1.5], size: [0.2], angle: 180, repeat: { pitch: [1], count: [2] } },
  ];
  const means = (await patternOf({ angle: 90, patches }, {}, 2)).average({ x: 0, y: 9, cell: 1, nx: 4, ny: 1 });
  expect(largestDifference(means, [0.5, -0.2, -0.2, 0])).toBeLessThan(1e-14);
});

test('a pattern knows beyond which x it stops varying', async () => {
  const limit = async (patch: object): Promise<number> => (await painted(patch)).variesUpToX;
  expect(await limit({ shape: 'stripe', axis: 'y', width: 1, repeat: { pitch: [3] } })).toBe(-Infinity);
  expect(await limit({ shape: 'stripe', axis: 'x', width: 1, repeat: { pitch: [3] } })).toBe(Infinity);
  expect(await limit({ shape: 'disc', radius: 1, repeat: { pitch: [3], count: [3, 1] } })).toBe(7);
  expect(await limit({ shape: 'stripe', axis: 'y', width: 1, angle: '90 + x' })).toBe(Infinity);
  expect((await patternOf({ angle: '90 + y' })).variesUpToX).toBe(-Infinity);
});
