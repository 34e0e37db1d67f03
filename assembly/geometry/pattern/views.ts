// The part of a pattern that shows within a box: layers from the top down, of which the last fills the box.

import { ask } from '../host';
import { sort } from '../list';
import { local, record, Span, take } from '../memory';
import { lesser } from '../points';
import {
  arrayContains, Box, crossArray, crossFigure, cuts, figureContains, Layer, Meeting, meetFigure, widthIn,
} from './layers';

/** An array is taken apart once a box meets this few of its copies. */
const FEW_COPIES = 4;

/** A whole array, or one copy of a figure. */
@unmanaged
class Shown {
  dx: f64;
  dy: f64;
  layer: Layer;
  repeats: i32;
}

@unmanaged
export class View extends Box {
  shown: usize;
  count: i32;
  /** Whether some paint is not uniform. */
  sampled: bool;

  @inline
  at(k: i32): Shown {
    return changetype<Shown>(this.shown + offsetof<Shown>() * <usize>k);
  }

  @inline
  get base(): Layer {
    return this.at(this.count - 1).layer;
  }

  show(layer: Layer, dx: f64, dy: f64, repeats: bool): void {
    const shown = this.at(this.count++);
    shown.layer = layer;
    shown.dx = dx;
    shown.dy = dy;
    shown.repeats = <i32>repeats;
    if (isNaN(layer.cosine)) this.sampled = true;
  }
}

/** With room for any part of so many layers. It has no box yet. */
export function makeView(layers: i32): View {
  const view = record<View>();
  view.shown = take<u8>(FEW_COPIES * layers * <i32>offsetof<Shown>()).address;
  view.around(NaN, NaN, 0);
  view.count = 0;
  view.sampled = false;
  return view;
}

export function viewOfAll(layers: Span<u8>, count: i32): View {
  const view = makeView(count);
  for (let k = 0; k < count; k++) {
    const layer = changetype<Layer>(layers.from(k * <i32>offsetof<Layer>()));
    view.show(layer, 0, 0, layer.repeats);
  }
  return view;
}

/** Returns whether the copy fills the view's box. */
@inline
function showCopy(view: View, layer: Layer, dx: f64, dy: f64): bool {
  const meeting = meetFigure(layer, view, dx, dy);
  if (meeting != Meeting.None) view.show(layer, dx, dy, false);
  return meeting == Meeting.Whole;
}

function showArray(view: View, layer: Layer): bool {
  const i0 = layer.firstColumn(view.x0), i1 = layer.lastColumn(view.x1), j0 = layer.firstRow(view.y0), j1 = layer.lastRow(view.y1);
  if (i1 < i0 || j1 < j0) return false;
  if ((i1 - i0 + 1) * (j1 - j0 + 1) > FEW_COPIES) view.show(layer, 0, 0, true);
  else for (let i = i0; i <= i1; i++) for (let j = j0; j <= j1; j++) if (showCopy(view, layer, i * layer.pitchX, j * layer.pitchY)) return true;
  return false;
}

/** Fills a view for its box, from one that holds that box. If `roughly`, it goes by the layers' bounds alone. */
export function narrow(view: View, outer: View, roughly: bool): void {
  view.count = 0;
  view.sampled = false;
  for (let k = 0; k < outer.count - 1; k++) {
    const shown = outer.at(k), layer = shown.layer;
    if (layer.x0 > view.x1 || layer.x1 < view.x0 || layer.y0 > view.y1 || layer.y1 < view.y0) continue;
    if (roughly) view.show(layer, shown.dx, shown.dy, shown.repeats != 0);
    else if (shown.repeats ? showArray(view, layer) : showCopy(view, layer, shown.dx, shown.dy)) return;
  }
  view.show(outer.base, 0, 0, false);
}

const wanted = local<Box>();

/** Makes a view hold what lies within reach of a place, and `spare` beyond, unless it holds that already. */
export function follow(view: View, outer: View, x: f64, y: f64, reach: f64, spare: f64): View {
  wanted.around(x, y, reach);
  if (wanted.x0 >= view.x0 && wanted.y0 >= view.y0 && wanted.x1 <= view.x1 && wanted.y1 <= view.y1) return view;
  view.around(x, y, reach + spare);
  narrow(view, outer, true);
  return view;
}

/** The narrowest of the layers whose edges cross the view's box. */
export function narrowestIn(view: View): f64 {
  let least: f64 = Infinity;
  for (let k = 0; k < view.count - 1; k++) least = lesser(least, widthIn(view.at(k).layer, view));
  return least;
}

export function layerAt(view: View, x: f64, y: f64): Layer {
  for (let k = 0; k < view.count - 1; k++) {
    const shown = view.at(k), layer = shown.layer;
    if (shown.repeats ? arrayContains(layer, x, y) : figureContains(layer, x - shown.dx, y - shown.dy)) return layer;
  }
  return view.base;
}

@inline
export function cosineOn(layer: Layer, x: f64, y: f64): f64 {
  return isNaN(layer.cosine) ? ask(<i32>layer.index, x, y) : layer.cosine;
}

/** Leaves in `cuts`, in order, where the points (x + t·dx, y + t·dy) for t from 0 to 1 cross outlines. */
export function findCuts(view: View, x: f64, y: f64, dx: f64, dy: f64): void {
  cuts.count = 0;
  for (let k = 0; k < view.count - 1; k++) {
    const shown = view.at(k);
    if (shown.repeats) crossArray(shown.layer, x, y, dx, dy);
    else crossFigure(shown.layer, x - shown.dx, y - shown.dy, dx, dy);
  }
  if (cuts.count > 1) sort(cuts.values, cuts.count);
}
