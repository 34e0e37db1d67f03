// Joins whole elements in twos. Half the unknowns take a quarter of the memory, and an eighth of the work to invert.

import type { Surface } from '../mesh/surface.js';
import { distance } from '../mesh/vector.js';
import { PANEL, type Panels } from './panels.js';

/** Over their common edge: the most that two elements may be across it. Longer pairs would be needles. */
const MOST_ACROSS = 2;

/** An edge between two elements, by the places of its first corner in each of them in `mesh.elements`. */
interface Seam {
  slot: number;
  twin: number;
  across: number;
}

const elementOf = (slot: number): number => Math.floor(slot / 6);
const opposite = (slot: number): number => 6 * elementOf(slot) + ((slot + 2) % 3);

function addPair({ points, mesh: { elements } }: Surface, { slot, twin }: Seam, panels: Panels): void {
  const at = panels.add();
  const { values } = panels;
  const own = 6 * elementOf(slot);
  const other = 6 * elementOf(twin);
  for (let c = 0; c < 3; c++) {
    const start = points[3 * elements[slot] + c];
    const end = points[3 * elements[twin] + c];
    let bulges = 0;
    for (let k = 0; k < 3; k++) {
      bulges += points[3 * elements[own + 3 + k] + c] - points[3 * elements[own + k] + c];
      bulges += points[3 * elements[other + 3 + k] + c] - points[3 * elements[other + k] + c];
    }
    // Halfway between the mean bulge and that at the target, as for a single element.
    const shift = (bulges / 6 + points[3 * elements[slot + 3] + c] - (start + end) / 2) / 2;
    values[at + c] = start + shift;
    values[at + 3 + c] = points[3 * elements[opposite(twin)] + c] + shift;
    values[at + 6 + c] = end + shift;
    values[at + 9 + c] = points[3 * elements[opposite(slot)] + c] + shift;
    values[at + PANEL.target + c] = (start + end) / 2 + shift;
  }
  values[at + PANEL.elements] = own / 6;
  values[at + PANEL.elements + 1] = other / 6;
}

/** Adds a panel for each pair among the elements that are flagged `whole`, squattest first, and clears their flags. */
export function addPairs(surface: Surface, whole: Uint8Array, panels: Panels): void {
  const { points, mesh } = surface;
  const { elements } = mesh;
  const byMiddle = new Int32Array(mesh.nodeCount).fill(-1);
  const seams: Seam[] = [];
  for (let e = 0; e < whole.length; e++) {
    for (let slot = 6 * e; whole[e] && slot < 6 * e + 3; slot++) {
      const twin = byMiddle[elements[slot + 3]];
      byMiddle[elements[slot + 3]] = slot;
      if (twin < 0) continue;
      const along = distance(points, elements[slot], points, elements[twin]);
      const across = distance(points, elements[opposite(slot)], points, elements[opposite(twin)]) / along;
      // Rounded, so that rounding does not decide between the equal seams of a regular mesh.
      if (across <= MOST_ACROSS) seams.push({ slot, twin, across: Math.round(16 * across) });
    }
  }
  for (const seam of seams.sort((a, b) => a.across - b.across)) {
    if (!whole[elementOf(seam.slot)] || !whole[elementOf(seam.twin)]) continue;
    whole[elementOf(seam.slot)] = whole[elementOf(seam.twin)] = 0;
    addPair(surface, seam, panels);
  }
}
