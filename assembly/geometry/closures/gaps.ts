// Gaps across which the surface in hand, or its contact line, faces itself: candidates, and their order by width.

import { Ints, take } from '../memory';
import { Point } from '../points';

/** As a point, it is the far end. */
@unmanaged
export class Gap extends Point {
  width: f64;
  /** The normal or the line's tangent, at the near end. */
  directionX: f64; directionY: f64; directionZ: f64;
  /** The near end, and a node beside the far one. */
  node: i32;
  other: i32;
  /** On a line, their places along it. */
  place: i32;
  otherPlace: i32;

  direct(along: Point): void {
    this.directionX = along.x;
    this.directionY = along.y;
    this.directionZ = along.z;
  }
}

let gaps: usize = 0;
let byWidth = changetype<Ints>(0);
let count = 0;
let next = 0;

@inline
function gapAt(i: i32): Gap {
  return changetype<Gap>(gaps + offsetof<Gap>() * <usize>i);
}

export function startGaps(most: i32): void {
  gaps = take<u8>(most * <i32>offsetof<Gap>()).address;
  count = 0;
}

export function addGap(node: i32, other: i32, end: Point, width: f64): Gap {
  const gap = gapAt(count++);
  gap.copy(end);
  gap.width = width;
  gap.node = node;
  gap.other = other;
  return gap;
}

@inline
function comesBefore(a: i32, b: i32): bool {
  return gapAt(a).width < gapAt(b).width || (gapAt(a).width == gapAt(b).width && a < b);
}

function sink(i: i32): void {
  for (let child = 2 * i + 1; child < next; i = child, child = 2 * i + 1) {
    if (child + 1 < next && comesBefore(byWidth[child + 1], byWidth[child])) child++;
    const gap = byWidth[i];
    if (!comesBefore(byWidth[child], gap)) return;
    byWidth[i] = byWidth[child];
    byWidth[child] = gap;
  }
}

/** Into a heap, since the narrowest few are usually all that is wanted. */
export function orderGaps(): void {
  byWidth = take<i32>(count);
  next = count;
  for (let i = 0; i < count; i++) byWidth[i] = i;
  for (let i = count >> 1; i >= 0; i--) sink(i);
}

export function takeNarrowest(): Gap | null {
  if (next == 0) return null;
  const gap = gapAt(byWidth[0]);
  byWidth[0] = byWidth[--next];
  sink(0);
  return gap;
}
