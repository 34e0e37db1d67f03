// ∫ cos θ over a drop's wetted area, by Green's theorem: ∮ (∫ cos θ dx) dy along its contact line.

import { overRim } from '../mesh/rim.js';
import { withSurface } from '../mesh/scope.js';
import type { Surface } from '../mesh/surface.js';
import { boundsOf } from '../mesh/vector.js';
import { gaussLegendre } from '../numerics/gauss.js';
import { Atlas } from '../solid/pattern/atlas.js';
import type { PaintedPattern } from '../solid/pattern/painted.js';
import type { CellGrid } from '../solid/pattern/pattern.js';
import type { Box } from '../solid/pattern/region.js';
import { isUniform } from '../solid/pattern/smoothed.js';

/** Across the base. A cell's mean is exact unless the contact line cuts the cell, so only those are divided. */
const CELLS = 48;
const RULE = gaussLegendre(2);

function gridAround({ points, mesh: { rim } }: Surface): CellGrid {
  const corners = new Float64Array(2 * rim.length);
  for (let i = 0; i < corners.length / 3; i++)
    for (let c = 0; c < 2; c++) corners[3 * i + c] = points[3 * rim[i + (i >> 1)] + c];
  const { low, high } = boundsOf(corners);
  // A curved edge may bulge beyond its nodes.
  const cell = Math.max(high[0] - low[0], high[1] - low[1]) / (CELLS - 2);
  const [nx, ny] = [0, 1].map((c) => (high[c] > low[c] ? Math.ceil((high[c] - low[c]) / cell + 1.5) : 1));
  return { x: (low[0] + high[0] - nx * cell) / 2, y: (low[1] + high[1] - ny * cell) / 2, cell, nx, ny };
}

/** (x, y, dy) of quadrature points along the contact line, no further apart than `spacing`. */
function lineSamples(surface: Surface, spacing: number): number[] {
  const samples: number[] = [];
  overRim(surface, RULE, spacing, (point, weight) => samples.push(point[0], point[1], weight * point[4]));
  return samples;
}

const within = (place: number, count: number): number => Math.max(0, Math.min(count - 1, Math.floor(place)));

/** Broad outlines are integrated exactly. Else, cells on the contact line that differ from a neighbour are divided `fineness` times along each side. */
export function wettingIntegral(
  surface: Surface,
  wettedArea: number,
  pattern: PaintedPattern,
  fineness: number,
): number {
  const grid = gridAround(surface);
  const { cell, nx, ny } = grid;
  const box: Box = [grid.x, grid.y, grid.x + nx * cell, grid.y + ny * cell];
  const exact = withSurface(surface, (memory) =>
    memory.kernels.fanIntegral(
      new Atlas().paint(memory, pattern, box),
      memory.pushReals(box),
      cell,
      grid.x + 0.4731 * nx * cell,
      surface.mesh.element.dimension === 3 ? grid.y + 0.5417 * ny * cell : 0,
      (0.1 * Math.abs(wettedArea)) / fineness ** 2,
    ),
  );
  if (!Number.isNaN(exact)) return exact;
  const means = pattern.average(grid);
  if (isUniform(means)) return means[0] * wettedArea;

  const in2D = surface.mesh.element.dimension === 2;
  const [across, down] = in2D ? [fineness ** 2, 1] : [fineness, fineness];
  const step = cell / across;
  const samples = lineSamples(surface, step);
  const cellOf = (s: number): number =>
    within((samples[s] - grid.x) / cell, nx) + nx * within((samples[s + 1] - grid.y) / cell, ny);
  const divided = new Map<number, Float64Array>();
  for (let s = 0; s < samples.length; s += 3) {
    const at = cellOf(s);
    if (divided.has(at) || [-nx, -1, 1, nx].every((to) => (means[at + to] ?? means[at]) === means[at])) continue;
    const y = in2D ? -step / 2 : grid.y + Math.floor(at / nx) * cell;
    const sums = pattern.average({ x: grid.x + (at % nx) * cell, y, cell: step, nx: across, ny: down });
    for (let i = 1; i < sums.length; i++) if (i % across > 0) sums[i] += sums[i - 1];
    divided.set(at, sums);
  }

  // For each fine row of each cell: the integral along x up to the cell.
  const before = new Float64Array(means.length * down);
  for (let at = 0; at < means.length; at++) {
    const sums = divided.get(at);
    for (let row = 0; row < down && (at + 1) % nx > 0; row++) {
      before[(at + 1) * down + row] =
        before[at * down + row] + (sums ? step * sums[(row + 1) * across - 1] : cell * means[at]);
    }
  }

  let total = 0;
  for (let s = 0; s < samples.length; s += 3) {
    const at = cellOf(s);
    const sums = divided.get(at);
    const row = within((samples[s + 1] - grid.y - Math.floor(at / nx) * cell) / step, down);
    const place = (samples[s] - grid.x - (at % nx) * cell) / step;
    const i = within(place, across);
    const left = sums && i > 0 ? sums[row * across + i - 1] : 0;
    const inCell = sums ? left + (place - i) * (sums[row * across + i] - left) : place * means[at];
    total += samples[s + 2] * (before[at * down + row] + step * inCell);
  }
  return total;
}
