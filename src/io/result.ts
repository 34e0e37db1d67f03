// Everything that a run leaves behind, before it is put into files.

import type { ElectrodeMap } from '../scene/electrode-map.js';
import type { State } from '../scene/state.js';
import type { Summary, SummaryStage } from '../simulation/summary.js';
import type { DropMesh } from '../solve/outcome.js';
import type { Problem } from '../solve/problem.js';
import { shortNumber } from './picture/plot.js';
import type { Frame, HistoryRow } from './write/recording.js';

/** The content of summary.json. */
export interface StoredSummary extends Summary {
  /** Tells the scene, with the files that it names, from others. */
  sceneHash: string;
  /** True where the run was cut short, and `--resume` would go on with it. */
  interrupted?: boolean;
}

export type Scale = Pick<Summary, 'unit' | 'dimension'>;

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

/** A power of the unit of length as people write it, or nothing. */
export function unitSymbol(unit: Summary['unit'], power = 1): string {
  return unit ? unit.replace('u', 'µ') + ['', '', '²', '³'][power] : '';
}

export function withUnit(label: string, unit: Summary['unit'], power = 1): string {
  return unit ? `${label} (${unitSymbol(unit, power)})` : label;
}

export function quantity(value: number, unit: Summary['unit'], power = 1): string {
  return `${shortNumber(value)} ${unitSymbol(unit, power)}`.trim();
}
