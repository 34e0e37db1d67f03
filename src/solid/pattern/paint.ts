// What a region is filled with: cos θ, uniform or given by a function.

import type { CellGrid } from './pattern.js';
import { type Box, direction } from './region.js';

export interface Paint {
  /** Its value, where it has only one. */
  readonly uniform?: number;
  /** Of a picture. */
  readonly bounds?: Box;
  /** As in `Pattern`. */
  readonly variesUpToX: number;
  at(x: number, y: number): number;
  mean(box: Box): number;
  average(grid: CellGrid): Float64Array;
  /** Throws if the angle that it was given is not valid at this point. */
  check?(x: number, y: number): void;
}

export class UniformPaint implements Paint {
  readonly uniform: number;
  readonly variesUpToX = -Infinity;

  constructor(degrees: number) {
    [this.uniform] = direction(degrees);
  }

  at(): number {
    return this.uniform;
  }

  mean(): number {
    return this.uniform;
  }

  average({ nx, ny }: CellGrid): Float64Array {
    return new Float64Array(nx * ny).fill(this.uniform);
  }
}

export interface CosineField {
  cosineAt(x: number, y: number): number;
  usesX: boolean;
  usesY: boolean;
  /** As in `Paint`. */
  check(x: number, y: number): void;
}

/** A cell is quartered where its centre differs from the mean of its corners by more than this, in cos θ. */
const SMOOTH = 2e-3;
/** Halvings of a cell. Five place a jump to a hundredth of it. */
const DEPTH = 5;

export class FieldPaint implements Paint {
  readonly variesUpToX: number;

  constructor(private readonly field: CosineField) {
    this.variesUpToX = field.usesX ? Infinity : -Infinity;
  }

  at(x: number, y: number): number {
    return this.field.cosineAt(x, y);
  }

  check(x: number, y: number): void {
    this.field.check(x, y);
  }

  mean([x0, y0, x1, y1]: Box): number {
    return this.refine(x0, y0, x1, y1, this.at(x0, y0), this.at(x1, y0), this.at(x0, y1), this.at(x1, y1), 0);
  }

  average({ x, y, cell, nx, ny }: CellGrid): Float64Array {
    const means = new Float64Array(nx * ny);
    const columns = this.field.usesX ? nx : 1;
    let below = new Float64Array(columns + 1);
    let above = new Float64Array(columns + 1);
    for (let i = 0; i <= columns; i++) above[i] = this.at(x + i * cell, y);
    for (let j = 0; j < ny; j++) {
      if (j > 0 && !this.field.usesY) {
        means.copyWithin(j * nx, 0, nx);
        continue;
      }
      [below, above] = [above, below];
      const [y0, y1] = [y + j * cell, y + (j + 1) * cell];
      for (let i = 0; i <= columns; i++) above[i] = this.at(x + i * cell, y1);
      for (let i = 0; i < columns; i++) {
        const x0 = x + i * cell;
        means[j * nx + i] = this.refine(x0, y0, x0 + cell, y1, below[i], below[i + 1], above[i], above[i + 1], 0);
      }
      means.fill(means[j * nx], j * nx + columns, (j + 1) * nx);
    }
    return means;
  }

  /** The mean over a box, given the values at its corners. The rule is exact for cubics. */
  private refine(
    x0: number,
    y0: number,
    x1: number,
    y1: number,
    a: number,
    b: number,
    c: number,
    d: number,
    depth: number,
  ): number {
    const x = (x0 + x1) / 2;
    const y = (y0 + y1) / 2;
    const centre = this.at(x, y);
    const corners = (a + b + c + d) / 4;
    if (depth === DEPTH || Math.abs(centre - corners) <= SMOOTH * (1 << depth)) return (2 * centre + corners) / 3;
    const south = this.at(x, y0);
    const west = this.at(x0, y);
    const east = this.at(x1, y);
    const north = this.at(x, y1);
    const sum =
      this.refine(x0, y0, x, y, a, south, west, centre, depth + 1) +
      this.refine(x, y0, x1, y, south, b, centre, east, depth + 1) +
      this.refine(x0, y, x, y1, west, centre, c, north, depth + 1) +
      this.refine(x, y, x1, y1, centre, east, north, d, depth + 1);
    return sum / 4;
  }
}
