// Straight and round sides from a chain of chords. Drawings come as chords: curves are flattened before shapes are
// united, and GDSII has no curves at all.

import type { Point } from '../pattern/outline/affine.js';
import type { Accuracy } from '../pattern/outline/pieces.js';
import { between, lengthOf, Side, turnOf } from './side.js';

/** A chain that turns by more than this has a corner. A circle of 24 chords has none. */
export const CORNER = (16 * Math.PI) / 180;
/** So has one that turns by more than this, and by so many times more than on either side. */
const KINK = { turn: (3 * Math.PI) / 180, times: 3 };
/** In resolutions: how far an arc may lie from a curve that is not round. */
const ARC_ERROR = 10;
/** Nor by more than this share of its own radius. */
const OWN_ERROR = 0.01;
/** Chords that stray further than that are an arc only if so many lie on it. */
const FEWEST_COARSE = 4;
/** The longest chord of an arc, in typical ones. A longer one is a straight side, which must not bow. */
const UNEVEN = { coarse: 1.5, fine: 6 };
/** A flattened curve keeps its area, so it crosses each chord at this share of it. */
const CROSSING = 0.5 - Math.sqrt(1 / 12);
/** A side that is shorter than this share of the arc before it is a remnant, and the two share their chords anew. */
const REMNANT = 0.25;
/** A circle's centre and radius are rounded to this many digits of the radius, which gives back those that were drawn. */
const CIRCLE_DIGITS = 6;

/** The points of a ring that no arc goes through. */
export function cornersOf(ring: readonly Point[]): number[] {
  const { length } = ring;
  const turns = ring.map((point, k) =>
    Math.abs(turnOf(between(ring[(k + length - 1) % length], point), between(point, ring[(k + 1) % length]))),
  );
  const beside = (k: number): number => Math.max(turns[(k + length - 1) % length], turns[(k + 1) % length]);
  return [...turns.keys()].filter((k) => turns[k] > Math.min(CORNER, Math.max(KINK.turn, KINK.times * beside(k))));
}

/** A side lies no further than this from the chords that it stands for. */
export function strayOf({ sense, length, radius }: Side, resolution: number): number {
  return 2 * ARC_ERROR * resolution + (sense ? (Math.min(length, CORNER * radius) * CORNER) / 4 : 0);
}

interface Span {
  from: number;
  to: number;
  side: Side;
}

class Chords {
  private readonly lengths: number[];

  constructor(
    private readonly points: readonly Point[],
    private readonly accuracy: Accuracy,
  ) {
    this.lengths = points.slice(1).map((point, k) => lengthOf(between(points[k], point)));
  }

  /** A point of the curve that a chord stands for, where the curve has about this radius. */
  private onCurve(chord: number, radius: number): Point {
    const [start, end] = [this.points[chord], this.points[chord + 1]];
    if (this.lengths[chord] ** 2 / (8 * radius) > this.accuracy.resolution) return start;
    return [start[0] + CROSSING * (end[0] - start[0]), start[1] + CROSSING * (end[1] - start[1])];
  }

  private follows(side: Side, from: number, to: number): boolean {
    const { points } = this;
    const { resolution, grid = 0 } = this.accuracy;
    const lengths = this.lengths.slice(from, to).sort((a, b) => a - b);
    const [typical, longest] = [lengths[(lengths.length - 1) >> 1], lengths[lengths.length - 1]];
    const sag = longest ** 2 / (8 * side.radius);
    const error = Math.min(ARC_ERROR * resolution, OWN_ERROR * side.radius);
    const coarse = sag > error;
    if (!side.sense || side.length ** 2 / (8 * side.radius) < resolution) return false;
    if (longest > UNEVEN[coarse ? 'coarse' : 'fine'] * typical || (coarse && to - from < FEWEST_COARSE)) return false;
    for (let k = from; k <= to; k++)
      if (Math.abs(side.levelAt(...points[k])) > Math.max(error, Math.min(sag, sag / 4 + grid))) return false;
    return true;
  }

  private arc(from: number, to: number): Span | null {
    if (to - from < 2 || to >= this.points.length) return null;
    const [start, end] = [this.points[from], this.points[to]];
    const through = (point: Point): Side =>
      Side.joining(start, end, 2 * turnOf(between(start, point), between(point, end)));
    const middle = (from + to) >> 1;
    const side = start === end ? null : through(this.onCurve(middle, through(this.points[middle]).radius));
    return side && this.follows(side, from, to) ? { from, to, side } : null;
  }

  /** The longest arc from a point, or else its chord. */
  private longestFrom(from: number): Span {
    const { points } = this;
    let best = this.arc(from, from + FEWEST_COARSE) ?? this.arc(from, from + 3) ?? this.arc(from, from + 2);
    if (!best) return { from, to: from + 1, side: Side.joining(points[from], points[from + 1]) };
    for (let step = 1, growing = true; step >= 1; step = growing ? 2 * step : step / 2) {
      const longer = this.arc(from, best.to + step);
      best = longer ?? best;
      growing &&= longer !== null;
    }
    return best;
  }

  sides(): Side[] {
    const spans: Span[] = [];
    for (let from = 0; from + 1 < this.points.length; from = spans[spans.length - 1].to) {
      const [last, next] = [spans.at(-1), this.longestFrom(from)];
      const middle = last?.side.sense && next.side.length < REMNANT * last.side.length && (last.from + next.to) >> 1;
      const halves = middle && last ? [this.arc(last.from, middle), this.arc(middle, next.to)] : [];
      if (halves[0] && halves[1]) spans.splice(-1, 1, halves[0], halves[1]);
      else spans.push(next);
    }
    return spans.map(({ side }) => side);
  }

  /** Of a closed chain. */
  circle(): Side | null {
    const count = this.lengths.length;
    const rough = this.lengths.reduce((sum, length) => sum + length) / (2 * Math.PI);
    // Away from the ends of the quarters in which circles are drawn, where the corners are not moved.
    const [a, b, c] = [1 / 8, 3 / 8, 5 / 8].map((share) => this.onCurve(Math.floor(share * count), rough));
    const { centre, radius, sense } = Side.joining(a, c, 2 * turnOf(between(a, b), between(b, c)));
    if (!sense) return null;
    const scale = 10 ** (CIRCLE_DIGITS - Math.floor(Math.log10(2 * radius)));
    const rounded = (value: number): number => Math.round(value * scale) / scale;
    const side = Side.circle([rounded(centre[0]), rounded(centre[1])], rounded(radius), sense);
    return this.follows(side, 0, count) ? side : null;
  }
}

/**
 * The chain has no corner but at its ends. If it is `smooth`, it ends where it starts and has none there either.
 * True curves were flattened to the `accuracy`. Without one, every chord is a side.
 */
export function sidesAlong(points: readonly Point[], smooth: boolean, accuracy: Accuracy | null): Side[] {
  if (!accuracy) return points.slice(1).map((end, k) => Side.joining(points[k], end));
  if (!smooth) return new Chords(points, accuracy).sides();
  const circle = new Chords(points, accuracy).circle();
  if (circle) return [circle];
  // From the longest chord, which is a straight side if there is any.
  let [first, longest] = [0, 0];
  for (let k = 0; k + 1 < points.length; k++) {
    const length = lengthOf(between(points[k], points[k + 1]));
    if (length > longest + accuracy.resolution) [first, longest] = [k, length];
  }
  return new Chords([...points.slice(first), ...points.slice(1, first + 1)], accuracy).sides();
}
