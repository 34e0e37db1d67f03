// A shape that rises from the outline of an artwork, with upright or sloping sides.

import { InputError } from '../../errors.js';
import { type Bounds, enclose } from '../../mesh/vector.js';
import type { Item } from '../pattern/outline/artwork.js';
import { Outlines } from '../pattern/outline/outlines.js';
import type { Accuracy } from '../pattern/outline/pieces.js';
import { Plane } from '../shapes/plane.js';
import { isInBounds, type Shape } from '../shapes/shape.js';
import { widthAcross } from '../shapes/width.js';
import { strayOf } from './arcs.js';
import type { PrismFlank, Rise } from './flank.js';
import { type Fault, FlankTree } from './flank-tree.js';
import { Footprint } from './footprint.js';
import type { Side } from './side.js';

export interface PrismPlan {
  item: Item;
  accuracy: Accuracy;
  /** Whether chords that lie on a curve are read as that curve. */
  rounded: boolean;
  rise: Rise;
  /** Where the liquid starts. The outline is checked there at once, and its grain is that found there. */
  around: Bounds;
  /** Where two sides close in to a point, the outline is as narrow as one likes. It counts as no narrower than this. */
  finest: number;
  refuse(fault: Fault | Error): never;
}

/** The bounds of each closed ring of flanks. */
function loopsOf(flanks: readonly PrismFlank[]): Bounds[] {
  const left = new Map<Side, PrismFlank>(flanks.map((flank) => [flank.course.side, flank]));
  return flanks.flatMap((first) => {
    const loop: Bounds[] = [];
    for (let flank = left.get(first.course.side); flank; flank = left.get(flank.course.mitres[1][0]?.after)) {
      loop.push(flank.sheet.bounds);
      left.delete(flank.course.side);
    }
    return loop.length > 0 ? [enclose(loop)] : [];
  });
}

export function prism({ item, accuracy, rounded, rise, around, finest, refuse }: PrismPlan): Shape {
  const { bottom, top } = rise;
  const footprint = new Footprint(item, accuracy, rounded);
  const tree = new FlankTree(footprint, rise, refuse);
  const drawn = new Outlines(item, accuracy);
  const bodies = tree.whole ? loopsOf(tree.meeting(tree.bounds)) : undefined;
  if (bodies?.length === 0) refuse(new InputError('has no shape with an area.'));
  const bounds = bodies ? enclose(bodies) : tree.bounds;

  const isWithin = (x: number, y: number, z: number, slack: number): boolean => {
    const distance = tree.distanceAt(x, y, z);
    return distance === undefined ? drawn.contains(x, y) : distance <= slack;
  };
  const level = (z: number, up: number): Plane =>
    new Plane([0, 0, z], [0, 0, up], { low: bounds.low.with(2, z), high: bounds.high.with(2, z) }, (x, y, _z, slack) =>
      isWithin(x, y, z, slack),
    );
  const widths = new Map<PrismFlank, number>();
  const grainIn = (box: Bounds): number =>
    tree.meeting(box).reduce((least, flank) => {
      const { side } = flank.course;
      const middle = side.pointAt(0, 0);
      const width =
        widths.get(flank) ??
        widthAcross(drawn, middle, side.normalAt(...middle), strayOf(side, footprint.seam), top - bottom);
      widths.set(flank, width);
      return Math.min(least, Math.max(finest, width));
    }, top - bottom);
  return {
    bounds,
    grain: grainIn(tree.whole ? bounds : { low: around.low.with(2, bottom), high: around.high.with(2, top) }),
    sheets: [level(bottom, -1), level(top, 1)],
    creases: [],
    bodies,
    flanks: {
      meeting: (box) => tree.meeting(box),
      near: (x, y, z, reach, visit) => tree.near(x, y, z, reach, visit),
      grainIn,
    },
    contains: (x, y, z) => isInBounds(bounds, x, y, z, 0) && isWithin(x, y, z, 0),
  };
}
