// Finds, among many boxes, those that meet a given one.

import { type Box, boxesMeet } from './region.js';

const LEAF_SIZE = 8;
/** Stands in for infinity, so that differences stay numbers. */
const FAR = 1e300;

interface Node {
  bounds: Box;
  children: Node[];
  items: number[];
}

export class BoxTree {
  private readonly root: Node;

  constructor(private readonly boxes: readonly Box[]) {
    const sides = [0, 1, 2, 3].map((k) => Float64Array.from(boxes, (box) => Math.max(-FAR, Math.min(FAR, box[k]))));
    this.root = build([...boxes.keys()], sides);
  }

  /** Indices, ascending. */
  search(box: Box): number[] {
    const found: number[] = [];
    this.collect(this.root, box, found);
    return found.length > 1 ? found.sort((a, b) => a - b) : found;
  }

  private collect({ bounds, children, items }: Node, box: Box, found: number[]): void {
    if (!boxesMeet(bounds, box)) return;
    for (let k = 0; k < children.length; k++) this.collect(children[k], box, found);
    for (let k = 0; k < items.length; k++) if (boxesMeet(this.boxes[items[k]], box)) found.push(items[k]);
  }
}

/** Halves the range of whichever side varies most, which also parts endless stripes from small patches. */
function build(items: number[], sides: readonly Float64Array[]): Node {
  const low = sides.map((side) => items.reduce((least, item) => Math.min(least, side[item]), FAR));
  const high = sides.map((side) => items.reduce((most, item) => Math.max(most, side[item]), -FAR));
  const bounds: Box = [low[0], low[1], high[2], high[3]];
  const spreads = low.map((least, k) => high[k] - least);
  const k = spreads.indexOf(Math.max(...spreads));
  const middle = (low[k] + high[k]) / 2;
  if (items.length <= LEAF_SIZE || middle <= low[k]) return { bounds, children: [], items };
  const halves = [items.filter((item) => sides[k][item] < middle), items.filter((item) => sides[k][item] >= middle)];
  return { bounds, children: halves.map((half) => build(half, sides)), items: [] };
}
