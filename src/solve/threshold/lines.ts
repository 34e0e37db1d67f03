// Target lines through a surface's nodes (Algorithm 3), and the heat field along them.

import { directionsOf } from '../../mesh/directions.js';
import { partsOf, split } from '../../mesh/parts.js';
import type { Surface } from '../../mesh/surface.js';
import { norm } from '../../mesh/vector.js';
import type { Diffusion } from '../../nufft/diffuser.js';
import { diffusionOf } from './sources.js';
import type { LineShape, Stencil } from './stencil.js';
import { WALL_REACH } from './wall-term.js';

/** Lines turn from the wall's plane to the normal over this many σ. */
const BLEND_HEIGHT = 2.5;
/** Below this many σ, their headings are averaged over this many rings of elements. */
const COMBED_HEIGHT = 1.5;
const COMBINGS = 3;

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

  private readonly nearByPart: Int32Array[] = [];

  constructor(
    readonly surface: Surface,
    readonly sigma: number,
    { stencil, reach }: LineShape,
    private readonly mirrors: boolean,
  ) {
    const { points, mesh } = surface;
    const { count } = stencil;
    this.stencil = stencil;
    this.reach = reach * sigma;
    const spans = directionsOf(surface, BLEND_HEIGHT * sigma);
    if (mesh.element.dimension === 3 && mesh.rim.length > 0) comb(surface, spans, COMBED_HEIGHT * sigma);
    for (let c = 0; c < spans.length; c++) spans[c] *= this.reach;
    this.spans = spans;
    this.direct = new Float64Array(count * mesh.nodeCount);
    this.mirrored = new Float64Array(mirrors ? count * mesh.nodeCount : 0);
    const pieces = split(surface);
    this.jobs = partsOf(mesh).map((part, p) => {
      const feelsWall = (node: number): boolean =>
        points[3 * node + 2] - Math.abs(spans[3 * node + 2]) < WALL_REACH * sigma;
      const near = part.mesh.rim.length > 0 ? part.nodes.filter(feelsWall) : new Int32Array(0);
      for (let i = 0; i < near.length; i++) this.nearWall.push(near[i]);
      this.nearByPart.push(near);
      const targets = new Float64Array(3 * count * (part.nodes.length + (mirrors ? near.length : 0)));
      this.lay(part.nodes, 1, targets, 0);
      if (mirrors) this.lay(near, -1, targets, 3 * count * part.nodes.length);
      return diffusionOf(pieces[p], sigma, targets);
    });
  }

  /** Writes the nodes' samples from `first` on; with a `side` of −1, their mirror images. */
  private lay(nodes: Int32Array, side: number, targets: Float64Array, first: number): void {
    const { spans } = this;
    const { points } = this.surface;
    const { count, at } = this.stencil;
    for (let i = 0, j = first; i < nodes.length; i++) {
      for (let k = 0, c = 3 * nodes[i]; k < count; k++) {
        targets[j++] = points[c] + at[k] * spans[c];
        targets[j++] = points[c + 1] + at[k] * spans[c + 1];
        targets[j++] = side * (points[c + 2] + at[k] * spans[c + 2]);
      }
    }
  }

  /** Takes the results of `jobs`. */
  receive(results: readonly Float64Array[]): void {
    const { count } = this.stencil;
    for (const [p, { nodes }] of partsOf(this.surface.mesh).entries()) {
      const values = results[p];
      scatter(values, 0, nodes, count, this.direct);
      if (this.mirrors) scatter(values, count * nodes.length, this.nearByPart[p], count, this.mirrored);
    }
  }

  /** Coordinate `axis` of the point at parameter `t` of a node's line. */
  position(node: number, t: number, axis: number): number {
    return this.surface.points[3 * node + axis] + t * this.spans[3 * node + axis];
  }
}

function scatter(values: Float64Array, first: number, nodes: Int32Array, count: number, out: Float64Array): void {
  for (let i = 0, j = first; i < nodes.length; i++) {
    for (let k = 0; k < count; k++) out[nodes[i] * count + k] = values[j++];
  }
}

/**
 * Where the contact line crosses a pattern edge it has steps finer than σ. Lines along their normals would cross each
 * other, or run along the smooth field and find no root. So low lines take their neighbourhood's heading.
 */
function comb({ mesh: { elements }, points }: Surface, directions: Float64Array, height: number): void {
  const sums = new Float64Array(directions.length);
  for (let pass = 0; pass < COMBINGS; pass++) {
    sums.fill(0);
    for (let e = 0; e < elements.length; e += 6) {
      if (points[3 * elements[e] + 2] > 3 * height) continue;
      let x = 0;
      let y = 0;
      for (let a = e; a < e + 6; a++) {
        x += directions[3 * elements[a]];
        y += directions[3 * elements[a] + 1];
      }
      for (let a = e; a < e + 6; a++) {
        sums[3 * elements[a]] += x;
        sums[3 * elements[a] + 1] += y;
      }
    }
    for (let c = 0; c < directions.length; c += 3) {
      if (points[c + 2] > height || !(sums[c] * directions[c] + sums[c + 1] * directions[c + 1] > 0)) continue;
      const scale = norm(directions[c], directions[c + 1], 0) / norm(sums[c], sums[c + 1], 0);
      directions[c] = scale * sums[c];
      directions[c + 1] = scale * sums[c + 1];
    }
  }
}
