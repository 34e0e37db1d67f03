// What a 3D surface wets, as a closed outline on each face: its contact line, and the wet stretches of the face's edges.
// Edges are wet from where the line crosses them, on through corners, and wherever an outline encloses them.

import { grown, overlapOf } from '../../mesh/bounds-tree.js';
import { rimPoint } from '../../mesh/rim.js';
import type { Surface } from '../../mesh/surface.js';
import { apart, cross, inner, minus, type Triple, times, tripleAt, unit } from '../../mesh/triple.js';
import { type Bounds, boundsOf, boundsWithin, longestSide } from '../../mesh/vector.js';
import type { Block, BlockFace } from '../block.js';
import { type Edge, knotsBetween, OFF_MIDDLE } from '../edge.js';
import type { Corner, Ray } from '../edge-network.js';
import { line } from '../shapes/curves.js';
import { PROBE_LENGTH } from '../solid.js';
import { enclosureOf } from './enclosure.js';
import { type Ground, OpenBaseError } from './ground.js';
import { addStroke, isPlate, type Outlines, type Stroke, strokeOf } from './stroke.js';

/** In lengths of a rim edge: its middle node is on an edge of the solid if it is this near. */
const ON_EDGE = 1e-6;
/** Liquid that reaches more edges than this has run off along an endless array. */
const MOST_WET_EDGES = 1e6;
/** So many edges that join up far from the liquid are no part of its base, but the dry outline of a mask. */
const MOST_FAR_EDGES = 1000;
/** The search for the far shore of a wet plate widens fourfold this often. */
const MOST_WIDENINGS = 6;
/** It ends sooner among so many edges, since each widening sees sixteen times more of an array. */
const MOST_EDGES_IN_SIGHT = 100;

/** The edge is wet from here on, forwards or backwards. */
interface Crossing {
  at: number;
  forward: boolean;
}

export class WetRegion {
  readonly outlines: Outlines = new Map();
  /** The wet ranges of each edge that has been reached. One that the line only runs along has none. */
  readonly stretches = new Map<Edge, [from: number, to: number][]>();
  private readonly crossings = new Map<Edge, Crossing[]>();
  /** On each face, the longest edge of the line that crosses to another, squared. */
  private readonly atCrossings = new Map<BlockFace, number>();
  private readonly reached = new Set<Corner>();
  private readonly onward: Ray[] = [];
  private readonly unsearched = new Set<BlockFace>();
  private extent: Bounds | undefined;
  private readonly probe = new Float64Array(PROBE_LENGTH);

  constructor(
    private readonly ground: Ground,
    private readonly surface: Surface,
  ) {
    const { rim, loopStarts } = surface.mesh;
    const pinned = new Map<Edge, BlockFace>();
    const strokes = Array.from({ length: rim.length / 3 }, (_, edge) =>
      strokeOf({ straight: false, at: (t, out) => rimPoint(surface, edge, t, out) }, 0, 1, rim[3 * edge]),
    );
    const faces = strokes.map((stroke, edge) =>
      this.faceUnder(stroke, tripleAt(surface.points, rim[3 * edge + 1]), pinned),
    );
    for (let loop = 0; loop + 1 < loopStarts.length; loop++) {
      for (let edge = loopStarts[loop]; edge < loopStarts[loop + 1]; edge++) {
        const before = edge > loopStarts[loop] ? edge - 1 : loopStarts[loop + 1] - 1;
        this.add(faces[edge], strokes[edge]);
        if (faces[before] === faces[edge]) continue;
        let reach = 0;
        for (const i of [before, edge]) {
          const length = apart(strokes[i].start, strokes[i].end);
          reach = Math.max(reach, length);
          this.atCrossings.set(faces[i], Math.max(this.atCrossings.get(faces[i]) ?? 0, length ** 2));
        }
        this.cross(strokes[edge].start, faces[before], faces[edge], reach);
      }
    }
    for (const [edge, crossings] of this.crossings) this.wetBetween(edge, crossings);
    // The top of a mask may have edges without number, and those far from the liquid need no telling.
    for (const [edge, face] of pinned) if (this.isNear(edge)) this.dryFrom(edge, face, pinned);
    this.flood();
    this.searchFaces();
  }

  /** Wets a body of a block that the liquid surrounds, with all that touches it. */
  immerse(body: Bounds, block: Block): void {
    for (const edge of this.ground.network.edgesIn(body)) {
      if (edge.left.block === block || edge.right.block === block) this.onward.push({ edge, forward: true });
    }
    this.flood();
    this.searchFaces();
    const [face] = block.faces;
    if (block.faces.length > 1 || this.outlines.has(face)) return;
    face.project(...tripleAt(block.bounds.high), this.probe);
    if (this.ground.network.assembly.isBare(face, this.probe)) this.outlines.set(face, []);
  }

  /** Within the liquid's own extent of it. */
  private isNear({ bounds }: Edge): boolean {
    this.extent ??= boundsOf(this.surface.points);
    return boundsWithin(bounds, this.extent, longestSide(this.extent));
  }

  private add(face: BlockFace, stroke: Stroke): void {
    addStroke(this.outlines, face, stroke);
    this.unsearched.add(face);
  }

  /** Along an edge, it is the face on the wet side. */
  private faceUnder({ start, end }: Stroke, middle: Triple, pinned: Map<Edge, BlockFace>): BlockFace {
    const { ground, probe } = this;
    const within = ON_EDGE * apart(start, end) + ground.network.assembly.samePlace;
    let [point, faces] = [middle, ground.facesAt(...middle, within)];
    if (faces.length === 0) {
      ground.nearest(...middle, probe);
      point = tripleAt(probe);
      faces = ground.facesAt(...point, within);
    }
    if (faces.length === 0) throw new OpenBaseError('lies on no face', middle);
    // An edge of the line may touch one of the solid's with its middle alone, or bulge over it.
    const [first, last] = [ground.facesAt(...start, within), ground.facesAt(...end, within)];
    const shared = first.filter((face) => last.includes(face));
    const common = faces.filter((face) => shared.includes(face));
    if (common.length === 1) return common[0];
    if (common.length === 0 && shared.length === 1) return shared[0];
    const heading = unit(minus(end, start));
    const leans = ground.network
      .edgesNear(...point, within)
      .map((edge) => ({ edge, lean: inner(unit(tripleAt(edge.found, 1)), heading) }));
    if (leans.length === 0) return faces[0];
    const { edge, lean } = leans.reduce((a, b) => (Math.abs(b.lean) > Math.abs(a.lean) ? b : a));
    const face = lean > 0 ? edge.left : edge.right;
    if (Math.abs(lean) > 0.9) pinned.set(edge, face);
    return face;
  }

  /** An edge that the line runs along and never crosses is dry, and so are the face's next edges, up to a crossing. */
  private dryFrom(edge: Edge, face: BlockFace, onward: Map<Edge, BlockFace>): void {
    if (this.stretches.has(edge)) return;
    this.stretches.set(edge, []);
    for (const atStart of edge.closed || isPlate(face) ? [] : [true, false]) {
      const corner = this.ground.network.cornerOf(edge, atStart);
      if (this.reached.has(corner)) continue;
      for (const { edge: next } of corner) if (next.left === face || next.right === face) onward.set(next, face);
    }
  }

  /** The line passes from one face to another at this vertex. If that is not on their edge, a spur leads there. */
  private cross(vertex: Triple, before: BlockFace, after: BlockFace, reach: number): void {
    const { ground } = this;
    const { cornerSize } = ground.network.assembly;
    if (this.crossWithin(vertex, before, after, cornerSize) || this.crossWithin(vertex, before, after, reach)) return;
    const edges = ground.network.edgesNear(...vertex, reach);
    const meets = (a: BlockFace, b: BlockFace): boolean =>
      edges.some(({ left, right }) => (left === a && right === b) || (left === b && right === a));
    const skipped = ground.facesAt(...vertex, reach).find((face) => meets(before, face) && meets(face, after));
    if (skipped && this.crossWithin(vertex, before, skipped, reach) && this.crossWithin(vertex, skipped, after, reach))
      return;
    throw new OpenBaseError('jumps between faces that do not meet', vertex);
  }

  private crossWithin(vertex: Triple, before: BlockFace, after: BlockFace, reach: number): boolean {
    const { network } = this.ground;
    const { samePlace, cornerSize } = network.assembly;
    const places = network
      .edgesNear(...vertex, reach)
      .filter(({ left, right }) => left === after || right === after)
      .map((edge) => ({ edge, at: edge.foundAt, point: tripleAt(edge.found) }))
      .sort((a, b) => apart(a.point, vertex) - apart(b.point, vertex));
    for (const { edge, at, point } of places) {
      const end = edge.closed ? -1 : [edge.from, edge.to].findIndex((t) => apart(edge.pointAt(t), point) < cornerSize);
      if (end >= 0) {
        if (!this.turnAt(network.cornerOf(edge, end === 0), before, after)) continue;
      } else if (edge.left === before || edge.right === before) this.mark(edge, at, edge.right === after);
      else continue;
      if (apart(point, vertex) > samePlace) {
        this.add(before, strokeOf(line(vertex, point), 0, 1));
        this.add(after, strokeOf(line(point, vertex), 0, 1));
      }
      return true;
    }
    return false;
  }

  private mark(edge: Edge, at: number, forward: boolean): void {
    this.crossings.set(edge, [...(this.crossings.get(edge) ?? []), { at, forward }]);
  }

  /** The wet edges at a corner are those passed in turning left from the face ahead to the face behind. */
  private turnAt(corner: Corner, before: BlockFace, after: BlockFace): boolean {
    const wet: Ray[] = [];
    for (let face = after; face !== before; ) {
      const ray = corner.find(({ edge, forward }) => (forward ? edge.right : edge.left) === face);
      if (!ray || wet.includes(ray)) return false;
      wet.push(ray);
      face = ray.forward ? ray.edge.left : ray.edge.right;
    }
    this.reached.add(corner);
    for (const { edge, forward } of wet) this.mark(edge, forward ? edge.from : edge.to, forward);
    return true;
  }

  private wetBetween(edge: Edge, crossings: Crossing[]): void {
    crossings.sort((a, b) => a.at - b.at);
    const [first] = crossings;
    const ranges = crossings.flatMap(({ at, forward }, i): [number, number][] => {
      const next = crossings[i + 1]?.at ?? (edge.closed ? first.at + edge.curve.segments : edge.to);
      return forward ? [[at, next]] : [];
    });
    if (!edge.closed && !first.forward) ranges.push([edge.from, first.at]);
    this.wet(edge, ranges, !first.forward, crossings[crossings.length - 1].forward);
  }

  private wet(edge: Edge, ranges: [number, number][], pastStart: boolean, pastEnd: boolean): void {
    this.stretches.set(edge, ranges);
    if (this.stretches.size > MOST_WET_EDGES) throw new OpenBaseError('does not close', edge.pointAt(edge.from));
    for (const [from, to] of ranges) {
      const knots = knotsBetween(from, to);
      for (let k = 0; k + 1 < knots.length; k++) {
        const stroke = strokeOf(edge.curve, knots[k], knots[k + 1]);
        this.add(edge.left, stroke);
        this.add(edge.right, { ...stroke, from: stroke.to, to: stroke.from, start: stroke.end, end: stroke.start });
      }
    }
    for (const atStart of edge.closed ? [] : [true, false]) {
      if (!(atStart ? pastStart : pastEnd)) continue;
      const corner = this.ground.network.cornerOf(edge, atStart);
      if (!this.reached.has(corner)) this.onward.push(...corner);
      this.reached.add(corner);
    }
  }

  private flood(): void {
    for (let ray = this.onward.pop(), far = 0; ray; ray = this.onward.pop()) {
      const { edge } = ray;
      if (this.stretches.has(edge)) continue;
      if (!this.isNear(edge) && ++far > MOST_FAR_EDGES)
        throw new OpenBaseError('does not close', edge.pointAt(edge.from));
      this.wet(edge, [[edge.from, edge.to]], true, true);
    }
  }

  /** Finds the wet edges that no other leads to, such as the foot of a post that stands in the liquid. */
  private searchFaces(): void {
    for (const face of this.unsearched) {
      const strokes = this.outlines.get(face) ?? [];
      if (face.sheet.radius < Infinity && !isPlate(face)) this.searchIn(this.spanOf(face, strokes), face, strokes);
      else this.searchOutwards(face, strokes);
      this.unsearched.delete(face);
    }
  }

  /** On a cylinder or a cone, an outline that neither runs round it nor round what is dry holds all that is wet. */
  private spanOf(face: BlockFace, strokes: readonly Stroke[]): Bounds {
    const chart = strokes.length > 0 ? face.chartFor([]) : null;
    if (!chart || chart.stride < Infinity) return face.bounds;
    const places = strokes.map(({ curve, from, to, start, end }) => [
      start,
      strokeOf(curve, from, (from + to) / 2).end,
      end,
    ]);
    const [a, b] = [new Float64Array(2), new Float64Array(2)];
    let [turn, area] = [0, 0];
    for (const points of places) {
      for (let k = 0; k < 2; k++) {
        chart.flatten(...points[k], a);
        chart.flatten(...points[k + 1], b);
        const du = b[0] - a[0] - chart.period * Math.round((b[0] - a[0]) / chart.period);
        turn += du;
        area -= face.sign * face.sheet.radius * du * (a[1] + b[1]);
      }
    }
    if (Math.abs(turn) > chart.period / 2 || area < -this.slackOn(face, strokes)) return face.bounds;
    const around = boundsOf(places.flat(2));
    return overlapOf(grown(around, 0.1 * longestSide(around)), face.bounds);
  }

  /** Twice the area by which an outline may run clockwise and still be a wet sliver: a line bulges over an edge beside it. */
  private slackOn(face: BlockFace, strokes: readonly Stroke[]): number {
    const squares = strokes.reduce((sum, { start, end }) => sum + apart(start, end) ** 2, 0);
    return 0.01 * squares + (this.atCrossings.get(face) ?? 0) / 2;
  }

  /** A plane may carry an endless array, so its search goes no further than its outline, once that is complete. */
  private searchOutwards(face: BlockFace, strokes: readonly Stroke[]): void {
    const around = boundsOf(strokes.flatMap(({ start }) => start));
    for (let widenings = 0, seen = 0; widenings === 0 || this.isWetFarOut(face, strokes); widenings++) {
      if (widenings > MOST_WIDENINGS || (widenings > 1 && seen > MOST_EDGES_IN_SIGHT))
        throw new OpenBaseError('encloses no liquid', strokes[0].start);
      const window = grown(around, 0.1 * 4 ** widenings * longestSide(around));
      if (isPlate(face)) [window.low[2], window.high[2]] = [-Infinity, Infinity];
      seen = this.searchIn(overlapOf(window, face.bounds), face, strokes);
    }
  }

  /** Whether the outline runs clockwise on the whole, around what is dry. */
  private isWetFarOut(face: BlockFace, strokes: readonly Stroke[]): boolean {
    const origin = strokes[0].start;
    face.project(...origin, this.probe);
    const normal = isPlate(face) ? [0, 0, Math.sign(this.probe[5])] : tripleAt(this.probe, 1);
    const station = new Float64Array(6);
    let area = 0;
    for (const { start, end, curve, from, to } of strokes) {
      curve.at((from + to) / 2, station);
      area += inner(normal, cross(minus(start, origin), minus(end, origin)));
      area += (4 / 3) * inner(normal, cross(minus(station, start), minus(end, start)));
    }
    return area < -this.slackOn(face, strokes);
  }

  /** Near edges come first, since one that is wet may shut off those behind it. Returns their number. */
  private searchIn(window: Bounds, face: BlockFace, strokes: readonly Stroke[]): number {
    const candidates = this.ground.network
      .edgesIn(window)
      .filter((edge) => (edge.left === face || edge.right === face) && !this.stretches.has(edge))
      .map((edge) => ({ edge, distance: edge.nearest(...strokes[0].start) }))
      .sort((a, b) => a.distance - b.distance);
    for (const { edge } of candidates) {
      if (this.stretches.has(edge)) continue;
      const encloses = enclosureOf(face, strokes);
      const isWetAt = (share: number): boolean => {
        const point = edge.pointAt(edge.from + share * (edge.to - edge.from));
        return encloses(point, times(unit(tripleAt(edge.found, 1)), edge.left === face ? 1 : -1));
      };
      // Across a narrow curved face, the nearest of the outline may be a wet sliver with no width. So two of three decide.
      const first = isWetAt(OFF_MIDDLE);
      const isSure = face.sheet.radius === Infinity || isPlate(face) || isWetAt(OFF_MIDDLE - 1 / 3) === first;
      if (!(isSure ? first : isWetAt(OFF_MIDDLE + 1 / 3))) continue;
      this.onward.push({ edge, forward: true });
      this.flood();
    }
    return candidates.length;
  }
}
