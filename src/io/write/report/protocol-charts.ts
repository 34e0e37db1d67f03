// Plots across the stages of a ramp or a protocol. Each is left out where its quantity does not vary.

import { shortNumber, spatial } from '../../../scene/amounts.js';
import type { SummaryStage } from '../../../simulation/summary.js';
import type { DropSummary } from '../../../solve/outcome.js';
import { apparentAngle, baseRadius, cassieAngle } from '../../apparent-angle.js';
import { contactLoops, meanContactAngle } from '../../contact.js';
import { CATEGORIES } from '../../picture/colour.js';
import type { Axis, Plot, Series } from '../../picture/plot.js';
import { shownForces } from '../../protocol-text.js';
import type { Moment, Scale } from '../../result.js';
import { GAP } from './line-charts.js';

/** Volumes that differ by less than this part are the same one, measured twice. */
const SAME = 1e-4;
/** Degrees. Cassie's angle is drawn only where it is not simply one of the surface's own. */
const LEAST_SPREAD = 0.05;

const total = ({ drops }: SummaryStage, of: (drop: DropSummary) => number): number =>
  drops.reduce((sum, drop) => sum + of(drop), 0);
const volumeOf = ({ stage }: Moment): number => total(stage, (drop) => drop.volume);
const differ = (a: number, b: number): boolean => Math.abs(a - b) > SAME * Math.max(Math.abs(a), Math.abs(b));
const varies = (values: readonly number[]): boolean => values.some((value) => differ(value, values[0]));

/** The path through the points, in one colour where `driver` rises and in another where it falls. */
function branches(driver: readonly number[], xs: readonly number[], ys: readonly number[], names: string[]): Series[] {
  return names.flatMap((name, falling): Series[] => {
    const points = xs.slice(1).flatMap((x, i) => {
      const moves = differ(driver[i + 1], driver[i]) && driver[i + 1] < driver[i] === Boolean(falling);
      return moves ? [[xs[i], ys[i]] as const, [x, ys[i + 1]] as const, GAP] : [];
    });
    return points.length > 0 ? [{ name, points, style: 'line+markers', colour: CATEGORIES[falling] }] : [];
  });
}

/** What the loop of one drop on a flat wall is to be read against. */
function referenceAngles(moments: readonly Moment[]): [name: string, degrees: number][] {
  const widest = moments.reduce((a, b) => (b.stage.drops[0].wettedArea > a.stage.drops[0].wettedArea ? b : a));
  const coating = widest.problem.solid?.flatWall;
  if (!coating) return [];
  const [cassie, advancing, receding] = [coating.mean, coating.advancing, coating.receding].map((pattern) =>
    cassieAngle(pattern, widest.stage.drops[0]),
  );
  if (advancing - receding < LEAST_SPREAD) return [["Cassie's angle", cassie]];
  const plain = coating.mean.features.length === 0;
  return plain
    ? [
        ['advancing', advancing],
        ['receding', receding],
      ]
    : [["Cassie's angle", cassie]];
}

function hysteresis(moments: readonly Moment[], { unit, dimension }: Scale): Plot[] {
  const volumes = moments.map(volumeOf);
  if (!varies(volumes) || moments[0].problem.bath) return [];
  const volume = { label: 'volume', units: spatial(unit, dimension) };
  const loop = (xs: number[], ys: number[]): Series[] => branches(volumes, xs, ys, ['filling', 'emptying']);
  const oneOnWall = moments.every(
    ({ stage: { drops }, problem }) => problem.solid?.flatWall && drops.length === 1 && drops[0].wettedArea > 0,
  );
  // Gravity flattens a drop, so that no cap stands for it.
  const capped = oneOnWall && !moments[0].problem.gravity;
  const apparent = moments.map(({ stage: { drops } }) =>
    drops.length !== 1 ? undefined : capped ? apparentAngle(drops[0]) : drops[0].apparentAngle,
  );
  const isApparent = apparent.every((angle) => angle !== undefined);
  const angles = isApparent ? apparent : moments.map(({ stage }) => meanContactAngle(stage.drops));
  if (!angles.some(Number.isFinite)) return [];
  const references = oneOnWall ? referenceAngles(moments) : [];
  const angleAgainst = (title: string, x: Axis, xs: number[]): Plot => ({
    title,
    x,
    y: { label: `${isApparent ? 'apparent' : 'mean'} angle (°)` },
    series: [
      ...references.map(([name, angle], i): Series => {
        const points = [Math.min(...xs), Math.max(...xs)].map((x) => [x, angle] as const);
        return { name: `${name}, ${shortNumber(angle, 3)}°`, points, style: 'dashed', colour: CATEGORIES[[7, 2][i]] };
      }),
      ...loop(xs, angles),
    ],
  });
  const first = angleAgainst('Hysteresis of the contact angle', volume, volumes);
  if (oneOnWall) {
    const radii = moments.map(({ stage }) => baseRadius(stage.drops[0]));
    return [first, angleAgainst('Hysteresis against the base', { label: 'base radius', units: spatial(unit) }, radii)];
  }
  const wetted = moments.map(({ stage }) => total(stage, (drop) => drop.wettedArea));
  const y = { label: 'wetted area', units: spatial(unit, dimension - 1) };
  return [first, { title: 'Hysteresis of the wetted area', x: volume, y, series: loop(volumes, wetted) }];
}

function forceAgainstGap(moments: readonly Moment[], scale: Scale): Plot[] {
  const gaps = moments.map(({ problem }) => problem.solid?.setting.gap ?? 0);
  if (!varies(gaps)) return [];
  const shown = moments.map(({ stage }) => shownForces(stage, scale));
  const lifts = shown.map(({ value }) => value.find(([name]) => name === 'cover')?.[1].at(-1) ?? Number.NaN);
  return [
    {
      title: 'Force on the cover, along +z',
      x: { label: 'gap', units: spatial(scale.unit) },
      y: { label: shown[0].label, units: shown[0].units },
      series: branches(gaps, gaps, lifts, ['opening', 'closing']),
    },
  ];
}

function anglesAgainstTilt(moments: readonly Moment[]): Plot[] {
  const tilts = moments.map(({ problem }) => problem.gravity?.tilt ?? 0);
  if (!varies(tilts)) return [];
  const angles = moments.map(({ stage }) =>
    stage.drops.flatMap(contactLoops).flatMap((loop) => loop.map(({ angle }) => angle)),
  );
  const extreme = (name: string, pick: (a: number, b: number) => number): Series => ({
    name,
    points: angles.map((all, i) => [tilts[i], all.reduce((a, b) => pick(a, b), all[0])]),
    style: 'line+markers',
  });
  const series = [extreme('least', Math.min), extreme('greatest', Math.max)];
  return [{ title: 'Contact angles on the slope', x: { label: 'tilt (°)' }, y: { label: 'angle (°)' }, series }];
}

/** With one electrode at work the question is the angle, and with several it is where the liquid goes. */
function electrowetting(moments: readonly Moment[], { unit, dimension }: Scale): Plot[] {
  const settings = moments.map(({ problem }) => new Map(Object.entries(problem.solid?.setting.voltages ?? {})));
  const voltsOf = (name: string): number[] => settings.map((setting) => setting.get(name) ?? 0);
  const switched = [...(settings.at(-1)?.keys() ?? [])].filter((name) => varies(voltsOf(name)));
  if (switched.length === 0) return [];
  if (switched.length === 1) {
    const volts = voltsOf(switched[0]);
    const angles = moments.map(({ stage }) => meanContactAngle(stage.drops));
    const series = branches(volts, volts, angles, ['rising', 'falling']);
    return [{ title: 'Electrowetting', x: { label: 'voltage (V)' }, y: { label: 'mean angle (°)' }, series }];
  }
  const series = [...'xy'.slice(0, dimension - 1)].map((name, axis): Series => {
    const place = (moment: Moment): number =>
      moment.problem.bath
        ? moment.stage.drops[0].centroid[axis]
        : total(moment.stage, (drop) => drop.volume * drop.centroid[axis]) / volumeOf(moment);
    return { name, points: moments.map((moment, i) => [i, place(moment)]), style: 'line+markers' };
  });
  return [
    {
      title: 'Where the liquid goes',
      x: { label: 'stage', whole: true },
      y: { label: 'centroid', units: spatial(unit) },
      series,
    },
  ];
}

export function protocolCharts(stages: readonly Moment[], scale: Scale): Plot[] {
  const atRest = stages.filter(({ stage }) => stage.status === 'equilibrium');
  return [hysteresis, forceAgainstGap, anglesAgainstTilt, electrowetting].flatMap((chart) => chart(atRest, scale));
}
