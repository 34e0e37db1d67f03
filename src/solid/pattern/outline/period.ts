// The lattice on which an array repeats, and sums over it whose cost does not grow with the number of copies.

import { type Box, shifted } from '../region.js';
import type { Point } from './affine.js';
import { boundsOf, grown } from './boxes.js';
import { isEndlessAlong, linesWithin, movesMeeting, stepsWithin } from './copies.js';
import type { Pending } from './pieces.js';

/** A box repeats once it is this many periods across. That leaves room in it for the surroundings of one. */
const LEAST_PERIODS = 5;

/**
 * How arrays repeat all through a box: both ways, or else along one axis, as at an array's rim. The
 * other side of the period then spans the box.
 */
export function periodOf(arrays: readonly Pending[], box: Box): Period | undefined {
  const lead = arrays[0]?.copies;
  const size = [box[2] - box[0], box[3] - box[1]];
  const middle: Point = [(box[0] + box[2]) / 2, (box[1] + box[3]) / 2];
  const steps = (lead ? [lead.across, lead.up] : []).filter((step) =>
    arrays.every(({ first, copies }) => copies && isEndlessAlong(step, first, copies, box)),
  );
  const fits = (axis: number, ...some: Point[]): boolean =>
    size[axis] >= LEAST_PERIODS * some.reduce((sum, step) => sum + Math.abs(step[axis]), 0);
  if (steps.length === 2 && fits(0, ...steps) && fits(1, ...steps)) return new Period(middle, steps[0], steps[1]);
  for (const step of steps) {
    if (step[1] === 0 && fits(0, step)) return new Period([middle[0], box[1]], step, [0, size[1]]);
    if (step[0] === 0 && fits(1, step)) return new Period([box[0], middle[1]], step, [size[0], 0]);
  }
  return undefined;
}

export class Period {
  /** The parallelogram that stands for all others, and its bounds. */
  readonly corners: number[];
  readonly cell: Box;
  /** Holds whatever is no larger than `cell`, once its middle is moved into the parallelogram. */
  readonly surroundings: Box;
  /** The first is the more level. */
  private readonly a: Point;
  private readonly b: Point;

  constructor(
    private readonly origin: Point,
    across: Point,
    up: Point,
  ) {
    const [a, b] = Math.abs(across[0] * up[1]) >= Math.abs(across[1] * up[0]) ? [across, up] : [up, across];
    const [x, y] = origin;
    [this.a, this.b] = [a, b];
    this.corners = [x, y, x + a[0], y + a[1], x + a[0] + b[0], y + a[1] + b[1], x + b[0], y + b[1]];
    this.cell = boundsOf(this.corners);
    this.surroundings = grown(this.cell, 0.6 * (this.cell[2] - this.cell[0]), 0.6 * (this.cell[3] - this.cell[1]));
  }

  /** Whether the parallelogram is its bounds. */
  get isUpright(): boolean {
    return this.a[1] === 0 && this.b[0] === 0;
  }

  /** From the standing parallelogram to the one that holds a point. */
  moveTo(x: number, y: number): Point {
    const { a, b, origin } = this;
    const area = a[0] * b[1] - a[1] * b[0];
    const i = Math.floor(((x - origin[0]) * b[1] - (y - origin[1]) * b[0]) / area);
    const j = Math.floor(((y - origin[1]) * a[0] - (x - origin[0]) * a[1]) / area);
    return [i * a[0] + j * b[0], i * a[1] + j * b[1]];
  }

  /** Into how many parts something of this size must be cut, for each to be no larger than `cell`. */
  partsOf(dx: number, dy: number): number {
    const { cell } = this;
    return Math.max(1, Math.ceil(Math.max(Math.abs(dx) / (cell[2] - cell[0]), Math.abs(dy) / (cell[3] - cell[1]))));
  }

  /** Sums over all parallelograms, given the standing one's area in any box. Of those cut alike, one is measured. */
  sum(box: Box, areaIn: (box: Box) => number): number {
    const { a, b, cell } = this;
    const meeting = movesMeeting(cell, box);
    const within: Box = [box[0] - cell[0], box[1] - cell[1], box[2] - cell[2], box[3] - cell[3]];
    const alike: Box = a[1] === 0 ? [within[0], -Infinity, within[2], Infinity] : within;
    const [firstRow, lastRow] = linesWithin(b, a, meeting);
    const [r0, r1] = this.isUpright ? stepsWithin([0, 0], b, [0, within[1], 0, within[3]]) : [1, 0];
    let sum = 0;
    for (let j = firstRow, rows = 1; j <= lastRow; j += rows) {
      rows = j === r0 && r1 > r0 ? r1 - r0 + 1 : 1;
      const start: Point = [j * b[0], j * b[1]];
      const [[first, last], [i0, i1]] = [stepsWithin(start, a, meeting), stepsWithin(start, a, alike)];
      for (let i = first, columns = 1; i <= last; i += columns) {
        columns = i === i0 && i1 > i0 ? i1 - i0 + 1 : 1;
        sum += rows * columns * areaIn(shifted(box, -start[0] - i * a[0], -start[1] - i * a[1]));
      }
    }
    return sum;
  }
}
