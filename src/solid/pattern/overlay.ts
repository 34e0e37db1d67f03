// The mean of cos θ over a box in which several painted regions meet.

import { Lattice } from './lattice.js';
import type { Paint } from './paint.js';
import { type Axis, type Box, type Region, withRange } from './region.js';

export interface Layer {
  region: Region;
  paint: Paint;
}

/** What shows within a box: the paint that fills it, and above that the layers whose edges cross it. */
export interface Stack {
  base: Paint;
  /** From the top down. */
  layers: readonly Layer[];
  /** The fraction of the box that each covers. */
  coverages: readonly number[];
}

/** Coverage within this of none or all is rounding. */
const NEGLIGIBLE = 1e-11;
/** Halvings of a cell. After five, two edges that still coincide are misplaced by under a hundredth of it. */
const DEPTH = 5;
/** A paint whose mean differs from its central value by more than this has an edge of its own in the box. */
const SMOOTH = 5e-3;
/** An array is taken apart once a box meets this few of its copies. */
const FEW_COPIES = 4;
/** Above this many rectangles, halving the box parts them faster than cutting along their edges. */
const FEW_RECTANGLES = 16;

/** Narrows a stack to a box within its own. */
export function stackIn(box: Box, outer: Omit<Stack, 'coverages'>): Stack {
  const layers: Layer[] = [];
  const coverages: number[] = [];
  for (const layer of outer.layers) {
    const coverage = layer.region.coverage(box);
    if (coverage >= 1 - NEGLIGIBLE) return { base: layer.paint, layers, coverages };
    if (coverage <= NEGLIGIBLE) continue;
    layers.push(layer);
    coverages.push(coverage);
  }
  return { base: outer.base, layers, coverages };
}

/** Exact where the box holds one edge, or any number of edges along the axes. Otherwise it is subdivided. */
export function overlayMean(box: Box, stack: Stack, depth = 0): number {
  const { base, layers } = stack;
  if (layers.length === 0) return base.mean(box);
  if (depth === DEPTH) return blend(box, stack);
  if (layers.length === 1) {
    const alone = layers[0].region.aligned ? cutAlongEdge(box, stack, depth) : undefined;
    if (alone !== undefined) return alone;
    return isSmooth(base, box) && isSmooth(layers[0].paint, box) ? blend(box, stack) : quarter(box, stack, depth);
  }
  const parted = partArrays(box, stack);
  if (parted) return overlayMean(box, parted, depth);
  const rectangles = layers.length <= FEW_RECTANGLES && layers.every(({ region }) => region.aligned);
  const exact = rectangles
    ? cutAlongEdge(box, stack, depth)
    : (fold(box, stack, 0, depth) ?? fold(box, stack, 1, depth));
  return exact ?? quarter(box, stack, depth);
}

function meanWithin(box: Box, stack: Stack, depth: number): number {
  return overlayMean(box, stackIn(box, stack), depth);
}

/** Treats the layers as independent of each other. */
function blend(box: Box, { base, layers, coverages }: Stack): number {
  return layers.reduceRight((under, { paint }, k) => under + coverages[k] * (paint.mean(box) - under), base.mean(box));
}

function isSmooth(paint: Paint, box: Box): boolean {
  if (paint.uniform !== undefined) return true;
  return Math.abs(paint.mean(box) - paint.at((box[0] + box[2]) / 2, (box[1] + box[3]) / 2)) <= SMOOTH;
}

function quarter([x0, y0, x1, y1]: Box, stack: Stack, depth: number): number {
  const [x, y] = [(x0 + x1) / 2, (y0 + y1) / 2];
  const sum =
    meanWithin([x0, y0, x, y], stack, depth + 1) +
    meanWithin([x, y0, x1, y], stack, depth + 1) +
    meanWithin([x0, y, x, y1], stack, depth + 1) +
    meanWithin([x, y, x1, y1], stack, depth + 1);
  return sum / 4;
}

/** Cuts the box along an edge of the top rectangle. */
function cutAlongEdge(box: Box, stack: Stack, depth: number): number | undefined {
  const { bounds } = stack.layers[0].region;
  for (let side = 0; side < 4; side++) {
    const axis = (side % 2) as Axis;
    const [low, cut, high] = [box[axis], bounds[side], box[axis + 2]];
    if (cut <= low || cut >= high) continue;
    const before = meanWithin(withRange(box, axis, low, cut), stack, depth);
    const after = meanWithin(withRange(box, axis, cut, high), stack, depth);
    return before + ((high - cut) / (high - low)) * (after - before);
  }
  return undefined;
}

/** The stack with its arrays replaced by their copies where those are few, or undefined if none is. */
function partArrays(box: Box, { base, layers }: Stack): Stack | undefined {
  const parted: Layer[] = [];
  let changed = false;
  for (const layer of layers) {
    const copies = layer.region instanceof Lattice ? layer.region.copiesIn(box, FEW_COPIES) : undefined;
    if (!copies) parted.push(layer);
    for (const region of copies ?? []) parted.push({ region, paint: layer.paint });
    changed ||= copies !== undefined;
  }
  return changed ? stackIn(box, { base, layers: parted }) : undefined;
}

/** Where all layers repeat with one period along an axis, one period and a remainder stand for the whole box. */
function fold(box: Box, stack: Stack, axis: Axis, depth: number): number | undefined {
  const [low, high] = [box[axis], box[axis + 2]];
  let period = 0;
  for (const { region, paint } of stack.layers) {
    if (paint.uniform === undefined || region.bounds[axis] > low || region.bounds[axis + 2] < high) return undefined;
    const own = region instanceof Lattice ? region.period(axis) : region.aligned ? 0 : Infinity;
    if (own > 0 && period > 0 && own !== period) return undefined;
    period ||= own;
  }
  // The margin keeps a box of one period, once rounded, from being folded again.
  if (stack.base.uniform === undefined || period === 0 || high - low < 1.5 * period) return undefined;
  const rest = (high - low) % period;
  const whole = meanWithin(withRange(box, axis, low, low + period), stack, depth);
  if (low + rest === low) return whole;
  return whole + (rest / (high - low)) * (meanWithin(withRange(box, axis, low, low + rest), stack, depth) - whole);
}
