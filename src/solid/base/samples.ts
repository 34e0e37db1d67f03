// A base's quadrature, as it is gathered.

import { apart } from '../../mesh/triple.js';
import { norm } from '../../mesh/vector.js';
import { gaussLegendre } from '../../numerics/gauss.js';
import type { BlockFace } from '../block.js';
import type { Base } from '../solid.js';
import type { Stroke } from './stroke.js';

/** Exact for a quadratic: along a parabola on a plane, and along a straight line. */
export const FINE = gaussLegendre(4);
export const PLAIN = gaussLegendre(2);
/** In radii: over this length the fine rule has a curved face's moments to six digits. */
export const FINE_SPAN = 0.7;

const FIRST_ROOM = 512;

function doubled(values: Float64Array): Float64Array<ArrayBuffer> {
  const more = new Float64Array(2 * values.length);
  more.set(values);
  return more;
}

export class Samples {
  private points = new Float64Array(3 * FIRST_ROOM);
  private vectorAreas = new Float64Array(3 * FIRST_ROOM);
  private areas = new Float64Array(FIRST_ROOM);
  private readonly faces: BlockFace[] = [];
  /** The sum of the areas so far. */
  area = 0;

  /** `at` holds a point, then a vector out of the solid whose length is the Jacobian. */
  add(face: BlockFace, at: Float64Array, weight: number, wets = true): void {
    const area = wets ? weight * norm(at[3], at[4], at[5]) : 0;
    const q = this.faces.push(face) - 1;
    if (q === this.areas.length) {
      this.points = doubled(this.points);
      this.vectorAreas = doubled(this.vectorAreas);
      this.areas = doubled(this.areas);
    }
    for (let c = 0; c < 3; c++) {
      this.points[3 * q + c] = at[c];
      this.vectorAreas[3 * q + c] = -weight * at[3 + c];
    }
    this.areas[q] = area;
    this.area += area;
  }

  toBase(): Base {
    const count = this.faces.length;
    return {
      points: this.points.subarray(0, 3 * count),
      vectorAreas: this.vectorAreas.subarray(0, 3 * count),
      areas: this.areas.subarray(0, count),
      faces: this.faces,
    };
  }
}

const station = new Float64Array(6);

/** Visits quadrature points along a stroke on a face: each point, then its weight times the derivative. */
export function overStroke(face: BlockFace, stroke: Stroke, spacing: number, visit: (at: Float64Array) => void): void {
  const { curve, from, to, start, end } = stroke;
  const { radius } = face.sheet;
  const { nodes, weights } = curve.straight && radius === Infinity ? PLAIN : FINE;
  const pieces = Math.ceil(apart(start, end) / Math.min(FINE_SPAN * radius, nodes.length * spacing)) || 1;
  const range = (to - from) / pieces;
  for (let piece = 0; piece < pieces; piece++) {
    for (let q = 0; q < nodes.length; q++) {
      curve.at(from + range * (piece + nodes[q]), station);
      for (let c = 3; c < 6; c++) station[c] *= range * weights[q];
      visit(station);
    }
  }
}
