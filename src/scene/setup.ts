// A scene, checked and read into the problem that the dynamics solve.

import type { Gravity } from '../energy/gravity.js';
import type { ShapedSolid } from '../solid/shaped-solid.js';
import type { Solid } from '../solid/solid.js';
import { loadReactions } from '../solve/implicit/step.js';
import type { Edit, Problem, StartShape } from '../solve/problem.js';
import { checkCell, checkSlope, readCell, readCopies, slopeOf } from './cell.js';
import { checkData } from './check.js';
import { KeyError, located, type Source } from './document.js';
import { checkRoom, regionOf } from './drop-room.js';
import { type DropContext, readDrops } from './drops.js';
import { type Decoders, type FileLoader, SceneFiles } from './files.js';
import { checkUnder } from './formula-check.js';
import type { HeightMapReading } from './height-map/read.js';
import { readAdded, readLandings, withLandings } from './landings.js';
import type { LayoutReading } from './layouts.js';
import { overlapWarning } from './overlap.js';
import { readFirstPressure } from './pressure.js';
import { type Controls, readProtocol, readSetting } from './protocol.js';
import { hasShapes, readScenery, type Scenery } from './scenery.js';
import { type Changes, type Scene, type SceneGravity, sceneSchema } from './schema.js';
import { Substrate, type SubstrateContext } from './substrate.js';
import {
  ACCELERATION,
  DENSITY,
  degrees,
  type LengthUnit,
  metresIn,
  physical,
  SURFACE_TENSION,
  Units,
} from './units.js';
import type { FormulaWatch } from './wetting.js';

/** A scene with what it needs from where it was stored. */
export interface SceneFile {
  scene: Scene;
  /** Gives the files that it refers to. */
  loadFile: FileLoader;
  /** Lets messages name the file and the line. */
  source?: Source;
}

const DEFAULT_TOLERANCE = 0.01;
/** m/s². */
const STANDARD_GRAVITY = 9.80665;

/** What changes to a running scene are read against. */
interface Context extends SubstrateContext {
  scene: Scene;
}

interface ReadChanges {
  edit: Edit;
  /** As it is after them. */
  substrate: Substrate | null;
}

export interface Setup {
  scene: Scene;
  problem: Problem;
  substrate: Substrate | null;
  cover: Substrate | null;
  /** How the files of its shapes were understood. */
  readings: { prisms: readonly LayoutReading[]; heightMap?: HeightMapReading };
  /** Of the problem and its results. Null where lengths have no unit. */
  unit: LengthUnit | null;
  /** In N/m. */
  surfaceTension: number | null;
  formulas: FormulaWatch;
  /** About its files, and those of later changes. */
  warnings: ReadonlySet<string>;
  /** `now` is the solid that they apply to, if that is no longer the scene's. */
  readChanges(changes: Changes, present: Substrate | null, now?: Solid | null): Promise<ReadChanges>;
}

/** Throws an InputError that names the key and the cause, and the file and the line where they are known. */
export async function setUp({ scene, loadFile, source }: SceneFile, decoders: Decoders): Promise<Setup> {
  try {
    return await read(checkData(sceneSchema, scene), new SceneFiles(loadFile, decoders));
  } catch (error) {
    throw located(source, error);
  }
}

async function read(scene: Scene, files: SceneFiles): Promise<Setup> {
  const { dimension = 3, conserve = 'each', method = {}, stop = 'equilibrium', liquid } = scene;
  const { timeStep, wall = 'wedge', tolerance = DEFAULT_TOLERANCE, estimate = true } = method;
  const units = new Units(scene.unit, dimension);
  const surfaceTension = liquid ? physical(liquid.surfaceTension, SURFACE_TENSION, ['liquid', 'surfaceTension']) : null;
  if (liquid) units.notePhysical(['liquid', 'surfaceTension']);
  const {
    shapes: keyed,
    bath: level,
    poses,
    gap,
  } = await readDrops(scene.drops, dropContextOf(scene, units, files), ['drops']);
  const drops = keyed.map(({ shape }) => shape);
  const landings = await readLandings(scene, dropContextOf(scene, units, files));
  const everyKeyed = [...keyed, ...landings.flat()];
  const every = everyKeyed.map(({ shape }) => shape);
  const gravity = hasGravity(scene) ? readGravity(scene.gravity ?? {}, { scene, units }) : null;
  const bath = level && new (await import('./bath.js')).SceneBath(level, scene, units, gravity);
  const smallest = every.reduce((least, shape) => Math.min(least, roughRadius(shape)), bath?.roughLength ?? Infinity);
  const detail = (tolerance / 2) * smallest;
  const formulas = { hasFormula: false, strayed: false };
  const context = { scene, units, files, detail, surfaceTension, formulas };
  const clock = [scene, ...(scene.stages ?? [])].some(speaksOfClock)
    ? (await import('./clock.js')).readClock(context)
    : null;
  const settings = {
    timeStep: timeStep === undefined ? null : units.size(timeStep, ['method', 'timeStep'], 2),
    stop: typeof stop === 'string' ? stop : { time: stop.time === 0 ? 0 : units.size(stop.time, ['stop', 'time'], 2) },
  };
  const substrate = scene.substrate ? await Substrate.read(scene.substrate, context, ['substrate']) : null;
  const solids = await readScenery(scene, context, () => bath?.regionWith(every) ?? regionOf(every));
  const placed = solids.with(substrate, poses);
  const real = gap && scene.cover?.load !== undefined ? (placed?.with({ gap }) ?? null) : placed;
  const start = bath?.among(real, everyKeyed, tolerance);
  const idle = bath ? bath.closed(real) : real;
  const controls = controlsOf(context, solids, substrate, idle);
  const powered = readSetting({ voltages: scene.voltages }, controls, []);
  const solid = idle?.with(powered) ?? null;
  const free = isLoaded(scene) ? (await import('./free.js')).readFree(real as ShapedSolid, context) : undefined;
  if (free) await loadReactions();
  solids.checkCopies(everyKeyed);
  checkRoom(keyed, solid, dimension);
  if (solid && formulas.hasFormula) checkUnder(solid, every, dimension);
  const problem: Problem = {
    dimension,
    solid,
    drops,
    ...(start && { bath: start }),
    ...(scene.cell && { copies: readCopies(scene.cell, units) }),
    pressure: readFirstPressure(context),
    ...(free && { free }),
    conserve,
    wall,
    tolerance,
    estimate,
    gravity,
    clock,
    ...settings,
    ...readProtocol(scene, controls),
  };
  checkCell(scene, problem);
  if (problem.stages?.some(({ poses }) => poses) || problem.limit?.vary === 'offset')
    (await import('./ways.js')).checkWays(problem);
  const overlap = overlapWarning(problem, units.unit);
  if (overlap) files.warnings.add(overlap);
  return {
    scene,
    problem: withLandings(problem, landings, scene),
    substrate,
    cover: solids.cover,
    readings: { prisms: solids.layouts, heightMap: solids.height?.map },
    formulas,
    warnings: files.warnings,
    unit: units.unit,
    surfaceTension,
    async readChanges(changes, present, now = solid) {
      bath?.checkChanges(changes);
      const changed = await readChanges(changes, context, solids, now, present);
      if (now && changed.edit.poses) (await import('./ways.js')).checkChange(problem, now, changed.edit);
      checkSlope(slopeOf(changed.edit.gravity), ['gravity', 'tilt'], problem);
      bath?.checkAdded(changed.edit.add);
      if (bath && changed.edit.solid) changed.edit.solid = bath.closed(changed.edit.solid) ?? undefined;
      if (free || changes.loads) changed.edit.loads = (await import('./free.js')).readLoads(changes, free, context);
      return changed;
    },
  };
}

function isLoaded({ cover, solids = [] }: Scene): boolean {
  return cover?.load !== undefined || solids.some(({ free, load, density }) => free || load || density !== undefined);
}

function speaksOfClock({
  duration,
  contactLine,
  vapour,
}: Pick<Changes, 'duration' | 'contactLine' | 'vapour'>): boolean {
  return (duration ?? contactLine ?? vapour) !== undefined;
}

/** A density turns it on, save in free space where the vapour needs one. */
function hasGravity({ gravity, liquid, vapour, substrate, solids }: Scene): boolean {
  const floats = vapour !== undefined && !substrate && !solids?.length;
  return gravity !== undefined || (liquid?.density !== undefined && !floats);
}

function dropContextOf(scene: Scene, units: Units, files: SceneFiles): DropContext {
  const { substrate, cover, cell, drops } = scene;
  const bath = drops.some(({ shape }) => shape === 'bath');
  const shaped = bath || hasShapes(scene);
  return {
    units,
    files,
    wall: substrate !== undefined,
    shaped,
    gap: cover && units.size(cover.gap, ['cover', 'gap']),
    cell: cell && readCell(cell, units),
  };
}

function controlsOf(
  { scene, units, surfaceTension }: Context,
  scenery: Scenery,
  substrate: Substrate | null,
  solid: Solid | null,
): Controls {
  const { cover } = scenery;
  return {
    scene,
    units,
    surfaceTension,
    plates: [substrate, cover].filter((plate) => plate !== null),
    keepsVolume: scene.conserve !== 'none',
    hasGravity: hasGravity(scene),
    hasCover: cover !== null,
    scenery,
    solid,
  };
}

async function readChanges(
  changes: Changes,
  context: Context,
  solids: Scenery,
  solid: Solid | null,
  present: Substrate | null,
): Promise<ReadChanges> {
  const { scene, units, files } = context;
  const wall = scene.substrate !== undefined;
  if (changes.substrate && !wall)
    throw new KeyError(['substrate'], 'cannot be added to a scene in free space, or to any other that has none');
  for (const key of ['height', 'heightMap'] as const) {
    const given = changes.substrate?.[key];
    if (given !== undefined && JSON.stringify(given) !== JSON.stringify(scene.substrate?.[key]))
      throw new KeyError(['substrate', key], 'cannot change under the liquid. Leave it out, and it stays as it is.');
  }
  const substrate = changes.substrate ? await Substrate.read(changes.substrate, context, ['substrate']) : present;
  const edit: Edit = readSetting(changes, controlsOf(context, solids, substrate, solid), []);
  if (edit.gap !== undefined) solids.height?.checkBelow({ gap: edit.gap, path: ['gap'] });
  if (changes.substrate) edit.solid = solids.with(substrate) ?? undefined;
  if (changes.gravity !== undefined) edit.gravity = changes.gravity && readGravity(changes.gravity, context);
  if (speaksOfClock(changes)) edit.clock = (await import('./clock.js')).readClockChanges(changes, context);
  if (changes.addDrops) {
    const added = await readAdded(changes.addDrops, dropContextOf(scene, units, files), ['addDrops']);
    solids.checkCopies(added);
    checkRoom(added, solid, units.dimension);
    edit.add = added.map(({ shape }) => shape);
  }
  return { edit, substrate };
}

function readGravity(
  { capillaryLength, tilt = 0, acceleration }: SceneGravity,
  { scene, units }: Pick<Context, 'scene' | 'units'>,
): Gravity {
  const { liquid, substrate, cover, solids, stop, conserve } = scene;
  const path = ['gravity', 'capillaryLength'];
  const slope = degrees(tilt, ['gravity', 'tilt'], -180, 180);
  const borne = substrate || cover || solids?.length || scene.drops.some(({ shape }) => shape === 'bath');
  if (!borne && typeof stop !== 'object' && conserve !== 'none') {
    const cause = scene.gravity ? ['gravity'] : ['liquid', 'density'];
    throw new KeyError(cause, 'makes a drop in free space fall for ever. Add a substrate, or give stop.time.');
  }
  if (liquid?.density === undefined) {
    if (capillaryLength === undefined) throw new KeyError(path, 'is missing. Give it, or liquid.density.');
    if (acceleration !== undefined)
      throw new KeyError(['gravity', 'acceleration'], 'has no effect without liquid.density');
    return { capillaryLength: units.size(capillaryLength, path), tilt: slope };
  }
  if (capillaryLength !== undefined) throw new KeyError(path, 'also follows from liquid.density. Keep one of them.');
  const tension = physical(liquid.surfaceTension, SURFACE_TENSION, ['liquid', 'surfaceTension']);
  const density = physical(liquid.density, DENSITY, ['liquid', 'density']);
  const g =
    acceleration === undefined ? STANDARD_GRAVITY : physical(acceleration, ACCELERATION, ['gravity', 'acceleration']);
  return { capillaryLength: Math.sqrt(tension / (density * g)) / metresIn(units.unit ?? 'm'), tilt: slope };
}

function roughRadius(shape: StartShape): number {
  if (shape.kind === 'saved') return shape.drop.volume ** (1 / shape.drop.dimension);
  if ('center' in shape) {
    const sunk = shape.center[2] < 0 && shape.center[2] > -shape.radius;
    return sunk ? Math.sqrt(shape.radius ** 2 - shape.center[2] ** 2) : shape.radius;
  }
  const { points } = shape;
  const stride = shape.kind === 'polygon' ? 2 : 3;
  return points.reduce((most, value, i) => Math.max(most, Math.abs(value - points[i % stride])), 0) / 2;
}
