// Where segments pass through the facets of a closed mesh: to tell what it holds, and whether it crosses itself.

import { BoundsTree } from '../../mesh/bounds-tree.js';
import { between, cross, inner, minus, plus, type Triple, unit } from '../../mesh/triple.js';
import { boundsOf, longestSide } from '../../mesh/vector.js';
import { doubleAreaOf, type Facets, nextSide, sidesOf, slackAlong, startOf } from '../../solid/shapes/facets.js';

/** In roundings. Facets that reach no further through each other only touch. */
const GRAZING = 4;
/** Nearly along an axis, which keeps a ray's bounds thin, and in line with no edge that anyone draws. */
const RAY: Triple = [0.00137, 0.00291, 1];

export class FacetTree {
  private readonly tree: BoundsTree;
  private readonly extent: number;

  constructor(private readonly mesh: Facets) {
    const count = mesh.triangles.length / 3;
    this.tree = new BoundsTree(Array.from({ length: count }, (_, t) => boundsOf(this.cornersOf(t).flat())));
    this.extent = longestSide(boundsOf(mesh.points));
  }

  /** For a point within its bounds. */
  contains(point: Triple): boolean {
    const end = plus(point, RAY, 2 * this.extent);
    return (
      this.tree.meeting(boundsOf([...point, ...end])).filter((t) => this.piercing(point, end, t, 0)).length % 2 === 1
    );
  }

  /** A place where an edge passes through a facet. */
  crossing(): Triple | undefined {
    const { mesh } = this;
    const { triangles, twins } = mesh;
    for (const [side, twin] of twins.entries()) {
      if (side > twin) continue;
      const [from, to] = [startOf(mesh, side), startOf(mesh, twin)];
      const isEnd = (own: number): boolean => triangles[own] === triangles[side] || triangles[own] === triangles[twin];
      for (const t of this.tree.meeting(boundsOf([...from, ...to]))) {
        const point = sidesOf(t).some(isEnd) ? undefined : this.piercing(from, to, t, GRAZING);
        if (point) return point;
      }
    }
  }

  private cornersOf(facet: number): Triple[] {
    return sidesOf(facet).map((side) => startOf(this.mesh, side));
  }

  /** Where a segment passes through a facet, by at least this many roundings. */
  private piercing(from: Triple, to: Triple, facet: number, roundings: number): Triple | undefined {
    const { mesh } = this;
    const normal = unit(doubleAreaOf(mesh, facet));
    const origin = startOf(mesh, 3 * facet);
    const [above, below] = [inner(minus(from, origin), normal), inner(minus(to, origin), normal)];
    const depth = Math.min(Math.abs(above), Math.abs(below));
    if (above * below >= 0 || depth < roundings * slackAlong(mesh.rounding, normal)) return undefined;
    const point = between(from, to, above / (above - below));
    const isWithin = (side: number): boolean =>
      inner(cross(minus(startOf(mesh, side), point), minus(startOf(mesh, nextSide(side)), point)), normal) >= 0;
    return sidesOf(facet).every(isWithin) ? point : undefined;
  }
}
