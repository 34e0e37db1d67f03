// The keys of a mirror cell.

import * as z from 'zod/mini';
import { list, noted, onWall, optional, size } from './fields.js';

const MOST_COPIES = 8;
const copies = z.int().check(z.gte(1), z.lte(MOST_COPIES));

export const cell = optional(
  z.strictObject({
    size: noted(z.union([size, list(size, 1, 2)]), 'Its sides: [along x, along y], or one for both.'),
    center: onWall,
    copies: optional(
      z.union([copies, list(copies, 1, 2)]),
      'How often pictures show it: [along x, along y], or one for both. Default 1.',
    ),
  }),
  'A box of mirrors. What lies inside stands for the whole.',
);
