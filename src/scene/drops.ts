// A scene's drops as starting shapes.

import { times } from '../mesh/triple.js';
import type { Bounds } from '../mesh/vector.js';
import { direction } from '../solid/pattern/region.js';
import type { Poses } from '../solid/pose.js';
import type { BathMeasures, BathStart, SavedDrop, StartShape } from '../solve/problem.js';
import { reachesInto } from './cell.js';
import { KeyError, type KeyPath } from './document.js';
import type { KeyedShape } from './drop-room.js';
import type { SceneFiles } from './files.js';
import { LIMITS } from './limits.js';
import { readPolygon, readRepeat } from './outline.js';
import type { SceneDrop } from './schema.js';
import { degrees, metresIn, type Quantity, type Units } from './units.js';

export interface DropContext {
  units: Units;
  files: SceneFiles;
  /** Whether there is a substrate. */
  wall: boolean;
  /** Whether the solid is anything but the wall z = 0. */
  shaped: boolean;
  /** The cover's height. */
  gap?: number;
  cell?: Bounds;
}

export type KeyedBath = Omit<BathStart, 'endless' | 'key'> & { path: KeyPath };

type Drop<Shape> = SceneDrop & { shape?: Shape };
type Movable = Exclude<StartShape, { kind: 'saved' }>;

/** In radii from the origin. Further out, doubles no longer resolve the steps of a drop's surface. */
const FARTHEST = 1e9;
/** Coordinates in all the copies of polygons and meshes. */
const MOST_COORDINATES = 30 * LIMITS.triangles;

export async function readDrops(
  drops: readonly SceneDrop[],
  context: DropContext,
  path: KeyPath,
): Promise<{ shapes: KeyedShape[]; bath?: KeyedBath; poses?: Poses; gap?: number }> {
  const { units, cell } = context;
  const shapes: KeyedShape[] = [];
  const baths: KeyedBath[] = [];
  let coordinates = 0;
  let poses: Poses | undefined;
  let gap: number | undefined;
  const makeRoom = (count: number, at: KeyPath): void => {
    if (shapes.length + count <= LIMITS.drops) return;
    throw new KeyError(at, `makes ${shapes.length + count} drops, and the limit is ${LIMITS.drops}`);
  };
  for (const [k, drop] of drops.entries()) {
    const at = [...path, k];
    if (drop.shape === 'result') {
      const { saved, ...result } = await readResult(drop.file, context, [...at, 'file']);
      poses = { ...poses, ...result.poses };
      gap ??= result.gap;
      makeRoom(saved.length, at);
      for (const own of saved) {
        if (own.bath) baths.push({ level: own.bath.level, above: own.bath.above, saved: own, path: [...at, 'file'] });
        else shapes.push({ shape: { kind: 'saved', drop: own }, path: [...at, 'file'] });
      }
      continue;
    }
    if (drop.shape === 'bath') {
      baths.push({ level: units.coordinate(drop.level, [...at, 'level']), above: drop.above ?? false, path: at });
      continue;
    }
    if (drop.repeat && !drop.repeat.count) throw new KeyError([...at, 'repeat', 'count'], 'is missing');
    const [x, y] = readRepeat(drop.repeat, units.dimension - 1, units, [...at, 'repeat']);
    const copies = (x.last + 1) * (y.last + 1);
    makeRoom(copies, [...at, 'repeat', 'count']);
    const shape = await readShape(drop, context, at);
    if ('points' in shape) coordinates += copies * shape.points.length;
    if (coordinates > MOST_COORDINATES) {
      throw new KeyError(at, `the starting shapes have more than the limit of ${MOST_COORDINATES / 3} points in all`);
    }
    checkPlace(shape, context.wall && !context.shaped, at);
    const before = shapes.length;
    for (let i = 0; i <= x.last; i++) {
      for (let j = 0; j <= y.last; j++) {
        const copy = moved(shape, i * x.pitch, j * y.pitch);
        if (!cell || reachesInto(cell, copy)) shapes.push({ shape: copy, path: at });
      }
    }
    if (shapes.length === before) throw new KeyError(at, 'lies outside the cell');
  }
  if (baths.length > 1) throw new KeyError(baths[1].path, 'is a second bath, and a scene has room for one');
  return { shapes, bath: baths.at(0), poses, gap };
}

async function readShape(
  drop: Exclude<SceneDrop, { shape: 'result' | 'bath' }>,
  context: DropContext,
  path: KeyPath,
): Promise<Movable> {
  const { units, files, wall } = context;
  const needDimension = (dimension: number): void => {
    if (units.dimension !== dimension)
      throw new KeyError([...path, 'shape'], `"${drop.shape}" needs dimension ${dimension}`);
  };
  switch (drop.shape) {
    case 'sphere':
    case 'circle': {
      const center = units.inSpace(drop.center, [...path, 'center']);
      const ball = { kind: 'ball', center, radius: ballRadius(drop, 180, 1, units, path) } as const;
      return context.cell && drop.volume ? { ...ball, volume: units.volume(drop.volume, [...path, 'volume']) } : ball;
    }
    case 'column':
      return readColumn(drop, context, path);
    case 'polygon':
      needDimension(2);
      return { kind: 'polygon', points: readPolygon(drop.points, units, [...path, 'points']) };
    case 'mesh': {
      needDimension(3);
      const scale = units.size(drop.scale ?? 1, [...path, 'scale']);
      const offset = units.point(drop.offset ?? [0, 0, 0], ['x', 'y', 'z'], [...path, 'offset']);
      const { liquidOf, watertight } = await import('./mesh/watertight.js');
      return files.mesh(drop.file, [...path, 'file'], (mesh, warn) =>
        liquidOf(watertight(mesh, { scale, offset, onWall: wall }, warn)),
      );
    }
    default:
      return readCap(drop, context, path);
  }
}

function readColumn(drop: Drop<'column'>, { units, wall, gap }: DropContext, path: KeyPath): Movable {
  if (!wall || gap === undefined) throw new KeyError([...path, 'shape'], 'a column needs a substrate and a cover');
  const center = [...units.onWall(drop.center, [...path, 'center']), 0] as const;
  const radius = ballRadius(drop, 180, 1, units, path);
  if (drop.volume === undefined) return { kind: 'column', center, radius };
  const volume = units.volume(drop.volume, [...path, 'volume']);
  const section = volume / gap;
  return { kind: 'column', center, radius: units.dimension === 3 ? Math.sqrt(section / Math.PI) : section / 2, volume };
}

function readCap(drop: Drop<'cap'>, { units, wall, shaped }: DropContext, path: KeyPath): Movable {
  const at = [...path, 'center'];
  const raised = drop.center && drop.center.length >= units.dimension ? units.inSpace(drop.center, at) : null;
  if (!wall && !(raised && shaped)) {
    const remedy = shaped ? 'give its center a height' : 'give "shape": "sphere" for a free drop';
    throw new KeyError(path, `a cap needs a substrate. Add one, or ${remedy}.`);
  }
  const [x, y, base] = raised ?? units.onWall(drop.center, at);
  if (base && !shaped) {
    throw new KeyError(
      at,
      'has a height, but there is only the wall z = 0 to stand on. Give "shape": "sphere" for a free drop.',
    );
  }
  const angle = degrees(drop.angle ?? 90, [...path, 'angle']);
  if (angle === 0) throw new KeyError([...path, 'angle'], 'a cap at 0 degrees holds no liquid');
  if (angle === 180 && drop.radius !== undefined) {
    throw new KeyError([...path, 'angle'], 'a cap at 180 degrees has no base, so give its volume and not its radius');
  }
  const [cosine, sine] = direction(angle);
  const radius = ballRadius(drop, angle, sine, units, path);
  const ball = { kind: 'ball', center: [x, y, (base ?? 0) - radius * cosine], radius } as const;
  const volume = drop.volume === undefined ? undefined : units.volume(drop.volume, [...path, 'volume']);
  return shaped ? { ...ball, cap: { base, volume } } : ball;
}

/** Of the ball that a cap of this angle is cut from. `share` is the part of that radius which the drop's `radius` is. */
function ballRadius(
  { radius, volume }: { radius?: Quantity; volume?: Quantity },
  angle: number,
  share: number,
  units: Units,
  path: KeyPath,
): number {
  if (volume === undefined) {
    if (radius === undefined) throw new KeyError(path, 'needs a radius or a volume');
    return units.size(radius, [...path, 'radius']) / share;
  }
  if (radius !== undefined) throw new KeyError(path, 'has both a radius and a volume. Keep one of them.');
  const [cosine, sine] = direction(angle);
  const held = units.volume(volume, [...path, 'volume']);
  if (units.dimension === 2) return Math.sqrt(held / ((angle * Math.PI) / 180 - sine * cosine));
  return Math.cbrt((3 * held) / (Math.PI * (1 - cosine) ** 2 * (2 + cosine)));
}

async function readResult(
  file: string,
  { units, files, wall, shaped }: DropContext,
  path: KeyPath,
): Promise<{ saved: SavedDrop[]; poses: Poses; gap?: number }> {
  const state = await files.state(file, path);
  const { dimension } = units;
  if (state.drops.length === 0) throw new KeyError(path, 'that result has no liquid left');
  if (state.drops.some((drop) => drop.dimension !== dimension)) {
    throw new KeyError(path, `that result is not ${dimension}D, as this scene is. Set dimension to match.`);
  }
  if (!shaped && !state.drops.some(({ bath }) => bath) && state.wall !== wall) {
    throw new KeyError(path, `that result has ${state.wall ? 'a' : 'no'} substrate, and this scene must match it`);
  }
  if (state.unit) units.notePhysical(path);
  else units.noteBare(path);
  const scale = state.unit && units.unit ? metresIn(state.unit) / metresIn(units.unit) : 1;
  const poses = Object.entries(state.poses ?? {}).map(([name, pose]) => [
    name,
    { ...pose, offset: times(pose.offset, scale) },
  ]);
  return {
    saved: state.drops.map((drop) => scaled(drop, scale)),
    poses: Object.fromEntries(poses),
    gap: state.gap && state.gap * scale,
  };
}

function scaled({ bath, ...drop }: SavedDrop, scale: number): SavedDrop {
  const [area, volume] = [scale ** (drop.dimension - 1), scale ** drop.dimension];
  const own = { ...drop, points: drop.points.map((value) => value * scale), volume: drop.volume * volume };
  if (!bath) return own;
  const [gained, x, y, z] = bath.gains.content.map((value) => value * volume);
  const gains: BathMeasures = {
    content: [gained, x * scale, y * scale, z * scale],
    area: bath.gains.area * area,
    wettedArea: bath.gains.wettedArea * area,
    surfaceEnergy: bath.gains.surfaceEnergy * area,
  };
  return { ...own, bath: { above: bath.above, level: bath.level * scale, size: bath.size * scale, gains } };
}

function checkPlace(shape: Movable, wall: boolean, path: KeyPath): void {
  const stride = shape.kind === 'polygon' ? 2 : 3;
  const above =
    'center' in shape
      ? shape.center[2] + shape.radius > 0
      : shape.points.some((value, i) => i % stride === stride - 1 && value > 0);
  if (wall && !above) throw new KeyError(path, 'has no liquid above the wall z = 0');
  if ('center' in shape && Math.hypot(...shape.center) > FARTHEST * shape.radius) {
    throw new KeyError([...path, 'center'], `is more than ${FARTHEST.toExponential()} radii from the origin`);
  }
}

function moved(shape: Movable, dx: number, dy: number): Movable {
  if ('center' in shape) return { ...shape, center: [shape.center[0] + dx, shape.center[1] + dy, shape.center[2]] };
  const shift = shape.kind === 'polygon' ? [dx, 0] : [dx, dy, 0];
  return { ...shape, points: shape.points.map((value, i) => value + shift[i % shift.length]) };
}
