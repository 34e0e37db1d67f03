// How finely the vapour field is worked out. All of it follows from the tolerance of the rates.

const USUAL_TOLERANCE = 0.01;
/** Below this the rounding of f32 would show. */
const LEAST_TOLERANCE = 1e-4;

export interface Resolution {
  /** Radians through which the liquid may turn along a panel's edge. */
  turn: number;
  /** The share of a drop's flux that may be lost at its contact line. */
  lineError: number;
  /** The side of the solid's panels at the contact line, over the drop's breadth. */
  solidAtLine: number;
  /** The side of the solid's panels, over their distance from the liquid. */
  solidGrowth: number;
  /** In the drop's breadths: features that would need smaller panels than this are only sampled. */
  solidFinest: number;
  /** In the drop's extents: the solid's features are followed one by one up to this far from it. */
  solidDetail: number;
  /** The solid counts up to this many times the liquid's extent away. */
  solidReach: number;
  /** In its longest edges: a panel further away than this is a point. */
  near: number;
  /** Clusters that lie apart act through their moments up to this degree. It is odd. */
  degree: number;
  /** Of the long-range part, relative to a charge's own potential on the grid. */
  gridError: number;
  /** The potential's root mean square error at which the iteration ends, for one drop. */
  residual: number;
}

export function resolutionFor(tolerance: number, drops: number): Resolution {
  const wanted = Math.max(LEAST_TOLERANCE, Math.min(tolerance, 4 * USUAL_TOLERANCE));
  const share = wanted / USUAL_TOLERANCE;
  // Among many drops, less of each one's rate depends on the solid just round it.
  const crowding = Math.max(1, Math.min(3, Math.cbrt(drops / 4)));
  return {
    turn: 0.8 * Math.cbrt(share),
    lineError: 0.2 * wanted,
    solidAtLine: crowding * Math.max(0.02, 0.125 * Math.min(1, Math.sqrt(share))),
    solidGrowth: Math.max(0.2, 0.5 * Math.min(1, Math.cbrt(share))),
    solidFinest: crowding / 24,
    solidDetail: Math.min(1, 0.4 / Math.cbrt(share)),
    solidReach: 0.5 / wanted,
    near: 3 / Math.cbrt(share),
    degree: share < 0.5 ? 5 : 3,
    gridError: share < 0.5 ? 1e-5 : 1e-4,
    residual: 0.02 * wanted,
  };
}
