// Reference elements (the quadratic triangle, and Chebyshev panels of any order) and their quadrature tables.

import { gaussLegendre } from '../numerics/gauss.js';

/** A frame is four (x, y, z) triples: the position, the tangents along u and v, and their outward cross product. */
export const FRAME_LENGTH = 12;

export interface Element {
  readonly dimension: 2 | 3;
  readonly nodeCount: number;
  /** (u, v) of each node. Panels have v = 0. */
  readonly nodes: readonly (readonly [number, number])[];
  /** Writes (value, ∂/∂u, ∂/∂v) of each node's shape function, from `offset` on. */
  shape(u: number, v: number, out: Float64Array, offset: number): void;
}

/** Shape functions at a list of points, laid out point by point as `Element.shape` writes them. */
export interface Table {
  readonly count: number;
  /** (u, v) pairs. */
  readonly places: Float64Array;
  readonly weights: Float64Array;
  readonly shapes: Float64Array;
  /** Room for one element's frames at these points. Shared between callers. */
  readonly frames: Float64Array;
}

/** Three corners, then the middles of the edges 0–1, 1–2 and 2–0. */
export const TRIANGLE: Element = {
  dimension: 3,
  nodeCount: 6,
  nodes: [
    [0, 0],
    [1, 0],
    [0, 1],
    [0.5, 0],
    [0.5, 0.5],
    [0, 0.5],
  ],
  shape(u, v, out, o) {
    const w = 1 - u - v;
    put(out, o, w * (2 * w - 1), 1 - 4 * w, 1 - 4 * w);
    put(out, o + 3, u * (2 * u - 1), 4 * u - 1, 0);
    put(out, o + 6, v * (2 * v - 1), 0, 4 * v - 1);
    put(out, o + 9, 4 * u * w, 4 * (w - u), -4 * u);
    put(out, o + 12, 4 * u * v, 4 * v, 4 * u);
    put(out, o + 15, 4 * v * w, -4 * v, 4 * (w - v));
  },
};

function put(out: Float64Array, at: number, value: number, du: number, dv: number): void {
  out[at] = value;
  out[at + 1] = du;
  out[at + 2] = dv;
}

const panels = new Map<number, Element>();

/** A curve's piece through Chebyshev–Lobatto nodes on [0, 1]. Neighbours share their end nodes. */
export function panel(nodeCount: number): Element {
  const known = panels.get(nodeCount);
  if (known) return known;
  const at = Array.from({ length: nodeCount }, (_, a) => (1 - Math.cos((Math.PI * a) / (nodeCount - 1))) / 2);
  const element: Element = {
    dimension: 2,
    nodeCount,
    nodes: at.map((u) => [u, 0]),
    shape(u, _v, out, offset) {
      for (let a = 0; a < nodeCount; a++) {
        let value = 1;
        let slope = 0;
        for (let b = 0; b < nodeCount; b++) {
          if (b === a) continue;
          const scale = 1 / (at[a] - at[b]);
          slope = (slope * (u - at[b]) + value) * scale;
          value *= (u - at[b]) * scale;
        }
        put(out, offset + 3 * a, value, slope, 0);
      }
    },
  };
  panels.set(nodeCount, element);
  return element;
}

type Sample = readonly [u: number, v: number, weight: number];

function tabulate(element: Element, samples: readonly Sample[]): Table {
  const shapes = new Float64Array(3 * element.nodeCount * samples.length);
  for (const [q, [u, v]] of samples.entries()) element.shape(u, v, shapes, 3 * element.nodeCount * q);
  return {
    count: samples.length,
    places: Float64Array.from(samples.flatMap((sample) => sample.slice(0, 2))),
    weights: Float64Array.from(samples, (sample) => sample[2]),
    shapes,
    frames: new Float64Array(FRAME_LENGTH * samples.length),
  };
}

/** Dunavant's six-point rule, as (coordinate, weight) of its two orbits. Degree 4 makes a patch's volume exact. */
const TRIANGLE_ORBITS = [
  [0.445948490915965, 0.223381589678011],
  [0.091576213509771, 0.109951743655322],
];

function triangleSamples(pieces: number): Sample[] {
  const samples: Sample[] = [];
  const add = (i: number, j: number, turn: number): void => {
    for (const [a, weight] of TRIANGLE_ORBITS) {
      for (const [u, v] of [
        [a, a],
        [1 - 2 * a, a],
        [a, 1 - 2 * a],
      ]) {
        samples.push([(i + turn * u) / pieces, (j + turn * v) / pieces, weight / (2 * pieces * pieces)]);
      }
    }
  };
  for (let i = 0; i < pieces; i++) {
    for (let j = 0; i + j < pieces; j++) {
      add(i, j, 1);
      if (i + j < pieces - 1) add(i + 1, j + 1, -1);
    }
  }
  return samples;
}

function panelSamples(nodeCount: number, pieces: number): Sample[] {
  const { nodes, weights } = gaussLegendre(nodeCount);
  return Array.from({ length: pieces * nodeCount }, (_, i): Sample => {
    const q = i % nodeCount;
    return [(Math.floor(i / nodeCount) + nodes[q]) / pieces, 0, weights[q] / pieces];
  });
}

/** Slot 0 holds the table at the nodes; slot n, the quadrature in n pieces. */
const tables = new Map<Element, Table[]>();

function cached(element: Element, slot: number, samples: () => Sample[]): Table {
  const known = tables.get(element) ?? [];
  tables.set(element, known);
  known[slot] ??= tabulate(element, samples());
  return known[slot];
}

/** A composite rule, with each edge of the element cut into `pieces`. */
export function quadrature(element: Element, pieces = 1): Table {
  return cached(element, pieces, () =>
    element.dimension === 3 ? triangleSamples(pieces) : panelSamples(element.nodeCount, pieces),
  );
}

export function atNodes(element: Element): Table {
  return cached(element, 0, () => element.nodes.map(([u, v]) => [u, v, 1]));
}
