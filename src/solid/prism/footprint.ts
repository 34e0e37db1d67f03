// The sides of an artwork's outline that pass through a box. The outline is followed only for a few corners
// beyond them, so a place on a large mask costs what is drawn near it.

import RBush, { type BBox } from 'rbush';
import { InputError } from '../../errors.js';
import type { Point } from '../pattern/outline/affine.js';
import type { Item } from '../pattern/outline/artwork.js';
import { boundsOf, encloses, grown } from '../pattern/outline/boxes.js';
import type { Accuracy } from '../pattern/outline/pieces.js';
import { type Box, boxesMeet } from '../pattern/region.js';
import { CORNER, cornersOf, sidesAlong } from './arcs.js';
import { type Excerpt, Excerpts } from './excerpt.js';
import { between, lengthOf, type Side } from './side.js';

/** Rings that may be united at once. */
const MOST_RINGS = 100_000;
/** An arc lies within this share of a chord's length from it. */
const SAG = CORNER / 8;

/** The stretches on either side of one, which may come to bound it under an offset. */
const NEIGHBOURS = 3;

/** Sides in order, and those among them that were asked for. */
export interface Chain {
  sides: Side[];
  closed: boolean;
  wanted: Set<Side>;
}

/** The chords from one corner to the next, or a whole ring that is `smooth`. */
interface Stretch {
  points: Point[];
  smooth: boolean;
  windows: Box[];
}

interface Fitted extends BBox {
  stretch: Stretch;
  bounds: Box;
  sides: Side[];
}

/** One window for each chord. An arc may bulge over a chord only if that has a neighbour of about its length. */
function stretchOf(points: Point[], smooth: boolean, seam: number): Stretch {
  const lengths = points.slice(1).map((end, k) => lengthOf(between(points[k], end)));
  const windows = lengths.map((length, k) => {
    const bulge = SAG * Math.min(length, 2 * Math.max(lengths[k - 1] ?? 0, lengths[k + 1] ?? 0));
    return grown(boundsOf([...points[k], ...points[k + 1]]), seam + bulge);
  });
  return { points, smooth, windows };
}

function stretchesOf(ring: readonly Point[], seam: number): Stretch[] {
  const count = ring.length;
  const at = (k: number): Point => ring[k % count];
  const corners = cornersOf(ring);
  const smooth = corners.length === 0;
  // Wherever the ring happens to start, a smooth one is cut at the same point.
  const lowness = ([x, y]: Point): number => x + Math.SQRT1_2 * y;
  if (smooth) corners.push([...ring.keys()].reduce((a, b) => (lowness(ring[b]) < lowness(ring[a]) ? b : a)));
  return corners.map((from, i) => {
    const to = corners[i + 1] ?? corners[0] + count;
    return stretchOf(
      Array.from({ length: to - from + 1 }, (_, k) => at(from + k)),
      smooth,
      seam,
    );
  });
}

/** The parts of a ring that are near the stretches that pass a test. */
function runsOf(
  ring: readonly Stretch[],
  test: (stretch: Stretch) => boolean,
): { stretches: Stretch[]; closed: boolean }[] {
  const near = ring.map(() => false);
  for (const [k, stretch] of ring.entries())
    for (let i = -NEIGHBOURS, passes = test(stretch); passes && i <= NEIGHBOURS; i++)
      near[(k + i + NEIGHBOURS * ring.length) % ring.length] = true;
  const gap = near.indexOf(false);
  if (gap < 0) return [{ stretches: [...ring], closed: true }];
  const runs: Stretch[][] = [];
  for (let k = gap + 1; k < gap + ring.length; k++) {
    if (!near[k % ring.length]) continue;
    if (!near[(k - 1) % ring.length]) runs.push([]);
    runs[runs.length - 1].push(ring[k % ring.length]);
  }
  return runs.map((stretches) => ({ stretches, closed: false }));
}

export class Footprint {
  readonly bounds: Box;
  readonly seam: number;
  private readonly excerpts: Excerpts;
  /** Every box must get the same sides for a stretch. */
  private readonly fitted = new RBush<Fitted>();

  /** Without `rounded`, no chords are read as arcs. */
  constructor(
    item: Item,
    private readonly accuracy: Accuracy,
    private readonly rounded: boolean,
  ) {
    this.excerpts = new Excerpts(item, accuracy);
    this.bounds = this.excerpts.bounds;
    this.seam = this.excerpts.seam;
  }

  /** Whether more than so many rings reach a box. */
  isCrowded(box: Box, most: number): boolean {
    return this.excerpts.within([box], most) === null;
  }

  chainsThrough(box: Box): Chain[] {
    const windows = [box];
    const passes = (stretch: Stretch): boolean => stretch.windows.some((window) => boxesMeet(window, box));
    for (let round = 0; ; round++) {
      const excerpt = this.excerptIn(windows);
      const runs = this.excerpts.outlineOf(excerpt).flatMap((ring) => runsOf(stretchesOf(ring, this.seam), passes));
      // A stretch is one of the whole artwork if no shape that was left out comes near it.
      const doubtful = runs
        .flatMap(({ stretches }) => stretches)
        .filter(
          (stretch) =>
            !stretch.windows.every((window) => encloses(box, window)) &&
            [...this.excerptIn(stretch.windows).names].some((name) => !excerpt.names.has(name)),
        );
      if (doubtful.length === 0)
        return runs.map(({ stretches, closed }) => ({
          sides: stretches.flatMap((stretch) => this.sidesOf(stretch)),
          wanted: new Set(stretches.filter(passes).flatMap((stretch) => this.sidesOf(stretch))),
          closed,
        }));
      for (const stretch of doubtful) {
        for (const window of stretch.windows) windows.push(window);
        if (round < 2) continue;
        // It goes on from shape to shape, so the search leaps ahead by its length.
        const own = boundsOf(stretch.points.flat());
        windows.push(grown(own, own[2] - own[0], own[3] - own[1]));
      }
    }
  }

  private excerptIn(windows: readonly Box[]): Excerpt {
    const excerpt = this.excerpts.within(windows, MOST_RINGS);
    if (excerpt) return excerpt;
    throw new InputError(`has a side that runs past more than the limit of ${MOST_RINGS} shapes`);
  }

  private sidesOf(stretch: Stretch): Side[] {
    const { points, smooth } = stretch;
    const bounds = boundsOf(points.flat());
    const [minX, minY, maxX, maxY] = grown(boundsOf(points[0]), this.seam / 2);
    const start = { minX, minY, maxX, maxY };
    const last = points[points.length - 1];
    const isSame = (other: Fitted): boolean =>
      other.bounds.every((side, k) => Math.abs(side - bounds[k]) <= 2 * this.seam) &&
      lengthOf(between(other.stretch.points[other.stretch.points.length - 1], last)) <= this.seam;
    const known = this.fitted.search(start).find(isSame);
    if (known) return known.sides;
    const sides = sidesAlong(points, smooth, this.rounded ? this.accuracy : null);
    this.fitted.insert({ ...start, stretch, bounds, sides });
    return sides;
  }
}
