// A scene's wall, cover and solids as one solid.

import { overlapOf } from '../mesh/bounds-tree.js';
import { type Bounds, boundsWithin, longestSide } from '../mesh/vector.js';
import { boundsOfPiece, type Piece } from '../solid/block.js';
import { FlatWall } from '../solid/flat-wall.js';
import { mirrorsAround } from '../solid/mirrors.js';
import { interleaving, SINGLE } from '../solid/pattern/lattice.js';
import type { Row } from '../solid/pattern/region.js';
import { AlignedBox } from '../solid/pattern/region.js';
import type { Poses } from '../solid/pose.js';
import { ShapedSolid } from '../solid/shaped-solid.js';
import { box } from '../solid/shapes/primitives.js';
import type { Shape, Sheet } from '../solid/shapes/shape.js';
import type { Solid } from '../solid/solid.js';
import type { WallInCell } from '../solid/wall-in-cell.js';
import { readCell } from './cell.js';
import { KeyError, type KeyPath, keyName } from './document.js';
import { type KeyedShape, regionOf } from './drop-room.js';
import { type LeastGap, readHeight, type WallHeight } from './height.js';
import type { LayoutReading } from './layouts.js';
import { LIMITS } from './limits.js';
import { readRepeat } from './outline.js';
import { readMover, readPoses } from './poses.js';
import type { Scene, SceneSolid } from './schema.js';
import { readPlacing, readShape, type ShapeContext } from './shapes.js';
import { readSolidCoating } from './solid-coating.js';
import { Substrate, type SubstrateContext } from './substrate.js';
import type { Quantity } from './units.js';

/** Copies of a solid whose bounds may lie over one point. */
const MOST_OVERLAP = 16;
/** In the radii of a wall's relief: the width of a prism that may be searched for where it meets the wall. */
const MOST_TRACED = 1000;

/** All of a scene's solid but the wall's coating, which a running simulation may replace. */
export class SceneSolids {
  readonly readMover = readMover;
  readonly readPoses = readPoses;

  private constructor(
    readonly cover: Substrate | null,
    private readonly gap: number | undefined,
    private readonly pieces: readonly Piece[],
    readonly height: WallHeight | undefined,
    /** Those of prisms, and those that are painted on solids. */
    readonly layouts: readonly LayoutReading[],
    /** Where a cell holds nothing but a flat wall. */
    private readonly Bare?: typeof WallInCell,
  ) {}

  /** `region` is where the liquid starts. */
  static async read(scene: Scene, context: SubstrateContext, region: () => Bounds): Promise<SceneSolids> {
    const { cover, solids = [], substrate } = scene;
    const pieces: Piece[] = [];
    const forShapes: ShapeContext = { ...context, region, drawings: new Map(), layouts: [] };
    for (const [k, solid] of solids.entries()) {
      const path = ['solids', k];
      const name = solid.name ?? `solids[${k}]`;
      if (name === 'wall' || name === 'cover' || pieces.some((piece) => piece.name === name)) {
        throw new KeyError([...path, 'name'], `"${name}" is taken. Each solid's force is reported under its own name.`);
      }
      if (solid.cut && !substrate && pieces.length === 0) {
        throw new KeyError([...path, 'cut'], 'has nothing to cut. It needs a substrate, or an earlier solid.');
      }
      const { center, frame } = readPlacing(solid, context.units, path);
      const { coating, readings } = await readSolidCoating(solid, { center, frame }, context, path);
      forShapes.layouts.push(...readings);
      const piece = { name, coating, center, cut: solid.cut ?? false, ...(await readArray(solid, forShapes, path)) };
      pieces.push({ ...piece, host: piece.cut ? hostOf(piece, pieces, substrate !== undefined) : undefined });
    }
    const plate = cover ? await Substrate.read(cover, context, ['cover']) : null;
    const gaps = gapsOf(scene, context);
    const leastGap = gaps.toSorted((a, b) => a.gap - b.gap).at(0);
    const height = substrate && (await readHeight(substrate, context, region));
    if (height) for (const [k, { shape }] of pieces.entries()) checkOnRelief(shape, height.shape, ['solids', k]);
    if (leastGap) height?.checkBelow(leastGap);
    if (scene.cell) {
      const shapes = [...pieces, ...(height ? [height] : [])].map(({ shape }) => shape.bounds);
      const levels = gaps.map(({ gap }) => ({ low: [0, 0, 0], high: [0, 0, gap] }));
      const { units } = context;
      pieces.push(mirrorsAround(readCell(scene.cell, units), region(), [...shapes, ...levels], units.dimension));
    }
    const isBare = scene.cell && !cover && !height && solids.length === 0;
    const Bare = isBare ? (await import('../solid/wall-in-cell.js')).WallInCell : undefined;
    return new SceneSolids(plate, gaps.at(0)?.gap, pieces, height, forShapes.layouts, Bare);
  }

  checkCopies(drops: readonly KeyedShape[]): void {
    if (this.pieces.length > 0) for (const { shape, path } of drops) this.checkCopiesUnder(regionOf([shape]), path);
  }

  private checkCopiesUnder(region: Bounds, drop: KeyPath): void {
    const under = overlapOf(region, this.pieces.find(({ outside }) => outside)?.shape.bounds ?? region);
    for (const [k, { shape, rows }] of this.pieces.entries()) {
      const [alongX, alongY] = rows.map(({ pitch, first, last }, c) => {
        const from = Math.max(first, Math.ceil((under.low[c] - shape.bounds.high[c]) / pitch));
        const to = Math.min(last, Math.floor((under.high[c] - shape.bounds.low[c]) / pitch));
        return Math.max(0, to - from + 1);
      });
      if (alongX * alongY <= LIMITS.copiesUnderDrop) continue;
      const fault = `puts ${alongX * alongY} copies under ${keyName(drop)}, and the limit is ${LIMITS.copiesUnderDrop}`;
      const remedy = 'Give so fine a texture as a flat wall with its advancing and receding angles.';
      throw new KeyError(['solids', k, 'repeat', 'pitch'], `${fault}. ${remedy}`);
    }
  }

  /** Null in free space. `poses` are those of an earlier result, which may have had other solids too. */
  with(wall: Substrate | null, poses: Poses = {}): Solid | null {
    const { cover, gap, pieces } = this;
    const shape = this.height?.shape;
    const coated = (plate: Substrate): { coatingAt: Substrate['coatingAt'] } => ({
      coatingAt: (voltages) => plate.coatingAt(voltages),
    });
    if (!cover && !shape && pieces.length === 0) return wall && new FlatWall(coated(wall).coatingAt);
    const plan = {
      wall: wall ? { ...coated(wall), shape } : undefined,
      cover: cover ? coated(cover) : undefined,
      pieces,
    };
    if (wall && this.Bare) return new this.Bare(plan);
    const own = Object.entries(poses).filter(([name]) => pieces.some((piece) => piece.center && piece.name === name));
    return new ShapedSolid(plan, { ...(cover && { gap }), ...(own.length > 0 && { poses: Object.fromEntries(own) }) });
  }
}

/** The name of the one solid that a cut lies in, if it reaches no other, nor the wall. */
function hostOf(cut: Piece, earlier: readonly Piece[], hasWall: boolean): string | undefined {
  const bounds = boundsOfPiece(cut);
  const hosts = earlier.filter((piece) => !piece.cut && boundsWithin(boundsOfPiece(piece), bounds, 0));
  return hosts.length === 1 && !(hasWall && bounds.low[2] < 0) ? hosts[0].name : undefined;
}

/** Where a prism's top or bottom meets a curved wall is traced all at once, however far from the liquid. */
function checkOnRelief({ flanks, sheets }: Shape, { sheets: [wall] }: Shape, path: KeyPath): void {
  const isTraced = ({ bounds }: Sheet): boolean =>
    boundsWithin(bounds, wall.bounds, 0) && longestSide(bounds) > MOST_TRACED * wall.radius;
  if (!flanks || !sheets.some(isTraced)) return;
  const [low, high] = [wall.bounds.low[2], wall.bounds.high[2]].map((z) => Number(z.toPrecision(3)));
  const remedy = high < Infinity ? `Keep its bottom and top outside ${low} to ${high}` : 'Give the wall as a heightMap';
  throw new KeyError(
    path,
    `is too wide to find where its top or bottom meets the curved wall. ${remedy}, or take a smaller cell.`,
  );
}

/** The cover's own gap, and then those of its protocol. */
function gapsOf({ cover, stages = [], limit }: Scene, { units }: SubstrateContext): LeastGap[] {
  const read = (value: Quantity | undefined, ...path: KeyPath): LeastGap[] =>
    cover && value !== undefined ? [{ gap: units.size(value, path), path }] : [];
  return [
    ...read(cover?.gap, 'cover', 'gap'),
    ...stages.flatMap(({ gap }, i) => read(gap, 'stages', i, 'gap')),
    ...read(limit?.vary === 'gap' ? limit.to : undefined, 'limit', 'to'),
  ];
}

async function readArray(
  solid: SceneSolid,
  context: ShapeContext,
  path: KeyPath,
): Promise<Pick<Piece, 'shape' | 'rows'>> {
  const { units } = context;
  const at = [...path, 'repeat'];
  const rows = readRepeat(solid.repeat, units.dimension - 1, units, at);
  const copies = (rows[0].last + 1) * (rows[1].last + 1);
  if (solid.repeat?.count && copies > LIMITS.solidCopies) {
    const remedy = 'Leave it out, and the array has no end.';
    throw new KeyError([...at, 'count'], `makes ${copies} copies, and the limit is ${LIMITS.solidCopies}. ${remedy}`);
  }
  const shape = await readShape(solid, context, path);
  const { low, high } = shape.bounds;
  const outline = new AlignedBox([low[0], low[1], high[0], high[1]]);
  if (interleaving(outline, rows[0], 0) * interleaving(outline, rows[1], 1) > MOST_OVERLAP) {
    throw new KeyError([...at, 'pitch'], `is so small that over ${MOST_OVERLAP} copies overlap`);
  }
  const aligned = solid.shape === 'box' && units.dimension === 3 && [solid.rotation].flat().every((angle) => !angle);
  return aligned ? fused(shape.bounds, rows) : { shape, rows };
}

/** Boxes that touch in a row are one bar, with no seams on its faces. */
function fused({ low, high }: Bounds, rows: readonly [Row, Row]): Pick<Piece, 'shape' | 'rows'> {
  const touch = rows.map(({ pitch, last }, c) => last < Infinity && pitch <= (high[c] - low[c]) * (1 + 1e-9));
  const far = high.map((side, c) => (touch[c] ? side + rows[c].last * rows[c].pitch : side));
  return { shape: box({ low, high: far }), rows: [touch[0] ? SINGLE : rows[0], touch[1] ? SINGLE : rows[1]] };
}
