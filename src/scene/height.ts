// A wall's height, from a formula or a map, as a shape.

import { spreadOver } from '../mesh/spread.js';
import { type Bounds, longestSide } from '../mesh/vector.js';
import { FormulaWall } from '../solid/relief/formula-wall.js';
import { Relief, type Terrain } from '../solid/relief/relief.js';
import { plate } from '../solid/shapes/primitives.js';
import type { Shape } from '../solid/shapes/shape.js';
import { atKey, KeyError, type KeyPath } from './document.js';
import { parseFormula } from './formula.js';
import type { HeightMapReading } from './height-map/read.js';
import type { PatternContext } from './layouts.js';
import type { SceneSubstrate } from './schema.js';
import { amountOf, type Quantity, type Units } from './units.js';

const PATH = ['substrate', 'height'];
const MAP_PATH = ['substrate', 'heightMap'];
/** Places at which the height is examined under the liquid. */
const SAMPLES = 2000;
/** In extents of the liquid: the step of the differences that tell how fine the relief is. */
const DIFFERENCE = 1e-4;
/** In extents of the liquid. A relief that is finer still is beyond any mesh. */
const FINEST = 2e-3;

type Height = Terrain['heightAt'];

/** The lowest that a scene puts its cover, and the key that does so. */
export interface LeastGap {
  gap: number;
  path: KeyPath;
}

export interface WallHeight {
  shape: Shape;
  /** Throws unless the wall is below the cover, where the liquid starts. */
  checkBelow(cover: LeastGap): void;
  map?: HeightMapReading;
}

function placeOf(x: number, y: number, { dimension }: Units): string {
  const [a, b] = [x, y].map((value) => Number(value.toPrecision(5)));
  return dimension === 3 ? `(${a}, ${b})` : `x = ${a}`;
}

/** The length over which the slope changes by its own size, or by one, within a region. At most `extent`. */
function radiusIn(region: Bounds, height: Height, extent: number): number {
  const step = DIFFERENCE * extent;
  let [slopes, bends] = [0, 0];
  for (const [x, y] of spreadOver(region, SAMPLES)) {
    const z = height(x, y);
    for (const [dx, dy] of [
      [step, 0],
      [0, step],
    ]) {
      const [ahead, behind] = [height(x + dx, y + dy), height(x - dx, y - dy)];
      slopes += ((ahead - behind) / (2 * step)) ** 2;
      bends += ((ahead + behind - 2 * z) / (step * step)) ** 2;
    }
  }
  return Math.min(Math.sqrt(slopes / bends) || extent, Math.sqrt(SAMPLES / bends), extent);
}

function readFormula(formula: Quantity, units: Units, region: Bounds): { shape: Shape; height: Height } {
  const plain = typeof formula === 'number' || amountOf(formula)?.unit.match(/^(.?m|microns?)$/);
  const level = plain ? units.coordinate(formula, PATH) : 0;
  const { evaluate, uses } = plain
    ? { evaluate: () => level, uses: new Set() }
    : atKey(PATH, () => parseFormula(formula, ['x', 'y']));
  if (!plain) units.noteBare(PATH);
  const values = new Float64Array(2);
  const height: Height = (x, y) => {
    values[0] = x;
    values[1] = units.dimension === 3 ? y : 0;
    const z = evaluate(values);
    if (!Number.isFinite(z)) throw new KeyError(PATH, `must be finite, but is ${z} at ${placeOf(x, y, units)}`);
    return z;
  };
  const extent = longestSide(region);
  const radius = Math.max(radiusIn(region, height, extent), FINEST * extent);
  return {
    height,
    shape: uses.size === 0 ? plate(height(0, 0), 1) : new Relief(new FormulaWall(height, radius), radius),
  };
}

async function readMap(
  map: NonNullable<SceneSubstrate['heightMap']>,
  context: PatternContext,
  region: Bounds,
): Promise<{ shape: Shape; height: Height; map: HeightMapReading }> {
  const { wall, reading } = await (await import('./height-map/read.js')).readHeightMap(map, context, MAP_PATH);
  const height: Height = (x, y) => wall.heightAt(x, y);
  // The liquid may start on a smooth part, and go on to a rough one.
  const radius = Math.min(...[region, wall.bounds].map((each) => radiusIn(each, height, longestSide(region))));
  return { shape: new Relief(wall, radius), height, map: reading };
}

/** Undefined for the plane z = 0. `region` holds the liquid, where the height must be finite. */
export async function readHeight(
  { height: formula, heightMap }: SceneSubstrate,
  context: PatternContext,
  region: () => Bounds,
): Promise<WallHeight | undefined> {
  const { units } = context;
  if (formula && heightMap) throw new KeyError(MAP_PATH, 'and height both give the wall its shape. Keep one.');
  const read = heightMap
    ? await readMap(heightMap, context, region())
    : formula && readFormula(formula, units, region());
  if (!read) return undefined;
  const { height, ...wall } = read;
  return {
    ...wall,
    checkBelow({ gap, path }) {
      const above = spreadOver(region(), SAMPLES).find(([x, y]) => height(x, y) >= gap);
      if (!above) return;
      const z = Number(height(...above).toPrecision(5));
      throw new KeyError(path, `puts the cover below the wall, whose height is ${z} at ${placeOf(...above, units)}`);
    },
  };
}
