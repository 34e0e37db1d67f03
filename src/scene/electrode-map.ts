// Where a plate's electrodes lie, for drawing and pointing. One at 0 V may look like the ground around it.

import { UniformPaint } from '../solid/pattern/paint.js';
import { PaintedPattern } from '../solid/pattern/painted.js';
import type { CellGrid } from '../solid/pattern/pattern.js';
import type { Coat } from './layouts.js';
import type { Substrate } from './substrate.js';

/** Steps by this part of a range leave any two that are near in order far apart in value. */
const GOLDEN = 0.618033988749895;
/** Means over neighbouring cells that differ by more than this are of different electrodes. */
const CONTRAST = 0.01;

export class ElectrodeMap {
  /** Each electrode has a cosine of its own. */
  private readonly pattern: PaintedPattern;
  private readonly names = new Map<number, string>();

  constructor(coats: readonly Coat[]) {
    const none = new UniformPaint(180);
    const paints = new Map<string | undefined, UniformPaint>([[undefined, none]]);
    const layers = coats.flatMap(({ regions, name }) => {
      const paint = paints.get(name) ?? new UniformPaint(30 + 90 * ((paints.size * GOLDEN) % 1));
      paints.set(name, paint);
      if (name !== undefined) this.names.set(paint.uniform, name);
      return regions.map((region) => ({ region, paint }));
    });
    this.pattern = new PaintedPattern(none, layers);
  }

  /** Of those that a voltage can be set on. */
  static of(plate: Substrate | null): ElectrodeMap {
    return new ElectrodeMap(plate?.dielectric ? plate.coats : []);
  }

  nameAt(x: number, y: number): string | undefined {
    return this.names.get(this.pattern.cosineAt(x, y));
  }

  /** The indices of the cells along electrodes' outlines. */
  outlines(grid: CellGrid): number[] {
    if (this.names.size === 0) return [];
    const { nx } = grid;
    const means = this.pattern.sketch(grid);
    const cells: number[] = [];
    for (let k = 0; k < means.length; k++) {
      const across = k % nx > 0 && Math.abs(means[k] - means[k - 1]) > CONTRAST;
      if (across || (k >= nx && Math.abs(means[k] - means[k - nx]) > CONTRAST)) cells.push(k);
    }
    return cells;
  }
}
