// What a scene asks for once its liquid is at rest: a ramp, stages, or a limit.

import { lengthOf } from '../mesh/triple.js';
import type { Solid } from '../solid/solid.js';
import type { Limit, Problem, Setting, StageSetting } from '../solve/problem.js';
import { KeyError, type KeyPath } from './document.js';
import { readElectrodes, readVoltages, type Wiring } from './electrodes.js';
import { type PressureContext, readPressure } from './pressure.js';
import type { Scenery } from './scenery.js';
import type { Scene, SceneLimit, SceneStage } from './schema.js';
import { degrees, type Quantity, seconds, volts } from './units.js';

/** What a scene has that can be set. */
export interface Controls extends PressureContext {
  plates: readonly Wiring[];
  keepsVolume: boolean;
  hasGravity: boolean;
  hasCover: boolean;
  solid: Solid | null;
  scenery: Scenery;
}

const STOPS_AT_REST = {
  ramp: 'relaxes to rest at each volume',
  stages: 'relaxes to rest at each stage',
  limit: 'follows the liquid at rest',
};

export function readProtocol(scene: Scene, controls: Controls): Pick<Problem, 'ramp' | 'stages' | 'limit'> {
  const { ramp, stages, limit } = scene;
  if (ramp && stages) {
    throw new KeyError(['stages'], 'cannot go with ramp. Write each volume of the ramp as a stage: {"volume": …}.');
  }
  if (ramp && !controls.keepsVolume)
    throw new KeyError(['ramp'], 'sets the volume, which "conserve": "none" does not keep');
  for (const key of ['ramp', 'stages', 'limit'] as const) {
    if (scene[key] && typeof scene.stop === 'object') {
      throw new KeyError([key], `${STOPS_AT_REST[key]}, so it cannot go with stop.time`);
    }
  }
  return {
    ramp: ramp?.volume.map((volume, i) => controls.units.volume(volume, ['ramp', 'volume', i])) ?? null,
    stages: stages?.map((stage, i) => readStage(stage, controls, ['stages', i])) ?? null,
    limit: limit ? readLimit(limit, controls) : null,
  };
}

function readLimit(limit: SceneLimit, controls: Controls): Limit {
  const { vary, until } = limit;
  const to = ['limit', 'to'];
  switch (vary) {
    case 'voltage':
      return {
        vary,
        until,
        to: volts(limit.to, to),
        ...readElectrodes(limit.electrodes, controls.plates, ['limit', 'electrodes']),
      };
    case 'offset': {
      controls.scenery.readMover(limit.solid, controls.solid, ['limit', 'solid']);
      const goal = controls.units.inSpace(limit.to, to);
      return { vary, until, solid: limit.solid, goal, to: lengthOf(goal) };
    }
    default:
      return { vary, until, to: readQuantity(vary, limit.to, controls, to, ['limit', 'vary']) };
  }
}

function readStage({ duration, ...stage }: SceneStage, controls: Controls, path: KeyPath): StageSetting {
  const setting = readSetting(stage, controls, path);
  return duration === undefined ? setting : { ...setting, duration: seconds(duration, [...path, 'duration']) };
}

export function readSetting(stage: SceneStage, controls: Controls, path: KeyPath): Setting {
  const setting: Setting = {};
  if (stage.volume !== undefined && stage.pressure !== undefined)
    throw new KeyError(
      [...path, 'pressure'],
      'takes the place of a volume, so it cannot go with volume. Keep one of them.',
    );
  for (const key of ['volume', 'pressure', 'tilt', 'gap'] as const) {
    const value = stage[key];
    if (value !== undefined) setting[key] = readQuantity(key, value, controls, [...path, key]);
  }
  if (stage.voltages) setting.voltages = readVoltages(stage.voltages, controls.plates, [...path, 'voltages']);
  if (stage.poses)
    setting.poses = controls.scenery.readPoses(stage.poses, controls.solid, controls.units, [...path, 'poses']);
  return setting;
}

/** `chosenAt` is the key to blame where the scene has no such quantity. */
function readQuantity(
  kind: 'volume' | 'pressure' | 'tilt' | 'gap',
  value: Quantity,
  controls: Controls,
  path: KeyPath,
  chosenAt = path,
): number {
  switch (kind) {
    case 'volume':
      if (!controls.keepsVolume) throw new KeyError(chosenAt, 'a volume is not kept under "conserve": "none"');
      return controls.units.volume(value, path);
    case 'pressure':
      return readPressure(value, controls, path, chosenAt);
    case 'tilt':
      if (!controls.hasGravity) {
        throw new KeyError(chosenAt, 'a tilt needs gravity. Give gravity.capillaryLength, or liquid.density.');
      }
      return degrees(value, path, -180, 180);
    case 'gap':
      if (!controls.hasCover) throw new KeyError(chosenAt, 'a gap needs a cover');
      return controls.units.size(value, path);
  }
}
