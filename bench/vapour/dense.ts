// The vapour on the flat wall by plain boundary elements: the engine's own panels, every pair in closed form in f64, and
// GMRES on the full matrix. It is the peer of the fast solve, and its direct sum.

import type { Surface } from '../../src/mesh/surface.js';
import { cross, lengthOf, minus, type Triple, tripleAt, unit } from '../../src/mesh/triple.js';
import { inner } from '../../src/numerics/dense.js';
import { gmres } from '../../src/numerics/gmres.js';
import { addLiquidPanels } from '../../src/vapour/liquid-panels.js';
import { PANEL, Panels } from '../../src/vapour/panels.js';
import { resolutionFor } from '../../src/vapour/resolution.js';

/** Adds ∫ dA/r over a triangle at each target to `column`, and returns the area. */
function addPotentials(corners: Triple[], targets: Float64Array, column: Float64Array): number {
  const twice = cross(minus(corners[1], corners[0]), minus(corners[2], corners[0]));
  if (lengthOf(twice) === 0) return 0;
  const [nx, ny, nz] = unit(twice);
  for (const [k, start] of corners.entries()) {
    const side = minus(corners[(k + 1) % 3], start);
    const [length, [tx, ty, tz], [mx, my, mz]] = [lengthOf(side), unit(side), unit(cross(side, twice))];
    for (let i = 0; i < column.length; i++) {
      const x = start[0] - targets[3 * i];
      const y = start[1] - targets[3 * i + 1];
      const z = start[2] - targets[3 * i + 2];
      const out = x * mx + y * my + z * mz;
      if (Math.abs(out) < 1e-7 * length) continue;
      const height = Math.abs(x * nx + y * ny + z * nz);
      const from = x * tx + y * ty + z * tz;
      const to = from + length;
      const across = out * out + height * height;
      const near = Math.sqrt(across + from * from);
      const far = Math.sqrt(across + to * to);
      const [a, b] = [across + height * far, across + height * near];
      const angle = Math.atan2(out * (to * b - from * a), a * b + out * out * to * from);
      column[i] += out * Math.log((near + far + length) / (near + far - length)) - height * angle;
    }
  }
  return lengthOf(twice) / 2;
}

export async function denseTotals(surfaces: readonly Surface[], tolerance: number): Promise<number[]> {
  const panels = new Panels();
  const ends = surfaces.map((surface) => {
    addLiquidPanels(surface, true, resolutionFor(tolerance, surfaces.length), panels);
    return panels.count;
  });
  const { count, values } = panels;
  // The targets, and then their images.
  const targets = new Float64Array(6 * count).map((_, k) => {
    const at = values[PANEL.length * (Math.floor(k / 3) % count) + PANEL.target + (k % 3)];
    return k >= 3 * count && k % 3 === 2 ? -at : at;
  });
  const rows = Array.from({ length: count }, () => new Float64Array(count));
  const column = new Float64Array(2 * count);
  for (let j = 0; j < count; j++) {
    const [a, b, c, d] = [0, 1, 2, 3].map((k) => tripleAt(values, (PANEL.length * j) / 3 + k));
    const area = addPotentials([a, b, c], targets, column.fill(0)) + addPotentials([a, c, d], targets, column);
    for (let i = 0; i < count; i++) rows[i][j] = (column[i] + column[count + i]) / area;
  }
  const system = {
    apply: async (vector: Float64Array) => Float64Array.from(rows, (row) => inner(row, vector)),
    precondition: (residual: Float64Array) => residual.map((part, i) => part / rows[i][i]),
    right: new Float64Array(count).fill(1),
  };
  const charges = await gmres(system, 1e-3 * tolerance * Math.sqrt(count), 10);
  if (!charges) throw new Error('the dense solve does not converge');
  return ends.map((end, k) => 4 * Math.PI * charges.subarray(ends[k - 1] ?? 0, end).reduce((sum, q) => sum + q));
}
