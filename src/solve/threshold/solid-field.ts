// The solid's own heat field s along target lines, and the one smooth face that would have the same field there.

import { nodeNormals } from '../../mesh/normals.js';
import { inner, plus, type Triple, tripleAt } from '../../mesh/triple.js';
import type { Diffusion } from '../../nufft/diffuser.js';
import { normalQuantile } from '../../numerics/normal.js';
import { type Face, PROBE_LENGTH, type Solid } from '../../solid/solid.js';
import type { TargetLines } from './lines.js';
import { solidDiffusionOf } from './solid-sources.js';

/** In σ: half the step of the central differences. */
const DIFFERENCE = 0.3;
/** The field is known no closer than this to 0 or 1. */
const FAINTEST = 1e-7;
/** A direction nearer than this to the face's normal says nothing of its curvature. */
const LEAST_SINE = 0.1;
const [X, Y, Z]: Triple[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

const probe = new Float64Array(PROBE_LENGTH);

/** In units of σ. */
export interface SeenFace {
  /** Of the point above it. */
  height: number;
  /** The gradient of the height: a face's normal, and shorter where several faces are felt. */
  slope: Triple;
  /** Its curvature across the contact line. */
  bend: number;
}

/** In σ: the height above a plane at which its heat field has this value. */
function heightOf(field: number): number {
  return -normalQuantile(Math.max(FAINTEST, Math.min(1 - FAINTEST, field)));
}

/** One face alone, continued beyond its edges. `across` is the free surface's normal. */
export function faceAlone(face: Face, at: Triple, across: Triple, sigma: number): SeenFace {
  const height = face.project(at[0], at[1], at[2], probe) / sigma;
  const [xx, yy, zz, xy, xz, yz] = probe.subarray(6);
  const [slope, [x, y, z]] = [tripleAt(probe, 1), across];
  const turn = xx * x * x + yy * y * y + zz * z * z + 2 * (xy * x * y + xz * x * z + yz * y * z);
  const sineSquared = Math.max(LEAST_SINE ** 2, inner(across, across) - inner(across, slope) ** 2);
  return { height: height + (sigma * (xx + yy + zz)) / 2, slope, bend: (sigma * turn) / sineSquared };
}

export class SolidField {
  private readonly series: Float64Array;
  private readonly shapes: Omit<SeenFace, 'height'>[] = [];
  private readonly axes: Triple[];

  /** `faceAt` needs `withFaces`. */
  constructor(
    private readonly solid: Solid,
    private readonly lines: TargetLines,
    private readonly nodes: readonly number[],
    private readonly withFaces: boolean,
  ) {
    this.series = new Float64Array(nodes.length * lines.stencil.count);
    this.axes = lines.surface.mesh.element.dimension === 3 ? [X, Y, Z] : [X, Z];
  }

  /** A node's targets are the samples of its line, and then a pair along each axis and along the surface's normal. */
  diffusion(): Diffusion {
    const { stencil, sigma, surface, spans } = this.lines;
    const normals = nodeNormals(surface);
    const pairs = this.withFaces ? this.axes.length + 1 : 0;
    const targets = new Float64Array(3 * this.nodes.length * (stencil.count + 2 * pairs));
    let next = 0;
    const add = (node: number, way: Triple, length: number): void => {
      for (let c = 0; c < 3; c++) targets[next++] = surface.points[3 * node + c] + length * way[c];
    };
    for (const node of this.nodes) {
      const span = tripleAt(spans, node);
      for (let k = 0; k < stencil.count; k++) add(node, span, stencil.at[k]);
      for (let pair = 0; pair < pairs; pair++) {
        const way = pair < this.axes.length ? this.axes[pair] : tripleAt(normals, node);
        add(node, way, -DIFFERENCE * sigma);
        add(node, way, DIFFERENCE * sigma);
      }
    }
    return solidDiffusionOf(this.solid, surface.mesh.element.dimension, sigma, targets);
  }

  receive(field: Float64Array): void {
    const { stencil } = this.lines;
    const each = field.length / this.nodes.length;
    for (let i = 0; i < this.nodes.length; i++) {
      const own = field.subarray(i * each, (i + 1) * each);
      stencil.add(own.subarray(0, stencil.count), this.series, i * stencil.count);
      if (!this.withFaces) continue;
      const ends = own.subarray(stencil.count).map(heightOf);
      const rise = (pair: number): number => (ends[2 * pair + 1] - ends[2 * pair]) / (2 * DIFFERENCE);
      const slope = this.axes.reduce<Triple>((sum, axis, pair) => plus(sum, axis, rise(pair)), [0, 0, 0]);
      const last = this.axes.length;
      const turn = (ends[2 * last] - 2 * heightOf(own[stencil.count >> 1]) + ends[2 * last + 1]) / DIFFERENCE ** 2;
      this.shapes[i] = { slope, bend: turn / Math.max(LEAST_SINE ** 2, 1 - rise(last) ** 2) };
    }
  }

  /** At a place on the line of one of the nodes, which is given by its index among them. */
  at(index: number, t: number): number {
    const { stencil } = this.lines;
    return stencil.value(this.series, index * stencil.count, t);
  }

  faceAt(index: number, t: number): SeenFace {
    const { slope, bend } = this.shapes[index];
    return { height: heightOf(this.at(index, t)), slope, bend };
  }
}
