// A drop's energy and pressure, from its surface alone.

import type { Integrals } from '../../geometry/integrals.js';
import type { Surface } from '../../geometry/surface.js';
import { boundsOf, distance } from '../../geometry/vector.js';
import { gaussLegendre } from '../../numerics/gauss.js';
import type { CellGrid, Pattern } from '../../substrate/pattern.js';
import { isUniform } from '../../substrate/smoothed.js';
import type { Potential } from '../setting.js';

/** Cells across the first look at the pattern. Their means show any feature, however fine. */
const PROBE_CELLS = 16;
/** In 2D a fine row costs next to nothing. */
const ROW_REFINEMENT = 16;

/**
 * Scaling all heights leaves the contact line alone, so at equilibrium the energy that it costs is the pressure times
 * the volume that it adds. Elsewhere this is a mean curvature. It holds where the potential is zero.
 */
export function pressureOf(
  { mesh }: Surface,
  { volume, steepArea, centroid }: Integrals,
  potential: Potential,
): number {
  const { alongX, alongZ, originX } = potential;
  const weight = (mesh.rim.length > 0 ? 2 : 1) * alongZ * centroid[2] + alongX * (centroid[0] - originX);
  return steepArea / volume + weight;
}

/** ∫ cos θ over the wetted area, on `cells` cells across it, as ∮ (∫ cos θ dx) dy. */
function wettingIntegral(surface: Surface, wettedArea: number, pattern: Pattern, cells: number): number {
  const { points, mesh } = surface;
  const { rim } = mesh;
  const flat = mesh.element.dimension === 2;
  const { low, high } = boundsOf(
    Array.from(rim).flatMap((node, i) => (i % 3 === 2 ? [] : [...points.subarray(3 * node, 3 * node + 3)])),
  );
  const gridOf = (across: number): CellGrid => {
    const cell = Math.max(high[0] - low[0], high[1] - low[1]) / across;
    const [nx, ny] = [0, 1].map((c) => Math.ceil((high[c] - low[c]) / cell - 1e-9) || 1);
    return { x: (low[0] + high[0] - nx * cell) / 2, y: (low[1] + high[1] - ny * cell) / 2, cell, nx, ny };
  };
  const probe = pattern.average(gridOf(PROBE_CELLS));
  if (isUniform(probe)) return probe[0] * wettedArea;

  const grid = gridOf(flat ? ROW_REFINEMENT * cells : cells);
  const { cell, nx, ny } = grid;
  const sums = pattern.average(grid);
  for (let row = 0; row < sums.length; row += nx) for (let i = row + 1; i < row + nx; i++) sums[i] += sums[i - 1];
  const fromLeft = (x: number, y: number): number => {
    const i = Math.max(0, Math.min(nx - 1, Math.floor((x - grid.x) / cell)));
    const at = i + nx * Math.max(0, Math.min(ny - 1, Math.floor((y - grid.y) / cell)));
    const before = i > 0 ? sums[at - 1] : 0;
    return cell * before + (x - grid.x - i * cell) * (sums[at] - before);
  };
  const { nodes, weights } = gaussLegendre(2);
  let total = 0;
  for (let i = 0; i < rim.length; i += 3) {
    const [a, m, b] = [3 * rim[i], 3 * rim[i + 1], 3 * rim[i + 2]];
    if (flat) total += rim[i + 2] * fromLeft(points[a], 0);
    const pieces = flat ? 0 : Math.ceil((2 * distance(points, rim[i], points, rim[i + 2])) / cell);
    for (let q = 0; q < 2 * pieces; q++) {
      const t = ((q >> 1) + nodes[q & 1]) / pieces;
      const [wa, wm, wb] = [(1 - t) * (1 - 2 * t), 4 * t * (1 - t), t * (2 * t - 1)];
      const rise = (4 * t - 3) * points[a + 1] + (4 - 8 * t) * points[m + 1] + (4 * t - 1) * points[b + 1];
      const x = wa * points[a] + wm * points[m] + wb * points[b];
      const y = wa * points[a + 1] + wm * points[m + 1] + wb * points[b + 1];
      total += (weights[q & 1] / pieces) * rise * fromLeft(x, y);
    }
  }
  return total;
}

export function energyOf(
  surface: Surface,
  integrals: Integrals,
  pattern: Pattern | null,
  potential: Potential,
  cells: number,
): number {
  const { area, volume, wettedArea, centroid } = integrals;
  const wetting = pattern && surface.mesh.rim.length > 0 ? wettingIntegral(surface, wettedArea, pattern, cells) : 0;
  return (
    area - wetting + volume * (potential.alongX * (centroid[0] - potential.originX) + potential.alongZ * centroid[2])
  );
}
