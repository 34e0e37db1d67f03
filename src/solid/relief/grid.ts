// Heights on an even grid: filling its gaps, and taking it at fewer points.

/** Row by row, from +y. Its first and last rows and columns lie on the edges of what it covers. */
export interface HeightGrid {
  columns: number;
  rows: number;
  heights: Float64Array;
}

/** At each scale of a gap. The scale below has left only what these sweeps smooth. */
const SWEEPS = 30;

/** Each NaN becomes the mean of its neighbours, as on a membrane that spans the gap. Some point must be known. */
export function filledIn({ columns, rows, heights: given }: HeightGrid): HeightGrid {
  const heights = given.slice();
  const gaps: number[] = [];
  for (let i = 0; i < given.length; i++) if (Number.isNaN(given[i])) gaps.push(i);
  if (gaps.length === 0) return { columns, rows, heights };
  const half = { columns: Math.ceil(columns / 2), rows: Math.ceil(rows / 2) };
  const parentOf = (i: number): number => (Math.floor(i / columns) >> 1) * half.columns + ((i % columns) >> 1);
  const [sums, counts] = [0, 1].map(() => new Float64Array(half.columns * half.rows));
  for (let i = 0; i < given.length; i++) {
    if (Number.isNaN(given[i])) continue;
    sums[parentOf(i)] += given[i];
    counts[parentOf(i)]++;
  }
  const coarse = filledIn({ ...half, heights: sums.map((sum, i) => sum / counts[i]) }).heights;
  for (const i of gaps) heights[i] = coarse[parentOf(i)];
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const i of gaps) {
      const column = i % columns;
      const across = heights[column > 0 ? i - 1 : i] + heights[column + 1 < columns ? i + 1 : i];
      heights[i] =
        (across + heights[i >= columns ? i - columns : i] + heights[i + columns < given.length ? i + columns : i]) / 4;
    }
  }
  return { columns, rows, heights };
}

/** Catmull and Rom's. It has no second moment, so averaging with it does not move a bowl. */
function kernel(distance: number): number {
  const t = Math.abs(distance);
  return t < 1 ? 1 - t * t * (2.5 - 1.5 * t) : t < 2 ? -0.5 * (t - 1) * (2 - t) ** 2 : 0;
}

/** The weights of samples in the mean over a `width` about a place. Beyond its ends a line goes on with its slope. */
function weightsAt(place: number, width: number, count: number): [index: number, weight: number][] {
  const weights = new Map<number, number>();
  const add = (k: number, weight: number): void => {
    const end = Math.max(0, Math.min(count - 1, k));
    if (k === end || count === 1) weights.set(end, (weights.get(end) ?? 0) + weight);
    else {
      add(end, 2 * weight);
      add(2 * end - k, -weight);
    }
  };
  let total = 0;
  for (let k = Math.ceil(place - 2 * width); k <= place + 2 * width; k++) total += kernel((k - place) / width);
  for (let k = Math.ceil(place - 2 * width); k <= place + 2 * width; k++) add(k, kernel((k - place) / width) / total);
  return [...weights];
}

/** Rows at the given places among a grid's own, each a mean over `width` rows. */
function rowsAt({ columns, rows, heights }: HeightGrid, places: readonly number[], width: number): HeightGrid {
  const result = new Float64Array(columns * places.length);
  for (const [j, place] of places.entries()) {
    for (const [k, weight] of weightsAt(place, width, rows))
      for (let i = 0; i < columns; i++) result[j * columns + i] += weight * heights[k * columns + i];
  }
  return { columns, rows: places.length, heights: result };
}

export function transposed({ columns, rows, heights }: HeightGrid): HeightGrid {
  const result = new Float64Array(heights.length);
  for (let j = 0; j < rows; j++) for (let i = 0; i < columns; i++) result[i * rows + j] = heights[j * columns + i];
  return { columns: rows, rows: columns, heights: result };
}

/** The one row at a share of the way from the first to the last. */
export function rowAt(grid: HeightGrid, share: number): HeightGrid {
  return rowsAt(grid, [share * (grid.rows - 1)], 1);
}

/** With no more columns and rows than it has, and without the detail that those cannot hold. */
export function coarsened(grid: HeightGrid, columns: number, rows: number): HeightGrid {
  const toRows = (from: HeightGrid, count: number): HeightGrid => {
    const width = (from.rows - 1) / (count - 1);
    return count < from.rows
      ? rowsAt(
          from,
          Array.from({ length: count }, (_, j) => j * width),
          width,
        )
      : from;
  };
  return transposed(toRows(transposed(toRows(grid, rows)), columns));
}
