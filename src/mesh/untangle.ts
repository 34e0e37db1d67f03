// Smooths a 3D surface where its patches have folded or dip under the wall z = 0, and leaves all other nodes as they are.

import { withSurface } from './scope.js';
import { standsOnWall } from './soundness.js';
import type { Mesh, Surface } from './surface.js';
import { distance } from './vector.js';

/** A patch that is being mended is left with this least Jacobian, so that it lasts a step. */
const CLEAR = 0.1;
/** Nodes may move within this many rings of patches around a fold. Two more rings tell whether the last of those is sound. */
const RINGS = 3;
/** A patch is only straightened in its first rounds. Then its corners move, and every so many rounds another ring. */
const STRAIGHTENINGS = 2;
const ROUNDS_PER_RING = 5;
const MOST_ROUNDS = 24;
/** A fold may be pushed ahead of the smoothing, and is then taken up again from there. */
const MOST_TRIES = 2;
/** In an edge's length: the height to which a node under the wall is lifted. */
const LIFT = 0.03;

/** The patches whose least Jacobian is no more than `least`, or that have an inner node on or under the wall. */
function faultyIn(surface: Surface, least: number, walled: boolean): number[] {
  const { elements, elementCount, onRim } = surface.mesh;
  const { points } = surface;
  return withSurface(surface, (memory) => {
    const dips = walled && !(memory.kernels.lowestInland() > 0);
    if (!dips && memory.leastJacobian > least) return [];
    const jacobians = memory.view(memory.jacobians, elementCount);
    const faulty: number[] = [];
    for (let e = 0; e < elementCount; e++) {
      let isFaulty = !(jacobians[e] > least);
      for (let i = 6 * e; dips && i < 6 * e + 6; i++)
        isFaulty ||= !onRim[elements[i]] && !(points[3 * elements[i] + 2] > 0);
      if (isFaulty) faulty.push(e);
    }
    return faulty;
  });
}

/** Some patches as a mesh of their own. It lists no rim, for its border is none. */
export interface Excerpt {
  mesh: Mesh;
  /** The whole's index of each node, and how many rings it lies from the first patches. */
  nodes: number[];
  rings: number[];
}

export function excerptAround(
  { element, elements, elementCount, nodeCount, onRim }: Mesh,
  first: readonly number[],
): Excerpt {
  const numbers = new Int32Array(nodeCount).fill(-1);
  const taken = new Uint8Array(elementCount);
  const [nodes, rings, slots]: number[][] = [[], [], []];
  for (let ring = 0, next = first; ; ring++) {
    for (const e of next) {
      taken[e] = 1;
      for (let i = 6 * e; i < 6 * e + 6; i++) {
        if (numbers[elements[i]] < 0) {
          numbers[elements[i]] = nodes.push(elements[i]) - 1;
          rings.push(ring);
        }
        slots.push(numbers[elements[i]]);
      }
    }
    if (ring === RINGS + 2) break;
    const beside: number[] = [];
    for (let e = 0, i = 0; e < elementCount; e++, i += 6) {
      if ((numbers[elements[i]] & numbers[elements[i + 1]] & numbers[elements[i + 2]]) >= 0 && !taken[e])
        beside.push(e);
    }
    next = beside;
  }
  const mesh = {
    element,
    elements: Int32Array.from(slots),
    elementCount: slots.length / 6,
    nodeCount: nodes.length,
    onRim: Uint8Array.from(nodes, (node) => onRim[node]),
    rim: new Int32Array(0),
    loopStarts: [0],
  };
  return { mesh, nodes, rings };
}

/** Each corner takes the largest of its own value, and its neighbours' less `fall`. */
function spread({ elements }: Mesh, values: Int32Array, fall: number): void {
  const old = values.slice();
  for (let i = 0; i < elements.length; i += 6) {
    const most = Math.max(old[elements[i]], old[elements[i + 1]], old[elements[i + 2]]) - fall;
    for (let k = i; k < i + 3; k++) values[elements[k]] = Math.max(values[elements[k]], most);
  }
}

/**
 * Halves the bulge of the edges at the corners whose `urge` is positive. Those above `STRAIGHTENINGS` also go half way to
 * the mean of their neighbours: on the rim, of those along it.
 */
function smoothed({ mesh, points: old }: Surface, urges: Int32Array, walled: boolean): Surface {
  const { elements, onRim, nodeCount } = mesh;
  const points = old.slice();
  const [sums, counts] = [new Float64Array(old.length), new Int32Array(nodeCount)];
  const overSides = (visit: (a: number, middle: number, b: number) => void): void => {
    for (let i = 0; i < elements.length; i += 6) {
      if (urges[elements[i]] + urges[elements[i + 1]] + urges[elements[i + 2]] === 0) continue;
      for (let k = 0; k < 3; k++) visit(elements[i + k], elements[i + 3 + k], elements[i + ((k + 1) % 3)]);
    }
  };
  const pull = (node: number, middle: number, other: number): void => {
    if (urges[node] <= STRAIGHTENINGS || onRim[node] !== onRim[middle]) return;
    for (let c = 0; c < 3; c++) sums[3 * node + c] += old[3 * other + c] - old[3 * node + c];
    counts[node]++;
  };
  const lift = (node: number, a: number, b: number): void => {
    if (walled && !onRim[node] && !(points[3 * node + 2] > 0)) points[3 * node + 2] = LIFT * distance(old, a, old, b);
  };
  overSides((a, middle, b) => {
    pull(a, middle, b);
    pull(b, middle, a);
  });
  for (let c = 0; c < points.length; c++) if (counts[(c / 3) | 0]) points[c] += sums[c] / (2 * counts[(c / 3) | 0]);
  overSides((a, middle, b) => {
    const kept = urges[a] > 0 && urges[b] > 0 ? 0.5 : 1;
    for (let c = 0; c < 3 && urges[a] + urges[b] > 0; c++) {
      const bulge = old[3 * middle + c] - (old[3 * a + c] + old[3 * b + c]) / 2;
      points[3 * middle + c] = (points[3 * a + c] + points[3 * b + c]) / 2 + kept * bulge;
    }
    lift(a, a, b);
    lift(middle, a, b);
  });
  return { mesh, points };
}

/** The excerpt on these points, smoothed; and whether it is then sound. Nothing outside it changes, so the whole is too. */
export function smoothedExcerpt(
  { mesh, nodes, rings }: Excerpt,
  points: Float64Array,
  walled: boolean,
): [Surface, boolean] {
  let excerpt: Surface = { mesh, points };
  const strikes = new Int32Array(nodes.length);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const urges = new Int32Array(nodes.length);
    // A patch that is only poor is straightened, and no more.
    const mend = (patches: readonly number[], most: number): void => {
      for (const e of patches) {
        for (const corner of mesh.elements.subarray(6 * e, 6 * e + 3)) {
          if (rings[corner] <= RINGS && strikes[corner] < most) urges[corner] = strikes[corner] + 1;
        }
      }
    };
    mend(faultyIn(excerpt, CLEAR, walled), STRAIGHTENINGS);
    mend(faultyIn(excerpt, 0, walled), Infinity);
    if (urges.every((urge) => urge === 0)) break;
    for (let node = 0; node < urges.length; node++) strikes[node] = Math.max(strikes[node], urges[node]);
    for (let ring = 1; ring * ROUNDS_PER_RING <= round; ring++) spread(mesh, urges, ROUNDS_PER_RING);
    for (let node = 0; node < urges.length; node++) if (rings[node] > RINGS) urges[node] = 0;
    excerpt = smoothed(excerpt, urges, walled);
  }
  return [excerpt, faultyIn(excerpt, 0, walled).length === 0];
}

function smoothedAround(whole: Surface, folded: readonly number[], walled: boolean): [Surface, boolean] {
  const excerpt = excerptAround(whole.mesh, folded);
  const placeOf = (c: number): number => 3 * excerpt.nodes[(c / 3) | 0] + (c % 3);
  const own = new Float64Array(3 * excerpt.nodes.length).map((_, c) => whole.points[placeOf(c)]);
  const [smooth, isClear] = smoothedExcerpt(excerpt, own, walled);
  const points = whole.points.slice();
  for (let c = 0; c < own.length; c++) points[placeOf(c)] = smooth.points[c];
  return [{ mesh: whole.mesh, points }, isClear];
}

/** On the same mesh, and the same surface if that is sound. `folded` has the corners of the patches that are still not. */
export function untangled(tangled: Surface): { surface: Surface; folded: number[] } {
  const walled = standsOnWall(tangled);
  let [surface, patches] = [tangled, faultyIn(tangled, 0, walled)];
  for (let tries = 0; tries < MOST_TRIES && patches.length > 0; tries++) {
    const [smooth, isClear] = smoothedAround(surface, patches, walled);
    [surface, patches] = [smooth, isClear ? [] : faultyIn(smooth, 0, walled)];
  }
  return { surface, folded: patches.flatMap((e) => Array.from(surface.mesh.elements.subarray(6 * e, 6 * e + 3))) };
}
