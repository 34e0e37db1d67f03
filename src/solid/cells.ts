// The faces and edges near each cell of a grid. A mesh asks about the same few places at every step, so they are kept.

import { grown } from '../mesh/bounds-tree.js';
import type { Bounds } from '../mesh/vector.js';
import type { Assembly } from './assembly.js';
import type { BlockFace } from './block.js';
import type { Edge } from './edge.js';

/** Cells are kept in a table that repeats after this many along each axis. */
const PERIOD = 1024;
/** A table this full is emptied. */
const MOST_CELLS = 100_000;

/** Items in the order of their distance from a cell. */
export class Nearby<Item extends { bounds: Bounds }> {
  readonly items: Item[];
  /** For each: that distance squared, then its low and its high corner. */
  private readonly boxes: Float64Array;

  constructor(all: readonly Item[], { low, high }: Bounds) {
    const squareOf = ({ bounds }: Item): number => {
      let square = 0;
      for (let c = 0; c < 3; c++) square += Math.max(0, bounds.low[c] - high[c], low[c] - bounds.high[c]) ** 2;
      return square;
    };
    const ranked = all.map((item) => ({ item, square: squareOf(item) })).sort((a, b) => a.square - b.square);
    this.items = ranked.map(({ item }) => item);
    this.boxes = new Float64Array(7 * all.length);
    for (const [i, { item, square }] of ranked.entries()) {
      this.boxes[7 * i] = square;
      this.boxes.set(item.bounds.low, 7 * i + 1);
      this.boxes.set(item.bounds.high, 7 * i + 4);
    }
  }

  /** The first item from an index on whose bounds are within reach of a point of the cell, or −1. */
  next(from: number, x: number, y: number, z: number, reach: number): number {
    const { boxes } = this;
    const most = reach * reach;
    for (let i = from, at = 7 * from; at < boxes.length && boxes[at] <= most; i++, at += 7) {
      const dx = Math.max(0, boxes[at + 1] - x, x - boxes[at + 4]);
      const dy = Math.max(0, boxes[at + 2] - y, y - boxes[at + 5]);
      const dz = Math.max(0, boxes[at + 3] - z, z - boxes[at + 6]);
      if (dx * dx + dy * dy + dz * dz <= most) return i;
    }
    return -1;
  }
}

export interface Cell {
  i: number;
  j: number;
  k: number;
  faces: Nearby<BlockFace>;
  edges: Nearby<Edge>;
}

export class Cells {
  /** The side of a cell. It knows all that is within this distance of it. */
  readonly reach: number;
  private readonly known = new Map<number, Cell>();

  constructor(
    private readonly assembly: Assembly,
    private readonly edgesIn: (box: Bounds) => Edge[],
  ) {
    this.reach = assembly.grain;
  }

  at(x: number, y: number, z: number): Cell {
    const i = Math.floor(x / this.reach);
    const j = Math.floor(y / this.reach);
    const k = Math.floor(z / this.reach);
    const key = (i & (PERIOD - 1)) + PERIOD * ((j & (PERIOD - 1)) + PERIOD * (k & (PERIOD - 1)));
    const cell = this.known.get(key);
    return cell && cell.i === i && cell.j === j && cell.k === k ? cell : this.make(key, i, j, k);
  }

  private make(key: number, i: number, j: number, k: number): Cell {
    const { assembly, reach, known } = this;
    const corner = [i * reach, j * reach, k * reach];
    const box = grown({ low: corner, high: corner.map((low) => low + reach) }, assembly.samePlace);
    const around = grown(box, reach);
    const faces = assembly.blocksIn(around).flatMap((block) => block.facesIn(around));
    const cell = { i, j, k, faces: new Nearby(faces, box), edges: new Nearby(this.edgesIn(around), box) };
    if (known.size === MOST_CELLS) known.clear();
    known.set(key, cell);
    return cell;
  }
}
