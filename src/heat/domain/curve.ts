// The inside of any smooth closed curve, held as a Fourier series.

import { InputError } from '../../errors.js';
import type { Foot, Vector } from '../extension/extend.js';
import type { Domain } from './domain.js';
import { curveNodes } from './nodes.js';

const SAMPLES = 1024;
const HARMONICS = 200;
/** Harmonics below this share of the curve's size are dropped. */
const NEGLIGIBLE = 1e-13;
/** How far the series may miss the given curve, as a share of its size. */
const MISFIT = 1e-7;
const NEWTON_STEPS = 30;

/** The curve (x, y), its first derivative and its second. */
type Jet = [x: number, y: number, dx: number, dy: number, ddx: number, ddy: number];
/** Coefficients of cos ks and sin ks in x, then in y. */
type Harmonic = [number, number, number, number];
type Path = (s: number) => readonly [x: number, y: number];

function jetAt(series: readonly Harmonic[], s: number): Jet {
  const jet: Jet = [0, 0, 0, 0, 0, 0];
  const [turnCos, turnSin] = [Math.cos(s), Math.sin(s)];
  for (let k = 0, cos = 1, sin = 0; k < series.length; k++) {
    for (let axis = 0; axis < 2; axis++) {
      const a = series[k][2 * axis];
      const b = series[k][2 * axis + 1];
      jet[axis] += a * cos + b * sin;
      jet[2 + axis] += k * (b * cos - a * sin);
      jet[4 + axis] -= k * k * (a * cos + b * sin);
    }
    const next = cos * turnCos - sin * turnSin;
    sin = sin * turnCos + cos * turnSin;
    cos = next;
  }
  return jet;
}

/** The series of the path, turned to run anticlockwise. */
function fit(path: Path): Harmonic[] {
  const step = (2 * Math.PI) / SAMPLES;
  const samples = Array.from({ length: SAMPLES }, (_, i) => path(i * step));
  const bad = samples.findIndex(([x, y]) => !Number.isFinite(x + y));
  if (bad >= 0) throw new InputError(`domain: the curve is not a number at s = ${bad * step}`);
  const series = Array.from({ length: HARMONICS }, (_, k) => {
    const sums: Harmonic = [0, 0, 0, 0];
    for (const [i, [x, y]] of samples.entries()) {
      const [cos, sin] = [Math.cos(k * i * step), Math.sin(k * i * step)];
      for (const [j, term] of [x * cos, x * sin, y * cos, y * sin].entries()) sums[j] += ((k ? 2 : 1) * term) / SAMPLES;
    }
    return sums;
  });
  const sizes = series.map((harmonic) => Math.hypot(...harmonic));
  const size = Math.max(...sizes.slice(1));
  series.length = 1 + sizes.findLastIndex((one) => one > NEGLIGIBLE * Math.max(size, sizes[0]));
  const smooth = samples.every((_, i) => {
    const [[x, y], jet] = [path((i + 0.5) * step), jetAt(series, (i + 0.5) * step)];
    return Math.hypot(x - jet[0], y - jet[1]) <= MISFIT * size;
  });
  if (!smooth) throw new InputError('domain: the curve must be smooth, and close as s runs from 0 to 2π');
  const area = series.reduce((sum, [a, b, c, d], k) => sum + k * (a * d - b * c), 0);
  return area > 0 ? series : series.map(([a, b, c, d]) => [a, -b, c, -d]);
}

function frame([x, y, dx, dy]: Jet): { point: Vector; normal: Vector; stretch: number } {
  const stretch = Math.hypot(dx, dy);
  return { point: [x, y, 0], normal: [dy / stretch, -dx / stretch, 0], stretch };
}

/** Radii of the largest discs that touch the curve anywhere from inside, and from outside, without crossing it. */
function rollingRadii(frames: readonly ReturnType<typeof frame>[]): [inner: number, outer: number] {
  let [inward, outward] = [0, 0];
  for (const { point, normal } of frames) {
    for (const { point: other } of frames) {
      if (other === point) continue;
      const dx = other[0] - point[0];
      const dy = other[1] - point[1];
      const curvature = (2 * (dx * normal[0] + dy * normal[1])) / (dx * dx + dy * dy);
      inward = Math.max(inward, -curvature);
      outward = Math.max(outward, curvature);
    }
  }
  return [1 / inward, 1 / outward];
}

/** `path` goes once round, either way, as s runs from 0 to 2π. */
export function closedCurve(path: Path): Domain {
  const series = fit(path);
  const step = (2 * Math.PI) / SAMPLES;
  const frames = Array.from({ length: SAMPLES }, (_, i) => frame(jetAt(series, i * step)));
  const speed = Math.max(...frames.map(({ stretch }) => stretch));
  const [inner, outer] = rollingRadii(frames);
  const reach = Math.min(inner, outer);
  const turning = frames.reduce((sum, { normal: a }, i) => {
    const b = frames[(i + 1) % SAMPLES].normal;
    return sum + Math.atan2(a[0] * b[1] - a[1] * b[0], a[0] * b[0] + a[1] * b[1]);
  }, 0);
  if (!(reach > speed * step) || Math.round(turning / (2 * Math.PI)) !== 1) {
    throw new InputError('domain: the curve crosses or nearly touches itself, has a sharp tip, or goes round twice');
  }
  const stride = Math.ceil(reach / (4 * speed * step));

  const project = (x: number, y: number): Foot => {
    let [s, least] = [0, Number.POSITIVE_INFINITY];
    for (let i = 0; i < SAMPLES; i += stride) {
      const square = (frames[i].point[0] - x) ** 2 + (frames[i].point[1] - y) ** 2;
      if (square < least) [s, least] = [i * step, square];
    }
    let jet = jetAt(series, s);
    for (let i = 0; i < NEWTON_STEPS; i++) {
      const [px, py, dx, dy, ddx, ddy] = jet;
      const slope = (px - x) * dx + (py - y) * dy;
      // Near a centre of curvature the distance is flat or concave in s: go downhill by a bounded step.
      const bend = dx * dx + dy * dy + (px - x) * ddx + (py - y) * ddy;
      const move = slope / Math.max(bend, Math.abs(slope) / (stride * step), Number.MIN_VALUE);
      if (Math.abs(move) < NEGLIGIBLE) break;
      s -= move;
      jet = jetAt(series, s);
    }
    const { point, normal } = frame(jet);
    return { point, normal, distance: (x - point[0]) * normal[0] + (y - point[1]) * normal[1] };
  };

  // Between two samples the curve bulges by less than this.
  const bulge = (speed * step) ** 2 / (8 * reach);
  const [xs, ys] = [0, 1].map((axis) => frames.map(({ point }) => point[axis]));
  return {
    dimension: 2,
    lower: [Math.min(...xs) - bulge, Math.min(...ys) - bulge, 0],
    upper: [Math.max(...xs) + bulge, Math.max(...ys) + bulge, 0],
    reach,
    depth: 2 * inner,
    clearance: outer,
    project,
    nodes: (spacing) => curveNodes((_, s) => frame(jetAt(series, s)), spacing / speed),
  };
}
