// A scene's clock: its duration, and the laws that give it a pace.

import type { LineLaw } from '../energy/line-law.js';
import type { Clock, Vapour } from '../solve/problem.js';
import { KeyError, type KeyPath } from './document.js';
import type { SceneContactLine, SceneVapour } from './schema/clock.js';
import type { Changes, Scene } from './schema.js';
import { quote } from './spelling.js';
import {
  CONCENTRATION,
  DENSITY,
  DIFFUSIVITY,
  metresIn,
  physical,
  type Quantity,
  seconds,
  type Units,
  VISCOSITY,
} from './units.js';

interface Context {
  scene: Scene;
  units: Units;
  /** In N/m. */
  surfaceTension: number | null;
}

const DEFAULT_LOG_RATIO = 10;
/** At about this supersaturation water fogs by itself, so a larger number is a percentage. */
const MOST_HUMIDITY = 5;
const PERCENTAGE = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))\s*%$/;
const NEEDS_A_LAW = 'needs vapour or contactLine, for nothing else in the model takes real time';

/** Null where the scene has none. */
export function readClock(context: Context): Clock | null {
  const { duration, contactLine, vapour, stop, stages = [] } = context.scene;
  const timed = stages.findIndex((stage) => stage.duration !== undefined);
  const path = duration !== undefined ? ['duration'] : timed >= 0 ? ['stages', timed, 'duration'] : null;
  if (path && typeof stop === 'object')
    throw new KeyError(path, 'is real time, and cannot go with stop.time, which is a length squared');
  if (!contactLine && !vapour) {
    if (path) throw new KeyError(path, NEEDS_A_LAW);
    return null;
  }
  const clock = {
    duration: duration === undefined ? null : seconds(duration, ['duration']),
    line: contactLine ? readLine(contactLine, context) : null,
    vapour: vapour ? readVapour(vapour, context) : null,
    metres: metresIn(context.units.unit ?? 'm'),
  };
  if (!path && clock.vapour && clock.vapour.humidity >= 1)
    throw new KeyError(['duration'], 'is missing. At a humidity of 1 or more the liquid never dries.');
  return clock;
}

/** What changes make of a scene's clock. Keys that they leave out of `vapour` are as the scene has them. */
export function readClockChanges({ duration, contactLine, vapour }: Changes, context: Context): Partial<Clock> {
  const { scene } = context;
  const changed: Partial<Clock> = {};
  for (const [key, value] of Object.entries({ duration, contactLine, vapour })) {
    if (value !== undefined && !scene.vapour && !scene.contactLine)
      throw new KeyError([key], 'cannot be changed in a scene that has neither vapour nor contactLine');
  }
  if (duration !== undefined) changed.duration = seconds(duration, ['duration']);
  if (contactLine) changed.line = readLine(contactLine, context);
  if (vapour) {
    const { diffusivity, saturation, humidity } = { ...scene.vapour, ...vapour };
    if (diffusivity === undefined || saturation === undefined)
      throw new KeyError(['vapour'], 'needs diffusivity and saturation, since the scene has no vapour');
    changed.vapour = readVapour({ diffusivity, saturation, humidity }, context);
  }
  return changed;
}

/** A clock follows a sharp interface of known volume, to no limit. */
function checkMethod({ stop, method, conserve, limit }: Scene, path: KeyPath): void {
  const clash = [
    typeof stop === 'object' && 'stop.time, which is a length squared. Give a duration instead',
    method?.timeStep !== undefined && 'method.timeStep, for a clock chooses its own steps',
    conserve === 'none' && '"conserve": "none", which changes the volume in no real time',
    limit !== undefined && 'limit, which keeps the liquid at rest',
  ].find(Boolean);
  if (clash) throw new KeyError(path, `cannot go with ${clash}`);
}

function readLine({ friction, viscosity, logRatio }: SceneContactLine, context: Context): LineLaw {
  const { scene, units, surfaceTension } = context;
  const path = ['contactLine'];
  checkMethod(scene, path);
  if (friction !== undefined && viscosity !== undefined)
    throw new KeyError(path, 'has two laws, friction and viscosity. Keep one of them.');
  const given = friction ?? viscosity;
  if (given === undefined) throw new KeyError(path, 'needs a law: friction, or viscosity');
  if (surfaceTension === null) throw new KeyError(path, 'needs liquid.surfaceTension');
  if (friction !== undefined && logRatio !== undefined)
    throw new KeyError([...path, 'logRatio'], 'belongs to viscosity, and has no effect with friction');
  const kind = friction === undefined ? 'viscosity' : 'friction';
  const slowness = (physical(given, VISCOSITY, [...path, kind]) * metresIn(units.unit ?? 'm')) / surfaceTension;
  return kind === 'friction' ? { kind, slowness } : { kind, slowness, logRatio: logRatio ?? DEFAULT_LOG_RATIO };
}

function readVapour({ diffusivity, saturation, humidity = 0 }: SceneVapour, { scene, units }: Context): Vapour {
  const path = ['vapour'];
  if (scene.dimension === 2) throw new KeyError(path, 'needs 3D: in 2D a vapour has no steady field');
  if (scene.cover) throw new KeyError(path, 'cannot go with a cover, under which it has no far field');
  if (scene.liquid?.density === undefined) throw new KeyError(path, 'needs liquid.density');
  checkMethod(scene, path);
  const density = physical(scene.liquid.density, DENSITY, ['liquid', 'density']);
  const concentration = physical(saturation, CONCENTRATION, [...path, 'saturation']);
  if (concentration >= density)
    throw new KeyError([...path, 'saturation'], `must be below liquid.density, not ${quote(saturation)}`);
  return {
    diffusivity: physical(diffusivity, DIFFUSIVITY, [...path, 'diffusivity']) / metresIn(units.unit ?? 'm') ** 2,
    saturation: concentration / density,
    humidity: readHumidity(humidity, [...path, 'humidity']),
  };
}

function readHumidity(value: Quantity, path: KeyPath): number {
  const humidity = typeof value === 'number' ? value : Number(`${PERCENTAGE.exec(value)?.[1]}e-2`);
  if (!(humidity >= 0)) throw new KeyError(path, `must be 0 or more, such as 0.4 or "40%", not ${quote(value)}`);
  if (humidity < MOST_HUMIDITY) return humidity;
  const hint = typeof value === 'number' ? ` For ${value}%, write ${Number(`${value}e-2`)} or "${value}%".` : '';
  throw new KeyError(path, `is a fraction of saturation, and must be below ${MOST_HUMIDITY}.${hint}`);
}
