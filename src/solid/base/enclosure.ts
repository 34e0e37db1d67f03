// What an outline encloses on one face. On a plane, a cone, a sphere or a torus, nothing parts a point from the outline's
// nearest point. The smooth part of a mesh may curl back on itself, as a ring does, so there a path over it tells.

import { BoundsTree, distanceToBounds, grown } from '../../mesh/bounds-tree.js';
import { apart, between, type Triple, tripleAt } from '../../mesh/triple.js';
import { boundsOf } from '../../mesh/vector.js';
import { DisjointSets } from '../../numerics/disjoint-sets.js';
import type { BlockFace } from '../block.js';
import { nextSide } from '../shapes/facets.js';
import { SmoothPart } from '../shapes/mesh-shape.js';
import { PROBE_LENGTH } from '../solid.js';
import { feetOn, isOnWetSide, type Stroke } from './stroke.js';

/** In the face's radii: over this distance it is as good as flat. */
const FLAT = 0.1;
/** No side of a mesh's patch is longer than this many chords. */
const ARC = 1.1;
/** A path is not halved more often, where projecting its middle brings its ends no nearer. */
const MOST_HALVINGS = 24;

const probe = new Float64Array(PROBE_LENGTH);

/** A point of the face, which is at least `clearance` from the outline. */
interface Station {
  point: Triple;
  clearance: number;
}

/** Paths over the smooth part of a mesh, and where they meet an outline. */
class Paths {
  readonly near: number;
  private readonly around;
  private readonly vertices = new Map<number, Station>();

  constructor(
    private readonly face: BlockFace,
    readonly part: SmoothPart,
    private readonly strokes: readonly Stroke[],
  ) {
    this.near = FLAT * part.radius;
    const longest = strokes.reduce((most, { start, end }) => Math.max(most, apart(start, end)), 0);
    this.around = grown(boundsOf(strokes.flatMap(({ start }) => start)), longest / 2);
  }

  stationAt(point: Triple): Station {
    const afar = distanceToBounds(this.around, ...point);
    return { point, clearance: afar > 2 * this.near ? afar : feetOn(this.face, this.strokes, point)[0].distance };
  }

  vertex(index: number): Station {
    const known =
      this.vertices.get(index) ?? this.stationAt(this.face.block.placed(tripleAt(this.part.mesh.points, index)));
    this.vertices.set(index, known);
    return known;
  }

  vertexNear(point: Triple): number {
    return this.part.mesh.vertexNear(this.face.block.ownPoint(point), this.part.index);
  }

  /** The short stretches of a path within one patch that may cross the outline, in order. Between them it is clear. */
  *fords(from: Station, to: Station, halvings = 0): Generator<[Triple, Triple]> {
    const length = apart(from.point, to.point);
    // Between its nodes a line leaves the face a little.
    if (from.clearance + to.clearance > ARC * length + this.near / 2) return;
    if (length < this.near || halvings === MOST_HALVINGS) {
      yield [from.point, to.point];
      return;
    }
    this.face.project(...between(from.point, to.point), probe);
    const middle = this.stationAt(tripleAt(probe));
    yield* this.fords(from, middle, halvings + 1);
    yield* this.fords(middle, to, halvings + 1);
  }

  /** A point beside the outline that nothing parts from the given one. */
  shoreFrom(point: Triple): Triple {
    const [foot] = feetOn(this.face, this.strokes, point);
    if (foot.distance < this.near) return point;
    const { mesh, index } = this.part;
    const last = this.vertexNear(foot.point);
    const sides = mesh.pathBetween(this.vertexNear(point), last, index).toReversed();
    let here: Station = { point, clearance: foot.distance };
    for (const vertex of [...sides.map((side) => mesh.triangles[side]), last, -1]) {
      const next = vertex < 0 ? { point: foot.point, clearance: 0 } : this.vertex(vertex);
      for (const [shore] of this.fords(here, next)) return shore;
      here = next;
    }
    return point;
  }
}

/** A test of whether a point of a face is on the wet side of a closed outline. `heading` is as for `isOnWetSide`. */
export function enclosureOf(face: BlockFace, strokes: readonly Stroke[]): (point: Triple, heading?: Triple) => boolean {
  if (strokes.length === 0) return () => true;
  const paths = face.sheet instanceof SmoothPart ? new Paths(face, face.sheet, strokes) : null;
  return (point, heading) => {
    const shore = paths?.shoreFrom(point) ?? point;
    return isOnWetSide(face, strokes, shore, shore === point ? heading : undefined);
  };
}

/** Strokes joined end to end. */
function loopsOf(strokes: readonly Stroke[], slack: number): Stroke[][] {
  const starts = new BoundsTree(strokes.map(({ start }) => ({ low: start, high: start })));
  const sets = new DisjointSets(strokes.length);
  for (const [i, { end }] of strokes.entries()) {
    starts.near(...end, slack, (next) => {
      sets.unite(i, next);
      return slack;
    });
  }
  return sets.groups().map((group) => group.map((i) => strokes[i]));
}

/** Joins loops within `reach` that have wet face between them. The shortest tree over the loops crosses no third one. */
function joinFacing(face: BlockFace, loops: readonly Stroke[][], reach: number, sets: DisjointSets): void {
  const points = loops.map((loop) => loop.map(({ start }) => start));
  const links = loops.map(() => ({ distance: Infinity, to: 0, here: points[0][0], there: points[0][0] }));
  const waiting = new Set(loops.keys());
  for (let latest = 0; waiting.delete(latest) && waiting.size > 0; ) {
    for (const k of waiting) {
      for (const here of points[k]) {
        for (const there of points[latest]) {
          const distance = apart(here, there);
          if (distance < links[k].distance) links[k] = { distance, to: latest, here, there };
        }
      }
    }
    latest = [...waiting].reduce((a, b) => (links[b].distance < links[a].distance ? b : a));
    const { distance, to, here, there } = links[latest];
    if (distance < reach && isOnWetSide(face, loops[to], here) && isOnWetSide(face, loops[latest], there))
      sets.unite(to, latest);
  }
}

/** On a torus, two loops that go round it bound a wet band, though their nearest points may face over the dry one. */
function joinBands(face: BlockFace, loops: readonly Stroke[][], sets: DisjointSets): void {
  const chart = face.sheet.radius < Infinity ? face.chartFor([]) : null;
  if (!chart?.hasSeam || !chart.closesAt) return;
  const [place, periods] = [new Float64Array(2), [chart.period, chart.closesAt]];
  const turnsAt = (point: Triple): number[] => {
    chart.flatten(...point, place);
    return periods.map((period, c) => place[c] / period);
  };
  const rounds = loops.flatMap((loop, k) => {
    const steps = loop.map(({ start, end }) => [turnsAt(start), turnsAt(end)]);
    const [u, v] = [0, 1].map((c) => -steps.reduce((sum, [from, to]) => sum + Math.round(to[c] - from[c]), 0));
    // Each is placed where it passes a common line across them. What is wet lies on its left.
    const [along, across] = u ? [0, 1] : [1, 0];
    const passing = steps.find(([from, to]) => Math.abs(to[along] - from[along]) > 0.5);
    return passing && (u || v) ? { k, at: passing[0][across], wetWay: face.sign * (u || -v) } : [];
  });
  rounds.sort((a, b) => a.at - b.at);
  for (const [i, { k, wetWay }] of rounds.entries()) if (wetWay > 0) sets.unite(k, rounds[(i + 1) % rounds.length].k);
}

/** Joins loops along the wet stretches of the mesh's sides. In `sets`, its vertices follow the loops. */
function joinAlongSides(face: BlockFace, paths: Paths, loops: readonly Stroke[][], sets: DisjointSets): void {
  const { mesh, triangles } = paths.part;
  const strokes = loops.flat();
  const loopOf = new Map(loops.flatMap((loop, k) => loop.map((stroke) => [stroke, k])));
  const shoreOf = (point: Triple): number | undefined =>
    isOnWetSide(face, strokes, point) ? loopOf.get(feetOn(face, strokes, point)[0].stroke) : undefined;
  const join = (a?: number, b?: number): void => {
    if (a !== undefined && b !== undefined) sets.unite(a, b);
  };
  const follow = (vertex: number, to: Station, last?: number): void => {
    let behind: number | undefined = loops.length + vertex;
    for (const [near, far] of paths.fords(paths.vertex(vertex), to)) {
      join(behind, shoreOf(near));
      behind = shoreOf(far);
    }
    join(behind, last);
  };
  for (const side of triangles.flatMap((t) => [3 * t, 3 * t + 1, 3 * t + 2])) {
    const [from, to] = [mesh.triangles[side], mesh.triangles[nextSide(side)]];
    if (from < to || mesh.partOf[Math.floor(mesh.twins[side] / 3)] !== paths.part.index)
      follow(from, paths.vertex(to), loops.length + to);
  }
  // A loop may lie within one patch.
  for (const [{ start }] of loops) follow(paths.vertexNear(start), { point: start, clearance: 0 });
}

/** The strokes around each connected wet patch of a face. Ends within `slack` of each other meet. */
export function patchesOf(face: BlockFace, strokes: readonly Stroke[], slack: number): Stroke[][] {
  const loops = loopsOf(strokes, slack);
  if (loops.length < 2) return loops;
  const paths = face.sheet instanceof SmoothPart ? new Paths(face, face.sheet, strokes) : null;
  const sets = new DisjointSets(loops.length + (paths?.part.mesh.points.length ?? 0) / 3);
  // A path may step over a band that is narrower than its fords.
  joinFacing(face, loops, paths ? 4 * paths.near : Infinity, sets);
  if (paths) joinAlongSides(face, paths, loops, sets);
  else joinBands(face, loops, sets);
  return sets
    .groups()
    .map((group) => group.flatMap((k) => loops[k] ?? []))
    .filter((patch) => patch.length > 0);
}
