// Joins lines, arcs and splines whose ends meet into closed outlines.

import { boundsOf, longerSide } from '../../../solid/pattern/outline/boxes.js';
import { Path } from '../../../solid/pattern/outline/path.js';
import { signedArea } from '../../../solid/pattern/polygon.js';

/** Ends meet within the first part of the extent. Those that are left over meet within the second, for rounded files. */
const [EXACT, ROUNDED] = [1e-7, 1e-4];
/** Directions and areas are taken from polygons within this part of each line's size. */
const ROUGH = 1e-3;

/** A cell of the search grid, in reaches: wide enough that most ends look in one. */
const CELL = 8;

/** Line k runs from end 2k to end 2k + 1. A walk along it is named by the end that it starts from. */
export function joinLoops(lines: readonly Path[]): { loops: Path[]; open: number } {
  const chains = lines.map((line) => line.flatten(ROUGH * longerSide(line.bounds))[0]);
  const ends = chains.flatMap((chain) => [...chain.slice(0, 2), ...chain.slice(-2)]);
  const extent = chains.reduce(
    (most, chain) => Math.max(most, longerSide(boundsOf(chain))),
    longerSide(boundsOf(ends)),
  );
  const nodes = Array.from({ length: ends.length / 2 }, (_, end) => end);
  if (!(extent > 0)) return { loops: [], open: 0 };
  merge([...nodes], ends, EXACT * extent, nodes);
  const degrees = new Int32Array(nodes.length);
  for (const node of nodes) degrees[node]++;
  merge(
    nodes.filter((node) => degrees[node] === 1),
    ends,
    ROUNDED * extent,
    nodes,
  );

  const isRing = (line: number): boolean => nodes[2 * line] === nodes[2 * line + 1];
  const loops = lines.filter((_, line) => isRing(line) && longerSide(boundsOf(chains[line])) > 2 * EXACT * extent);
  const kept = distinct(
    [...lines.keys()].filter((line) => !isRing(line)),
    chains,
    nodes,
  );
  // A line with the same face on both sides bounds nothing.
  const faceOf = new Int32Array(nodes.length);
  for (const [k, face] of facesOf(kept, chains, nodes).entries()) for (const walk of face) faceOf[walk] = k;
  const bounding = kept.filter((line) => faceOf[2 * line] !== faceOf[2 * line + 1]);
  for (const face of facesOf(bounding, chains, nodes)) {
    // The face outside each group of lines is its outline, and the only one that runs clockwise.
    if (signedArea(face.flatMap((walk) => (walk & 1 ? backwards(chains[walk >> 1]) : chains[walk >> 1]))) > 0) continue;
    loops.push(face.reduce((path, walk) => path.follow(lines[walk >> 1].contours[0], (walk & 1) === 1), new Path()));
  }
  return { loops, open: kept.length - bounding.length };
}

/** Gives each of some ends the node of an earlier one of them that is within reach. */
function merge(some: readonly number[], ends: readonly number[], reach: number, nodes: number[]): void {
  // The latest end in each cell of a grid, and for each end the one before it there.
  const latest = new Map<number, number>();
  const earlier = new Int32Array(nodes.length);
  const cellOf = (value: number, axis: number): number => Math.floor((value - ends[axis]) / (CELL * reach));
  // Cells that share a key only cost a comparison.
  const key = (i: number, j: number): number => (Math.imul(i, 40_507) + j) & 0x3fffffff;
  for (const end of some) {
    const [x, y] = [ends[2 * end], ends[2 * end + 1]];
    for (let i = cellOf(x - reach, 0); i <= cellOf(x + reach, 0); i++) {
      for (let j = cellOf(y - reach, 1); j <= cellOf(y + reach, 1); j++) {
        for (let other = latest.get(key(i, j)) ?? -1; other >= 0; other = earlier[other]) {
          if (Math.hypot(ends[2 * other] - x, ends[2 * other + 1] - y) <= reach) nodes[end] = other;
        }
      }
    }
    if (nodes[end] !== end) continue;
    const own = key(cellOf(x, 0), cellOf(y, 1));
    earlier[end] = latest.get(own) ?? -1;
    latest.set(own, end);
  }
}

/** Without lines that are drawn twice. */
function distinct(lines: readonly number[], chains: readonly number[][], nodes: readonly number[]): number[] {
  const between = new Map<number, number[]>();
  return lines.filter((line) => {
    const [from, to, chain] = [nodes[2 * line], nodes[2 * line + 1], chains[line]];
    const key = Math.min(from, to) * nodes.length + Math.max(from, to);
    const others = between.get(key) ?? [];
    const bulge = (from < to ? 1 : -1) * signedArea(chain);
    if (others.some((other) => Math.abs(other - bulge) <= ROUGH * Math.abs(bulge))) return false;
    between.set(key, [...others, bulge]);
    return true;
  });
}

/** The walks around each face of the drawing, which is on their left. */
function facesOf(lines: readonly number[], chains: readonly number[][], nodes: readonly number[]): number[][] {
  const heading = (walk: number): number => {
    const chain = chains[walk >> 1];
    const [from, to] = walk & 1 ? [chain.length - 2, chain.length - 4] : [0, 2];
    return Math.atan2(chain[to + 1] - chain[from + 1], chain[to] - chain[from]);
  };
  const walks = lines.flatMap((line) => [2 * line, 2 * line + 1]);
  walks.sort((a, b) => nodes[a] - nodes[b] || heading(b) - heading(a));
  const next = new Int32Array(nodes.length).fill(-1);
  for (let k = 0, first = 0; k < walks.length; k++) {
    const isLast = nodes[walks[k + 1]] !== nodes[walks[k]];
    next[walks[k] ^ 1] = walks[isLast ? first : k + 1];
    if (isLast) first = k + 1;
  }
  const faces: number[][] = [];
  for (const start of walks) {
    const face: number[] = [];
    for (let walk = start; next[walk] >= 0; ) {
      face.push(walk);
      [next[walk], walk] = [-1, next[walk]];
    }
    if (face.length > 0) faces.push(face);
  }
  return faces;
}

function backwards(chain: readonly number[]): number[] {
  return chain.map((_, i) => chain[chain.length - 2 - i + 2 * (i % 2)]);
}
