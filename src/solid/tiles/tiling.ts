// Flat cells on a solid, for pictures and files.

import { between, type Triple, tripleAt } from '../../mesh/triple.js';
import { type Stroke, strokeOf } from '../base/stroke.js';
import { type Face, PROBE_LENGTH } from '../solid.js';

/** Cells do not share their points, and one may end on the side of another. */
export interface Tiling {
  points: Float64Array;
  /** Out of the solid, at each point. */
  normals: Float64Array;
  /** Triangles, counter-clockwise from outside the solid. In 2D, pairs. */
  cells: Uint32Array;
  /** Of each cell. */
  faces: Face[];
}

export type Chord = [Triple, Triple];

export function chordsOf({ curve, from, to, start, end }: Stroke): Chord[] {
  if (curve.straight) return [[start, end]];
  const { end: middle } = strokeOf(curve, from, (from + to) / 2);
  return [
    [start, middle],
    [middle, end],
  ];
}

/** The part of a convex polygon where a linear function is not negative. */
export function clipped(corners: readonly Triple[], level: (corner: Triple) => number): Triple[] {
  return corners.flatMap((corner, k) => {
    const next = corners[(k + 1) % corners.length];
    const [here, there] = [level(corner), level(next)];
    const crosses = here * there < 0;
    return [...(here >= 0 ? [corner] : []), ...(crosses ? [between(corner, next, here / (here - there))] : [])];
  });
}

export class Tiler {
  private readonly points: number[] = [];
  private readonly normals: number[] = [];
  private readonly cells: number[] = [];
  private readonly faces: Face[] = [];
  private readonly probe = new Float64Array(PROBE_LENGTH);

  constructor(private readonly dimension: 2 | 3) {}

  /** A convex polygon, or in 2D a segment. */
  add(face: Face, corners: readonly Triple[]): void {
    const { dimension, probe } = this;
    const first = this.points.length / 3;
    for (const corner of corners) {
      face.project(...corner, probe);
      this.points.push(...corner);
      this.normals.push(...tripleAt(probe, 1));
    }
    for (let k = dimension - 1; k < corners.length; k++) {
      this.cells.push(...(dimension === 3 ? [first] : []), first + k - 1, first + k);
      this.faces.push(face);
    }
  }

  finish(): Tiling {
    const { points, normals, cells, faces } = this;
    return {
      points: new Float64Array(points),
      normals: new Float64Array(normals),
      cells: new Uint32Array(cells),
      faces,
    };
  }
}
