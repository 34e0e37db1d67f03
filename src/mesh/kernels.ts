// The WebAssembly module built from assembly/geometry, and its memory. Addresses are in bytes.

import { BackendError } from '../errors.js';
import { geometry } from '../generated/geometry.js';

export interface Kernels {
  memory: WebAssembly.Memory;
  mark(): number;
  release(address: number): void;
  reserve(bytes: number): number;

  setElement(dimension: number, order: number, weights: number, shapesInside: number, shapesAtNodes: number): void;
  setMesh(elementCount: number, nodeCount: number, elements: number, onRim: number, points: number): void;
  integrate(x: number, y: number, z: number): number;
  findNormals(normals: number, jacobians: number): number;
  labelParts(labels: number): number;
  findNearestSources(sources: number, distances: number): void;
  smoothOffRim(values: number, width: number, passes: number): void;
  findLocalMinima(values: number, list: number): number;
  steepestStrain(directions: number, offsets: number): number;
  findSizes(normals: number, sizes: number, shortest: number, turn: number): void;
  sumFaults(sizes: number, jacobians: number, walled: boolean): number;
  remesh(
    sizes: number,
    normals: number,
    jacobians: number,
    rim: number,
    loopStarts: number,
    loops: number,
    fixed: number,
    walled: boolean,
    thorough: boolean,
  ): number;

  findRimNormals(directions: number, rim: number, length: number): void;
  turnToWall(directions: number, nodes: number, count: number, height: number): void;
  comb(directions: number, height: number, passes: number): void;
  scaleAll(values: number, count: number, factor: number): void;
  findLowLines(spans: number, nodes: number, count: number, height: number, list: number): number;
  makePatches(
    order: number,
    abscissae: number,
    elementCount: number,
    nodeCount: number,
    elements: number,
    onRim: number,
    points: number,
  ): number;
  makeCorners(patches: number, normals: number): number;
  elementAt(patches: number, node: number): number;
  projectPoint(patches: number, x: number, y: number, z: number, start: number): number;
  nearestCorner(corners: number, x: number, y: number, z: number, reach: number): number;
  furthestNode(from: number, to: number, corners: number, known: number, reach: number): number;
  findFacingSheets(patches: number, normals: number, reach: number, cosine: number, out: number): number;
  findFacingLines(
    points: number,
    tangents: number,
    nodes: number,
    along: number,
    starts: number,
    loops: number,
    reach: number,
    cosine: number,
    detour: number,
    out: number,
  ): void;

  findNearby(
    rim: number,
    rimCount: number,
    values: number,
    nodes: number,
    count: number,
    places: number,
    distances: number,
    means: number,
  ): void;
  findSources(sources: number, shadows: number): void;
  findLongElements(longest: number, list: number): number;
  findRoots(
    series: number,
    count: number,
    at: number,
    level: number,
    limits: number,
    limitCount: number,
    offsets: number,
  ): number;
  holdStrays(offsets: number): void;
  volumeAfter(spans: number, offsets: number, floor: number): number;

  addSideMatrices(records: number, count: number, matrices: number): void;
  assemble(directions: number, load: number, moments: number, momentCount: number, matrices: number, out: number): void;
  findFronts(): number;
  useFronts(block: number): void;
  reserveFactors(matrices: number): void;
  factor(damping: number, diagonal: number): number;
  solve(vector: number): void;
}

let compiled: WebAssembly.Module | undefined;

function compile(): WebAssembly.Module {
  const text = atob(geometry);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  try {
    return new WebAssembly.Module(bytes);
  } catch (cause) {
    throw new BackendError(`surfaces need WebAssembly with SIMD: ${cause}`, { cause });
  }
}

function outOfMemory(bytes: number): never {
  throw new BackendError(`out of memory: a drop's mesh needs ${Math.ceil(bytes / 2 ** 20)} MiB`);
}

/** One instance of the kernels, with copies into and out of its stack. */
export class Workspace {
  readonly kernels: Kernels;
  private view: Uint8Array;
  private words: Int32Array;
  private reals: Float64Array;

  constructor() {
    compiled ??= compile();
    this.kernels = new WebAssembly.Instance(compiled, { host: { outOfMemory } }).exports as unknown as Kernels;
    const { buffer } = this.kernels.memory;
    this.view = new Uint8Array(buffer);
    this.words = new Int32Array(buffer);
    this.reals = new Float64Array(buffer);
  }

  /** A memory that grows empties its old views. */
  private refresh(): void {
    if (this.view.length > 0) return;
    const { buffer } = this.kernels.memory;
    this.view = new Uint8Array(buffer);
    this.words = new Int32Array(buffer);
    this.reals = new Float64Array(buffer);
  }

  write(address: number, values: ArrayLike<number>): void {
    this.refresh();
    this.reals.set(values, address >> 3);
  }

  pushReals(values: ArrayLike<number>): number {
    const address = this.kernels.reserve(8 * values.length);
    this.write(address, values);
    return address;
  }

  pushZeros(count: number): number {
    const address = this.kernels.reserve(8 * count);
    this.refresh();
    this.reals.fill(0, address >> 3, (address >> 3) + count);
    return address;
  }

  pushInts(values: ArrayLike<number>): number {
    const address = this.kernels.reserve(4 * values.length);
    this.refresh();
    this.words.set(values, address >> 2);
    return address;
  }

  pushBytes(values: Uint8Array): number {
    const address = this.kernels.reserve(values.length);
    this.refresh();
    this.view.set(values, address);
    return address;
  }

  real(address: number, index: number): number {
    this.refresh();
    return this.reals[(address >> 3) + index];
  }

  int(address: number, index: number): number {
    this.refresh();
    return this.words[(address >> 2) + index];
  }

  readReals(address: number, count: number): Float64Array {
    this.refresh();
    return this.reals.slice(address >> 3, (address >> 3) + count);
  }

  /** Fills `out`. */
  copyReals(address: number, out: Float64Array): void {
    this.refresh();
    out.set(this.reals.subarray(address >> 3, (address >> 3) + out.length));
  }

  readInts(address: number, count: number): Int32Array {
    this.refresh();
    return this.words.slice(address >> 2, (address >> 2) + count);
  }

  readBytes(address: number, count: number): Uint8Array {
    this.refresh();
    return this.view.slice(address, address + count);
  }
}
