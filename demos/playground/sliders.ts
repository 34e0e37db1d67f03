// The sliders that fit a scene, each with the value that the scene has.

import type { SceneAngle } from 'sessile';
import { PASCALS, spatial, written } from '../../src/scene/amounts.js';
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
import { type Control, follow, label, rangeOf, setSlider, slider, sliderRow } from './slider.js';
import { loadControl, solidControls } from './solid-controls.js';
import { DEW_SECONDS } from './solver/frame.js';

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

/** The slider counts doublings of the value at the start, up to `most`. */
function doubling({ setting, goals }: Session, key: 'gap' | 'volume', start: number, present: number, most: number) {
  const amount = Number(goals[key] ?? present);
  return {
    id: key,
    name: key === 'gap' ? 'Gap' : 'Volume',
    range: [-most, most, 1 / STEPS_PER_DOUBLING],
    room: STEPS_PER_DOUBLING,
    value: Math.log2(amount / start),
    text: measure(amount, setting, key === 'gap' ? 1 : setting.dimension),
    edit: (doublings) => () => ({ [key]: rounded(start * 2 ** doublings) }),
  } satisfies Control;
}

function coverControls(session: Session): Control[] {
  const { setting, frame } = session;
  if (!setting.gap || !frame.gap) return [];
  const gap = doubling(session, 'gap', setting.gap, frame.gap, 1.5);
  if (!frame.free.some(({ name }) => name === 'cover')) return [gap];
  return [loadControl(session, 'cover', 2), { ...gap, edit: undefined }];
}

/** A pressure that is held takes the volume's place. With a surface tension its slider is in pascals. */
function liquidControls(session: Session): Control[] {
  const { scene, setting, frame, goals } = session;
  const volume = doubling(
    session,
    'volume',
    setting.volume,
    frame.progress.volume,
    Math.max(3, Math.ceil(setting.doublings + 0.5)),
  );
  const found = { ...volume, name: setting.bath ? 'Volume gained' : 'Volume', edit: undefined };
  if (frame.pressure === undefined) return [setting.bath || scene.conserve === 'none' ? found : volume];
  const pascals = setting.scales?.pascals ?? 1;
  const value = pascals * Number(goals.pressure ?? frame.pressure);
  const pressure: Control = {
    id: 'pressure',
    name: setting.scales ? 'Pressure' : 'Pressure / γ',
    ...rangeOf(pascals * setting.usualPressure),
    value,
    text: written(value, setting.scales ? PASCALS : spatial(setting.unit, -1), 3),
    edit: (to) => () => ({ pressure: to / pascals }),
  };
  return [pressure, found];
}

/** The slider for gravity is the Bond number (size/ℓ)² of the drop at the start. */
function gravityControls({ scene, setting, frame: { gravity } }: Session): Control[] {
  if (!(scene.substrate ?? scene.cover ?? scene.solids)) return [];
  const lengthAt = (bond: number): number => setting.size / Math.sqrt(bond);
  const { tilt = 0, capillaryLength = Infinity } = gravity ?? {};
  const controls: Control[] = [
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
      // A solid's density needs gravity.
      range: [scene.solids?.some(({ density }) => density !== undefined) ? 0.05 : 0, 4, 0.05],
      value: (setting.size / capillaryLength) ** 2,
      text: gravity ? `ℓ = ${measure(capillaryLength, setting)}` : 'off',
      edit: scene.liquid?.density === undefined ? (bond) => setCapillaryLength(lengthAt(bond)) : undefined,
    },
  ];
  // An endless bath is laid out for the gravity that it has.
  return setting.bath?.endless ? [{ ...controls[1], edit: undefined }] : controls;
}

const GROUPS = [wallControls, airControls, coverControls, liquidControls, gravityControls];

export class Sliders {
  private readonly solids = element('solid', HTMLSelectElement);
  /** What each holder was last filled with. */
  private readonly built = new Map<string, string>();

  /** The solid that the scene moves comes first, with its sliders unfolded. */
  constructor(private readonly session: Session) {
    const { movable, mover } = session.setting;
    const fold = element('if-solids', HTMLDetailsElement);
    const chosen = mover ?? (movable.includes(this.solids.value) ? this.solids.value : movable[0]);
    fold.hidden = movable.length === 0;
    fold.open = mover !== undefined || (fold.open && session.edited);
    this.solids.replaceChildren(...movable.map((name) => new Option(name, name, false, name === chosen)));
    this.solids.onchange = () => this.show();
  }

  show(): void {
    const { session } = this;
    const solid = this.solids.value;
    this.fill(
      'sliders',
      GROUPS.flatMap((group) => group(session)),
    );
    this.fill('solid-sliders', solid ? solidControls(session, solid) : [], solid);
  }

  private fill(holder: string, controls: readonly Control[], owner = ''): void {
    const key = JSON.stringify([owner, controls.map(({ id, edit }) => [id, !edit])]);
    if (key !== this.built.get(holder)) {
      this.built.set(holder, key);
      element(holder, HTMLElement).replaceChildren(
        ...controls.map(({ id, name, range }) => sliderRow(id, name, range)),
      );
      for (const { id, edit } of controls) {
        if (edit) follow(id, (value, gesture) => this.session.edit(edit(value), gesture));
        else slider(id).hidden = true;
      }
    }
    for (const { id, value, text, room, edit } of controls) {
      // A slider in the visitor's hand is ahead of the solver.
      if (edit && !this.session.editing && Number.isFinite(value)) setSlider(id, value, room);
      label(id, text);
    }
  }
}
