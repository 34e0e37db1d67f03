// A solid's surface in quadrilaterals of graded size: dual contouring on an octree (Ju et al. 2002).

import { inner, minus, plus, type Triple, tangentsOf, tripleAt } from '../mesh/triple.js';
import { pointOf } from '../solid/contour.js';
import { PROBE_LENGTH, type Solid } from '../solid/solid.js';

/** In cells: how near a crossing is put to the surface. */
const ON_SURFACE = 1e-4;
/** In cells: how far a cell's point may lie off the solid, as it should where that is curved. */
const STRAY = 0.04;
/** In the sizes that are asked for, which cells may exceed by √2. */
const SHEET_THICKNESS = 1.5;
/** The least cosine between the normals of a sheet, a cell apart. */
const SAME_SHEET = 0.8;
const MOST_ITERATIONS = 20;
/** Three indices of this many bits make one key. */
export const MOST_LEVELS = 17;
const KEY_BASE = 2 ** MOST_LEVELS + 1;
/** A cube's half diagonal, with room for a curved face's distance being a little too great. */
const CELL_RADIUS = 0.95;

export interface Lattice {
  origin: Triple;
  /** The side of the smallest cells. */
  unit: number;
  levels: number;
}

export interface Grading {
  /** The side that cells should have near a point. */
  sizeAt(point: Triple, side?: number): number;
  /** The middle of the nearest drop. */
  liquidNear(point: Triple): Triple;
}

interface Crossing {
  point: Triple;
  normal: Triple;
}

/** In the lattice's units. */
interface Cell {
  corner: Triple;
  side: number;
  parts: Cell[] | null;
  /** Whether the surface may pass through it. */
  crossed: boolean;
  crossings: Crossing[];
  /** Crossings of a sheet's padding. */
  padded: Triple[];
  point: number[] | null;
}

interface Node {
  place: Triple;
  distance: number;
  foot: Crossing;
  inside: boolean;
}

interface Edge {
  ends: [Node, Node];
  axis: number;
  /** Those around it, counter-clockwise about the axis. */
  cells: Cell[];
}

const AROUND = [
  [-0.5, -0.5],
  [0.5, -0.5],
  [0.5, 0.5],
  [-0.5, 0.5],
];

const crossingAt = (probe: Float64Array): Crossing => ({ point: tripleAt(probe), normal: tripleAt(probe, 1) });

const meanOf = (points: readonly Triple[]): Triple =>
  points.reduce((sum, point) => plus(sum, point, 1 / points.length), [0, 0, 0]);

class Octree {
  readonly leaves: Cell[] = [];
  private readonly root: Cell;
  private readonly nodes = new Map<number, Node>();
  private readonly probe = new Float64Array(PROBE_LENGTH);

  constructor(
    private readonly solid: Solid,
    private readonly lattice: Lattice,
    private readonly grading: Grading,
  ) {
    this.root = this.grow([0, 0, 0], 2 ** lattice.levels);
  }

  placeOf(indices: Triple, shift = 0): Triple {
    const { origin, unit } = this.lattice;
    return [
      origin[0] + unit * (indices[0] + shift),
      origin[1] + unit * (indices[1] + shift),
      origin[2] + unit * (indices[2] + shift),
    ];
  }

  private grow(corner: Triple, side: number): Cell {
    const [center, length] = [this.placeOf(corner, side / 2), side * this.lattice.unit];
    const crossed = Math.abs(this.solid.nearest(...center, this.probe)) < CELL_RADIUS * length;
    const cell: Cell = { corner, side, parts: null, crossed, crossings: [], padded: [], point: null };
    if (!crossed || side === 1 || length < Math.SQRT2 * this.grading.sizeAt(center, length)) {
      this.leaves.push(cell);
      return cell;
    }
    const half = side / 2;
    cell.parts = [];
    for (let k = 0; k < 8; k++) {
      cell.parts.push(
        this.grow([corner[0] + half * (k & 1), corner[1] + half * ((k >> 1) & 1), corner[2] + half * (k >> 2)], half),
      );
    }
    return cell;
  }

  private leafAt(at: Triple): Cell | null {
    let cell = this.root;
    if (Math.min(at[0], at[1], at[2]) < 0 || Math.max(at[0], at[1], at[2]) > cell.side) return null;
    while (cell.parts) {
      const { corner, side } = cell;
      let k = 0;
      for (let c = 0; c < 3; c++) if (at[c] > corner[c] + side / 2) k += 1 << c;
      cell = cell.parts[k];
    }
    return cell;
  }

  private cornersOf({ corner, side }: Cell): Node[] {
    const found: Node[] = [];
    for (let k = 0; k < 8; k++) {
      const at: Triple = [corner[0] + side * (k & 1), corner[1] + side * ((k >> 1) & 1), corner[2] + side * (k >> 2)];
      const key = (at[0] * KEY_BASE + at[1]) * KEY_BASE + at[2];
      let node = this.nodes.get(key);
      if (!node) {
        const place = this.placeOf(at);
        const distance = this.solid.nearest(...place, this.probe);
        node = { place, distance, foot: crossingAt(this.probe), inside: this.solid.contains(...place) };
        this.nodes.set(key, node);
      }
      found.push(node);
    }
    return found;
  }

  /** The edges of these leaves that the surface crosses and that no smaller cell divides, each once. */
  crossedEdgesOf(leaves: readonly Cell[]): Edge[] {
    const edges: Edge[] = [];
    const visited = new Set<Cell>();
    for (const leaf of leaves) {
      const corners = this.cornersOf(leaf);
      const { corner, side } = leaf;
      for (let k = 0; k < 8; k++) {
        for (let axis = 0; axis < 3; axis++) {
          const other = k | (1 << axis);
          if (other === k || corners[k].inside === corners[other].inside) continue;
          const cells = AROUND.map(([u, v]) => {
            const at: Triple = [
              corner[0] + side * (k & 1),
              corner[1] + side * ((k >> 1) & 1),
              corner[2] + side * (k >> 2),
            ];
            at[axis] += 0.5;
            at[(axis + 1) % 3] += u;
            at[(axis + 2) % 3] += v;
            return this.leafAt(at);
          });
          if (cells.every((cell) => cell && (cell.side > side || (cell.side === side && !visited.has(cell)))))
            edges.push({ ends: [corners[k], corners[other]], axis, cells: cells as Cell[] });
        }
      }
      visited.add(leaf);
    }
    return edges;
  }

  /** Newton's method on the distance, within a bracket. Padding has no surface, and takes the solid's nearest point. */
  crossingOn(without: Node, within: Node, axis: number): Crossing {
    const { probe } = this;
    const span = within.place[axis] - without.place[axis];
    const point: Triple = [...without.place];
    let bracketed = within.distance <= 0;
    let [low, high, t, distance] = [0, 1, 0, without.distance];
    probe.set([...without.foot.point, ...without.foot.normal]);
    for (let i = 0; i < MOST_ITERATIONS && Math.abs(distance) >= ON_SURFACE * Math.abs(span); i++) {
      if (distance < 0) [high, bracketed] = [t, true];
      else low = t;
      t -= distance / (span * probe[3 + axis]);
      if (!(t > low && t < high)) {
        if (!bracketed) return without.foot;
        t = (low + high) / 2;
      }
      point[axis] = without.place[axis] + t * span;
      distance = this.solid.nearest(...point, probe);
    }
    return crossingAt(probe);
  }

  /**
   * A sheet that is thinner than the cells would pass between their nodes, and panels so wide could not tell its sides
   * apart. So it is padded to this thickness, on the side away from the liquid, where the vapour hardly varies.
   */
  paddingAt({ point, normal }: Crossing): number {
    const { solid, probe } = this;
    if (inner(normal, minus(this.grading.liquidNear(point), point)) > 0) return 0;
    const thickness = SHEET_THICKNESS * this.grading.sizeAt(point);
    const behind = plus(point, normal, -thickness);
    if (solid.contains(...behind)) return 0;
    const goesOn = (tangent: Triple, step: number): boolean =>
      solid.nearest(...plus(plus(point, normal, thickness / 4), tangent, step), probe) < thickness / 2 &&
      inner(tripleAt(probe, 1), normal) > SAME_SHEET;
    const isSheet = tangentsOf(normal).every((tangent) => goesOn(tangent, thickness) || goesOn(tangent, -thickness));
    return isSheet ? Math.min(thickness, solid.nearest(...behind, probe)) : 0;
  }

  /** Counts the nodes in the padding as inside. Returns whether there was one. */
  pad(leaves: readonly Cell[]): boolean {
    const outside = new Set(leaves.flatMap((leaf) => this.cornersOf(leaf).filter(({ inside }) => !inside)));
    const padded = [...outside].filter(({ distance, foot }) => distance < this.paddingAt(foot));
    for (const node of padded) node.inside = true;
    return padded.length > 0;
  }

  /** Detail that is finer than the cell tilts the planes of its crossings at random, so they may meet anywhere. */
  pointIn({ corner, side, crossings, padded }: Cell): number[] {
    const { solid, probe } = this;
    if (crossings.length === 0) return meanOf(padded);
    const [low, length] = [this.placeOf(corner), side * this.lattice.unit];
    const [x, y, z] = pointOf(low, [length, length, length], crossings);
    const isInCell = [x, y, z].every((at, c) => Math.abs((at - low[c]) / length - 0.5) < 0.5 + STRAY);
    if (isInCell && Math.abs(solid.nearest(x, y, z, probe)) < STRAY * length) return [x, y, z];
    solid.nearest(...meanOf(crossings.map(({ point }) => point)), probe);
    return tripleAt(probe);
  }
}

/** Counter-clockwise from outside the solid, with no gaps but at the lattice's sides. Corners may repeat. */
export function contourGraded(solid: Solid, lattice: Lattice, grading: Grading): number[][][] {
  const tree = new Octree(solid, lattice, grading);
  const crossed = tree.leaves.filter((leaf) => leaf.crossed);
  const padded = tree.pad(crossed);
  const edges = tree.crossedEdgesOf(padded ? tree.leaves : crossed);
  for (const { ends, axis, cells } of edges) {
    const [within, without] = ends[0].inside ? ends : ends.toReversed();
    const { point, normal } = tree.crossingOn(without, within, axis);
    const padding = padded ? tree.paddingAt({ point, normal }) : 0;
    for (const cell of cells) {
      if (padding > 0) cell.padded.push(plus(point, normal, padding));
      else cell.crossings.push({ point, normal });
    }
  }
  return edges.map(({ ends, cells }) =>
    (ends[0].inside ? cells : cells.reverse()).map((cell) => {
      cell.point ??= tree.pointIn(cell);
      return cell.point;
    }),
  );
}
