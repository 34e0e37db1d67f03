// One layer of a painted pattern: a figure, or an array of its copies. The host is asked about figures that have no
// formula here, and about paint that is not uniform. Only thread 0 may ask.

import { List, makeList } from '../list';
import { greater, lesser } from '../points';

@external('host', 'contains')
declare function tracedContains(index: i32, x: f64, y: f64): bool;
@external('host', 'coverage')
declare function tracedCoverage(index: i32, x0: f64, y0: f64, x1: f64, y1: f64): f64;
@external('host', 'featureIn')
declare function tracedFeature(index: i32, x0: f64, y0: f64, x1: f64, y1: f64): f64;
/** Answers through `addCut`. */
@external('host', 'crossings')
declare function tracedCrossings(index: i32, x: f64, y: f64, dx: f64, dy: f64): void;

const BOX: f64 = 0;
const ELLIPSE: f64 = 1;
/** Coverage within this of none or all is rounding. */
const NEGLIGIBLE = 1e-11;

export const enum Meeting { None, Edge, Whole }

@unmanaged
export class Box {
  x0: f64; y0: f64; x1: f64; y1: f64;

  @inline
  around(x: f64, y: f64, reach: f64): void {
    this.x0 = x - reach; this.y0 = y - reach; this.x1 = x + reach; this.y1 = y + reach;
  }
}

/** As src/solid/pattern/atlas.ts writes it. Its own box holds all the copies. */
@unmanaged
export class Layer extends Box {
  /** The figure's bounds and origin. An ellipse has a map to the unit disc, by rows. */
  left: f64; bottom: f64; right: f64; top: f64;
  x: f64; y: f64;
  a: f64; b: f64; c: f64; d: f64;
  pitchX: f64; firstX: f64; lastX: f64;
  pitchY: f64; firstY: f64; lastY: f64;
  /** NaN where the host must be asked. */
  width: f64;
  cosine: f64;
  kind: f64;
  index: f64;

  @inline get repeats(): bool {
    return this.firstX != 0 || this.lastX != 0 || this.firstY != 0 || this.lastY != 0;
  }

  /** Of the copies that reach a coordinate. */
  @inline firstColumn(x: f64): f64 { return greater(this.firstX, ceil((x - this.right) / this.pitchX)); }
  @inline lastColumn(x: f64): f64 { return lesser(this.lastX, floor((x - this.left) / this.pitchX)); }
  @inline firstRow(y: f64): f64 { return greater(this.firstY, ceil((y - this.top) / this.pitchY)); }
  @inline lastRow(y: f64): f64 { return lesser(this.lastY, floor((y - this.bottom) / this.pitchY)); }
}

/** The parameters in (0, 1) at which a segment crosses edges, in any order. One too many does no harm. */
export let cuts = changetype<List>(0);

export function startCuts(): void {
  cuts = makeList();
}

export function addCut(t: f64): void {
  if (t > 0 && t < 1) cuts.push(t);
}

/** A figure's edge belongs to it. */
export function figureContains(layer: Layer, x: f64, y: f64): bool {
  if (layer.kind == BOX) return x >= layer.left && x <= layer.right && y >= layer.bottom && y <= layer.top;
  x -= layer.x;
  y -= layer.y;
  if (layer.kind != ELLIPSE) return tracedContains(<i32>layer.index, x, y);
  const u = layer.a * x + layer.b * y, v = layer.c * x + layer.d * y;
  return u * u + v * v <= 1;
}

export function arrayContains(layer: Layer, x: f64, y: f64): bool {
  for (let i = layer.firstColumn(x), columns = layer.lastColumn(x); i <= columns; i++) {
    for (let j = layer.firstRow(y), rows = layer.lastRow(y); j <= rows; j++) {
      if (figureContains(layer, x - i * layer.pitchX, y - j * layer.pitchY)) return true;
    }
  }
  return false;
}

@inline
function crossBox(layer: Layer, x: f64, y: f64, dx: f64, dy: f64): void {
  if ((dx == 0 && (x < layer.left || x > layer.right)) || (dy == 0 && (y < layer.bottom || y > layer.top))) return;
  let enter: f64 = -Infinity, leave: f64 = Infinity;
  if (dx != 0) {
    enter = (select(layer.left, layer.right, dx > 0) - x) / dx;
    leave = (select(layer.right, layer.left, dx > 0) - x) / dx;
  }
  if (dy != 0) {
    enter = greater(enter, (select(layer.bottom, layer.top, dy > 0) - y) / dy);
    leave = lesser(leave, (select(layer.top, layer.bottom, dy > 0) - y) / dy);
  }
  if (!(enter < leave)) return;
  addCut(enter);
  addCut(leave);
}

export function crossFigure(layer: Layer, x: f64, y: f64, dx: f64, dy: f64): void {
  if (layer.kind == BOX) return crossBox(layer, x, y, dx, dy);
  x -= layer.x;
  y -= layer.y;
  if (layer.kind != ELLIPSE) return tracedCrossings(<i32>layer.index, x, y, dx, dy);
  const u = layer.a * x + layer.b * y, v = layer.c * x + layer.d * y;
  const du = layer.a * dx + layer.b * dy, dv = layer.c * dx + layer.d * dy;
  const squared = du * du + dv * dv, off = u * dv - v * du;
  if (squared < off * off) return;
  const root = sqrt(squared - off * off);
  addCut((-root - u * du - v * dv) / squared);
  addCut((root - u * du - v * dv) / squared);
}

@inline
function clamp(t: f64): f64 {
  return greater(0, lesser(1, t));
}

/** Column by column, so that the cost follows the segment's length and not its box. */
export function crossArray(layer: Layer, x: f64, y: f64, dx: f64, dy: f64): void {
  for (let i = layer.firstColumn(x + lesser(dx, 0)), columns = layer.lastColumn(x + greater(dx, 0)); i <= columns; i++) {
    const own = x - i * layer.pitchX;
    const from = dx == 0 ? 0 : dy * clamp((layer.left - own) / dx), to = dx == 0 ? dy : dy * clamp((layer.right - own) / dx);
    for (let j = layer.firstRow(y + lesser(from, to)), rows = layer.lastRow(y + greater(from, to)); j <= rows; j++) {
      crossFigure(layer, own, y - j * layer.pitchY, dx, dy);
    }
  }
}

/** Whether the side from (u, v) to (u + du, v + dv) enters the unit disc. */
function entersDisc(u: f64, v: f64, du: f64, dv: f64): bool {
  const t = clamp(-(u * du + v * dv) / (du * du + dv * dv));
  return (u + t * du) * (u + t * du) + (v + t * dv) * (v + t * dv) < 1;
}

@inline
function inDisc(u: f64, v: f64): bool {
  return u * u + v * v <= 1;
}

/** The box is given about the ellipse's centre, and maps to a parallelogram with the sides p and q. */
function meetEllipse(layer: Layer, x0: f64, y0: f64, x1: f64, y1: f64): Meeting {
  const u = layer.a * x0 + layer.b * y0, v = layer.c * x0 + layer.d * y0;
  const pu = layer.a * (x1 - x0), pv = layer.c * (x1 - x0), qu = layer.b * (y1 - y0), qv = layer.d * (y1 - y0);
  if (inDisc(u, v) && inDisc(u + pu, v + pv) && inDisc(u + qu, v + qv) && inDisc(u + pu + qu, v + pv + qv)) return Meeting.Whole;
  const meets = (x0 < 0 && x1 > 0 && y0 < 0 && y1 > 0) || entersDisc(u, v, pu, pv) || entersDisc(u, v, qu, qv)
    || entersDisc(u + pu, v + pv, qu, qv) || entersDisc(u + qu, v + qv, pu, pv);
  return meets ? Meeting.Edge : Meeting.None;
}

/** How the copy that is moved by (dx, dy) meets a box. */
export function meetFigure(layer: Layer, box: Box, dx: f64, dy: f64): Meeting {
  const x0 = box.x0 - dx, y0 = box.y0 - dy, x1 = box.x1 - dx, y1 = box.y1 - dy;
  const width = lesser(x1, layer.right) - greater(x0, layer.left), height = lesser(y1, layer.top) - greater(y0, layer.bottom);
  if (!(width > 0 && height > 0)) return Meeting.None;
  if (layer.kind == ELLIPSE) return meetEllipse(layer, x0 - layer.x, y0 - layer.y, x1 - layer.x, y1 - layer.y);
  const coverage = layer.kind == BOX
    ? (width / (x1 - x0)) * (height / (y1 - y0))
    : tracedCoverage(<i32>layer.index, x0 - layer.x, y0 - layer.y, x1 - layer.x, y1 - layer.y);
  return coverage >= 1 - NEGLIGIBLE ? Meeting.Whole : coverage > NEGLIGIBLE ? Meeting.Edge : Meeting.None;
}

/** About the narrowest that a layer is, where its edge meets a box. */
export function widthIn(layer: Layer, box: Box): f64 {
  if (!isNaN(layer.width)) return layer.width;
  return tracedFeature(<i32>layer.index, box.x0 - layer.x, box.y0 - layer.y, box.x1 - layer.x, box.y1 - layer.y);
}
