// Positions, tangents and normals within an element.

import { FRAME_LENGTH } from './element.js';
import type { Surface } from './surface.js';

let shapes = new Float64Array(0);

/** Writes a frame for each (u, v) pair of `places`, one after another. */
export function framesAt(surface: Surface, e: number, places: Float64Array, out: Float64Array): void {
  if (surface.mesh.element.dimension === 3) triangleFrames(surface, e, places, out);
  else panelFrames(surface, e, places, out);
}

/** By monomials, which costs a third of a sum over shape functions. Most of the host's time is spent here. */
function triangleFrames(
  { mesh: { elements }, points }: Surface,
  e: number,
  places: Float64Array,
  out: Float64Array,
): void {
  const first = 6 * e;
  const end = 6 * places.length;
  for (let c = 0; c < 3; c++) {
    const origin = points[3 * elements[first] + c];
    const p1 = points[3 * elements[first + 1] + c] - origin;
    const p2 = points[3 * elements[first + 2] + c] - origin;
    const p3 = points[3 * elements[first + 3] + c] - origin;
    const p5 = points[3 * elements[first + 5] + c] - origin;
    const byU = 4 * p3 - p1;
    const byV = 4 * p5 - p2;
    const byUU = p1 - byU;
    const byVV = p2 - byV;
    const byUV = 4 * (points[3 * elements[first + 4] + c] - origin - p3 - p5);
    for (let i = 0, f = c; f < end; i += 2, f += FRAME_LENGTH) {
      const u = places[i];
      const v = places[i + 1];
      const alongU = byU + byUU * u + byUV * v;
      const alongV = byV + byVV * v;
      out[f] = origin + alongU * u + alongV * v;
      out[f + 3] = alongU + byUU * u;
      out[f + 6] = alongV + byVV * v + byUV * u;
    }
  }
  for (let f = 0; f < end; f += FRAME_LENGTH) {
    out[f + 9] = out[f + 4] * out[f + 8] - out[f + 5] * out[f + 7];
    out[f + 10] = out[f + 5] * out[f + 6] - out[f + 3] * out[f + 8];
    out[f + 11] = out[f + 3] * out[f + 7] - out[f + 4] * out[f + 6];
  }
}

function panelFrames(
  { mesh: { element, elements }, points }: Surface,
  e: number,
  places: Float64Array,
  out: Float64Array,
): void {
  const count = element.nodeCount;
  if (shapes.length < 3 * count) shapes = new Float64Array(3 * count);
  const origin = 3 * elements[e * count];
  for (let i = 0, f = 0; i < places.length; i += 2, f += FRAME_LENGTH) {
    element.shape(places[i], 0, shapes, 0);
    out.fill(0, f, f + FRAME_LENGTH);
    for (let c = 0; c < 3; c += 2) {
      for (let a = 1; a < count; a++) {
        const offset = points[3 * elements[e * count + a] + c] - points[origin + c];
        out[f + c] += shapes[3 * a] * offset;
        out[f + 3 + c] += shapes[3 * a + 1] * offset;
      }
      out[f + c] += points[origin + c];
    }
    out[f + 7] = 1;
    out[f + 9] = -out[f + 5];
    out[f + 11] = out[f + 3];
  }
}
