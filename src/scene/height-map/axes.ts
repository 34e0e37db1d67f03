// A table's numbers as a grid of heights: a matrix, which may have its coordinates beside it, or a list of points.

import { InputError } from '../../errors.js';
import type { HeightGrid } from '../../solid/relief/grid.js';

/** Rows of one length, with NaN for all that is no number. */
type Table = readonly Float64Array[];

/** Of its step: how unevenly coordinates may be spaced, by the rounding of their digits. */
const UNEVEN = 0.1;
/** Evenly spaced numbers are an axis if they lie this many times further from the next line than that does from its next. */
const ASIDE = 5;
/** A table of at most so many columns, and more rows, may be a list of points. With more than these rows it is one. */
const LIST = { columns: 6, rows: 30 };
/** A list may leave out its missing points, but has at least this share of its grid. */
const LEAST_LISTED = 1 / 4;

/** The step between evenly spaced values, or 0. */
export function stepOf(values: ArrayLike<number>): number {
  const step = (values[values.length - 1] - values[0]) / (values.length - 1);
  for (let k = 0; k < values.length; k++)
    if (!(Math.abs(values[k] - values[0] - k * step) <= UNEVEN * Math.abs(step))) return 0;
  return step;
}

/** Whether the first of some parallel lines of a table numbers the others' cells, or gives their coordinates. */
function isAxis([first, second, third]: Table): boolean {
  const step = second && first.length > 2 ? stepOf(first) : 0;
  if (step === 0) return false;
  const apart = (a: Float64Array, b: Float64Array): number =>
    a.reduce((sum, value, k) => sum + (Math.abs(value - b[k]) || 0), 0);
  const counts = step === 1 && first.every(Number.isInteger) && Math.abs(first[0] - 1) <= 1;
  if (!third || counts) return stepOf(second) === 0;
  return apart(first, second) > ASIDE * apart(second, third);
}

function gridOfMatrix(table: Table): HeightGrid {
  const rows = table.slice(0, 3).map((row) => row.subarray(1));
  const columns = [...table[0].subarray(0, 3).keys()].map((i) => Float64Array.from(table.slice(1), (row) => row[i]));
  const framed = Number.isNaN(table[0][0]) && stepOf(rows[0]) !== 0 && stepOf(columns[0]) !== 0;
  const [top, left] = [rows, columns].map((lines) => Number(framed || isAxis(lines)));
  const width = table[0].length - left;
  const heights = new Float64Array(width * (table.length - top));
  for (let j = top; j < table.length; j++) heights.set(table[j].subarray(left), (j - top) * width);
  return { columns: width, rows: table.length - top, heights };
}

/** The places along two columns, where those are the x and y of an even grid's points in any order. */
function placesIn(table: Table, a: number, b: number): number[][] | null {
  const places = [a, b].map((c) =>
    [...new Set(table.map((row) => row[c]))].filter(Number.isFinite).sort((p, q) => p - q),
  );
  const count = places[0].length * places[1].length;
  const listed = table.filter((row) => Number.isFinite(row[a] + row[b])).length;
  return listed <= count &&
    listed > LEAST_LISTED * count &&
    listed > Math.max(...places.map(({ length }) => length)) &&
    places.every(stepOf)
    ? places
    : null;
}

/** Null where the table is no list. `names` are those of its columns, as far as a header gives them. */
function gridOfList(table: Table, names: readonly string[]): HeightGrid | null {
  const all = [...table[0].keys()];
  const [x, y, z] = [/^x(?![a-z\d])/i, /^y(?![a-z\d])/i, /^(?:z(?![a-z\d])|h)/i].map((name) =>
    names.findIndex((each) => name.test(each)),
  );
  const [a, b] = x >= 0 && y >= 0 ? [x, y] : [0, 1];
  const c = z >= 0 ? z : all.find((column) => column !== a && column !== b);
  const places = placesIn(table, a, b);
  if (!places) {
    if (all.some((p) => all.some((q) => p < q && placesIn(table, p, q))))
      throw new InputError('is a list of points. Put x, y and z first, or name them so in a header.');
    if (all.length > 2 && (table.length > LIST.rows || (x >= 0 && y >= 0)))
      throw new InputError('is a list of points whose x and y are not those of an even grid. Export it as a matrix.');
    return null;
  }
  if (c === undefined) throw new InputError('has columns of x and y, and none of heights');
  const [column, row] = [places[0], places[1].reverse()].map((each) => new Map(each.map((place, k) => [place, k])));
  const heights = new Float64Array(column.size * row.size).fill(Number.NaN);
  for (const point of table) {
    const [i, j] = [column.get(point[a]), row.get(point[b])];
    if (i !== undefined && j !== undefined) heights[j * column.size + i] = point[c];
  }
  return { columns: column.size, rows: row.size, heights };
}

export function gridOf(table: Table, names: readonly string[]): HeightGrid {
  const { length: width } = table[0];
  const list =
    width > 1 && width <= LIST.columns && (table.length > LIST.columns || names.some(Boolean))
      ? gridOfList(table, names)
      : null;
  if (list) return list;
  if (width === 2 && table.length > LIST.rows && !stepOf(table.map(([x]) => x))) {
    const remedy = 'For decimal commas in one column, end each line with a semicolon.';
    throw new InputError(`has two columns, and the first is no evenly spaced x. ${remedy}`);
  }
  return gridOfMatrix(table);
}
