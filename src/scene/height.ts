// A wall's height as a shape.

import { type Bounds, longestSide } from '../mesh/vector.js';
import { plate } from '../solid/shapes/primitives.js';
import { type Height, Relief } from '../solid/shapes/relief.js';
import type { Shape } from '../solid/shapes/shape.js';
import { atKey, KeyError, type KeyPath } from './document.js';
import { parseFormula } from './formula.js';
import { amountOf, type Quantity, type Units } from './units.js';

const PATH = ['substrate', 'height'];
/** Places at which the formula is examined under the liquid. */
const SAMPLES = 2000;
/** In extents of the liquid: the step of the differences that tell how fine the relief is. */
const DIFFERENCE = 1e-4;
/** In extents of the liquid. A relief that is finer still is beyond any mesh. */
const FINEST = 2e-3;
/** Multiples of these spread evenly over a square, and fall in step with no period. */
const SPREAD = [0.7548776662466927, 0.5698402909980532];

/** The lowest that a scene puts its cover, and the key that does so. */
export interface LeastGap {
  gap: number;
  path: KeyPath;
}

/** `region` holds the liquid, where the height must be finite and below the cover. */
export function readHeight(formula: Quantity, units: Units, region: Bounds, cover?: LeastGap): Shape {
  const plain = typeof formula === 'number' || amountOf(formula)?.unit.match(/^(.?m|microns?)$/);
  const level = plain ? units.coordinate(formula, PATH) : 0;
  const { evaluate, uses } = plain
    ? { evaluate: () => level, uses: new Set() }
    : atKey(PATH, () => parseFormula(formula, ['x', 'y']));
  if (!plain) units.noteBare(PATH);
  const spatial = units.dimension === 3;
  const values = new Float64Array(2);
  const place = (): string => {
    const [x, y] = Array.from(values, (value) => Number(value.toPrecision(5)));
    return spatial ? `(${x}, ${y})` : `x = ${x}`;
  };
  const height: Height = (x, y) => {
    values[0] = x;
    values[1] = spatial ? y : 0;
    const z = evaluate(values);
    if (!Number.isFinite(z)) throw new KeyError(PATH, `must be finite, but is ${z} at ${place()}`);
    return z;
  };

  const extent = longestSide(region);
  const step = DIFFERENCE * extent;
  let [slopes, bends] = [0, 0];
  for (let k = 0; k < SAMPLES; k++) {
    const [x, y] = SPREAD.map((turn, c) => region.low[c] + ((0.5 + k * turn) % 1) * (region.high[c] - region.low[c]));
    const z = height(x, y);
    if (cover && z >= cover.gap) {
      throw new KeyError(
        cover.path,
        `puts the cover below the wall, whose height is ${Number(z.toPrecision(5))} at ${place()}`,
      );
    }
    for (const [dx, dy] of [
      [step, 0],
      [0, step],
    ]) {
      const [ahead, behind] = [height(x + dx, y + dy), height(x - dx, y - dy)];
      slopes += ((ahead - behind) / (2 * step)) ** 2;
      bends += ((ahead + behind - 2 * z) / (step * step)) ** 2;
    }
  }
  if (uses.size === 0) return plate(height(0, 0), 1);
  // The slope changes by its own size over the first length, and by one over the second.
  const radius = Math.min(Math.sqrt(slopes / bends) || extent, Math.sqrt(SAMPLES / bends), extent);
  return new Relief(height, Math.max(radius, FINEST * extent));
}
