// The shapes that a few numbers give: plates, boxes, cylinders, spheres, and in 2D circles and polygons.

import { polygonArea } from '../../mesh/ball.js';
import { BoundsTree } from '../../mesh/bounds-tree.js';
import { apart, minus, plus, type Triple, times, unit } from '../../mesh/triple.js';
import { type Bounds, boundsOf, enclose, longestSide, norm } from '../../mesh/vector.js';
import { circle, line } from './curves.js';
import { Plane } from './plane.js';
import { Sphere, Tube } from './round.js';
import { EVERYWHERE, isInBounds, type Shape } from './shape.js';

const AXES: Triple[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** The bounds' side towards +axis for a `side` of 1, and the opposite one for −1. */
function sideOf({ low, high }: Bounds, axis: number, side: number): Bounds {
  const level = (side > 0 ? high : low)[axis];
  return { low: low.with(axis, level), high: high.with(axis, level) };
}

/** All below z = level for a `side` of 1, and all above it for −1. */
export function plate(level: number, side: 1 | -1): Shape {
  const bounds = { low: EVERYWHERE.low.with(2, side > 0 ? -Infinity : level), high: [Infinity, Infinity, Infinity] };
  if (side > 0) bounds.high[2] = level;
  return {
    bounds,
    grain: Infinity,
    sheets: [new Plane([0, 0, level], [0, 0, side], sideOf(bounds, 2, side))],
    creases: [],
    contains: (_x, _y, z) => side * (z - level) < 0,
  };
}

export function box(bounds: Bounds): Shape {
  const corner = (bits: number): Triple =>
    [0, 1, 2].map((c) => ((bits >> c) & 1 ? bounds.high : bounds.low)[c]) as Triple;
  return {
    bounds,
    grain: Math.min(...minus(bounds.high, bounds.low)),
    sheets: AXES.flatMap((normal, axis) =>
      [-1, 1].map(
        (side) => new Plane(corner(side > 0 ? 7 : 0), plus([0, 0, 0], normal, side), sideOf(bounds, axis, side)),
      ),
    ),
    creases: [1, 2, 4].flatMap((bit) =>
      [0, 1, 2, 3, 4, 5, 6].filter((bits) => !(bits & bit)).map((bits) => line(corner(bits), corner(bits | bit))),
    ),
    contains: (x, y, z) => isInBounds(bounds, x, y, z, 0),
  };
}

export function cylinder(center: Triple, axis: number, radius: number, length: number): Shape {
  const tube = new Tube(center, axis, radius, length);
  const { bounds } = tube;
  const endAt = (side: number): Triple => plus(center, AXES[axis], (side * length) / 2);
  const inDisc = (x: number, y: number, z: number, slack: number): boolean =>
    tube.distanceFromAxis(x, y, z) <= radius + slack;
  const ends = [-1, 1].map(
    (side) => new Plane(endAt(side), plus([0, 0, 0], AXES[axis], side), sideOf(bounds, axis, side), inDisc),
  );
  return {
    bounds,
    grain: Math.min(2 * radius, length),
    sheets: [tube, ...ends],
    creases: [-1, 1].map((side) => circle(endAt(side), axis, radius)),
    contains: (x, y, z) => tube.holds(x, y, z, 0) && inDisc(x, y, z, 0),
  };
}

export function sphere(center: Triple, radius: number): Shape {
  const sheet = new Sphere(center, radius);
  return {
    bounds: sheet.bounds,
    grain: 2 * radius,
    sheets: [sheet],
    creases: [],
    contains: (x, y, z) => norm(x - center[0], y - center[1], z - center[2]) < radius,
  };
}

/** A circle of the (x, z) plane. */
export function disc(center: Triple, radius: number): Shape {
  const tube = new Tube(center, 1, radius, 2 * radius);
  return {
    bounds: tube.bounds,
    grain: 2 * radius,
    sheets: [tube],
    creases: [],
    contains: (x, y, z) => tube.distanceFromAxis(x, y, z) < radius,
  };
}

/** A simple polygon of (x, z) pairs, in either order. The faces of a `hollow` in another look inwards. */
export function polygon(pairs: ArrayLike<number>, hollow = false): Shape {
  const corners = Array.from({ length: pairs.length / 2 }, (_, i): Triple => [pairs[2 * i], 0, pairs[2 * i + 1]]);
  if (polygonArea(pairs) < 0 !== hollow) corners.reverse();
  const depth = longestSide(boundsOf(corners.flat()));
  const ends = (corner: Triple): [Triple, Triple] => [plus(corner, AXES[1], -depth), plus(corner, AXES[1], depth)];
  const sides = corners.map((corner, i) => [corner, corners[(i + 1) % corners.length]]);
  const perimeter = sides.reduce((sum, [a, b]) => sum + apart(a, b), 0);
  return {
    bounds: boundsOf(corners.flatMap(ends).flat()),
    grain: (3 * Math.abs(polygonArea(pairs))) / perimeter,
    sheets: sides.map(([a, b]) => {
      const [x, , z] = unit(minus(b, a));
      const length = apart(a, b);
      const onSide = (px: number, _y: number, pz: number, slack: number): boolean =>
        Math.abs((px - a[0]) * x + (pz - a[2]) * z - length / 2) <= length / 2 + slack;
      return new Plane(a, plus(times(AXES[2], x), AXES[0], -z), boundsOf([a, b].flatMap(ends).flat()), onSide);
    }),
    creases: corners.map((corner) => line(...ends(corner))),
    contains(x, _y, z) {
      let inside = false;
      for (const [a, b] of sides) {
        if (a[0] > x !== b[0] > x && z < a[2] + ((b[2] - a[2]) * (x - a[0])) / (b[0] - a[0])) inside = !inside;
      }
      return inside;
    },
  };
}

export function rectangle({ low, high }: Bounds): Shape {
  return polygon([low[0], low[2], high[0], low[2], high[0], high[2], low[0], high[2]]);
}

/** 2D shapes that do not touch, as one. One that lies within another is a hollow. */
export function together(shapes: readonly Shape[]): Shape {
  if (shapes.length === 1) return shapes[0];
  const bodies = shapes.map(({ bounds }) => bounds);
  const tree = new BoundsTree(bodies);
  const inOrder = bodies.toSorted((a, b) => a.low[0] - b.low[0]);
  const gaps = inOrder.slice(1).map(({ low }, k) => low[0] - inOrder[k].high[0]);
  return {
    bounds: enclose(bodies),
    grain: Math.min(...shapes.map(({ grain }) => grain), ...gaps.filter((gap) => gap > 0)),
    sheets: shapes.flatMap(({ sheets }) => sheets),
    creases: shapes.flatMap(({ creases }) => creases),
    bodies,
    contains: (x, y, z) =>
      tree.meeting({ low: [x, 0, z], high: [x, 0, z] }).filter((k) => shapes[k].contains(x, y, z)).length % 2 === 1,
  };
}
