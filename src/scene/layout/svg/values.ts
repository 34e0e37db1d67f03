// SVG's lengths, transforms, viewports and colours.

import { colord, extend } from 'colord';
import colourNames from 'colord/plugins/names';
import { InputError } from '../../../errors.js';
import {
  type Affine,
  compose,
  IDENTITY,
  type Point,
  rotation,
  scaling,
  translation,
} from '../../../solid/pattern/outline/affine.js';
import { quote } from '../../spelling.js';
import { numberIn } from '../drawing.js';

// The package's types describe its CommonJS build.
extend([colourNames as unknown as Parameters<typeof extend>[0][number]]);

/** In pixels. */
export const CSS_INCH = 96;
const PER_INCH = new Map(Object.entries({ pt: 72, pc: 6, in: 1, cm: 2.54, mm: 25.4, q: 101.6 }));
const DEGREES = new Map(Object.entries({ '': 1, deg: 1, rad: 180 / Math.PI, grad: 0.9, turn: 360 }));
const AMOUNT = /[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?(?:[a-z]+|%)?/gi;

export function unreadable(name: string, text: string): InputError {
  return new InputError(`has ${quote(text)} as its ${name}, which is not read`);
}

function split(text: string): [value: number, unit: string] {
  const unit = /[a-z%]*$/i.exec(text)?.[0] ?? '';
  return [numberIn(text.slice(0, text.length - unit.length).trim()), unit.toLowerCase()];
}

/** In user units. `whole` is what 100% stands for, and `inch` is in pixels. */
export function lengthIn(name: string, text: string, whole: number, fontSize = Number.NaN, inch = CSS_INCH): number {
  const [value, unit] = split(text);
  const pixels = unit === '' || unit === 'px' ? 1 : inch / (PER_INCH.get(unit) ?? Number.NaN);
  const length = unit === '%' ? (value * whole) / 100 : value * (unit === 'em' ? fontSize : pixels);
  if (Number.isNaN(length)) throw unreadable(name, text);
  return length;
}

/** The numbers of a list, with their units. */
export function amountsIn(name: string, text: string): string[] {
  if (/[^\s,]/.test(text.replace(AMOUNT, ''))) throw unreadable(name, text);
  return text.match(AMOUNT) ?? [];
}

export function numbersIn(name: string, text: string): number[] {
  const numbers = amountsIn(name, text).map(numberIn);
  if (numbers.some(Number.isNaN)) throw unreadable(name, text);
  return numbers;
}

/** As an attribute or as CSS. Percentages are of `size`. */
export function transformIn(text: string, size: Point): Affine {
  const call = /([a-z]+)\s*\(([^()]*)\)/gi;
  if (text === 'none') return IDENTITY;
  if (/[^\s,]/.test(text.replace(call, ''))) throw unreadable('transform', text);
  const steps = [...text.matchAll(call)].map(([whole, name, list]): Affine => {
    const parts = amountsIn('transform', list);
    const length = (k: number, axis = k): number => lengthIn('transform', parts[k] ?? '0', size[axis]);
    const factor = (k: number): number => lengthIn('transform', parts[k] ?? parts[0], 1);
    const [value, unit] = split(parts[0] ?? '');
    const degrees = value * (DEGREES.get(unit) ?? Number.NaN);
    const slant = Math.tan((degrees * Math.PI) / 180);
    const forms: Record<string, (() => Affine) | undefined> = {
      matrix6: () => [factor(0), factor(1), factor(2), factor(3), factor(4), factor(5)],
      translate1: () => translation(length(0), 0),
      translate2: () => translation(length(0), length(1)),
      translatex1: () => translation(length(0), 0),
      translatey1: () => translation(0, length(0, 1)),
      scale1: () => scaling(factor(0)),
      scale2: () => scaling(factor(0), factor(1)),
      scalex1: () => scaling(factor(0), 1),
      scaley1: () => scaling(1, factor(0)),
      rotate1: () => rotation(degrees),
      rotate3: () => about([length(1, 0), length(2, 1)], rotation(degrees)),
      skewx1: () => [1, 0, slant, 1, 0, 0],
      skewy1: () => [1, slant, 0, 1, 0, 0],
    };
    const step = forms[name.toLowerCase() + parts.length]?.();
    if (!step || step.some(Number.isNaN)) throw unreadable('transform', whole);
    return step;
  });
  return compose(IDENTITY, ...steps);
}

export function about([x, y]: Point, map: Affine): Affine {
  return compose(translation(x, y), map, translation(-x, -y));
}

/** A `transform-origin`, within a box of this size. */
export function originIn(text: string, size: Point): Point {
  const [first, second = 'center'] = text.toLowerCase().split(/\s+/);
  const words = /top|bottom/.test(first) || /left|right/.test(second) ? [second, first] : [first, second];
  const [x, y] = words.map((word, axis) => {
    const share = word
      .replace(/left|top/, '0')
      .replace('center', '50%')
      .replace(/right|bottom/, '100%');
    return lengthIn('transform-origin', share, size[axis]);
  });
  return [x, y];
}

/** As (x, y, width, height). */
export function viewBoxIn(text: string | undefined): number[] | undefined {
  const box = text === undefined ? undefined : numbersIn('viewBox', text);
  if (text && !(box?.length === 4 && box[2] > 0 && box[3] > 0)) throw unreadable('viewBox', text);
  return box;
}

/** From a viewBox to a viewport whose corner is the origin. `aspect` is a `preserveAspectRatio`. */
export function fitted([x, y, width, height]: readonly number[], viewport: Point, aspect = 'xMidYMid'): Affine {
  const scales = [viewport[0] / width, viewport[1] / height];
  const even = aspect.includes('slice') ? Math.max(...scales) : Math.min(...scales);
  const [sx, sy] = aspect.includes('none') ? scales : [even, even];
  const share = (axis: string): number => (aspect.includes(`${axis}Min`) ? 0 : aspect.includes(`${axis}Max`) ? 1 : 0.5);
  return [
    sx,
    0,
    0,
    sy,
    share('x') * (viewport[0] - sx * width) - sx * x,
    share('Y') * (viewport[1] - sy * height) - sy * y,
  ];
}

export interface Colour {
  /** As "#rrggbb". */
  hex: string;
  alpha: number;
}

export function colourIn(text: string): Colour | undefined {
  // Inkscape and CorelDRAW may add the colour in a profile's space.
  const colour = colord(text.replace(/\s(?:icc-color|device-\w+)\(.*/, '').toLowerCase());
  return colour.isValid() ? { hex: colour.alpha(1).toHex(), alpha: colour.alpha() } : undefined;
}
