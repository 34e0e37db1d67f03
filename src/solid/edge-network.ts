// The edges of an assembly, found on demand, block by block and flank by flank: the creases of each and its
// intersections with larger blocks, cut where other faces cross them, and kept where two bare faces meet.

import { BoundsTree, distanceToBounds, grown } from '../mesh/bounds-tree.js';
import { apart, cross, inner, plus, type Triple, tripleAt, unit } from '../mesh/triple.js';
import { type Bounds, boundsOf, boundsWithin, longestSide } from '../mesh/vector.js';
import { rootBetween } from '../numerics/root.js';
import type { Assembly } from './assembly.js';
import type { Block, BlockFace } from './block.js';
import { Cells } from './cells.js';
import { Edge, knotsBetween, OFF_MIDDLE } from './edge.js';
import { intersectionsOf } from './intersection.js';
import type { Curve } from './shapes/shape.js';
import { PROBE_LENGTH } from './solid.js';

/** An edge as it leaves a corner. */
export interface Ray {
  edge: Edge;
  forward: boolean;
}

/** One object for each corner. */
export type Corner = readonly Ray[];

type Sides = readonly [left: BlockFace, right: BlockFace];

/** Crossings of a face are looked for at steps of this share of its radius. */
const CROSSING_STEP = 0.1;

/** In grains. */
const SMALL_FACE = 32;

export class EdgeNetwork {
  private readonly byBlock = new Map<Block, { edges: Edge[]; tree: BoundsTree }>();
  private readonly byFlank = new Map<BlockFace, Edge[]>();
  private readonly corners = new Map<Edge, Corner[]>();
  private readonly byFace = new WeakMap<BlockFace, Edge[]>();
  private readonly probe = new Float64Array(PROBE_LENGTH);
  private readonly station = new Float64Array(6);
  readonly cells: Cells;

  constructor(readonly assembly: Assembly) {
    this.cells = new Cells(assembly, (box) => this.edgesIn(box));
  }

  /** As `BoundsTree.near`, over the edges that belong to one block. They lie within its bounds. */
  overEdgesOf(block: Block, x: number, y: number, z: number, reach: number, visit: (edge: Edge) => number): number {
    const { edges, tree } = this.of(block);
    let left = tree.near(x, y, z, reach, (i) => visit(edges[i]));
    return block.overFlanks(x, y, z, left, (flank) => {
      for (const edge of this.ofFlank(flank)) if (distanceToBounds(edge.bounds, x, y, z) <= left) left = visit(edge);
      return left;
    });
  }

  /** Each has found its nearest point. */
  edgesNear(x: number, y: number, z: number, reach: number): Edge[] {
    if (reach > this.cells.reach) return this.edgesAround(x, y, z, reach);
    const found: Edge[] = [];
    const { edges } = this.cells.at(x, y, z);
    for (let i = edges.next(0, x, y, z, reach); i >= 0; i = edges.next(i + 1, x, y, z, reach))
      if (edges.items[i].nearest(x, y, z) <= reach) found.push(edges.items[i]);
    return found;
  }

  /** The same, of the edges of one face. A small face keeps its own, so a long reach costs nothing among many shapes. */
  bordersNear(face: BlockFace, x: number, y: number, z: number, reach: number): Edge[] {
    const borders = (edge: Edge): boolean => edge.left === face || edge.right === face;
    if (longestSide(face.bounds) > SMALL_FACE * this.assembly.grain)
      return this.edgesNear(x, y, z, reach).filter(borders);
    const own = this.byFace.get(face) ?? this.edgesIn(face.bounds).filter(borders);
    this.byFace.set(face, own);
    return own.filter((edge) => edge.nearest(x, y, z) <= reach);
  }

  private edgesAround(x: number, y: number, z: number, reach: number): Edge[] {
    const found: Edge[] = [];
    const visit = (edge: Edge): number => {
      if (edge.nearest(x, y, z) <= reach) found.push(edge);
      return reach;
    };
    this.assembly.overBlocks(x, y, z, reach, (block) => this.overEdgesOf(block, x, y, z, reach, visit));
    return found;
  }

  edgesIn(box: Bounds): Edge[] {
    const wider = grown(box, this.assembly.samePlace);
    return this.assembly.blocksIn(box).flatMap((block) => {
      const { edges, tree } = this.of(block);
      const ofFlanks = block.flanksIn(wider).flatMap((flank) => this.ofFlank(flank));
      return [
        ...tree.meeting(wider).map((i) => edges[i]),
        ...ofFlanks.filter((edge) => boundsWithin(edge.bounds, wider, 0)),
      ];
    });
  }

  /** The corner at the start of an edge, or at its end. */
  cornerOf(edge: Edge, atStart: boolean): Corner {
    const known = this.corners.get(edge)?.[Number(atStart)];
    if (known) return known;
    const point = edge.pointAt(atStart ? edge.from : edge.to);
    const reach = this.assembly.cornerSize;
    const rays = this.edgesNear(...point, reach)
      .flatMap((other) => (other.closed ? [] : [true, false].map((forward) => ({ edge: other, forward }))))
      .filter((ray) => apart(ray.edge.pointAt(ray.forward ? ray.edge.from : ray.edge.to), point) <= reach);
    for (const ray of rays) {
      const ends = this.corners.get(ray.edge) ?? [];
      ends[Number(ray.forward)] = rays;
      this.corners.set(ray.edge, ends);
    }
    return rays;
  }

  private of(block: Block): { edges: Edge[]; tree: BoundsTree } {
    let known = this.byBlock.get(block);
    if (!known) {
      const edges = longestSide(block.bounds) < Infinity ? this.findEdges(block, block.array.piece.shape.creases) : [];
      known = { edges, tree: new BoundsTree(edges.map((edge) => edge.bounds)) };
      this.byBlock.set(block, known);
    }
    return known;
  }

  private ofFlank(face: BlockFace): Edge[] {
    const edges = this.byFlank.get(face) ?? this.findEdges(face.block, face.flank?.creases ?? [], face);
    this.byFlank.set(face, edges);
    return edges;
  }

  /** Those of one flank, or else of the block without its flanks. */
  private findEdges(block: Block, creases: readonly Curve[], flank?: BlockFace): Edge[] {
    const { assembly } = this;
    const edges = creases.flatMap((crease) =>
      this.bareStretches(block.curveOf(crease), block, (sides, present) => {
        // Where the creases of two blocks coincide, the later block has the edge.
        const rival = (face: BlockFace): boolean => face.block.isAfter(block) && hasCrease(face.block, present);
        // Where two corners of an outline touch, each has one of the two wedges there.
        const foreign = flank && !sides.includes(flank) && sides.every((face) => face.block === block && face.flank);
        return sides.some((face) => face.block === block) && !sides.some(rival) && !foreign;
      }),
    );
    const { bounds } = flank ?? block;
    for (const other of this.largerNeighbours(block, bounds)) {
      for (const theirs of other.facesIn(grown(bounds, assembly.samePlace))) {
        for (const own of flank ? [flank] : block.sheetsIn(grown(theirs.bounds, assembly.samePlace))) {
          const isNew = (sides: Sides, present: readonly BlockFace[]): boolean =>
            sides.includes(own) && sides.includes(theirs) && !hasCrease(block, present) && !hasCrease(other, present);
          for (const curve of intersectionsOf(own, theirs, assembly.samePlace)) {
            edges.push(...this.bareStretches(curve, null, isNew));
          }
        }
      }
    }
    return edges;
  }

  /** A slab under a large array thus never looks at its copies. */
  private largerNeighbours(block: Block, within: Bounds): Block[] {
    const found: Block[] = [];
    const box = grown(within, this.assembly.samePlace);
    const size = longestSide(block.array.piece.shape.bounds);
    for (const array of this.assembly.arrays) {
      const excess = longestSide(array.piece.shape.bounds) - size;
      if (excess > 0 || (excess === 0 && array.rank <= block.array.rank)) array.collect(box, found);
    }
    return found.filter((other) => other.array !== block.array || block.isAfter(other));
  }

  /** The faces of `home`, whose crease the curve is, cannot cross it. */
  private bareStretches(
    curve: Curve,
    home: Block | null,
    keep: (sides: Sides, present: readonly BlockFace[]) => boolean,
  ): Edge[] {
    const cuts = this.cutsOf(curve, home);
    const runs: { from: number; to: number; sides: Sides }[] = [];
    const same = (a: Sides, b: Sides): boolean => a[0] === b[0] && a[1] === b[1];
    for (let k = 0; k + 1 < cuts.length; k++) {
      const [from, to] = [cuts[k], cuts[k + 1]];
      curve.at(from + OFF_MIDDLE * (to - from), this.station);
      const [point, tangent] = [tripleAt(this.station), unit(tripleAt(this.station, 1))];
      const present = this.facesThrough(point);
      for (const sides of this.sidesAt(point, tangent, present)) {
        if (!keep(sides, present)) continue;
        const before = runs.findLast((run) => run.to === from && same(run.sides, sides));
        if (before) before.to = to;
        else runs.push({ from, to, sides });
      }
    }
    const [first, last] = [runs[0], runs[runs.length - 1]];
    if (
      curve.closed &&
      first !== last &&
      first.from === 0 &&
      last.to === curve.segments &&
      same(first.sides, last.sides)
    ) {
      last.to += first.to;
      runs.shift();
    }
    return runs.map(({ from, to, sides }) => new Edge(curve, from, to, ...sides));
  }

  /** The curve's ends, and between them the parameters at which it crosses a face, in order. */
  private cutsOf(curve: Curve, home: Block | null): number[] {
    const { assembly, station, probe } = this;
    const pointAt = (t: number): Triple => {
      curve.at(t, station);
      return tripleAt(station);
    };
    const knots = knotsBetween(0, curve.segments);
    const points = knots.map(pointAt);
    const found: number[] = [];
    for (let k = 0; k < curve.segments; k++) {
      const length = apart(points[k], points[k + 1]);
      const box = grown(
        boundsOf([...points[k], ...points[k + 1]]),
        (curve.straight ? 0 : 0.1 * length) + assembly.samePlace,
      );
      const seek = (level: (point: Triple) => number, radius: number, jumps = false): void => {
        const height = (t: number): number => level(pointAt(t));
        const search = (a: number, b: number, atA: number, atB: number): void => {
          const [onA, onB] = [Math.abs(atA) < assembly.samePlace, Math.abs(atB) < assembly.samePlace];
          const span = 1.1 * length * (b - a);
          if (Math.abs(atA) + Math.abs(atB) > span + assembly.samePlace && atA * atB >= 0) return;
          if (span > CROSSING_STEP * radius || (!curve.straight && b - a > 0.3)) {
            const atMiddle = height((a + b) / 2);
            if (onA && onB && Math.abs(atMiddle) < assembly.samePlace) return;
            search(a, (a + b) / 2, atA, atMiddle);
            search((a + b) / 2, b, atMiddle, atB);
          } else if (onA !== onB) found.push(onA ? a : b);
          else if (!onA && atA * atB < 0) {
            const root = rootBetween(height, a, b, atA, atB);
            // Half way round from its place, an arc's fence changes its sign by a jump.
            if (!jumps || Math.abs(height(root)) < assembly.samePlace) found.push(root);
          }
        };
        search(k, k + 1, level(points[k]), level(points[k + 1]));
      };
      for (const block of assembly.blocksIn(box)) {
        for (const face of block === home ? [] : block.facesIn(box)) {
          const known = found.length;
          seek((point) => face.project(...point, probe), face.sheet.radius);
          const { fences } = face.sheet;
          if (!fences) continue;
          for (const fence of fences) seek((point) => fence(...block.ownPoint(point)), Infinity, true);
          // Continued, a flank stays close to its neighbours, and would cut slivers off their edges.
          found.push(...found.splice(known).filter((t) => this.isOn(face, pointAt(t), 10 * assembly.samePlace)));
        }
      }
    }
    const cuts = [0];
    const isApart = (a: number, b: number): boolean =>
      b - a > 1 || apart(pointAt(a), pointAt(b)) > 10 * assembly.samePlace;
    for (const t of found.sort((a, b) => a - b)) {
      if (isApart(cuts[cuts.length - 1], t) && isApart(t, curve.segments)) cuts.push(t);
    }
    return [...cuts, curve.segments];
  }

  /** Bare or not. */
  private facesThrough([x, y, z]: Triple): BlockFace[] {
    const { samePlace } = this.assembly;
    const box = grown({ low: [x, y, z], high: [x, y, z] }, samePlace);
    return this.assembly
      .blocksIn(box)
      .flatMap((block) => block.facesIn(box))
      .filter((face) => this.isOn(face, [x, y, z], samePlace));
  }

  private isOn(face: BlockFace, [x, y, z]: Triple, slack: number): boolean {
    return Math.abs(face.project(x, y, z, this.probe)) < slack && face.holds(x, y, z, slack);
  }

  /**
   * The pairs of bare faces that enclose a wedge of free space around a curve. There are two where blocks touch along
   * a line.
   */
  private sidesAt(point: Triple, tangent: Triple, present: readonly BlockFace[]): Sides[] {
    const { assembly, probe } = this;
    const bareTowards = (side: number): { face: BlockFace; normal: Triple; inward: Triple }[] =>
      present.flatMap((face) => {
        face.project(...point, probe);
        const normal = tripleAt(probe, 1);
        const inward = plus([0, 0, 0], unit(cross(normal, tangent)), side);
        face.project(...plus(point, inward, assembly.beside), probe);
        return assembly.isBare(face, probe) ? [{ face, normal, inward }] : [];
      });
    const rights = bareTowards(-1);
    return bareTowards(1).flatMap((left): Sides[] => {
      const opening = ({ inward }: { inward: Triple }): number =>
        Math.atan2(-inner(inward, left.normal), -inner(inward, left.inward));
      const [right] = rights.toSorted((a, b) => opening(a) - opening(b));
      return right && right.face !== left.face ? [[left.face, right.face]] : [];
    });
  }
}

function hasCrease(block: Block, present: readonly BlockFace[]): boolean {
  return present.filter((face) => face.block === block).length > 1;
}
