// A button for each electrode, and the voltage that they switch on.

import { shortNumber } from '../../src/scene/amounts.js';
import { element } from '../page.js';
import type { Session } from './session.js';
import { follow, label, setSlider, slider } from './slider.js';

/** A chip with more is worked by clicking on it. */
const MOST_BUTTONS = 24;

const voltsOn = ({ frame }: Session, name: string): number =>
  Object.hasOwn(frame.voltages, name) ? frame.voltages[name] : 0;

const liveOf = (session: Session): string[] =>
  session.setting.electrodes.filter((name) => voltsOn(session, name) !== 0);

export function toggle(session: Session, name: string): void {
  if (!session.setting.electrodes.includes(name)) return;
  const voltages = { [name]: voltsOn(session, name) === 0 ? slider('voltage').valueAsNumber : 0 };
  session.edit(() => ({ voltages }));
}

export function connectSwitches(session: Session): void {
  const { electrodes, usualVoltage } = session.setting;
  element('electrodes', HTMLElement).hidden = electrodes.length === 0;
  const buttons = electrodes.slice(0, MOST_BUTTONS).map((name) =>
    Object.assign(document.createElement('button'), {
      type: 'button',
      value: name,
      onclick: () => toggle(session, name),
    }),
  );
  element('switches', HTMLElement).replaceChildren(...buttons);
  const voltage = slider('voltage');
  const step = 10 ** Math.floor(Math.log10(usualVoltage) - 1);
  // At 0 no electrode would be on any more, and the slider could not bring them back.
  Object.assign(voltage, { min: String(step), max: String(2 * usualVoltage), step: String(step) });
  voltage.valueAsNumber = usualVoltage;
  follow('voltage', (volts, gesture) => {
    const voltages = Object.fromEntries(liveOf(session).map((name) => [name, volts]));
    if (Object.keys(voltages).length > 0) session.edit(() => ({ voltages }), gesture);
    showSwitches(session);
  });
}

/** The slider stands at the highest voltage that is on. */
export function showSwitches(session: Session): void {
  const live = session.editing ? [] : liveOf(session).map((name) => Math.abs(voltsOn(session, name)));
  const highest = live.reduce((a, b) => Math.max(a, b), 0);
  if (highest > 0) setSlider('voltage', highest);
  label('voltage', `${shortNumber(highest || slider('voltage').valueAsNumber, 3)} V`);
  for (const button of element('switches', HTMLElement).querySelectorAll('button')) {
    const volts = voltsOn(session, button.value);
    const text = volts === 0 ? button.value : `${button.value}: ${shortNumber(volts, 3)} V`;
    if (button.textContent !== text) button.textContent = text;
    button.ariaPressed = String(volts !== 0);
  }
}
