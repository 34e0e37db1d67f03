// The report: one HTML file that needs no other file and no network.

import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { meanContactAngle } from '../../contact.js';
import { escapeXml, scriptJson } from '../../escape.js';
import type { Model } from '../../picture/model.js';
import { shortNumber } from '../../picture/plot.js';
import { type Result, unitSymbol, withUnit } from '../../result.js';
import { describeEnergy, succeeded, verdict } from '../../verdict.js';
import { packageFile, VERSION } from '../../version.js';
import { stepOf } from '../recording.js';
import { charts, pngUrl } from './charts.js';
import { thin } from './thin.js';

const MOST_ROWS = 50;

type Cell = string | number | readonly number[];

function cellText(cell: Cell): string {
  if (typeof cell === 'string') return escapeXml(cell);
  if (typeof cell === 'number') return Number.isFinite(cell) ? shortNumber(cell, 5) : '–';
  return cell.map(cellText).join(', ');
}

function table<Row>(
  title: string,
  columns: string[],
  rows: readonly Row[],
  cells: (row: Row, index: number) => Cell[],
): string {
  if (rows.length === 0) return '';
  const line = (tag: string, values: Cell[]): string =>
    `<tr>${values.map((cell) => `<${tag}>${cellText(cell)}</${tag}>`).join('')}</tr>`;
  const body = rows.slice(0, MOST_ROWS).map((row, index) => line('td', cells(row, index)));
  const more =
    rows.length > MOST_ROWS
      ? `<p class="aside">The first ${MOST_ROWS} of ${rows.length}. All are in summary.json.</p>`
      : '';
  return `<h2>${title}</h2><div class="table"><table>${line('th', columns)}\n${body.join('\n')}</table></div>${more}`;
}

function tables({ summary }: Result, dropSize: number): string {
  const { unit, dimension } = summary;
  const [volume, area] = [withUnit('volume', unit, dimension), (label: string) => withUnit(label, unit, dimension - 1)];
  // A position means something to about a thousandth of a drop, however far from the origin it is.
  const grain = 10 ** Math.floor(Math.log10(dropSize) - 3);
  const place = (point: number[]): string =>
    point.map((value) => shortNumber(grain * Math.round(value / grain), 9)).join(', ');
  const relative = unit ? `pressure / tension (1/${unitSymbol(unit)})` : 'pressure';
  const pressure = summary.drops[0]?.pressurePa === undefined ? relative : 'pressure (Pa)';
  return [
    table(
      'Drops',
      [
        'drop',
        withUnit('centroid', unit),
        volume,
        area('area'),
        area('wetted area'),
        withUnit('apex height', unit),
        pressure,
        'mean angle (°)',
      ],
      summary.drops,
      (drop, i) => [
        i,
        place(drop.centroid),
        drop.volume,
        drop.area,
        drop.wettedArea,
        drop.apexHeight,
        drop.pressurePa ?? drop.pressure,
        meanContactAngle([drop]),
      ],
    ),
    table(
      'Stages of the ramp',
      ['stage', volume, 'status', 'drops', 'energy', 'mean angle (°)'],
      summary.stages ?? [],
      (stage, i) => [
        i,
        stage.drops.reduce((sum, drop) => sum + drop.volume, 0),
        stage.stable === false ? 'saddle' : stage.status,
        stage.drops.length,
        stage.energy,
        meanContactAngle(stage.drops),
      ],
    ),
    table(
      'Events',
      ['event', 'time', withUnit('at', unit), 'volumes before', 'volumes after'],
      summary.events,
      (event) => [event.kind, event.time, place(event.at), event.before, event.after],
    ),
  ].join('\n');
}

function notices({ summary }: Result): string {
  const tone = succeeded(summary) ? (summary.stable === false ? ' warning' : '') : ' error';
  const warnings = summary.warnings.map((warning) => `<p class="notice warning">Warning: ${escapeXml(warning)}</p>`);
  return [`<p class="notice${tone}">${escapeXml(verdict(summary))}</p>`, ...warnings].join('\n');
}

/** The model as JSON, its arrays in base64. */
function packModel(model: Model): string {
  const pack = (array: Float32Array | Uint32Array | Uint8Array): object => ({
    type: array.constructor.name,
    base64: Buffer.from(array.buffer, array.byteOffset, array.byteLength).toString('base64'),
  });
  const arrays = Object.entries(model.dimension === 3 ? thin(model.liquid) : model.liquid);
  const liquid = Object.fromEntries(arrays.map(([key, array]) => [key, pack(array)]));
  return scriptJson({ ...model, liquid, wall: model.wall && { ...model.wall, shades: pack(model.wall.shades) } });
}

/** `png` is the model's picture, and `centre` the scene's point at the model's origin. */
export function* reportHtml(result: Result, model: Model, centre: number[], png: Buffer): Generator<string> {
  const { summary } = result;
  const [viewer, style] = ['js', 'css'].map((kind) => readFileSync(packageFile(`dist/report/report.${kind}`), 'utf8'));
  const policy = `default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${createHash('sha256').update(viewer).digest('base64')}'`;
  const title = escapeXml(result.title);
  const facts = [
    describeEnergy(summary),
    `${stepOf(summary)} steps in ${shortNumber(summary.seconds.total, 2)} s`,
    `${summary.backend.kind} (${summary.backend.adapter})`,
    `sessile ${VERSION}`,
  ];
  const handling = model.dimension === 3 ? 'Drag to turn, with Shift to move.' : 'Drag to move.';
  yield `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>${title} · sessile</title>
<style>${style}</style>
<h1>${title}</h1>
<div class="aside">${escapeXml(facts.join(' · '))}</div>
${notices(result)}
<figure id="picture"><img alt="The liquid at the end of the run" src="${pngUrl(png)}">
<figcaption>${model.wall ? 'The wall is coloured by its Young angle. ' : ''}${handling} Click, then scroll to zoom. Double-click to reset.</figcaption></figure>
`;
  yield `<div class="charts">${charts(result, model, centre).join('')}</div>\n${tables(result, model.size * (model.dropSize || 1))}\n`;
  yield `<script type="application/json" id="model">${packModel(model)}</script>\n<script>${viewer}</script>\n</html>\n`;
}
