// The solid's own indicator function, diffused: its surface near the liquid, as sources of the heat step.

import { grown } from '../../mesh/bounds-tree.js';
import { tripleAt } from '../../mesh/triple.js';
import { type Bounds, boundsOf } from '../../mesh/vector.js';
import type { Diffusion } from '../../nufft/diffuser.js';
import { gaussLegendre } from '../../numerics/gauss.js';
import { contourInCells } from '../../solid/contour.js';
import { type Face, PROBE_LENGTH, type Solid } from '../../solid/solid.js';
import { WALL_REACH } from './wall-term.js';

/** In σ: the side of a tile. Tiles lie on a lattice through the origin, so the field depends on no earlier step. */
const TILE = 7;
/** Facets along it. Their quadrature points are put on the true face. */
const FACETS = { 2: 28, 3: 10 };
/** A solid that is thinner than two facets gets more, up to this many times as many. */
const MOST_REFINING = 3;
const RULE = gaussLegendre(2);
const probe = new Float64Array(PROBE_LENGTH);

/** The part of a solid in an upright shaft: points, and their areas times the z component of the normal. */
interface Tile {
  points: number[];
  weights: number[];
}

/** Tiles serve from step to step. A solid keeps those of its last few σ and ranges of height. */
const shelves = new WeakMap<Solid, Map<string, Map<string, Tile>>>();
const MOST_SHELVES = 8;

function shelfOf(solid: Solid, key: string): Map<string, Tile> {
  const all = shelves.get(solid) ?? new Map<string, Map<string, Tile>>();
  const shelf = all.get(key) ?? new Map<string, Tile>();
  all.delete(key);
  shelves.set(solid, all.set(key, shelf));
  for (const oldest of all.keys()) if (all.size > MOST_SHELVES) all.delete(oldest);
  return shelf;
}

/** The shaft's own bottom is left to the heat step's floor, and upright facets weigh nothing. */
function tileOf(solid: Solid, low: number[], high: number[], dimension: 2 | 3): Tile {
  const side = high[0] - low[0];
  const refining = Math.ceil((2 * side) / FACETS[dimension] / solid.grainIn({ low, high }));
  const count = FACETS[dimension] * Math.max(1, Math.min(MOST_REFINING, refining));
  const counts = [count, count, count * Math.round((high[2] - low[2]) / side)];
  const { points, normals, cells, faces } = contourInCells(solid, { low, high }, dimension, counts);
  const tile: Tile = { points: [], weights: [] };
  const add = (face: Face | null, [x, y, z]: number[], weight: number): void => {
    if (Math.abs(weight) < 1e-9 * (side / count) ** (dimension - 1)) return;
    face?.project(x, y, z, probe);
    tile.points.push(...(face ? tripleAt(probe, 0) : [x, y, z]));
    tile.weights.push(weight);
  };
  // In 3D each two triangles are a quadrilateral a, b, c, d.
  for (let cell = 0; cell < faces.length; cell += dimension - 1) {
    const [a, b, c, d] = (dimension === 3 ? [0, 1, 2, 5] : [0, 1]).map((k) => 3 * cells[dimension * cell + k]);
    if (!faces[cell] && normals[a + 2] < 0) continue;
    for (const [i, u] of RULE.nodes.entries()) {
      const along = (from: number, to: number): number[] =>
        [0, 1, 2].map((k) => (1 - u) * points[from + k] + u * points[to + k]);
      if (dimension === 2) {
        add(faces[cell], along(a, b), RULE.weights[i] * (points[a] - points[b]));
        continue;
      }
      const [near, far] = [along(a, b), along(d, c)];
      for (const [j, v] of RULE.nodes.entries()) {
        const [dx, dy] = [0, 1].map(
          (k) => (1 - v) * (points[b + k] - points[a + k]) + v * (points[c + k] - points[d + k]),
        );
        const shadow = dx * (far[1] - near[1]) - dy * (far[0] - near[0]);
        add(
          faces[cell],
          near.map((part, k) => part + v * (far[k] - part)),
          RULE.weights[i] * RULE.weights[j] * shadow,
        );
      }
    }
  }
  return tile;
}

/** The solid's field at the targets. It costs only the tiles that they are near. */
export function solidDiffusionOf(solid: Solid, dimension: 2 | 3, sigma: number, targets: Float64Array): Diffusion {
  const [side, reach] = [TILE * sigma, WALL_REACH * sigma];
  const { low, high } = boundsOf(targets);
  const [bottom, top] = [Math.floor((low[2] - reach) / side), Math.ceil((high[2] + reach) / side)];
  const shelf = shelfOf(solid, `${sigma} ${bottom} ${top}`);
  const [first, last] = [-reach, reach].map((margin) => (at: number) => Math.floor((at + margin) / side));
  const [i0, j0] = [first(low[0]), dimension === 3 ? first(low[1]) : 0];
  const rows = dimension === 3 ? last(high[1]) - j0 + 1 : 1;
  const wanted = new Uint8Array((last(high[0]) - i0 + 1) * rows);
  for (let c = 0; c < targets.length; c += 3) {
    const [from, to] = dimension === 3 ? [first(targets[c + 1]), last(targets[c + 1])] : [0, 0];
    for (let i = first(targets[c]); i <= last(targets[c]); i++)
      for (let j = from; j <= to; j++) wanted[(i - i0) * rows + j - j0] = 1;
  }

  const tiles: Tile[] = [];
  for (const [k, isWanted] of wanted.entries()) {
    if (!isWanted) continue;
    const [i, j] = [i0 + Math.floor(k / rows), dimension === 3 ? j0 + (k % rows) : -0.5];
    const corner = (step: number, z: number): number[] => [(i + step) * side, (j + step) * side, z * side];
    const tile = shelf.get(`${i} ${j}`) ?? tileOf(solid, corner(0, bottom), corner(1, top), dimension);
    shelf.set(`${i} ${j}`, tile);
    tiles.push(tile);
  }
  return { dimension, sigma, ...sourcesWithin(tiles, grown({ low, high }, reach)), floor: bottom * side, targets };
}

/** Only the extent of the box along x and y counts, since a source stands for the whole column under it. */
function sourcesWithin(tiles: readonly Tile[], { low, high }: Bounds): Pick<Diffusion, 'sources' | 'weights'> {
  const most = tiles.reduce((sum, tile) => sum + tile.weights.length, 0);
  const [sources, weights] = [new Float64Array(3 * most), new Float64Array(most)];
  let count = 0;
  for (const tile of tiles) {
    const { points } = tile;
    for (let q = 0, c = 0; c < points.length; q++, c += 3) {
      if (points[c] < low[0] || points[c] > high[0] || points[c + 1] < low[1] || points[c + 1] > high[1]) continue;
      for (let k = 0; k < 3; k++) sources[3 * count + k] = points[c + k];
      weights[count++] = tile.weights[q];
    }
  }
  return { sources: sources.subarray(0, 3 * count), weights: weights.subarray(0, count) };
}
