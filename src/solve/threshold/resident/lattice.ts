// A surface as the device has it: each connected piece in a slot, with positions that are whole steps of a lattice.

import { CELL_BITS } from '../../../compute/webgpu/surface/plan.js';
import type { Side, Slot, SurfaceStore } from '../../../compute/webgpu/surface/store.js';
import type { Surface } from '../../../mesh/mesh.js';
import { type Part, partsOf } from '../../../mesh/parts.js';
import type { Bounds } from '../../../mesh/vector.js';

/** The bounds are in lattice steps. */
export interface Placement extends Bounds {
  part: Part;
  slot: Slot;
  /** The (x, y, 0) of the contact line's nodes, in its order and in lattice steps. */
  line: Float64Array;
}

export interface Home {
  /** The length of a lattice step. */
  unit: number;
  side: Side;
  pieces: Placement[];
}

/** In lattice steps. The shaders' differences have 32 bits, with room for a box's margin; the host's reals have 53. */
const WIDEST = 2 ** 31 - 2 ** (CELL_BITS + 7);
const FURTHEST = 2 ** 50;

export const unitOf = (cell: number): number => cell / 2 ** CELL_BITS;

export function fitsLattice({ low, high }: Bounds, unit: number): boolean {
  return low.every((end, c) => high[c] - end < WIDEST * unit && Math.max(-end, high[c]) < FURTHEST * unit);
}

/** A whole number from its lowest 32 bits, and another that is near it. */
export const unwrapped = (bits: number, near: number): number => near + ((bits - (near | 0)) | 0);

function placed({ points }: Surface, part: Part, unit: number, store: SurfaceStore): Placement {
  const { nodes: own, mesh } = part;
  const nodes = new Int32Array(4 * own.length);
  const [low, high] = [
    [0, 0, 0],
    [0, 0, 0],
  ];
  for (let c = 0; c < 3; c++) {
    let [least, most] = [Infinity, -Infinity];
    for (let i = 0; i < own.length; i++) {
      const steps = Math.floor(points[3 * own[i] + c] / unit + 0.5);
      nodes[4 * i + c] = steps;
      if (steps < least) least = steps;
      if (steps > most) most = steps;
    }
    [low[c], high[c]] = [least, most];
  }
  for (let i = 3; i < nodes.length; i += 4) nodes[i] = -1;
  const line = new Float64Array(2 * mesh.rim.length);
  for (let place = 0; 3 * place < line.length; place++) {
    const node = mesh.rim[place + (place >> 1)];
    nodes[4 * node + 3] = place;
    for (let c = 0; c < 2; c++) line[3 * place + c] = unwrapped(nodes[4 * node + c], low[c]);
  }
  return { part, slot: store.add(nodes, mesh.elements), low, high, line };
}

export function upload(surface: Surface, unit: number, store: SurfaceStore): Home {
  return { unit, side: 0, pieces: partsOf(surface.mesh).map((part) => placed(surface, part, unit, store)) };
}

/** From four words for each node of a piece. */
export function readPoints(
  words: Uint32Array,
  { part: { nodes }, low }: Placement,
  unit: number,
  points: Float64Array,
): void {
  for (let c = 0; c < 3; c++) {
    const [near, nearBits] = [low[c], low[c] | 0];
    for (let i = 0; i < nodes.length; i++)
      points[3 * nodes[i] + c] = (near + ((words[4 * i + c] - nearBits) | 0)) * unit;
  }
}

export function boundsOf({ pieces, unit }: Home): Bounds {
  const end = (key: 'low' | 'high', pick: (a: number, b: number) => number): number[] =>
    [0, 1, 2].map((c) => unit * pieces.reduce((best, piece) => pick(best, piece[key][c]), pieces[0][key][c]));
  return { low: end('low', Math.min), high: end('high', Math.max) };
}

/** From which a piece's task measures places: on the wall, if it stands there. */
export function originOf({ low, line }: Placement): number[] {
  return [low[0], low[1], line.length > 0 ? 0 : low[2]];
}
