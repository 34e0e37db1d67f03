// A scene's set pressures, and what cannot go with them.

import { KeyError, type KeyPath, keyName } from './document.js';
import type { Scene } from './schema.js';
import type { Quantity, Units } from './units.js';

export interface PressureContext {
  scene: Scene;
  units: Units;
  /** In N/m. */
  surfaceTension: number | null;
}

/** Over the surface tension. `chosenAt` is the key to blame where the scene's method holds no pressure. */
export function readPressure(value: Quantity, context: PressureContext, path: KeyPath, chosenAt = path): number {
  const { stop, method, conserve, vapour, contactLine } = context.scene;
  const clash = [
    typeof stop === 'object' && 'stop.time: it is not built for timed runs',
    method?.timeStep !== undefined && 'method.timeStep: it is not built for threshold dynamics',
    conserve === 'none' && '"conserve": "none": it is not built for threshold dynamics',
    vapour && 'vapour: it is not built for a clock',
    contactLine && 'contactLine: it is not built for a clock',
  ].find(Boolean);
  if (clash) throw new KeyError(chosenAt, `a set pressure cannot go with ${clash}`);
  return context.units.pressure(value, path, context.surfaceTension);
}

/** The pressure at the start, if the scene sets one. */
export function readFirstPressure(context: PressureContext): number | undefined {
  const { pressure, ramp, stages = [] } = context.scene;
  if (pressure === undefined) return undefined;
  const stage = stages.findIndex(({ volume }) => volume !== undefined);
  if (ramp || stage >= 0) {
    throw new KeyError(
      ['pressure'],
      `takes the place of a volume, so it cannot go with ${keyName(ramp ? ['ramp', 'volume'] : ['stages', stage, 'volume'])}. ` +
        'To hold now one and now the other, set each in a stage of its own.',
    );
  }
  return readPressure(pressure, context, ['pressure']);
}
