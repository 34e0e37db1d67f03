// A button for each electrode, and the voltage that they switch on.

import { element } from '../page.js';
import { setVoltages } from './edits.js';
import type { Session } from './session.js';
import { label, slider } from './sliders.js';

/** A chip with more is worked by clicking on it. */
const MOST_BUTTONS = 24;

const isOn = ({ frame }: Session, name: string): boolean =>
  Object.hasOwn(frame.voltages, name) && frame.voltages[name] !== 0;

export function toggle(session: Session, name: string): void {
  if (!session.setting.electrodes.includes(name)) return;
  session.edit(setVoltages({ [name]: isOn(session, name) ? 0 : slider('voltage').valueAsNumber }));
}

export function connectSwitches(session: Session): void {
  const { electrodes, usualVoltage } = session.setting;
  element('electrodes', HTMLElement).hidden = electrodes.length === 0;
  const buttons = electrodes.slice(0, MOST_BUTTONS).map((name) =>
    Object.assign(document.createElement('button'), {
      type: 'button',
      textContent: name,
      onclick: () => toggle(session, name),
    }),
  );
  element('switches', HTMLElement).replaceChildren(...buttons);
  const voltage = slider('voltage');
  Object.assign(voltage, { max: String(2 * usualVoltage), step: String(usualVoltage / 20) });
  voltage.valueAsNumber = usualVoltage;
  voltage.oninput = () => {
    const live = electrodes.filter((name) => isOn(session, name));
    if (live.length > 0)
      session.edit(setVoltages(Object.fromEntries(live.map((name) => [name, voltage.valueAsNumber]))), 'voltage');
    showSwitches(session);
  };
}

export function showSwitches(session: Session): void {
  label('voltage', `${slider('voltage').value} V`);
  for (const button of element('switches', HTMLElement).children)
    button.ariaPressed = String(isOn(session, button.textContent ?? ''));
}
