// What a solid is assembled from: shapes, each bounded by smooth sheets that meet along curves.

import type { Bounds } from '../../mesh/vector.js';

/** Coordinates (u, v) on a sheet, in which v is about a length. ∂u × ∂v points along the sheet's normal. */
export interface Chart {
  /** Of u, or 0. */
  period: number;
  /** Lines of constant u bend noticeably over this range of v. Infinity where they are straight. */
  stride: number;
  /** On a closed sheet, v runs from 0 to this value: from pole to pole, or round from a seam to the same. */
  closesAt?: number;
  hasSeam?: boolean;
  /** The v at which a cone comes to a point. */
  tip?: number;
  flatten(x: number, y: number, z: number, out: Float64Array): void;
  /** Writes the point, then ∂u × ∂v. */
  lift(u: number, v: number, out: Float64Array): void;
}

export interface Sheet {
  readonly bounds: Bounds;
  /** The length along which it may turn by a radian. Infinity on a plane. */
  readonly radius: number;
  /** As `Face.project`, with the normal out of the shape. */
  project(x: number, y: number, z: number, probe: Float64Array): number;
  /** Whether a point of the continued sheet lies on the shape, or within `slack` of it. */
  holds(x: number, y: number, z: number, slack: number): boolean;
  /** Where it ends on a sheet that may be tangent to it, each of these changes its sign, about as a distance does. */
  readonly fences?: readonly ((x: number, y: number, z: number) => number)[];
  /** A chart that is regular at these points. The smooth parts of meshes have none. */
  chartFor(points: readonly number[]): Chart | null;
}

export interface Curve {
  /** The parameter runs from 0 to this. No unit step turns by more than half a radian. */
  readonly segments: number;
  /** A closed curve takes any parameter. */
  readonly closed: boolean;
  readonly straight: boolean;
  /** All but the same curve, where `at` is dear. */
  readonly rough?: Pick<Curve, 'at'>;
  /** Writes the point, then its derivative. */
  at(t: number, out: Float64Array): void;
}

/** One side of a prism, with its share of the creases. They lie within its bounds. */
export interface Flank {
  readonly sheet: Sheet;
  readonly creases: readonly Curve[];
}

/** Flanks that are made only where something comes near. Each is one object, however it is found. */
export interface Flanks {
  meeting(box: Bounds): Flank[];
  /** As `BoundsTree.near`. */
  near(x: number, y: number, z: number, reach: number, visit: (flank: Flank) => number): number;
  /** The shape's narrowest width, or that of a gap in it, near a box. */
  grainIn(box: Bounds): number;
}

/** In 2D a shape does not vary along y, whatever its bounds say. */
export interface Shape {
  readonly bounds: Bounds;
  /** Its narrowest width. */
  readonly grain: number;
  readonly sheets: readonly Sheet[];
  readonly creases: readonly Curve[];
  /** Besides those. */
  readonly flanks?: Flanks;
  /** The bounds of each, where it is several bodies. */
  readonly bodies?: readonly Bounds[];
  /** Where it is the union of shapes that may touch or overlap. They have all its sheets and creases. */
  readonly members?: readonly Shape[];
  /** For a mesh: the furthest that its surface lies from the facets. */
  readonly departure?: number;
  contains(x: number, y: number, z: number): boolean;
}

export const EVERYWHERE: Bounds = { low: [-Infinity, -Infinity, -Infinity], high: [Infinity, Infinity, Infinity] };

export function isInBounds({ low, high }: Bounds, x: number, y: number, z: number, slack: number): boolean {
  return (
    x >= low[0] - slack &&
    x <= high[0] + slack &&
    y >= low[1] - slack &&
    y <= high[1] + slack &&
    z >= low[2] - slack &&
    z <= high[2] + slack
  );
}

/** Writes a probe's point and normal, and the gradient curvature·(I − n nᵀ) of a sphere's normal. */
export function setProbe(
  probe: Float64Array,
  x: number,
  y: number,
  z: number,
  nx: number,
  ny: number,
  nz: number,
  curvature: number,
): void {
  probe[0] = x;
  probe[1] = y;
  probe[2] = z;
  probe[3] = nx;
  probe[4] = ny;
  probe[5] = nz;
  probe[6] = curvature * (1 - nx * nx);
  probe[7] = curvature * (1 - ny * ny);
  probe[8] = curvature * (1 - nz * nz);
  probe[9] = -curvature * nx * ny;
  probe[10] = -curvature * nx * nz;
  probe[11] = -curvature * ny * nz;
}
