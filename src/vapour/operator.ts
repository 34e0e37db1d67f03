// The potential at every panel's target, from the strengths of all panels. Close clusters act panel by panel. The others
// act through their proxies, on the grid, with what the grid lacks at short range in sparse blocks.

import type { Backend } from '../compute/backend.js';
import { roundUp } from '../compute/program.js';
import { BackendError } from '../errors.js';
import { distanceToBounds } from '../mesh/bounds-tree.js';
import { longestSide } from '../mesh/vector.js';
import { type Cluster, type Neighbours, neighboursOf } from './clusters.js';
import { LongRange } from './long-range.js';
import { PANEL, type Panels } from './panels.js';
import { PROXY_RADIUS, type Proxies, proxiesOf } from './proxies.js';
import type { Resolution } from './resolution.js';
import { BlockMatrix, type Workspace } from './workspace.js';

/** Up to this many clusters, all pairs cost less than the least grid. */
const FEW_CLUSTERS = 64;
/** The grid then costs about what the sparse blocks do. */
const MODES_PER_PROXY = 8;
/** In the liquid's extents. What is further away has few clusters, which would only blow up the grid. */
const GRID_MARGIN = 0.25;
/** That extent leaves out this many clusters on each side. */
const MOST_STRAYS = 8;
/** Of the 2 GiB that the kernels can address, what the blocks may take. */
const MOST_BYTES = 1.9 * 2 ** 30;
const RECORD_BYTES = 64;

export class TooLargeError extends BackendError {}

export interface Layers {
  panels: Panels;
  clusters: readonly Cluster[];
  /** Whether all has an image under z = 0. */
  mirrored: boolean;
}

function gridMembers(clusters: readonly Cluster[]): number[] {
  const liquid = clusters.filter(({ onSolid }) => !onSolid);
  const sorted = [0, 1, 2].map((c) => Float64Array.from(liquid, ({ center }) => center[c]).sort());
  const strays = Math.min(MOST_STRAYS, liquid.length >> 4);
  const box = { low: sorted.map((all) => all[strays]), high: sorted.map((all) => all[all.length - 1 - strays]) };
  const margin = GRID_MARGIN * longestSide(box);
  const members = [...clusters.keys()].filter((i) => distanceToBounds(box, ...clusters[i].center) <= margin);
  return members.length > FEW_CLUSTERS ? members : [];
}

function proxyPoints(clusters: readonly Cluster[], { count, places }: Proxies): Float64Array {
  const points = new Float64Array(3 * count * clusters.length);
  let at = 0;
  for (const { center, radius } of clusters) {
    for (let k = 0; k < count; k++)
      for (let c = 0; c < 3; c++) points[at++] = center[c] + radius * places[c * count + k];
  }
  return points;
}

export class Operator {
  private readonly clusters: readonly Cluster[];
  private readonly proxies: Proxies;
  private readonly gridded: number[];
  private readonly grid: LongRange | null;
  /** Addresses: of each cluster's strengths and potentials, of its own block, and of the proxies' vectors. */
  private readonly inputs: number[];
  private readonly outputs: number[];
  private readonly ownBlocks: number[] = [];
  private readonly charges: number;
  private readonly potentials: number;
  private readonly toProxies: BlockMatrix;
  private readonly betweenProxies: BlockMatrix;
  private readonly toTargets: BlockMatrix;
  private readonly inverses: BlockMatrix;

  constructor(
    { panels, clusters, mirrored }: Layers,
    { degree, near, gridError }: Resolution,
    private readonly workspace: Workspace,
    private readonly backend: Pick<Backend, 'run'>,
  ) {
    const { heap, kernels } = workspace;
    const proxies = proxiesOf(degree);
    const gridded = gridMembers(clusters);
    const points = proxyPoints(
      gridded.map((i) => clusters[i]),
      proxies,
    );
    const grid =
      gridded.length > 0 ? new LongRange(points, mirrored, (MODES_PER_PROXY * points.length) / 3, gridError) : null;
    const onGrid = new Set(gridded);
    const neighbours = neighboursOf(clusters, (i) =>
      grid && onGrid.has(i) ? grid.reach + 2 * PROXY_RADIUS * clusters[i].radius : Infinity,
    );
    this.clusters = clusters;
    this.proxies = proxies;
    this.gridded = gridded;
    this.grid = grid;
    this.checkRoom(neighbours, panels.count);

    const { length } = clusters;
    const pairs = (kind: keyof Neighbours): number => neighbours.reduce((sum, own) => sum + own[kind].length, 0);
    const records = heap.reserve(RECORD_BYTES * length);
    const proxyBytes = 4 * proxies.count;
    this.inputs = clusters.map(({ count }) => heap.reserve(4 * count));
    this.outputs = clusters.map(({ count }) => heap.reserve(4 * count));
    this.charges = heap.reserve(proxyBytes * length);
    this.potentials = heap.reserve(proxyBytes * length);
    this.toProxies = new BlockMatrix(workspace, length, length);
    this.betweenProxies = new BlockMatrix(workspace, length, pairs('close') + pairs('apart'));
    this.toTargets = new BlockMatrix(workspace, length, pairs('close') + length);
    this.inverses = new BlockMatrix(workspace, length, length);
    for (const [i, cluster] of clusters.entries()) {
      const height = roundUp(cluster.count, 4);
      const { close, apart } = neighbours[i];
      this.toProxies.addRow(this.charges + proxyBytes * i, proxies.count);
      const toProxies = this.toProxies.addBlock(this.inputs[i], cluster.count);
      this.toTargets.addRow(this.outputs[i], height);
      const blocks = close.map((j) =>
        this.toTargets.addBlock(this.inputs[j], clusters[j].count, records + RECORD_BYTES * j),
      );
      this.ownBlocks.push(blocks[0]);
      const fromProxies = this.toTargets.addBlock(this.potentials + proxyBytes * i, proxies.count);
      this.betweenProxies.addRow(this.potentials + proxyBytes * i, proxies.count);
      for (const j of onGrid.has(i) ? [...close, ...apart] : apart)
        this.betweenProxies.addBlock(this.charges + proxyBytes * j, proxies.count, records + RECORD_BYTES * j);
      this.inverses.addRow(this.outputs[i], height);
      this.inverses.addBlock(this.inputs[i], cluster.count);
      const record = records + RECORD_BYTES * i;
      const [corners, targets] = this.pushPanels(panels, cluster, height);
      new Float64Array(heap.words.buffer, record, 4).set([...cluster.center, cluster.radius]);
      const flags = [Number(cluster.onSolid), Number(onGrid.has(i))];
      heap.words.set([corners, targets, cluster.count, height, ...flags, toProxies, fromProxies], record / 4 + 8);
    }

    kernels.parallelFor('weighProxies', length, records, heap.pushReals(proxies.lagrange), degree);
    kernels.parallelFor('fillPanelBlocks', length, records, this.toTargets.rows, Number(mirrored), near);
    const closeCounts = new Int32Array(length).map((_, i) => (onGrid.has(i) ? neighbours[i].close.length : 0));
    const series = grid?.series ?? new Float64Array();
    kernels.parallelFor(
      'fillProxyBlocks',
      length,
      records,
      this.betweenProxies.rows,
      heap.pushWords([...closeCounts]),
      heap.pushReals(proxies.places),
      Number(mirrored),
      heap.pushReals(series),
      series.length,
      grid?.reach ?? 0,
    );
  }

  async apply(strengths: Float64Array): Promise<Float64Array> {
    const { grid, gridded } = this;
    const { count } = this.proxies;
    this.load(strengths);
    this.toProxies.multiply();
    this.betweenProxies.multiply();
    if (grid) {
      const { reals } = this.workspace.heap;
      const charges = new Float32Array(count * gridded.length);
      for (let i = 0, at = 0; i < gridded.length; i++) {
        for (let k = 0, from = this.charges / 4 + count * gridded[i]; k < count; k++) charges[at++] = reals[from++];
      }
      const smooth = await grid.potentials(this.backend, charges);
      for (let i = 0, at = 0; i < gridded.length; i++) {
        for (let k = 0, to = this.potentials / 4 + count * gridded[i]; k < count; k++) reals[to++] += smooth[at++];
      }
    }
    this.toTargets.multiply();
    return this.read(strengths.length);
  }

  /** Adds to each panel's potential of itself, and then inverts each cluster's own block. */
  prepare(diagonal: Float64Array): void {
    const { heap, kernels } = this.workspace;
    for (const [i, { first, count }] of this.clusters.entries()) {
      const step = roundUp(count, 4) + 1;
      for (let k = 0; k < count; k++) heap.reals[this.ownBlocks[i] / 4 + step * k] += diagonal[first + k];
    }
    kernels.parallelFor('invertBlocks', this.clusters.length, this.toTargets.rows, this.inverses.rows);
  }

  /** The strengths that would give these potentials if each cluster were alone. */
  solveApart(potentials: Float64Array): Float64Array {
    this.load(potentials);
    this.inverses.multiply();
    return this.read(potentials.length);
  }

  private checkRoom(neighbours: readonly Neighbours[], panels: number): void {
    const { clusters } = this;
    const proxies = this.proxies.count;
    let bytes = 0;
    for (const [i, { close, apart }] of neighbours.entries()) {
      const columns = close.reduce((sum, j) => sum + clusters[j].count, clusters[i].count + 3 * proxies);
      bytes += 4 * (roundUp(clusters[i].count, 4) * columns + (close.length + apart.length) * proxies ** 2);
    }
    if (bytes <= MOST_BYTES) return;
    throw new TooLargeError(
      `the vapour field of ${panels} panels needs ${(bytes / 2 ** 30).toFixed(1)} GiB, and can have 2: ` +
        'loosen method.tolerance, or take fewer drops',
    );
  }

  /** Relative to the cluster's centre, so that f32 loses nothing to the distance from the origin. */
  private pushPanels({ values }: Panels, { first, count, center }: Cluster, height: number): [number, number] {
    const { heap } = this.workspace;
    const corners = heap.reserve(4 * PANEL.target * count);
    const targets = heap.reserve(12 * height);
    const { reals } = heap;
    for (let c = 0; c < 3; c++) {
      const middle = center[c];
      for (let i = 0; i < height; i++) {
        const at = PANEL.length * (first + Math.min(i, count - 1)) + c;
        reals[targets / 4 + c * height + i] = values[at + PANEL.target] - middle;
        if (i >= count) continue;
        for (let k = 0; k < PANEL.target; k += 3)
          reals[corners / 4 + PANEL.target * i + k + c] = values[at + k] - middle;
      }
    }
    return [corners, targets];
  }

  private load(vector: Float64Array): void {
    const { reals } = this.workspace.heap;
    for (const [i, { first, count }] of this.clusters.entries()) {
      for (let k = 0, to = this.inputs[i] / 4; k < count; k++) reals[to++] = vector[first + k];
    }
  }

  private read(length: number): Float64Array {
    const { reals } = this.workspace.heap;
    const vector = new Float64Array(length);
    for (const [i, { first, count }] of this.clusters.entries()) {
      for (let k = 0, from = this.outputs[i] / 4; k < count; k++) vector[first + k] = reals[from++];
    }
    return vector;
  }
}
