// Heights from a table, as instruments and spreadsheets save one: among header lines, margins and footers.

import { InputError } from '../../errors.js';
import type { HeightGrid } from '../../solid/relief/grid.js';
import { decodeText } from '../encoding.js';
import { faultAt } from '../layout/drawing.js';
import { LIMITS } from '../limits.js';
import { quote } from '../spelling.js';
import { gridOf, stepOf } from './axes.js';
import { checkMarks, isMissing, type Line, TableText } from './cells.js';

/** A header's line may hold so many numbers, such as the map's size, and still be no row. */
const HEADER_NUMBERS = 3;
/** Blank, or a comment. A spreadsheet's errors begin with # too. */
const SKIPPED = /^\s*(?:$|#(?!N\/?[AV]|[A-Z/\d]+[!?])|\/\/|%)/;

function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The lines from the first row of numbers to the last. */
function rowsAmong(lines: readonly Line[]): Line[] {
  const weights = new Map<number, number>();
  for (const { values, numbers } of lines) weights.set(values.length, (weights.get(values.length) ?? 0) + numbers);
  const [width, weight] = [...weights].reduce((a, b) => (b[1] > a[1] ? b : a));
  if (weight === 0) throw new InputError('has no rows of numbers, parted by commas, semicolons, tabs or blanks');
  const full = lines.filter(({ values, numbers }) => values.length === width && numbers > 0);
  const typical = median(full.map(({ numbers }) => numbers));
  const margin = full.reduce(
    (least, { values }) => Math.min(least, Math.max(0, values.findIndex(Number.isFinite))),
    width,
  );
  // A damaged row must be refused, not passed over. A header's line has few numbers, and those come first.
  const isRow = ({ values, numbers, texts, empties }: Line): boolean => {
    if (numbers >= typical || numbers > Math.max(HEADER_NUMBERS, texts && typical / 2)) return true;
    if (values.length !== width) return false;
    if (texts > 0) return numbers > texts && numbers + 1 === typical;
    return empties === 0 || values.subarray(margin + numbers).some(Number.isFinite);
  };
  const block = lines.slice(lines.findIndex(isRow), lines.findLastIndex(isRow) + 1);
  const fewest = block.reduce((least, { empties }) => Math.min(least, empties), Infinity);
  // Where empty cells are missing points, so are those of an empty row.
  const gapped = block.some(({ numbers, empties }) => numbers > 0 && empties > fewest + 1);
  return block.filter(({ values, empties }) => empties < values.length || (gapped && values.length === width));
}

/** The range of columns, without those at either side that are blank or text all the way down. */
function columnsOf(text: TableText, rows: readonly Line[]): [from: number, to: number] {
  const filled = rows.filter(({ values }) => values.some(Number.isFinite));
  if (filled.length === 0) throw new InputError('has only missing points');
  const cells = text.cellsOf(filled[filled.length >> 1].number);
  const isMargin = (column: number): boolean =>
    filled.every(({ values }) => !Number.isFinite(values[column])) && !isMissing(cells[column]);
  let [from, to] = [0, median(filled.map(({ values }) => values.length))];
  while (isMargin(from) && from + 1 < to) from++;
  while (isMargin(to - 1) && from + 1 < to) to--;
  return [from, to];
}

function checkRow(text: TableText, row: Line, from: number, to: number): void {
  const { number, values } = row;
  const words = row.texts > 0 ? text.textsOf(row) : [];
  const column = words.findIndex((word, k) => word && k >= from && k < to);
  if (column >= 0) {
    const remedy = 'Rows hold heights alone, with an empty cell or NaN for a missing point.';
    throw faultAt(number, `${quote(words[column])} in column ${column + 1} is not a number. ${remedy}`);
  }
  if (values.length < to || values.subarray(to).some(Number.isFinite)) {
    const count = values.length < to ? values.length : values.findLastIndex(Number.isFinite) + 1;
    throw faultAt(number, `has ${count} cells, where other rows have ${to}. Mark each missing point as NaN.`);
  }
}

/** Whether a word in the corner stands beside a row of x and over a column of y. Throws where it has only one of them. */
function hasLabel(text: TableText, [first, ...others]: readonly Line[], from: number, to: number): boolean {
  const label = text.textsOf(first)[from];
  if (!label) return false;
  const axes = [first.values.subarray(from + 1, to), others.map(({ values }) => values[from])];
  const [x, y] = axes.map((axis) => axis.length > 2 && stepOf(axis) !== 0);
  if (x === y) return x;
  const fault = x ? 'the column under it is no evenly spaced y' : 'the cells beside it are no evenly spaced x';
  throw faultAt(first.number, `${quote(label)} heads the axes, but ${fault}. Mend them, or take the axes out.`);
}

/** With the empty ones of their length that adjoin them. */
function withEmptyRows(lines: readonly Line[], rows: readonly Line[]): Line[] {
  const { length } = rows[0].values;
  let [start, end] = [lines.indexOf(rows[0]), lines.indexOf(rows[rows.length - 1]) + 1];
  while (lines[start - 1]?.empties === length) start--;
  while (lines[end]?.empties === length) end++;
  return lines.slice(start, end).filter(({ values }) => values.length >= length);
}

/** Missing points are NaN. */
export function readTable(bytes: Uint8Array): HeightGrid {
  const texts = decodeText(bytes).split('\n');
  const kept = texts.flatMap((line, k) => (SKIPPED.test(line) ? [] : k + 1));
  if (kept.length === 0) throw new InputError('is empty');
  if (kept.length > LIMITS.tableLines)
    throw new InputError(`has more than the limit of ${LIMITS.tableLines} lines. Export a list of points as a matrix.`);
  const text = new TableText(texts, kept);
  let count = 0;
  const lines = kept.map((number) => {
    const line = text.read(number);
    count += line.values.length;
    if (count > LIMITS.heights) throw new InputError(`has more than the limit of ${LIMITS.heights} heights`);
    return line;
  });
  const rows = rowsAmong(lines);
  const [from, to] = columnsOf(text, rows);
  const [first, ...others] = rows;
  for (const row of others) checkRow(text, row, from, to);
  const labelled = hasLabel(text, rows, from, to);
  checkRow(text, first, labelled ? from + 1 : from, to);
  checkMarks(labelled ? others : rows);
  // A map that is masked to a round field has empty corners, and its empty margins belong to it.
  const isEmptyAtEnds = ({ number }: Line): boolean => [from, to - 1].every((k) => text.cellsOf(number)[k] === '');
  if (isEmptyAtEnds(first) && isEmptyAtEnds(rows[rows.length - 1]))
    return gridOf(
      withEmptyRows(lines, rows).map(({ values }) => values.subarray(0, first.values.length)),
      [],
    );
  const [header] = lines
    .slice(0, lines.indexOf(first))
    .slice(-2)
    .filter(({ values }) => values.length >= to);
  const names = header ? text.textsOf(header).slice(from, to) : [];
  return gridOf(
    rows.map(({ values }) => values.subarray(from, to)),
    names,
  );
}
