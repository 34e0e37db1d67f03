// Panels in compact groups, and which groups act on each other directly.

import { BoundsTree } from '../mesh/bounds-tree.js';
import { apart, type Triple } from '../mesh/triple.js';
import { PANEL, type Panels } from './panels.js';

/** A drop is best left whole, as long as inverting its block costs no more than filling it. Smaller clusters are less close. */
const MOST_PANELS = { liquid: 128, solid: 64 };
/** Proxies stand for a cluster from this many of its radii on: more towards a smaller one, which it may all but hide. */
const APART = { least: 1.6, most: 3 };

export interface Cluster {
  center: Triple;
  radius: number;
  /** Its panels, which follow one another. */
  first: number;
  count: number;
  onSolid: boolean;
}

function clusterOf({ values }: Panels, first: number, count: number, onSolid: boolean): Cluster {
  const [start, end] = [PANEL.length * first, PANEL.length * (first + count)];
  const center: Triple = [0, 0, 0];
  for (let c = 0; c < 3; c++) {
    let low = Infinity;
    let high = -Infinity;
    for (let at = start + PANEL.target + c; at < end; at += PANEL.length) {
      if (values[at] < low) low = values[at];
      if (values[at] > high) high = values[at];
    }
    center[c] = (low + high) / 2;
  }
  const [x, y, z] = center;
  let squared = 0;
  for (let at = start; at < end; at += PANEL.length) {
    for (let k = at; k < at + PANEL.target; k += 3) {
      const own = (values[k] - x) ** 2 + (values[k + 1] - y) ** 2 + (values[k + 2] - z) ** 2;
      if (own > squared) squared = own;
    }
  }
  return { center, radius: Math.sqrt(squared), first, count, onSolid };
}

/** Groups the panels from `first` on, and reorders them so. Each group is halved across its longest side. */
export function clustersFrom(panels: Panels, first: number, onSolid: boolean): Cluster[] {
  const count = panels.count - first;
  const most = onSolid ? MOST_PANELS.solid : MOST_PANELS.liquid;
  if (count <= most) return count > 0 ? [clusterOf(panels, first, count, onSolid)] : [];
  const before = panels.values.slice(PANEL.length * first, PANEL.length * panels.count);
  const along = (panel: number, c: number): number => before[PANEL.length * panel + PANEL.target + c];
  let next = first;
  const split = (members: number[], parts: number): Cluster[] => {
    if (parts === 1) {
      for (const i of members)
        panels.values.set(before.subarray(PANEL.length * i, PANEL.length * (i + 1)), PANEL.length * next++);
      return [clusterOf(panels, next - members.length, members.length, onSolid)];
    }
    const sides = [0, 1, 2].map(
      (c) =>
        members.reduce((most, i) => Math.max(most, along(i, c)), -Infinity) -
        members.reduce((least, i) => Math.min(least, along(i, c)), Infinity),
    );
    const axis = sides.indexOf(Math.max(...sides));
    members.sort((a, b) => along(a, axis) - along(b, axis));
    const half = parts >> 1;
    const cut = Math.round((members.length * half) / parts);
    return [...split(members.slice(0, cut), half), ...split(members.slice(cut), parts - half)];
  };
  return split([...new Array(count).keys()], Math.ceil(count / most));
}

export function treeOf(clusters: readonly Cluster[]): BoundsTree {
  return new BoundsTree(clusters.map(({ center }) => ({ low: center, high: center })));
}

/** Of one cluster: those that act on it through their panels, with itself first, and those that do through proxies. */
export interface Neighbours {
  close: number[];
  apart: number[];
}

/** `reachOf` is the distance between centres beyond which the grid does all, or Infinity. */
export function neighboursOf(clusters: readonly Cluster[], reachOf: (cluster: number) => number): Neighbours[] {
  const tree = treeOf(clusters);
  const neighbours = clusters.map((_, i): Neighbours => ({ close: [i], apart: [] }));
  const searched = clusters.map(({ radius }, i) => Math.max(reachOf(i), (APART.most + 1) * radius));
  for (const [i, { center, radius }] of clusters.entries()) {
    tree.near(...center, searched[i], (j) => {
      // The one that searches further finds the pair.
      if (searched[j] < searched[i] || (searched[j] === searched[i] && j < i)) {
        const other = clusters[j];
        const [small, large] = [Math.min(radius, other.radius), Math.max(radius, other.radius)];
        const least = small + large * Math.min(APART.most, APART.least * Math.sqrt(large / small));
        const kind = apart(center, other.center) < least ? 'close' : 'apart';
        neighbours[i][kind].push(j);
        neighbours[j][kind].push(i);
      }
      return searched[i];
    });
  }
  return neighbours;
}
