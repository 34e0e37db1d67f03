// The report's plots, as SVG. Each is left out where the run has nothing to show in it.

import { spatial } from '../../../scene/amounts.js';
import type { Model } from '../../picture/model.js';
import { planOf } from '../../picture/plan.js';
import { type Plot, plotSvg } from '../../picture/plot.js';
import { encodePng } from '../../picture/png.js';
import type { Moment, Result } from '../../result.js';
import { clockCharts } from './clock-charts.js';
import { limitCharts } from './limit-charts.js';
import { angleAlongLine, CHART_SIDE, fromAbove } from './line-charts.js';
import { poseCharts } from './pose-charts.js';
import { pressureCharts } from './pressure-charts.js';
import { protocolCharts } from './protocol-charts.js';

export function pngUrl(png: Buffer): string {
  return `data:image/png;base64,${png.toString('base64')}`;
}

const asSvg = (plots: Plot[]): string =>
  plots.map((plot) => plotSvg({ width: CHART_SIDE, height: CHART_SIDE, ...plot })).join('');

function energy({ history, summary: { unit, dimension } }: Result): Plot[] {
  if (history.length < 2 || history[0].elapsed !== undefined) return [];
  const y = { label: 'energy / surface tension', units: spatial(unit, dimension - 1) };
  const series = [{ points: history.map((row) => [row.step, row.energy] as const) }];
  return [{ title: 'Energy, on a coarse grid', x: { label: 'step', whole: true }, y, series }];
}

/** For each moment, with its model. `centre` is the scene's point at the models' origin. */
export function momentCharts(
  { summary }: Result,
  moments: readonly Moment[],
  models: Model[],
  centre: number[],
): string[] {
  const plans = new Map<unknown, string>();
  return moments.map((moment, i) => {
    const model = models[i];
    const plan = (): string => {
      const subject = model.wall ?? model.solids;
      const url = plans.get(subject) ?? pngUrl(encodePng(planOf(model)));
      plans.set(subject, url);
      return url;
    };
    return asSvg([...fromAbove(moment, summary, model, centre, plan), ...angleAlongLine(moment, summary, model)]);
  });
}

export function runCharts(result: Result): string {
  return asSvg([
    ...clockCharts(result),
    ...protocolCharts(result.stages, result.summary),
    ...limitCharts(result),
    ...pressureCharts(result),
    ...poseCharts(result),
    ...energy(result),
  ]);
}
