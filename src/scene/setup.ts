// A scene, checked and read into the problem that the dynamics solve.

import type { Gravity } from '../energy/gravity.js';
import { FlatWall } from '../solid/flat-wall.js';
import type { Edit, Problem, StartShape } from '../solve/problem.js';
import { checkData } from './check.js';
import { KeyError, located, type Source } from './document.js';
import { readDrops } from './drops.js';
import { type Decoders, type FileLoader, SceneFiles } from './files.js';
import { type Changes, type Scene, type SceneGravity, sceneSchema } from './schema.js';
import { Substrate } from './substrate.js';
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
interface Context {
  scene: Scene;
  units: Units;
  files: SceneFiles;
  /** The smallest length that matters to the result. */
  detail: number;
}

export interface Setup {
  scene: Scene;
  problem: Problem;
  substrate: Substrate | null;
  /** Of the problem and its results. Null where lengths have no unit. */
  unit: LengthUnit | null;
  /** In N/m. */
  surfaceTension: number | null;
  readChanges(changes: Changes): Promise<{ edit: Edit; substrate?: Substrate }>;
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
  const { dimension = 3, conserve = 'each', method = {}, stop = 'equilibrium', ramp, liquid } = scene;
  const { timeStep, wall = 'wedge', tolerance = DEFAULT_TOLERANCE } = method;
  const units = new Units(scene.unit, dimension);
  if (ramp && conserve === 'none')
    throw new KeyError(['ramp'], 'sets the volume, which "conserve": "none" does not keep');
  if (ramp && typeof stop === 'object') {
    throw new KeyError(['ramp'], 'relaxes to rest at each volume, so it cannot go with stop.time');
  }
  const surfaceTension = liquid ? physical(liquid.surfaceTension, SURFACE_TENSION, ['liquid', 'surfaceTension']) : null;
  if (liquid) units.notePhysical(['liquid', 'surfaceTension']);
  const drops = await readDrops(scene.drops, { units, files, wall: scene.substrate !== undefined }, ['drops']);
  const detail = (tolerance / 2) * drops.reduce((least, shape) => Math.min(least, roughRadius(shape)), Infinity);
  const context = { scene, units, files, detail };
  const gravity = scene.gravity || liquid?.density ? readGravity(scene.gravity ?? {}, context) : null;
  const settings = {
    timeStep: timeStep === undefined ? null : units.size(timeStep, ['method', 'timeStep'], 2),
    stop: typeof stop === 'string' ? stop : { time: stop.time === 0 ? 0 : units.size(stop.time, ['stop', 'time'], 2) },
    ramp: ramp?.volume.map((volume, i) => units.volume(volume, ['ramp', 'volume', i])) ?? null,
  };
  const substrate = scene.substrate ? await Substrate.read(scene.substrate, units, files, detail) : null;
  substrate?.checkUnder(drops);
  return {
    scene,
    problem: {
      dimension,
      solid: substrate && wallOf(substrate),
      stages: null,
      limit: null,
      drops,
      conserve,
      wall,
      tolerance,
      gravity,
      ...settings,
    },
    substrate,
    unit: units.unit,
    surfaceTension,
    readChanges: (changes) => readChanges(changes, context),
  };
}

function wallOf({ pattern }: Substrate): FlatWall {
  return new FlatWall(() => ({ advancing: pattern, receding: pattern, mean: pattern }));
}

async function readChanges(changes: Changes, context: Context): Promise<{ edit: Edit; substrate?: Substrate }> {
  const { scene, units, files, detail } = context;
  const wall = scene.substrate !== undefined;
  if (changes.substrate && !wall) throw new KeyError(['substrate'], 'cannot be added to a scene in free space');
  if (changes.volume !== undefined && scene.conserve === 'none') {
    throw new KeyError(['volume'], 'is not kept under "conserve": "none"');
  }
  const edit: Edit = {};
  const substrate = changes.substrate && (await Substrate.read(changes.substrate, units, files, detail));
  if (substrate) edit.solid = wallOf(substrate);
  if (changes.gravity !== undefined) edit.gravity = changes.gravity && readGravity(changes.gravity, context);
  if (changes.volume !== undefined) edit.volume = units.volume(changes.volume, ['volume']);
  if (changes.addDrops) edit.add = await readDrops(changes.addDrops, { units, files, wall }, ['addDrops']);
  return { edit, substrate };
}

function readGravity({ capillaryLength, tilt = 0, acceleration }: SceneGravity, { scene, units }: Context): Gravity {
  const { liquid, substrate, stop, conserve } = scene;
  const path = ['gravity', 'capillaryLength'];
  const slope = degrees(tilt, ['gravity', 'tilt'], -180, 180);
  if (!substrate && typeof stop !== 'object' && conserve !== 'none') {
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
  if (shape.kind === 'ball')
    return shape.center[2] < 0 ? Math.sqrt(shape.radius ** 2 - shape.center[2] ** 2) : shape.radius;
  const { points } = shape;
  const stride = shape.kind === 'polygon' ? 2 : 3;
  return points.reduce((most, value, i) => Math.max(most, Math.abs(value - points[i % stride])), 0) / 2;
}
