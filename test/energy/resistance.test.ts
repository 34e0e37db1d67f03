import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Resistance } from '../../src/energy/resistance.js';
import { valueAt } from '../../src/solid/pattern/transect.js';

const WIDTH = 1e-9;
const OPEN = [Infinity, Infinity];
const pulls = (first, changes = []) => [{ profile: { first, changes }, length: 1 }];

/** Where a node comes to rest under a spring that is slack at `goal`, and feels no pull from the liquid but that. */
function restUnder(resistance, goal, stiffness) {
  return resistance.restOn(resistance.pieceFor(goal, 0, stiffness), goal, 0, stiffness);
}

test('under hysteresis a node stays until the pull passes one of the two cosines', () => {
  const resistance = new Resistance(pulls(0.3), pulls(-0.2), OPEN, WIDTH);
  expect([0.19, -0.29].map((goal) => restUnder(resistance, goal, 1))).toEqual([
    expect.closeTo(0, 8),
    expect.closeTo(0, 8),
  ]);
  expect(restUnder(resistance, 0.5, 1)).toBeCloseTo(0.3, 8);
  expect(restUnder(resistance, -0.5, 1)).toBeCloseTo(-0.2, 8);
});

test('the end of a track holds against any pull', () => {
  const resistance = new Resistance(pulls(0), pulls(0), [0, 0.1], WIDTH);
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
    const force = (at) => valueAt(ground[0].profile, at) + 3 * (goal - at);
    const way = Math.sign(force(0));
    let walked = 0;
    while (way * force(walked) > 0) walked += way * 1e-3;
    const reached = restUnder(new Resistance(ground, ground, OPEN, WIDTH), goal, 3);
    expect(way * reached).toBeLessThanOrEqual(way * walked + 1e-6);
    expect(way * reached).toBeGreaterThanOrEqual(0);
    // Where the ground only gets harder, one step goes the whole way.
    if (ramps.every(([, , change]) => change <= 0)) expect(Math.abs(reached - walked)).toBeLessThan(1.1e-3);
  });
  fc.assert(property, { seed: 3, numRuns: 300 });
});
