// The phase diagram: a cell for each point, coloured by phase with a sketch of the liquid, and a measure beside it.

import { escapeXml } from '../../io/escape.js';
import { type Axis as PlotAxis, plotSvg, type Scales } from '../../io/picture/plot.js';
import { shortNumber } from '../../scene/amounts.js';
import { type Axis, shownAxis } from './axis.js';
import { placeOf, pointsOf } from './grid.js';
import { type Manifest, OUTLINE_SIZE, type Result } from './record.js';
import type { Plottable } from './schema.js';
import { measureAxis, measureOf, measureShading, phaseShading, type Shading } from './shading.js';

/** Sizes in pixels. */
const PANEL = { width: 480, height: 400, strip: 64 };
const HEADING_HEIGHT = 28;
const SMALLEST_SKETCH = 14;
/** The part of a cell that a sketch takes. */
const SKETCH_FILL = 0.76;
const CHARACTER_WIDTH = 7.5;
/** In characters: what fits left of the axis, under a cell, and along a panel. */
const LONGEST = { yTick: 7, xTick: 18, label: 56, heading: 110 };
const MOST_TICKS = 13;
const MOST_MARKERS = 100;
/** Each combination of a third and further axes gets a row of panels, up to this many. */
const MOST_ROWS = 24;

interface Cell {
  i: number;
  j: number;
  result: Result | undefined;
}

function clipped(text: string, most: number): string {
  const marks = [...text];
  return marks.length > most ? `${marks.slice(0, most - 1).join('')}…` : text;
}

function textsOf(axis: Axis): string[] {
  const { cells } = shownAxis(axis);
  if (typeof cells[0] === 'string') return cells as string[];
  const rounded = (digits: number): string[] => (cells as number[]).map((value) => shortNumber(value, digits));
  return rounded([3, 4, 6, 9].find((digits) => new Set(rounded(digits)).size === new Set<unknown>(cells).size) ?? 12);
}

/** Cells are evenly spaced whatever their values, which suits lists, text and log ranges alike. */
function cellAxis(axis: Axis | undefined, across: boolean): PlotAxis {
  if (!axis) return { label: '', range: [-0.5, 0.5], ticks: [] };
  const texts = textsOf(axis).map((text) => clipped(text, across ? LONGEST.xTick : LONGEST.yTick));
  const longest = texts.reduce((most, text) => Math.max(most, text.length), 0);
  const room = across ? Math.min(MOST_TICKS, PANEL.width / (CHARACTER_WIDTH * (longest + 1))) : MOST_TICKS;
  const stride = Math.ceil(texts.length / room);
  return {
    label: clipped(shownAxis(axis).heading, LONGEST.label),
    range: [-0.5, texts.length - 0.5],
    ticks: texts.map((text, at) => ({ at, text })).filter(({ at }) => at % stride === 0),
  };
}

function drawCells(cells: readonly Cell[], shading: Shading, { x, y }: Scales): string {
  const paths = new Map<string, string>();
  for (const { i, j, result } of cells) {
    const colour = shading.colourOf(result);
    paths.set(
      colour,
      `${paths.get(colour) ?? ''}M${x(i - 0.5)} ${y(j - 0.5)}H${x(i + 0.5)}V${y(j + 0.5)}H${x(i - 0.5)}z`,
    );
  }
  return [...paths]
    .map(([colour, path]) => `<path d="${path}" fill="${colour}" shape-rendering="crispEdges"/>`)
    .join('');
}

function drawSketches(cells: readonly Cell[], { x, y }: Scales): string {
  const size = SKETCH_FILL * Math.min(x(1) - x(0), y(0) - y(1));
  if (size < SMALLEST_SKETCH) return '';
  const sketches = cells.map(({ i, j, result }) => {
    if (!result?.outline) return '';
    const corner = [x(i), y(j)].map((centre) => (centre - size / 2).toFixed(1));
    const path = result.outline.map((loop) => `M${loop.join(' ')}z`).join('');
    return `<path transform="translate(${corner})scale(${shortNumber(size / OUTLINE_SIZE)})" d="${path}"/>`;
  });
  return `<g fill="#fff" fill-opacity="0.88" fill-rule="evenodd">${sketches.join('')}</g>`;
}

function cellPanel(cells: readonly Cell[], [x, y]: readonly Axis[], shading: Shading, sketch: boolean): string {
  return plotSvg({
    title: shading.title,
    x: cellAxis(x, true),
    y: cellAxis(y, false),
    legend: shading.legend,
    backdrop: (scales) => drawCells(cells, shading, scales) + (sketch ? drawSketches(cells, scales) : ''),
    width: PANEL.width,
    height: y ? PANEL.height : PANEL.strip,
  });
}

/** With one axis, the measure is a curve. */
function curvePanel(cells: readonly Cell[], axis: Axis, measure: Plottable, y: PlotAxis): string {
  const { heading, cells: values } = shownAxis(axis);
  const numbers = values.filter((value) => typeof value === 'number');
  const numeric = numbers.length > 0;
  const points = cells.map(({ i, result }) => [numeric ? numbers[i] : i, measureOf(result, measure)] as const);
  const style = points.length > MOST_MARKERS ? 'line' : numeric ? 'line+markers' : 'markers';
  const log = axis.log && numbers.every((value) => value > 0);
  return plotSvg({
    x: numeric ? { label: clipped(heading, LONGEST.label), log } : cellAxis(axis, true),
    y,
    series: [{ points: points.sort(([a], [b]) => a - b), style }],
    width: PANEL.width,
  });
}

/** Rows of headings and plots, as one SVG document. */
function compose(title: string, rows: readonly (string | string[])[]): string {
  let [width, top] = [0, 0];
  const parts = rows.flatMap((row) => {
    if (typeof row === 'string') {
      top += HEADING_HEIGHT;
      const text = clipped(row, LONGEST.heading);
      width = Math.max(width, 32 + 1.2 * CHARACTER_WIDTH * text.length);
      return `<text x="16" y="${top - 6}">${escapeXml(text)}</text>`;
    }
    let [left, height] = [0, 0];
    const placed = row.map((svg) => {
      const [, w, h] = /width="([\d.]+)" height="([\d.]+)"/.exec(svg) ?? [];
      [left, height] = [left + Number(w), Math.max(height, Number(h))];
      return `<g transform="translate(${left - Number(w)} ${top})" font-weight="400">${svg}</g>`;
    });
    [width, top] = [Math.max(width, left), top + height];
    return placed;
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${top}" viewBox="0 0 ${width} ${top}" role="img" font-family="system-ui, sans-serif" font-size="16" font-weight="600" fill="#0f172a">`,
    `<title>${escapeXml(title)}</title>`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...parts,
    '</svg>\n',
  ].join('\n');
}

export function diagramSvg({ name, axes, plot }: Manifest, results: ReadonlyMap<number, Result>): string {
  const all = pointsOf(axes).map((point) => results.get(point));
  const valuesOf = (name: 'meanAngle' | 'elapsed' | 'limitPa') =>
    new Set(all.flatMap((result) => result?.measures?.[name] ?? []));
  const usual = valuesOf('elapsed').size > 1 ? 'elapsed' : valuesOf('meanAngle').size > 0 ? 'meanAngle' : 'energy';
  const limit = valuesOf('limitPa').size > 0 ? 'limitPa' : 'limit';
  const measure = plot ?? (all.some((result) => result?.limit) ? limit : usual);
  // An axis with one value needs no room.
  const [across = 0, up, ...further] = [...axes.keys()].filter((k) => axes[k].values.length > 1);
  const plane = up === undefined ? [axes[across]] : [axes[across], axes[up]];
  const settings = further.map((k) => {
    const { heading } = shownAxis(axes[k]);
    return textsOf(axes[k]).map((text) => `${heading} = ${text}`);
  });
  const slices = new Map<string, { heading: string; cells: Cell[] }>();
  for (const [point, result] of all.entries()) {
    const place = placeOf(axes, point);
    const key = `${further.map((k) => place[k])}`;
    const slice = slices.get(key) ?? { heading: further.map((k, n) => settings[n][place[k]]).join(', '), cells: [] };
    slice.cells.push({ i: place[across], j: up === undefined ? 0 : place[up], result });
    slices.set(key, slice);
  }
  const [phases, levels] = [phaseShading(all), measureShading(all, measure)];
  const rows = [...slices.values()].slice(0, MOST_ROWS).flatMap(({ heading, cells }) => {
    const map = cellPanel(cells, plane, phases, true);
    if (up === undefined) return [[map], [curvePanel(cells, axes[across], measure, measureAxis(all, measure))]];
    return [heading, [map, cellPanel(cells, plane, levels, false)]];
  });
  const note = slices.size > MOST_ROWS ? `These are the first ${MOST_ROWS} of ${slices.size} slices.` : '';
  return compose(name || 'Phase diagram', [name ?? '', ...rows, note].filter(Boolean));
}
