// Quadrature inside an outline by Green's theorem, in a face's own chart: ∬ f du dv = −∮ (∫ f dv) du.

import { between, cross, minus, times, tripleAt } from '../../mesh/triple.js';
import { distance, norm } from '../../mesh/vector.js';
import type { BlockFace } from '../block.js';
import type { Chart } from '../shapes/shape.js';
import { FINE, FINE_SPAN, overStroke, PLAIN, type Samples } from './samples.js';
import type { Stroke } from './stroke.js';

/** In radii: the step of the central difference that carries a tangent into a curved chart. */
const DIFFERENCE = 1e-5;
/** Meridians of a whole sphere or torus. They integrate a quadratic times the normal exactly. */
const MERIDIANS = 8;

const [here, ahead, behind, atStart] = [0, 1, 2, 3].map(() => new Float64Array(2));
const [lifted, other] = [0, 1].map(() => new Float64Array(6));

export function sweepChart(
  face: BlockFace,
  chart: Chart,
  strokes: readonly Stroke[],
  spacing: number,
  samples: Samples,
): void {
  const { period, stride, closesAt } = chart;
  const { radius } = face.sheet;
  const { nodes, weights } = stride === Infinity ? PLAIN : FINE;
  const longest = Math.min(FINE_SPAN * stride, nodes.length * spacing);
  const sweep = (u: number, from: number, to: number, du: number): void => {
    const pieces = Math.ceil(Math.abs(to - from) / longest) || 1;
    const range = (to - from) / pieces;
    for (let q = 0; q < pieces * nodes.length; q++) {
      chart.lift(u, from + range * (Math.floor(q / nodes.length) + nodes[q % nodes.length]), lifted);
      for (let c = 3; c < 6; c++) lifted[c] *= face.sign;
      samples.add(face, lifted, du * range * weights[q % nodes.length]);
    }
  };

  const origin = originOf(chart, strokes);
  const seam = chart.hasSeam ? closesAt : undefined;
  /** Where the outline first crosses the seam. */
  let first: number | undefined;
  const before = samples.area;
  for (const stroke of strokes) {
    if (seam) chart.flatten(...stroke.start, atStart);
    overStroke(face, stroke, spacing, (at) => {
      const step = radius === Infinity ? 1 : (DIFFERENCE * radius) / norm(at[3], at[4], at[5]);
      if (!(step < Infinity)) return;
      chart.flatten(at[0], at[1], at[2], here);
      chart.flatten(at[0] + step * at[3], at[1] + step * at[4], at[2] + step * at[5], ahead);
      chart.flatten(at[0] - step * at[3], at[1] - step * at[4], at[2] - step * at[5], behind);
      const du = unwrapped(ahead[0] - behind[0], period) / (2 * step);
      const v = seam ? atStart[1] + unwrapped(here[1] - atStart[1], seam) : here[1];
      if (du !== 0 && v !== origin) sweep(here[0], origin, v, -face.sign * du);
      if (radius < Infinity && stroke.node >= 0) seal(face, chart, at, step, samples);
    });
    if (!seam) continue;
    // Over the seam the integral in v jumps by a whole turn, and a band round the tube makes up for that.
    chart.flatten(...stroke.end, here);
    const turns = Math.round((atStart[1] - here[1]) / seam);
    if (turns === 0) continue;
    first ??= here[0];
    const width = unwrapped(here[0] - first, period);
    const pieces = Math.ceil(Math.abs(width) / Math.min(FINE_SPAN, (FINE.nodes.length * spacing) / girth(chart)));
    for (let q = 0; q < pieces * FINE.nodes.length; q++) {
      const [piece, node] = [Math.floor(q / FINE.nodes.length), q % FINE.nodes.length];
      sweep(
        first + (width * (piece + FINE.nodes[node])) / pieces,
        0,
        seam,
        (face.sign * turns * width * FINE.weights[node]) / pieces,
      );
    }
  }
  if (!closesAt) return;
  // On a closed face an outline tells what it encloses only up to the whole face.
  const area = samples.area - before;
  const wholes = seam ? 1 - Math.ceil(area / areaOf(chart, seam)) : Number(area <= 0);
  const meridians = wholes && Math.max(MERIDIANS, Math.ceil((period * girth(chart)) / spacing));
  for (let k = 0; k < meridians; k++) sweep((period * k) / meridians, 0, closesAt, (wholes * period) / meridians);
}

function unwrapped(difference: number, period: number): number {
  return period ? difference - period * Math.round(difference / period) : difference;
}

/** The longest ∂u on a closed face: at the middle of a sphere's meridian, and at most twice the mean on a torus. */
function girth(chart: Chart): number {
  const closesAt = chart.closesAt ?? 0;
  return chart.hasSeam ? (2 * areaOf(chart, closesAt)) / (chart.period * closesAt) : closesAt / Math.PI;
}

/** Of a whole torus, whose Jacobian is its mean at two opposite points of the tube. */
function areaOf(chart: Chart, closesAt: number): number {
  chart.lift(0, 0, lifted);
  chart.lift(0, closesAt / 2, other);
  return (chart.period * closesAt * (norm(lifted[3], lifted[4], lifted[5]) + norm(other[3], other[4], other[5]))) / 2;
}

/** The v from which the inner integral starts: near the outline, but at a pole or a tip that the outline may go round. */
function originOf(chart: Chart, strokes: readonly Stroke[]): number {
  const { period, closesAt, hasSeam, tip } = chart;
  if (closesAt && !hasSeam) return 0;
  let [mean, turn, nearest] = [0, 0, Infinity];
  for (const { start, end } of strokes) {
    chart.flatten(...start, here);
    mean += here[1] / strokes.length;
    if (tip === undefined) continue;
    chart.flatten(...end, ahead);
    turn += unwrapped(ahead[0] - here[0], period);
    nearest = Math.min(nearest, Math.abs(here[1] - tip));
  }
  return tip !== undefined && (Math.abs(turn) > period / 2 || 2 * nearest < Math.abs(mean - tip)) ? tip : mean;
}

/** Between its nodes the contact line leaves a curved face. The ribbon there closes the surface, and wets nothing. */
function seal(face: BlockFace, chart: Chart, at: Float64Array, step: number, samples: Samples): void {
  chart.lift(ahead[0], ahead[1], lifted);
  chart.lift(behind[0], behind[1], other);
  const along = between(tripleAt(at, 1), times(minus(lifted, other), 0.5 / step));
  chart.lift(here[0], here[1], lifted);
  if (!(distance(at, 0, lifted, 0) > 0)) return;
  other.set(between(at, lifted));
  other.set(cross(along, minus(lifted, at)), 3);
  samples.add(face, other, 1, false);
}
