// The force and the torque on each solid that moves, against its pose: over the stages, and on the way to a limit.

import { prefixed, spatial } from '../../../scene/amounts.js';
import type { SummaryStage } from '../../../simulation/summary.js';
import { CATEGORIES } from '../../picture/colour.js';
import type { Axis, Plot, Series } from '../../picture/plot.js';
import { torqueUnits } from '../../pose-text.js';
import type { Result } from '../../result.js';
import { GAP } from './line-charts.js';

type Place = Pick<SummaryStage, 'poses' | 'forces' | 'torques' | 'forcesN' | 'torquesNm'>;

const MOST_SOLIDS = 3;
/** A part of a load that is less than this share of the largest is left out. */
const FAINT = 0.01;
/** Of the liquid's width, of a degree, or of a whole change: what only errors of the mesh would move. */
const NEGLIGIBLE = 1e-3;

function partsOf(values: Record<string, number[] | number> | undefined, name: string): number[] {
  return values && Object.hasOwn(values, name) ? [values[name]].flat() : [];
}

const largestOf = (rows: readonly number[][]): number => Math.max(0, ...rows.flat().map(Math.abs));

/** The part of a pose that changes most, at each place. */
function driverOf(rows: readonly number[][]): { part: number; values: number[]; range: number } {
  const drivers = [0, 1, 2].map((part) => {
    const values = rows.map((row) => row[part] ?? 0);
    return { part, values, range: Math.max(...values) - Math.min(...values) };
  });
  return drivers.reduce((a, b) => (b.range > a.range ? b : a));
}

/** Only where the driver changes, for elsewhere something else does. */
function seriesOf(
  { values, range }: ReturnType<typeof driverOf>,
  loads: readonly number[][],
  names: string[],
): Series[] {
  const moves = (i: number): boolean => Math.abs(values[i + 1] - values[i]) > NEGLIGIBLE * range;
  return names.flatMap((name, c): Series[] => {
    if (!loads.some((load) => Math.abs(load[c]) > FAINT * largestOf(loads))) return [];
    const points = values.flatMap((x, i) => [
      ...(moves(i - 1) || moves(i) ? [[x, loads[i][c]] as const] : []),
      ...(moves(i) ? [] : [GAP]),
    ]);
    return [{ name, points, style: 'line+markers', colour: CATEGORIES[c] }];
  });
}

function chartsOf(name: string, places: readonly Place[], { summary }: Result): Plot[] {
  const { unit, dimension } = summary;
  const [along, about] = (dimension === 3 ? ['xyz', 'xyz'] : ['xz', 'y']).map((axes) => [...axes]);
  const inSi = summary.forcesN !== undefined;
  const loads = (key: Exclude<keyof Place, 'poses'>): number[][] => places.map((place) => partsOf(place[key], name));
  const force = inSi
    ? { label: 'force', units: prefixed(dimension === 3 ? 'N' : 'N/m') }
    : { label: 'force / surface tension', units: spatial(unit, dimension - 2) };
  const arm = Math.max(...summary.drops.map(({ area }) => Math.abs(area))) ** (1 / (dimension - 1));
  const turns = largestOf(loads('torques')) > NEGLIGIBLE * arm * largestOf(loads('forces'));
  return (['offset', 'rotation'] as const).flatMap((key) => {
    const driver = driverOf(
      places.map(({ poses }) => (poses && Object.hasOwn(poses, name) ? [poses[name][key]].flat() : [])),
    );
    if (!(driver.range > NEGLIGIBLE * (key === 'offset' ? arm : 1))) return [];
    const x: Axis =
      key === 'offset'
        ? { label: `offset along ${along[driver.part]}`, units: spatial(unit) }
        : { label: `rotation about ${about[driver.part]} (°)` };
    const forces = seriesOf(
      driver,
      loads(inSi ? 'forcesN' : 'forces'),
      along.map((axis) => `along ${axis}`),
    );
    const torques = seriesOf(
      driver,
      loads(inSi ? 'torquesNm' : 'torques'),
      about.map((axis) => `about ${axis}`),
    );
    return [
      { title: `Force on ${name}`, x, y: force, series: forces },
      ...(turns ? [{ title: `Torque on ${name}`, x, y: torqueUnits(inSi, summary), series: torques }] : []),
    ].filter(({ series }) => series.length > 0);
  });
}

export function poseCharts(result: Result): Plot[] {
  const { stages = [], limitPath = [] } = result.summary;
  const ended = stages.filter(({ status }) => status === 'equilibrium' || status === 'finished');
  const places: Place[] = [...ended, ...limitPath];
  const names = new Set(places.flatMap(({ poses = {} }) => Object.keys(poses)));
  return [...names].slice(0, MOST_SOLIDS).flatMap((name) => chartsOf(name, places, result));
}
