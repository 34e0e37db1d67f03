// Pressure against volume, where a scene sets a pressure: over its stages, and on the way to its limit.

import { spatial } from '../../../scene/amounts.js';
import type { SummaryStage } from '../../../simulation/summary.js';
import { CATEGORIES } from '../../picture/colour.js';
import type { Plot, Series } from '../../picture/plot.js';
import { pressureUnits, type Result } from '../../result.js';

/** As a search keeps them: the volume of all drops, and the pressure of the largest. */
function pointOf({ drops }: SummaryStage): readonly [number, number] {
  const largest = drops.reduce((a, b) => (b.bath || (b.volume > a.volume && !a.bath) ? b : a));
  return [drops.reduce((sum, { volume }) => sum + volume, 0), largest.pressure];
}

export function pressureCharts({ summary, problem }: Result): Plot[] {
  const { stages = [], limitPath = [], limit, unit, dimension } = summary;
  const asked = problem.limit?.vary;
  const isSet = [problem, ...(problem.stages ?? [])].some(({ pressure }) => typeof pressure === 'number');
  if (!isSet && asked !== 'pressure' && asked !== 'volume') return [];
  const rests = stages.filter(({ status }) => status === 'equilibrium').map(pointOf);
  const way = asked === 'pressure' || asked === 'volume' ? limitPath : [];
  const paths: Series[] = [
    { name: 'stages', points: isSet ? rests : [] },
    { name: 'to the limit', points: way.map(({ volume, pressure }) => [volume, pressure] as const) },
  ];
  const series = paths
    .map((path, i): Series => ({ ...path, style: 'line+markers', colour: CATEGORIES[i] }))
    .filter(({ points }) => points.length > 1);
  if (series.length === 0) return [];
  if (limit && asked === 'pressure') {
    const volumes = series.flatMap(({ points }) => points.map(([volume]) => volume));
    const points = [Math.min(...volumes), Math.max(...volumes)].map((volume) => [volume, limit.value] as const);
    series.unshift({ name: limit.event, points, style: 'dashed', colour: CATEGORIES[7] });
  }
  const x = { label: problem.bath ? 'volume gained' : 'volume', units: spatial(unit, dimension) };
  return [{ title: 'Pressure against volume', x, y: pressureUnits(summary), series }];
}
