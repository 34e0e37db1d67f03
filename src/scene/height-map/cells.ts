// The lines of a table as numbers, whatever parts its cells and marks its decimals.

import Papa from 'papaparse';
import { InputError } from '../../errors.js';
import { quote } from '../spelling.js';

export interface Line {
  /** From 1. */
  number: number;
  /** NaN where a cell is empty, marks a missing point, or is text. */
  values: Float64Array;
  /** How many of its cells are of each kind. */
  numbers: number;
  empties: number;
  texts: number;
  /** A cell of each form that it has. */
  forms: Forms;
}

/** Of those that serve equally well, the first is taken. A blank stands for any run of blanks. */
const DELIMITERS = ['\t', ';', ',', '|', ' '];
/** Lines on which the delimiters are tried. */
const TRIED = 40;
const MISSING =
  /^(?:[+-]?(?:nan|inf(?:inity)?|1\.#(?:qnan|ind|inf)\d*)|-nan\(ind\)|#?n\/?[av]|#[a-z/\d]+[!?]|null|none|bad|no ?data|missing|invalid|void|[-–—*?.]+)$/i;
const PLAIN = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;
const DECIMAL_COMMA = /^[+-]?\d*,\d+(?:e[+-]?\d+)?$/i;
/** With marks between thousands that cannot be decimal ones. */
const GROUPED =
  /^([+-]?[1-9]\d{0,2}(?:(?:[ '’]\d{3})+|(?:,\d{3})+(?=\.)|(?:\.\d{3})+(?=,)|(?:,\d{3}){2,}|(?:\.\d{3}){2,}))(?:([.,])(\d+))?$/;
/** Either a little over 1, or over a thousand. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2},\d{3}$/;
/** Instruments write numbers beyond this for missing points. */
const LARGEST = 1e30;

type Forms = Partial<Record<'point' | 'comma' | 'ambiguous' | 'whole', string>>;

export function isMissing(cell: string): boolean {
  return MISSING.test(cell);
}

/** A table's text. */
export class TableText {
  private readonly delimiter: string;

  /** It takes the delimiter that finds the most numbers on the lines that are `used`, which count from 1. */
  constructor(
    private readonly lines: readonly string[],
    used: readonly number[],
  ) {
    const step = Math.ceil(used.length / TRIED);
    const scores = DELIMITERS.map((delimiter) =>
      used.reduce((sum, number, k) => {
        const { numbers, texts } = k % step === 0 ? this.read(number, delimiter) : { numbers: 0, texts: 0 };
        return sum + (numbers > 1 ? Math.max(0, numbers - texts / 2) : 0);
      }, 0),
    );
    this.delimiter = DELIMITERS[scores.indexOf(Math.max(...scores))];
  }

  cellsOf(number: number, delimiter = this.delimiter): string[] {
    const text = this.lines[number - 1];
    const tidy = delimiter === ' ' ? text.trim().replace(/[ \t]+/g, ' ') : text;
    return (Papa.parse<string[]>(tidy, { delimiter, newline: '\n' }).data[0] ?? []).map((cell) => cell.trim());
  }

  read(number: number, delimiter = this.delimiter): Line {
    const cells = this.cellsOf(number, delimiter);
    const line: Line = { number, values: new Float64Array(cells.length), numbers: 0, empties: 0, texts: 0, forms: {} };
    for (let column = 0; column < cells.length; column++) {
      const cell = cells[column];
      const value = cell === '' ? undefined : numberOf(cell, line.forms);
      line.values[column] = value !== undefined && Math.abs(value) < LARGEST ? value : Number.NaN;
      if (value !== undefined) line.numbers++;
      else if (cell === '') line.empties++;
      else if (!isMissing(cell)) line.texts++;
    }
    return line;
  }

  /** The cells of a line that are text, and '' for all others. */
  textsOf({ number }: Line): string[] {
    return this.cellsOf(number).map((cell) => (isMissing(cell) || numberOf(cell, {}) !== undefined ? '' : cell));
  }
}

/** Throws where the rows do not tell what a comma in a number means. */
export function checkMarks(rows: readonly Line[]): void {
  const [point, comma, ambiguous, whole] = (['point', 'comma', 'ambiguous', 'whole'] as const).map((form) => {
    const row = rows.find(({ forms }) => forms[form]);
    return row && `${quote(row.forms[form])} on line ${row.number}`;
  });
  const remedy = 'Save it with one decimal mark, and no marks between thousands.';
  if (point && (comma ?? ambiguous)) throw new InputError(`has both ${point} and ${comma ?? ambiguous}. ${remedy}`);
  if (ambiguous && whole && !comma)
    throw new InputError(`has ${ambiguous}, whose comma may mark decimals or thousands. ${remedy}`);
}

function numberOf(given: string, forms: Forms): number | undefined {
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
    .normalize('NFKC')
    .replace(/^["'=]+|"$/g, '')
    .replace(/[−–](?=[\d.,])/g, '-')
    .replace(/(?<=\d)d(?=[+-]\d+$)/i, 'e');
  if (cell !== given) return numberOf(cell, forms);
  const [, whole, mark, decimals = '0'] = GROUPED.exec(cell) ?? [];
  if (mark) forms[mark === '.' ? 'point' : 'comma'] ??= given;
  return whole ? Number(`${whole.replace(/[^\d-]/g, '')}.${decimals}`) : undefined;
}
