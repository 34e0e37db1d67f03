// New Chebyshev panels for a 2D curve, spaced evenly in arc length over wanted size.

import { FRAME_LENGTH, panel } from '../element.js';
import { framesAt } from '../frames.js';
import { join } from '../parts.js';
import { fromChain, type Mesh, type Surface } from '../surface.js';
import { norm } from '../vector.js';

/** Quartic panels: fine enough that the time step, not the geometry, limits accuracy. */
export const CURVE_PANEL = panel(5);
const FEWEST_PANELS = 6;
/** Arc length is tabulated at this many points per old panel. Its error only moves nodes along the curve. */
const STEPS = 12;

/** The panels of each connected curve, from its start. */
function chainsOf({ elements, element, elementCount, nodeCount, onRim }: Mesh): number[][] {
  const count = element.nodeCount;
  const startingAt = new Int32Array(nodeCount).fill(-1);
  for (let e = 0; e < elementCount; e++) startingAt[elements[e * count]] = e;
  const chains: number[][] = [];
  for (const open of [true, false]) {
    for (let first = 0; first < elementCount; first++) {
      if (startingAt[elements[first * count]] < 0 || (open && !onRim[elements[first * count]])) continue;
      const chain: number[] = [];
      for (let e = first; e >= 0; e = startingAt[elements[(e + 1) * count - 1]]) {
        chain.push(e);
        startingAt[elements[e * count]] = -1;
      }
      chains.push(chain);
    }
  }
  return chains.sort((a, b) => a[0] - b[0]);
}

/** The index and fraction at which an ascending table reaches a value, as one number. */
function invert(table: readonly number[], value: number): number {
  let [low, high] = [0, table.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (table[middle] <= value) low = middle;
    else high = middle;
  }
  return low + ((value - table[low]) / (table[high] - table[low]) || 0);
}

function remeshChain(curve: Surface, order: readonly number[], sizes: Float64Array): Surface {
  const { element, elements, onRim } = curve.mesh;
  const place = new Float64Array(2);
  const here = new Float64Array(FRAME_LENGTH);
  const visit = (step: number): void => {
    const i = Math.min(Math.floor(step / STEPS), order.length - 1);
    place[0] = step / STEPS - i;
    framesAt(curve, order[i], place, here);
  };

  const lengths = [0];
  const counts = [0];
  for (let step = 0; step < order.length * STEPS; step++) {
    visit(step + 0.5);
    const first = order[Math.floor(step / STEPS)] * element.nodeCount;
    const u = ((step % STEPS) + 0.5) / STEPS;
    const length = norm(here[3], here[4], here[5]) / STEPS;
    lengths.push(lengths[step] + length);
    counts.push(
      counts[step] + length / ((1 - u) * sizes[elements[first]] + u * sizes[elements[first + element.nodeCount - 1]]),
    );
  }

  const total = counts[counts.length - 1];
  const panels = Math.max(FEWEST_PANELS, Math.round(total));
  const ends = Array.from({ length: panels + 1 }, (_, i) => {
    const step = invert(counts, (total * i) / panels);
    const whole = Math.min(Math.floor(step), lengths.length - 2);
    return lengths[whole] + (step - whole) * (lengths[whole + 1] - lengths[whole]);
  });
  const start = elements[order[0] * element.nodeCount];
  const closed = !onRim[start];
  const perPanel = CURVE_PANEL.nodeCount - 1;
  const points = new Float64Array(3 * (panels * perPanel + (closed ? 0 : 1)));
  for (let node = 0; 3 * node < points.length; node++) {
    const i = Math.min(Math.floor(node / perPanel), panels - 1);
    const along = ends[i] + CURVE_PANEL.nodes[node - i * perPanel][0] * (ends[i + 1] - ends[i]);
    visit(invert(lengths, along));
    const last = elements[(order[order.length - 1] + 1) * element.nodeCount - 1];
    const source = node === 0 ? start : node === panels * perPanel ? last : -1;
    for (let c = 0; c < 3; c++) points[3 * node + c] = source < 0 ? here[c] : curve.points[3 * source + c];
  }
  return fromChain(CURVE_PANEL, points, closed);
}

/** `sizes` holds the wanted panel length at each panel end of the old curves. Their ends stay where they are. */
export function remeshPanels(curves: Surface, sizes: Float64Array): Surface {
  return join(chainsOf(curves.mesh).map((chain) => remeshChain(curves, chain, sizes)));
}
