// A measured wall: its file, as a table or a grey picture, becomes the smooth relief that a run can follow.

import { InputError } from '../../errors.js';
import { type Pixels, survey } from '../../solid/pattern/mask.js';
import { filledIn, type HeightGrid, rowAt } from '../../solid/relief/grid.js';
import { MeasuredWall } from '../../solid/relief/measured-wall.js';
import { KeyError, type KeyPath } from '../document.js';
import type { PatternContext } from '../layouts.js';
import { LIMITS } from '../limits.js';
import type { SceneSubstrate } from '../schema.js';
import type { Units } from '../units.js';

type SceneHeightMap = NonNullable<SceneSubstrate['heightMap']>;

/** In the smallest lengths that matter: samples that lie closer are averaged. At the default tolerance it is an eighth of a drop's radius. */
const FOLLOWED = 25;

/** In its widths: heights that range over more are in another unit, or hold a mark for missing points. */
const TALLEST = 10;

/** How a height map was understood. */
export interface HeightMapReading {
  file: string;
  columns: number;
  rows: number;
  lowest: number;
  highest: number;
}

/** A grey level is one step of height, and a clear pixel is a missing point. */
function gridOfPicture(pixels: Pixels): HeightGrid {
  const { width, height, data } = pixels;
  if (survey(pixels).coloured)
    throw new InputError('has colours, which do not tell heights. Export it in 16-bit grey, or as a table.');
  if (width * height > LIMITS.heights) throw new InputError(`has more than the limit of ${LIMITS.heights} heights`);
  const channels = data.length / (width * height);
  const heights = new Float64Array(width * height);
  for (let i = 0; i < heights.length; i++)
    heights[i] = channels % 2 === 0 && data[(i + 1) * channels - 1] === 0 ? Number.NaN : data[i * channels];
  return { columns: width, rows: height, heights };
}

function readPlace(
  { size, center }: SceneHeightMap,
  units: Units,
  path: KeyPath,
): { size: number[]; center: number[] } {
  if (units.dimension === 3) units.checkCount(size, ['width', 'height'], [...path, 'size']);
  const [width, depth = width] = size.map((value, i) => units.size(value, [...path, 'size', i]));
  const at = [...path, 'center'];
  const middle = center?.length === 2 ? units.point(center, ['x', 'y'], at) : units.onWall(center, at);
  if (units.dimension === 2 && Math.abs(middle[1]) > depth / 2)
    throw new KeyError(at, 'puts the map off the line y = 0, which is the wall in 2D');
  return { size: [width, depth], center: middle };
}

export async function readHeightMap(
  map: SceneHeightMap,
  { units, files, detail }: PatternContext,
  path: KeyPath,
): Promise<{ wall: MeasuredWall; reading: HeightMapReading }> {
  const { file, missing } = map;
  const { size, center } = readPlace(map, units, path);
  const scale = units.size(map.scale ?? 1, [...path, 'scale']);
  const given = await files.samples(file, [...path, 'file'], async (content) =>
    content instanceof Uint8Array ? (await import('./table.js')).readTable(content) : gridOfPicture(content),
  );
  const { columns, rows, heights } = given;
  let [lowest, highest, gaps] = [Infinity, -Infinity, 0];
  for (let i = 0; i < heights.length; i++) {
    const height = heights[i] === missing ? Number.NaN : scale * heights[i];
    heights[i] = height;
    if (height < lowest) lowest = height;
    if (height > highest) highest = height;
    if (Number.isNaN(height)) gaps++;
  }
  files.about(file, path, () => {
    if (gaps === heights.length) throw new InputError('has only missing points');
    if (heights.length === 1) throw new InputError('has one number, and no rows of heights');
    if (highest - lowest > Math.max(...size) * TALLEST) {
      const range = [lowest, highest].map((height) => Number(height.toPrecision(4))).join(' to ');
      throw new InputError(
        `has heights from ${range}, far more than it is wide. Give the scale of its numbers, or as "missing" the number that marks missing points.`,
      );
    }
  });
  if (gaps > 0)
    files.warn(
      file,
      path,
      `lacks ${gaps} of its ${heights.length} points, which are filled in from those around them.`,
    );
  let grid = gaps > 0 ? filledIn(given) : given;
  // A profile in one column runs along x too.
  if (columns === 1) grid = { ...grid, columns: rows, rows: 1 };
  if (units.dimension === 2) grid = rowAt(grid, 0.5 + center[1] / size[1]);
  return {
    wall: new MeasuredWall(grid, center, size, FOLLOWED * detail),
    reading: { file, columns, rows, lowest, highest },
  };
}
