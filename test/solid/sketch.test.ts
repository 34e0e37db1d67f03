import { expect, test } from 'vitest';
import { compose, rotation, translation } from '../../src/solid/pattern/outline/affine.js';
import { Cell, filled, type Item, type Shape } from '../../src/solid/pattern/outline/artwork.js';
import { Outlines } from '../../src/solid/pattern/outline/outlines.js';
import { Path } from '../../src/solid/pattern/outline/path.js';
import { sketchOf } from '../../src/solid/pattern/outline/sketch.js';
import { UniformPaint } from '../../src/solid/pattern/paint.js';
import { PaintedPattern } from '../../src/solid/pattern/painted.js';
import { AlignedBox } from '../../src/solid/pattern/region.js';
import { largestDifference } from '../scene/read.js';

const GRID = { x: -20.3, y: -19.6, cell: 1, nx: 40, ny: 40 };
const disc = (x: number, radius: number): Shape => filled(Path.ellipse(x, 0, radius));

test('a sketch has the exact means where edges are apart, under and over other patches', () => {
  const holed = new Cell([{ figure: disc(0, 15) }, { figure: disc(2, 6), mode: 'clear' }], true);
  const beyond = filled(Path.polygon([-90, 17, 90, 18, 0, 70]));
  const pattern = new PaintedPattern(new UniformPaint(90), [
    { region: new AlignedBox([0, -2, 4, 2]), paint: new UniformPaint(120) },
    {
      region: new Outlines({ figure: new Cell([{ figure: holed }, { figure: beyond }]) }, { resolution: 1e-3 }),
      paint: new UniformPaint(0),
    },
    { region: new AlignedBox([-11, -3, -8, 3]), paint: new UniformPaint(60) },
  ]);
  expect(largestDifference(pattern.sketch(GRID), pattern.average(GRID))).toBeLessThan(0.04);
});

test.each([0, 25])(
  'combs far finer than a pixel, turned by %i°, have their mean shade at a bounded cost',
  (degrees) => {
    const finger = filled(Path.rectangle([0, 0, 1e-6, 0.05]));
    let flattened = 0;
    const counted: Shape = { ...finger, rings: (error) => (++flattened ? finger.rings(error) : []) };
    const comb = new Cell([{ figure: counted, copies: { columns: 250_000, rows: 1, across: [4e-6, 0], up: [0, 1] } }]);
    const field: Item = {
      figure: comb,
      transform: compose(rotation(degrees), translation(0, 0)),
      copies: {
        columns: 24,
        rows: 240,
        across: [...rotation(degrees).slice(0, 2)] as [number, number],
        up: rotation(degrees)
          .slice(2, 4)
          .map((part) => part / 10) as [number, number],
      },
    };
    const shares = sketchOf({ figure: new Cell([field]) }, { ...GRID, x: -12.3, y: -3.6 });
    const total = shares.reduce((sum, share) => sum + share);
    expect(total / 24 ** 2).toBeCloseTo(1 / 8, 3);
    for (const [i, j] of [
      [20, 16],
      [22, 19],
      [23, 15],
    ])
      expect(shares[j * 40 + i]).toBeCloseTo(1 / 8, 2);
    expect(flattened).toBe(1);
  },
);
