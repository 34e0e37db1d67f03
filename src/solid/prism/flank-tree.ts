// A prism's flanks, in a tree of boxes that is grown only where something asks.

import { BoundsTree, distanceToBounds } from '../../mesh/bounds-tree.js';
import { type Bounds, boundsWithin } from '../../mesh/vector.js';
import type { Point } from '../pattern/outline/affine.js';
import { grown, longerSide } from '../pattern/outline/boxes.js';
import { type Axis, type Box, boxContains, withRange } from '../pattern/region.js';
import { strayOf } from './arcs.js';
import { collisionsOf } from './collision.js';
import { type Course, type Crossing, coursesOf } from './course.js';
import { PrismFlank, type Rise } from './flank.js';
import type { Chain, Footprint } from './footprint.js';
import { lengthOf, type Side } from './side.js';

/** A box that more rings reach is halved. */
const MOST_RINGS = 100;
/** In offsets: how far a corner of 19° moves. A box looks this far around it for the flanks that reach it. */
const LONGEST_MITRE = 6;
/** In seams: no smaller box is halved, however many rings lie over it. */
const SMALLEST_BOX = 1000;

/** Why a prism cannot be made: its outline crosses itself, or has a corner that runs too far. */
export type Fault = Crossing | { at: Point };

interface Leaf {
  flanks: PrismFlank[];
  tree: BoundsTree;
  /** Further than this from its flanks, a point is on the same side of the outline as drawn, at every height. */
  margin: number;
}

interface Node {
  box: Box;
  bounds: Bounds;
  content?: Leaf | [Node, Node];
}

export class FlankTree {
  readonly bounds: Bounds;
  /** Whether the outline is so small that it is made all at once. */
  readonly whole: boolean;
  private readonly root: Node;
  private readonly offset: number;
  private readonly made = new Map<Side, PrismFlank>();

  /** `refuse` throws for a fault, whenever one is found. */
  constructor(
    private readonly footprint: Footprint,
    private readonly rise: Rise,
    private readonly refuse: (fault: Fault | Error) => never,
  ) {
    this.offset = rise.lean * (rise.top - rise.bottom);
    this.whole = !footprint.isCrowded(footprint.bounds, MOST_RINGS);
    this.root = this.nodeIn(grown(footprint.bounds, this.whole ? Infinity : LONGEST_MITRE * Math.max(0, this.offset)));
    this.bounds = this.root.bounds;
    if (this.whole) this.root.content = this.leafIn(footprint.bounds);
  }

  meeting(box: Bounds): PrismFlank[] {
    const found = new Set<PrismFlank>();
    const search = (node: Node): void => {
      if (!boundsWithin(node.bounds, box, 0)) return;
      const content = this.contentOf(node);
      if (Array.isArray(content)) content.forEach(search);
      else for (const k of content.tree.meeting(box)) found.add(content.flanks[k]);
    };
    search(this.root);
    return [...found];
  }

  /** As `BoundsTree.near`. */
  near(x: number, y: number, z: number, reach: number, visit: (flank: PrismFlank) => number): number {
    const seen = this.whole ? null : new Set<PrismFlank>();
    let left = reach;
    const search = (node: Node): void => {
      if (distanceToBounds(node.bounds, x, y, z) > left) return;
      const content = this.contentOf(node);
      if (Array.isArray(content)) {
        const [first, second] = content.map(({ bounds }) => distanceToBounds(bounds, x, y, z));
        (first <= second ? content : content.toReversed()).forEach(search);
        return;
      }
      content.tree.near(x, y, z, left, (k) => {
        const flank = content.flanks[k];
        if (!seen?.has(flank)) left = visit(flank);
        seen?.add(flank);
        return left;
      });
    };
    search(this.root);
    return left;
  }

  /** The distance from the outline at a height, negative inside. Undefined where the drawing itself tells the side. */
  distanceAt(x: number, y: number, z: number): number | undefined {
    if (!boxContains(this.root.box, x, y)) return undefined;
    let content = this.contentOf(this.root);
    while (Array.isArray(content)) content = this.contentOf(content[boxContains(content[0].box, x, y) ? 0 : 1]);
    let least = content.margin;
    let found: number | undefined;
    this.near(x, y, z, least, (flank) => {
      const distance = flank.distanceAt(x, y, z);
      if (Math.abs(distance) <= least) [least, found] = [Math.abs(distance), distance];
      return least;
    });
    return found;
  }

  private nodeIn(box: Box): Node {
    return { box, bounds: { low: [box[0], box[1], this.rise.bottom], high: [box[2], box[3], this.rise.top] } };
  }

  private contentOf(node: Node): Leaf | [Node, Node] {
    if (node.content) return node.content;
    const { box } = node;
    const around = LONGEST_MITRE * Math.abs(this.offset);
    if (
      longerSide(box) > Math.max(around, SMALLEST_BOX * this.footprint.seam) &&
      this.footprint.isCrowded(box, MOST_RINGS)
    ) {
      const axis: Axis = box[2] - box[0] >= box[3] - box[1] ? 0 : 1;
      const middle = (box[axis] + box[axis + 2]) / 2;
      node.content = [
        this.nodeIn(withRange(box, axis, box[axis], middle)),
        this.nodeIn(withRange(box, axis, middle, box[axis + 2])),
      ];
    } else node.content = this.leafIn(grown(box, around));
    return node.content;
  }

  private leafIn(box: Box): Leaf {
    const { footprint, offset } = this;
    let chains: Chain[];
    try {
      chains = footprint.chainsThrough(box);
    } catch (error) {
      this.refuse(error as Error);
    }
    const outcomes = chains.map(({ sides, closed }) => coursesOf(sides, closed, offset));
    const flanks = outcomes.flatMap((courses, k) =>
      'share' in courses
        ? []
        : courses.filter(({ side }) => chains[k].wanted.has(side)).map((course) => this.flankOf(course)),
    );
    const tree = new BoundsTree(flanks.map(({ sheet }) => sheet.bounds));
    const collisions = (offset === 0 ? [] : flanks).flatMap(({ course, sheet }, own) =>
      tree.meeting(sheet.bounds).flatMap((k) => (k === own ? [] : collisionsOf(course, flanks[k].course, offset))),
    );
    const [first] = [...outcomes.filter((outcome) => 'share' in outcome), ...collisions].sort(
      (a, b) => a.share - b.share,
    );
    if (first) this.refuse(first);
    const runaway = flanks.find(({ travel }) => travel > LONGEST_MITRE * Math.abs(offset));
    if (runaway && !this.whole) {
      const [start, end] = runaway.course.mitres.map(([mitre]) => ({
        at: mitre.origin,
        speed: lengthOf(mitre.rateAt(mitre.origin)),
      }));
      this.refuse({ at: (start.speed > end.speed ? start : end).at });
    }
    const margin = flanks.reduce(
      (most, { travel, course }) => Math.max(most, travel + strayOf(course.side, footprint.seam)),
      0,
    );
    return { flanks, tree, margin };
  }

  private flankOf(course: Course): PrismFlank {
    const flank = this.made.get(course.side) ?? new PrismFlank(course, this.rise);
    this.made.set(course.side, flank);
    return flank;
  }
}
