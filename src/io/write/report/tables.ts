// The report's tables. Each is left out where it would have no row.

import { type Ladder, labelled, perSecond, SECONDS, shortNumber, spatial, unitFor } from '../../../scene/amounts.js';
import type { SummaryStage } from '../../../simulation/summary.js';
import { meanContactAngle } from '../../contact.js';
import { escapeXml } from '../../escape.js';
import { shownStiffness } from '../../free-text.js';
import { shownPoses, shownTorques } from '../../pose-text.js';
import { describeSetting, shownForces } from '../../protocol-text.js';
import { type Result, shownEnergy, shownPressure } from '../../result.js';

const MOST_ROWS = 50;

type Cell = string | number | readonly number[];
type Column<Row> = [heading: string, cell: (row: Row, index: number) => Cell, units?: Ladder, digits?: number];

/** Its heading, then its cells, all in the one unit that suits them. */
function textsOf<Row>([heading, cellOf, units, digits = 5]: Column<Row>, rows: readonly Row[]): string[] {
  const cells = rows.map(cellOf);
  const unit = unitFor(
    cells.flatMap((cell) => (typeof cell === 'string' ? [] : cell)),
    units,
  );
  const text = (cell: Cell): string => {
    if (typeof cell === 'string') return cell;
    if (typeof cell === 'number') return Number.isFinite(cell) ? shortNumber(cell / unit.size, digits) : '–';
    return cell.map(text).join(', ');
  };
  return [labelled(heading, unit), ...cells.map(text)].map(escapeXml);
}

/** A column whose cells are all empty is left out. */
function table<Row>(title: string, rows: readonly Row[], all: Column<Row>[]): string {
  if (rows.length === 0) return '';
  const shown = rows.slice(0, MOST_ROWS);
  const columns = all
    .map((column) => textsOf(column, shown))
    .filter(([, ...cells]) => cells.some((cell) => cell !== ''));
  const line = (tag: string, k: number): string =>
    `<tr>${columns.map((cells) => `<${tag}>${cells[k]}</${tag}>`).join('')}</tr>`;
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
  const [length, area, volume] = [1, dimension - 1, dimension].map((power) => spatial(unit, power));
  // A position means something to about a thousandth of a drop, however far from the origin it is.
  const grain = 10 ** Math.floor(Math.log10(dropSize) - 3);
  const place = (point: number[]): number[] => point.map((value) => grain * Math.round(value / grain));
  const pressure = shownPressure(summary.drops[0] ?? { pressure: 0 }, summary);
  const torques = shownTorques(summary, summary);
  const [forces, energy] = [shownForces(summary, summary), shownEnergy(summary, summary)];
  // All parts of all forces are in one unit.
  const force = [
    {
      ...unitFor(
        forces.value.flatMap(([, parts]) => parts),
        forces.units,
      ),
      from: 0,
    },
  ];
  return [
    table('Drops', summary.drops, [
      ['drop', (_, i) => i],
      ['centroid', (drop) => place(drop.centroid), length, 9],
      ['volume', (drop) => drop.volume, volume],
      ['area', (drop) => drop.area, area],
      ['wetted area', (drop) => drop.wettedArea, area],
      ['apex height', (drop) => drop.apexHeight, length],
      [pressure.label, (drop) => shownPressure(drop, summary).value, pressure.units],
      ['mean angle (°)', (drop) => meanContactAngle([drop])],
      ['apparent angle (°)', (drop) => drop.apparentAngle ?? ''],
      ['rate', (drop) => drop.volumeRate || '', perSecond(volume)],
      ['velocity', (drop) => (problem.clock?.line ? (drop.velocity ?? '') : ''), perSecond(length)],
    ]),
    table('Forces of the liquid on the solids', problem.solid?.flatWall ? [] : forces.value, [
      ['solid', ([name]) => name],
      ...[...(dimension === 3 ? 'xyz' : 'xz')].map(
        (axis, k): Column<[string, number[]]> => [`${axis}: ${forces.label}`, ([, parts]) => parts[k], force],
      ),
      [torques.label, ([name]) => torques.value.get(name) ?? '', torques.units],
    ]),
    table('Solids that moved', shownPoses(summary, summary), [
      ['solid', ([name]) => name],
      ['offset', ([, { offset }]) => offset, length],
      ['rotation (°)', ([, { rotation }]) => rotation],
    ]),
    table('Cover', problem.free?.some(({ name }) => name === 'cover') ? [summary] : [], [
      ['gap', ({ gap = '' }) => gap, length],
    ]),
    table(
      summary.stiffnessSI ? 'Stiffness of the free solids' : 'Stiffness of the free solids, over the surface tension',
      shownStiffness(summary, summary),
      [
        ['solid', ([name]) => name],
        ['motion', ([, motion]) => motion],
        ['with the other motions held', ([, , amount]) => amount],
      ],
    ),
    table(problem.ramp ? 'Stages of the ramp' : 'Stages', summary.stages ?? [], [
      ['stage', (_, i) => i],
      ['sets', (_, i) => describeSetting({ ...problem.stages?.[i], volume: undefined }, summary)],
      ['volume', ({ drops }) => drops.reduce((sum, drop) => sum + drop.volume, 0), volume],
      ['elapsed', ({ elapsed }) => elapsed ?? '', SECONDS],
      ['status', statusOf],
      ['gap', ({ gap = '', stiffness }) => (stiffness?.cover ? gap : ''), length],
      ['drops', ({ drops }) => drops.length],
      [energy.label, (stage) => shownEnergy(stage, summary).value, energy.units],
      ['mean angle (°)', ({ drops }) => meanContactAngle(drops)],
      ['apparent angle (°)', ({ drops }) => (drops.length === 1 ? (drops[0].apparentAngle ?? '') : '')],
      ['contact line', statesOf],
    ]),
    table('Events', summary.events, [
      ['event', ({ kind }) => kind],
      problem.clock
        ? ['elapsed', ({ elapsed = '' }) => elapsed, SECONDS]
        : ['model time', ({ time }) => time, spatial(unit, 2)],
      ['at', ({ at }) => place(at), length, 9],
      ['volumes before', ({ before }) => before, volume],
      ['volumes after', ({ after }) => after, volume],
    ]),
  ].join('\n');
}
