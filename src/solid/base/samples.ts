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

export class Samples {
  private readonly points: number[] = [];
  private readonly vectorAreas: number[] = [];
  private readonly areas: number[] = [];
  private readonly faces: BlockFace[] = [];
  /** The sum of the areas so far. */
  area = 0;

  /** `at` holds a point, then a vector out of the solid whose length is the Jacobian. */
  add(face: BlockFace, at: ArrayLike<number>, weight: number, wets = true): void {
    const area = wets ? weight * norm(at[3], at[4], at[5]) : 0;
    this.points.push(at[0], at[1], at[2]);
    this.vectorAreas.push(-weight * at[3], -weight * at[4], -weight * at[5]);
    this.areas.push(area);
    this.faces.push(face);
    this.area += area;
  }

  toBase(): Base {
    return {
      points: new Float64Array(this.points),
      vectorAreas: new Float64Array(this.vectorAreas),
      areas: new Float64Array(this.areas),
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
