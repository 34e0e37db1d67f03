// Quantities with and without units, brought to the scene's one unit of length.

import { KeyError, type KeyPath, keyName } from './document.js';
import { quote, suggestion } from './spelling.js';

export type Quantity = number | string;
export type LengthUnit = 'm' | 'cm' | 'mm' | 'um' | 'nm';

/** Each unit's power of ten in SI units. */
type UnitTable = Readonly<Record<string, number>>;

const METRES: Record<LengthUnit, number> = { m: 0, cm: -2, mm: -3, um: -6, nm: -9 };
const powersOfLength = (power: number): UnitTable =>
  Object.fromEntries(Object.entries(METRES).map(([unit, exponent]) => [`${unit}^${power}`, power * exponent]));

/** By power of length. */
const SPATIAL: Record<number, UnitTable> = {
  1: { ...METRES, micron: -6, microns: -6 },
  2: powersOfLength(2),
  3: { L: -3, mL: -6, uL: -9, nL: -12, pL: -15, fL: -18, ...powersOfLength(3) },
};
export const SURFACE_TENSION: UnitTable = { 'mN/m': -3, 'N/m': 0, 'dyn/cm': -3, 'mJ/m^2': -3, 'J/m^2': 0 };
export const DENSITY: UnitTable = { 'kg/m^3': 0, 'g/cm^3': 3, 'g/mL': 3, 'kg/L': 3, 'g/L': 0 };
export const ACCELERATION: UnitTable = { 'm/s^2': 0, 'cm/s^2': -2 };
export const VISCOSITY: UnitTable = { 'Pa s': 0, 'mPa s': -3, cP: -3 };
export const DIFFUSIVITY: UnitTable = { 'mm^2/s': -6, 'cm^2/s': -4, 'm^2/s': 0 };
export const CONCENTRATION: UnitTable = { 'g/m^3': -3, 'kg/m^3': 0 };
const VOLTAGE: UnitTable = { V: 0, kV: 3, mV: -3 };
const FORCE: UnitTable = { N: 0, mN: -3, uN: -6, nN: -9, pN: -12, dyn: -5 };
const FORCE_PER_DEPTH: UnitTable = { 'N/m': 0, 'mN/m': -3, 'uN/m': -6, 'mN/mm': 0, 'uN/mm': -3, 'dyn/cm': -3 };
const PRESSURE: UnitTable = { Pa: 0, hPa: 2, kPa: 3, MPa: 6, mPa: -3, bar: 5, mbar: 2, psi: 0, atm: 0 };
const TIME: UnitTable = { s: 0, ms: -3, us: -6, min: 0, h: 0 };
/** The factor that a unit has beside its power of ten. */
const MULTIPLES: Readonly<Record<string, number | undefined>> = { min: 60, h: 3600, psi: 6894.757293168, atm: 101325 };
const PROPERTIES = [SURFACE_TENSION, DENSITY, ACCELERATION, VISCOSITY, DIFFUSIVITY, CONCENTRATION];

/** Lengths stay within 10 to the plus or minus this power, so that no product of a few of them overflows. */
const MOST_DECADES = 30;
const QUANTITY = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:e([+-]?\d+))?\s*([\p{L}°].*)$/iu;
const DEGREES = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))\s*(?:°|º|deg|degrees?)$/i;

function foldUnit(unit: string): string {
  return unit
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s^*·⋅]/g, '')
    .replace('μ', 'u');
}

/** Letter case counts only where it tells two units apart, as mPa from MPa. */
function unitIn(table: UnitTable, typed: string): string | undefined {
  const alike = Object.keys(table).filter((name) => foldUnit(name) === foldUnit(typed));
  return alike.length === 1 ? alike[0] : alike.find((name) => name === typed.trim());
}

/** In units of 10^shift times the SI unit. The decimal point is moved, so "300 um" is exactly 0.3 mm. */
function convert(text: string, table: UnitTable, shift: number, path: KeyPath): number {
  const names = Object.keys(table);
  const [, mantissa, exponent = '0', typed] = QUANTITY.exec(text) ?? [];
  if (!typed)
    throw new KeyError(path, `must be a number, or a number and a unit (${names.join(', ')}), not ${quote(text)}`);
  const unit = unitIn(table, typed);
  if (!unit) {
    const hint = typed.length > 3 ? suggestion(typed, names) : `Choose from: ${names.join(', ')}.`;
    throw new KeyError(path, `${quote(typed)} is not a unit that fits here. ${hint}`);
  }
  return Number(`${mantissa}e${Number(exponent) + table[unit] - shift}`) * (MULTIPLES[unit] ?? 1);
}

/** A positive property in SI units. A bare number is refused: 72 and 0.072 are both usual for water. */
export function physical(value: Quantity, table: UnitTable, path: KeyPath): number {
  if (typeof value === 'number') throw new KeyError(path, `needs a unit, as in "${value} ${Object.keys(table)[0]}"`);
  const amount = convert(value, table, 0, path);
  if (!(amount > 0 && amount < Infinity)) throw new KeyError(path, `must be greater than 0, not ${quote(value)}`);
  return amount;
}

/** A bare number is in volts. */
export function volts(value: Quantity, path: KeyPath): number {
  const amount = typeof value === 'number' ? value : convert(value, VOLTAGE, 0, path);
  if (!Number.isFinite(amount * amount)) throw new KeyError(path, `${quote(value)} is too large`);
  return amount;
}

/** Real time, from 0 on. A bare number is in seconds. */
export function seconds(value: Quantity, path: KeyPath): number {
  const amount = typeof value === 'number' ? value : convert(value, TIME, 0, path);
  if (!(amount >= 0)) throw new KeyError(path, `must be 0 or more, not ${quote(value)}`);
  if (amount > 10 ** MOST_DECADES) throw new KeyError(path, `${quote(value)} is too large`);
  return amount;
}

/** A number in some unit, which is empty where there is none. */
export interface Amount {
  amount: number;
  unit: string;
}

/** The quantity in the unit of `like`, or else in its own. Undefined for other text, and for a unit of another kind. */
export function amountOf(value: Quantity, like?: Amount): Amount | undefined {
  const bare = (amount: number, unit: string): Amount | undefined =>
    !like || like.unit === unit ? { amount, unit } : undefined;
  if (typeof value === 'number') return bare(value, '');
  if (DEGREES.test(value)) return bare(Number.parseFloat(value), '°');
  const typed = QUANTITY.exec(value)?.[3] ?? '';
  for (const table of [...Object.values(SPATIAL), ...PROPERTIES, VOLTAGE, PRESSURE, FORCE, TIME]) {
    const own = unitIn(table, typed);
    const unit = like?.unit ?? own ?? '';
    if (own && unit in table) return { amount: convert(value, table, table[unit], []) / (MULTIPLES[unit] ?? 1), unit };
  }
  return undefined;
}

export function isPlainAngle(value: Quantity): boolean {
  return typeof value === 'number' || DEGREES.test(value);
}

/** A number, or text such as "60°". */
export function degrees(value: Quantity, path: KeyPath, least = 0, most = 180): number {
  const angle = typeof value === 'number' ? value : Number(DEGREES.exec(value)?.[1]);
  if (angle >= least && angle <= most) return angle;
  throw new KeyError(path, `must be from ${least} to ${most} degrees, not ${quote(value)}`);
}

export function metresIn(unit: LengthUnit): number {
  return Number(`1e${METRES[unit]}`);
}

/** Reads the quantities of one scene. Without a declared unit, they must be all bare or all have units. */
export class Units {
  private readonly declared: LengthUnit | undefined;
  private firstBare: KeyPath | undefined;
  private firstPhysical: KeyPath | undefined;

  constructor(
    unit: LengthUnit | 'µm' | undefined,
    readonly dimension: 2 | 3,
  ) {
    this.declared = unit === 'µm' ? 'um' : unit;
  }

  /** The unit of all that has been read, or null where lengths have none. */
  get unit(): LengthUnit | null {
    return this.declared ?? (this.firstPhysical ? 'm' : null);
  }

  coordinate(value: Quantity, path: KeyPath): number {
    return this.read(value, 1, path);
  }

  /** `power` is 1 for a length, 2 for a time, and the dimension for a volume. */
  size(value: Quantity, path: KeyPath, power = 1): number {
    const amount = this.read(value, power, path);
    const least = Number(`1e-${MOST_DECADES * power}`);
    if (amount >= least) return amount;
    throw new KeyError(path, `must be ${amount > 0 ? `at least ${least}` : 'greater than 0'}, not ${quote(value)}`);
  }

  volume(value: Quantity, path: KeyPath): number {
    return this.size(value, path, this.dimension);
  }

  /** Over the surface tension, as a bare number is already. `surfaceTension` is in N/m. */
  pressure(value: Quantity, path: KeyPath, surfaceTension: number | null): number {
    return this.overTension(value, PRESSURE, -1, path, surfaceTension);
  }

  /** Likewise. In 2D it is that on each unit of depth. */
  force(value: Quantity, path: KeyPath, surfaceTension: number | null): number {
    return this.overTension(
      value,
      this.dimension === 3 ? FORCE : FORCE_PER_DEPTH,
      this.dimension - 2,
      path,
      surfaceTension,
    );
  }

  /** `power` is that of the length which the quotient is. */
  private overTension(
    value: Quantity,
    table: UnitTable,
    power: number,
    path: KeyPath,
    surfaceTension: number | null,
  ): number {
    let amount = typeof value === 'number' ? value : convert(value, table, power * METRES[this.declared ?? 'm'], path);
    if (typeof value === 'string') {
      if (surfaceTension === null)
        throw new KeyError(
          path,
          `${quote(value)} needs liquid.surfaceTension. A bare number is over the surface tension.`,
        );
      amount /= surfaceTension;
    } else if (amount !== 0 && power !== 0) this.noteBare(path);
    if (!(Math.abs(amount) <= 10 ** MOST_DECADES)) throw new KeyError(path, `${quote(value)} is too large`);
    return amount;
  }

  /** Exactly one coordinate for each of the names. */
  point(values: readonly Quantity[], names: readonly string[], path: KeyPath): number[] {
    this.checkCount(values, names, path);
    return values.map((value, i) => this.coordinate(value, [...path, i]));
  }

  /** (x, y), with y = 0 in 2D. */
  onWall(values: readonly Quantity[] | undefined, path: KeyPath): [x: number, y: number] {
    const [x = 0, y = 0] = values ? this.point(values, ['x', 'y'].slice(0, this.dimension - 1), path) : [];
    return [x, y];
  }

  /** (x, y, z), from [x, z] in 2D. */
  inSpace(values: readonly Quantity[], path: KeyPath): [x: number, y: number, z: number] {
    const [x, second, z] = this.point(values, this.dimension === 3 ? ['x', 'y', 'z'] : ['x', 'z'], path);
    return this.dimension === 3 ? [x, second, z] : [x, 0, second];
  }

  checkCount(values: readonly unknown[], names: readonly string[], path: KeyPath): void {
    if (values.length === names.length) return;
    const found = `${values.length} ${values.length === 1 ? 'entry' : 'entries'}`;
    throw new KeyError(path, `must be [${names.join(', ')}] in ${this.dimension}D, but has ${found}`);
  }

  /** Records that the meaning of this key rests on the unit of bare numbers. */
  noteBare(path: KeyPath): void {
    this.refuseMixture(path, this.firstPhysical);
    this.firstBare ??= path;
  }

  /** Records that this key has a physical unit. */
  notePhysical(path: KeyPath): void {
    this.refuseMixture(this.firstBare, path);
    this.firstPhysical ??= path;
  }

  private refuseMixture(bare: KeyPath | undefined, physical: KeyPath | undefined): void {
    if (this.declared || !bare || !physical) return;
    const remedy = 'Say what bare lengths are in, with a top-level key such as "unit": "um".';
    throw new KeyError(bare, `has no unit, but ${keyName(physical)} has one. ${remedy}`);
  }

  private read(value: Quantity, power: number, path: KeyPath): number {
    const amount =
      typeof value === 'number' ? value : convert(value, SPATIAL[power], power * METRES[this.declared ?? 'm'], path);
    if (!(Math.abs(amount) <= 10 ** (MOST_DECADES * power))) throw new KeyError(path, `${quote(value)} is too large`);
    if (typeof value === 'string') this.notePhysical(path);
    else if (amount !== 0) this.noteBare(path);
    return amount;
  }
}
