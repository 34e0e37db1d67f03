// What patches and drops have in common: polygons and periodic arrays.

import { SINGLE } from '../solid/pattern/lattice.js';
import { findCrossing, signedArea } from '../solid/pattern/polygon.js';
import type { Row } from '../solid/pattern/region.js';
import { KeyError, type KeyPath } from './document.js';
import type { SceneRepeat } from './schema.js';
import type { Quantity, Units } from './units.js';

/**
 * Pairs of coordinates of a simple polygon, or of one whose sides `mayTouch`, as a keyhole's do. A corner that repeats
 * the one before it, or the first, is dropped.
 */
export function readPolygon(
  corners: readonly Quantity[][],
  units: Units,
  path: KeyPath,
  mayTouch = false,
): Float64Array {
  const all = corners.map((corner, i) => corner.map((value, axis) => units.coordinate(value, [...path, i, axis])));
  const kept = [...all.keys()].filter((i) => all[i].some((value, axis) => value !== all[(i + 1) % all.length][axis]));
  const points = Float64Array.from(kept.flatMap((i) => all[i]));
  const crossing = findCrossing(points, mayTouch);
  if (crossing) {
    const [a, b] = crossing.map((edge) => kept[edge]);
    throw new KeyError(path, `the outline crosses itself: the sides that start at points[${a}] and points[${b}] meet`);
  }
  if (signedArea(points) === 0) throw new KeyError(path, 'the outline encloses no area');
  return points;
}

/** One row for each of x and y. `axes` is how many of them the shape can repeat along. */
export function readRepeat(repeat: SceneRepeat | undefined, axes: number, units: Units, path: KeyPath): [Row, Row] {
  if (!repeat) return [SINGLE, SINGLE];
  const pitch = [repeat.pitch].flat();
  const count = repeat.count === undefined ? undefined : [repeat.count].flat();
  if (pitch.length > axes) throw new KeyError([...path, 'pitch'], 'must be one length for a stripe, and in 2D');
  if (count && count.length !== axes) {
    const wanted = axes === 1 ? 'one number for a stripe, and in 2D' : '[along x, along y]';
    throw new KeyError([...path, 'count'], `must be ${wanted}`);
  }
  const row = (axis: number): Row => {
    const given = Math.min(axis, pitch.length - 1);
    const [first, last] = count ? [0, count[axis] - 1] : [-Infinity, Infinity];
    return { pitch: units.size(pitch[given], [...path, 'pitch', given]), first, last };
  };
  return [row(0), axes === 2 ? row(1) : SINGLE];
}
