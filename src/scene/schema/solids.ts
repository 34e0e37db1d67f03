// The shapes that stand on the wall or are cut into it.

import * as z from 'zod/mini';
import { corners, inSpace, label, list, meshFile, noted, optional, repeat, size, wallAngle } from './fields.js';

const material = {
  angle: wallAngle,
  name: optional(label, 'Its key in forces.'),
  cut: optional(z.boolean(), 'Takes the shape out of the wall and of earlier solids.'),
  repeat,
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
    axis: optional(z.enum(['x', 'y', 'z']), 'Default z.'),
    ...material,
  }),
  z.strictObject({ shape: z.enum(['sphere', 'circle']), center: inSpace, radius: size, ...material }),
  z.strictObject({ shape: z.literal('polygon'), points: noted(corners, 'Corners [x, z]. 2D only.'), ...material }),
  z.strictObject({ shape: z.literal('mesh'), ...meshFile, ...material }),
]);

export type SceneSolid = z.output<typeof solid>;
