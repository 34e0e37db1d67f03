// The target lines of the surface in hand, where it stands on the flat wall or is free.

import { Ints, Reals, zeros } from './memory';
import { pointAt } from './points';
import { dimension, elementCount, elements, inHand, nodeCount, onRim, points } from './surface';

/** Adds the outward normal of a rim edge's parabola, whose tangent has these weights for its three nodes. */
function addRimNormal(directions: Reals, edge: Ints, place: i32, a: f64, m: f64, b: f64): void {
  const p = pointAt(points, edge[0]), q = pointAt(points, edge[1]), r = pointAt(points, edge[2]);
  const x = a * p.x + m * q.x + b * r.x, y = a * p.y + m * q.y + b * r.y, length = sqrt(x * x + y * y);
  if (length == 0) return;
  directions[3 * edge[place]] += y / length;
  directions[3 * edge[place] + 1] -= x / length;
}

/** Writes the contact line's outward unit normal within the wall, at its nodes. */
export function findRimNormals(directions: Reals): void {
  const rim = inHand.rim, length = 3 * inHand.rimEdges;
  for (let i = 0; i < length; i += 3) {
    pointAt(directions, rim[i]).set(dimension == 2 ? rim[i + 2] : 0, 0, 0);
    if (dimension == 3) pointAt(directions, rim[i + 1]).set(0, 0, 0);
  }
  if (dimension == 2) return;
  for (let i = 0; i < length; i += 3) {
    addRimNormal(directions, rim.from(i), 0, -3, 4, -1);
    addRimNormal(directions, rim.from(i), 1, -1, 0, 1);
    addRimNormal(directions, rim.from(i), 2, 1, -4, 3);
  }
  for (let i = 0; i < length; i++) if (i % 3 < 2) pointAt(directions, rim[i]).normalise();
}

/** Turns the normals of some nodes towards the wall's plane, fully at the wall and by half at about `height`. */
export function turnToWall(directions: Reals, nodes: Ints, count: i32, height: f64): void {
  for (let i = 0; i < count; i++) {
    if (onRim[nodes[i]]) continue;
    const direction = pointAt(directions, nodes[i]), rise = abs(points[3 * nodes[i] + 2] / height);
    direction.z *= rise / sqrt(1 + rise * rise);
    direction.normalise();
  }
}

/** Gives each node below `height` the heading, as seen from above, of the triangles around it. */
export function comb(directions: Reals, height: f64, passes: i32): void {
  const sums = zeros<f64>(2 * nodeCount), low = zeros<i32>(elementCount);
  let lowCount = 0;
  for (let e = 0; e < elementCount; e++) if (points[3 * elements[6 * e] + 2] <= 3 * height) low[lowCount++] = 6 * e;
  for (let pass = 0; pass < passes; pass++) {
    for (let i = 0; i < lowCount; i++) {
      const nodes = elements.from(low[i]);
      let x: f64 = 0, y: f64 = 0;
      for (let a = 0; a < 6; a++) {
        x += directions[3 * nodes[a]];
        y += directions[3 * nodes[a] + 1];
      }
      for (let a = 0; a < 6; a++) {
        sums[2 * nodes[a]] += x;
        sums[2 * nodes[a] + 1] += y;
      }
    }
    for (let i = 0; i < 6 * lowCount; i++) {
      const node = elements[low[i / 6] + (i % 6)], direction = pointAt(directions, node);
      const x = sums[2 * node], y = sums[2 * node + 1];
      sums[2 * node] = 0;
      sums[2 * node + 1] = 0;
      if (points[3 * node + 2] > height || !(x * direction.x + y * direction.y > 0)) continue;
      const scale = sqrt((direction.x * direction.x + direction.y * direction.y) / (x * x + y * y));
      direction.x = scale * x;
      direction.y = scale * y;
    }
  }
}

export function scaleAll(values: Reals, count: i32, factor: f64): void {
  for (let i = 0; i < count; i++) values[i] *= factor;
}
