// Gerber's apertures: the four standard ones, and macros.

import { InputError } from '../../../errors.js';
import { compose, type Point, rotation, translation } from '../../../solid/pattern/outline/affine.js';
import { Cell, filled, type Item, type Shape } from '../../../solid/pattern/outline/artwork.js';
import { union } from '../../../solid/pattern/outline/boxes.js';
import { Path } from '../../../solid/pattern/outline/path.js';
import { direction, shifted } from '../../../solid/pattern/region.js';
import { parseFormula } from '../../formula.js';
import { quote } from '../../spelling.js';
import { numberIn } from '../drawing.js';

export interface Aperture {
  flash: Shape | Cell;
  /** Of a circle. */
  diameter?: number;
  /** Of any standard aperture: its convex outline, counter-clockwise. */
  outline?: Shape;
}

/** The format allows 12 corners, and no writer asks for more rings. */
const [MOST_CORNERS, MOST_RINGS] = [1000, 1000];
/** How many values each primitive needs before its optional rotation. */
const VALUE_COUNTS: Record<number, number> = { 1: 4, 2: 6, 4: 2, 5: 5, 6: 8, 7: 5, 20: 6, 21: 5, 22: 5 };

export function standardAperture(template: string, values: readonly number[]): Aperture | undefined {
  const needed = { C: 1, R: 2, O: 2, P: 2 }[template];
  if (!needed) return undefined;
  if (values.length < needed) throw new InputError(`the aperture ${template} needs ${needed} values`);
  const [a, b, turn = 0] = values;
  if (a < 0 || b < 0) throw new InputError(`the aperture ${template} has a negative size`);
  const paths: Record<string, () => Path> = {
    C: () => disc(0, 0, a),
    R: () => centred(0, 0, a, b),
    O: () => obround(a, b),
    P: () => regular(0, 0, a, b, turn),
  };
  const outline = filled(paths[template]());
  // Old files give a rectangular hole by two values.
  const [hole, holeHeight] = values.slice(template === 'P' ? 3 : needed);
  const cut = (): Item => erased(holeHeight ? centred(0, 0, hole, holeHeight) : disc(0, 0, hole));
  const flash = hole > 0 ? new Cell([{ figure: outline }, cut()], true) : outline;
  return { flash, outline, diameter: template === 'C' ? a : undefined };
}

/** What a convex outline covers on its way from the origin to a point. */
export function swept(outline: Shape, [dx, dy]: Point): Shape {
  const sweep = (ring: ArrayLike<number>): number[] => {
    const hull: number[] = [];
    for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
      const leads = Number(dx * (ring[i + 1] - ring[j + 1]) > dy * (ring[i] - ring[j]));
      if (ring[i] === ring[j] && ring[i + 1] === ring[j + 1]) continue;
      hull.push(ring[j] + leads * dx, ring[j + 1] + leads * dy, ring[i] + leads * dx, ring[i + 1] + leads * dy);
    }
    return hull;
  };
  const bounds = union(outline.bounds, shifted(outline.bounds, dx, dy));
  return { bounds, evenOdd: false, rings: (error) => outline.rings(error).map(sweep) };
}

/** `statements` are the macro's, without blanks. */
export function macroAperture(statements: readonly string[], values: readonly number[]): Aperture {
  const variables = new Map(values.map((value, k) => [k + 1, value]));
  const items: Item[] = [];
  for (const statement of statements) {
    const [, variable, formula] = /^\$(\d+)=(.*)$/.exec(statement) ?? [];
    if (variable) variables.set(Number(variable), evaluate(formula, variables));
    else if (!statement.startsWith('0')) {
      const [code, ...rest] = statement.split(',').flatMap((field) => (field ? evaluate(field, variables) : []));
      items.push(primitive(code, rest));
    }
  }
  return { flash: new Cell(items, true) };
}

function evaluate(text: string, variables: ReadonlyMap<number, number>): number {
  const plain = text.replace(/\$(\d+)/g, (_, k) => `(${variables.get(Number(k)) ?? 0})`).replace(/x/gi, '*');
  let value = numberIn(plain);
  if (Number.isNaN(value) && /^[\d.e+*/()-]+$/.test(plain))
    value = parseFormula(plain, []).evaluate(new Float64Array());
  if (Number.isNaN(numberIn(String(value)))) throw new InputError(`${quote(text)} in its macro gives no number`);
  return value;
}

function primitive(code: number, values: readonly number[]): Item {
  if (!(code in VALUE_COUNTS)) throw new InputError(`its macro has the unknown primitive ${code}`);
  const count = VALUE_COUNTS[code] + (code === 4 ? 2 * (values[1] + 1) : 0);
  if (!(values.length >= count)) throw new InputError(`the primitive ${code} in its macro needs ${count} values`);
  const transform = rotation(values[count] ?? 0);
  if (code === 6 || code === 7) {
    const [x, y, ...sizes] = values;
    const figure = new Cell(code === 6 ? moire(sizes) : thermal(sizes), true);
    return { figure, transform: compose(transform, translation(x, y)) };
  }
  const [exposure, ...rest] = values.slice(0, count);
  return { figure: filled(outlineOf(code, rest)), transform, mode: exposure === 0 ? 'clear' : 'dark' };
}

function outlineOf(code: number, values: readonly number[]): Path {
  const [a, b, c, d, e] = values;
  if (code === 1) return disc(b, c, a);
  if (code === 4) return Path.polygon(values.slice(1));
  if (code === 5) return regular(b, c, d, a, 0);
  if (code === 21) return centred(c, d, a, b);
  if (code === 22) return Path.rectangle([c, d, c + a, d + b]);
  const gain = a / 2 / (Math.hypot(d - b, e - c) || 1);
  const [x, y] = [gain * (e - c), gain * (b - d)];
  return Path.polygon([b + x, c + y, d + x, e + y, d - x, e - y, b - x, c - y]);
}

function thermal([outer, inner, gap]: readonly number[]): Item[] {
  const cuts = [disc(0, 0, inner), centred(0, 0, 2 * outer, gap), centred(0, 0, gap, 2 * outer)];
  return [{ figure: filled(disc(0, 0, outer)) }, ...cuts.map(erased)];
}

function moire([outer, width, gap, rings, hairWidth, hairLength]: readonly number[]): Item[] {
  const items: Item[] = [];
  for (let k = 0, size = outer; k < Math.min(rings, MOST_RINGS) && size > 0; k++, size -= 2 * (width + gap)) {
    items.push({ figure: filled(disc(0, 0, size)) }, erased(disc(0, 0, Math.max(0, size - 2 * width))));
  }
  const hairs = [centred(0, 0, hairLength, hairWidth), centred(0, 0, hairWidth, hairLength)];
  return [...items, ...hairs.map((hair) => ({ figure: filled(hair) }))];
}

function erased(path: Path): Item {
  return { figure: filled(path), mode: 'clear' };
}

function disc(x: number, y: number, diameter: number): Path {
  return Path.ellipse(x, y, diameter / 2);
}

function centred(x: number, y: number, width: number, height: number): Path {
  return Path.rectangle([x - width / 2, y - height / 2, x + width / 2, y + height / 2]);
}

function obround(width: number, height: number): Path {
  const [long, r] = [Math.abs(width - height) / 2, Math.min(width, height) / 2];
  const path = new Path().moveTo(-long, -r).lineTo(long, -r).bendTo(long, r, Math.PI);
  return path
    .lineTo(-long, r)
    .bendTo(-long, -r, Math.PI)
    .mapped(rotation(width < height ? 90 : 0));
}

function regular(x: number, y: number, diameter: number, corners: number, turn: number): Path {
  if (!(Number.isInteger(corners) && corners >= 3 && corners <= MOST_CORNERS)) {
    throw new InputError(`a polygon cannot have ${corners} corners`);
  }
  const spokes = Array.from({ length: corners }, (_, k) => direction(turn + (360 * k) / corners));
  return Path.polygon(spokes.flatMap(([c, s]) => [x + (c * diameter) / 2, y + (s * diameter) / 2]));
}
