// The keys of a mirror cell.

import * as z from 'zod/mini';
import { list, noted, onWall, optional, size } from './fields.js';

export const cell = optional(
  z.strictObject({
    size: noted(z.union([size, list(size, 1, 2)]), 'Its sides: [along x, along y], or one for both.'),
    center: onWall,
  }),
  'A box of mirrors. What lies inside stands for the whole.',
);
