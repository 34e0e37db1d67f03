// The preconditioner. Each cluster is solved alone, and its total charge is then corrected for the others' shielding.
// That takes the inverse of 1/r between all clusters, which Vecchia's approximation gives as a sparse Uᵀ·U: in a
// scattered order, each cluster depends only on the nearest few before it.

import { apart } from '../mesh/triple.js';
import { norm } from '../mesh/vector.js';
import { eliminate } from '../numerics/dense.js';
import { type Cluster, treeOf } from './clusters.js';
import type { Layers, Operator } from './operator.js';

const NEAREST = 16;
/** Clusters that all but coincide keep this share of their own potential, so that the factors stay positive. */
const LEAST_OWN = 0.05;

/** Weights over some clusters. */
interface Factor {
  members: number[];
  weights: Float64Array;
}

/** For each cluster, the nearest of those before it. */
function nearestBefore(clusters: readonly Cluster[]): number[][] {
  const found: number[][] = [];
  for (let end = 2; found.length < clusters.length; end *= 2) {
    const tree = treeOf(clusters.slice(0, end));
    for (let i = found.length; i < Math.min(end, clusters.length); i++) {
      const members: number[] = [];
      const distances: number[] = [];
      tree.near(...clusters[i].center, Infinity, (j) => {
        if (j < i) {
          const distance = apart(clusters[i].center, clusters[j].center);
          let k = Math.min(members.length, NEAREST - 1);
          for (; k > 0 && distances[k - 1] > distance; k--) {
            members[k] = members[k - 1];
            distances[k] = distances[k - 1];
          }
          members[k] = j;
          distances[k] = distance;
        }
        return members.length < NEAREST ? Infinity : distances[NEAREST - 1];
      });
      found.push(members);
    }
  }
  return found;
}

/** `capacities` are the charges at unit potential of the clusters alone, and 0 for those of solids. */
function factorsOf({ clusters, mirrored }: Layers, capacities: readonly number[]): Factor[] {
  const scattered = (i: number): number => (i * (Math.sqrt(5) - 1)) % 2;
  const order = [...clusters.keys()].filter((i) => capacities[i] > 0).sort((a, b) => scattered(a) - scattered(b));
  const potential = (i: number, j: number): number => {
    if (i === j) return 1 / capacities[i];
    const a = clusters[i].center;
    const b = clusters[j].center;
    const direct = 1 / norm(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
    const image = mirrored ? 1 / norm(a[0] - b[0], a[1] - b[1], a[2] + b[2]) : 0;
    // Balls that touch have this much, and clusters that interlock hardly more.
    return Math.min(direct + image, 1 / (capacities[i] + capacities[j]));
  };
  return nearestBefore(order.map((i) => clusters[i])).map((nearest, k) => {
    const members = [...nearest, k].map((m) => order[m]);
    const count = members.length;
    const matrix = new Float64Array(count * count);
    for (let a = 0; a < count; a++)
      for (let b = 0; b <= a; b++) matrix[a * count + b] = matrix[b * count + a] = potential(members[a], members[b]);
    const weights = new Float64Array(count);
    weights[count - 1] = 1;
    eliminate(matrix, weights);
    const last = weights[count - 1];
    const own = Math.max(1 / last, LEAST_OWN / capacities[order[k]]);
    for (let a = 0; a < count; a++) weights[a] /= last * Math.sqrt(own);
    return { members, weights };
  });
}

/** From potentials to about the strengths that give them. */
export function preconditionerOf(layers: Layers, operator: Operator): (potentials: Float64Array) => Float64Array {
  const { clusters, panels } = layers;
  const totalsOf = (strengths: Float64Array): number[] =>
    clusters.map(({ first, count, onSolid }) => {
      let sum = 0;
      for (let k = first; k < first + count; k++) sum += strengths[k];
      return onSolid ? 0 : sum;
    });
  const alone = operator.solveApart(new Float64Array(panels.count).fill(1));
  const capacities = totalsOf(alone);
  const factors = factorsOf(layers, capacities);
  return (potentials) => {
    const strengths = operator.solveApart(potentials);
    const totals = totalsOf(strengths);
    const shielded = new Float64Array(clusters.length);
    for (const { members, weights } of factors) {
      let sum = 0;
      for (let a = 0; a < members.length; a++) sum += (weights[a] * totals[members[a]]) / capacities[members[a]];
      for (let a = 0; a < members.length; a++) shielded[members[a]] += sum * weights[a];
    }
    for (const [i, { first, count }] of clusters.entries()) {
      const change = capacities[i] > 0 ? (shielded[i] - totals[i]) / capacities[i] : 0;
      for (let k = first; k < first + count; k++) strengths[k] += change * alone[k];
    }
    return strengths;
  };
}
