import { describe, expect, test } from 'vitest';
import { product } from '../../src/nufft/fft.js';
import { InputError, Plan, type PlanOptions } from '../../src/nufft/index.js';
import { BACKENDS, noise, relativeError, useBackend } from '../compute/backends.js';
import { directNufft } from './direct.js';

const SHAPES = [[[20, 15]], [[10, 9, 8]]];
/** The spacing of f64 just below π. */
const ULP = 2 ** -51;

/** Every combination of the values, one for each axis. */
function lattice(values: number[], dimension: number): Float64Array {
  let points: number[][] = [[]];
  for (let axis = 0; axis < dimension; axis++) points = points.flatMap((point) => values.map((v) => [...point, v]));
  return Float64Array.from(points.flat());
}

describe.each(BACKENDS)('the NUFFT on %s', (name) => {
  const backend = useBackend(name);
  const digits = name === 'cpu f64' ? 12 : 6;
  const tight = name === 'cpu f64' ? 1e-12 : 1e-5;

  /** The errors of both types, in tolerances. */
  async function errors(options: PlanOptions, points: Float64Array): Promise<number[]> {
    const { modes, tolerance = tight, sign } = options;
    const plan = new Plan(backend(), { ...options, tolerance });
    plan.setPoints(points);
    const strengths = noise((2 * points.length) / modes.length, 2);
    const coefficients = noise(2 * product(modes), 3);
    return [
      relativeError(await plan.type1(strengths), directNufft(1, modes, points, strengths, sign)) / tolerance,
      relativeError(await plan.type2(coefficients), directNufft(2, modes, points, coefficients, sign)) / tolerance,
    ];
  }
  const expectRight = async (options: PlanOptions, points: Float64Array) =>
    expect(Math.max(...(await errors(options, points)))).toBeLessThan(5);

  describe.each(SHAPES)('with %j modes', (modes) => {
    const dimension = modes.length;

    test('errs by the tolerance, to within a factor of 5 either way', async () => {
      for (let digit = 2; digit <= digits; digit++) {
        for (const error of await errors({ modes, tolerance: 10 ** -digit }, noise(150 * dimension, 1, Math.PI))) {
          expect(error, `1e-${digit}`).toBeLessThan(5);
          expect(error, `1e-${digit}`).toBeGreaterThan(1 / 5);
        }
      }
    });

    test('gives zero modes and no values for no points', async () => {
      const plan = new Plan(backend(), { modes });
      plan.setPoints(new Float64Array(0));
      expect(await plan.type1(new Float64Array(0))).toEqual(new Float64Array(2 * product(modes)));
      expect(await plan.type2(noise(2 * product(modes), 1))).toHaveLength(0);
    });

    test.each([
      ['one point', noise(dimension, 4, Math.PI)],
      ['all points in one cell', noise(200 * dimension, 5, 1e-3).map((x) => x + 0.05)],
      [
        'points on grid nodes',
        lattice(
          [-5, -1, 0, 2, 5].map((i) => (i * Math.PI) / 10),
          dimension,
        ),
      ],
      [
        'points on the ends of the period, or one ulp inside',
        lattice([-Math.PI, ULP - Math.PI, Math.PI - ULP, Math.PI], dimension),
      ],
      ['points on either side of zero and 2π', lattice([-1e-300, 1e-300, 2 * (Math.PI - ULP), 2 * Math.PI], dimension)],
      ['points several periods away', noise(50 * dimension, 6, 30)],
    ])('is right for %s', (_, points) => expectRight({ modes }, points));

    test('takes either sign', () => expectRight({ modes, sign: 1 }, noise(40 * dimension, 7, Math.PI)));

    test('gives each transform of a batch the bits that it has alone, also after new points', async () => {
      const [batched, single] = [3, 1].map((batch) => new Plan(backend(), { modes, batch }));
      for (const count of [30, 70]) {
        for (const plan of [batched, single]) plan.setPoints(noise(count * dimension, count, Math.PI));
        const strengths = noise(6 * count, 8);
        const spectra = await batched.type1(strengths);
        const last = await single.type1(strengths.subarray(4 * count));
        expect(spectra.subarray(2 * last.length)).toEqual(last);
        expect((await batched.type2(spectra)).subarray(4 * count)).toEqual(await single.type2(last));
      }
    });
  });

  test('is right with fewer modes than the window is wide', () => expectRight({ modes: [1, 2, 3] }, noise(60, 9, 3)));

  test('is right along an axis of 600 modes', () => expectRight({ modes: [3, 600] }, noise(60, 10, Math.PI)));

  test('is right along the longest axis allowed', () =>
    expectRight({ modes: [2 ** 16, 1], tolerance: 1e-3 }, noise(6, 12, Math.PI)));

  test('loses none of 100,000 points in one cell', async () => {
    const points = noise(200_000, 11, 1e-3).map((x) => x + 0.05);
    await expectRight({ modes: [3, 2], tolerance: 1e-5 }, points);
  });

  test.each([
    [[6, 5], 1e6],
    [[4, 3, 5], name === 'webgpu' ? 1e5 : 1e6],
  ])('keeps its tolerance with %j modes and %i equal strengths in one place', async (modes, count) => {
    const [point, strength] = [noise(modes.length, 13, Math.PI), noise(2, 14)];
    const repeated = (values: Float64Array) =>
      new Float64Array(count * values.length).map((_, i) => values[i % values.length]);
    const plan = new Plan(backend(), { modes, tolerance: 1e-6 });
    plan.setPoints(repeated(point));
    const expected = directNufft(1, modes, point, strength).map((value) => count * value);
    expect(relativeError(await plan.type1(repeated(strength)), expected)).toBeLessThan(5e-6);
  });

  if (name === 'cpu f32')
    test('is right for more points than are sorted at once', async () => {
      const [modes, count, few] = [[40, 30], 2 ** 22 + 100, 200];
      const [points, strengths] = [new Float64Array(2 * count), new Float64Array(2 * count)];
      points.set(noise(2 * few, 15, Math.PI), 2 * (count - few));
      strengths.set(noise(2 * few, 16), 2 * (count - few));
      const last = (values: Float64Array) => values.subarray(-2 * few);
      const plan = new Plan(backend(), { modes });
      plan.setPoints(points);
      const spectrum = await plan.type1(strengths);
      expect(relativeError(spectrum, directNufft(1, modes, last(points), last(strengths)))).toBeLessThan(5e-5);
      expect(
        relativeError(last(await plan.type2(spectrum)), directNufft(2, modes, last(points), spectrum)),
      ).toBeLessThan(5e-5);
    });

  test('names what is wrong with a call', async () => {
    const make = (options: Partial<PlanOptions>) => () => new Plan(backend(), { modes: [4, 4], ...options });
    expect(make({ tolerance: name === 'cpu f64' ? 1e-16 : 1e-8 })).toThrow(/tolerance: .* is below .* allows/);
    expect(make({ tolerance: Number.NaN })).toThrow(/tolerance: must be between/);
    expect(make({ modes: [4, 0] })).toThrow(/modes: /);
    expect(make({ modes: [1e4, 1e4, 1e4] })).toThrow(/modes: at most/);
    expect(make({ batch: 0.5 })).toThrow(/batch: /);
    const plan = make({})();
    await expect(plan.type1(noise(2, 1))).rejects.toThrow(/call setPoints/);
    for (const bad of [Number.NaN, Infinity]) {
      expect(() => plan.setPoints(Float64Array.of(0, bad))).toThrow(/points\[1\]: must be a finite number/);
    }
    expect(() => plan.setPoints(noise(3, 1))).toThrow(InputError);
    plan.setPoints(noise(4, 1));
    await expect(plan.type1(noise(2, 1))).rejects.toThrow(/strengths: expected 4 numbers/);
    await expect(plan.type2(noise(32, 1).fill(1e308))).rejects.toThrow(/coefficients: too large for f/);
    await expect(plan.type2(noise(32, 1).fill(Number.NaN, 5))).rejects.toThrow(/coefficients\[5\]/);
  });
});
