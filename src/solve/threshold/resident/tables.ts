// The constants of shaders/surface, from the host's own.

import { CELL_BITS } from '../../../compute/webgpu/surface/plan.js';
import type { SurfaceTables } from '../../../compute/webgpu/surface/workshop.js';
import { quadrature, TRIANGLE } from '../../../mesh/element.js';
import { withScratch } from '../../../mesh/scope.js';
import type { GridKernel } from '../../../nufft/heat-step/kernel.js';
import { Chebyshev } from '../../../numerics/chebyshev.js';
import { FACING } from '../../topology/closures/closure.js';
import { LOW } from '../../topology/surgery/repair.js';
import { RUNNING } from '../line-shape.js';
import { LONGEST_PIECE } from '../sources.js';

/** In σ: the furthest that gaps are looked for, and the way from a point of a patch to one of its corners. */
export const COARSE_CELL = 4.5;
/** As in the shaders: the window's coefficients, and the most pieces of a patch and samples of a line. */
const [COEFFICIENTS, MOST_PIECES, MOST_SAMPLES] = [16, 3, 15];
/** As in assembly/geometry/threshold/wall.ts. */
const WEDGE = { entries: 252, degrees: 180 };
/** As in assembly/geometry/editor/sizes.ts. */
const FAULTS = { TOO_LONG: 1.75, TOO_SHORT: 0.3, OFF_CENTRE: 0.1, THIN: 0.28, NEARLY_FOLDED: 0.25 };

const padded = (values: ArrayLike<number>, length: number): number[] =>
  Array.from({ length }, (_, i) => values[i] ?? 0);

function constantsOf({ window }: GridKernel): Float32Array<ArrayBuffer> {
  const values = padded(window.coefficients, COEFFICIENTS);
  for (let pieces = 1; pieces <= MOST_PIECES; pieces++) {
    const { places, weights } = quadrature(TRIANGLE, pieces);
    for (const [q, weight] of weights.entries()) values.push(places[2 * q], places[2 * q + 1], weight, 0);
  }
  for (let count = 3; count <= MOST_SAMPLES; count += 2) {
    const { at, fit } = new Chebyshev(count);
    for (let i = 0; i < count; i++)
      values.push(
        ...padded(
          at.map((_, k) => fit[k * count + i]),
          16,
        ),
        at[i],
        0,
        0,
        0,
      );
  }
  return Float32Array.from(values);
}

function wedges(): SurfaceTables['wedges'] {
  const { entries, degrees } = WEDGE;
  const values = new Float32Array(2 * entries * degrees);
  withScratch((memory) => {
    for (let angle = 1; angle < degrees; angle++)
      values.set(memory.readReals(memory.kernels.tableFor(angle), 2 * entries), 2 * entries * angle);
  });
  return { entries, values };
}

export const coarseSteps = ({ spacing }: GridKernel): number => Math.ceil((COARSE_CELL / spacing) * 2 ** CELL_BITS);

export function tablesOf(kernel: GridKernel): SurfaceTables {
  const { width, coefficients } = kernel.window;
  const overrides = {
    ...{ WIDTH: width, DEPTH: width, DEGREE: coefficients.length, AVERAGES: 1 },
    ...{ UNIT: kernel.spacing / 2 ** CELL_BITS, LONGEST_PIECE, OPPOSED: FACING, COARSE: coarseSteps(kernel) },
    ...FAULTS,
    ...{ LOWEST_LAYER: LOW, RUNNING },
  };
  return { overrides, constants: constantsOf(kernel), wedges: wedges() };
}
