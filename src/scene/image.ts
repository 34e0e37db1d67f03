// A plate's `image`: a picture whose greys are angles, as pixels or, for a drawing in plain colours, as outlines.

import { angleOfCosine } from '../numerics/degrees.js';
import type { Side } from '../solid/coating.js';
import { luma, Mask, type Pixels, rowOf, survey } from '../solid/pattern/mask.js';
import type { Affine } from '../solid/pattern/outline/affine.js';
import { FieldPaint, type Paint, UniformPaint } from '../solid/pattern/paint.js';
import { type Box, WHOLE_WALL, withRange } from '../solid/pattern/region.js';
import { KeyError, type KeyPath } from './document.js';
import type { Coat, PatternContext } from './layouts.js';
import type { SceneSubstrate } from './schema.js';
import { readWetting, type Wetting } from './wetting.js';

/** Pixels along the longer side of a rasterised drawing. Its edges are anti-aliased, so finer still. */
const [LEAST_RASTER, MOST_RASTER] = [2048, 8192];
const COLOURED =
  'has colours, and each counts as a grey between black and white. Save it in black and white, or give each colour ' +
  'its own angle as a layer of a layout.';

/** The picture over a background. In 2D the wall is the picture's row at y = 0. */
export async function readImage(
  image: NonNullable<SceneSubstrate['image']>,
  background: Wetting,
  context: PatternContext,
  path: KeyPath,
): Promise<{ ground: Wetting; coats: Coat[] }> {
  const { units, files, detail } = context;
  const at = (...keys: KeyPath): KeyPath => [...path, ...keys];
  const warn = (warning: string): void => files.warn(image.file, path, warning);
  const oneRow = units.dimension === 2;
  if (!oneRow) units.checkCount(image.size, ['width', 'height'], at('size'));
  const [width, height = width] = image.size.map((value, i) => units.size(value, at('size', i)));
  const [x, y] =
    image.center?.length === 2
      ? units.point(image.center, ['x', 'y'], at('center'))
      : units.onWall(image.center, at('center'));
  const ends = (['black', 'white'] as const).map((key) => readWetting(image[key], context, at(key)));
  const bounds: Box = [x - width / 2, y - height / 2, x + width / 2, y + height / 2];
  if (oneRow && Math.abs(y) > height / 2)
    throw new KeyError(at('center'), 'puts the picture off the line y = 0, which is the wall in 2D');
  const resolution = Math.max(
    LEAST_RASTER,
    Math.min(MOST_RASTER, 2 ** Math.ceil(Math.log2(Math.max(width, height) / detail))),
  );
  const picture = await files.image(image.file, resolution, at('file'));
  if ('tones' in picture) {
    if (picture.tones.some(({ rgb }) => survey({ width: 1, height: 1, data: Uint8Array.from(rgb) }).coloured))
      warn(COLOURED);
    const { regionsOf } = await import('./layouts.js');
    const transform: Affine = [width, 0, 0, height, bounds[0], bounds[1]];
    const coats = picture.tones.map(({ rgb: [red, green, blue], cell }) => ({
      regions: regionsOf(cell, transform, context),
      wetting: grey(ends, luma(red, green, blue) / 255),
    }));
    return { ground: background, coats };
  }
  const pixels = oneRow ? rowOf(picture.pixels, bounds[3] / height) : picture.pixels;
  const { plain, coloured } = survey(pixels);
  const pixel = Math.max(width / pixels.width, oneRow ? 0 : height / pixels.height);
  if (coloured) warn(COLOURED);
  if (picture.reason) {
    const remedy = 'Plain, opaque shapes are read as exact outlines.';
    warn(`is drawn in pixels because it has ${picture.reason}, so fine gaps may close and seams may open. ${remedy}`);
  }
  // The tolerance, as a length, is twice the detail.
  if (!plain && pixel > 2 * detail) warn(tooCoarse(pixel, 2 * detail, pixels, units.unit));
  const box = oneRow ? withRange(WHOLE_WALL, 0, bounds[0], bounds[2]) : bounds;
  // No voltage reaches a picture, so each mask keeps its running sums from stage to stage.
  const masks: Partial<Record<Side, Paint>> = {};
  const ground: Wetting = {
    hysteretic: [background, ...ends].some(({ hysteretic }) => hysteretic),
    paint: (side) => {
      const [black, white] = ends.map((end) => end.paint(side));
      masks[side] ??= new Mask(pixels, box, black, white, background.paint(side));
      return masks[side];
    },
  };
  return { ground, coats: [] };
}

/** Greys mix cos θ linearly. */
function grey([black, white]: readonly Wetting[], light: number): Wetting {
  if (light === 0 || light > 1 - 1e-9) return light === 0 ? black : white;
  return {
    hysteretic: black.hysteretic || white.hysteretic,
    paint: (side) => {
      const [dark, bright] = [black.paint(side), white.paint(side)];
      const cosineAt = (x: number, y: number): number => (1 - light) * dark.at(x, y) + light * bright.at(x, y);
      if (dark.uniform !== undefined && bright.uniform !== undefined)
        return new UniformPaint(angleOfCosine(cosineAt(0, 0)));
      const check = (x: number, y: number): void => {
        dark.check?.(x, y);
        bright.check?.(x, y);
      };
      return new FieldPaint({ cosineAt, check, usesX: true, usesY: true });
    },
  };
}

function tooCoarse(pixel: number, tolerance: number, { width }: Pixels, unit: string | null): string {
  const length = (value: number): string => `${Number(value.toPrecision(2))}${unit ? ` ${unit}` : ''}`;
  return (
    `has pixels of ${length(pixel)}, coarser than the tolerance of ${length(tolerance)}, so their steps may pin the ` +
    `contact line. Export it at least ${Math.ceil((width * pixel) / tolerance)} pixels wide, or draw it as a layout.`
  );
}
