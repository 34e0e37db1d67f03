// The geometry of DXF's entities, seen from above.

import { type Affine, IDENTITY, type Point } from '../../../solid/pattern/outline/affine.js';
import { Cell, filled, type Shape, stroked } from '../../../solid/pattern/outline/artwork.js';
import { areaOf } from '../../../solid/pattern/outline/boxes.js';
import { arc, Path } from '../../../solid/pattern/outline/path.js';
import { Loop, nestingOf } from './nesting.js';
import type { DxfRecord } from './records.js';
import { nurbs, splineThrough } from './splines.js';

const TURN = 2 * Math.PI;
const RADIANS = Math.PI / 180;
/** Below this, in x and y, a plane's normal counts as the z axis in DXF's arbitrary axis algorithm. */
const NEARLY_UPRIGHT = 1 / 64;
/** AutoCAD mitres a wide polyline at all but its sharpest corners. */
const MITER_LIMIT = 4;
const [CLOSED, IN_SPACE, MESH] = [1, 8, 16 | 64];
const SPLINE_FRAME = 16;

interface Vertex {
  x: number;
  y: number;
  /** The tangent of a quarter of the angle by which the segment after it turns. */
  bulge: number;
  widths: Point;
}

interface Hatch extends Shape {
  /** Its boundaries, in the drawing's plane. */
  rims: Loop[];
}

/** A line without width, of one contour, or else an area in the entity's own plane. Undefined for other entities. */
export function geometryOf(entity: DxfRecord): Path | Shape | Hatch | Cell | undefined {
  const at = (code: number): Point => [entity.number(code), entity.number(code + 10)];
  const seen = (path: Path): Path => (planeOf(entity) === IDENTITY ? path : path.mapped(planeOf(entity)));
  switch (entity.type) {
    case 'LINE':
      return Path.polygon([...at(10), ...at(11)], false);
    case 'CIRCLE':
      return seen(Path.ellipse(...at(10), entity.number(40)));
    case 'ARC': {
      const r = entity.number(40);
      return seen(arcPath(at(10), [r, 0], [0, r], entity.number(50) * RADIANS, entity.number(51) * RADIANS));
    }
    case 'ELLIPSE': {
      const [[x, y], z, [u, v, w], ratio] = [at(11), entity.number(31, 0), normalOf(entity), entity.number(40)];
      const minor: Point = [ratio * (v * z - w * y), ratio * (w * x - u * z)];
      return arcPath(at(10), [x, y], minor, entity.number(41, 0), entity.number(42, TURN));
    }
    case 'SPLINE':
      return spline(entity);
    case 'LWPOLYLINE':
    case 'POLYLINE': {
      const flags = entity.number(70, 0);
      const vertices = entity.type === 'POLYLINE' ? heavyVertices(entity) : lightVertices(entity);
      if (flags & MESH || vertices.length === 0) return undefined;
      const closed = (flags & CLOSED) !== 0;
      return (
        band(vertices, closed) ?? (flags & IN_SPACE ? polyline(vertices, closed) : seen(polyline(vertices, closed)))
      );
    }
    case 'SOLID':
    case 'TRACE': {
      const last = entity.text(13) === undefined ? at(12) : at(13);
      return filled(Path.polygon([...at(10), ...at(11), ...last, ...at(12)]));
    }
    case 'HATCH':
      return hatch(entity);
  }
}

function normalOf(entity: DxfRecord): number[] {
  const normal = [entity.number(210, 0), entity.number(220, 0), entity.number(230, 1)];
  const length = Math.hypot(...normal);
  return length > 0 ? normal.map((part) => part / length) : [0, 0, 1];
}

/** From an entity's own plane to the drawing's. Mirroring in a CAD program often turns that plane over. */
export function planeOf(entity: DxfRecord): Affine {
  const [u, v, w] = normalOf(entity);
  if (w === 1) return IDENTITY;
  const axis = Math.max(Math.abs(u), Math.abs(v)) < NEARLY_UPRIGHT ? [w, 0, -u] : [-v, u, 0];
  const [x, y, z] = axis.map((part) => part / Math.hypot(...axis));
  const height = entity.number(38, entity.number(30, 0));
  return [x, y, v * z - w * y, w * x - u * z, height * u, height * v];
}

/** Counter-clockwise from u towards v. Angles that are a whole turn apart close it. */
function arcPath(centre: Point, u: Point, v: Point, from: number, to: number): Path {
  const part = (((to - from) % TURN) + TURN) % TURN;
  const whole = Math.abs(to - from) > TURN / 2 && Math.min(part, TURN - part) < 1e-6;
  const curve = arc(centre, u, v, from, whole ? TURN : part);
  const path = new Path().moveTo(...curve(0));
  return whole ? path.curveTo(curve, curve(0)).close() : path.curveTo(curve);
}

function pointsIn(pairs: readonly number[]): Point[] {
  return Array.from({ length: pairs.length / 2 }, (_, k) => [pairs[2 * k], pairs[2 * k + 1]]);
}

function spline(entity: DxfRecord): Path {
  const closed = (entity.number(70, 0) & CLOSED) !== 0;
  const controls = entity.numbers(10, 20);
  const ends = [12, 13].map((code) => pointsIn(entity.numbers(code, code + 10))[0]);
  const path =
    controls.length > 0
      ? nurbs(entity.number(71, 3), entity.numbers(40), controls, entity.numbers(41))
      : splineThrough(pointsIn(entity.numbers(11, 21)), closed, ends);
  if (!path) throw entity.fault('has a degree, knots, weights and points that do not fit each other');
  return closed ? path.close() : path;
}

function lightVertices(entity: DxfRecord): Vertex[] {
  const width = entity.number(43, 0);
  const vertices: Vertex[] = [];
  if (!entity.seek(10)) return vertices;
  while (entity.peek() === 10) {
    const [x, y] = [entity.next(10), entity.next(20)];
    const own: Record<number, number | undefined> = {};
    for (let code = entity.peek(); code && [30, 40, 41, 42, 91].includes(code); code = entity.peek()) {
      own[code] = entity.next(code);
    }
    vertices.push({ x, y, bulge: own[42] ?? 0, widths: [own[40] || width, own[41] || width] });
  }
  if (vertices.length !== entity.number(90, vertices.length)) {
    throw entity.fault(`has ${vertices.length} vertices in a row, but counts ${entity.number(90)}`);
  }
  return vertices;
}

function heavyVertices(entity: DxfRecord): Vertex[] {
  const [start, end] = [entity.number(40, 0), entity.number(41, 0)];
  return entity.parts
    .filter((vertex) => !(vertex.number(70, 0) & SPLINE_FRAME))
    .map((vertex) => ({
      x: vertex.number(10, 0),
      y: vertex.number(20, 0),
      bulge: vertex.number(42, 0),
      widths: [vertex.number(40, start), vertex.number(41, end)],
    }));
}

function polyline(vertices: readonly Omit<Vertex, 'widths'>[], closed: boolean): Path {
  const path = new Path().moveTo(vertices[0].x, vertices[0].y);
  for (let k = 1; k < vertices.length + Number(closed); k++) {
    const { x, y } = vertices[k % vertices.length];
    path.bendTo(x, y, 4 * Math.atan(vertices[k - 1].bulge));
  }
  return closed ? path.close() : path;
}

/** What a polyline with a width covers. */
function band(vertices: readonly Vertex[], closed: boolean): Shape | Cell | undefined {
  const starts = closed ? vertices : vertices.slice(0, -1);
  const width = starts[0]?.widths[0] ?? 0;
  const wide = (path: Path, size: number): Shape =>
    stroked(path, { width: size, cap: 'butt', join: 'miter', miterLimit: MITER_LIMIT });
  if (starts.every(({ widths }) => widths[0] === width && widths[1] === width)) {
    return width > 0 ? wide(polyline(vertices, closed), width) : undefined;
  }
  // Each segment is an area of its own, and so is each corner between two of one width.
  const figures = starts.flatMap((from, k) => {
    const [to, after] = [1, 2].map((ahead) => vertices[(k + ahead) % vertices.length]);
    const [first, last] = from.widths;
    const even = first > 0 && [last, ...to.widths].every((size) => size === first) && (closed || k + 1 < starts.length);
    return even ? wide(polyline([from, to, after], false), first) : taper(from, to);
  });
  return new Cell(figures.map((figure) => ({ figure })));
}

function taper(from: Vertex, to: Vertex): Shape {
  const spine = polyline([from, to], false).contours[0].curves[1];
  const [dx, dy, sweep] = [to.x - from.x, to.y - from.y, 4 * Math.atan(from.bulge)];
  const side = (t: number, sign: number): Point => {
    const [x, y] = spine?.(t) ?? [from.x + t * dx, from.y + t * dy];
    const heading = Math.atan2(dy, dx) + (t - 0.5) * sweep;
    const half = (sign * (from.widths[0] + t * (from.widths[1] - from.widths[0]))) / 2;
    return [x + half * Math.sin(heading), y - half * Math.cos(heading)];
  };
  const right = new Path().moveTo(...side(0, 1)).curveTo((t) => side(t, 1));
  return filled(right.lineTo(...side(1, -1)).curveTo((t) => side(1 - t, -1)));
}

/** Its style says how deep islands count: all of them, the outermost, or none. */
function hatch(entity: DxfRecord): Hatch {
  if (!entity.seek(91)) throw entity.fault('has no boundary');
  const loops: Loop[] = [];
  for (let left = entity.next(91); left > 0; left--) {
    const loop = entity.next(92) & 2 ? polylineBoundary(entity) : edgeBoundary(entity);
    if (areaOf(loop.bounds) > 0) loops.push(new Loop(loop));
  }
  const deepest = [Infinity, 1, 0][entity.number(75, 0)] ?? Infinity;
  const nesting = deepest < Infinity ? nestingOf(loops) : undefined;
  const path = new Path();
  for (const [k, loop] of loops.entries())
    if (!nesting || nesting[k].depth <= deepest) path.contours.push(...loop.path.contours);
  const plane = planeOf(entity);
  return {
    ...filled(path, true),
    rims: plane === IDENTITY ? loops : loops.map((loop) => new Loop(loop.path.mapped(plane))),
  };
}

function times<T>(count: number, read: () => T): T[] {
  const all: T[] = [];
  while (all.length < count) all.push(read());
  return all;
}

function polylineBoundary(entity: DxfRecord): Path {
  const vertices = times(entity.next(93), () => {
    const [x, y] = [entity.next(10), entity.next(20)];
    return { x, y, bulge: entity.peek() === 42 ? entity.next(42) : 0 };
  });
  return vertices.length > 0 ? polyline(vertices, true) : new Path();
}

function edgeBoundary(entity: DxfRecord): Path {
  const edges = times(entity.next(93), () => edgeOf(entity).contours[0]);
  const ends = edges.map(({ points }): Point[] => pointsIn([...points.slice(0, 2), ...points.slice(-2)]));
  const gap = (a: Point, others: readonly Point[]): number =>
    Math.min(...others.map((b) => Math.hypot(a[0] - b[0], a[1] - b[1])));
  const path = new Path();
  // Writers keep the edges in order, but not all in one direction.
  for (const [k, edge] of edges.entries()) {
    const [start, end] = ends[k];
    const next = ends[1 % ends.length];
    const [forwards, backwards] =
      k === 0 ? [gap(end, next), gap(start, next)] : [start, end].map((p) => gap(p, [path.end]));
    path.follow(edge, backwards < forwards);
  }
  return path;
}

function edgeOf(entity: DxfRecord): Path {
  const at = (code: number): Point => [entity.next(code), entity.next(code + 10)];
  const type = entity.next(72);
  if (type === 1) return Path.polygon([...at(10), ...at(11)], false);
  if (type === 2 || type === 3) {
    const centre = at(10);
    const [[x, y], ratio] = type === 2 ? [[entity.next(40), 0], 1] : [at(11), entity.next(40)];
    const [from, to] = [50, 51].map((code) => {
      const angle = entity.next(code) * RADIANS;
      // An ellipse's ends are given by their angles, and not by its parameter. Whole turns are kept.
      const [c, s] = [Math.cos(angle), Math.sin(angle)];
      return angle + Math.atan2((1 - ratio) * s * c, ratio * c * c + s * s);
    });
    // The angles of a clockwise edge are measured clockwise.
    const sense = entity.next(73) ? ratio : -ratio;
    return arcPath(centre, [x, y], [-sense * y, sense * x], from, to);
  }
  if (type !== 4) throw entity.fault(`has an edge of the unknown type ${type}`);
  const [degree, knotCount, controlCount] = [entity.next(94), entity.next(95), entity.next(96)];
  const knots = times(knotCount, () => entity.next(40));
  const weights: number[] = [];
  const controls = times(controlCount, () => {
    const point = at(10);
    while (entity.peek() === 42) weights.push(entity.next(42));
    return point;
  });
  const fits = entity.peek() === 97 && entity.peek(1) === 11 ? times(entity.next(97), () => at(11)) : [];
  const ends = [12, 13].map((code) => (entity.peek() === code ? at(code) : undefined));
  const path = controlCount > 0 ? nurbs(degree, knots, controls.flat(), weights) : splineThrough(fits, false, ends);
  if (!path) throw entity.fault('has a spline whose degree, knots, weights and points do not fit each other');
  return path;
}
