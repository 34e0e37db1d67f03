// The piece of the world that is shown, and the wall's pattern on it as a picture.

import type { Pattern, Pixels } from 'sessile';
import type { Box } from '../../../src/io/picture/box.js';
import { colourAt } from '../../../src/io/picture/colour.js';
import type { Images } from '../../../src/io/picture/images.js';
import { roundStep } from '../../../src/io/picture/plot.js';
import { WALL_COLOURS } from '../../../src/io/picture/wall-map.js';
import type { ElectrodeMap } from '../../../src/scene/electrode-map.js';
import type { CellGrid } from '../../../src/solid/pattern/pattern.js';

export type { Box };

/** All drawing is in cells of the grid on the wall, so that no scene is too small or too far out for f32. */
export interface Grid {
  origin: [x: number, y: number, z: number];
  cell: number;
}

/** RGBA, in rows from the least y. */
export interface WallPicture extends Pixels {
  data: Uint8ClampedArray<ArrayBuffer>;
}

export interface ElectrodeDot {
  x: number;
  y: number;
  name: string;
}

/** Room around the liquid, in drop sizes. A hemisphere gains 0.7 in spreading to 30°. */
const MARGIN = 0.95;
/** Along the plate's longer side. */
const TEXELS = 768;
const DOTS = 384;
const ELECTRODE_OUTLINE = [150, 130, 105];
const PALETTE = Array.from({ length: 256 }, (_, shade) => [...colourAt(WALL_COLOURS, shade / 255), 255]);

export function gridFor({ low, high }: Box, size: number): Grid {
  const cell = roundStep(Math.max(size / 3, (high[0] - low[0]) / 30, (high[1] - low[1]) / 30));
  const [x, y] = [0, 1].map((axis) => cell * Math.round((low[axis] + high[axis]) / 2 / cell));
  return { origin: [x, y, 0], cell };
}

function pointInCells(point: ArrayLike<number>, { origin, cell }: Grid): number[] {
  return origin.map((start, axis) => (point[axis] - start) / cell);
}

export function inCells({ low, high }: Box, grid: Grid): Box {
  return { low: pointInCells(low, grid), high: pointInCells(high, grid) };
}

export function inScene({ low, high }: Box, { origin, cell }: Grid): Box {
  const pointOf = (point: readonly number[]): number[] => origin.map((start, axis) => start + cell * point[axis]);
  return { low: pointOf(low), high: pointOf(high) };
}

/** In cells. Liquid lies on a mirror to within this. */
const SLACK = 1e-3;

export function holds(plate: Box, { low, high }: Box): boolean {
  return low.every((least, axis) => plate.low[axis] <= least + SLACK && high[axis] <= plate.high[axis] + SLACK);
}

/** Of the margin, below and above the liquid. A flat wall is the floor. */
const HEADROOM = { wall: [0, 0.5], shapes: [0.3, 0.3], solid: [1, 1], nothing: [1, 1] };
/** A plate grows by this many times its width at most, to show the electrodes. */
const WIDEST = 2;

/** A box with room for the liquid to spread. */
export function plateAround(liquid: Box, size: number, on: keyof typeof HEADROOM): Box {
  const margin = MARGIN * size * (on === 'nothing' ? 0.2 : 1);
  const [below, above] = HEADROOM[on];
  return {
    low: liquid.low.map((low, axis) => low - (axis === 2 ? below : 1) * margin),
    high: liquid.high.map((high, axis) => high + (axis === 2 ? above : 1) * margin),
  };
}

/**
 * Takes in the features of the pattern that are near, each given as [x₀, y₀, x₁, y₁] in the scene. One that is about as
 * wide as the plate, such as a channel, is taken in however long it is.
 */
export function widened(plate: Box, features: readonly (readonly number[])[], grid: Grid, dimension: 2 | 3): Box {
  const [low, high] = [[...plate.low], [...plate.high]];
  const axes = [0, 1].slice(0, dimension - 1);
  const reaches = axes.map((axis) => WIDEST * (plate.high[axis] - plate.low[axis]));
  for (const bounds of features) {
    const spans = axes.map((axis) =>
      [bounds[axis], bounds[axis + 2]].map((at) => (at - grid.origin[axis]) / grid.cell),
    );
    const passes = spans.every(([from, to], axis) => from < plate.high[axis] && to > plate.low[axis]);
    const whole = passes && spans.some(([from, to], axis) => to - from < reaches[axis]);
    spans.forEach(([from, to], axis) => {
      if (!Number.isFinite(to - from)) return;
      const reach = whole ? Infinity : reaches[axis];
      low[axis] = Math.min(low[axis], Math.max(from - 1, plate.low[axis] - reach));
      high[axis] = Math.max(high[axis], Math.min(to + 1, plate.high[axis] + reach));
    });
  }
  return { low, high };
}

/** Square cells over the plate, in the scene. In 2D they are one row along y = 0. */
function cellsOver({ low, high }: Box, grid: Grid, dimension: 2 | 3, count: number): CellGrid {
  const [x, y] = [0, 1].map((axis) => grid.origin[axis] + grid.cell * low[axis]);
  const sides = [0, 1].map((axis) => grid.cell * (high[axis] - low[axis]));
  const cell = Math.max(...sides) / count;
  const [nx, ny] = sides.map((side, axis) => (axis < dimension - 1 ? Math.max(1, Math.round(side / cell)) : 1));
  return { x, y: dimension === 3 ? y : -cell / 2, cell, nx, ny };
}

/** The outlines of the cover's electrodes as dots. In 2D each is seen edge on, as a bar that stops short of the next. */
export function markCover(
  electrodes: ElectrodeMap,
  plate: Box,
  grid: Grid,
  dimension: 2 | 3,
  images: Images,
): ElectrodeDot[] {
  const cells = cellsOver(plate, grid, dimension, DOTS);
  const { x, y, cell, nx } = cells;
  const outlines = electrodes.outlines(cells);
  const isInside = (k: number): boolean => !outlines.some((edge) => Math.abs(edge - k) <= 1);
  return (dimension === 3 ? outlines : [...Array(nx).keys()].filter(isInside)).flatMap((k) => {
    const at = [x + ((k % nx) + 0.5) * cell, y + (Math.floor(k / nx) + 0.5) * cell, 0];
    // An outline's cell may lie just outside its electrode.
    const name = [0, -cell, cell].reduce<string | undefined>(
      (found, step) => found ?? electrodes.nameAt(at[0] + step, at[1] + (dimension - 2) * step),
      undefined,
    );
    const [right, back] = pointInCells(at, grid);
    if (name === undefined) return [];
    return images[0].flatMap((a) =>
      images[1].map((b) => ({ x: a.shift + a.way * right, y: b.shift + b.way * back, name })),
    );
  });
}

/** The colours run from cos θ = 1 to −1 whatever the pattern holds, so that painting changes no other colour. */
export function paintWall(
  pattern: Pattern,
  electrodes: ElectrodeMap,
  plate: Box,
  grid: Grid,
  dimension: 2 | 3,
  images: Images,
): WallPicture {
  const cells = cellsOver(plate, grid, dimension, TEXELS / Math.max(images[0].length, images[1].length));
  const { x, cell, nx: width, ny: height } = cells;
  const cosines =
    dimension === 3
      ? pattern.average(cells)
      : Float64Array.from({ length: width }, (_, i) => pattern.cosineAt(x + (i + 0.5) * cell, 0));
  const data = new Uint8ClampedArray(4 * cosines.length);
  cosines.forEach((cosine, i) => {
    data.set(PALETTE[Math.round(127.5 * (1 - cosine))] ?? PALETTE[0], 4 * i);
  });
  for (const k of electrodes.outlines(cells)) data.set(ELECTRODE_OUTLINE, 4 * k);
  return tiled({ width, height, data }, images);
}

function tiled(own: WallPicture, [alongX, alongY]: Images): WallPicture {
  const [width, height] = [own.width * alongX.length, own.height * alongY.length];
  const source = (at: number, count: number, images: Images[0]): number =>
    images[Math.floor(at / count)].way > 0 ? at % count : count - 1 - (at % count);
  const texels = new Uint32Array(own.data.buffer);
  const whole = new Uint32Array(width * height).map(
    (_, i) =>
      texels[source(Math.floor(i / width), own.height, alongY) * own.width + source(i % width, own.width, alongX)],
  );
  return { width, height, data: new Uint8ClampedArray(whole.buffer) };
}
