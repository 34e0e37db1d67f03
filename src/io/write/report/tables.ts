// The report's tables. Each is left out where it would have no row.

import type { SummaryStage } from '../../../simulation/summary.js';
import { meanContactAngle } from '../../contact.js';
import { escapeXml } from '../../escape.js';
import { shortNumber } from '../../picture/plot.js';
import { describeSetting, shownForces } from '../../protocol-text.js';
import { type Result, unitSymbol, withUnit } from '../../result.js';

const MOST_ROWS = 50;

type Cell = string | number | readonly number[];
type Column<Row> = [heading: string, cell: (row: Row, index: number) => Cell];

function cellText(cell: Cell): string {
  if (typeof cell === 'string') return escapeXml(cell);
  if (typeof cell === 'number') return Number.isFinite(cell) ? shortNumber(cell, 5) : '–';
  return cell.map(cellText).join(', ');
}

/** A column whose cells are all empty is left out. */
function table<Row>(title: string, rows: readonly Row[], all: Column<Row>[]): string {
  if (rows.length === 0) return '';
  const shown = rows.slice(0, MOST_ROWS);
  const columns = all
    .map(([heading, cell]) => [heading, ...shown.map(cell)])
    .filter(([, ...cells]) => cells.some((cell) => cell !== ''));
  const line = (tag: string, k: number): string =>
    `<tr>${columns.map((cells) => `<${tag}>${cellText(cells[k])}</${tag}>`).join('')}</tr>`;
  const body = shown.map((_, index) => line('td', index + 1));
  const more =
    rows.length > MOST_ROWS
      ? `<p class="aside">The first ${MOST_ROWS} of ${rows.length}. All are in summary.json.</p>`
      : '';
  return `<h2>${title}</h2><div class="table"><table>${line('th', 0)}\n${body.join('\n')}</table></div>${more}`;
}

/** Such as "held, advancing". Empty where the line is free all around. */
function statesOf({ drops }: Pick<SummaryStage, 'drops'>): string {
  const states = new Set(drops.flatMap(({ contactStates = [] }) => contactStates.flat()));
  return states.size === 1 && states.has('free') ? '' : [...states].sort().join(', ');
}

function statusOf({ status, stable, uncertain }: SummaryStage): string {
  return (stable === false ? 'saddle' : status) + (uncertain ? ', uncertain' : '');
}

export function tables({ summary, problem }: Result, dropSize: number): string {
  const { unit, dimension } = summary;
  const [volume, area] = [withUnit('volume', unit, dimension), (label: string) => withUnit(label, unit, dimension - 1)];
  // A position means something to about a thousandth of a drop, however far from the origin it is.
  const grain = 10 ** Math.floor(Math.log10(dropSize) - 3);
  const place = (point: number[]): string =>
    point.map((value) => shortNumber(grain * Math.round(value / grain), 9)).join(', ');
  const relative = unit ? `pressure / tension (1/${unitSymbol(unit)})` : 'pressure';
  const pressure = summary.drops[0]?.pressurePa === undefined ? relative : 'pressure (Pa)';
  const { forces, unit: forceUnit } = shownForces(summary, summary);
  const force = `force${summary.forcesN ? '' : ' / surface tension'}${forceUnit && ` (${forceUnit})`}`;
  return [
    table('Drops', summary.drops, [
      ['drop', (_, i) => i],
      [withUnit('centroid', unit), (drop) => place(drop.centroid)],
      [volume, (drop) => drop.volume],
      [area('area'), (drop) => drop.area],
      [area('wetted area'), (drop) => drop.wettedArea],
      [withUnit('apex height', unit), (drop) => drop.apexHeight],
      [pressure, (drop) => drop.pressurePa ?? drop.pressure],
      ['mean angle (°)', (drop) => meanContactAngle([drop])],
      [`rate (${unitSymbol(unit, dimension)}/s)`, (drop) => drop.volumeRate || ''],
      [`velocity (${unitSymbol(unit)}/s)`, (drop) => (problem.clock?.line ? (drop.velocity ?? '') : '')],
    ]),
    table('Forces of the liquid on the solids', problem.solid?.flatWall ? [] : forces, [
      ['solid', ([name]) => name],
      ...[...(dimension === 3 ? 'xyz' : 'xz')].map(
        (axis, k): Column<[string, number[]]> => [`${axis}: ${force}`, ([, parts]) => parts[k]],
      ),
    ]),
    table(problem.ramp ? 'Stages of the ramp' : 'Stages', summary.stages ?? [], [
      ['stage', (_, i) => i],
      ['sets', (_, i) => describeSetting({ ...problem.stages?.[i], volume: undefined }, summary)],
      [volume, ({ drops }) => drops.reduce((sum, drop) => sum + drop.volume, 0)],
      ['elapsed (s)', ({ elapsed }) => elapsed ?? ''],
      ['status', statusOf],
      ['drops', ({ drops }) => drops.length],
      ['energy', ({ energy }) => energy],
      ['mean angle (°)', ({ drops }) => meanContactAngle(drops)],
      ['contact line', statesOf],
    ]),
    table('Events', summary.events, [
      ['event', ({ kind }) => kind],
      [problem.clock ? 'elapsed (s)' : 'time', ({ time, elapsed }) => elapsed ?? time],
      [withUnit('at', unit), ({ at }) => place(at)],
      ['volumes before', ({ before }) => before],
      ['volumes after', ({ after }) => after],
    ]),
  ].join('\n');
}
