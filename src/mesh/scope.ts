// Scopes of the kernels' memory. A scope may take a surface in hand and reserve what it likes, and leaving it undoes both.
// So any function may be called within another's scope, whether or not it has its answer cached.
//
// The stack holds, from the bottom: the lasting room, rings of the latest meshes and surfaces, and the open scopes.

import { roundUp } from '../compute/program.js';
import type { Exports } from '../generated/geometry.js';
import { atNodes, type Element, quadrature } from './element.js';
import { type Bytes, type Ints, KernelMemory, type Reals } from './kernel-memory.js';
import type { Mesh, Surface } from './mesh.js';
import { Ring } from './ring.js';

/** So that a drop that gains a few nodes does not outgrow its room. */
const HEADROOM = 1.25;
/** Moving the rings costs more than pages that are never touched, so the lasting room is made for all that a step takes. */
const AHEAD = { times: 24, reals: 2 ** 24 };
/** Of each ring: a dozen small drops or more. For a large one they hold its mesh, and two surfaces. */
const LEAST_RING_BYTES = 2 ** 20;

interface HeldMesh {
  /** Puts it in the kernels' hand. */
  use(): void;
}

interface HeldSurface {
  points: Reals;
  normals: Reals;
  jacobians: Reals;
  /** Once they have been found. */
  leastJacobian?: number;
}

function tablesOf(element: Element): Float64Array[] {
  const [inside, own] = [quadrature(element), atNodes(element)];
  return [inside.weights, inside.shapes, own.shapes, inside.places, own.places];
}

function partsOfMesh({ element, elements, nodeCount, rim, loopStarts }: Mesh): number[] {
  const tables = tablesOf(element).map(({ byteLength }) => byteLength);
  return [
    elements.byteLength,
    nodeCount,
    rim.byteLength,
    4 * loopStarts.length,
    4 + 2 * elements.byteLength,
    ...tables,
  ];
}

const partsOfSurface = ({ nodeCount, elementCount }: Mesh): number[] => [
  24 * nodeCount,
  24 * nodeCount,
  8 * elementCount,
];
const bytesOf = (parts: readonly number[]): number => parts.reduce((sum, bytes) => sum + roundUp(bytes, 16), 0);

/** The memory as the innermost scope has it. */
export class Scope extends KernelMemory {
  private readonly floor = this.kernels.mark();
  private room: Float64Array = new Float64Array(0);
  private meshes = new Ring<Mesh, HeldMesh>(0, 0);
  private surfaces = new Ring<Surface, HeldSurface>(0, 0);
  /** The rings can grow only while no scope is open. Until then, what they cannot hold goes on the stack. */
  private readonly wanted = { meshes: 0, surfaces: 0 };
  private mesh: Mesh | null = null;
  private surface: Surface | null = null;
  private held: HeldSurface | null = null;
  /** Names each open scope. */
  private readonly open: number[] = [];
  private opened = 0;

  get id(): number {
    return this.open[this.open.length - 1];
  }

  isOpen(id: number): boolean {
    return this.open.includes(id);
  }

  /** Of the surface in hand. */
  get points(): Reals {
    return (this.held as HeldSurface).points;
  }

  /** As in normals.ts. */
  get normals(): Reals {
    return this.oriented().normals;
  }

  get jacobians(): Reals {
    return this.oriented().jacobians;
  }

  get leastJacobian(): number {
    return this.oriented().leastJacobian as number;
  }

  run<Result>(wantedMesh: Mesh | null, wantedSurface: Surface | null, work: (scope: Scope) => Result): Result {
    if (wantedMesh && wantedMesh !== this.mesh) this.makeRoomFor(wantedMesh);
    const { kernels, meshes, surfaces, mesh, surface, held, oracle, tracer } = this;
    const [meshPin, surfacePin] = [meshes.pin, surfaces.pin];
    const saved = kernels.enterScope();
    this.open.push(++this.opened);
    try {
      if (wantedMesh && wantedMesh !== mesh) this.takeMesh(wantedMesh);
      if (wantedSurface && wantedSurface !== this.surface) this.takeSurface(wantedSurface);
      return work(this);
    } finally {
      this.open.pop();
      kernels.leaveScope(saved);
      meshes.pin = meshPin;
      surfaces.pin = surfacePin;
      this.mesh = mesh;
      this.surface = surface;
      this.held = held;
      this.oracle = oracle;
      this.tracer = tracer;
    }
  }

  lasting(first: number, count: number): Float64Array {
    if (this.open.length > 0) throw new Error('the lasting room cannot be taken within a scope');
    if (first + count > this.room.length) {
      const length = Math.ceil(Math.max(HEADROOM * (first + count), Math.min(AHEAD.times * count, AHEAD.reals)));
      // Views of a memory that is not shared would die as it grows, so there the room lies outside.
      if (this.module.isShared) {
        this.arrange(length);
        this.room = this.viewOfRoom(this.floor, length);
      } else this.room = new Float64Array(length);
    }
    if (this.module.isShared) this.kernels.claim(this.floor + 8 * first, 8 * count);
    return this.room.subarray(first, first + count);
  }

  private oriented(): HeldSurface {
    const held = this.held as HeldSurface;
    held.leastJacobian ??= this.kernels.findNormals(held.normals, held.jacobians);
    return held;
  }

  private makeRoomFor(mesh: Mesh): void {
    const { wanted } = this;
    if (!this.meshes.has(mesh)) {
      wanted.meshes = Math.max(wanted.meshes, bytesOf(partsOfMesh(mesh)));
      wanted.surfaces = Math.max(wanted.surfaces, 2 * bytesOf(partsOfSurface(mesh)));
    }
    if (this.open.length === 0 && (wanted.meshes > this.meshes.capacity || wanted.surfaces > this.surfaces.capacity))
      this.arrange(this.module.isShared ? this.room.length : 0);
  }

  /** Lays the stack out anew. Only the lasting room keeps its contents. */
  private arrange(roomLength: number): void {
    const { kernels, wanted } = this;
    const ringFor = <Key extends object, Entry>(bytes: number): Ring<Key, Entry> => {
      const capacity = roundUp(LEAST_RING_BYTES + HEADROOM * bytes, 16);
      return new Ring(kernels.setAside(capacity), capacity);
    };
    // Should memory run out, the next mesh finds no room, and this is done again.
    this.meshes = new Ring(0, 0);
    this.surfaces = new Ring(0, 0);
    kernels.release(this.floor + roundUp(8 * (this.module.isShared ? this.room.length : 0), 16));
    kernels.setAside(Math.max(0, this.floor + 8 * roomLength - kernels.mark()));
    this.surfaces = ringFor(wanted.surfaces);
    this.meshes = ringFor(wanted.meshes);
  }

  /** In a ring if that has room, and else in this scope. `fill` gets an address for each part. */
  private place<Key extends object, Entry>(
    ring: Ring<Key, Entry>,
    key: Key,
    parts: readonly number[],
    fill: (addresses: number[]) => Entry,
  ): Entry {
    const laidFrom = (start: number): Entry => {
      let next = start;
      const addresses = parts.map((bytes) => {
        this.kernels.claim(next, bytes);
        next += roundUp(bytes, 16);
        return next - roundUp(bytes, 16);
      });
      return fill(addresses);
    };
    return ring.add(key, bytesOf(parts), laidFrom) ?? laidFrom(this.kernels.reserve(bytesOf(parts)));
  }

  private takeMesh(mesh: Mesh): void {
    const held =
      this.meshes.find(mesh) ?? this.place(this.meshes, mesh, partsOfMesh(mesh), (at) => this.layMesh(mesh, at));
    held.use();
    this.mesh = mesh;
    this.surface = this.held = null;
  }

  private layMesh(mesh: Mesh, addresses: readonly number[]): HeldMesh {
    const { kernels } = this;
    const { element, elementCount, nodeCount } = mesh;
    const [elements, , rim, starts, seams] = addresses as Ints[];
    const [onRim, loops] = [addresses[1] as Bytes, mesh.loopStarts.length - 1];
    const tables = addresses.slice(5) as Reals[];
    this.writeInts(elements, mesh.elements);
    this.writeBytes(onRim, mesh.onRim);
    this.writeInts(rim, mesh.rim);
    this.writeInts(starts, mesh.loopStarts);
    for (const [i, values] of tablesOf(element).entries()) this.write(tables[i], values);
    const point = (): void => {
      kernels.setElement(element.dimension, element.nodeCount, tables[0], tables[1], tables[2], tables[3], tables[4]);
      kernels.setMesh(elementCount, nodeCount, elements, onRim, rim, starts, loops);
    };
    point();
    kernels.findSeams(seams);
    return {
      use() {
        point();
        kernels.useSeams(seams);
      },
    };
  }

  private takeSurface(surface: Surface): void {
    this.held =
      this.surfaces.find(surface) ??
      this.place(this.surfaces, surface, partsOfSurface(surface.mesh), (addresses) => {
        const [points, normals, jacobians] = addresses as Reals[];
        this.write(points, surface.points);
        return { points, normals, jacobians };
      });
    this.kernels.setPoints(this.held.points);
    this.surface = surface;
  }
}

let shared: Scope | undefined;

function memory(): Scope {
  shared ??= new Scope();
  return shared;
}

/** A surface's points must not change once a kernel has seen them, for it stays in memory with its normals. */
export function withSurface<Result>(surface: Surface, work: (scope: Scope) => Result): Result {
  return memory().run(surface.mesh, surface, work);
}

/** For kernels that read no point. */
export function withMesh<Result>(mesh: Mesh, work: (scope: Scope) => Result): Result {
  return memory().run(mesh, null, work);
}

/** What is in hand stays so. */
export function withScratch<Result>(work: (scope: Scope) => Result): Result {
  return memory().run(null, null, work);
}

/** For kernels that take and give only numbers. */
export function plainKernels(): Exports {
  return memory().kernels;
}

/** Part of a room that outlasts all scopes, and where kernels work on arrays in place. */
export function lastingReals(first: number, count: number): Float64Array {
  return memory().lasting(first, count);
}
