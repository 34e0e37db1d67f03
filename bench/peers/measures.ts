// The numbers by which a centred drop's equilibrium is compared between programs.

import type { DropSummary, Stage } from '../../src/solve/outcome.js';

export interface ShapeMeasures {
  apexHeight: number;
  /** Where the contact line last crosses each axis. */
  onXAxis: number;
  onYAxis: number;
  /** The contact line's furthest reach along x, and along x = y. */
  maxX: number;
  maxDiagonal: number;
}

export interface Measures extends ShapeMeasures {
  energy: number;
  pressure: number;
}

export const SHAPE_MEASURES = ['apexHeight', 'onXAxis', 'onYAxis', 'maxX', 'maxDiagonal'] as const;
export const MEASURES = ['energy', 'pressure', ...SHAPE_MEASURES] as const;

/** From the origin, unless the pattern is centred elsewhere. */
export function shapeMeasures(
  { apexHeight, contactLines = [] }: Pick<DropSummary, 'apexHeight' | 'contactLines'>,
  [x0, y0]: readonly number[] = [0, 0],
): ShapeMeasures {
  const shape = { apexHeight, onXAxis: -Infinity, onYAxis: -Infinity, maxX: -Infinity, maxDiagonal: -Infinity };
  for (const loop of contactLines) {
    loop.forEach((point, i) => {
      const next = loop[(i + 1) % loop.length];
      const [x, y, dx, dy] = [point[0] - x0, point[1] - y0, next[0] - point[0], next[1] - point[1]];
      if (y <= 0 !== next[1] <= y0) shape.onXAxis = Math.max(shape.onXAxis, x - (y * dx) / dy);
      if (x <= 0 !== next[0] <= x0) shape.onYAxis = Math.max(shape.onYAxis, y - (x * dy) / dx);
      shape.maxX = Math.max(shape.maxX, x);
      shape.maxDiagonal = Math.max(shape.maxDiagonal, (x + y) * Math.SQRT1_2);
    });
  }
  return shape;
}

export function measuresOf({ energy, drops }: Pick<Stage, 'energy' | 'drops'>): Measures {
  if (drops.length !== 1) throw new Error(`Expected one drop, and found ${drops.length}.`);
  return { energy, pressure: drops[0].pressure, ...shapeMeasures(drops[0]) };
}

/** The worst length's error, as a fraction of that length or of the drop's size, whichever is larger. */
export function shapeError(shape: ShapeMeasures, reference: ShapeMeasures, size: number): number {
  return Math.max(
    ...SHAPE_MEASURES.map((name) => Math.abs(shape[name] - reference[name]) / Math.max(reference[name], size)),
  );
}
