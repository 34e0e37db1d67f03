// The lines of a table as numbers, whatever parts its cells and marks its decimals.

import Papa from 'papaparse';
import { InputError } from '../../errors.js';
import { quote } from '../spelling.js';

export interface Line {
  /** From 1. */
  number: number;
  /** NaN where a cell is empty, marks a missing point, or is text. */
  values: Float64Array;
  numbers: number;
  empties: number;
  /** Its first two cells that are text. */
  texts: { column: number; text: string }[];
}

/** Of those that serve equally well, the first is taken. A blank stands for any run of blanks. */
const DELIMITERS = ['\t', ';', ',', '|', ' '];
/** Lines on which the delimiters are tried. */
const TRIED = 40;
const MISSING =
  /^(?:[+-]?(?:nan|inf(?:inity)?|1\.#(?:qnan|ind|inf)\d*)|-nan\(ind\)|#?n\/?[av]|#num!|null|none|bad|no ?data|missing|invalid|void|[-–—*?.]+)$/i;
const PLAIN = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;
const DECIMAL_COMMA = /^[+-]?\d*,\d+(?:e[+-]?\d+)?$/i;
/** With marks between thousands that cannot be decimal ones. */
const GROUPED =
  /^([+-]?[1-9]\d{0,2}(?:(?:[ '’]\d{3})+|(?:,\d{3})+(?=\.)|(?:\.\d{3})+(?=,)|(?:,\d{3}){2,}|(?:\.\d{3}){2,}))(?:([.,])(\d+))?$/;
/** Either a little over 1, or over a thousand. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2},\d{3}$/;
/** Instruments write numbers beyond this for missing points. */
const LARGEST = 1e30;

type Form = 'point' | 'comma' | 'ambiguous' | 'whole';

export class CellReader {
  /** A cell of each form, on each line that has one. */
  private readonly forms = new Map<number, Partial<Record<Form, string>>>();

  constructor(readonly delimiter: string) {}

  /** With the delimiter that makes the most lines rows of numbers. */
  static for(lines: readonly string[]): CellReader {
    const step = Math.ceil(lines.length / TRIED);
    const tried = lines.filter((_, k) => k % step === 0);
    const scores = DELIMITERS.map((delimiter) => {
      const read = tried.map((line) => new CellReader(delimiter).read(line, 0));
      return read.reduce(
        (sum, { numbers, texts }) =>
          sum + (numbers > 1 && texts.every(({ column }) => column === 0) ? numbers - texts.length : 0),
        0,
      );
    });
    return new CellReader(DELIMITERS[scores.indexOf(Math.max(...scores))]);
  }

  read(text: string, number: number): Line {
    const { delimiter } = this;
    const tidy = delimiter === ' ' ? text.trim().replace(/[ \t]+/g, ' ') : text;
    const cells = Papa.parse<string[]>(tidy, { delimiter, newline: '\n' }).data[0] ?? [];
    const line: Line = { number, values: new Float64Array(cells.length), numbers: 0, empties: 0, texts: [] };
    const forms: Partial<Record<Form, string>> = {};
    for (let column = 0; column < cells.length; column++) {
      const cell = cells[column].trim();
      const value = cell === '' ? undefined : numberOf(cell, forms);
      line.values[column] = value !== undefined && Math.abs(value) < LARGEST ? value : Number.NaN;
      if (value !== undefined) line.numbers++;
      else if (cell === '') line.empties++;
      else if (line.texts.length < 2 && !MISSING.test(cell)) line.texts.push({ column, text: cell });
    }
    this.forms.set(number, forms);
    return line;
  }

  /** Throws where the rows do not tell what a comma in a number means. */
  checkMarks(rows: readonly Line[]): void {
    const [point, comma, ambiguous, whole] = (['point', 'comma', 'ambiguous', 'whole'] as const).map((form) => {
      const row = rows.find(({ number }) => this.forms.get(number)?.[form]);
      return row && `${quote(this.forms.get(row.number)?.[form])} on line ${row.number}`;
    });
    const remedy = 'Save it with one decimal mark, and no marks between thousands.';
    if (point && (comma ?? ambiguous)) throw new InputError(`has both ${point} and ${comma ?? ambiguous}. ${remedy}`);
    if (ambiguous && whole && !comma)
      throw new InputError(`has ${ambiguous}, whose comma may mark decimals or thousands. ${remedy}`);
  }
}

function numberOf(given: string, forms: Partial<Record<Form, string>>): number | undefined {
  if (PLAIN.test(given)) {
    forms[given.includes('.') ? 'point' : 'whole'] ??= given;
    return Number(given);
  }
  if (DECIMAL_COMMA.test(given)) {
    forms[AMBIGUOUS.test(given) ? 'ambiguous' : 'comma'] ??= given;
    return Number(given.replace(',', '.'));
  }
  // As typeset, as a spreadsheet keeps text, or with Fortran's exponent.
  const cell = given
    .replace(/^["'=]+|"$/g, '')
    .replace(/[−–](?=[\d.,])/g, '-')
    .replace(/[\u00a0\u2009\u202f]/g, ' ')
    .replace(/(?<=\d)d(?=[+-]\d+$)/i, 'e');
  if (cell !== given) return numberOf(cell, forms);
  const [, whole, mark, decimals = '0'] = GROUPED.exec(cell) ?? [];
  if (mark) forms[mark === '.' ? 'point' : 'comma'] ??= given;
  return whole ? Number(`${whole.replace(/[^\d-]/g, '')}.${decimals}`) : undefined;
}
