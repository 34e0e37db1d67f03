// A result's CSV files, in pieces.

import { poseIn } from '../../solid/pose.js';
import type { DropSummary, Stage } from '../../solve/outcome.js';
import { contactLoops, meanContactAngle } from '../contact.js';
import { csvRow } from '../escape.js';
import type { Moment } from '../result.js';
import { CLOCK_COLUMNS, type HistoryRow } from './recording.js';

const HISTORY_COLUMNS = ['step', 'time', 'timeStep', 'stage', 'energy', 'volume', 'drops', 'nodes'] as const;

const spatial = (vector?: number[]): (number | string)[] =>
  vector?.length === 2 ? [vector[0], 0, vector[1]] : (vector ?? ['', '', '']);

export function historyCsv(history: readonly HistoryRow[]): string {
  const columns = history[0]?.elapsed === undefined ? HISTORY_COLUMNS : [...HISTORY_COLUMNS, ...CLOCK_COLUMNS];
  return csvRow(columns) + history.map((row) => csvRow(columns.map((key) => row[key]))).join('');
}

export function* contactLineCsv(drops: readonly DropSummary[]): Generator<string> {
  yield csvRow(['drop', 'loop', 'along', 'x', 'y', 'angle', 'z', 'state']);
  for (const [index, drop] of drops.entries()) {
    yield contactLoops(drop)
      .flatMap((points, loop) =>
        points.map(({ along, x, y, z, angle, state }) => csvRow([index, loop, along, x, y, angle, z, state])),
      )
      .join('');
  }
}

/** One row for each drop of each stage. A run without a protocol is one stage. */
export function* dropsCsv(stages: readonly Stage[]): Generator<string> {
  const measures = ['volume', 'area', 'wettedArea', 'apexHeight', 'pressure'] as const;
  const ofClock =
    stages[0].elapsed === undefined ? [] : ['elapsed', 'volumeRate', 'velocityX', 'velocityY', 'velocityZ'];
  yield csvRow(['stage', 'status', 'drop', 'x', 'y', 'z', ...measures, 'meanAngle', ...ofClock]);
  for (const [stage, { status, drops, elapsed }] of stages.entries()) {
    const rows = drops.map((drop, index) => {
      const cells = [...spatial(drop.centroid), ...measures.map((key) => drop[key]), meanContactAngle([drop])];
      const timed = ofClock.length > 0 ? [elapsed, drop.volumeRate, ...spatial(drop.velocity)] : [];
      return csvRow([stage, status, index, ...cells, ...timed]);
    });
    yield rows.join('');
  }
}

/** A turn or a torque, which in 2D is about y. */
const axial = (vector?: number[] | number): (number | string)[] =>
  typeof vector === 'number' ? [0, vector, 0] : (vector ?? ['', '', '']);

/** One row for each solid at each stage. Where there is a surface tension, loads are also given in SI units. */
export function* forcesCsv(moments: readonly Moment[]): Generator<string> {
  const hasSolids = moments.some(({ stage }) => stage.torques);
  const ofSolids = ['torque', 'torqueNm', 'offset', 'rotation'].flatMap((key) => [...'XYZ'].map((axis) => key + axis));
  yield csvRow(['stage', 'gap', 'solid', 'x', 'y', 'z', 'xN', 'yN', 'zN', ...(hasSolids ? ofSolids : [])]);
  for (const { index = 0, stage, problem } of moments) {
    const rows = Object.entries(stage.forces ?? {}).map(([name, force]) => {
      const own = <Value>(all: Record<string, Value> = {}): Value | undefined =>
        Object.hasOwn(all, name) ? all[name] : undefined;
      const { offset, rotation } = poseIn(problem.solid?.setting.poses, name);
      const more = hasSolids
        ? [...axial(own(stage.torques)), ...axial(own(stage.torquesNm)), ...offset, ...rotation]
        : [];
      return csvRow([
        index,
        problem.solid?.setting.gap,
        name,
        ...spatial(force),
        ...spatial(own(stage.forcesN)),
        ...more,
      ]);
    });
    yield rows.join('');
  }
}
