// What resists a moving surface. In overdamped motion each part of it is held back by its own speed.

import { FRAME_LENGTH, quadrature } from '../../mesh/element.js';
import { framesAt } from '../../mesh/frames.js';
import type { Surface } from '../../mesh/surface.js';

/** ∫ V·n dA, half way through a step between two surfaces on one mesh. V is the speed along the normal n. */
export function dragOf(from: Surface, to: Surface, timeStep: number): number[] {
  const { count, places, weights, frames: before } = quadrature(from.mesh.element);
  const after = new Float64Array(before.length);
  const drag = [0, 0, 0];
  const area = [0, 0, 0];
  for (let e = 0; e < from.mesh.elementCount; e++) {
    framesAt(from, e, places, before);
    framesAt(to, e, places, after);
    for (let q = 0, f = 0; q < count; q++, f += FRAME_LENGTH) {
      let swept = 0;
      for (let c = 0; c < 3; c++) {
        area[c] = (before[f + 9 + c] + after[f + 9 + c]) / 2;
        swept += (after[f + c] - before[f + c]) * area[c];
      }
      const length = Math.sqrt(area[0] ** 2 + area[1] ** 2 + area[2] ** 2);
      for (let c = 0; c < 3 && length > 0; c++) drag[c] += (weights[q] * swept * area[c]) / (length * timeStep);
    }
  }
  return drag;
}
