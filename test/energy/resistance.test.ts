import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withScratch } from '../../src/mesh/scope.js';

const WIDTH = 1e-9;
const OPEN = [Infinity, Infinity];
const pulls = (first, changes = []) => ({ first, changes });

/** Of a node that stands for a unit length of line, with cos θ along its track as it goes back and ahead. */
const resistanceOf = (back, ahead, room) => (memory) => {
  const { kernels } = memory;
  const [dries, wets] = [back, ahead].map(({ first, changes }) =>
    kernels.makeProfile(first, memory.pushReals(changes), changes.length),
  );
  kernels.startResistances(WIDTH);
  return kernels.makeResistance(kernels.makeSide(1, wets, dries), ...room);
};

/** Where a node comes to rest under a spring that is slack at `goal`, and feels no pull from the liquid but that. */
function restUnder(resistance, goal, stiffness) {
  return withScratch((memory) => memory.kernels.restUnder(resistance(memory), goal, 0, stiffness));
}

test('under hysteresis a node stays until the pull passes one of the two cosines', () => {
  const resistance = resistanceOf(pulls(0.3), pulls(-0.2), OPEN);
  expect([0.19, -0.29].map((goal) => restUnder(resistance, goal, 1))).toEqual([
    expect.closeTo(0, 8),
    expect.closeTo(0, 8),
  ]);
  expect(restUnder(resistance, 0.5, 1)).toBeCloseTo(0.3, 8);
  expect(restUnder(resistance, -0.5, 1)).toBeCloseTo(-0.2, 8);
});

test('the end of a track holds against any pull', () => {
  const resistance = resistanceOf(pulls(0), pulls(0), [0, 0.1]);
  expect(restUnder(resistance, 50, 1)).toBeCloseTo(0.1, 6);
  expect(restUnder(resistance, -50, 1)).toBeCloseTo(0, 6);
});

test('a node never passes a place at which a slow walk would have stopped', () => {
  const unit = fc.integer({ min: -1000, max: 1000 }).map((n) => n / 1000);
  const ramp = fc
    .tuple(unit, fc.constantFrom(0, 0.05, 0.4), unit)
    .map(([from, long, change]) => [from + 1e-4, from + 1e-4 + long, change]);
  const property = fc.property(fc.array(ramp, { maxLength: 8 }), unit, (ramps, goal) => {
    const ground = pulls(0, ramps.flat());
    const cosineAt = (at) =>
      ramps.reduce(
        (sum, [from, to, change]) => sum + change * (at >= to ? 1 : Math.max(0, (at - from) / (to - from))),
        0,
      );
    const force = (at) => cosineAt(at) + 3 * (goal - at);
    const way = Math.sign(force(0));
    let walked = 0;
    while (way * force(walked) > 0) walked += way * 1e-3;
    const reached = restUnder(resistanceOf(ground, ground, OPEN), goal, 3);
    expect(way * reached).toBeLessThanOrEqual(way * walked + 1e-6);
    expect(way * reached).toBeGreaterThanOrEqual(0);
    // Where the ground only gets harder, one step goes the whole way.
    if (ramps.every(([, , change]) => change <= 0)) expect(Math.abs(reached - walked)).toBeLessThan(1.1e-3);
  });
  fc.assert(property, { seed: 3, numRuns: 300 });
});
