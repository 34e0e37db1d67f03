// Which bodies lie near one another, from an R-tree over their outlines as seen from above.

import RBush, { type BBox } from 'rbush';
import { extentOf } from '../mesh/extent.js';
import { type Bounds, boundsWithin } from '../mesh/vector.js';
import type { Body } from './body.js';

interface Entry extends BBox {
  index: number;
}

/** Drops closer than this many sizes may meet, so they keep in step with each other. */
const REACH = 3;
/** A body's box has this many sizes to spare, so that it needs a new one only now and then. */
const SPARE = 0.25;
/** When more than this part of the boxes is stale, a new tree is quicker than mending the old. */
const RELOAD = 0.25;

function boxOf({ surface, size }: Body, sizes: number): BBox {
  const { low, high } = extentOf(surface);
  const margin = sizes * size;
  return { minX: low[0] - margin, minY: low[1] - margin, maxX: high[0] + margin, maxY: high[1] + margin };
}

const holds = (outer: BBox, inner: BBox): boolean =>
  outer.minX <= inner.minX && outer.minY <= inner.minY && outer.maxX >= inner.maxX && outer.maxY >= inner.maxY;

/** Derived from the bodies alone: its answers do not depend on what it was shown before. */
export class Neighbours {
  private readonly tree = new RBush<Entry>();
  private readonly entries: Entry[] = [];
  private readonly bodies: Body[] = [];
  private readonly extents: Bounds[] = [];

  /** A body that is still the same object in the same place costs one comparison. */
  update(bodies: readonly Body[]): void {
    const { tree, entries } = this;
    const stale = entries.splice(bodies.length);
    const fresh: Entry[] = [];
    for (let index = 0; index < bodies.length; index++) {
      const body = bodies[index];
      if (body === this.bodies[index]) continue;
      this.bodies[index] = body;
      this.extents[index] = extentOf(body.surface);
      const old = entries.at(index);
      if (old && holds(old, boxOf(body, REACH)) && holds(boxOf(body, REACH + 2 * SPARE), old)) continue;
      if (old) stale.push(old);
      entries[index] = { ...boxOf(body, REACH + SPARE), index };
      fresh.push(entries[index]);
    }
    this.bodies.length = this.extents.length = bodies.length;
    if (stale.length > RELOAD * entries.length) {
      tree.clear().load([...entries]);
      return;
    }
    for (const entry of stale) tree.remove(entry);
    tree.load(fresh);
  }

  /** In ascending order, the other bodies whose bounds are within the larger one's reach. */
  of(index: number): number[] {
    const { bodies, extents } = this;
    const near: number[] = [];
    for (const { index: other } of this.tree.search(boxOf(bodies[index], REACH))) {
      const reach = REACH * Math.max(bodies[index].size, bodies[other].size);
      if (other !== index && boundsWithin(extents[index], extents[other], reach)) near.push(other);
    }
    return near.sort((a, b) => a - b);
  }
}
