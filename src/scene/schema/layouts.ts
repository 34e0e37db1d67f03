// Drawings that a scene names.

import * as z from 'zod/mini';
import { coordinate, file, list, noted, optional, size, wallAngle } from './fields.js';

export const layout = z.strictObject({
  file: noted(file, 'An SVG, DXF, GDSII or Gerber file, relative to the scene file, or a data: URL.'),
  angle: wallAngle,
  layer: optional(
    z.union([z.int().check(z.gte(0)), z.string().check(z.minLength(1))]),
    'GDSII: "5/0", or 5 for every datatype. DXF: a name. SVG: an id, a label or a fill colour. Default: all.',
  ),
  cell: optional(z.string().check(z.minLength(1)), 'A GDSII cell or a DXF block, in place of the top level.'),
  frame: optional(
    z.enum(['keep', 'omit']),
    'DXF: "omit" leaves out the outline around the others, such as a wafer’s rim. Default: kept, with a warning.',
  ),
  offset: optional(list(coordinate, 1, 2), '[x, y], added last.'),
  scale: optional(size, 'The length that 1 in the file stands for. Needed where the file or the scene has no unit.'),
});

export type SceneLayout = z.output<typeof layout>;
