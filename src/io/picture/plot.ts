// SVG plots: axes with round ticks, lines, markers and a legend, over whatever the caller draws.

import { type Ladder, labelled, shortNumber, unitFor } from '../../scene/amounts.js';
import { escapeXml } from '../escape.js';
import { CATEGORIES } from './colour.js';

export type Range = readonly [low: number, high: number];

export interface Axis {
  label: string;
  /** The one that suits the range is added to the label, and the ticks are in it. */
  units?: Ladder;
  /** By default, that of the series with a margin. */
  range?: Range;
  log?: boolean;
  /** Of a count, which has no ticks between whole numbers. */
  whole?: boolean;
  /** By default, round numbers. */
  ticks?: readonly { at: number; text: string }[];
}

export interface Series {
  /** A non-finite point breaks the line. */
  points: readonly (readonly [x: number, y: number])[];
  /** Named series are listed in the legend. */
  name?: string;
  colour?: string;
  style?: 'line' | 'dashed' | 'markers' | 'ticks' | 'line+markers';
}

/** From data to the picture's pixels. */
export interface Scales {
  x(value: number): number;
  y(value: number): number;
}

export interface Plot {
  title?: string;
  x: Axis;
  y: Axis;
  series?: readonly Series[];
  /** Further entries for the legend. */
  legend?: readonly { name: string; colour: string }[];
  /** SVG to put beneath the series, such as the cells of a phase diagram. */
  backdrop?: (scales: Scales) => string;
  /** Size of the area inside the axes. */
  width?: number;
  height?: number;
}

const MARGIN = { left: 76, right: 24, top: 14, bottom: 46 };
const LINE_HEIGHT = 20;
/** Rough width of a character at the plot's font size. */
const CHARACTER_WIDTH = 7;
const INK = '#334155';

/** The round step, 1, 2 or 5 times a power of ten, that is nearest to the given one. */
export function roundStep(step: number): number {
  const power = 10 ** Math.floor(Math.log10(step));
  const ratio = step / power;
  return power * (ratio < 1.5 ? 1 : ratio < 3.2 ? 2 : ratio < 7.1 ? 5 : 10);
}

function roundTicks([low, high]: Range, log: boolean): { at: number; text: string }[] {
  const decades = log && high >= 30 * low;
  const [from, to] = decades ? [Math.log10(low), Math.log10(high)] : [low, high];
  const step = decades ? Math.ceil((to - from) / 8) : roundStep((to - from) / 5);
  const first = Math.ceil(from / step - 1e-9);
  return Array.from({ length: Math.floor(to / step + 1e-9) - first + 1 }, (_, i) => {
    const at = decades ? 10 ** ((first + i) * step) : (first + i) * step;
    return { at, text: shortNumber(at, 10) };
  });
}

function lettered(axis: Axis, range: Range): Required<Pick<Axis, 'label' | 'ticks'>> {
  const unit = unitFor(range, axis.units);
  const round = roundTicks([range[0] / unit.size, range[1] / unit.size], !!axis.log)
    .filter(({ at }) => !axis.whole || Number.isInteger(at))
    .map(({ at, text }) => ({ at: at * unit.size, text }));
  return { label: labelled(axis.label, unit), ticks: axis.ticks ?? round };
}

function rangeOf(axis: Axis, values: number[]): Range {
  if (axis.range) return axis.range;
  const usable = values.map((value) => (axis.log ? Math.log(value) : value)).filter(Number.isFinite);
  const low = usable.reduce((a, b) => Math.min(a, b), usable[0] ?? 0);
  const high = usable.reduce((a, b) => Math.max(a, b), low);
  const size = Math.max(Math.abs(low), Math.abs(high));
  const margin = 0.05 * (high - low > 1e-7 * size ? high - low : size || 1);
  return axis.log ? [Math.exp(low - margin), Math.exp(high + margin)] : [low - margin, high + margin];
}

function scale([low, high]: Range, log: boolean, from: number, to: number): (value: number) => number {
  const warp = log ? Math.log : (value: number): number => value;
  return (value) => Math.round(10 * (from + ((to - from) * (warp(value) - warp(low))) / (warp(high) - warp(low)))) / 10;
}

function drawSeries({ points, style = 'line' }: Series, colour: string, scales: Scales): string {
  let path = '';
  let markers = '';
  let pen = 'M';
  for (const point of points) {
    const [x, y] = [scales.x(point[0]), scales.y(point[1])];
    const visible = Number.isFinite(x + y);
    if (visible) path += `${pen}${x} ${y}`;
    if (visible && style.endsWith('markers')) markers += `<circle cx="${x}" cy="${y}" r="3.5" fill="${colour}"/>`;
    if (visible && style === 'ticks') markers += `<path d="M${x - 9} ${y}h18" stroke="${colour}" stroke-width="2"/>`;
    pen = visible ? 'L' : 'M';
  }
  if (style === 'markers' || style === 'ticks') return markers;
  const dashes = style === 'dashed' ? ' stroke-dasharray="5 4"' : '';
  return `<path d="${path}" fill="none" stroke="${colour}" stroke-width="2" stroke-linejoin="round"${dashes}/>${markers}`;
}

function label(text: string, x: number, y: number, anchor: string, extra = ''): string {
  return `<text x="${x}" y="${y}" text-anchor="${anchor}"${extra}>${escapeXml(text)}</text>`;
}

/** Lays the entries out in rows from (left, top). */
function drawLegend(entries: NonNullable<Plot['legend']>, left: number, top: number, width: number): [string, number] {
  let [x, y] = [left, top];
  const parts = entries.map(({ name, colour }) => {
    const length = 32 + CHARACTER_WIDTH * name.length;
    if (x > left && x + length > left + width) [x, y] = [left, y + LINE_HEIGHT];
    const swatch = `<rect x="${x}" y="${y + 2}" width="12" height="12" rx="2" fill="${colour}" stroke="#94a3b8" stroke-width="0.5"/>`;
    x += length;
    return swatch + label(name, x - length + 17, y + 12, 'start');
  });
  return [parts.join(''), entries.length ? y + LINE_HEIGHT : top];
}

/** A complete SVG document, which can also stand inside HTML. */
export function plotSvg(plot: Plot): string {
  const { width = 440, height = 280 } = plot;
  const series = (plot.series ?? []).map((one, i) => ({ colour: CATEGORIES[i % CATEGORIES.length], ...one }));
  const [left, top] = [MARGIN.left, MARGIN.top + (plot.title ? LINE_HEIGHT : 0)];
  const [right, bottom] = [left + width, top + height];
  const [xRange, yRange] = [plot.x, plot.y].map((axis, k) =>
    rangeOf(
      axis,
      series.flatMap(({ points }) => points.map((point) => point[k])),
    ),
  );
  const scales = { x: scale(xRange, !!plot.x.log, left, right), y: scale(yRange, !!plot.y.log, bottom, top) };
  const [across, up] = [lettered(plot.x, xRange), lettered(plot.y, yRange)];
  const xTicks = across.ticks.map(({ at, text }) => ({ x: scales.x(at), text }));
  const yTicks = up.ticks.map(({ at, text }) => ({ y: scales.y(at), text }));
  const grid = [
    ...xTicks.map(({ x }) => `M${x} ${top}V${bottom + 4}`),
    ...yTicks.map(({ y }) => `M${left - 4} ${y}H${right}`),
  ];
  const named = series.flatMap(({ name, colour }) => (name ? [{ name, colour }] : []));
  const [legend, end] = drawLegend([...named, ...(plot.legend ?? [])], left, bottom + MARGIN.bottom, width);
  const [fullWidth, fullHeight] = [right + MARGIN.right, end + 4];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${fullWidth}" height="${fullHeight}" viewBox="0 0 ${fullWidth} ${fullHeight}" role="img" font-family="system-ui, sans-serif" font-size="13" fill="${INK}">`,
    `<title>${escapeXml(plot.title ?? `${up.label} against ${across.label}`)}</title>`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    plot.title ? label(plot.title, left, top - 12, 'start', ' font-weight="600" font-size="15"') : '',
    `<path d="${grid.join('')}" stroke="#e2e8f0" fill="none"/>`,
    // A nested svg clips its content to the axes.
    `<svg x="${left}" y="${top}" width="${width}" height="${height}" viewBox="${left} ${top} ${width} ${height}">`,
    plot.backdrop?.(scales) ?? '',
    ...series.map((one) => drawSeries(one, one.colour, scales)),
    '</svg>',
    `<rect x="${left}" y="${top}" width="${width}" height="${height}" fill="none" stroke="#94a3b8"/>`,
    ...xTicks.map(({ x, text }) => label(text, x, bottom + 18, 'middle')),
    ...yTicks.map(({ y, text }) => label(text, left - 8, y + 4, 'end')),
    label(across.label, left + width / 2, bottom + 38, 'middle'),
    label(up.label, -(top + height / 2), 14, 'middle', ' transform="rotate(-90)"'),
    legend,
    '</svg>\n',
  ].join('\n');
}
