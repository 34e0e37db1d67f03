// Tells a shaped solid from a flat wall, without loading the code of shapes.

import type { ShapedSolid } from './shaped-solid.js';
import type { Solid } from './solid.js';

export const isShaped = (solid: Solid | null): solid is ShapedSolid => solid?.flatWall === null;
