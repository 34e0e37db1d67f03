// Target lines through a surface's nodes (Algorithm 3), and the heat field along them.

import { directionsOf } from '../../geometry/directions.js';
import { partsOf, split } from '../../geometry/parts.js';
import type { Surface } from '../../geometry/surface.js';
import { dot } from '../../geometry/vector.js';
import type { Diffusion } from '../../heat/diffuser.js';
import { WALL_REACH } from '../../substrate/wall.js';
import { diffusionOf } from './sources.js';
import type { LineShape, Stencil } from './stencil.js';

/** Lines turn from the wall's plane to the normal over this many σ. */
const BLEND_HEIGHT = 2.5;

export class TargetLines {
  readonly stencil: Stencil;
  /** The length of a span. */
  readonly reach: number;
  /** Each node's line runs from −span to +span about it. */
  readonly spans: Float64Array;
  /** The nodes that feel the wall. A drop that does not touch it has none. */
  readonly nearWall: number[] = [];
  /** One for each connected part, which is diffused alone: drops do not feel each other before they touch. */
  readonly jobs: Diffusion[];
  /** u at each sample, and at its mirror image in the wall. Set by `receive`. */
  readonly direct: Float64Array;
  readonly mirrored: Float64Array;

  private readonly nearByPart: number[][] = [];

  constructor(
    readonly surface: Surface,
    readonly normals: Float64Array,
    readonly sigma: number,
    { stencil, reach }: LineShape,
    private readonly mirrors: boolean,
  ) {
    const { points, mesh } = surface;
    const { count, at } = stencil;
    this.stencil = stencil;
    this.reach = reach * sigma;
    const spans = directionsOf(surface, normals, BLEND_HEIGHT * sigma);
    for (let c = 0; c < spans.length; c++) spans[c] *= this.reach;
    this.spans = spans;
    this.direct = new Float64Array(count * mesh.nodeCount);
    this.mirrored = new Float64Array(mirrors ? count * mesh.nodeCount : 0);
    const pieces = split(surface);
    this.jobs = partsOf(mesh).map((part, p) => {
      const near: number[] = [];
      for (const node of part.mesh.rim.length > 0 ? part.nodes : []) {
        if (points[3 * node + 2] - Math.abs(spans[3 * node + 2]) >= WALL_REACH * sigma) continue;
        near.push(node);
        this.nearWall.push(node);
      }
      this.nearByPart.push(near);
      const targets = new Float64Array(3 * count * (part.nodes.length + (mirrors ? near.length : 0)));
      let j = 0;
      const lay = (nodes: Iterable<number>, side: number): void => {
        for (const node of nodes) {
          for (let k = 0, c = 3 * node; k < count; k++) {
            targets[j++] = points[c] + at[k] * spans[c];
            targets[j++] = points[c + 1] + at[k] * spans[c + 1];
            targets[j++] = side * (points[c + 2] + at[k] * spans[c + 2]);
          }
        }
      };
      lay(part.nodes, 1);
      if (mirrors) lay(near, -1);
      return diffusionOf(pieces[p], sigma, targets);
    });
  }

  /** Takes the results of `jobs`. */
  receive(results: readonly Float64Array[]): void {
    const { count } = this.stencil;
    for (const [p, { nodes }] of partsOf(this.surface.mesh).entries()) {
      const values = results[p];
      let j = 0;
      for (const node of nodes) for (let k = 0; k < count; k++) this.direct[node * count + k] = values[j++];
      if (!this.mirrors) continue;
      for (const node of this.nearByPart[p])
        for (let k = 0; k < count; k++) this.mirrored[node * count + k] = values[j++];
    }
  }

  /** Coordinate `axis` of the point at parameter `t` of a node's line. */
  position(node: number, t: number, axis: number): number {
    return this.surface.points[3 * node + axis] + t * this.spans[3 * node + axis];
  }

  /** The furthest that the offsets move the surface along its normal, or the contact line along the wall. */
  largestMove(offsets: Float64Array): number {
    const { onWall } = this.surface.mesh;
    let most = 0;
    for (let i = 0; i < offsets.length; i++) {
      most = Math.max(most, Math.abs(offsets[i] * (onWall[i] ? this.reach : dot(this.spans, i, this.normals, i))));
    }
    return most;
  }
}
