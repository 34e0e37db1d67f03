// What the vapour does to each drop, at one instant.

import type { Backend } from '../../compute/open.js';
import { dropsOf } from '../../solid/base/drops.js';
import type { Problem } from '../../solve/problem.js';
import type { Timed } from '../../solve/timing.js';

export interface Measured {
  bodies: Timed[];
  /** Of the vapour's field, relative to the rates, where that was asked for. */
  error: number;
}

export function sumOver<T>(items: readonly T[], value: (item: T, index: number) => number): number {
  return items.reduce((sum, item, index) => sum + value(item, index), 0);
}

/** The bodies with their rates and readings. */
export async function measured(
  bodies: readonly Timed[],
  { clock, solid, tolerance }: Problem,
  backend: Backend,
  estimate = false,
): Promise<Measured> {
  if (!clock?.vapour || bodies.length === 0) return { bodies: [...bodies], error: 0 };
  const { diffusivity, saturation, humidity } = clock.vapour;
  const loss = diffusivity * saturation * (1 - humidity);
  const drops = bodies.map(({ surface }) => dropsOf(surface, solid));
  const { solveVapour } = await import('../../vapour/field.js');
  const field = await solveVapour(drops.flat(), solid, { tolerance, backend, estimate });
  let index = 0;
  return {
    bodies: bodies.map((body, i) => {
      const readings = drops[i].map(() => ({
        rate: 0 - loss * field.totals[index],
        flux: field.fluxOf(index++).map((flux) => loss * flux),
      }));
      return { ...body, timing: { ...body.timing, rate: sumOver(readings, ({ rate }) => rate), readings } };
    }),
    error: field.error ?? 0,
  };
}
