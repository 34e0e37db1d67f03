// Free solids in words and in the units that are shown.

import { lengthOf } from '../mesh/triple.js';
import { type Ladder, prefixed, spatial, written } from '../scene/amounts.js';
import { metresIn } from '../scene/units.js';
import type { SummaryStage } from '../simulation/summary.js';
import { type FreeSolid, MOTIONS, type Problem } from '../solve/problem.js';
import type { Scale } from './result.js';

/** Of each free motion alone: its solid, its name, and the force for a unit of length or the torque for a radian. */
export function shownStiffness(stage: SummaryStage, { unit, dimension }: Scale): [string, string, string][] {
  const unitsOf = (turns: boolean): Ladder => {
    if (!stage.stiffnessSI) return spatial(unit, dimension - (turns ? 1 : 3));
    return prefixed((turns ? ['N/rad', 'N m/rad'] : ['N/m²', 'N/m'])[dimension - 2]);
  };
  return Object.entries(stage.stiffnessSI ?? stage.stiffness ?? {}).flatMap(([name, { motions, matrix }]) =>
    motions.map((motion, i): [string, string, string] => [
      name,
      motion,
      written(matrix[i][i], unitsOf(motion.startsWith('r')), 3),
    ]),
  );
}

/** Such as "chip: in z, rx; load (0, 0, -2) mN; weight 0.3 mN". */
export function describeFree(
  { name, motions, load, mass }: FreeSolid,
  { gravity }: Problem,
  scale: Scale & { surfaceTension?: number },
): string {
  const { unit, dimension, surfaceTension } = scale;
  const newtons = surfaceTension && unit && surfaceTension * metresIn(unit) ** (dimension - 2);
  const force = (amount: number | number[]): string =>
    newtons
      ? written(amount, prefixed(dimension === 3 ? 'N' : 'N/m', 1 / newtons))
      : `${written(amount, spatial(unit, dimension - 2))} × surface tension`;
  return [
    `${name}: in ${motions.map((axis) => MOTIONS[axis]).join(', ')}`,
    lengthOf(load) > 0 && `load ${force(load.filter((_, c) => dimension === 3 || c !== 1))}`,
    mass > 0 && gravity && `weight ${force(mass / gravity.capillaryLength ** 2)}`,
  ]
    .filter(Boolean)
    .join('; ');
}
