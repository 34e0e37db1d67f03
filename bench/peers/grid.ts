// Drives grid.c, the baseline: threshold dynamics on a uniform grid.

import { execFileSync } from 'node:child_process';
import { smoothSize } from '../../src/nufft/fft.js';
import { compile } from './compile.js';
import { type ShapeMeasures, shapeMeasures } from './measures.js';
import type { PatternedDrop } from './patterns.js';

/** The rest at one δt, with the cost of reaching it from the start. */
export interface GridLevel {
  /** In cells. */
  sigma: number;
  steps: number;
  seconds: number;
  bytes: number;
  shape: ShapeMeasures;
}

type Printed = Omit<GridLevel, 'shape'> & { apexHeight: number; contactLine: [x: number, y: number][] };

export interface GridSize {
  cellsPerRadius: number;
  /** In drop radii. A wide kernel bends the shape, and a narrow one leaves the surface stuck between cells. */
  firstSigma: number;
}

/** In cells. A narrower kernel moves no cell. */
const LAST_SIGMA = 1;
/** In the first σ, between the drop and its periodic image, with room for the drop to spread too far. */
const GAP = 6;

let program: string | undefined;

/** The box is cut to fit `expected`, the shape at rest, which a user would have to guess. */
export function runGrid(
  drop: PatternedDrop,
  { cellsPerRadius, firstSigma }: GridSize,
  expected: ShapeMeasures,
): GridLevel[] {
  program ??= compile('grid');
  const { pattern, halfX, halfY, background, patch, radius } = drop;
  const cell = radius / cellsPerRadius;
  const maxY = pattern === 'cross' ? Math.max(expected.maxX, expected.onYAxis) : expected.onYAxis;
  const extents = [
    2 * Math.max(radius, expected.maxX),
    2 * Math.max(radius, maxY),
    Math.max(radius, expected.apexHeight),
  ];
  const box = extents.map((extent) => 2 * smoothSize((extent + GAP * firstSigma * radius) / cell / 2));
  const cosines = [background, patch].map((angle) => Math.cos((angle * Math.PI) / 180));
  const sigmas = [firstSigma * cellsPerRadius, LAST_SIGMA];
  const call = [pattern, halfX / cell, halfY / cell, ...cosines, cellsPerRadius, ...box, ...sigmas];
  const lines = execFileSync(program, call.map(String), { encoding: 'utf8' }).trim().split('\n');
  return lines.map((line) => {
    const { apexHeight, contactLine, ...cost }: Printed = JSON.parse(line);
    const loop = contactLine.map(([x, y]): [number, number, number] => [x * cell, y * cell, Number.NaN]);
    return { ...cost, shape: shapeMeasures({ apexHeight: apexHeight * cell, contactLines: [loop] }) };
  });
}
