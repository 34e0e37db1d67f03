// The surface that the kernels have in hand. One mesh is resident at a time, so memory is that of the largest drop.
// The stack holds, from the bottom: what one owner keeps between calls, the mesh with its points, and scratch.

import { atNodes, quadrature } from './element.js';
import { Workspace } from './kernels.js';
import type { Mesh, Surface } from './surface.js';

export class Resident extends Workspace {
  /** Whose memory is kept. */
  owner: object | null = null;
  private readonly bottom = this.kernels.mark();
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
