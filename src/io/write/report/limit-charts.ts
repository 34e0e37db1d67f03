// The way to a limit. The wetted area stays level while the lines are held, and turns where they slip.

import { ladderOf, spatial } from '../../../scene/amounts.js';
import { CATEGORIES } from '../../picture/colour.js';
import type { Plot, Series } from '../../picture/plot.js';
import type { Result } from '../../result.js';

export function limitCharts({ summary, problem }: Result): Plot[] {
  const { limitPath = [], limit, unit, dimension } = summary;
  const vary = problem.limit?.vary;
  if (!vary || limitPath.length < 2) return [];
  const points = limitPath.map(({ value, wettedArea }) => [value, wettedArea] as const);
  const series: Series[] = [{ name: 'at rest', points, style: 'line+markers', colour: CATEGORIES[0] }];
  if (limit) {
    // From zero, or the rounding of an area that is held would fill the plot.
    const ends = [0, Math.max(...points.map(([, area]) => area))].map((area) => [limit.value, area] as const);
    series.unshift({ name: limit.event, points: ends, style: 'dashed', colour: CATEGORIES[7] });
  }
  const x = { label: vary === 'offset' ? 'distance' : vary, units: ladderOf(vary, summary) };
  return [
    { title: 'The way to the limit', x, y: { label: 'wetted area', units: spatial(unit, dimension - 1) }, series },
  ];
}
