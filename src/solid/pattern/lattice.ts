// Periodic arrays of a region, at a cost that does not depend on the number of copies.

import { AlignedBox, type Axis, type Box, type Figure, type Region, type Row, shifted } from './region.js';

export const SINGLE: Row = { pitch: 1, first: 0, last: 0 };

/** Copies that overlap by less than this part of the pitch merely touch. */
const TOUCHING = 1e-9;

/** Into how many arrays, along one axis, an array must be dealt so that no two copies in one of them overlap. */
export function interleaving({ bounds }: Region, row: Row, axis: Axis): number {
  const apart = Math.max(1, Math.ceil((bounds[axis + 2] - bounds[axis]) / row.pitch - TOUCHING));
  return Math.min(apart, row.last - row.first + 1);
}

/** Regions whose union is the array. */
export function arrayOf(region: Region, rows: readonly [Row, Row]): Region[] {
  const [alongX, alongY] = ([0, 1] as const).map((axis) => {
    const { pitch, first, last } = rows[axis];
    const n = interleaving(region, rows[axis], axis);
    return Array.from({ length: n }, (_, k) => ({
      shift: k * pitch,
      row: { pitch: n * pitch, first: Math.ceil((first - k) / n), last: Math.floor((last - k) / n) },
    }));
  });
  return alongX.flatMap((x) => alongY.map((y) => new Lattice(moved(region, x.shift, y.shift), [x.row, y.row])));
}

function moved(region: Region, dx: number, dy: number): Region {
  const bounds = shifted(region.bounds, dx, dy);
  if (region.aligned) return new AlignedBox(bounds);
  return dx === 0 && dy === 0 ? region : new Moved(region, dx, dy, bounds);
}

class Moved implements Region {
  constructor(
    private readonly region: Region,
    private readonly dx: number,
    private readonly dy: number,
    readonly bounds: Box,
  ) {}

  contains(x: number, y: number): boolean {
    return this.region.contains(x - this.dx, y - this.dy);
  }

  coverage(box: Box): number {
    return this.region.coverage(shifted(box, -this.dx, -this.dy));
  }

  figure(): Figure {
    const figure = this.region.figure();
    return { ...figure, bounds: this.bounds, origin: [figure.origin[0] + this.dx, figure.origin[1] + this.dy] };
  }
}

/** Copies whose bounds do not overlap. */
export class Lattice implements Region {
  readonly bounds: Box;

  constructor(
    private readonly region: Region,
    private readonly rows: readonly [Row, Row],
  ) {
    const [x, y] = rows;
    const [x0, y0, x1, y1] = region.bounds;
    this.bounds = [x0 + x.first * x.pitch, y0 + y.first * y.pitch, x1 + x.last * x.pitch, y1 + y.last * y.pitch];
  }

  contains(x: number, y: number): boolean {
    const { rows } = this;
    for (let i = this.firstReaching(x, 0); i <= this.lastReaching(x, 0); i++) {
      for (let j = this.firstReaching(y, 1); j <= this.lastReaching(y, 1); j++) {
        if (this.region.contains(x - i * rows[0].pitch, y - j * rows[1].pitch)) return true;
      }
    }
    return false;
  }

  /** Only the first and the last copy along each axis can be cut by the box; one of those between stands for all. */
  coverage(box: Box): number {
    const { rows } = this;
    const i0 = this.firstReaching(box[0], 0);
    const i1 = this.lastReaching(box[2], 0);
    const j0 = this.firstReaching(box[1], 1);
    const j1 = this.lastReaching(box[3], 1);
    let sum = 0;
    for (let i = i0, columns = 1; i <= i1; i += columns) {
      columns = i === i0 || i === i1 ? 1 : i1 - i;
      for (let j = j0, copies = 1; j <= j1; j += copies) {
        copies = j === j0 || j === j1 ? 1 : j1 - j;
        sum += columns * copies * this.region.coverage(shifted(box, -i * rows[0].pitch, -j * rows[1].pitch));
      }
    }
    return sum;
  }

  /** A slit between copies holds a line that runs along it, but gives the line no detail to follow. */
  figure(): Figure {
    const figure = this.region.figure();
    const [x0, y0, x1, y1] = figure.traced?.bounds ?? figure.bounds;
    const own = Math.min(x1 - x0, y1 - y0);
    const width = figure.width ?? figure.traced?.featureIn([x0 - own, y0 - own, x1 + own, y1 + own]);
    return { ...figure, width, rows: this.rows };
  }

  /** The copies that reach a box, or undefined if there are more than `most`. */
  copiesIn(box: Box, most: number): Region[] | undefined {
    const [i0, i1] = [this.firstReaching(box[0], 0), this.lastReaching(box[2], 0)];
    const [j0, j1] = [this.firstReaching(box[1], 1), this.lastReaching(box[3], 1)];
    if ((i1 - i0 + 1) * (j1 - j0 + 1) > most) return undefined;
    const copies: Region[] = [];
    for (let i = i0; i <= i1; i++) {
      for (let j = j0; j <= j1; j++) copies.push(moved(this.region, i * this.rows[0].pitch, j * this.rows[1].pitch));
    }
    return copies;
  }

  /** Its period along an axis within its bounds: 0 where it does not vary, and ∞ where it does not repeat. */
  period(axis: Axis): number {
    const { pitch, first, last } = this.rows[axis];
    if (first < last) return pitch;
    return this.region.aligned ? 0 : Infinity;
  }

  private firstReaching(low: number, axis: Axis): number {
    const row = this.rows[axis];
    return Math.max(row.first, Math.ceil((low - this.region.bounds[axis + 2]) / row.pitch));
  }

  private lastReaching(high: number, axis: Axis): number {
    const row = this.rows[axis];
    return Math.min(row.last, Math.floor((high - this.region.bounds[axis]) / row.pitch));
  }
}
