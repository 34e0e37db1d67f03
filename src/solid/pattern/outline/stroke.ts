// The outline of what a pen draws along a path, as rings that are filled wherever they wind.

import type { Point } from './affine.js';
import { arc, type Contour, type Curve, chordCount, type Path } from './path.js';

export interface Pen {
  width: number;
  cap: 'butt' | 'round' | 'square';
  /** A square join is a mitre that is cut off half a width beyond the corner. */
  join: 'miter' | 'round' | 'bevel' | 'square';
  /** The longest that a mitre may be, over the width. */
  miterLimit: number;
  /** An even number of lengths, of dashes and gaps in turn, and how far into them the path starts. */
  dashes?: { lengths: number[]; offset: number };
}

export function roundPen(width: number): Pen {
  return { width, cap: 'round', join: 'round', miterLimit: 1 };
}

/** A place on the path with its unit tangent. A corner is two at one place. */
interface Station {
  x: number;
  y: number;
  dx: number;
  dy: number;
}

/** The step in t from which a curve's tangent is taken. */
const TANGENT_STEP = 1e-5;
/** However thin a line is, its round ends are followed to this part of their radius. */
const FAN_ERROR = 1 / 200;
/** Tangents whose cross product is under this, and that point the same way, make no corner. */
const STRAIGHT = 1e-4;

export function strokeRings(path: Path, pen: Pen, error: number): number[][] {
  return path.contours.flatMap((contour) => {
    const stations = stationsOf(contour, pen.width / 2, error);
    if (stations.length === 0) {
      const [x, y] = contour.points;
      return contour.closed || contour.points.length > 2 ? [openRing([{ x, y, dx: 1, dy: 0 }], pen, error)] : [];
    }
    if (pen.dashes) return dashesOf(stations, pen.dashes, contour.closed).map((dash) => openRing(dash, pen, error));
    if (!contour.closed) return [openRing(stations, pen, error)];
    stations.push(stations[0]);
    return [rightSide(stations, pen, error), rightSide(reversed(stations), pen, error)];
  });
}

function stationsOf({ points, curves, closed }: Contour, half: number, error: number): Station[] {
  const stations: Station[] = [];
  const add = (x: number, y: number, dx: number, dy: number): void => {
    const length = Math.hypot(dx, dy);
    if (length > 0) stations.push({ x, y, dx: dx / length, dy: dy / length });
  };
  for (let i = 2; i < points.length + (closed ? 2 : 0); i += 2) {
    const [x0, y0, x1, y1] = [points[i - 2], points[i - 1], points[i % points.length], points[(i + 1) % points.length]];
    const curve = curves[i / 2];
    if (!curve) {
      // What rounding leaves between a curve's end and the path's start has no direction.
      if (Math.hypot(x1 - x0, y1 - y0) < error * 1e-3) continue;
      add(x0, y0, x1 - x0, y1 - y0);
      add(x1, y1, x1 - x0, y1 - y0);
      continue;
    }
    const chords = Math.max(...[half, -half].map((side) => chordCount(offset(curve, side), error)));
    for (let k = 0; k <= chords; k++) {
      const [x, y] = k === 0 ? [x0, y0] : k === chords ? [x1, y1] : curve(k / chords);
      add(x, y, ...tangent(curve, k / chords));
    }
  }
  return stations;
}

function tangent(curve: Curve, t: number): Point {
  const [from, to] = [curve(Math.max(0, t - TANGENT_STEP)), curve(Math.min(1, t + TANGENT_STEP))];
  return [to[0] - from[0], to[1] - from[1]];
}

function offset(curve: Curve, distance: number): Curve {
  return (t) => {
    const [[x, y], [dx, dy]] = [curve(t), tangent(curve, t)];
    const gain = distance / (Math.hypot(dx, dy) || 1);
    return [x + gain * dy, y - gain * dx];
  };
}

function reversed(stations: readonly Station[]): Station[] {
  return stations.map(({ x, y, dx, dy }) => ({ x, y, dx: -dx, dy: -dy })).reverse();
}

function openRing(stations: readonly Station[], pen: Pen, error: number): number[] {
  const half = pen.width / 2;
  return [stations, reversed(stations)].flatMap((run) => {
    const ring = rightSide(run, pen, error);
    const end = run[run.length - 1];
    const { x, y, dx, dy } = end;
    if (pen.cap === 'round') addFan(ring, end, half, Math.PI, error);
    if (pen.cap === 'square') {
      ring.push(x + half * (dx + dy), y + half * (dy - dx), x + half * (dx - dy), y + half * (dy + dx));
    }
    return ring;
  });
}

/** On the inside of a corner it goes by way of the path itself, which keeps the winding positive. */
function rightSide(stations: readonly Station[], pen: Pen, error: number): number[] {
  const half = pen.width / 2;
  const side: number[] = [];
  const beside = ({ x, y, dx, dy }: Station, distance: number): Point => [x + distance * dy, y - distance * dx];
  // Where the path bends more tightly than the pen's half-width, the side runs backwards and would wind negatively.
  // That fan, between the centres of curvature and the side, is gone around the other way.
  let [centres, fan]: Point[][] = [[], []];
  const closeFan = (): void => {
    for (const point of [...centres, ...fan.reverse(), ...centres, ...fan.slice(0, 1)]) side.push(...point);
    [centres, fan] = [[], []];
  };
  for (const [k, to] of stations.entries()) {
    const from = stations[Math.max(0, k - 1)];
    const [cross, dot] = [from.dx * to.dy - from.dy * to.dx, from.dx * to.dx + from.dy * to.dy];
    const run = Math.hypot(to.x - from.x, to.y - from.y);
    const isStraight = dot > 0 && Math.abs(cross) < STRAIGHT;
    if (isStraight && k > 0 && run === 0) continue;
    const radius = ((from.x - to.x) * to.dx + (from.y - to.y) * to.dy) / cross;
    if (cross < 0 && run > 0 && radius < half) {
      const [centre, last] = [beside(from, Math.max(0, radius)), centres.at(-1)];
      if (!last) fan.push(beside(from, half));
      if (!last || Math.hypot(centre[0] - last[0], centre[1] - last[1]) > error) centres.push(centre);
      fan.push(beside(to, half));
      continue;
    }
    if (fan.length > 0) closeFan();
    if (!isStraight && cross < 0 && run === 0) side.push(to.x, to.y);
    else if (!isStraight && cross >= 0) addJoin(side, from, to, run > 0 ? roundPen(pen.width) : pen, error);
    side.push(...beside(to, half));
  }
  closeFan();
  return side;
}

/** The points between two stations' right sides, on the outside of a turn. */
function addJoin(side: number[], from: Station, to: Station, { width, join, miterLimit }: Pen, error: number): void {
  const [half, cross, dot] = [width / 2, from.dx * to.dy - from.dy * to.dx, from.dx * to.dx + from.dy * to.dy];
  if (join === 'round') {
    if (half * (1 - dot) > 8 * error) addFan(side, from, half, Math.atan2(Math.abs(cross), dot), error);
  } else if (join === 'square' && dot < 0) {
    side.push(to.x + half * (from.dy + from.dx), to.y + half * (from.dy - from.dx));
    side.push(to.x + half * (to.dy - to.dx), to.y - half * (to.dx + to.dy));
  } else if (join === 'square' || (join === 'miter' && miterLimit ** 2 * (1 + dot) >= 2)) {
    const reach = half / (1 + dot);
    side.push(to.x + reach * (from.dy + to.dy), to.y - reach * (from.dx + to.dx));
  }
}

/** The points within an arc that starts on a station's right, and turns left around it. */
function addFan(ring: number[], { x, y, dx, dy }: Station, radius: number, sweep: number, error: number): void {
  const fan = arc([x, y], [radius * dy, -radius * dx], [radius * dx, radius * dy], 0, sweep);
  const chords = chordCount(fan, Math.min(error, FAN_ERROR * radius));
  for (let k = 1; k < chords; k++) ring.push(...fan(k / chords));
}

function dashesOf(stations: Station[], { lengths, offset }: NonNullable<Pen['dashes']>, closed: boolean): Station[][] {
  const period = lengths.reduce((sum, length) => sum + length);
  let index = 0;
  /** Of the present dash or gap. */
  let left = lengths[0] - (((offset % period) + period) % period);
  while (left < 0) left += lengths[++index % lengths.length];
  const startsDrawn = index % 2 === 0;
  const dashes: Station[][] = startsDrawn ? [[stations[0]]] : [];
  for (let k = 1; k < stations.length; k++) {
    const [from, to] = [stations[k - 1], stations[k]];
    const run = Math.hypot(to.x - from.x, to.y - from.y);
    for (; left < run; left += lengths[++index % lengths.length]) {
      const part = (key: keyof Station): number => from[key] + (left / run) * (to[key] - from[key]);
      const norm = Math.hypot(part('dx'), part('dy')) || 1;
      const at = { x: part('x'), y: part('y'), dx: part('dx') / norm, dy: part('dy') / norm };
      if (index % 2 === 0) dashes[dashes.length - 1].push(at);
      else dashes.push([at]);
    }
    left -= run;
    if (index % 2 === 0) dashes[dashes.length - 1].push(to);
  }
  // A dash goes on through the start of a closed path.
  if (closed && startsDrawn && index % 2 === 0 && dashes.length > 1)
    dashes[0] = [...(dashes.pop() ?? []), ...dashes[0]];
  return dashes;
}
