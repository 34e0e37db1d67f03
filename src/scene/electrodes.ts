// Electrowetting by the Young–Lippmann law with saturation. No electric field is solved for.

import { direction } from '../solid/pattern/region.js';
import { KeyError, type KeyPath, keyName } from './document.js';
import type { SceneDielectric, SceneVoltages } from './schema.js';
import { quote } from './spelling.js';
import { degrees, metresIn, type Units, volts } from './units.js';

export type Voltages = Readonly<Record<string, number>>;

/** F/m, from CODATA 2018. */
const VACUUM_PERMITTIVITY = 8.8541878128e-12;
/** A message lists this many electrodes. */
const MOST_LISTED = 40;

export interface Dielectric {
  /** What the square of a voltage adds to a cosine: ε₀ε/(2γd). */
  perSquareVolt: number;
  /** The cosine past which no voltage takes a surface. */
  saturation: number;
}

/** A plate, as far as voltages go. */
export interface Wiring {
  readonly path: KeyPath;
  readonly electrodes: ReadonlySet<string>;
  readonly dielectric: Dielectric | null;
}

/** `surfaceTension` is in N/m. */
export function readDielectric(
  { thickness, permittivity, saturation = 0 }: SceneDielectric,
  units: Units,
  surfaceTension: number | null,
  path: KeyPath,
): Dielectric {
  if (surfaceTension === null) throw new KeyError(path, 'needs liquid.surfaceTension, such as "72 mN/m"');
  const metres = units.size(thickness, [...path, 'thickness']) * metresIn(units.unit ?? 'm');
  return {
    perSquareVolt: (VACUUM_PERMITTIVITY * permittivity) / (2 * surfaceTension * metres),
    saturation: direction(degrees(saturation, [...path, 'saturation']))[0],
  };
}

/** What a voltage makes of a cosine. A surface that is past saturation at 0 V stays as it is. */
export function lippmann({ perSquareVolt, saturation }: Dielectric, voltage: number): (cosine: number) => number {
  const rise = perSquareVolt * voltage * voltage;
  return (cosine) => Math.max(cosine, Math.min(cosine + rise, saturation));
}

/** The dielectrics over an electrode, one for each plate that has it. */
function dielectricsOver(name: string, plates: readonly Wiring[], path: KeyPath): Dielectric[] {
  const owners = plates.filter(({ electrodes }) => electrodes.has(name));
  if (owners.length === 0) throw new KeyError(path, `is not an electrode. ${listElectrodes(plates)}`);
  return owners.map((owner) => {
    if (owner.dielectric) return owner.dielectric;
    const needed = keyName([...owner.path, 'dielectric']);
    throw new KeyError(path, `has no effect without ${needed}. Give its thickness and permittivity.`);
  });
}

export function readVoltages(voltages: SceneVoltages, plates: readonly Wiring[], path: KeyPath): Voltages {
  return Object.fromEntries(
    Object.entries(voltages).map(([name, value]) => {
      dielectricsOver(name, plates, [...path, name]);
      return [name, volts(value, [...path, name])];
    }),
  );
}

export function readElectrodes(
  electrodes: readonly string[],
  plates: readonly Wiring[],
  path: KeyPath,
): { electrodes: readonly string[]; perSquareVolt: number } {
  const dielectrics = electrodes.flatMap((name, i) => dielectricsOver(name, plates, [...path, i]));
  return {
    electrodes,
    perSquareVolt: dielectrics.reduce((most, { perSquareVolt }) => Math.max(most, perSquareVolt), 0),
  };
}

function listElectrodes(plates: readonly Wiring[]): string {
  const names = [...new Set(plates.flatMap(({ electrodes }) => [...electrodes]))];
  if (names.length === 0)
    return 'There are none: a patch with a "name" is one, and so is a shape with an id in an SVG layout.';
  const more = names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : '';
  return `Choose from: ${names.slice(0, MOST_LISTED).map(quote).join(', ')}${more}.`;
}
