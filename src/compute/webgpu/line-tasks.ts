// Turns a pass over lines into tasks of lines.wgsl: one, or one for each phase where its lines are cut.
//
// A line of length N = n₁·n₂ is a matrix of n₁ rows, with entry j₁·n₂ + j₂. Its forward DFT is that of each column, a
// turn by exp(−2πi·k₁·j₂/N), and that of each row, which leaves mode k₁ + n₁·k₂ in row k₁. The backward DFT retraces
// those steps. So the phase of the rows has the turns and the spectral multiply, and a phase of columns comes before it
// for a forward transform and after it for a backward one. Between phases, the lines lie in a spare array.

import type { Area, LinePass, Lines, Program } from '../program.js';
import { twiddles } from '../twiddles.js';
import { ALWAYS_WHOLE, cutOf, groupForWhole, type LineGroup, type LineGroups, pairsPerGroup } from './line-groups.js';
import type { Kernel } from './pipelines.js';
import { stagesOf } from './radices.js';
import type { Tables } from './tables.js';

export const MOST_PHASES = 3;

export interface LineTask {
  kernel: Kernel;
  groups: number;
  row: number[];
}

interface Phase extends LinePass {
  /** Of its transforms. */
  length: number;
  group: LineGroup;
  kind: 'whole' | 'columns' | 'rows';
}

/** Reals for the spare array, which follows a program's grids. It is enough on any device. */
export function spareSize({ passes }: Program): number {
  const sizes = passes.map(({ factors: { length }, inner, outer }) =>
    length > ALWAYS_WHOLE ? 2 * length * inner * outer : 0,
  );
  return Math.max(0, ...sizes);
}

function phasesOf(pass: LinePass, spareOffset: number, groups: LineGroups): Phase[] {
  const { factors, forward, backward, inner, outer, from, to } = pass;
  const { length } = factors;
  const whole = groupForWhole(length, inner === 1, groups);
  if (whole) return [{ ...pass, length, group: whole, kind: 'whole' }];
  const group = groups.usual;
  const cut = cutOf(length, inner === 1, group);
  const spare: Lines = {
    area: 'grids',
    offset: spareOffset,
    imaginary: length * inner * outer,
    step: inner,
    innerStride: 1,
    outerStride: length * inner,
    count: length,
    first: 0,
  };
  const columns = { ...pass, length: cut[0], group, kind: 'columns' } as const;
  return [
    ...(forward ? [{ ...columns, backward: false, to: spare }] : []),
    { ...pass, length: cut[1], group, kind: 'rows', from: forward ? spare : from, to: backward ? spare : to },
    ...(backward ? [{ ...columns, forward: false, from: spare }] : []),
  ];
}

function taskOf(phase: Phase, at: Record<Area, number>, tables: Tables): LineTask {
  const { length, group, kind, factors, forward, backward, inner, outer, from, to } = phase;
  const parts = factors.length / length;
  const lines = inner * parts * outer;
  const pairs = pairsPerGroup(length, group, kind === 'columns' || (kind === 'rows' && inner > 1));
  const describe = ({ area, offset, imaginary, step, innerStride, outerStride, count, first }: Lines) => [
    at[area] + offset,
    imaginary,
    step,
    innerStride,
    outerStride,
    count,
    first,
  ];
  const constants = {
    ...group,
    FROM_INPUT: Number(from.area === 'input'),
    TO_OUTPUT: Number(to.area === 'output'),
    SPLIT: Number(kind !== 'whole'),
    ROWS_FORWARD: Number(kind === 'rows' && forward),
    ROWS_BACKWARD: Number(kind === 'rows' && backward),
  };
  const stages = stagesOf(length).flatMap(({ radix, roots }) => [radix, tables.pushReals(roots)]);
  const sizes = [length, pairs, inner, lines, Number(forward), Number(backward)];
  const places = [tables.pushReals(factors), tables.pushReals(twiddles(length)), tables.pushWords([...stages, 0])];
  const whole = [parts, tables.pushReals(twiddles(factors.length))];
  return {
    kernel: { name: 'lines', constants },
    groups: Math.ceil(lines / (2 * pairs)),
    row: sizes.concat(places, whole, describe(from), describe(to)),
  };
}

/** Each must end before the next starts. `spareOffset` counts from the start of the program's grids. */
export function lineTasks(
  pass: LinePass,
  at: Record<Area, number>,
  spareOffset: number,
  tables: Tables,
  groups: LineGroups,
): LineTask[] {
  return phasesOf(pass, spareOffset, groups).map((phase) => taskOf(phase, at, tables));
}
