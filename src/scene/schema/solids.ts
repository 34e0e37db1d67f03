// The shapes that stand on the wall or are cut into it.

import * as z from 'zod/mini';
import { LIMITS } from '../limits.js';
import {
  coordinate,
  corners,
  degrees,
  inSpace,
  label,
  list,
  meshFile,
  noted,
  optional,
  repeat,
  size,
  wallAngle,
} from './fields.js';
import { layout } from './layouts.js';
import { patch } from './plates.js';

const turn = degrees(-360, 360);
const rotation = z.union([turn, list(turn, 1, 3)]);
const axis = optional(z.enum(['x', 'y', 'z']), 'Default z.');
const zeroOrMore = z.union([z.number().check(z.gte(0)), z.string()]);

const material = {
  angle: wallAngle,
  patches: optional(
    list(patch, 0, LIMITS.patches),
    "As a substrate's, painted along z in its own frame, from its center.",
  ),
  layouts: optional(list(layout, 0, LIMITS.layouts), 'Drawings in the same frame, under the patches.'),
  name: optional(label, 'Its key in forces.'),
  cut: optional(z.boolean(), 'Takes the shape out of the wall and of earlier solids.'),
  rotation: optional(
    rotation,
    'Degrees about the fixed x, y and z axes, in that order, through its center or offset. In 2D, about y.',
  ),
  repeat,
  free: optional(
    list(z.enum(['x', 'y', 'z', 'rx', 'ry', 'rz']), 0, 6),
    'It moves in these until its forces and torques balance. In 2D: x, z and ry.',
  ),
  load: optional(
    list(coordinate, 2, 3),
    'A force on a free solid, at its center: over the surface tension, or such as "2 mN".',
  ),
  density: optional(zeroOrMore, 'Gives a free solid its weight. A bare number is its ratio to that of the liquid.'),
};

export const solid = z.discriminatedUnion('shape', [
  z.strictObject({
    shape: z.literal('box'),
    center: inSpace,
    size: noted(list(size, 2, 3), 'Along [x, y, z]; [x, z] in 2D.'),
    ...material,
  }),
  z.strictObject({
    shape: z.literal('cylinder'),
    center: inSpace,
    radius: size,
    length: size,
    axis,
    ...material,
  }),
  z.strictObject({ shape: z.enum(['sphere', 'circle']), center: inSpace, radius: size, ...material }),
  z.strictObject({ shape: z.literal('polygon'), points: noted(corners, 'Corners [x, z]. 2D only.'), ...material }),
  z.strictObject({
    shape: z.literal('cone'),
    center: inSpace,
    radius: noted(zeroOrMore, 'At its lower end. It may be 0.'),
    topRadius: optional(zeroOrMore, 'At its upper end. Default 0.'),
    length: size,
    axis,
    ...material,
  }),
  z.strictObject({
    shape: z.literal('torus'),
    center: inSpace,
    radius: noted(size, 'To the middle of the tube.'),
    tubeRadius: size,
    axis,
    ...material,
  }),
  z.strictObject({
    shape: z.literal('revolved'),
    points: noted(corners, 'Corners [r, z] of a closed outline, measured from center. It is turned about z.'),
    center: z.optional(inSpace),
    ...material,
  }),
  z.strictObject({
    shape: z.literal('prism'),
    points: optional(corners, 'Corners [x, y] of its outline at the bottom. Give these or file.'),
    ...layout.shape,
    file: z.optional(layout.shape.file),
    bottom: coordinate,
    top: coordinate,
    slope: optional(
      degrees(0, 180),
      'Of its sides to the wall. Default 90. Below 90 a solid narrows upwards, and a cut widens.',
    ),
    ...material,
  }),
  z.strictObject({ shape: z.literal('mesh'), ...meshFile, ...material }),
]);

export type SceneSolid = z.output<typeof solid>;

export const poses = noted(
  z.record(
    z.string(),
    z.strictObject({
      offset: optional(inSpace, 'From where the scene has it: [x, y, z], or [x, z] in 2D.'),
      rotation: optional(rotation, "Degrees about the fixed x, y and z axes, after the scene's own. In 2D, about y."),
    }),
  ),
  'Where solids go, by name. What is left out stays as it was.',
);

export type ScenePoses = z.output<typeof poses>;
