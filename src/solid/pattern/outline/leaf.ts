// A box of an artwork with few edges in it, which answers by looking at each.

import { type Box, boxesMeet, type Segment } from '../region.js';
import { allPieces, type Piece, paintsPoint, type Rings } from './pieces.js';
import { Trapezoids } from './trapezoids.js';

/** A part of an edge that no other edge crosses. */
export interface Stretch extends Segment {
  shape: Rings;
}

export class Leaf {
  private readonly shapes: readonly Rings[];
  private trapezoids: Trapezoids | undefined;
  private cut: Stretch[] | undefined;

  /** The pieces are all flattened, and reach a little beyond the box. */
  constructor(
    readonly box: Box,
    private readonly pieces: readonly Piece[],
  ) {
    this.shapes = allPieces(pieces).filter((piece) => piece.kind === 'rings');
  }

  paints(x: number, y: number): boolean {
    return this.shapes.length === 0 ? this.pieces.length > 0 : paintsPoint(this.pieces, x, y);
  }

  area(x0: number, y0: number, x1: number, y1: number): number {
    if (this.shapes.length === 0) return this.pieces.length * (x1 - x0) * (y1 - y0);
    this.trapezoids ??= new Trapezoids(this.pieces, this.shapes);
    return this.trapezoids.area(x0, y0, x1, y1);
  }

  /** For an edge within a seam's width of the point: the way to the edge, and that width along it. */
  edgeNear(x: number, y: number): Segment | undefined {
    for (const { bounds, rings, seam } of this.shapes) {
      if (x < bounds[0] - seam || x > bounds[2] + seam || y < bounds[1] - seam || y > bounds[3] + seam) continue;
      for (const ring of rings) {
        for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
          const x0 = ring[j] - x;
          const x1 = ring[i] - x;
          if ((x0 > seam && x1 > seam) || (x0 < -seam && x1 < -seam)) continue;
          const y0 = ring[j + 1] - y;
          const y1 = ring[i + 1] - y;
          if ((y0 > seam && y1 > seam) || (y0 < -seam && y1 < -seam)) continue;
          const length = Math.sqrt((x1 - x0) ** 2 + (y1 - y0) ** 2);
          const off = (x0 * y1 - x1 * y0) / length;
          if (!(Math.abs(off) < seam)) continue;
          const [dx, dy] = [(x1 - x0) / length, (y1 - y0) / length];
          return { x: off * dy, y: -off * dx, dx: seam * dx, dy: seam * dy };
        }
      }
    }
    return undefined;
  }

  /** Adds each t from `from` to `to` at which the segment meets an edge, or misses its end by less than a seam. */
  meetings(x: number, y: number, dx: number, dy: number, from: number, to: number, found: number[]): void {
    const left = x + Math.min(from * dx, to * dx);
    const right = x + Math.max(from * dx, to * dx);
    const low = y + Math.min(from * dy, to * dy);
    const high = y + Math.max(from * dy, to * dy);
    const length = Math.sqrt(dx * dx + dy * dy);
    for (const { bounds, rings, seam } of this.shapes) {
      if (right < bounds[0] - seam || left > bounds[2] + seam) continue;
      if (high < bounds[1] - seam || low > bounds[3] + seam) continue;
      const miss = seam * length;
      for (const ring of rings) {
        let j = ring.length - 2;
        let before = (ring[j + 1] - y) * dx - (ring[j] - x) * dy;
        for (let i = 0; i < ring.length; j = i, i += 2) {
          const side = before;
          const after = (ring[i + 1] - y) * dx - (ring[i] - x) * dy;
          before = after;
          if ((side > miss && after > miss) || (side < -miss && after < -miss) || side === after) continue;
          const ex = ring[i] - ring[j];
          const ey = ring[i + 1] - ring[j + 1];
          const along = side / (side - after);
          if ((Math.abs(along - 0.5) - 0.5) * Math.sqrt(ex * ex + ey * ey) > seam) continue;
          const t = ((ring[j] - x) * ey - (ring[j + 1] - y) * ex) / (dx * ey - dy * ex);
          if (t >= from && t <= to) found.push(t);
        }
      }
    }
  }

  /** Of the edges that meet the box, hidden ones too. */
  get stretches(): readonly Stretch[] {
    this.cut ??= this.shapes.flatMap((shape) => shape.rings.flatMap((ring) => this.stretchesOf(ring, shape)));
    return this.cut;
  }

  private stretchesOf(ring: Float64Array, shape: Rings): Stretch[] {
    const stretches: Stretch[] = [];
    for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
      const [x, y, x1, y1] = [ring[j], ring[j + 1], ring[i], ring[i + 1]];
      if (!boxesMeet(this.box, [Math.min(x, x1), Math.min(y, y1), Math.max(x, x1), Math.max(y, y1)])) continue;
      const [dx, dy] = [x1 - x, y1 - y];
      const cuts = [0, 1];
      if (this.shapes.length > 1) this.meetings(x, y, dx, dy, 0, 1, cuts);
      cuts.sort((a, b) => a - b);
      for (let k = 1; k < cuts.length; k++) {
        const [from, part] = [cuts[k - 1], cuts[k] - cuts[k - 1]];
        if (part * Math.hypot(dx, dy) <= 2 * shape.seam) continue;
        stretches.push({ x: x + from * dx, y: y + from * dy, dx: part * dx, dy: part * dy, shape });
      }
    }
    return stretches;
  }
}
