// An artwork in pixels, for pictures. It costs about what the pixels cost, however much detail lies within one: a
// narrow figure is drawn once and then stamped, and copies less than a pixel apart are drawn as fewer, heavier ones.
// Shares of a pixel are added and subtracted, so where two edges meet in one, it is only about right.

import type { CellGrid } from '../pattern.js';
import { type Box, boxesMeet } from '../region.js';
import { type Affine, compose, IDENTITY, type Point, scaling, translation } from './affine.js';
import { Cell, type Item, type Mode, type Shape } from './artwork.js';
import { areaOf, intersection, longerSide, shorterSide } from './boxes.js';
import { narrow, type Pending, type Piece, pending, type Rings, unfold } from './pieces.js';

/** In pixels. */
const ACCURACY = { resolution: 0.1 };
/** In pixels. A stamp blurs a figure by up to one, so wider ones are drawn each time, unless they are crowded. */
const WIDEST_STAMP = 4;
/** Pixels in all the stamps that are kept. */
const MOST_KEPT = 2 ** 23;

/** The painted share of whole pixels. */
class Layer {
  readonly box: Box;
  readonly width: number;
  readonly height: number;
  readonly shares: Float32Array;

  constructor([x0, y0, x1, y1]: Box) {
    this.box = [Math.floor(x0), Math.floor(y0), Math.ceil(x1), Math.ceil(y1)];
    this.width = Math.max(0, this.box[2] - this.box[0]);
    this.height = Math.max(0, this.box[3] - this.box[1]);
    this.shares = new Float32Array(this.width * this.height);
  }

  add(at: number, share: number): void {
    this.shares[at] = Math.max(0, Math.min(1, this.shares[at] + share));
  }

  /** Adds another, moved by whole pixels. */
  lay(other: Layer, dx: number, dy: number, weight: number): void {
    const [left, bottom] = [other.box[0] + dx - this.box[0], other.box[1] + dy - this.box[1]];
    const [from, to] = [Math.max(0, -left), Math.min(other.width, this.width - left)];
    for (let j = Math.max(0, -bottom); j < Math.min(other.height, this.height - bottom); j++) {
      for (let i = from; i < to; i++)
        this.add((j + bottom) * this.width + left + i, weight * other.shares[j * other.width + i]);
    }
  }

  /** Shares it among the four nearest places, so that copies that touch leave no seam. */
  stamp(other: Layer, x: number, y: number, weight: number): void {
    const [i, j] = [Math.floor(x), Math.floor(y)];
    for (let corner = 0; corner < 4; corner++) {
      const share = (corner & 1 ? x - i : i + 1 - x) * (corner & 2 ? y - j : j + 1 - y);
      this.lay(other, i + (corner & 1), j + (corner >> 1), weight * share);
    }
  }
}

class Sketcher {
  private readonly stamps = new Map<Shape | Cell, Map<string, Layer>>();
  private kept = 0;
  /** Scratch: for each pixel, what the edges in it add to the winding number from there to the right. */
  private steps = new Float64Array();

  /** No stamp is longer than `longest`. */
  constructor(private readonly longest: number) {}

  draw(piece: Piece, layer: Layer, weight: number): void {
    const { mode, bounds } = piece;
    if (mode === 'clip') {
      const { shares } = this.alone([{ ...piece, mode: 'dark' }], layer.box);
      for (const [at, share] of shares.entries()) layer.shares[at] = Math.min(layer.shares[at], share);
    } else if (!boxesMeet(bounds, layer.box)) return;
    else if (piece.kind === 'pending') this.drawFigure(piece, layer, weight);
    else if (piece.kind === 'rings') this.fill(piece, layer, signed(mode, weight));
    else if (piece.kind === 'group') {
      layer.lay(this.alone(piece.pieces, intersection(bounds, layer.box)), 0, 0, signed(mode, weight));
    }
  }

  private alone(pieces: readonly Piece[], box: Box): Layer {
    const layer = new Layer(box);
    for (const piece of pieces) this.draw(piece, layer, 1);
    return layer;
  }

  private drawFigure(whole: Pending, layer: Layer, own: number): void {
    const [piece, each] = thinned(whole);
    const weight = own * each;
    const stamp = this.stampOf(piece);
    const parts = stamp && !piece.copies ? [piece] : unfold(piece, layer.box, ACCURACY);
    for (const part of parts) {
      if (stamp && part.kind === 'pending')
        layer.stamp(stamp, ...middleOf(part.bounds, -0.5), signed(piece.mode, weight));
      else this.draw(part, layer, weight);
    }
  }

  /** With the middle of its bounds in the middle of the pixel (0, 0). */
  private stampOf({ figure, transform, first, copies }: Pending): Layer | undefined {
    const isCrowded = figure instanceof Cell && figure.items.length > areaOf(first);
    if ((shorterSide(first) > WIDEST_STAMP && !isCrowded) || longerSide(first) > this.longest) return undefined;
    // What is placed again is a cell, or a shape in an array.
    if (figure instanceof Cell ? figure.erases : !copies) return undefined;
    const key = transform.slice(0, 4).join();
    const known = this.stamps.get(figure)?.get(key);
    if (known) return known;
    const [x, y] = middleOf(first, -0.5);
    const centred = pending({ figure, transform }, translation(-x, -y));
    const stamp = this.alone(unfold(centred, centred.bounds, ACCURACY), centred.bounds);
    this.kept += stamp.shares.length;
    if (this.kept < MOST_KEPT)
      this.stamps.set(figure, (this.stamps.get(figure) ?? new Map<string, Layer>()).set(key, stamp));
    return stamp;
  }

  private fill(shape: Rings, layer: Layer, weight: number): void {
    const { box, width, height } = layer;
    const [part] = narrow([{ ...shape, mode: 'dark' }], box);
    if (part?.kind !== 'rings') {
      for (let at = 0; part && at < width * height; at++) layer.add(at, weight);
      return;
    }
    const stride = width + 2;
    if (this.steps.length < stride * height) this.steps = new Float64Array(stride * height);
    const { steps } = this;
    const bottom = part.winding ? 0 : Math.max(0, Math.floor(part.bounds[1] - box[1]));
    const rows = (part.winding ? height : Math.min(height, Math.ceil(part.bounds[3] - box[1]))) - bottom;
    // A thin line at a slant has few pixels in each row of its bounds.
    const firsts = new Int32Array(Math.max(0, rows)).fill(part.winding ? 0 : width);
    const lasts = new Int32Array(Math.max(0, rows)).fill(part.winding ? width : -1);
    const cross = (j: number, from: number, to: number, turn: number): void => {
      const [left, right] = [Math.max(0, Math.min(from, to)), Math.min(width, Math.max(from, to))];
      firsts[j - bottom] = Math.min(firsts[j - bottom], Math.floor(left));
      lasts[j - bottom] = Math.max(lasts[j - bottom], Math.floor(right) + 1);
      for (let i = Math.floor(left); i === Math.floor(left) || i < right; i++) {
        const [a, b] = [Math.max(left, i), Math.min(right, i + 1)];
        const own = right > left ? (turn * (b - a)) / (right - left) : turn;
        steps[j * stride + i] += own * (i + 1 - (a + b) / 2);
        steps[j * stride + i + 1] += own * ((a + b) / 2 - i);
      }
    };
    for (const ring of part.rings) {
      for (let i = 0, k = ring.length - 2; i < ring.length; k = i, i += 2) {
        const [x, y0, y1] = [ring[k] - box[0], ring[k + 1] - box[1], ring[i + 1] - box[1]];
        const slope = (ring[i] - ring[k]) / (y1 - y0);
        const [low, high] = [Math.max(bottom, Math.min(y0, y1)), Math.min(bottom + rows, Math.max(y0, y1))];
        for (let j = Math.floor(low); low < high && j < high; j++) {
          const [a, b] = [Math.max(low, j), Math.min(high, j + 1)];
          cross(j, x + (a - y0) * slope, x + (b - y0) * slope, y1 < y0 ? b - a : a - b);
        }
      }
    }
    for (let j = bottom; j < bottom + rows; j++) {
      let { winding } = part;
      for (let i = firsts[j - bottom]; i <= lasts[j - bottom]; i++) {
        winding += steps[j * stride + i];
        steps[j * stride + i] = 0;
        const share = part.evenOdd ? Math.abs(winding - 2 * Math.round(winding / 2)) : Math.min(1, Math.abs(winding));
        if (i < width) layer.add(j * width + i, weight * share);
      }
    }
  }
}

function signed(mode: Mode, weight: number): number {
  return mode === 'clear' ? -weight : weight;
}

function middleOf([x0, y0, x1, y1]: Box, shift: number): Point {
  return [(x0 + x1) / 2 + shift, (y0 + y1) / 2 + shift];
}

/** An array with about a pixel or more between its copies, and how many each of them stands for. */
function thinned(piece: Pending): [Pending, number] {
  const { figure, mode, transform, copies } = piece;
  if (!copies) return [piece, 1];
  const along = (count: number, step: Point): { count: number; step: Point; shift: Affine } => {
    const fewer = Math.max(1, Math.min(count, Math.ceil(count * Math.hypot(...step))));
    const [x, y] = step.map((part) => (part * count) / fewer);
    return { count: fewer, step: [x, y], shift: translation((x - step[0]) / 2, (y - step[1]) / 2) };
  };
  const [across, up] = [along(copies.columns, copies.across), along(copies.rows, copies.up)];
  const fewer = { columns: across.count, rows: up.count, across: across.step, up: up.step };
  const item = { figure, mode, transform: compose(across.shift, up.shift, transform), copies: fewer };
  return [pending(item, IDENTITY), (copies.columns * copies.rows) / (across.count * up.count)];
}

/** The painted share of each cell of a grid, in rows along x. */
export function sketchOf(item: Item, { x, y, cell, nx, ny }: CellGrid): Float32Array {
  const layer = new Layer([0, 0, nx, ny]);
  new Sketcher(2 * Math.max(nx, ny)).draw(pending(item, compose(scaling(1 / cell), translation(-x, -y))), layer, 1);
  return layer.shares;
}
