// A sweep's CSV files, in pieces.

import { type CsvCell, csvRow } from '../../io/escape.js';
import { shownAxis } from './axis.js';
import { placeOf, pointsOf } from './grid.js';
import { phaseOf } from './phase.js';
import type { Manifest, Result, StageResult } from './record.js';
import { MEASURES } from './schema.js';

const CLOCK_MEASURES = ['elapsed', 'volumeRate'] as const;
const SHAPE_MEASURES = MEASURES.filter((name) => !['limit', 'limitPa', ...CLOCK_MEASURES].includes(name));
const STAGE_COLUMNS = ['status', 'phase', 'stable', ...SHAPE_MEASURES];

function stageCells(stage: StageResult | undefined): CsvCell[] {
  const measures = SHAPE_MEASURES.map((name) => stage?.measures?.[name]);
  return [stage?.status ?? 'missing', stage && phaseOf(stage), stage?.stable, ...measures];
}

const clockCells = (stage: StageResult | undefined): CsvCell[] => CLOCK_MEASURES.map((name) => stage?.measures?.[name]);

/** These end a row, since their number depends on the solids. */
function forceColumns(results: ReadonlyMap<number, Result>): string[] {
  const inOrder = [...results].sort(([a], [b]) => a - b);
  return [...new Set(inOrder.flatMap(([, { forces = {} }]) => Object.keys(forces)))];
}

/** Each row opens with its point's number and values. */
function* table({ axes }: Manifest, columns: string[], rowsAt: (point: number) => CsvCell[][]): Generator<string> {
  const shown = axes.map(shownAxis);
  const taken = new Set(['point', ...columns]);
  const headings = shown.map(({ heading }) => {
    // An axis labelled "volume" must not hide the measured volume from a reader that goes by names.
    let name = heading;
    while (taken.has(name)) name += ' (set)';
    taken.add(name);
    return name;
  });
  yield csvRow(['point', ...headings, ...columns]);
  for (const point of pointsOf(axes)) {
    const values = placeOf(axes, point).map((i, k) => shown[k].cells[i]);
    for (const cells of rowsAt(point)) yield csvRow([point, ...values, ...cells]);
  }
}

/** One row for every point, whether it has a result or not. */
export function pointsCsv(manifest: Manifest, results: ReadonlyMap<number, Result>): Generator<string> {
  const forces = forceColumns(results);
  const columns = [
    ...STAGE_COLUMNS,
    'unit',
    'steps',
    'seconds',
    'message',
    'uncertain',
    'limit',
    'limitEvent',
    ...CLOCK_MEASURES,
    'limitPa',
    ...forces,
  ];
  return table(manifest, columns, (point) => {
    const result = results.get(point);
    const { run, reason, warnings = [], uncertain, measures, limit } = result ?? {};
    const message = [reason ?? [], warnings].flat().join(' ');
    const ofRun = [run?.unit, run?.steps, run && Number(run.seconds.toFixed(3)), message];
    const ofForces = forces.map((name) => result?.forces?.[name]);
    return [
      [
        ...stageCells(result),
        ...ofRun,
        uncertain,
        measures?.limit,
        limit?.event,
        ...clockCells(result),
        measures?.limitPa,
        ...ofForces,
      ],
    ];
  });
}

/** One row for each stage of each point's ramp or protocol. */
export function stagesCsv(manifest: Manifest, results: ReadonlyMap<number, Result>): Generator<string> {
  const forces = forceColumns(results);
  return table(manifest, ['stage', ...STAGE_COLUMNS, 'uncertain', ...CLOCK_MEASURES, ...forces], (point) =>
    (results.get(point)?.stages ?? []).map((stage, i) => [
      i,
      ...stageCells(stage),
      stage.uncertain,
      ...clockCells(stage),
      ...forces.map((name) => stage.forces?.[name]),
    ]),
  );
}
