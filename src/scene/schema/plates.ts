// The wall and the cover, and what is painted on them.

import * as z from 'zod/mini';
import { LIMITS } from '../limits.js';
import {
  angle,
  coordinate,
  corners,
  file,
  label,
  list,
  noted,
  onWall,
  optional,
  repeat,
  rotation,
  size,
  surfaceAngle,
  wallAngle,
} from './fields.js';
import { layout } from './layouts.js';

const painted = { angle: wallAngle, repeat, name: optional(label, 'Makes the patch an electrode.') };

export const patch = z.discriminatedUnion('shape', [
  z.strictObject({
    shape: z.literal('stripe'),
    axis: optional(z.enum(['x', 'y']), 'The coordinate that the stripe limits. Needed in 3D.'),
    center: optional(coordinate, 'That coordinate in the middle of the stripe. Default 0.'),
    width: size,
    rotation,
    ...painted,
  }),
  z.strictObject({
    shape: z.literal('rectangle'),
    center: onWall,
    size: noted(list(size, 1, 2), '[width, height].'),
    rotation,
    ...painted,
  }),
  z.strictObject({ shape: z.literal('disc'), center: onWall, radius: size, ...painted }),
  z.strictObject({ shape: z.literal('ellipse'), center: onWall, semiAxes: list(size, 2, 2), rotation, ...painted }),
  z.strictObject({
    shape: z.literal('polygon'),
    center: onWall,
    points: noted(corners, 'Corners [x, y], measured from center.'),
    rotation,
    ...painted,
  }),
]);

const image = z.strictObject({
  file: noted(file, 'A PNG, JPEG, TIFF or SVG file, relative to the scene file, or a data: URL.'),
  size: noted(list(size, 1, 2), '[width, height] on the wall. Its top is +y.'),
  center: onWall,
  black: noted(surfaceAngle, 'The angle of black pixels. Greys mix cos θ linearly.'),
  white: noted(surfaceAngle, 'The angle of white pixels.'),
});

const dielectric = z.strictObject({
  thickness: size,
  permittivity: noted(z.number().check(z.gte(1)), 'Relative to that of vacuum.'),
  saturation: optional(angle, 'No voltage takes an angle below this one. Default 0.'),
});

const plate = z.strictObject({
  angle: wallAngle,
  image: optional(image, 'A picture as the pattern, painted under the patches.'),
  layouts: optional(
    list(layout, 0, LIMITS.layouts),
    'Drawings as exact outlines, over the image and under the patches.',
  ),
  patches: optional(list(patch, 0, LIMITS.patches), 'Painted in order, later over earlier.'),
  dielectric: optional(dielectric, 'The insulator over the electrodes. Needs liquid.surfaceTension.'),
});

const heightMap = z.strictObject({
  file: noted(file, 'A table of numbers or a grey PNG or TIFF, relative to the scene file, or a data: URL.'),
  size: noted(list(size, 1, 2), '[width, height] on the wall, from the first sample to the last. The first row is +y.'),
  center: onWall,
  scale: optional(size, 'The length that 1 in the file, or one grey level, stands for. Default 1.'),
  missing: optional(z.number(), 'A number that marks missing points in the file, such as -9999.'),
});

export const substrate = z.extend(plate, {
  height: optional(
    coordinate,
    'A formula in x and y: the wall is z = height. Patterns are painted as seen from above.',
  ),
  heightMap: optional(heightMap, 'A measured wall, in place of height.'),
});

export const cover = z.extend(plate, {
  gap: noted(size, 'The height of its underside.'),
  load: optional(coordinate, 'The force that presses it down. It is then free in z, and gap is where it starts.'),
});

export type SceneSubstrate = z.output<typeof substrate>;
export type SceneDielectric = z.output<typeof dielectric>;
export type ScenePatch = z.output<typeof patch>;
