// Symmetric finite-element systems, factored as LDLᵀ by the multifrontal method over a nested dissection.
// There is no pivoting, so the signs of the pivots count the matrix's negative eigenvalues.

/** Elements per leaf of the dissection. */
const LEAF = 4;

interface Front {
  /** Nodes that this front eliminates come first; the rest pass to its parent. */
  nodes: Int32Array;
  eliminated: number;
  /** A leaf's elements, and the front's index of each of their nodes. */
  elements: number[];
  children: Front[];
  /** For each child, or each element of a leaf: where its nodes sit in this front. */
  places: Int32Array[];
  /** The packed lower triangle: L with D on its diagonal, then the Schur complement. */
  values: Float64Array;
}

export class FrontalSolver {
  private readonly fronts: Front[] = [];
  private readonly work: Float64Array;

  /** The list of elements is cut in half, again and again: put it in `bisectionOrder` first. */
  constructor(
    private readonly elements: Int32Array,
    private readonly nodesPerElement: number,
    nodeCount: number,
  ) {
    const uses = new Int32Array(nodeCount);
    for (const node of elements) uses[node]++;
    const all = Array.from({ length: elements.length / nodesPerElement }, (_, e) => e);
    this.dissect(all, uses, new Int32Array(nodeCount));
    this.work = new Float64Array(this.fronts.reduce((most, front) => Math.max(most, front.nodes.length), 0));
  }

  /** Builds the front for a set of elements. Returns it with how often the set uses each node that it passes on. */
  private dissect(set: number[], uses: Int32Array, scratch: Int32Array): [Front, number[]] {
    const count = this.nodesPerElement;
    const halves = set.length > LEAF ? halve(set).map((half) => this.dissect(half, uses, scratch)) : [];
    const lists =
      halves.length > 0
        ? halves.map(([child]) => child.nodes.subarray(child.eliminated))
        : set.map((e) => this.elements.subarray(e * count, (e + 1) * count));
    const seen: number[] = [];
    for (let l = 0; l < lists.length; l++) {
      for (let i = 0; i < lists[l].length; i++) {
        if (scratch[lists[l][i]] === 0) seen.push(lists[l][i]);
        scratch[lists[l][i]] += halves.length > 0 ? halves[l][1][i] : 1;
      }
    }
    const inner = seen.filter((node) => scratch[node] === uses[node]);
    const outer = seen.filter((node) => scratch[node] < uses[node]);
    const outerUses = outer.map((node) => scratch[node]);
    const nodes = Int32Array.from(inner.concat(outer));
    for (let i = 0; i < nodes.length; i++) scratch[nodes[i]] = i;
    const front: Front = {
      nodes,
      eliminated: inner.length,
      elements: halves.length > 0 ? [] : set,
      children: halves.map(([child]) => child),
      places: lists.map((list) => list.map((node) => scratch[node])),
      values: new Float64Array((nodes.length * (nodes.length + 1)) / 2),
    };
    for (const node of nodes) scratch[node] = 0;
    this.fronts.push(front);
    return [front, outerUses];
  }

  /** Factors the sum of the elements' square matrices. Returns the number of negative eigenvalues. */
  factor(matrices: Float64Array): number {
    let negatives = 0;
    for (const front of this.fronts) {
      gather(front, matrices, this.nodesPerElement);
      negatives += eliminate(front, this.work);
    }
    return negatives;
  }

  solve(right: Float64Array): Float64Array {
    const x = right.slice();
    const { work, fronts } = this;
    for (let f = 0; f < fronts.length; f++) sweepDown(fronts[f], x, work);
    for (let f = fronts.length - 1; f >= 0; f--) sweepUp(fronts[f], x, work);
    return x;
  }
}

/** Sums a leaf's element matrices, or the children's Schur complements. */
function gather({ values, places, children, elements }: Front, matrices: Float64Array, count: number): void {
  values.fill(0);
  for (let l = 0; l < elements.length; l++) {
    for (let a = 0; a < count; a++) addRow(values, places[l], a, matrices, (elements[l] * count + a) * count);
  }
  for (let l = 0; l < children.length; l++) {
    const { eliminated, values: from } = children[l];
    for (let a = 0; a < places[l].length; a++)
      addRow(values, places[l], a, from, rowStart(eliminated + a) + eliminated);
  }
}

/** Solves with a front's part of L and of D. */
function sweepDown({ nodes, eliminated, values }: Front, x: Float64Array, work: Float64Array): void {
  for (let i = 0; i < nodes.length; i++) {
    let sum = x[nodes[i]];
    const row = rowStart(i);
    for (let k = Math.min(i, eliminated) - 1; k >= 0; k--) sum -= values[row + k] * work[k];
    work[i] = sum;
    x[nodes[i]] = i < eliminated ? sum / values[row + i] : sum;
  }
}

/** Solves with a front's part of Lᵀ. */
function sweepUp({ nodes, eliminated, values }: Front, x: Float64Array, work: Float64Array): void {
  for (let i = 0; i < nodes.length; i++) work[i] = x[nodes[i]];
  for (let i = nodes.length - 1; i >= 0; i--) {
    const value = work[i];
    const row = rowStart(i);
    for (let k = Math.min(i, eliminated) - 1; k >= 0; k--) work[k] -= values[row + k] * value;
    x[nodes[i]] = value;
  }
}

function rowStart(row: number): number {
  return (row * (row + 1)) >> 1;
}

function halve(set: number[]): number[][] {
  return [set.slice(0, set.length >> 1), set.slice(set.length >> 1)];
}

/** An order of points in which each half, each quarter and so on is compact: cut at the longest axis's median. */
export function bisectionOrder(
  centres: Float64Array,
  set = Array.from({ length: centres.length / 3 }, (_, e) => e),
): number[] {
  if (set.length <= LEAF) return set;
  let axis = 0;
  let widest = -1;
  for (let c = 0; c < 3; c++) {
    let low = Infinity;
    let high = -Infinity;
    for (const e of set) {
      low = Math.min(low, centres[3 * e + c]);
      high = Math.max(high, centres[3 * e + c]);
    }
    if (high - low > widest) [axis, widest] = [c, high - low];
  }
  set.sort((a, b) => centres[3 * a + axis] - centres[3 * b + axis]);
  return halve(set).flatMap((half) => bisectionOrder(centres, half));
}

/** Adds the part of row `a` up to the diagonal, read from `offset` on, to a packed lower triangle. */
function addRow(values: Float64Array, places: Int32Array, a: number, from: Float64Array, offset: number): void {
  const i = places[a];
  for (let b = 0; b <= a; b++) {
    const j = places[b];
    values[i >= j ? rowStart(i) + j : rowStart(j) + i] += from[offset + b];
  }
}

/** Partial LDLᵀ, row by row. `scaled` holds the current row times D. Returns the number of negative pivots. */
function eliminate({ nodes, eliminated, values }: Front, scaled: Float64Array): number {
  let negatives = 0;
  for (let i = 0; i < nodes.length; i++) {
    const row = rowStart(i);
    const known = Math.min(i, eliminated);
    for (let j = 0; j < known; j++) {
      const other = rowStart(j);
      let sum = values[row + j];
      for (let k = 0; k < j; k++) sum -= scaled[k] * values[other + k];
      scaled[j] = sum;
      values[row + j] = sum / values[other + j];
    }
    let j = known;
    // Two rows at a time, which halves the loads of `scaled` and gives two independent sums.
    for (; j < i; j += 2) {
      const first = rowStart(j);
      const second = first + j + 1;
      let a = 0;
      let b = 0;
      for (let k = 0; k < known; k++) {
        a += scaled[k] * values[first + k];
        b += scaled[k] * values[second + k];
      }
      values[row + j] -= a;
      values[row + j + 1] -= b;
    }
    if (j === i) for (let k = 0; k < known; k++) values[row + i] -= scaled[k] * values[row + k];
    if (i < eliminated && !(values[row + i] > 0)) negatives++;
  }
  return negatives;
}
