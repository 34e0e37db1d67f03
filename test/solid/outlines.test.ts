import { expect, test } from 'vitest';
import { compose, type Point, rotation, translation } from '../../src/solid/pattern/outline/affine.js';
import { Cell, extentOf, filled, type Item, stroked } from '../../src/solid/pattern/outline/artwork.js';
import { Outlines } from '../../src/solid/pattern/outline/outlines.js';
import { Path } from '../../src/solid/pattern/outline/path.js';
import { Section } from '../../src/solid/pattern/outline/section.js';
import { type Pen, roundPen } from '../../src/solid/pattern/outline/stroke.js';
import type { Box, Region } from '../../src/solid/pattern/region.js';

const regionOf = (items: Item[], resolution = 1e-6): Outlines =>
  new Outlines({ figure: new Cell(items) }, { resolution });
const box = (...sides: Box): Item => ({ figure: filled(Path.rectangle(sides)) });
const disc = (x: number, y: number, r: number): Item => ({ figure: filled(Path.ellipse(x, y, r)) });
const areaIn = (region: Region, b: Box = region.bounds): number => region.coverage(b) * (b[2] - b[0]) * (b[3] - b[1]);

function crossings(region: Region, [x, y]: Point, [x1, y1]: Point): number[] {
  const found: number[] = [];
  region.crossings({ x, y, dx: x1 - x, dy: y1 - y }, found);
  return found;
}

function seeded(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

test('rectangles that add and erase in turn paint what a grid of their cells does, at any turn', () => {
  const random = seeded(7);
  const whole = (n: number): number => Math.floor(n * random());
  const cells = new Uint8Array(50 * 50);
  const items = Array.from({ length: 400 }, (): Item => {
    const [x, y, w, h, dark] = [whole(44), whole(44), 1 + whole(6), 1 + whole(6), random() < 0.6];
    for (let j = y; j < y + h; j++) cells.fill(Number(dark), 50 * j + x, 50 * j + x + w);
    return { ...box(x, y, x + w, y + h), mode: dark ? 'dark' : 'clear' };
  });
  for (const degrees of [0, 31]) {
    const [c, s] = rotation(degrees);
    const at = (x: number, y: number): Point => [c * x - s * y, s * x + c * y];
    const region = regionOf([{ figure: new Cell(items), transform: rotation(degrees) }]);
    expect(areaIn(region)).toBeCloseTo(cells.filter(Boolean).length, 9);
    for (let j = 0; j < 50; j++) {
      const row = [...cells.subarray(50 * j, 50 * j + 50)];
      expect(row.map((_, i) => Number(region.contains(...at(i + 0.5, j + 0.5))))).toEqual(row);
      const steps = [...row.keys()].filter((i) => row[i] !== (row[i - 1] ?? 0));
      expect(crossings(region, at(-1, j + 0.5), at(51, j + 0.5)).map((t) => Math.round(52e6 * t) / 1e6 - 1)).toEqual(
        steps,
      );
    }
  }
});

test('two discs that overlap have the area of their union, and no edge within it', () => {
  const region = regionOf([disc(0, 0, 1), disc(1, 0, 1)]);
  expect(areaIn(region)).toBeCloseTo((4 * Math.PI) / 3 + Math.sqrt(3) / 2, 8);
  const [enter, leave, ...more] = crossings(region, [-2, 0], [3, 0]);
  expect([enter, leave, more]).toEqual([expect.closeTo(0.2, 6), expect.closeTo(0.8, 6), []]);
});

test('a seam that rounding leaves is closed, even along it, and a real gap is not', () => {
  const tiles = (gap: number): Outlines =>
    regionOf([box(-1, -1, -gap, -gap), box(gap, -1, 1, -gap), box(-1, gap, -gap, 1), box(gap, gap, 1, 1)]);
  expect(tiles(1e-9).contains(0, 0)).toBe(true);
  expect(crossings(tiles(1e-9), [-2, 0], [2, 0])).toEqual([0.25, 0.75]);
  expect(crossings(tiles(1e-9), [-0.5, -0.3], [0.5, 0.4])).toEqual([]);
  expect(tiles(1e-9).featureIn([-0.1, -0.1, 0.1, 0.1])).toBe(Infinity);
  expect(crossings(tiles(1e-5), [-0.5, -0.3], [0.5, 0.4])).toHaveLength(4);
});

test('a line through the very tip of a spike enters it there', () => {
  const spike = regionOf([{ figure: filled(Path.polygon([0, 0, 10, -1, 10, 1])) }]);
  expect(crossings(spike, [-1, 0], [1, 0])).toEqual([0.5]);
});

test('the feature near a box is the width of the shape or the gap there', () => {
  const region = regionOf([disc(0, 0, 1), box(0, -0.05, 5, 0.05), box(3, 0.07, 5, 1)]);
  expect(region.featureIn([-0.8, 0.6, -0.6, 0.8])).toBeCloseTo(2, 3);
  expect(region.featureIn([1.5, 0, 1.7, 0.2])).toBeCloseTo(0.1, 5);
  expect(region.featureIn([3.9, 0.06, 4.1, 0.1])).toBeCloseTo(0.02, 5);
  expect(region.featureIn([-0.3, -0.3, -0.1, -0.1])).toBe(Infinity);
});

test.each<[string, Point, Point]>([
  ['square', [1, 0], [0, 1]],
  ['hexagonal', [1, 0], [0.5, 0.875]],
  ['turned', [0.8, 0.6], [-0.6, 0.8]],
  ['upright', [0, 1], [-1, 0]],
])('a %s array paints what its copies do, near its rim and deep within a billion', (_name, across, up) => {
  const unit = new Cell([disc(0, 0, 0.3), box(0, -0.1, 1.1, 0.1)]);
  const move = (i: number, j: number): Point => [i * across[0] + j * up[0], i * across[1] + j * up[1]];
  const copies = Array.from({ length: 1600 }, (_, k) => ({
    figure: unit,
    transform: translation(...move(k % 40, Math.floor(k / 40))),
  }));
  const flat = regionOf(copies, 1e-2);
  const array = (n: number, back: number): Outlines =>
    regionOf(
      [{ figure: unit, transform: translation(...move(-back, -back)), copies: { columns: n, rows: n, across, up } }],
      1e-2,
    );
  const [x, y] = move(20, 20);
  const middle: Box = [x - 8.3, y - 9.1, x + 9.4, y + 7.7];
  expect(areaIn(array(40, 0))).toBeCloseTo(areaIn(flat), 7);
  for (const region of [array(40, 0), array(32_000, 16_000)]) {
    expect(areaIn(region, middle)).toBeCloseTo(areaIn(flat, middle), 6);
    const line: [Point, Point] = [
      [middle[0], middle[1]],
      [middle[2], middle[3]],
    ];
    expect(crossings(region, ...line)).toEqual(crossings(flat, ...line).map((t) => expect.closeTo(t, 9)));
    expect(region.featureIn(middle)).toBeLessThan(0.21);
  }
});

test('an array of tiles that touch is one sheet, also as an array of arrays', () => {
  const array = (figure: Item['figure'], pitch: number): Cell =>
    new Cell([{ figure, copies: { columns: 10_000, rows: 10_000, across: [pitch, 0], up: [0, pitch] } }]);
  const sheet = regionOf([{ figure: array(array(box(0, 0, 0.1, 0.1).figure, 0.1), 1000) }]);
  expect(sheet.coverage([123.4, 567.8, 1432.1, 4321])).toBeCloseTo(1, 9);
  expect(crossings(sheet, [990, 995], [1010, 1003])).toEqual([]);
  expect(sheet.featureIn([995, 995, 1005, 1005])).toBe(Infinity);
});

test('answers have the same bits, whatever was asked before', () => {
  const dots = {
    ...disc(0, 0, 0.3),
    copies: { columns: 999, rows: 999, across: [0.8, 0.6], up: [-0.6, 0.8] },
  } as const;
  const [fresh, used] = [0, 1].map(() => regionOf([dots, box(-5, 100, 5, 700)], 1e-2));
  const ask = (region: Region, y: number, half: number): number[] => {
    const around: Box = [-half, y - half, half, y + half];
    return [region.coverage(around), region.featureIn(around), ...crossings(region, [-half, y], [half, y + 1])];
  };
  ask(used, 900, 30);
  ask(used, 300, 45);
  expect(ask(used, 300, 20)).toEqual(ask(fresh, 300, 20));
});

test('a cell that erases does so beneath it too, unless it is sealed', () => {
  const ring = [box(1, 1, 4, 4), { ...box(2, 2, 3, 3), mode: 'clear' } as const];
  expect(areaIn(regionOf([box(0, 0, 5, 5), { figure: new Cell(ring) }]))).toBeCloseTo(24, 12);
  expect(areaIn(regionOf([box(0, 0, 5, 5), { figure: new Cell(ring, true) }]))).toBeCloseTo(25, 12);
  expect(areaIn(regionOf([box(0, 0, 5, 5), { figure: new Cell(ring), mode: 'clear' }]))).toBeCloseTo(17, 12);
});

const corner = Path.polygon([0, 0, 10, 0, 10, 10], false);
const square: Pen = { width: 2, cap: 'butt', join: 'miter', miterLimit: 4 };
test.each<[string, Path, Pen, number]>([
  ['a mitred corner', corner, square, 40],
  ['a bevelled corner', corner, { ...square, miterLimit: 1.4 }, 39.5],
  ['square caps', corner, { ...square, cap: 'square' }, 44],
  ['a round corner and caps', corner, roundPen(2), 39 + 1.25 * Math.PI],
  ['dashes', corner, { ...square, dashes: { lengths: [3, 2], offset: 1 } }, 24],
  ['a ring', Path.ellipse(0, 0, 3), square, 12 * Math.PI],
  ['half a ring', new Path().moveTo(3, 0).bendTo(-3, 0, Math.PI), square, 6 * Math.PI],
  ['a ring that is wider than its circle', Path.ellipse(0, 0, 0.4), square, Math.PI * 1.4 ** 2],
])('a stroke with %s has its closed-form area', (_name, path, pen, area) => {
  expect(areaIn(regionOf([{ figure: stroked(path, pen) }], 1e-4)) / area).toBeCloseTo(1, 3);
});

test('the extent of turned copies is that of the shapes, not of their boxes', () => {
  const transform = compose(translation(5, 0), rotation(45));
  const cell = new Cell([
    { ...disc(0, 0, 1), transform, copies: { columns: 3, rows: 2, across: [4, 0], up: [0, -4] } },
  ]);
  expect(extentOf(cell)).toEqual([4, -5, 14, 1].map((side) => expect.closeTo(side, 5)));
});

test('a section is the cut along y = 0, at every y', () => {
  const section = new Section(regionOf([disc(0, 0.6, 1), box(2, 0, 2.5, 1)]));
  expect(section.coverage([-1, 7, 3, 8])).toBeCloseTo(2.1 / 4, 5);
  expect(crossings(section, [1, 5], [3, 9])).toEqual([0.5, 0.75]);
  expect(section.featureIn([2.4, 0, 2.6, 1])).toBeCloseTo(0.5, 9);
});
