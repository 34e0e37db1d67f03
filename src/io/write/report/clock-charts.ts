// Plots of a run with a clock: the liquid against seconds, and a map of the drops' lifetimes.

import { BoundsTree } from '../../../mesh/bounds-tree.js';
import { apart } from '../../../mesh/triple.js';
import { boundsOf } from '../../../mesh/vector.js';
import { median } from '../../../numerics/median.js';
import { SECONDS, spatial, written } from '../../../scene/amounts.js';
import { colourAt, cssColour, SEQUENTIAL } from '../../picture/colour.js';
import type { Plot, Range, Series } from '../../picture/plot.js';
import type { Result } from '../../result.js';
import type { HistoryRow } from '../recording.js';

/** Degrees. A narrower axis would blow the mesh's error up into a curve. */
const LEAST_ANGLE_SPAN = 10;
/** In base radii: a centroid that moves less has stayed where it was. */
const LEAST_TRAVEL = 0.05;
/** A drop's disc on the map, over the usual distance to its nearest neighbour. */
const DISC = 0.42;
const STILL_THERE = '#cbd5e1';

function againstSeconds({ history, summary: { unit, dimension } }: Result): Plot[] {
  // The rows before the last at 0 s are the way to the first rest.
  const start = Math.max(
    0,
    history.findLastIndex(({ elapsed }) => elapsed === 0),
  );
  const rows = history.slice(start).filter(({ elapsed }) => elapsed !== undefined);
  if (rows.length < 2) return [];
  const valuesOf = (key: keyof HistoryRow): number[] => rows.flatMap((row) => row[key] ?? []);
  const line = (key: keyof HistoryRow, name?: string): Series => ({
    name,
    points: rows.map((row) => [row.elapsed ?? 0, row[key] ?? Number.NaN]),
  });
  const fromZero = (key: keyof HistoryRow): Range => [0, 1.05 * Math.max(...valuesOf(key))];
  const x = { label: 'time', units: SECONDS };
  const volume = { label: 'volume', units: spatial(unit, dimension), range: fromZero('volume') };
  const plots: Plot[] = [{ title: 'Volume', x, y: volume, series: [line('volume')] }];
  const angles = valuesOf('meanAngle');
  if (angles.length === 0) return plots;
  const [low, high] = [Math.min(...angles), Math.max(...angles)];
  const margin = Math.max(0.05 * (high - low), (LEAST_ANGLE_SPAN - high + low) / 2);
  const base = { label: 'base radius', units: spatial(unit), range: fromZero('baseRadius') };
  const several = rows.some(({ drops }) => drops > 1);
  plots.push(
    { title: several ? 'Base of the mean drop' : 'Base', x, y: base, series: [line('baseRadius')] },
    {
      title: 'Contact angle',
      x,
      y: { label: 'mean angle (°)', range: [low - margin, high + margin] },
      series: [line('meanAngle')],
    },
  );
  const moving = (['x', 'y'] as const).filter(
    (key) => Math.max(...valuesOf(key)) - Math.min(...valuesOf(key)) > LEAST_TRAVEL * base.range[1],
  );
  if (several)
    plots.push({ title: 'Drops', x, y: { label: 'count', range: fromZero('drops') }, series: [line('drops')] });
  else if (moving.length > 0) {
    const series = moving.map((key) => line(key, key));
    plots.push({ title: 'Where the liquid goes', x, y: { label: 'centroid', units: spatial(unit) }, series });
  }
  return plots;
}

function usualSpacing(places: readonly number[][]): number {
  const tree = new BoundsTree(places.map((place) => ({ low: place, high: place })));
  return median(
    places.map((place, i) => {
      let least = Infinity;
      return tree.near(place[0], place[1], 0, Infinity, (j) => {
        if (j !== i) least = Math.min(least, apart(place, places[j]));
        return least;
      });
    }),
  );
}

/** Each drop is drawn where it vanished, or where it still is. */
function lifetimes({ summary: { events, drops, unit, dimension } }: Result): Plot[] {
  const gone = events.flatMap(({ kind, at, elapsed }) =>
    kind === 'vanish' && elapsed !== undefined ? [{ at, elapsed }] : [],
  );
  if (dimension === 2 || gone.length === 0 || gone.length + drops.length < 2) return [];
  const places = [...gone.map(({ at }) => at), ...drops.map(({ centroid }) => centroid)].map(([x, y]) => [x, y, 0]);
  const { low, high } = boundsOf(places.flat());
  const span = Math.max(high[0] - low[0], high[1] - low[1]);
  if (span === 0) return [];
  const radius = Math.min(DISC * usualSpacing(places), span / 4) || span / 100;
  const [first, last] = [Math.min, Math.max].map((pick) =>
    gone.reduce((end, { elapsed }) => pick(end, elapsed), gone[0].elapsed),
  );
  const colourOf = (seconds: number): string => cssColour(colourAt(SEQUENTIAL, (seconds - first) / (last - first)));
  const around = (c: number): Range => {
    const [middle, half] = [(low[c] + high[c]) / 2, span / 2 + 1.5 * radius];
    return [middle - half, middle + half];
  };
  const marks = new Set(SEQUENTIAL.map((_, k) => first + ((last - first) * k) / (SEQUENTIAL.length - 1)));
  return [
    {
      title: 'Lifetimes',
      x: { label: 'x', units: spatial(unit), range: around(0) },
      y: { label: 'y', units: spatial(unit), range: around(1) },
      legend: [
        ...[...marks].map((seconds) => ({ name: written(seconds, SECONDS, 3), colour: colourOf(seconds) })),
        ...(drops.length > 0 ? [{ name: 'still there', colour: STILL_THERE }] : []),
      ],
      backdrop({ x, y }) {
        const pixels = Math.max(1, x(low[0] + radius) - x(low[0])).toFixed(1);
        const discs = places.map(([atX, atY], i) => {
          const colour = i < gone.length ? colourOf(gone[i].elapsed) : STILL_THERE;
          return `<circle cx="${x(atX)}" cy="${y(atY)}" r="${pixels}" fill="${colour}"/>`;
        });
        return discs.join('');
      },
    },
  ];
}

export function clockCharts(result: Result): Plot[] {
  return [...againstSeconds(result), ...lifetimes(result)];
}
