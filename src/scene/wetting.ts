// Any `angle` of a surface: one angle or an advancing and a receding one, each a number or a formula.

import type { Side } from '../solid/coating.js';
import { FieldPaint, type Paint, UniformPaint } from '../solid/pattern/paint.js';
import { direction } from '../solid/pattern/region.js';
import { atKey, KeyError, type KeyPath } from './document.js';
import { parseFormula } from './formula.js';
import type { SceneAngle } from './schema.js';
import { degrees, isPlainAngle, type Quantity, type Units } from './units.js';

/**
 * Cells are sampled far beyond the liquid, where a gradient such as 90 − 40x is free to leave the range of angles.
 * So formulas are clamped, and refused only where the liquid is. This records whether that needs looking at.
 */
export interface FormulaWatch {
  hasFormula: boolean;
  /** True once a formula has been seen to be invalid anywhere. */
  strayed: boolean;
}

export interface WettingContext {
  units: Units;
  formulas: FormulaWatch;
  /** Where a pattern has a frame of its own: the scene's x and y, which formulas take, at a place of it. */
  inScene?(x: number, y: number): [x: number, y: number];
}

export interface Wetting {
  readonly hysteretic: boolean;
  /** `lift` is what a voltage makes of a cosine. */
  paint(side: Side, lift?: (cosine: number) => number): Paint;
}

interface Angle {
  path: KeyPath;
  usesX: boolean;
  usesY: boolean;
  isFormula: boolean;
  degreesAt(x: number, y: number): number;
}

/** Degrees by which rounding may carry a formula past 0 or 180, or past the other formula. */
const ROUNDING = 1e-9;
const RADIANS = Math.PI / 180;

export function readWetting(angle: SceneAngle, context: WettingContext, path: KeyPath): Wetting {
  const read = (value: Quantity, ...key: KeyPath): Angle => readAngle(value, context.units, [...path, ...key]);
  const advancing = typeof angle === 'object' ? read(angle.advancing, 'advancing') : read(angle);
  const receding = typeof angle === 'object' ? read(angle.receding, 'receding') : advancing;
  if (advancing.isFormula || receding.isFormula) return varying(advancing, receding, context);
  const [most, least] = [advancing.degreesAt(0, 0), receding.degreesAt(0, 0)];
  if (least > most) throw swapped(receding.path, most, least, '');
  return {
    hysteretic: least < most,
    paint: (side, lift) => {
      if (!lift && (side !== 'mean' || least === most)) return new UniformPaint(side === 'receding' ? least : most);
      return new UniformPaint(Math.acos(cosineOn(side, direction(most)[0], direction(least)[0], lift)) / RADIANS);
    },
  };
}

function cosineOn(side: Side, advancing: number, receding: number, lift = (cosine: number) => cosine): number {
  return side === 'mean' ? (lift(advancing) + lift(receding)) / 2 : lift(side === 'advancing' ? advancing : receding);
}

function readAngle(angle: Quantity, units: Units, path: KeyPath): Angle {
  const fixed = (value: number): Angle => ({
    path,
    usesX: false,
    usesY: false,
    isFormula: false,
    degreesAt: () => value,
  });
  if (typeof angle === 'number' || isPlainAngle(angle)) return fixed(degrees(angle, path));
  const { evaluate, uses } = atKey(path, () => parseFormula(angle, ['x', 'y']));
  const values = new Float64Array(2);
  if (uses.size === 0) return fixed(degrees(evaluate(values), path));
  units.noteBare(path);
  const hasY = units.dimension === 3;
  return {
    path,
    usesX: uses.has('x'),
    usesY: uses.has('y') && hasY,
    isFormula: true,
    degreesAt: (x, y) => {
      values[0] = x;
      values[1] = hasY ? y : 0;
      return evaluate(values);
    },
  };
}

function varying(advancing: Angle, receding: Angle, { units, formulas, inScene }: WettingContext): Wetting {
  formulas.hasFormula = true;
  const hysteretic = advancing !== receding;
  const clampedCosine = (angle: Angle, x: number, y: number): number => {
    const value = angle.degreesAt(x, y);
    if (value >= 0 && value <= 180) return Math.cos(value * RADIANS);
    formulas.strayed = true;
    return Number.isNaN(value) ? 0 : -Math.sign(value);
  };
  const check = (x: number, y: number): void => {
    const place = (): string =>
      ` under the liquid at ${units.dimension === 2 ? `x = ${short(x)}` : `(${short(x)}, ${short(y)})`}`;
    const [most, least] = [advancing, receding].map(({ degreesAt, path }) => {
      const value = degreesAt(x, y);
      if (value >= -ROUNDING && value <= 180 + ROUNDING) return value;
      throw new KeyError(path, `must be from 0 to 180 degrees, but is ${short(value)}${place()}`);
    });
    if (least > most + ROUNDING) throw swapped(receding.path, most, least, place());
  };
  const [usesX, usesY] = [advancing.usesX || receding.usesX, advancing.usesY || receding.usesY];
  const framed = <Result>(read: (x: number, y: number) => Result): typeof read =>
    inScene ? (x, y) => read(...inScene(x, y)) : read;
  return {
    hysteretic,
    paint: (side, lift) =>
      new FieldPaint({
        usesX: usesX || inScene !== undefined,
        usesY: usesY || (inScene !== undefined && units.dimension === 3),
        check: framed(check),
        cosineAt: framed((x, y) => {
          const low = clampedCosine(advancing, x, y);
          const high = hysteretic ? clampedCosine(receding, x, y) : low;
          if (high < low) formulas.strayed = true;
          return cosineOn(side, low, Math.max(low, high), lift);
        }),
      }),
  };
}

function swapped(path: KeyPath, advancing: number, receding: number, place: string): KeyError {
  return new KeyError(
    path,
    `must not be above the advancing angle, but is ${short(receding)} against ${short(advancing)}${place}`,
  );
}

function short(value: number): number {
  return Number(value.toPrecision(5));
}
