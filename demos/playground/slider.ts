// One slider: its label, its range, and the gestures that move it.

import { element, write } from '../page.js';
import { type Edit, rounded } from './edits.js';

export interface Control {
  id: string;
  name: string;
  range: readonly [min: number, max: number, step: number];
  /** Steps to spare, where the scene takes the value out of that range. */
  room?: number;
  /** Where the slider stands, which is NaN for a formula, and what it reads. */
  value: number;
  text: string;
  /** Without one there is no slider, and only the reading. */
  edit?(value: number): Edit;
}

export const slider = (id: string): HTMLInputElement => element(id, HTMLInputElement);

/** Beside the slider, and for those who hear it. */
export function label(id: string, text: string): void {
  write(`${id}-value`, text);
  slider(id).setAttribute('aria-valuetext', text);
}

/** To about this much either side of 0, in some hundreds of round steps. */
export function rangeOf(most: number): Pick<Control, 'range' | 'room'> {
  const step = Number(`1e${Math.floor(Math.log10(most / 40))}`);
  const steps = Math.ceil(most / step);
  return { range: [rounded(-steps * step), rounded(steps * step), step], room: steps };
}

export function sliderRow(id: string, name: string, [min, max, step]: readonly number[]): HTMLLabelElement {
  const row = Object.assign(document.createElement('label'), { className: 'slider', htmlFor: id });
  row.append(
    name,
    Object.assign(document.createElement('span'), { id: `${id}-value`, ariaHidden: 'true' }),
    Object.assign(document.createElement('input'), { id, type: 'range', min, max, step }),
  );
  return row;
}

/** The range grows to hold a value that is outside it, with `room` steps to spare. */
export function setSlider(id: string, value: number, room = 0): void {
  const input = slider(id);
  const [min, max, step] = [input.min, input.max, input.step].map(Number);
  const beyond = (excess: number): number => step * (Math.ceil(excess / step) + room);
  if (value < min - step / 2) input.min = (min - beyond(min - value)).toPrecision(12);
  if (value > max + step / 2) input.max = (max + beyond(value - max)).toPrecision(12);
  input.valueAsNumber = value;
}

/** `gesture` stays the same object until the slider is let go. */
export function follow(id: string, onMove: (value: number, gesture: object) => void): void {
  const input = slider(id);
  let gesture = {};
  input.oninput = () => onMove(input.valueAsNumber, gesture);
  input.onchange = () => {
    gesture = {};
  };
}
