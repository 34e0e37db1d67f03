// Regions of the wall, as the painting of a pattern sees them.

import type { CellGrid } from './pattern.js';

/** An axis-aligned box, indexed by axis for its low corner and by axis + 2 for its high corner. May be infinite. */
export type Box = readonly [x0: number, y0: number, x1: number, y1: number];
export type Axis = 0 | 1;

/** The points (x + t·dx, y + t·dy) for t from 0 to 1. */
export interface Segment {
  x: number;
  y: number;
  dx: number;
  dy: number;
}

export interface Region {
  readonly bounds: Box;
  /** True where the region is its bounds. */
  readonly aligned?: boolean;
  /** Its edge belongs to it. */
  contains(x: number, y: number): boolean;
  /** The fraction of a finite box that it covers. */
  coverage(box: Box): number;
  /** About that of each cell of a grid, at a cost that its detail does not raise. */
  sketch?(grid: CellGrid): Float32Array;
  figure(): Figure;
}

/** A region whose edge the kernels have no formula for. */
export interface TracedRegion extends Region {
  /** Adds each t in (0, 1) at which a segment crosses its edge, in any order. One too many does no harm. */
  crossings(segment: Segment, found: number[]): void;
  /** About the narrowest that it, or a gap in it, is where its edge meets a box. Infinity where the edge does not. */
  featureIn(box: Box): number;
}

/** Copies moved by k·pitch along one axis, for k from `first` to `last`. Those may be infinite. */
export interface Row {
  pitch: number;
  first: number;
  last: number;
}

/** A region as the kernels take it: its bounds, unless it has a `map` or is `traced`. */
export interface Figure {
  /** Of one copy. */
  bounds: Box;
  /** Where the other two have their origin. */
  origin: readonly [number, number];
  /** Takes an ellipse to the unit disc, by rows. */
  map?: Iterable<number>;
  traced?: TracedRegion;
  /** Where it is as narrow everywhere. */
  width?: number;
  rows?: readonly [Row, Row];
}

export function tracedFigure(traced: TracedRegion): Figure {
  return { bounds: traced.bounds, origin: [0, 0], traced };
}

export function boxOf({ x, y, dx, dy }: Segment): Box {
  return [Math.min(x, x + dx), Math.min(y, y + dy), Math.max(x, x + dx), Math.max(y, y + dy)];
}

export const WHOLE_WALL: Box = [-Infinity, -Infinity, Infinity, Infinity];

/** The box with another range along one axis. */
export function withRange(box: Box, axis: Axis, low: number, high: number): Box {
  return axis === 0 ? [low, box[1], high, box[3]] : [box[0], low, box[2], high];
}

export function shifted(box: Box, dx: number, dy: number): Box {
  return [box[0] + dx, box[1] + dy, box[2] + dx, box[3] + dy];
}

export function boxContains(box: Box, x: number, y: number): boolean {
  return x >= box[0] && x <= box[2] && y >= box[1] && y <= box[3];
}

export function boxesMeet(a: Box, b: Box): boolean {
  return a[0] <= b[2] && a[2] >= b[0] && a[1] <= b[3] && a[3] >= b[1];
}

/** A rectangle or a stripe along the axes. */
export class AlignedBox implements Region {
  readonly aligned = true;

  constructor(readonly bounds: Box) {}

  contains(x: number, y: number): boolean {
    return boxContains(this.bounds, x, y);
  }

  coverage(box: Box): number {
    const { bounds } = this;
    const width = Math.min(box[2], bounds[2]) - Math.max(box[0], bounds[0]);
    const height = Math.min(box[3], bounds[3]) - Math.max(box[1], bounds[1]);
    return width > 0 && height > 0 ? (width / (box[2] - box[0])) * (height / (box[3] - box[1])) : 0;
  }

  figure(): Figure {
    const { bounds } = this;
    return { bounds, origin: [0, 0], width: Math.min(bounds[2] - bounds[0], bounds[3] - bounds[1]) };
  }
}

/** The cosine and sine of an angle in degrees, exact at multiples of 90°. */
export function direction(degrees: number): [cosine: number, sine: number] {
  const quarters = Math.round(degrees / 90);
  const rest = ((degrees - 90 * quarters) * Math.PI) / 180;
  const turns = [Math.cos(rest), 0 - Math.sin(rest), -Math.cos(rest), Math.sin(rest)];
  return [turns[quarters & 3], turns[(quarters + 3) & 3]];
}
