// Checks of a run with a pressure, a bath or a cell, against statics. They share no code with the engine.

import type { DropMesh, Summary } from '../../src/node.js';
import type { Problem } from '../../src/solve/problem.js';
import { totalVolume } from './inspect.js';
import { PRESSURES_APART, sheetPressuresOf, UNBALANCED } from './inspect-rest.js';
import type { MeniscusCase } from './meniscus-scenes.js';

/** The default tolerance. */
const LIMIT_MISFIT = 0.01;

/** What the liquid rests under at the end. */
type Conditions = Pick<Problem, 'gravity' | 'pressure'>;

/** The solids carry the weight, and what presses on a bath from afar. A cell's mirrors take all that is level. */
function imbalanceOf({ scene, lift }: MeniscusCase, summary: Summary, { gravity, pressure }: Conditions): number {
  const { forces = {}, dimension } = summary;
  const weight = totalVolume(summary) / (gravity?.capillaryLength ?? Infinity) ** 2;
  const tilt = ((gravity?.tilt ?? 0) * Math.PI) / 180;
  const total = Array.from({ length: dimension }, (_, c) =>
    Object.values(forces).reduce((sum, force) => sum + force[c], 0),
  );
  total[0] -= weight * Math.sin(tilt);
  total[dimension - 1] += weight * Math.cos(tilt) - (lift?.(pressure ?? 0) ?? 0);
  return Math.hypot(...total.slice(scene.cell ? -1 : 0));
}

/** Of a run that ended at rest. */
export function faultsOfAnswer(
  soaked: MeniscusCase,
  summary: Summary,
  meshes: readonly DropMesh[],
  conditions: Conditions,
): string[] {
  const { scene, length, exact, unbearable } = soaked;
  const { gravity, pressure } = conditions;
  const imbalance = imbalanceOf(soaked, summary, conditions) / length ** (summary.dimension - 2);
  const sheets = gravity?.tilt
    ? []
    : meshes.flatMap((mesh) => sheetPressuresOf(mesh, (gravity?.capillaryLength ?? Infinity) ** -2));
  const isOff = (own: number, held: number): boolean =>
    !(Math.abs(own - held) <= PRESSURES_APART * Math.max(1 / length, Math.abs(held)));
  const misfit = scene.limit && exact !== undefined ? (summary.limit?.value ?? Infinity) / exact - 1 : 0;
  const checks: [string, boolean][] = [
    [`unbalanced forces, by ${imbalance.toPrecision(2)}`, !(imbalance < UNBALANCED)],
    ['a sheet at another pressure', sheets.some((own) => isOff(own, pressure ?? sheets[0]))],
    [`a limit that is off by ${(100 * misfit).toPrecision(2)}%`, !(Math.abs(misfit) <= LIMIT_MISFIT)],
    ['no limit', summary.limit === null],
    ['a rest where none can be', unbearable === true],
  ];
  return checks.filter(([, failed]) => failed).map(([name]) => name);
}
