// Any solid: a wall, a cover, and shapes that are added or cut out.

import type { Surface } from '../mesh/surface.js';
import { plus, type Triple, tripleAt, unit } from '../mesh/triple.js';
import { type Bounds, boundsWithin } from '../mesh/vector.js';
import { Assembly } from './assembly.js';
import { baseWithin, wetPartOf } from './base/base.js';
import { joinedOn, wetnessOn } from './base/wetness.js';
import type { BlockFace, Piece } from './block.js';
import type { Coating } from './coating.js';
import type { Edge } from './edge.js';
import { EdgeNetwork } from './edge-network.js';
import { SINGLE } from './pattern/lattice.js';
import { changedPoses, motionOf, type Poses, poseIn } from './pose.js';
import { PosedParts } from './posed-parts.js';
import { Relief } from './relief/relief.js';
import { plate } from './shapes/primitives.js';
import { type Shape, setProbe } from './shapes/shape.js';
import { type Base, type Crease, type Face, PROBE_LENGTH, type Solid, type SolidSetting } from './solid.js';
import { walkAlongEdge, walkOverFace } from './walk.js';

/** Along each side of a box, in the search for a wall's lowest point. */
const FLOOR_STEPS = 47;

/** An edge wins a tie of distances, since a hidden face may seem bare where it ends on that edge. */
const TIE = 1e-12;

type CoatingAt = (voltages: SolidSetting['voltages']) => Coating;

export interface SolidPlan {
  /** Without a shape it is the half-space z < 0. */
  wall?: { coatingAt: CoatingAt; shape?: Shape };
  /** Its underside is at the setting's gap. */
  cover?: { coatingAt: CoatingAt };
  /** Virtual ones come last. */
  pieces: readonly Piece[];
}

function posed(piece: Piece, all: readonly Piece[], poses: Poses): Piece {
  const hosted = piece.host !== undefined && !Object.hasOwn(poses, piece.name);
  const { name, center } = (hosted && all.find((other) => other.name === piece.host)) || piece;
  return { ...piece, host: hosted ? name : undefined, pose: center && motionOf(poseIn(poses, name), center) };
}

function piecesOf({ wall, cover, pieces }: SolidPlan, { gap = Infinity, voltages, poses }: SolidSetting): Piece[] {
  const plateOf = (name: string, shape: Shape, coatingAt: CoatingAt): Piece[] => [
    { name, shape, cut: false, rows: [SINGLE, SINGLE], coating: coatingAt(voltages) },
  ];
  return [
    ...(wall ? plateOf('wall', wall.shape ?? plate(0, 1), wall.coatingAt) : []),
    ...(cover ? plateOf('cover', plate(gap, -1), cover.coatingAt) : []),
    ...pieces.map((piece) => (poses ? posed(piece, pieces, poses) : piece)),
  ];
}

/** The piece's narrowest width, or that of the gaps in its array. */
function grainOf({ shape, rows }: Piece, grain = shape.grain): number {
  const { bounds } = shape;
  const gaps = rows.map(({ pitch, first, last }, c) => (last > first ? pitch - (bounds.high[c] - bounds.low[c]) : 0));
  return Math.min(grain, ...gaps.filter((gap) => gap > 1e-6 * grain));
}

/** The narrowest gap between what lies within some bounds and its images in a cell's mirrors. */
function gapToImages({ low, high }: Bounds, cell: Bounds, grain: number): number {
  const gaps = [low[0] - cell.low[0], cell.high[0] - high[0], low[1] - cell.low[1], cell.high[1] - high[1]];
  return 2 * Math.min(...gaps.filter((gap) => gap > 1e-6 * grain));
}

export class ShapedSolid implements Solid {
  readonly names: readonly string[];
  readonly flatWall = null;
  readonly hasVirtual: boolean;
  readonly onlyWall?: Coating;
  readonly cell: Bounds | undefined;
  readonly network: EdgeNetwork;
  readonly parts: PosedParts;
  private readonly assembly: Assembly;
  private readonly trial = new Float64Array(PROBE_LENGTH);
  /** The best that the search for a nearest point has found. `side` is 0 until it has found anything. */
  private least = Infinity;
  private side = 0;
  private onEdge: Edge | null = null;
  private withoutVirtual: Solid | undefined;
  private readonly bases = new WeakMap<Surface, Base>();

  constructor(
    readonly plan: SolidPlan,
    readonly setting: SolidSetting = {},
  ) {
    const pieces = piecesOf(plan, setting);
    const { gap = Infinity } = setting;
    const grain = pieces.reduce((least, piece) => Math.min(least, grainOf(piece)), Math.abs(gap) || Infinity);
    this.names = pieces.filter(({ virtual }) => !virtual).map(({ name }) => name);
    this.hasVirtual = this.names.length < pieces.length;
    this.cell = pieces.find(({ virtual }) => virtual === 'mirror')?.shape.bounds;
    this.assembly = new Assembly(pieces, grain < Infinity ? grain : 1, gap);
    this.network = new EdgeNetwork(this.assembly);
    this.parts = new PosedParts(pieces, this.assembly, gap, (some) => new ShapedSolid({ pieces: some }));
  }

  with({ gap = this.setting.gap, voltages, poses }: SolidSetting): Solid {
    const { setting } = this;
    if (gap === setting.gap && !voltages && !poses) return this;
    return new ShapedSolid(this.plan, {
      ...setting,
      ...(gap !== undefined && { gap }),
      ...(voltages && { voltages: { ...setting.voltages, ...voltages } }),
      ...(poses && { poses: changedPoses(setting.poses, poses) }),
    });
  }

  get real(): Solid | null | undefined {
    if (!this.hasVirtual || this.names.length === 0) return this.hasVirtual ? null : undefined;
    const pieces = this.plan.pieces.filter(({ virtual }) => !virtual);
    this.withoutVirtual ??= new ShapedSolid({ ...this.plan, pieces }, this.setting);
    return this.withoutVirtual;
  }

  contains(x: number, y: number, z: number): boolean {
    return this.assembly.contains(x, y, z);
  }

  grainIn(box: Bounds): number {
    const { gap = Infinity } = this.setting;
    let least = box.high[2] >= gap && this.plan.wall ? gap : Infinity;
    for (const { bounds, piece } of this.assembly.arrays) {
      if (!boundsWithin(bounds, box, 0)) continue;
      const single = piece.rows.every(({ first, last }) => first === last);
      least = Math.min(
        least,
        grainOf(piece, single ? piece.shape.flanks?.grainIn(piece.pose?.bounds(box, true) ?? box) : undefined),
      );
      if (this.cell && !piece.cut) least = Math.min(least, gapToImages(bounds, this.cell, piece.shape.grain));
    }
    return least;
  }

  wallHeightAt(x: number, y: number): number {
    const { wall } = this.plan;
    if (wall?.shape instanceof Relief) return wall.shape.terrain.heightAt(x, y);
    return wall ? (wall.shape?.bounds.high[2] ?? 0) : -Infinity;
  }

  floorIn({ low, high }: Bounds, cuts: boolean): number {
    const steps = this.plan.wall?.shape instanceof Relief ? FLOOR_STEPS : 1;
    const at = (c: number, step: number): number => low[c] + (step * (high[c] - low[c])) / steps;
    let floor = Infinity;
    for (let i = 0; i <= steps; i++)
      for (let j = 0; j <= steps; j++) floor = Math.min(floor, this.wallHeightAt(at(0, i), at(1, j)));
    const shaft = { low: low.with(2, -Infinity), high: high.with(2, Infinity) };
    for (const { bounds, piece } of cuts ? this.assembly.arrays : []) {
      if (piece.cut && boundsWithin(bounds, shaft, 0)) floor = Math.min(floor, bounds.low[2]);
    }
    return floor;
  }

  nearest(x: number, y: number, z: number, probe: Float64Array): number {
    const { assembly, network, trial } = this;
    const { faces, edges } = network.cells.at(x, y, z);
    this.least = network.cells.reach;
    this.side = 0;
    this.onEdge = null;
    for (let i = faces.next(0, x, y, z, this.least); i >= 0; i = faces.next(i + 1, x, y, z, this.least))
      this.tryFace(faces.items[i], x, y, z, probe);
    for (let i = -1; ; ) {
      i = edges.next(i + 1, x, y, z, this.least * (1 + TIE));
      if (i < 0) break;
      this.tryEdge(edges.items[i], x, y, z);
    }
    if (this.side === 0) this.searchAfar(x, y, z, probe);
    const { least } = this;
    const onEdge = this.onEdge as Edge | null;
    if (least === Infinity) return assembly.contains(x, y, z) ? -least : least;
    // Beyond a cone's tip the nearest point's own normal may face away.
    const side =
      onEdge || (this.side < 0 && least > assembly.beside) ? (assembly.contains(x, y, z) ? -1 : 1) : this.side;
    if (!onEdge && side === this.side) return side * least;
    // The normal of an edge points at whoever asks. On the edge itself it halves the angle.
    const found = onEdge?.found ?? probe;
    if (!onEdge || least > assembly.samePlace) {
      const scale = side / least;
      setProbe(
        probe,
        found[0],
        found[1],
        found[2],
        scale * (x - found[0]),
        scale * (y - found[1]),
        scale * (z - found[2]),
        0,
      );
    } else {
      onEdge.left.project(found[0], found[1], found[2], probe);
      onEdge.right.project(found[0], found[1], found[2], trial);
      setProbe(probe, found[0], found[1], found[2], ...unit(plus(tripleAt(probe, 1), tripleAt(trial, 1))), 0);
    }
    return side * least;
  }

  private searchAfar(x: number, y: number, z: number, probe: Float64Array): void {
    const visitFace = (face: BlockFace): number => this.tryFace(face, x, y, z, probe);
    const visitEdge = (edge: Edge): number => this.tryEdge(edge, x, y, z);
    this.least = Infinity;
    this.assembly.overBlocks(x, y, z, Infinity, (block) => {
      // Edges first. The nearest point may lie on no face at all, and a search of faces would then go on over a whole mask.
      this.network.overEdgesOf(block, x, y, z, this.least * (1 + TIE), visitEdge);
      return block.overFaces(x, y, z, this.least, visitFace);
    });
  }

  private tryFace(face: BlockFace, x: number, y: number, z: number, probe: Float64Array): number {
    const { trial } = this;
    const distance = face.project(x, y, z, trial);
    if (Math.abs(distance) < this.least * (this.onEdge ? 1 - TIE : 1) && this.assembly.isBare(face, trial)) {
      this.least = Math.abs(distance);
      this.side = distance < 0 ? -1 : 1;
      this.onEdge = null;
      for (let c = 0; c < PROBE_LENGTH; c++) probe[c] = trial[c];
    }
    return this.least;
  }

  private tryEdge(edge: Edge, x: number, y: number, z: number): number {
    const distance = edge.nearest(x, y, z);
    if (distance <= this.least * (1 + TIE)) {
      this.least = distance;
      this.side = 1;
      this.onEdge = edge;
    }
    return this.least;
  }

  facesAt(x: number, y: number, z: number, within: number): BlockFace[] {
    const { assembly, network, trial } = this;
    const edges = network.edgesNear(x, y, z, within);
    const faces: BlockFace[] = [];
    for (const { left, right } of edges) {
      if (!faces.includes(left)) faces.push(left);
      if (!faces.includes(right)) faces.push(right);
    }
    const visitFace = (face: BlockFace): number => {
      if (faces.includes(face) || Math.abs(face.project(x, y, z, trial)) > within) return within;
      const isOnEdge = (edge: Edge): boolean => edge.nearest(trial[0], trial[1], trial[2]) < assembly.samePlace;
      if (!edges.some(isOnEdge) && assembly.isBare(face, trial)) faces.push(face);
      return within;
    };
    if (within > network.cells.reach)
      assembly.overBlocks(x, y, z, within, (block) => block.overFaces(x, y, z, within, visitFace));
    else {
      const near = network.cells.at(x, y, z).faces;
      for (let i = near.next(0, x, y, z, within); i >= 0; i = near.next(i + 1, x, y, z, within))
        visitFace(near.items[i]);
    }
    return faces;
  }

  creasesAt(x: number, y: number, z: number, within: number): Crease[] {
    return this.network.edgesNear(x, y, z, within).map(({ left, right, found }) => ({
      left,
      right,
      point: tripleAt(found),
      tangent: unit(tripleAt(found, 1)),
    }));
  }

  walk(faces: readonly Face[], from: Float64Array, direction: Float64Array, length: number, end: Float64Array): number {
    const way = Math.sign(length) || 1;
    const [start, heading] = [tripleAt(from), unit([0, 1, 2].map((c) => way * direction[c]))];
    if (faces.length > 1) return way * walkAlongEdge(this.network, faces, start, heading, way * length, end);
    return way * walkOverFace(this.network, faces[0] as BlockFace, start, heading, way * length, end);
  }

  joined(surface: Surface, pieces: readonly Surface[]): Surface[] {
    return joinedOn(this, surface, pieces);
  }

  wetnessUnder(surface: Surface): (point: Triple) => boolean {
    return wetnessOn(this, surface);
  }

  baseOf(surface: Surface, spacing = Infinity): Base {
    const known = spacing === Infinity && this.bases.get(surface);
    const base = known || baseWithin(wetPartOf(this, surface).outlines, surface.mesh.element.dimension, spacing);
    if (spacing === Infinity) this.bases.set(surface, base);
    return base;
  }
}
