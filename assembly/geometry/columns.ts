// The surface in hand as vertical columns, one at each quadrature point: the sources of a heat step, and its volume.

import { Ints, Pairs, Reals, take } from './memory';
import { add, both, bothAt, cross2, first, gather, mul, second, sub, total } from './pairs';
import { distance, longestSquared, pointAt } from './points';
import { dimension, elementCount, elements, findFrames, frameAt, order, points, shapesInside, weights } from './surface';

/** One coordinate over two triangles: its values at the quadrature points, and its derivatives along u and v. */
@inline
function findCoordinate(l: Ints, r: Ints, xyz: Reals, places: Reals, values: Pairs): void {
  const origin = gather(xyz, 3 * l[0], 3 * r[0]), four = both(4);
  const p1 = sub(gather(xyz, 3 * l[1], 3 * r[1]), origin), p2 = sub(gather(xyz, 3 * l[2], 3 * r[2]), origin);
  const p3 = sub(gather(xyz, 3 * l[3], 3 * r[3]), origin), p4 = sub(gather(xyz, 3 * l[4], 3 * r[4]), origin);
  const p5 = sub(gather(xyz, 3 * l[5], 3 * r[5]), origin);
  const byU = sub(mul(four, p3), p1), byV = sub(mul(four, p5), p2);
  const byUU = sub(p1, byU), byVV = sub(p2, byV), byUV = mul(four, sub(sub(p4, p3), p5));
  for (let q = 0; q < 6; q++) {
    const u = bothAt(places, 2 * q), v = bothAt(places, 2 * q + 1);
    const bendU = mul(byUU, u), bendV = mul(byVV, v);
    const alongU = add(add(byU, bendU), mul(byUV, v)), alongV = add(byV, bendV);
    values[9 * q] = add(origin, add(mul(alongU, u), mul(alongV, v)));
    values[9 * q + 1] = add(alongU, bendU);
    values[9 * q + 2] = add(add(alongV, bendV), mul(byUV, u));
  }
}

/** Nine pairs for each point of elements e and e + 1: x, y and z at 0, 3 and 6, and the weight times n_z at 1. */
function findColumns(e: i32, places: Reals, columns: Pairs): void {
  if (dimension == 2) {
    findFrames(e, shapesInside);
    for (let q = 0, column = columns; q < order; q++, column = column.from(9)) {
      const f = frameAt(q);
      column[0] = f.x;
      column[3] = f.y;
      column[6] = f.z;
      column[1] = mul(bothAt(weights, q), f.nz);
    }
    return;
  }
  const l = elements.from(6 * e), r = e + 1 < elementCount ? l.from(6) : l;
  for (let c = 0; c < 3; c++) findCoordinate(l, r, points.from(c), places, columns.from(3 * c));
  for (let q = 0, column = columns; q < 6; q++, column = column.from(9)) {
    column[1] = mul(bothAt(weights, q), cross2(column[1], column[5], column[2], column[4]));
  }
}

export function volumeAbove(floor: f64, places: Reals): f64 {
  const columns = take<v128>(9 * order);
  let volume = both(0);
  for (let e = 0; e < elementCount; e += 2) {
    findColumns(e, places, columns);
    let sum = both(0);
    for (let q = 0; q < 9 * order; q += 9) sum = add(sum, mul(columns[q + 1], sub(columns[q + 6], both(floor))));
    volume = add(volume, e + 1 < elementCount ? sum : f64x2(first(sum), 0));
  }
  return total(volume);
}

/** Writes the points and weights of each element in turn. */
export function findSources(places: Reals, sources: Reals, shadows: Reals): void {
  const count = order, columns = take<v128>(9 * count);
  for (let e = 0; e < elementCount; e += 2) {
    findColumns(e, places, columns);
    for (let q = 0, j = e * count, column = columns; q < count; q++, j++, column = column.from(9)) {
      pointAt(sources, j).set(first(column[0]), first(column[3]), first(column[6]));
      shadows[j] = first(column[1]);
      if (e + 1 == elementCount) continue;
      pointAt(sources, j + count).set(second(column[0]), second(column[3]), second(column[6]));
      shadows[j + count] = second(column[1]);
    }
  }
}

/** Lists (element, pieces) for those that are longer than `longest`, and returns how many there are. */
export function findLongElements(longest: f64, list: Ints): i32 {
  let count = 0;
  for (let e = 0; e < elementCount; e++) {
    const nodes = elements.from(e * order), a = pointAt(points, nodes[0]);
    const length = dimension == 2
      ? distance(a, pointAt(points, nodes[order - 1]))
      : sqrt(longestSquared(a, pointAt(points, nodes[1]), pointAt(points, nodes[2])));
    if (!(length > longest)) continue;
    list[2 * count] = e;
    list[2 * count++ + 1] = <i32>ceil(length / longest);
  }
  return count;
}
