// A scene's bath: its level, the room that stands for an endless one, and what cannot go with it.

import { grown } from '../mesh/bounds-tree.js';
import { lengthOf } from '../mesh/triple.js';
import { type Bounds, boundsOf, enclose, longestSide } from '../mesh/vector.js';
import type { Piece } from '../solid/block.js';
import type { Coating } from '../solid/coating.js';
import { ShapedSolid } from '../solid/shaped-solid.js';
import { box, rectangle } from '../solid/shapes/primitives.js';
import type { Solid, SolidSetting } from '../solid/solid.js';
import { virtualPiece } from '../solid/virtual.js';
import { decayOf } from '../solve/bath.js';
import type { BathStart, Problem, StartShape } from '../solve/problem.js';
import { readCell } from './cell.js';
import { KeyError, type KeyPath, keyName } from './document.js';
import type { KeyedShape } from './drop-room.js';
import { regionOf } from './drop-room.js';
import type { KeyedBath } from './drops.js';
import type { ScenePoses } from './schema/solids.js';
import type { Changes, Scene } from './schema.js';
import type { Units } from './units.js';

interface Room {
  piece: Piece;
  endless: boolean;
  /** By this much more than was planned a solid may move, and the far field still be exact to the tolerance. */
  spare: number;
}

type Setting = Pick<Problem, 'dimension' | 'gravity' | 'tolerance'>;

/** In capillary lengths: how far free solids may push each other apart. */
const DRIFT = 6;
/** A wall with a height is searched for its shore this far, in doublings, at this many places along each side. */
const SHORE = { doublings: 10, places: 16 };
/** Of the longest length that a bath could be resolved by. Layouts are read before its own is known. */
const ROUGH_SHARE = 0.1;

/** The share of a box's outline, at a level, that the plates leave open. */
function openShare({ low, high }: Bounds, level: number, solid: Solid | null, dimension: 2 | 3): number {
  const along = (c: number, k: number): number => low[c] + (k * (high[c] - low[c])) / SHORE.places;
  const places = [0, SHORE.places].flatMap((side) =>
    dimension === 2
      ? [[along(0, side), 0]]
      : Array.from({ length: SHORE.places + 1 }, (_, k) => [
          [along(0, side), along(1, k)],
          [along(0, k), along(1, side)],
        ]).flat(),
  );
  const isOpen = ([x, y]: number[]): boolean =>
    !solid || (solid.wallHeightAt(x, y) < level && level < (solid.setting.gap ?? Infinity));
  return places.filter(isOpen).length / places.length;
}

/** Around all that is finite: the solids, the other liquid, and the heights of the plates. */
function contentsOf(solid: Solid | null, others: readonly Bounds[], { level, path }: KeyedBath): Bounds {
  const pieces = solid instanceof ShapedSolid ? solid.plan.pieces : [];
  const endless = pieces.findIndex(({ rows }) => rows.some(({ first, last }) => last - first === Infinity));
  if (endless >= 0) {
    throw new KeyError(
      ['solids', endless, 'repeat', 'count'],
      `is missing. An array with no end cannot stand in the bath ${keyName(path)}: give it a count, or the scene a cell.`,
    );
  }
  const arrays = solid instanceof ShapedSolid ? solid.network.assembly.arrays : [];
  const all = [...arrays.map(({ bounds }) => bounds).filter((bounds) => longestSide(bounds) < Infinity), ...others];
  const { low, high } = all.length > 0 ? enclose(all) : boundsOf([0, 0, level]);
  const heights = [low[2], high[2], level, solid?.wallHeightAt(0, 0), solid?.setting.gap].filter(Number.isFinite);
  return {
    low: low.with(2, Math.min(...(heights as number[]))),
    high: high.with(2, Math.max(...(heights as number[]))),
  };
}

/** The far faces of a bath with no cell, and whether its surface reaches them. `solid` is all the rest. */
function roomOf(
  bath: KeyedBath,
  solid: Solid | null,
  contents: Bounds,
  { dimension, gravity, tolerance }: Setting,
): Room {
  const { level, saved, path } = bath;
  const decay = gravity ? decayOf(gravity, tolerance) : 0;
  const margin = decay || longestSide(contents) || 1;
  const rooms = Array.from({ length: SHORE.doublings }, (_, k) => grown(contents, margin * 2 ** k));
  const shares = rooms.map((room) => openShare(room, level, solid, dimension));
  const closed = shares.indexOf(0);
  const last = shares[shares.length - 1];
  if (closed < 0 && last < 1 && dimension === 3) {
    throw new KeyError(
      [...path, 'level'],
      'meets the wall along a shore with no end. Give the scene a cell, or a level that is clear of the wall far away.',
    );
  }
  // In 2D one side may be shore. A meniscus takes that up or down by less than two capillary lengths.
  const settledAt = (height: number): number => {
    const own = rooms.map((room) => openShare(room, height, solid, dimension));
    return own.findLastIndex((share) => share !== own[own.length - 1]) + 1;
  };
  const hasShore = closed < 0 && last < 1;
  const rises = hasShore ? [-2, 0, 2].map((rise) => rise * (gravity?.capillaryLength ?? 0)) : [0];
  const first = closed < 0 ? Math.max(...rises.map((rise) => settledAt(level + rise))) : closed;
  let { low, high } = grown(rooms[first], first > 0 || hasShore ? margin : 0);
  if (saved && closed < 0) {
    // The rim of an earlier result lies on the far faces that it had.
    const rim = boundsOf(saved.points);
    [low, high] = [rim.low.with(2, low[2]), rim.high.with(2, high[2])];
  }
  const shape = (dimension === 3 ? box : rectangle)({ low, high });
  return { piece: virtualPiece('far', { ...shape, grain: Infinity }, true), endless: closed < 0, spare: margin / 2 };
}

/** The endless bath of an earlier result keeps its rim, which may be too near for other solids or a weaker gravity. */
function checkRim(
  { saved, level, path }: KeyedBath,
  contents: Bounds,
  decay: number,
  solid: Solid | null,
  dimension: 2 | 3,
): void {
  const [rim, needed] = [boundsOf(saved?.points ?? []), grown(contents, decay / 2)];
  const isShort = (c: number): boolean => needed.low[c] < rim.low[c] || needed.high[c] > rim.high[c];
  if (openShare(grown(rim, decay), level, solid, dimension) === 1 && [0, 1].slice(0, dimension - 1).some(isShort))
    refuse(
      [path],
      "that result's bath does not reach far enough for these solids and this gravity. Start from its level.",
    );
}

/** The furthest that poses take a point of the solids, which are `extent` wide. */
function travelOf(poses: ScenePoses = {}, units: Units, extent: number, path: KeyPath): number {
  const ways = Object.entries(poses).map(
    ([name, { offset, rotation }]) =>
      (offset ? lengthOf(units.inSpace(offset, [...path, name, 'offset'])) : 0) + (rotation === undefined ? 0 : extent),
  );
  return Math.max(0, ...ways);
}

/** Free solids push each other apart for some capillary lengths, and must not feel the rim there. */
function travelIn({ stages = [], limit, solids = [] }: Scene, units: Units, extent: number, capillary: number): number {
  return Math.max(
    ...stages.map(({ poses }, i) => travelOf(poses, units, extent, ['stages', i, 'poses'])),
    limit?.vary === 'offset' ? lengthOf(units.inSpace(limit.to, ['limit', 'to'])) : 0,
    solids.some((solid) => 'free' in solid) ? extent + DRIFT * capillary : 0,
  );
}

/** Each key at which a scene sets a quantity. */
function keysOf(quantity: string, scene: Scene): KeyPath[] {
  return [
    ...(quantity in scene ? [[quantity]] : []),
    ...(scene.stages ?? []).flatMap((stage, i) => (quantity in stage ? [['stages', i, quantity]] : [])),
    ...(scene.limit?.vary === quantity ? [['limit', 'vary']] : []),
  ];
}

function refuse([path]: readonly KeyPath[], cause: string): void {
  if (path) throw new KeyError(path, cause);
}

const NO_VOLUME = 'sets a total volume, which a bath does not have. Set its pressure, or start from another level.';
const KEEPS_LEVEL = 'cannot be set for an endless bath, which keeps its level. Give the scene a cell.';
const NO_SLOPE = 'an endless bath cannot lie on a slope. Turn the solids by their rotation, or give the scene a cell.';

/** What needs no solids to tell. */
function checkMethod(scene: Scene, { path }: KeyedBath): void {
  const unbuilt = `is not built for a bath, such as ${keyName(path)}`;
  if (typeof scene.stop === 'object') refuse([['stop', 'time']], `needs threshold dynamics, which ${unbuilt}`);
  if (scene.method?.timeStep) refuse([['method', 'timeStep']], `needs threshold dynamics, which ${unbuilt}`);
  if ((scene.conserve ?? 'each') !== 'each') refuse([['conserve']], `"${scene.conserve}" ${unbuilt}`);
  for (const key of ['vapour', 'contactLine'] as const) if (scene[key]) refuse([[key]], unbuilt);
  refuse(scene.ramp ? [['ramp']] : keysOf('volume', scene), NO_VOLUME);
}

function checkEndless(scene: Scene, { above, path }: KeyedBath, { gravity }: Pick<Problem, 'gravity'>): void {
  if (!gravity) {
    throw new KeyError(
      ['gravity'],
      `is missing, and the endless bath ${keyName(path)} needs it to keep its level. ` +
        'Give gravity.capillaryLength or liquid.density, or give the scene a cell and a pressure.',
    );
  }
  refuse(gravity.tilt % 180 === 0 ? keysOf('tilt', scene) : [['gravity', 'tilt']], NO_SLOPE);
  if (above !== (gravity.tilt !== 0)) {
    const remedy = 'Give the scene a cell and a pressure.';
    refuse(
      [above ? [...path, 'above'] : ['gravity', 'tilt']],
      `hangs an endless bath over gas, so it falls. ${remedy}`,
    );
  }
  refuse(keysOf('pressure', scene), KEEPS_LEVEL);
}

/** A drop that lies wholly within the bath has no surface. */
function checkAfloat(drops: readonly KeyedShape[], { level, above, saved }: KeyedBath): void {
  for (const { shape, path } of saved ? [] : drops) {
    const heights =
      shape.kind === 'ball'
        ? [shape.center[2] - shape.radius, shape.center[2] + shape.radius]
        : 'points' in shape
          ? shape.points.filter((_, i) => (shape.kind === 'polygon' ? i % 2 === 1 : i % 3 === 2))
          : [Number.NaN];
    if (heights.every((z) => (above ? z >= level : z <= level))) refuse([path], 'lies wholly within the bath');
  }
}

/** It is made before the solids are read, and laid out among them afterwards. */
export class SceneBath {
  /** A length to read files by. */
  readonly roughLength: number;
  private readonly region: Bounds;
  private room: Room | null = null;
  /** How far its solids may go. */
  private travel = 0;

  constructor(
    private readonly bath: KeyedBath,
    private readonly scene: Scene,
    private readonly units: Units,
    private readonly gravity: Problem['gravity'],
  ) {
    checkMethod(scene, bath);
    const cell = scene.cell && readCell(scene.cell, units);
    const width = cell ? Math.min(cell.high[0] - cell.low[0], cell.high[1] - cell.low[1]) : Infinity;
    const least = Math.min(width, gravity?.capillaryLength ?? Infinity);
    const length = least < Infinity ? least : Math.abs(bath.level) || 1;
    const { low, high } = cell ?? grown(boundsOf([0, 0, 0]), length);
    const sideOf = ([x, y]: readonly number[]): number[] => [x, units.dimension === 3 ? y : 0, bath.level];
    this.roughLength = ROUGH_SHARE * length;
    this.region = { low: sideOf(low), high: sideOf(high) };
  }

  /** About where all the liquid starts. */
  regionWith(drops: readonly StartShape[]): Bounds {
    return enclose([this.region, ...drops.map((shape) => regionOf([shape]))]);
  }

  /** A cell's mirrors close it. Without one it gets a room of its own. */
  among(solid: Solid | null, drops: readonly KeyedShape[], tolerance: number): BathStart {
    const { bath, scene, gravity } = this;
    const { path, ...own } = bath;
    const others = drops.map(({ shape }) => regionOf([shape]));
    if (!scene.cell) {
      const contents = contentsOf(solid, others, bath);
      if (bath.saved && gravity) checkRim(bath, contents, decayOf(gravity, tolerance), solid, this.units.dimension);
      this.travel = travelIn(scene, this.units, longestSide(contents), gravity?.capillaryLength ?? 0);
      this.room = roomOf(bath, solid, grown(contents, this.travel), {
        dimension: this.units.dimension,
        gravity,
        tolerance,
      });
    }
    const endless = this.room?.endless ?? false;
    if (endless) checkEndless(scene, bath, { gravity });
    checkAfloat(drops, bath);
    return { ...own, endless, key: keyName(path) };
  }

  /** The solid, with the far faces of that room. */
  closed(solid: Solid | null): Solid | null {
    if (!this.room) return solid;
    const { piece } = this.room;
    if (solid instanceof ShapedSolid)
      return new ShapedSolid({ ...solid.plan, pieces: [...solid.plan.pieces, piece] }, solid.setting);
    const coatingAt = (voltages: SolidSetting['voltages']) => solid?.with({ voltages }).flatWall as Coating;
    return new ShapedSolid({ wall: solid ? { coatingAt } : undefined, pieces: [piece] });
  }

  checkAdded(added: readonly StartShape[] = []): void {
    checkAfloat(
      added.map((shape) => ({ shape, path: ['addDrops'] })),
      this.bath,
    );
  }

  checkChanges(changes: Changes): void {
    if (changes.volume !== undefined) refuse([['volume']], NO_VOLUME);
    const { room, units } = this;
    if (room && travelOf(changes.poses, units, 0, ['poses']) > this.travel + room.spare)
      refuse([['poses']], 'take a solid beyond the far field that was laid out for the bath. Give them in stages.');
    if (!room?.endless) return;
    if ('pressure' in changes) refuse([['pressure']], KEEPS_LEVEL);
    if (changes.gravity !== undefined)
      refuse([['gravity']], 'cannot change under an endless bath, whose far field was laid out for it');
  }
}
