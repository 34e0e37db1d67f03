// What a simulation reports: the outcome, with its unit, SI values, back end and timings.

import type { Setup } from '../scene/setup.js';
import { type LengthUnit, metresIn } from '../scene/units.js';
import type { DropSummary, Outcome, Stage } from '../solve/outcome.js';

export interface SummaryDrop extends DropSummary {
  /** With `liquid.surfaceTension`. */
  pressurePa?: number;
}

export interface SummaryStage extends Stage {
  drops: SummaryDrop[];
  /** With `liquid.surfaceTension`, in 3D. */
  energyJ?: number;
  /** The same in 2D, for each metre of depth. */
  energyJPerM?: number;
  /** `forces` in newtons, with `liquid.surfaceTension`. In 2D, for each metre of depth. */
  forcesN?: Record<string, number[]>;
  /** `torques` in newton metres, likewise. */
  torquesNm?: Record<string, number[] | number>;
}

/** The content of summary.json. */
export interface Summary extends SummaryStage, Omit<Outcome, 'drops' | 'stages'> {
  formatVersion: 1;
  name?: string;
  dimension: 2 | 3;
  /** Of every length, area and volume here, and of time, which is a length squared. Null where the scene has none. */
  unit: LengthUnit | null;
  backend: { kind: 'webgpu' | 'cpu'; adapter: string };
  /** `solving` is the part of the `total` that set it up and took its steps, and `perStep` the median whole step. */
  seconds: { total: number; solving: number; perStep: number };
  stages?: SummaryStage[];
}

export function summarise(
  outcome: Outcome,
  { scene, problem, unit, surfaceTension }: Setup,
  run: Pick<Summary, 'backend' | 'seconds'>,
): Summary {
  const { dimension } = problem;
  const withSi = <S extends Stage>(stage: S): S & SummaryStage => {
    if (surfaceTension === null || unit === null) return stage;
    const metres = metresIn(unit);
    const newtons = surfaceTension * metres ** (dimension - 2);
    const forces = Object.entries(stage.forces ?? {}).map(([name, force]) => [
      name,
      force.map((part) => part * newtons),
    ]);
    const inNm = (part: number): number => part * newtons * metres;
    const torques = Object.entries(stage.torques ?? {}).map(([name, torque]) => [
      name,
      typeof torque === 'number' ? inNm(torque) : torque.map(inNm),
    ]);
    return {
      ...stage,
      ...(stage.forces ? { forcesN: Object.fromEntries(forces) } : {}),
      ...(stage.torques ? { torquesNm: Object.fromEntries(torques) } : {}),
      [dimension === 3 ? 'energyJ' : 'energyJPerM']: stage.energy * surfaceTension * metres ** (dimension - 1),
      drops: stage.drops.map((drop) => ({ ...drop, pressurePa: (drop.pressure * surfaceTension) / metres })),
    };
  };
  // The long lists go last, so that the top of the file can be read.
  const { status, drops, stages, ...rest } = withSi(outcome);
  return {
    formatVersion: 1,
    ...(scene.name === undefined ? {} : { name: scene.name }),
    status,
    dimension,
    unit,
    ...run,
    ...rest,
    drops,
    ...(stages ? { stages: stages.map(withSi) } : {}),
  };
}
