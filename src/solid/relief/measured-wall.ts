// A map of heights as a run follows it: through its samples, or through their means where they lie too close.

import { type Bounds, norm } from '../../mesh/vector.js';
import { coarsened, type HeightGrid } from './grid.js';
import type { Terrain } from './relief.js';
import { Spline } from './spline.js';

export class MeasuredWall implements Terrain {
  /** Along x and y. */
  readonly bounds: Bounds;
  readonly range: readonly [number, number];
  private readonly followed: Spline;
  /** Undefined where nothing is lost. */
  readonly lostSlopeAt: Terrain['lostSlopeAt'];
  private readonly jet = new Float64Array(6);

  /** The grid covers a rectangle of this `size`. No detail is followed between points closer than `finest`. */
  constructor(grid: HeightGrid, center: readonly number[], size: readonly number[], finest: number) {
    this.bounds = { low: center.map((at, c) => at - size[c] / 2), high: center.map((at, c) => at + size[c] / 2) };
    const [columns, rows] = size.map((side) => Math.ceil(side / finest) + 1);
    const measured = new Spline(grid, center, size);
    const whole = columns >= grid.columns && rows >= grid.rows;
    this.followed = whole ? measured : new Spline(coarsened(grid, columns, rows), center, size);
    this.range = this.followed.range;
    this.lostSlopeAt = whole ? undefined : (x, y) => this.departureAt(measured, x, y);
  }

  heightAt(x: number, y: number): number {
    this.followed.jetAt(x, y, this.jet);
    return this.jet[0];
  }

  jetAt(x: number, y: number, jet: Float64Array): void {
    this.followed.jetAt(x, y, jet);
  }

  private departureAt(measured: Spline, x: number, y: number): number {
    const { jet } = this;
    measured.jetAt(x, y, jet);
    const [, alongX, alongY] = jet;
    this.followed.jetAt(x, y, jet);
    // As the angle between the two walls, which is what the contact line feels.
    return norm(alongX - jet[1], alongY - jet[2], 0) / (1 + jet[1] ** 2 + jet[2] ** 2);
  }
}
