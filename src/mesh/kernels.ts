// The WebAssembly module built from assembly/geometry, and its memory. Addresses are in bytes.

import { SharedKernels } from '../compute/threads/shared-kernels.js';
import { BackendError } from '../errors.js';
import { geometry } from '../generated/geometry.js';

type OfMembers = [heights: number, climbs: number, mirrored: number, cosines: number, composed: number, terms: number];

export interface Kernels {
  mark(): number;
  release(address: number): void;
  reserve(bytes: number): number;
  runRange(index: number, thread: number, loop: number): void;

  setElement(dimension: number, order: number, weights: number, shapesInside: number, shapesAtNodes: number): void;
  setMesh(elementCount: number, nodeCount: number, elements: number, onRim: number, points: number): void;
  findSeams(): void;
  integrate(x: number, y: number, z: number): number;
  findNormals(normals: number, jacobians: number): number;
  labelParts(labels: number): number;
  findNearestSources(sources: number, distances: number): void;
  smoothOffRim(values: number, width: number, passes: number): void;
  findLocalMinima(values: number, list: number): number;
  displace(directions: number, offsets: number, moved: number): void;
  largestMove(directions: number, offsets: number, normals: number): number;
  scaleHeights(points: number, nodes: number, count: number, scale: number): void;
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
  largestOffset(offsets: number): number;
  composeWedge(tables: number, count: number, at: number, fit: number, members: number, ...ofMembers: OfMembers): void;
  addTerms(series: number, count: number, nodes: number, members: number, terms: number, sign: number): void;
  volumeAfter(spans: number, offsets: number, floor: number): number;

  addPulls(marked: number, pressure: number, alongX: number, alongZ: number, originX: number, pulls: number): void;
  addSideMatrices(records: number, count: number, matrices: number): void;
  addViscosity(directions: number, amounts: number, matrices: number): void;
  assemble(directions: number, load: number, moments: number, momentCount: number, matrices: number, out: number): void;
  findFronts(): number;
  useFronts(block: number): void;
  reserveFactors(matrices: number): void;
  factor(damping: number, diagonal: number): number;
  solve(vector: number): void;
}

/** 16 MiB. Where memory is not shared, growing it makes the engine recompile all code that reads typed arrays. */
const FIRST_PAGES = 256;

function outOfMemory(bytes: number): never {
  throw new BackendError(`out of memory: a drop's mesh needs ${Math.ceil(bytes / 2 ** 20)} MiB`);
}

/** One instance of the kernels, with copies into and out of its stack. */
export class Workspace {
  readonly kernels: Kernels;
  protected readonly module: SharedKernels<Kernels>;
  private view!: Uint8Array;
  private words!: Int32Array;
  protected reals!: Float64Array;
  /** A shared memory has had one for each of its sizes, and all are still good. */
  private readonly buffers = new WeakSet<ArrayBufferLike>();

  constructor() {
    const host = {
      outOfMemory,
      grown: () => this.refresh(),
      runRanges: (count: number, loop: number) => this.module.parallelFor('runRange', count, loop),
    };
    this.module = new SharedKernels(geometry, host, FIRST_PAGES);
    this.kernels = this.module.exports;
    this.refresh();
  }

  private refresh(): void {
    const { buffer } = this.module.memory;
    this.buffers.add(buffer);
    this.view = new Uint8Array(buffer);
    this.words = new Int32Array(buffer);
    this.reals = new Float64Array(buffer);
  }

  /** Of values that a kernel only reads, or whose changes `copyReals` will fetch. They are copied unless they are here. */
  addressOf(values: Float64Array): number {
    return this.buffers.has(values.buffer) ? values.byteOffset : this.pushReals(values);
  }

  /** Likewise, for values that a kernel only writes. */
  roomFor(values: Float64Array): number {
    return this.buffers.has(values.buffer) ? values.byteOffset : this.kernels.reserve(values.byteLength);
  }

  write(address: number, values: ArrayLike<number>): void {
    this.reals.set(values, address >> 3);
  }

  pushReals(values: ArrayLike<number>): number {
    const address = this.kernels.reserve(8 * values.length);
    this.write(address, values);
    return address;
  }

  pushZeros(count: number): number {
    const address = this.kernels.reserve(8 * count);
    this.reals.fill(0, address >> 3, (address >> 3) + count);
    return address;
  }

  pushInts(values: ArrayLike<number>): number {
    const address = this.kernels.reserve(4 * values.length);
    this.words.set(values, address >> 2);
    return address;
  }

  pushBytes(values: Uint8Array): number {
    const address = this.kernels.reserve(values.length);
    this.view.set(values, address);
    return address;
  }

  real(address: number, index: number): number {
    return this.reals[(address >> 3) + index];
  }

  int(address: number, index: number): number {
    return this.words[(address >> 2) + index];
  }

  readReals(address: number, count: number): Float64Array {
    return this.reals.slice(address >> 3, (address >> 3) + count);
  }

  /** Fills `out`. */
  copyReals(address: number, out: Float64Array): void {
    if (address === out.byteOffset && this.buffers.has(out.buffer)) return;
    out.set(this.reals.subarray(address >> 3, (address >> 3) + out.length));
  }

  readInts(address: number, count: number): Int32Array {
    return this.words.slice(address >> 2, (address >> 2) + count);
  }

  readBytes(address: number, count: number): Uint8Array {
    return this.view.slice(address, address + count);
  }
}
