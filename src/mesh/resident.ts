// The surface that the kernels have in hand. One mesh is resident at a time, so memory is that of the largest drop.
// The stack holds, from the bottom: the lasting room, what one owner keeps between calls, the mesh with its points,
// and scratch.

import { atNodes, quadrature } from './element.js';
import { Workspace } from './kernels.js';
import type { Mesh, Surface } from './surface.js';

/** So that a drop that gains a few nodes does not outgrow the lasting room. */
const HEADROOM = 1.25;

export class Resident extends Workspace {
  /** Whose memory is kept. */
  owner: object | null = null;
  private readonly floor = this.kernels.mark();
  private room: Float64Array = new Float64Array(0);
  private bottom = this.floor;
  private kept = this.bottom;
  private scratch = this.bottom;
  private mesh: Mesh | null = null;
  private points: Float64Array | null = null;
  private pointsAddress = 0;

  /** Takes a surface in hand, and frees the scratch of the last call. */
  load({ mesh, points }: Surface): this {
    this.loadMesh(mesh);
    if (points !== this.points) this.write(this.pointsAddress, points);
    this.points = points;
    return this;
  }

  /** Likewise, for kernels that read no point. */
  loadMesh(mesh: Mesh): this {
    if (mesh !== this.mesh) this.copyMesh(mesh);
    return this.clear();
  }

  /** Frees the scratch of the last call. */
  clear(): this {
    this.kernels.release(this.scratch);
    return this;
  }

  /** Frees everything, to make room for a new owner. */
  evict(): this {
    this.owner = this.mesh = null;
    this.kept = this.scratch = this.bottom;
    return this.clear();
  }

  /**
   * Part of a room that no eviction touches, and where kernels work on arrays in place. It may evict. Views of a memory
   * that is not shared would die as it grows, so there the room lies outside, and `addressOf` copies.
   */
  lasting(first: number, count: number): Float64Array {
    if (first + count > this.room.length) {
      const length = Math.ceil(HEADROOM * (first + count));
      if (this.module.isShared) {
        this.kernels.release(this.floor);
        this.kernels.reserve(8 * length);
        this.bottom = this.kernels.mark();
        this.room = this.reals.subarray(this.floor / 8, this.floor / 8 + length);
        this.evict();
      } else this.room = new Float64Array(length);
    }
    return this.room.subarray(first, first + count);
  }

  /** Keeps all that is reserved now, until the next eviction. */
  keepFor(owner: object): void {
    this.owner = owner;
    this.kept = this.scratch = this.kernels.mark();
  }

  private copyMesh(mesh: Mesh): void {
    const { kernels } = this;
    const { element, elementCount, nodeCount } = mesh;
    const { weights, shapes } = quadrature(element);
    this.mesh = this.points = null;
    kernels.release(this.kept);
    const tables = [this.pushReals(weights), this.pushReals(shapes), this.pushReals(atNodes(element).shapes)];
    kernels.setElement(element.dimension, element.nodeCount, tables[0], tables[1], tables[2]);
    const at = kernels.reserve(24 * nodeCount);
    kernels.setMesh(elementCount, nodeCount, this.pushInts(mesh.elements), this.pushBytes(mesh.onRim), at);
    kernels.findSeams();
    this.pointsAddress = at;
    this.scratch = kernels.mark();
    this.mesh = mesh;
  }
}

let shared: Resident | undefined;

export function resident(): Resident {
  shared ??= new Resident();
  return shared;
}
