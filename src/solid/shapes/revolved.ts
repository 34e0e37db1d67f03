// A polygon turned about an upright axis: cones, funnels, mushrooms and rings.

import { plus, type Triple } from '../../mesh/triple.js';
import { enclose, norm } from '../../mesh/vector.js';
import { signedArea } from '../pattern/polygon.js';
import { Polygon } from '../pattern/polygon-region.js';
import { Cone, type Meridian } from './cone.js';
import { circle } from './curves.js';
import { Plane } from './plane.js';
import { polygon, together } from './primitives.js';
import type { Shape, Sheet } from './shape.js';
import { widthAcross } from './width.js';

/** Sides that turn by a smaller sine than this are one, and one that rises by less is level. */
const STRAIGHT = 1e-12;

/** Of its mean width: beside a sharp rim an outline is as thin as one likes, and counts as no thinner than this. */
const THINNEST = 1 / 8;
/** Of the same: a width is sought from this far beside a side. */
const CLEAR = 1e-3;

/** Counter-clockwise, and without those that lie within a straight side. */
function cornersOf(pairs: ArrayLike<number>): Meridian[] {
  const all = Array.from({ length: pairs.length / 2 }, (_, i): Meridian => [pairs[2 * i], pairs[2 * i + 1]]);
  if (signedArea(pairs) < 0) all.reverse();
  return all.filter(([r, z], i) => {
    const [before, after] = [all[(i + all.length - 1) % all.length], all[(i + 1) % all.length]];
    const [a, b, c, d] = [r - before[0], z - before[1], after[0] - r, after[1] - z];
    return Math.abs(a * d - b * c) > STRAIGHT * norm(a, b, 0) * norm(c, d, 0);
  });
}

function sheetBetween([x, y, z]: Triple, from: Meridian, to: Meridian): Sheet {
  if (Math.abs(to[1] - from[1]) > STRAIGHT * Math.abs(to[0] - from[0]))
    return new Cone(x, y, [from[0], z + from[1]], [to[0], z + to[1]]);
  const [inner, outer, level] = [Math.min(from[0], to[0]), Math.max(from[0], to[0]), z + from[1]];
  const bounds = { low: [x - outer, y - outer, level], high: [x + outer, y + outer, level] };
  return new Plane([x, y, level], [0, 0, Math.sign(from[0] - to[0])], bounds, (px, py, _z, slack) => {
    const r = norm(px - x, py - y, 0);
    return r >= inner - slack && r <= outer + slack;
  });
}

function sidesOf(corners: readonly Meridian[]): [Meridian, Meridian][] {
  return corners
    .map((corner, i): [Meridian, Meridian] => [corner, corners[(i + 1) % corners.length]])
    .filter(([from, to]) => from[0] > 0 || to[0] > 0);
}

/** Its mean width, or less where a part of it, such as a mushroom's cap, is thinner. The axis bounds nothing. */
function grainOf(corners: readonly Meridian[]): number {
  const sides = sidesOf(corners).map(([from, to]) => ({ from, to, length: norm(to[0] - from[0], to[1] - from[1], 0) }));
  const mean = (3 * signedArea(corners.flat())) / sides.reduce((sum, { length }) => sum + length, 0);
  const profile = new Polygon(Float64Array.from(corners.flat()));
  return sides.reduce((least, { from, to, length }) => {
    const middle: Meridian = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
    const normal: Meridian = [(to[1] - from[1]) / length, (from[0] - to[0]) / length];
    const reach = Math.min(mean, (0.99 * middle[0]) / Math.abs(normal[0]));
    return Math.min(least, Math.max(THINNEST * mean, widthAcross(profile, middle, normal, CLEAR * mean, reach)));
  }, mean);
}

/** `pairs` are (r, z) of a simple polygon with no negative r, in either order, and measured from the center. */
export function revolved(center: Triple, pairs: ArrayLike<number>): Shape {
  const corners = cornersOf(pairs);
  const sheets = sidesOf(corners).map(([from, to]) => sheetBetween(center, from, to));
  const profile = polygon(corners.flat());
  return {
    bounds: enclose(sheets.map((sheet) => sheet.bounds)),
    grain: grainOf(corners),
    sheets,
    creases: corners.flatMap(([r, z]) => (r > 0 ? circle(plus(center, [0, 0, z]), 2, r) : [])),
    contains: (x, y, z) => profile.contains(norm(x - center[0], y - center[1], 0), 0, z - center[2]),
  };
}

/** The same as a 2D scene has it: cut by the plane y = 0 through its axis. */
export function sectionOfRevolved([x, , z]: Triple, pairs: ArrayLike<number>): Shape {
  const corners = cornersOf(pairs);
  const mirrored = (chain: readonly Meridian[]): Meridian[] => chain.map(([r, height]) => [-r, height]);
  const placed = (ring: readonly Meridian[]): number[] => ring.flatMap(([r, height]) => [x + r, z + height]);
  const onAxis = [...corners.keys()].filter((k) => corners[k][0] === 0);
  if (onAxis.length === 0) return together([polygon(placed(mirrored(corners))), polygon(placed(corners))]);
  // Each chain from the axis back to it closes with its mirror image: around the solid if it rises, else around a hollow.
  return together(
    onAxis.flatMap((from, i) => {
      const chain = [...corners, ...corners].slice(from, (onAxis[i + 1] ?? onAxis[0] + corners.length) + 1);
      const ring = [...chain, ...mirrored(chain.slice(1, -1)).reverse()];
      return chain.length > 2 ? polygon(placed(cornersOf(ring.flat())), chain[chain.length - 1][1] < chain[0][1]) : [];
    }),
  );
}
