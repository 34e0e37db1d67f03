// Quadrature inside an outline by Green's theorem, in a face's own chart: ∬ f du dv = −∮ (∫ f dv) du.

import { between, cross, minus, times, tripleAt } from '../../mesh/triple.js';
import { distance, norm } from '../../mesh/vector.js';
import type { BlockFace } from '../block.js';
import type { Chart } from '../shapes/shape.js';
import { FINE, FINE_SPAN, overStroke, PLAIN, type Samples } from './samples.js';
import type { Stroke } from './stroke.js';

/** In radii: the step of the central difference that carries a tangent into a curved chart. */
const DIFFERENCE = 1e-5;
/** Meridians of a whole sphere. They integrate a quadratic times the normal exactly. */
const MERIDIANS = 8;

const [here, ahead, behind] = [0, 1, 2].map(() => new Float64Array(2));
const [lifted, other] = [0, 1].map(() => new Float64Array(6));

export function sweepChart(
  face: BlockFace,
  chart: Chart,
  strokes: readonly Stroke[],
  spacing: number,
  samples: Samples,
): void {
  const { period, stride, poleToPole } = chart;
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

  let origin = 0;
  for (const { start } of poleToPole ? [] : strokes) {
    chart.flatten(start[0], start[1], start[2], here);
    origin += here[1] / strokes.length;
  }
  const before = samples.area;
  for (const stroke of strokes) {
    overStroke(face, stroke, spacing, (at) => {
      const step = radius === Infinity ? 1 : (DIFFERENCE * radius) / norm(at[3], at[4], at[5]);
      if (!(step < Infinity)) return;
      chart.flatten(at[0], at[1], at[2], here);
      chart.flatten(at[0] + step * at[3], at[1] + step * at[4], at[2] + step * at[5], ahead);
      chart.flatten(at[0] - step * at[3], at[1] - step * at[4], at[2] - step * at[5], behind);
      const turns = period && Math.round((ahead[0] - behind[0]) / period);
      const du = (ahead[0] - behind[0] - turns * period) / (2 * step);
      if (du !== 0 && here[1] !== origin) sweep(here[0], origin, here[1], -face.sign * du);
      if (radius < Infinity && stroke.node >= 0) seal(face, chart, at, step, samples);
    });
  }
  if (poleToPole && samples.area - before <= 0) {
    const meridians = Math.max(MERIDIANS, Math.ceil((2 * poleToPole) / spacing));
    for (let k = 0; k < meridians; k++) sweep((period * k) / meridians, 0, poleToPole, period / meridians);
  }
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
