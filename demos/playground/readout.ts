// The state of the liquid in words and numbers.

import { secondsText } from '../../src/io/protocol-text.js';
import { shortNumber, spatial, written } from '../../src/scene/amounts.js';
import { element, write } from '../page.js';
import type { Session } from './session.js';
import type { Frame, Setting } from './solver/frame.js';

/** `power` is that of the length. */
export function measure(value: number, { unit }: Setting, power = 1, digits = 3): string {
  return written(value, spatial(unit, power), digits);
}

function describe({ progress, end }: Frame, paused: boolean): string {
  if (!end) return paused ? 'Paused' : 'Moving';
  switch (progress.status) {
    case 'equilibrium':
      if (end.limit) return `At its limit: any further, and the liquid ${end.limit.event}`;
      if (end.uncertain) return 'At rest, but where is uncertain';
      return end.stable === false ? 'At rest on a saddle: a nudge would move it' : 'At rest';
    case 'finished':
      if (progress.elapsed !== undefined)
        return `Stopped after ${secondsText(progress.elapsed, 3)}, as the scene asks${end.uncertain ? '. The shape is uncertain' : ''}`;
      return `Stopped at time ${shortNumber(progress.time)}, as the scene asks`;
    case 'vanished':
      return progress.elapsed === undefined ? 'No liquid is left' : `Dry after ${secondsText(progress.elapsed, 3)}`;
    default:
      if (end.sliding) return 'Sliding: nothing holds the drop on this slope';
      return `${progress.status === 'failed' ? 'Failed' : 'Not converged'}: ${end.reason ?? 'not at rest'}`;
  }
}

export function showReadout({ frame, setting, paused }: Session): void {
  const { progress, energy, angles, end } = frame;
  write('status', describe(frame, paused));
  element('status', HTMLElement).dataset.state = end ? progress.status : paused ? 'paused' : 'running';
  write('pause', paused ? 'Resume' : 'Pause');
  write('clock', secondsText(progress.elapsed ?? 0, 3));
  write('drops', String(progress.drops));
  write('energy', measure(end?.energy ?? energy, setting, setting.dimension - 1, 4));
  write('mean-angle', Number.isFinite(angles.mean) ? `${angles.mean.toFixed(1)}°` : '–');
  element('if-apparent', HTMLElement).hidden = end?.apparentAngle === undefined;
  write('apparent', `${end?.apparentAngle?.toFixed(1)}°`);
  write('grid', `Grid ${measure(setting.grid.cell, setting)}`);
  write('adapter', setting.backend.adapter);
}
