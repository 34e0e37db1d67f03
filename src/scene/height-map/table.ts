// Heights from a table, as instruments and spreadsheets save one: among header lines, and perhaps with its axes.

import { InputError } from '../../errors.js';
import type { HeightGrid } from '../../solid/relief/grid.js';
import { decodeText } from '../encoding.js';
import { faultAt } from '../layout/drawing.js';
import { LIMITS } from '../limits.js';
import { quote } from '../spelling.js';
import { CellReader, type Line } from './cells.js';

/** A header's line may hold so many numbers, such as the map's size, and still be no row. */
const HEADER_NUMBERS = 3;
/** Of its step: how unevenly coordinates may be spaced, by the rounding of their digits. */
const UNEVEN = 0.1;
/** Evenly spaced numbers are an axis if they lie this many times further from the next line than that does from its next. */
const ASIDE = 5;
/** Three columns of more rows than this are a list of points. */
const LONGEST_STRIP = 30;

/** The step between evenly spaced values, or 0. */
function stepOf(values: ArrayLike<number>): number {
  const step = (values[values.length - 1] - values[0]) / (values.length - 1);
  for (let k = 0; k < values.length; k++)
    if (!(Math.abs(values[k] - values[0] - k * step) <= UNEVEN * Math.abs(step))) return 0;
  return step;
}

/** Whether the first of some parallel lines of a table numbers the others' cells, or gives their coordinates. */
function isAxis([first, second, third]: readonly Float64Array[], labelled: boolean): boolean {
  const step = second && first.length > 2 ? stepOf(first) : 0;
  if (step === 0) return false;
  if (labelled || !third) return labelled || stepOf(second) === 0;
  const apart = (a: Float64Array, b: Float64Array): number =>
    a.reduce((sum, value, k) => sum + (Math.abs(value - b[k]) || 0), 0);
  const counts = step === 1 && first.every(Number.isInteger) && Math.abs(first[0] - 1) <= 1;
  return (counts && stepOf(second) === 0) || apart(first, second) > ASIDE * apart(second, third);
}

/** The lines that hold the numbers, all of one length. */
function rowsAmong(lines: readonly Line[]): Line[] {
  const weights = new Map<number, number>();
  for (const { values, numbers } of lines) weights.set(values.length, (weights.get(values.length) ?? 0) + numbers);
  const [width, weight] = [...weights].reduce((a, b) => (b[1] > a[1] ? b : a), [0, 0]);
  if (weight === 0) throw new InputError('has no rows of numbers, parted by commas, semicolons, tabs or blanks');
  const full = lines.filter(({ values, numbers }) => values.length === width && numbers > 0);
  const typical = full.map(({ numbers }) => numbers).sort((a, b) => a - b)[full.length >> 1];
  // A row may be damaged, and must then be refused, not passed over. A header's line has few numbers, and those first.
  const isRow = ({ values, numbers, texts, empties }: Line): boolean =>
    numbers > Math.max(HEADER_NUMBERS, texts.length && typical / 2) ||
    (values.length === width &&
      (numbers >= typical ||
        (texts.length === 0 && (empties === 0 || values.subarray(numbers).some(Number.isFinite))))) ||
    (numbers >= typical && texts.length === 0);
  const block = lines.slice(lines.findIndex(isRow), lines.findLastIndex(isRow) + 1);
  const hasEmpties = block.some(
    ({ values, numbers, empties }) =>
      numbers > 0 &&
      empties > values.length - 1 - values.findLastIndex(Number.isFinite) + values.findIndex(Number.isFinite),
  );
  // Where empty cells are missing points, so are those of an empty row.
  return block.filter(({ values, empties }) => empties < values.length || (hasEmpties && values.length === width));
}

function checkRows(rows: readonly Line[], from: number, to: number): void {
  for (const { number, values, texts } of rows) {
    const stray = texts.find(({ column }) => column >= from);
    if (stray) {
      const remedy = 'A missing point is an empty cell or NaN, and other text belongs above or below the rows.';
      throw faultAt(number, `${quote(stray.text)} in column ${stray.column + 1} is not a number. ${remedy}`);
    }
    if (values.length < to || values.subarray(to).some(Number.isFinite)) {
      const count = values.length < to ? values.length : values.findLastIndex(Number.isFinite) + 1;
      throw faultAt(number, `has ${count} cells, where other rows have ${to}. Mark each missing point as NaN.`);
    }
  }
}

function checkSampleCount(count: number): void {
  if (count > LIMITS.heights) throw new InputError(`has more than the limit of ${LIMITS.heights} heights`);
}

/** Rows of x, y and z, in any order. Null where x and y are not those of a grid. */
function gridOfPoints(points: readonly Float64Array[]): HeightGrid | null {
  const [xs, ys] = [0, 1].map((c) => [...new Set(points.map((point) => point[c]))].sort((a, b) => a - b));
  const [columns, rows] = [xs.length, ys.length];
  if (columns * rows < points.length || columns * rows > 4 * points.length || !stepOf(xs) || !stepOf(ys)) return null;
  const [column, row] = [xs, ys.reverse()].map((places) => new Map(places.map((place, k) => [place, k])));
  const heights = new Float64Array(columns * rows).fill(Number.NaN);
  for (const [x, y, z] of points) heights[(row.get(y) ?? 0) * columns + (column.get(x) ?? 0)] = z;
  return { columns, rows, heights };
}

function gridOf(table: readonly Float64Array[]): HeightGrid {
  const columns = table[0].length;
  const heights = new Float64Array(columns * table.length);
  for (const [j, row] of table.entries()) heights.set(row, j * columns);
  return { columns, rows: table.length, heights };
}

function withoutAxes(table: readonly Float64Array[]): Float64Array[] {
  const labelled = Number.isNaN(table[0][0]);
  const columns = [0, 1, 2]
    .filter((i) => i < table[0].length)
    .map((i) => Float64Array.from(table.slice(1), (row) => row[i]));
  const [top, left] = [table.slice(0, 3).map((row) => row.subarray(1)), columns].map((lines) => isAxis(lines, false));
  const both = labelled && isAxis([table[0].subarray(1), table[0]], true) && isAxis(columns, true);
  return table.slice(Number(top || both)).map((row) => row.subarray(Number(left || both)));
}

/** Missing points are NaN. */
export function readTable(bytes: Uint8Array): HeightGrid {
  const texts = decodeText(bytes).split('\n');
  const numbered = [...texts.keys()].filter((k) => !/^\s*(?:$|#(?!n\/?[av]|num!)|\/\/|%)/i.test(texts[k]));
  if (numbered.length === 0) throw new InputError('is empty');
  const reader = CellReader.for(numbered.map((k) => texts[k]));
  let count = 0;
  const lines = numbered.map((k) => {
    const line = reader.read(texts[k], k + 1);
    count += line.values.length;
    checkSampleCount(count);
    return line;
  });
  const rows = rowsAmong(lines);
  reader.checkMarks(rows);
  // Columns that are blank or hold labels all the way down are a spreadsheet's margins.
  const filled = rows.filter(({ values }) => values.some(Number.isFinite));
  if (filled.length === 0) throw new InputError('has only missing points');
  const middle = filled[filled.length >> 1];
  const isMargin = (column: number): boolean =>
    filled.every(({ values }) => !Number.isFinite(values[column])) &&
    (middle.empties > 0 || middle.texts[0]?.column === column);
  const lengths = filled.map(({ values }) => values.length).sort((a, b) => a - b);
  let [from, to] = [0, lengths[lengths.length >> 1]];
  while (isMargin(from)) from++;
  while (to > from + 1 && isMargin(to - 1)) to--;
  const [first, ...others] = rows;
  const corner =
    first.texts.length === 1 && first.texts[0].column === from && stepOf(first.values.subarray(from + 1, to)) !== 0;
  checkRows(corner ? others : rows, from, to);
  const table = rows.map(({ values }) => values.subarray(from, to));
  if (to - from === 3 && table.length > 3) {
    const grid = gridOfPoints(table);
    if (grid) return grid;
    if (table.length > LONGEST_STRIP)
      throw new InputError('is a list of points whose x and y are not those of an even grid. Export it as a matrix.');
  }
  if (to - from === 2 && table.length > LONGEST_STRIP && !stepOf(table.map(([x]) => x)))
    throw new InputError(
      'has two columns, and the first is no evenly spaced x. For decimal commas in one column, add a semicolon to each line.',
    );
  return gridOf(withoutAxes(table));
}
