// What the dynamics may ask of a wall's chemistry. In 2D the wall is the line y = 0.

/** Square cells in rows along x. Cell (i, j) covers x + [i, i + 1]·cell by y + [j, j + 1]·cell. */
export interface CellGrid {
  x: number;
  y: number;
  cell: number;
  nx: number;
  ny: number;
}

export interface Pattern {
  /** cos θ at a point. */
  cosineAt(x: number, y: number): number;
  /** The mean of cos θ over each cell, at index j·nx + i. Edges are placed to a hundredth of a cell or better. */
  average(grid: CellGrid): Float64Array;
  /** About the same, for a picture, where detail finer than a cell would make that dear. */
  sketch?(grid: CellGrid): Float64Array;
  /** Beyond this x the pattern no longer depends on x: −∞ where it never does, +∞ where it always may. */
  readonly variesUpToX: number;
}
