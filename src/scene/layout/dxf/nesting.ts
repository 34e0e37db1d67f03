// Which closed outlines lie wholly inside which. DXF has no holes: one is drawn as an outline within another.

import { BoxTree } from '../../../solid/pattern/box-tree.js';
import { filled } from '../../../solid/pattern/outline/artwork.js';
import { areaOf, boundsOf, encloses, grown, longerSide, shorterSide } from '../../../solid/pattern/outline/boxes.js';
import { Outlines } from '../../../solid/pattern/outline/outlines.js';
import type { Path } from '../../../solid/pattern/outline/path.js';
import { signedArea } from '../../../solid/pattern/polygon.js';
import type { Box } from '../../../solid/pattern/region.js';

export interface Nest {
  /** How many outlines are around it. */
  depth: number;
  /** The innermost of them: several where they overlap, or one is drawn twice. */
  parents: number[];
}

/** Outlines that come within this part of their size of each other may count as touching. */
const CLOSE = 1e-5;
/** An outline's area and tight bounds are taken from a polygon within this part of its size. */
const ROUGH = 1e-2;
/** A hatch keeps its own copy of its boundary, which follows the outline to this part of its size. */
const COPIED = 2e-3;

export class Loop {
  /** Not tight around curves. */
  readonly bounds: Box;
  private known: { region?: Outlines; area?: number } = {};

  constructor(readonly path: Path) {
    this.bounds = path.bounds;
  }

  get area(): number {
    this.known.area ??= Math.abs(signedArea(this.ring(ROUGH * shorterSide(this.bounds))));
    return this.known.area;
  }

  ring(error: number): number[] {
    return this.path.flatten(error)[0];
  }

  /** Whether a box lies inside it, clear of its rim. */
  holdsBox(box: Box): boolean {
    return encloses(this.bounds, box) && this.region.coverage(grown(box, this.margin)) > 1 - 1e-9;
  }

  meetsBox(box: Box): boolean {
    return this.region.coverage(box) > 0;
  }

  /** One that touches or crosses it is not inside it. */
  holds(inner: Loop): boolean {
    // Most holes are far from the rim, which their bounds tell.
    if (this.holdsBox(inner.bounds)) return true;
    if (!encloses(this.bounds, boundsOf(inner.ring(ROUGH * longerSide(inner.bounds))))) return false;
    const { region, margin } = this;
    const ring = inner.ring(CLOSE * longerSide(inner.bounds));
    const met: number[] = [];
    for (let i = 0, j = ring.length - 2; i < ring.length && met.length === 0; j = i, i += 2) {
      if (region.coverage(grown([ring[i], ring[i + 1], ring[i], ring[i + 1]], margin)) < 1 - 1e-6) return false;
      region.crossings({ x: ring[j], y: ring[j + 1], dx: ring[i] - ring[j], dy: ring[i + 1] - ring[j + 1] }, met);
    }
    return met.length === 0;
  }

  /** Whether the other is inside it or on its rim. */
  covers(inner: Loop): boolean {
    const slack = COPIED * shorterSide(inner.bounds);
    const ring = inner.ring(slack / 2);
    if (!encloses(grown(this.bounds, slack), boundsOf(ring))) return false;
    const reaches = (x: number, y: number): boolean => this.meetsBox(grown([x, y, x, y], slack));
    for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
      if (!reaches(ring[i], ring[i + 1]) || !reaches((ring[i] + ring[j]) / 2, (ring[i + 1] + ring[j + 1]) / 2))
        return false;
    }
    return true;
  }

  private get margin(): number {
    return 2 * CLOSE * shorterSide(this.bounds);
  }

  private get region(): Outlines {
    this.known.region ??= new Outlines({ figure: filled(this.path) }, { resolution: CLOSE * shorterSide(this.bounds) });
    return this.known.region;
  }
}

/** What is no loop holds nothing, and is inside a loop if its bounds are. */
export function nestingOf(all: readonly (Loop | { bounds: Box })[]): Nest[] {
  const nests: Nest[] = all.map(() => ({ depth: 0, parents: [] }));
  if (all.length < 2) return nests;
  const tree = new BoxTree(all.map(({ bounds }) => bounds));
  const bySize = (a: number, b: number): number => areaOf(all[a].bounds) - areaOf(all[b].bounds);
  for (const k of [...all.keys()].sort(bySize).reverse()) {
    const [inner, nest] = [all[k], nests[k]];
    const [x, y] = inner instanceof Loop ? inner.path.contours[0].points : inner.bounds;
    const around = tree.search([x, y, x, y]).sort((a, b) => nests[b].depth - nests[a].depth);
    for (const other of around) {
      const outer = all[other];
      if (nests[other].depth + 1 < nest.depth) break;
      if (other === k || !(outer instanceof Loop)) continue;
      if (!(inner instanceof Loop ? outer.holds(inner) : outer.holdsBox(inner.bounds))) continue;
      nest.depth = nests[other].depth + 1;
      nest.parents.push(other);
    }
  }
  return nests;
}
