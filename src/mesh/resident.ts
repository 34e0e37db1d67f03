// The surface that the kernels have in hand, and the latest few before it, which stay where they are with their normals.
// The stack holds, from the bottom: the lasting room, the element's tables, rings of meshes and of surfaces, what one
// desk keeps between calls, and scratch.

import { roundUp } from '../compute/program.js';
import { atNodes, type Element, quadrature, TRIANGLE } from './element.js';
import type { Mesh, Surface } from './mesh.js';
import { Ring } from './ring.js';
import { Workspace } from './workspace.js';

/** So that a drop that gains a few nodes does not outgrow its room. */
const HEADROOM = 1.25;
/** Moving the rings costs more than pages that are never touched, so the lasting room is made for all that a step takes. */
const AHEAD = { times: 24, reals: 2 ** 24 };
/** Of each ring: a dozen small drops or more. For a large one they hold its mesh, and two surfaces. */
const LEAST_RING_BYTES = 2 ** 20;

/** Addresses. */
type HeldMesh = [elements: number, onRim: number, rim: number, loopStarts: number, seams: number];

interface HeldSurface {
  /** The normals and the Jacobians follow the points. */
  points: number;
  /** Once they have been found. */
  leastJacobian?: number;
}

function partsOf({ elements, nodeCount, rim, loopStarts }: Mesh): number[] {
  const bytes = [elements.byteLength, nodeCount, rim.byteLength, 4 * loopStarts.length, 4 + 2 * elements.byteLength];
  return bytes.map((count) => roundUp(count, 16));
}

const bytesOfSurface = ({ nodeCount, elementCount }: Mesh): number => roundUp(48 * nodeCount + 8 * elementCount, 16);

export class Resident extends Workspace {
  /** Whose memory is kept. */
  owner: object | null = null;
  /** Changes whenever the scratch is freed. */
  epoch = 0;
  private readonly floor = this.kernels.mark();
  private room: Float64Array = new Float64Array(0);
  private element: Element = TRIANGLE;
  private meshes = new Ring<Mesh, HeldMesh>(0, 0);
  private surfaces = new Ring<Surface, HeldSurface>(0, 0);
  private bottom = this.floor;
  private scratch = this.bottom;
  private mesh: Mesh | null = null;
  private surface: Surface | null = null;
  private held: HeldSurface = { points: 0 };

  /** Takes a surface in hand, and frees the scratch of the last call. */
  load(surface: Surface): this {
    this.loadMesh(surface.mesh);
    if (surface === this.surface) return this;
    this.held =
      this.surfaces.find(surface) ??
      this.surfaces.add(surface, bytesOfSurface(surface.mesh), (points) => {
        this.write(points, surface.points);
        return { points };
      });
    this.kernels.setPoints(this.held.points);
    this.surface = surface;
    return this;
  }

  /** Likewise, for kernels that read no point. */
  loadMesh(mesh: Mesh): this {
    this.clear();
    if (mesh === this.mesh) return this;
    this.mesh = this.surface = null;
    const held = (mesh.element === this.element && this.meshes.find(mesh)) || this.addMesh(mesh);
    this.pointAt(mesh, held);
    this.kernels.useSeams(held[4]);
    this.mesh = mesh;
    return this;
  }

  /** Of the surface in hand. */
  get points(): number {
    return this.held.points;
  }

  /** As in normals.ts. They are found on first use, which leaves the scratch as it is. */
  get normals(): number {
    const normals = this.points + 24 * (this.mesh as Mesh).nodeCount;
    this.held.leastJacobian ??= this.kernels.findNormals(normals, 2 * normals - this.points);
    return normals;
  }

  get jacobians(): number {
    return 2 * this.normals - this.points;
  }

  get leastJacobian(): number {
    return this.normals && (this.held.leastJacobian as number);
  }

  /** Frees the scratch of the last call. */
  clear(): this {
    this.kernels.release(this.scratch);
    this.epoch++;
    return this;
  }

  /** Frees what is kept. */
  evict(): this {
    this.owner = null;
    this.scratch = this.bottom;
    return this.clear();
  }

  /**
   * Part of a room that no eviction touches, and where kernels work on arrays in place. It may evict. Views of a memory
   * that is not shared would die as it grows, so there the room lies outside, and `addressOf` copies.
   */
  lasting(first: number, count: number): Float64Array {
    if (first + count > this.room.length) {
      const length = Math.ceil(Math.max(HEADROOM * (first + count), Math.min(AHEAD.times * count, AHEAD.reals)));
      if (this.module.isShared) {
        this.arrange(length, this.meshes.capacity, this.surfaces.capacity);
        this.room = this.view(this.floor, length);
      } else this.room = new Float64Array(length);
    }
    return this.room.subarray(first, first + count);
  }

  /** Keeps all that is reserved now, until the next eviction. */
  keepFor(owner: object): void {
    this.owner = owner;
    this.scratch = this.kernels.mark();
  }

  /** Lays the stack out anew. Only the lasting room keeps its contents. */
  private arrange(roomLength: number, ofMeshes: number, ofSurfaces: number): void {
    const { kernels, element } = this;
    const { weights, shapes } = quadrature(element);
    this.mesh = this.surface = null;
    // Should memory run out, the next mesh finds no room, and this is done again.
    this.meshes = new Ring(0, 0);
    kernels.release(this.floor);
    if (this.module.isShared) kernels.reserve(8 * roomLength);
    const tables = [this.pushReals(weights), this.pushReals(shapes), this.pushReals(atNodes(element).shapes)];
    kernels.setElement(element.dimension, element.nodeCount, tables[0], tables[1], tables[2]);
    this.surfaces = new Ring(kernels.reserve(ofSurfaces), ofSurfaces);
    this.meshes = new Ring(kernels.reserve(ofMeshes), ofMeshes);
    this.bottom = kernels.mark();
    this.evict();
  }

  private pointAt({ elementCount, nodeCount, loopStarts }: Mesh, [elements, onRim, rim, starts]: HeldMesh): void {
    this.kernels.setMesh(elementCount, nodeCount, elements, onRim, rim, starts, loopStarts.length - 1);
  }

  private addMesh(mesh: Mesh): HeldMesh {
    const parts = partsOf(mesh);
    const wanted = [parts.reduce((sum, bytes) => sum + bytes), 2 * bytesOfSurface(mesh)];
    if (mesh.element !== this.element || wanted[0] > this.meshes.capacity || wanted[1] > this.surfaces.capacity) {
      const [ofMeshes, ofSurfaces] = wanted.map((bytes) => roundUp(LEAST_RING_BYTES + HEADROOM * bytes, 16));
      this.element = mesh.element;
      this.arrange(
        this.room.length,
        Math.max(ofMeshes, this.meshes.capacity),
        Math.max(ofSurfaces, this.surfaces.capacity),
      );
    }
    return this.meshes.add(mesh, wanted[0], (elements) => {
      const onRim = elements + parts[0];
      const rim = onRim + parts[1];
      const loopStarts = rim + parts[2];
      const seams = loopStarts + parts[3];
      this.writeInts(elements, mesh.elements);
      this.writeBytes(onRim, mesh.onRim);
      this.writeInts(rim, mesh.rim);
      this.writeInts(loopStarts, mesh.loopStarts);
      const held: HeldMesh = [elements, onRim, rim, loopStarts, seams];
      this.pointAt(mesh, held);
      this.kernels.findSeams(seams);
      return held;
    });
  }
}

let shared: Resident | undefined;

export function resident(): Resident {
  shared ??= new Resident();
  return shared;
}

/** Room in the kernels' memory for the arrays of one step of one surface. The next desk takes it over. */
export class Desk {
  constructor(readonly surface: Surface) {
    resident().evict().load(surface).keepFor(this);
  }

  /** With the surface in hand, or a moved copy of it, and the scratch freed. */
  open(surface = this.surface): Resident {
    const memory = resident().load(surface);
    if (memory.owner !== this) throw new Error('a later step has taken over the memory of this one');
    return memory;
  }

  /** Keeps an array, with all else that has been reserved since the scratch was freed. */
  keep(address: number): number {
    resident().keepFor(this);
    return address;
  }
}
