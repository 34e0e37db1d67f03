// Gerber's graphics state, and what each command draws with it.

import { InputError } from '../../../errors.js';
import {
  type Affine,
  compose,
  type Point,
  rotation,
  scaling,
  translation,
} from '../../../solid/pattern/outline/affine.js';
import { Cell, type Copies, filled, type Item, type Mode, stroked } from '../../../solid/pattern/outline/artwork.js';
import { arc, Path } from '../../../solid/pattern/outline/path.js';
import { roundPen } from '../../../solid/pattern/outline/stroke.js';
import { LIMITS } from '../../limits.js';
import { quote } from '../../spelling.js';
import { checkShapeCount, numberIn, Remarks, SKIPPED_HAIRLINE } from '../drawing.js';
import { type Aperture, macroAperture, standardAperture, swept } from './apertures.js';

const [MILLIMETRE, INCH] = [1e-3, 0.0254];
const TURN = 2 * Math.PI;
/** Attributes and names, and settings of the whole image that change nothing. */
const IDLE = /^(?:T[FAOD]|[IL]N|G04|IC|PF|IPPOS$|ASAXBY$|IR0+$|(?:MI|OF|IO)(?:[AB][+-]?[0.]+)*$|SF(?:[AB]1\.?0*)*$)/;
const OPERATION = /^(?:N\d+)?((?:G\d+)*)((?:[XYIJ][+-]?[\d.]+)*)(?:D(\d+))?(?:M(\d+))?$/;

interface Format {
  digits: number;
  decimals: number;
  omitsTrailingZeros: boolean;
}

/** A block aperture or a step and repeat that is being drawn. */
interface Block {
  outer: Item[];
  as: number | Copies;
}

export class Plotter {
  items: Item[] = [];
  readonly remarks = new Remarks();
  metres: number | null = null;
  ended = false;
  private format: Format | undefined;
  private readonly macros = new Map<string, string[]>();
  private readonly apertures = new Map<number, Aperture>();
  private aperture: Aperture | undefined;
  private readonly blocks: Block[] = [];
  private readonly depths = new Map<Item['figure'], number>();
  private count = 0;
  private at: Point = [0, 0];
  private mode: Mode = 'dark';
  private mirror: Point = [1, 1];
  private turn = 0;
  private scale = 1;
  /** 0 for lines, 1 for counter-clockwise arcs, −1 for clockwise ones. */
  private sense = 0;
  private singleQuadrant = false;
  private incremental = false;
  private operation = 2;
  /** The contour so far, within a region. */
  private region: Path | undefined;

  get grid(): number {
    return this.format ? 10 ** -this.format.decimals : 0;
  }

  /** The words of an extended command, without blanks. */
  set(words: readonly string[]): void {
    for (const [k, word] of words.entries()) {
      if (word.startsWith('AM')) return void this.macros.set(word.slice(2), words.slice(k + 1));
      if (!IDLE.test(word) && !this.setting(word.slice(0, 2), word.slice(2))) {
        const old = /^(?:IP|AS|IR|MI|OF|IO|SF|IJ|KO|IF)/.test(word);
        const cause = old
          ? 'changes the whole image, which Gerber no longer allows. Export without it.'
          : 'is not Gerber';
        throw new InputError(`${quote(word)} ${cause}`);
      }
    }
  }

  /** Any other command, without blanks. */
  run(word: string): void {
    if (/^G0*4(?!\d)|^G04/.test(word)) return;
    const match = OPERATION.exec(word);
    if (!match) throw new InputError(`${quote(word)} is not Gerber`);
    const [, codes, coordinates, d, m] = match;
    if (codes) for (const code of codes.slice(1).split('G')) this.switchTo(Number(code));
    if (Number(d) >= 10) {
      this.aperture = this.apertures.get(Number(d));
      if (!this.aperture) throw new InputError(`the aperture D${d} is not defined. Export as RS-274X, with apertures.`);
    } else if (d) this.operation = Number(d);
    if (coordinates || Number(d) < 10) this.operate(coordinates);
    if (m && Number(m) !== 1) this.finish();
  }

  private setting(code: string, value: string): boolean {
    if (code === 'FS') {
      const [, zeros, notation, x, y] = /^([LTD]?)([AI]?)(?:[NG]\d)*X(\d\d)Y(\d\d)(?:[DM]\d)*$/.exec(value) ?? [];
      if (!x || x !== y) return false;
      this.format = { digits: Number(x[0]) + Number(x[1]), decimals: Number(x[1]), omitsTrailingZeros: zeros === 'T' };
      this.incremental = notation === 'I';
    } else if (code === 'MO' && (value === 'MM' || value === 'IN')) this.setUnit(value === 'MM' ? MILLIMETRE : INCH);
    else if (code === 'LP' && (value === 'D' || value === 'C')) this.mode = value === 'D' ? 'dark' : 'clear';
    else if (code === 'LM' && /^(?:N|X|Y|XY)$/.test(value)) {
      this.mirror = [value.includes('X') ? -1 : 1, value.includes('Y') ? -1 : 1];
    } else if (code === 'LR' && !Number.isNaN(numberIn(value))) this.turn = Number(value);
    else if (code === 'LS' && numberIn(value) > 0) this.scale = Number(value);
    else if (code === 'AD') return this.define(value);
    else if (code === 'SR') return this.repeat(value);
    else if (code === 'AB' && /^D\d+$/.test(value)) this.openBlock(Number(value.slice(1)));
    else if (code === 'AB' && value === '' && typeof this.blocks.at(-1)?.as === 'number') this.closeBlock();
    else return false;
    return true;
  }

  private setUnit(metres: number): void {
    if (this.count > 0 && metres !== this.metres) throw new InputError('the unit changes after drawing has begun');
    this.metres = metres;
  }

  private define(text: string): boolean {
    const [, number, template, list] = /^D(\d+)([^,]+)(?:,(.+))?$/.exec(text) ?? [];
    const values = list?.split('X').map(numberIn) ?? [];
    if (!number || values.some(Number.isNaN)) return false;
    const macro = this.macros.get(template);
    const aperture = macro ? macroAperture(macro, values) : standardAperture(template, values);
    if (!aperture) throw new InputError(`the macro ${quote(template)} is not defined`);
    this.count += macro?.length ?? 0;
    checkShapeCount(this.count);
    this.apertures.set(Number(number), aperture);
    return true;
  }

  private repeat(text: string): boolean {
    const match = /^(?:X(\d{1,9}))?(?:Y(\d{1,9}))?(?:I([^J]+))?(?:J(.+))?$/.exec(text);
    const [columns, rows, i, j] = [1, 1, 0, 0].map((usual, k) => numberIn(match?.[k + 1] ?? String(usual)));
    if (!match || Number.isNaN(i + j) || columns * rows === 0) return false;
    if (typeof this.blocks.at(-1)?.as === 'object') this.closeBlock();
    if (columns * rows > 1) this.openBlock({ columns, rows, across: [i, 0], up: [0, j] });
    return true;
  }

  private openBlock(as: Block['as']): void {
    this.blocks.push({ outer: this.items, as });
    this.items = [];
  }

  private closeBlock(): void {
    const { outer, as } = this.blocks.pop() as Block;
    const figure = new Cell(this.items);
    const depth = this.items.reduce((most, item) => Math.max(most, this.depths.get(item.figure) ?? 0), 0) + 1;
    if (depth > LIMITS.layoutNesting)
      throw new InputError(`nesting passes the limit of ${LIMITS.layoutNesting} levels`);
    this.depths.set(figure, depth);
    this.items = outer;
    if (typeof as === 'number') this.apertures.set(as, { flash: figure });
    else outer.push({ figure, copies: as });
  }

  private finish(): void {
    if (typeof this.blocks.at(-1)?.as === 'object') this.closeBlock();
    if (this.region) throw new InputError('a region has no G37 at its end');
    if (this.blocks.length > 0) throw new InputError('a block aperture has no %AB*% at its end');
    this.ended = true;
  }

  private switchTo(code: number): void {
    if (code >= 1 && code <= 3) this.sense = [0, -1, 1][code - 1];
    else if (code === 36 || code === 37) this.endContour(code === 36 ? new Path() : undefined);
    else if (code === 70 || code === 71) this.setUnit(code === 70 ? INCH : MILLIMETRE);
    else if (code === 74 || code === 75) this.singleQuadrant = code === 74;
    else if (code === 90 || code === 91) this.incremental = code === 91;
    else if (code !== 54 && code !== 55) throw new InputError(`G${code} is not Gerber`);
  }

  private endContour(next: Path | undefined): void {
    if (this.region?.contours.length) this.add({ figure: filled(this.region) });
    this.region = next;
  }

  private add(item: Item): void {
    checkShapeCount(++this.count);
    this.items.push({ ...item, mode: this.mode });
  }

  private coordinate(text: string): number {
    const { format } = this;
    if (!format) throw new InputError('a coordinate comes before the format, as in "%FSLAX46Y46*%"');
    const missing = format.omitsTrailingZeros ? format.digits - text.replace(/^[+-]/, '').length : 0;
    const value = numberIn(text.includes('.') ? text : `${text}e${missing - format.decimals}`);
    if (Number.isNaN(value)) throw new InputError(`${quote(text)} is not a coordinate`);
    return value;
  }

  private operate(coordinates: string): void {
    const given: Record<string, number | undefined> = {};
    for (const part of coordinates.match(/[XYIJ][^XYIJ]+/g) ?? []) given[part[0]] = this.coordinate(part.slice(1));
    const { X, Y, I = 0, J = 0 } = given;
    const from = this.at;
    this.at = this.incremental ? [from[0] + (X ?? 0), from[1] + (Y ?? 0)] : [X ?? from[0], Y ?? from[1]];
    const { at: to, region, operation } = this;
    if (operation === 2) this.endContour(region && new Path());
    else if (operation === 1 && region) this.extend(region.contours.length ? region : region.moveTo(...from), [I, J]);
    else if (operation === 1) this.draw(from, [I, J]);
    else if (operation === 3 && !region) {
      this.add({ figure: this.present().flash, transform: compose(translation(...to), this.bearing()) });
    } else throw new InputError(`D0${operation} is not allowed here`);
  }

  private present(): Aperture {
    if (!this.aperture) throw new InputError('nothing can be drawn before an aperture is chosen, as by "D10*"');
    return this.aperture;
  }

  private bearing(): Affine {
    return compose(rotation(this.turn), scaling(this.scale * this.mirror[0], this.scale * this.mirror[1]));
  }

  private draw(from: Point, offset: Point): void {
    const { diameter, outline } = this.present();
    if (diameter === 0) this.remarks.add(SKIPPED_HAIRLINE);
    else if (diameter) {
      this.add({ figure: stroked(this.extend(new Path().moveTo(...from), offset), roundPen(diameter * this.scale)) });
    } else if (outline && this.sense === 0) {
      const bearing = this.bearing();
      const [dx, dy] = [this.at[0] - from[0], this.at[1] - from[1]].map((run) => run / this.scale ** 2);
      const run: Point = [bearing[0] * dx + bearing[1] * dy, bearing[2] * dx + bearing[3] * dy];
      this.add({ figure: swept(outline, run), transform: compose(translation(...from), bearing) });
    } else throw new InputError('only a circle can draw an arc, and only a standard aperture a line');
  }

  /** Goes on to the present point. `offset` leads from the path's end to an arc's centre. */
  private extend(path: Path, [i, j]: Point): Path {
    const { at, sense, singleQuadrant } = this;
    const [x, y] = path.end;
    const closes = x === at[0] && y === at[1];
    if (sense === 0 || (i === 0 && j === 0) || (closes && singleQuadrant)) return path.lineTo(...at);
    if (closes) return path.curveTo(arc([x + i, y + j], [-i, -j], [j, -i], 0, sense * TURN), at);
    const about = (u: number, v: number): { sweep: number; misfit: number } => {
      const [dx, dy] = [at[0] - x - u, at[1] - y - v];
      const sweep = (sense * Math.atan2(v * dx - u * dy, -u * dx - v * dy) + TURN) % TURN;
      return { sweep, misfit: Math.abs(Math.hypot(dx, dy) - Math.hypot(u, v)) };
    };
    // In one quadrant the offset has no signs: the centre is the one that fits best of those with a short arc.
    const signed = singleQuadrant ? [about(i, j), about(-i, j), about(i, -j), about(-i, -j)] : [];
    const [{ sweep } = about(i, j)] = signed
      .filter((each) => each.sweep < 0.3 * TURN)
      .sort((a, b) => a.misfit - b.misfit);
    if (sweep < TURN / 2) return path.bendTo(...at, sense * sweep);
    // The ends of a long arc are too close to place it, so it goes by way of its middle.
    const middle = arc([x + i, y + j], [-i, -j], [j, -i], 0, sense * sweep)(0.5);
    return path.bendTo(...middle, (sense * sweep) / 2).bendTo(...at, (sense * sweep) / 2);
  }
}
