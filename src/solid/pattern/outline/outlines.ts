// An artwork as one region: shapes that touch or overlap are one, and what is erased is gone.

import type { CellGrid } from '../pattern.js';
import {
  type Box,
  boxContains,
  boxesMeet,
  boxOf,
  type Figure,
  type Segment,
  shifted,
  type TracedRegion,
  tracedFigure,
} from '../region.js';
import { IDENTITY } from './affine.js';
import type { Item } from './artwork.js';
import { areaOf, encloses, grown, intersection, longerSide, shorterSide } from './boxes.js';
import { Leaf, type Stretch } from './leaf.js';
import { type Accuracy, pending } from './pieces.js';
import { sketchOf } from './sketch.js';
import { Halves, Tile, Tiling } from './tile.js';

/** The root tile reaches beyond the bounds by this part of their sides. */
const ROOT_MARGIN = 0.01;
/** Far above the rounding of t, and far below the margin of any tile. */
const OVERLAP = 1e-9;
/** In a leaf, widths are taken at about this many of the edges that a box holds. */
const WIDTHS_PER_LEAF = 4;
/** Within a tile that a box holds whole, both halves are searched for this many levels, and then the fuller one. */
const FULL_LEVELS = 4;
/** A width is sought up to this many times the size of the shape whose edge it starts from. */
const WIDEST = 64;

export class Outlines implements TracedRegion {
  readonly bounds: Box;
  private readonly root: Tile;
  private readonly widths = new Map<Stretch | Tile, number>();

  constructor(
    private readonly item: Item,
    accuracy: Accuracy,
  ) {
    const piece = pending(item, IDENTITY);
    const { bounds } = piece;
    this.bounds = bounds;
    const box = grown(bounds, ROOT_MARGIN * (bounds[2] - bounds[0]), ROOT_MARGIN * (bounds[3] - bounds[1]));
    this.root = new Tile(new Tiling(accuracy, longerSide(bounds)), box, [piece]);
  }

  /** Close to an edge, a point goes with its surroundings if they all agree. That closes seams. */
  contains(x: number, y: number): boolean {
    return this.paints(x, y, true);
  }

  coverage(box: Box): number {
    const area = areaOf(box);
    return area > 0 ? this.root.area(box) / area : Number(this.contains(box[0], box[1]));
  }

  sketch(grid: CellGrid): Float32Array {
    return sketchOf(this.item, grid);
  }

  /** Only where the segment enters or leaves, and in order. */
  crossings(segment: Segment, found: number[]): void {
    const { x, y, dx, dy } = segment;
    if (!boxesMeet(boxOf(segment), this.root.box)) return;
    const met: number[] = [];
    this.meetings(this.root, x, y, dx, dy, 0, 1, met);
    if (met.length === 0) return;
    met.sort((a, b) => a - b).push(1);
    let [from, inside] = [0, false];
    for (const to of met) {
      if (to === from) continue;
      const next = this.contains(x + ((from + to) / 2) * dx, y + ((from + to) / 2) * dy);
      if (from > 0 && next !== inside) found.push(from);
      [from, inside] = [to, next];
    }
  }

  featureIn(box: Box): number {
    return this.narrowest(this.root, box, FULL_LEVELS);
  }

  figure(): Figure {
    return tracedFigure(this);
  }

  private paints(x: number, y: number, closing: boolean): boolean {
    if (!boxContains(this.root.box, x, y)) return false;
    let u = x;
    let v = y;
    let { content } = this.root;
    while (!(content instanceof Leaf)) {
      if (content instanceof Halves)
        content = ((content.axis ? v : u) < content.cut ? content.low : content.high).content;
      else {
        const move = content.period.moveTo(u, v);
        u -= move[0];
        v -= move[1];
        content = content.around.content;
      }
    }
    const painted = content.paints(u, v);
    const edge = closing && content.edgeNear(u, v);
    if (!edge) return painted;
    // Off the normal, so that none lies in a seam that crosses this one.
    for (let probe = 0; probe < 4; probe++) {
      const [across, along] = [probe & 1 ? 1 : -1, probe & 2 ? 0.5 : -0.5];
      const [dx, dy] = [edge.x + along * edge.dx + across * edge.dy, edge.y + along * edge.dy - across * edge.dx];
      if (this.paints(x + dx, y + dy, false) === painted) return painted;
    }
    return !painted;
  }

  private meetings(
    tile: Tile,
    x: number,
    y: number,
    dx: number,
    dy: number,
    from: number,
    to: number,
    met: number[],
  ): void {
    const { content } = tile;
    if (content instanceof Leaf) content.meetings(x, y, dx, dy, from, to, met);
    else if (content instanceof Halves) {
      const [start, run] = content.axis ? [y - content.cut, dy] : [x - content.cut, dx];
      const first = start + from * run < 0 ? content.low : content.high;
      const last = start + to * run < 0 ? content.low : content.high;
      const cut = first === last ? to : -start / run;
      // Both halves take a little of the other's share, so that rounding loses no edge on the cut.
      const overlap = first === last ? 0 : OVERLAP * (to - from);
      this.meetings(first, x, y, dx, dy, from, Math.min(to, cut + overlap), met);
      if (first !== last) this.meetings(last, x, y, dx, dy, Math.max(from, cut - overlap), to, met);
    } else {
      const parts = content.period.partsOf((to - from) * dx, (to - from) * dy);
      const step = (to - from) / parts;
      for (let k = 0; k < parts; k++) {
        const middle = from + (k + 0.5) * step;
        const [u, v] = content.period.moveTo(x + middle * dx, y + middle * dy);
        const [start, end] = [Math.max(from, middle - 0.51 * step), Math.min(to, middle + 0.51 * step)];
        this.meetings(content.around, x - u, y - v, dx, dy, start, end, met);
      }
    }
  }

  /** What is remembered does not depend on what was asked before, so that a resumed run has the same bits. */
  private narrowest(tile: Tile, box: Box, levels: number): number {
    if (!boxesMeet(box, tile.box)) return Infinity;
    const whole = encloses(box, tile.box);
    const lasting = whole && levels === FULL_LEVELS;
    let least = lasting ? this.widths.get(tile) : undefined;
    if (least !== undefined) return least;
    const { content } = tile;
    const part = whole ? tile.box : box;
    if (content instanceof Leaf) least = this.narrowestIn(content, part);
    else if (content instanceof Halves) {
      const { low, high } = content;
      const [fuller, other] = low.load >= high.load ? [low, high] : [high, low];
      const left = whole && other.load > 0 ? levels - 1 : levels;
      least = this.narrowest(fuller, part, left);
      if (left >= 0 || least === Infinity) least = Math.min(least, this.narrowest(other, part, left));
    } else {
      const own = intersection(box, tile.box);
      const [u, v] = content.period.moveTo((own[0] + own[2]) / 2, (own[1] + own[3]) / 2);
      least = this.narrowest(content.around, shifted(own, -u, -v), levels);
    }
    if (lasting) this.widths.set(tile, least);
    return least;
  }

  private narrowestIn(leaf: Leaf, box: Box): number {
    const near = leaf.stretches.filter((stretch) => passesThrough(stretch, box));
    let least = Infinity;
    for (let k = 0; k < near.length; ) {
      const width = this.widths.get(near[k]) ?? this.widthAt(near[k], shorterSide(leaf.box));
      this.widths.set(near[k], width);
      least = Math.min(least, width);
      k += width === Infinity ? 1 : Math.ceil(near.length / WIDTHS_PER_LEAF);
    }
    return least;
  }

  /** How far the next edge is along the normal, on either side of a stretch's middle. Infinity if it is hidden. */
  private widthAt({ x, y, dx, dy, shape }: Stretch, guess: number): number {
    const length = Math.hypot(dx, dy);
    const [u, v, nx, ny] = [x + dx / 2, y + dy / 2, dy / length, -dx / length];
    const { seam, size } = shape;
    if (this.contains(u + seam * nx, v + seam * ny) === this.contains(u - seam * nx, v - seam * ny)) return Infinity;
    for (let reach = Math.min(guess, size); ; reach *= 4) {
      const found: number[] = [];
      for (const side of [1, -1]) {
        const ray = { x: u + side * seam * nx, y: v + side * seam * ny, dx: side * reach * nx, dy: side * reach * ny };
        this.crossings(ray, found);
      }
      if (found.length > 0) return seam + reach * found.reduce((a, b) => Math.min(a, b));
      if (reach >= WIDEST * size) return reach;
    }
  }
}

function passesThrough({ x, y, dx, dy }: Segment, box: Box): boolean {
  if (Math.max(x, x + dx) < box[0] || Math.min(x, x + dx) > box[2]) return false;
  if (Math.max(y, y + dy) < box[1] || Math.min(y, y + dy) > box[3]) return false;
  const off = ((box[0] + box[2]) / 2 - x) * dy - ((box[1] + box[3]) / 2 - y) * dx;
  return !(2 * Math.abs(off) > (box[2] - box[0]) * Math.abs(dy) + (box[3] - box[1]) * Math.abs(dx));
}
