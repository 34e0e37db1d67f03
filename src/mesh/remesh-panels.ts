// New Chebyshev panels for a 2D curve, spaced evenly in arc length over wanted size.

import { FRAME_LENGTH, panel } from './element.js';
import { framesAt } from './frames.js';
import { starsOf } from './projector.js';
import { fromChain, type Surface } from './surface.js';
import { norm } from './vector.js';

/** Quartic panels: fine enough that the time step, not the geometry, limits accuracy. */
export const CURVE_PANEL = panel(5);
const FEWEST_PANELS = 6;
/** Arc length is tabulated at this many points per old panel. Its error only moves nodes along the curve. */
const STEPS = 12;

/** The panels of a connected curve, from its start. */
function inOrder({ mesh }: Surface): number[] {
  const { elements, element, rim, elementCount } = mesh;
  const stars = starsOf(mesh);
  const startingAt = (node: number): number => stars[node].find((e) => elements[e * element.nodeCount] === node) ?? -1;
  const order = [rim.length > 0 ? startingAt(rim[rim[2] < 0 ? 0 : 3]) : 0];
  while (order.length < elementCount) {
    order.push(startingAt(elements[(order[order.length - 1] + 1) * element.nodeCount - 1]));
  }
  return order;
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

/** `sizes` holds the wanted panel length at each panel end of the old curve, which must be connected. */
export function remeshPanels(curve: Surface, sizes: Float64Array): Surface {
  const { element, elements, rim } = curve.mesh;
  const order = inOrder(curve);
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
  const closed = rim.length === 0;
  const perPanel = CURVE_PANEL.nodeCount - 1;
  const points = new Float64Array(3 * (panels * perPanel + (closed ? 0 : 1)));
  for (let node = 0; 3 * node < points.length; node++) {
    const i = Math.min(Math.floor(node / perPanel), panels - 1);
    visit(invert(lengths, ends[i] + CURVE_PANEL.nodes[node - i * perPanel][0] * (ends[i + 1] - ends[i])));
    points[3 * node] = here[0];
    points[3 * node + 2] = here[2];
  }
  if (!closed) points[2] = points[points.length - 1] = 0;
  return fromChain(CURVE_PANEL, points, closed);
}
