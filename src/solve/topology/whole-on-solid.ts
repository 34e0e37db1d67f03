// The last resort beside a shaped solid: the liquid is blurred on a lattice, contoured, and fitted to the solid.

import { contentOn, underBase } from '../../energy/liquid.js';
import { blur, contour, latticeAround, latticePoints } from '../../mesh/contour.js';
import { extentOf } from '../../mesh/extent.js';
import { sizeOf } from '../../mesh/integrals.js';
import { join } from '../../mesh/parts.js';
import { boundsOf, enclose, longestSide } from '../../mesh/vector.js';
import { dropsOf, liquidTestOf } from '../../solid/base/drops.js';
import { fitted } from '../../solid/fit/fit.js';
import { PROBE_LENGTH, type Solid } from '../../solid/solid.js';
import { inflated, isSoundOn } from '../contact/motion.js';
import { thresholdSizing } from '../resolution.js';
import type { Drop } from '../salvage.js';

/** The lattice has two cells to σ, and at most this many along a side. */
const MOST_CELLS = { 2: 600, 3: 64 };
/** Each adds half a cell² of variance, so these make a kernel of about σ. */
const BLURS = 6;
/** In cells: how deep the liquid is continued into the solid that it wets, so that blurring does not lift it off. */
const SUNK = 3;
/** In cells: what lies this near the solid is taken to wet it. */
const WETS = 0.1;

/** The drops share the volume as the contour's pieces do. Null if they cannot be meshed. */
export function contourOnSolid(parents: readonly Drop[], solid: Solid, sigma: number): Drop[] | null {
  const { dimension } = parents[0].surface.mesh.element;
  const bounds = enclose(parents.map(({ surface }) => extentOf(surface)));
  const volume = parents.reduce((sum, parent) => sum + parent.volume, 0);
  // A wetted face may reach beyond the free surface, as the bottom of a well does.
  const base = enclose([bounds, ...parents.map(({ surface }) => boundsOf(solid.baseOf(surface, sigma).points))]);
  const spacing = Math.max(sigma / 2, longestSide(base) / MOST_CELLS[dimension]);
  // Cells wider than the solid's shapes would lift the liquid off them.
  if (spacing > solid.grainIn(base) / 2) return null;
  const lattice = latticeAround(dimension, base, spacing, (SUNK + BLURS / 2) * spacing, false);
  const tests = parents.map(({ surface }) => liquidTestOf(surface, solid));
  const probe = new Float64Array(PROBE_LENGTH);
  const points = latticePoints(lattice);
  const values = new Float64Array(points.length / 3).map((_, i) => {
    let [x, y, z] = [points[3 * i], points[3 * i + 1], points[3 * i + 2]];
    const height = solid.nearest(x, y, z, probe);
    if (height < -SUNK * spacing) return -1;
    if (height < WETS * spacing) [x, y, z] = [0, 1, 2].map((c) => probe[c] + WETS * spacing * probe[3 + c]);
    return tests.some((holds) => holds(x, y, z)) ? 1 : -1;
  });
  for (let i = 0; i < BLURS; i++) blur(lattice, values);
  const pieces = contour(lattice, values);
  const surface =
    pieces.length > 0 && fitted(join(pieces), solid, thresholdSizing(2 * spacing, dimension), WETS * spacing);
  const found = (surface ? dropsOf(surface, solid) : [])
    .map((drop) => ({ surface: drop, volume: contentOn(drop, solid)[0] }))
    .filter((drop) => sizeOf(drop.volume, dimension) > sigma);
  const scale = volume / found.reduce((sum, drop) => sum + drop.volume, 0);
  const drops = found.map((drop) => {
    const [share, size] = [scale * drop.volume, sizeOf(scale * drop.volume, dimension)];
    return { surface: inflated(drop.surface, solid, underBase(drop.surface, solid), share, size), volume: share, size };
  });
  return drops.length > 0 && drops.every((drop) => isSoundOn(drop.surface, solid, drop.size)) ? drops : null;
}
