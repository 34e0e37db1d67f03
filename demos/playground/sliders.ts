// The sliders that fit a scene, each with the value that the scene has.

import type { SceneAngle } from 'sessile';
import { element } from '../page.js';
import {
  anglesOf,
  type Edit,
  rounded,
  setAngle,
  setCapillaryLength,
  setHumidity,
  setLayoutAngle,
  setReceding,
  setTilt,
} from './edits.js';
import { measure } from './readout.js';
import type { Session } from './session.js';
import { follow, label, setSlider, slider, sliderRow } from './slider.js';
import { DEW_SECONDS } from './solver/frame.js';

export interface Control {
  id: string;
  name: string;
  range: readonly [min: number, max: number, step: number];
  /** Steps to spare, where the scene takes the value out of that range. */
  room?: number;
  /** Where the slider stands, which is NaN for a formula, and what it reads. */
  value: number;
  text: string;
  /** Without one it only shows. */
  edit?(value: number): Edit;
}

const ANGLES = [5, 175, 1] as const;
/** The Bond number that a tilt turns on where there was no gravity. */
const BOND_FOR_TILT = 0.5;
const STEPS_PER_DOUBLING = 20;
const MOST_LAYOUTS = 4;

function angleControl(id: string, name: string, angle: SceneAngle, edit: Control['edit']): Control {
  const { advancing, receding } = anglesOf(angle);
  const value = Number(String(advancing).replace(/\s*(°|deg\w*)$/, ''));
  const text = (Number.isFinite(value) ? `${value}°` : advancing) + (advancing === receding ? '' : ' advancing');
  return { id, name, range: ANGLES, value, text, edit };
}

function wallControls({ scene: { substrate } }: Session): Control[] {
  if (!substrate) return [];
  const { advancing, receding } = anglesOf(substrate.angle);
  const lower = angleControl('receding', 'Receding angle', receding, setReceding);
  const drawings = (substrate.layouts ?? []).slice(0, MOST_LAYOUTS).map(({ angle, layer }, i, all) => {
    const name = all.length > 1 ? `Angle of ${layer ?? `drawing ${i + 1}`}` : 'Drawing angle';
    return angleControl(`layout-${i}`, name, angle, (degrees) => setLayoutAngle(i, degrees));
  });
  return [
    ...drawings,
    angleControl('angle', 'Wall angle', substrate.angle, setAngle),
    advancing === receding ? { ...lower, text: 'no hysteresis' } : lower,
  ];
}

function airControls(session: Session): Control[] {
  const { humidity } = session.frame;
  if (humidity === undefined) return [];
  const edit = (percent: number): Edit =>
    setHumidity(percent / 100, (session.frame.progress.elapsed ?? 0) + DEW_SECONDS);
  const value = 100 * humidity;
  return [{ id: 'humidity', name: 'Humidity', range: [0, 200, 1], value, text: `${Math.round(value)}%`, edit }];
}

/** In doublings of the value at the start. */
function sizeControls({ scene, setting, frame, goals }: Session): Control[] {
  const doubling = (key: 'gap' | 'volume', name: string, start: number, present: number, most: number): Control => {
    const amount = Number(goals[key] ?? present);
    return {
      id: key,
      name,
      range: [-most, most, 1 / STEPS_PER_DOUBLING],
      room: STEPS_PER_DOUBLING,
      value: Math.log2(amount / start),
      text: measure(amount, setting, key === 'gap' ? 1 : setting.dimension),
      edit: (doublings) => () => ({ [key]: rounded(start * 2 ** doublings) }),
    };
  };
  const volume = doubling('volume', 'Volume', setting.volume, frame.progress.volume, 3);
  return [
    ...(setting.gap && frame.gap ? [doubling('gap', 'Gap', setting.gap, frame.gap, 1.5)] : []),
    scene.conserve === 'none' ? { ...volume, edit: undefined } : volume,
  ];
}

/** The slider for gravity is the Bond number (size/ℓ)² of the drop at the start. */
function gravityControls({ scene, setting, frame: { gravity } }: Session): Control[] {
  if (!(scene.substrate ?? scene.cover ?? scene.solids)) return [];
  const lengthAt = (bond: number): number => setting.size / Math.sqrt(bond);
  const { tilt = 0, capillaryLength = Infinity } = gravity ?? {};
  return [
    {
      id: 'tilt',
      name: 'Tilt',
      range: [-180, 180, 1],
      value: tilt,
      text: `${Number(tilt.toFixed(1))}°`,
      edit: (degrees) => setTilt(degrees, lengthAt(BOND_FOR_TILT)),
    },
    {
      id: 'gravity',
      name: 'Gravity',
      range: [0, 4, 0.05],
      value: (setting.size / capillaryLength) ** 2,
      text: gravity ? `ℓ = ${measure(capillaryLength, setting)}` : 'off',
      edit: scene.liquid?.density === undefined ? (bond) => setCapillaryLength(lengthAt(bond)) : undefined,
    },
  ];
}

const GROUPS = [wallControls, airControls, sizeControls, gravityControls];

export class Sliders {
  /** Of those on the page. */
  private ids: string | undefined;

  constructor(private readonly session: Session) {}

  show(): void {
    const { session } = this;
    const controls = GROUPS.flatMap((group) => group(session));
    const ids = controls.map(({ id }) => id).join();
    if (ids !== this.ids) this.build(controls);
    this.ids = ids;
    for (const { id, value, text, room } of controls) {
      // A slider in the visitor's hand is ahead of the solver.
      if (!session.editing && Number.isFinite(value)) setSlider(id, value, room);
      label(id, text);
    }
  }

  private build(controls: readonly Control[]): void {
    const rows = controls.map(({ id, name, range }) => sliderRow(id, name, range));
    element('sliders', HTMLElement).replaceChildren(...rows);
    for (const { id, edit } of controls) {
      if (edit) follow(id, (value, gesture) => this.session.edit(edit(value), gesture));
      else slider(id).disabled = true;
    }
  }
}
