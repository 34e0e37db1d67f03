// The paths of SVG's basic shapes and of its path data.

import svgPath from 'svgpath';
import { InputError } from '../../../errors.js';
import type { Point } from '../../../solid/pattern/outline/affine.js';
import { arc, Path } from '../../../solid/pattern/outline/path.js';
import { direction } from '../../../solid/pattern/region.js';
import type { Style } from './styles.js';
import { numbersIn } from './values.js';

export const SHAPES = new Set(['rect', 'circle', 'ellipse', 'line', 'polyline', 'polygon', 'path']);

/** Gives a property as a length along x, y or neither, or undefined where it is not set. */
export type Measure = (property: string, axis?: 0 | 1) => number | undefined;

export function pathOf(name: string, own: Style, measure: Measure): Path {
  const at = (x: string, y: string): Point => [measure(x, 0) ?? 0, measure(y, 1) ?? 0];
  if (name === 'path') return pathData((own.d ?? '').replace(/^none$|^path\(\s*["']|["']\s*\)$/g, ''));
  if (name === 'line') return Path.polygon([...at('x1', 'y1'), ...at('x2', 'y2')], false);
  if (name === 'polygon' || name === 'polyline') {
    const points = numbersIn('points', own.points ?? '');
    if (points.length % 2 === 1) throw new InputError('has an odd number of coordinates');
    return points.length > 2 ? Path.polygon(points, name === 'polygon') : new Path();
  }
  const [rx, ry] = name === 'circle' ? [measure('r')] : [measure('rx', 0), measure('ry', 1)];
  const [a, b] = [rx ?? ry ?? 0, ry ?? rx ?? 0];
  if (name === 'rect') return rectangle(at('x', 'y'), at('width', 'height'), a, b);
  return a > 0 && b > 0 ? Path.ellipse(...at('cx', 'cy'), a, b) : new Path();
}

function rectangle([x, y]: Point, [width, height]: Point, rx: number, ry: number): Path {
  if (!(width > 0 && height > 0)) return new Path();
  if (!(rx > 0 && ry > 0)) return Path.rectangle([x, y, x + width, y + height]);
  const [a, b] = [Math.min(rx, width / 2), Math.min(ry, height / 2)];
  const path = new Path().moveTo(x + a, y);
  for (let corner = 0; corner < 4; corner++) {
    const centre: Point = [corner < 2 ? x + width - a : x + a, corner % 3 ? y + height - b : y + b];
    const curve = arc(centre, [a, 0], [0, b], ((corner - 1) * Math.PI) / 2, Math.PI / 2);
    path.lineTo(...curve(0)).curveTo(curve);
  }
  return path.close();
}

function pathData(data: string): Path {
  const parsed = svgPath(data);
  if (parsed.err) throw new InputError(`has faulty path data: ${parsed.err.replace('SvgPath: ', '')}`);
  const path = new Path();
  for (const [command, ...values] of parsed.abs().unshort().segments) {
    const v: number[] = values;
    if (!v.every((value) => Math.abs(value) < 1e30)) throw new InputError('has a coordinate that is too large');
    if (command === 'M') path.moveTo(v[0], v[1]);
    else if (command === 'L') path.lineTo(v[0], v[1]);
    else if (command === 'H') path.lineTo(v[0], path.end[1]);
    else if (command === 'V') path.lineTo(path.end[0], v[0]);
    else if (command === 'Q') path.bezierTo([v[0], v[1]], [v[2], v[3]]);
    else if (command === 'C') path.bezierTo([v[0], v[1]], [v[2], v[3]], [v[4], v[5]]);
    else if (command === 'A') arcTo(path, v);
    else if (command === 'Z' || command === 'z') path.close();
    else throw new InputError(`has the unknown command ${command} in its path data`);
  }
  return path;
}

/** Worked out where the ellipse is the unit circle. Radii that are too short grow until they reach. */
function arcTo(path: Path, [rx, ry, turn, isLarge, isPositive, x, y]: readonly number[]): void {
  const [x0, y0] = path.end;
  if (x === x0 && y === y0) return;
  if (rx === 0 || ry === 0) return void path.lineTo(x, y);
  const [c, s] = direction(turn);
  const half = [(c * (x - x0) + s * (y - y0)) / Math.abs(2 * rx), (c * (y - y0) - s * (x - x0)) / Math.abs(2 * ry)];
  const growth = Math.max(1, Math.hypot(...half));
  const [a, b, hx, hy] = [Math.abs(rx) * growth, Math.abs(ry) * growth, half[0] / growth, half[1] / growth];
  const sine = Math.min(1, Math.hypot(hx, hy));
  const lean = ((isLarge === isPositive ? -1 : 1) * Math.sqrt(1 - sine * sine)) / sine;
  const [startX, startY] = [lean * hy - hx, -lean * hx - hy];
  const sweep = (isPositive ? 2 : -2) * (isLarge ? Math.PI - Math.asin(sine) : Math.asin(sine));
  const centre: Point = [x0 - a * c * startX + b * s * startY, y0 - a * s * startX - b * c * startY];
  path.curveTo(arc(centre, [a * c, a * s], [-b * s, b * c], Math.atan2(startY, startX), sweep), [x, y]);
}
