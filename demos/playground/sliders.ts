// The sliders for the wall's angles, the humidity, the gap, the volume, the tilt and gravity.

import { element, write } from '../page.js';
import {
  anglesOf,
  type Edit,
  rounded,
  setAngle,
  setCapillaryLength,
  setGap,
  setHumidity,
  setReceding,
  setTilt,
  setVolume,
} from './edits.js';
import { measure } from './readout.js';
import type { Session } from './session.js';

/** The Bond number that a tilt turns on where there was no gravity. */
const BOND_FOR_TILT = 0.5;

const DEW_SECONDS = 30;

export const slider = (id: string): HTMLInputElement => element(id, HTMLInputElement);

/** Beside the slider, and for those who hear it. */
export function label(id: string, text: string): void {
  write(`${id}-value`, text);
  slider(id).setAttribute('aria-valuetext', text);
}

export function connectSliders(session: Session): void {
  const connect = (id: string, edit: (value: number) => Edit): void => {
    slider(id).oninput = () => session.edit(edit(slider(id).valueAsNumber), id);
  };
  connect('angle', setAngle);
  connect('receding', setReceding);
  connect('humidity', (percent) => setHumidity(percent / 100, (session.frame.progress.elapsed ?? 0) + DEW_SECONDS));
  connect('gap', (doublings) => setGap(rounded((session.setting.gap ?? 1) * 2 ** doublings)));
  connect('volume', (doublings) => setVolume(rounded(session.setting.volume * 2 ** doublings)));
  // The gravity slider is the Bond number (size/ℓ)² of the drop at the start.
  const capillaryLength = (bond: number): number => session.setting.size / Math.sqrt(bond);
  connect('gravity', (bond) => setCapillaryLength(capillaryLength(bond)));
  connect('tilt', (tilt) => setTilt(tilt, capillaryLength(BOND_FOR_TILT)));
  const { substrate, cover, solids, conserve, liquid, vapour } = session.scene;
  element('if-vapour', HTMLElement).hidden = !vapour;
  element('if-cover', HTMLElement).hidden = !cover;
  slider('angle').disabled = slider('receding').disabled = !substrate;
  slider('tilt').disabled = !(substrate ?? cover ?? solids);
  slider('gravity').disabled = slider('tilt').disabled || liquid?.density !== undefined;
  slider('volume').disabled = conserve === 'none';
}

export function showSliders({ scene, setting, frame: { gravity, gap, humidity }, volume, editing }: Session): void {
  const show = (id: string, value: number, text: string): void => {
    // A slider in the visitor's hand is ahead of the solver.
    if (!editing && Number.isFinite(value)) slider(id).valueAsNumber = value;
    label(id, text);
  };
  const { advancing, receding } = anglesOf(scene.substrate?.angle ?? 'no wall');
  const text = (angle: number | string): string => (typeof angle === 'number' ? `${angle}°` : angle);
  show('angle', Number(advancing), text(advancing) + (advancing === receding ? '' : ' advancing'));
  show('receding', Number(receding), advancing === receding ? 'no hysteresis' : text(receding));
  if (humidity !== undefined) show('humidity', 100 * humidity, `${Math.round(100 * humidity)}%`);
  if (gap && setting.gap) show('gap', Math.log2(gap / setting.gap), measure(gap, setting));
  show('volume', Math.log2(volume / setting.volume), measure(volume, setting, setting.dimension));
  show('tilt', gravity?.tilt ?? 0, `${Number((gravity?.tilt ?? 0).toFixed(1))}°`);
  const length = gravity?.capillaryLength ?? Infinity;
  show('gravity', (setting.size / length) ** 2, gravity ? `ℓ = ${measure(length, setting)}` : 'off');
}
