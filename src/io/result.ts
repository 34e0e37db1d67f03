// Everything that a run leaves behind, before it is put into files.

import { type Ladder, PASCALS, prefixed, pressures, spatial, written } from '../scene/amounts.js';
import type { ElectrodeMap } from '../scene/electrode-map.js';
import type { State } from '../scene/state.js';
import type { Summary, SummaryDrop, SummaryStage } from '../simulation/summary.js';
import type { DropMesh } from '../solve/outcome.js';
import type { Problem } from '../solve/problem.js';
import type { Frame, HistoryRow } from './write/recording.js';

/** The content of summary.json. */
export interface StoredSummary extends Summary {
  /** Tells the scene, with the files that it names, from others. */
  sceneHash: string;
  /** True where the run was cut short, and `--resume` would go on with it. */
  interrupted?: boolean;
}

export type Scale = Pick<Summary, 'unit' | 'dimension' | 'surfaceTension'>;

/** The liquid at the end of a stage, or at the start or the end of the run. */
export interface Moment {
  /** Of the stage. */
  index?: number;
  stage: SummaryStage;
  /** With the solid and the gravity of that moment. */
  problem: Problem;
  /** In the order of the stage's drops. */
  meshes(): readonly DropMesh[];
}

export interface Result {
  /** The user's own text. */
  title: string;
  summary: StoredSummary;
  state: State;
  /** As the scene has it. */
  problem: Problem;
  electrodes: ElectrodeMap;
  /** Where vapour has changed the liquid since, unless it was too large to keep. */
  start?: Moment;
  stages: readonly Moment[];
  /** It has an index where the run ended with its last stage. */
  end: Moment;
  history: readonly HistoryRow[];
  frames: readonly Frame[];
}

export function quantity(value: number, unit: Summary['unit'], power = 1): string {
  return written(value, spatial(unit, power));
}

/** A quantity that is in SI units where the scene has a surface tension, and is otherwise divided by that. */
export interface Shown<Value> {
  value: Value;
  label: string;
  units: Ladder;
}

export function shownEnergy({ energy, energyJ, energyJPerM }: SummaryStage, { unit, dimension }: Scale): Shown<number> {
  const value = energyJ ?? energyJPerM;
  if (value !== undefined) return { value, label: 'energy', units: prefixed(dimension === 3 ? 'J' : 'J/m') };
  return { value: energy, label: 'energy / surface tension', units: spatial(unit, dimension - 1) };
}

/** For pressures over the surface tension, as the solver has them. */
export function pressureUnits({ unit, surfaceTension }: Scale): Omit<Shown<number>, 'value'> {
  return {
    label: unit && surfaceTension ? 'pressure' : 'pressure / surface tension',
    units: pressures(unit, surfaceTension),
  };
}

export function shownPressure(
  { pressure, pressurePa }: Pick<SummaryDrop, 'pressure' | 'pressurePa'>,
  { unit }: Scale,
): Shown<number> {
  if (pressurePa !== undefined) return { value: pressurePa, label: 'pressure', units: PASCALS };
  return { value: pressure, label: 'pressure / surface tension', units: spatial(unit, -1) };
}
