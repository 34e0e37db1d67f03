// What a simulation reports: the outcome, with its unit, SI values, back end and timings.

import { ladderOf, written } from '../scene/amounts.js';
import type { Setup } from '../scene/setup.js';
import { type LengthUnit, metresIn } from '../scene/units.js';
import type { DropSummary, LimitEvent, LimitPoint, Outcome, SolidMeasures, Stage } from '../solve/outcome.js';
import type { Problem } from '../solve/problem.js';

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
  /** `stiffness` in newtons, metres and radians, likewise. */
  stiffnessSI?: Stage['stiffness'];
}

type SiLoads = Pick<SummaryStage, 'forcesN' | 'torquesNm'>;

/** The content of summary.json. */
export interface Summary extends SummaryStage, Omit<Outcome, 'drops' | 'stages' | 'limit' | 'limitPath'> {
  formatVersion: 1;
  name?: string;
  dimension: 2 | 3;
  /** Of every length, area and volume here, and of time, which is a length squared. Null where the scene has none. */
  unit: LengthUnit | null;
  /** In N/m, where the scene gives it. */
  surfaceTension?: number;
  backend: { kind: 'webgpu' | 'cpu'; adapter: string };
  /** `solving` is the part of the `total` that set it up and took its steps, and `perStep` the median whole step. */
  seconds: { total: number; solving: number; perStep: number };
  stages?: SummaryStage[];
  /** A limit in pressure has `valuePa` too, with `liquid.surfaceTension`. */
  limit?: (LimitEvent & { valuePa?: number }) | null;
  limitPath?: (LimitPoint & SiLoads)[];
}

function warningsOfSlips(
  { slips = [] }: Outcome,
  { limit, dimension }: Problem,
  scale: Pick<Setup, 'unit' | 'surfaceTension'>,
): string[] {
  if (!limit) return [];
  return slips.map(({ from, to, spills }, i) => {
    const [first, last] = [from, to].map((value) => written(value, ladderOf(limit.vary, { ...scale, dimension }), 3));
    const what = spills ? 'Liquid spilled over an edge' : 'A held contact line slipped';
    const remedy = i === 0 ? ' With "until": "slips" it stops there, and places that to the tolerance.' : '';
    return `${what} as the ${limit.vary} went from ${first} to ${last}, and the search went on.${remedy}`;
  });
}

export function summarise(
  outcome: Outcome,
  { scene, problem, unit, surfaceTension }: Setup,
  run: Pick<Summary, 'backend' | 'seconds'>,
): Summary {
  const { dimension } = problem;
  const inSi = surfaceTension !== null && unit !== null && { tension: surfaceTension, metres: metresIn(unit) };
  const withSiLoads = <S extends Partial<SolidMeasures>>(measures: S): S & SiLoads => {
    if (!inSi) return measures;
    const newtons = inSi.tension * inSi.metres ** (dimension - 2);
    const scaled = <Load extends number[] | number>(loads: Record<string, Load>, factor: number) =>
      Object.fromEntries(
        Object.entries(loads).map(([name, load]) => [
          name,
          typeof load === 'number' ? load * factor : load.map((part) => part * factor),
        ]),
      ) as typeof loads;
    const { forces, torques } = measures;
    return {
      ...measures,
      ...(forces && { forcesN: scaled(forces, newtons) }),
      ...(torques && { torquesNm: scaled(torques, newtons * inSi.metres) }),
    };
  };
  const withSi = <S extends Stage>(stage: S): S & SummaryStage => {
    if (!inSi) return stage;
    const { tension, metres } = inSi;
    const stiffness = Object.entries(stage.stiffness ?? {}).map(([name, { motions, matrix }]) => {
      const arms = motions.map((motion) => (motion.startsWith('r') ? metres : 1));
      const unit = tension * metres ** (dimension - 3);
      return [name, { motions, matrix: matrix.map((row, i) => row.map((part, j) => part * unit * arms[i] * arms[j])) }];
    });
    return {
      ...withSiLoads(stage),
      ...(stage.stiffness ? { stiffnessSI: Object.fromEntries(stiffness) } : {}),
      [dimension === 3 ? 'energyJ' : 'energyJPerM']: stage.energy * tension * metres ** (dimension - 1),
      drops: stage.drops.map((drop) => ({ ...drop, pressurePa: (drop.pressure * tension) / metres })),
    };
  };
  const { limit } = outcome;
  // The long lists go last, so that the top of the file can be read.
  const { status, drops, stages, ...rest } = withSi(outcome);
  return {
    formatVersion: 1,
    ...(scene.name === undefined ? {} : { name: scene.name }),
    status,
    dimension,
    unit,
    ...(inSi && { surfaceTension: inSi.tension }),
    ...run,
    ...rest,
    warnings: [...rest.warnings, ...warningsOfSlips(outcome, problem, { unit, surfaceTension })],
    ...(inSi &&
      limit &&
      problem.limit?.vary === 'pressure' && {
        limit: { ...limit, valuePa: (limit.value * inSi.tension) / inSi.metres },
      }),
    ...(outcome.limitPath && { limitPath: outcome.limitPath.map(withSiLoads) }),
    drops,
    ...(stages ? { stages: stages.map(withSi) } : {}),
  };
}
