// The seeds of the soak on solids, and the flags that choose among them.

import { DEVICE_KINDS, deviceCase, type SoakCase } from './device-scenes.js';
import { kindOfSeed, sceneWithSolids } from './solid-scenes.js';

/** Those before it are textbook shapes. */
export const FIRST_DEVICE = 200;
const SEEDS = FIRST_DEVICE + 6 * DEVICE_KINDS.length;

export function solidCase(seed: number): SoakCase {
  return seed < FIRST_DEVICE ? { kind: kindOfSeed(seed), scene: sceneWithSolids(seed) } : deviceCase(seed);
}

export const SEED_OPTIONS = { from: { type: 'string' }, count: { type: 'string' }, kinds: { type: 'string' } } as const;

/** The first `count` seeds from `from` on that are of the `kinds`, which commas part. They may go past the usual ones. */
export function chosenSeeds(
  { from, count, kinds }: Partial<Record<keyof typeof SEED_OPTIONS, string>>,
  usual = SEEDS,
  caseOf: (seed: number) => { kind: string } = solidCase,
): number[] {
  const length = Math.max(usual, Number(from ?? 0) + Number(count ?? 0));
  const all = Array.from({ length }, (_, seed) => caseOf(seed).kind);
  const wanted = kinds?.split(',') ?? all;
  const seeds = all.flatMap((kind, seed) => (seed >= Number(from ?? 0) && wanted.includes(kind) ? [seed] : []));
  const chosen = seeds.slice(0, Number(count ?? usual));
  if (chosen.length === 0 || wanted.some((kind) => !all.includes(kind)))
    throw new Error(`Choose from seeds 0 to ${usual - 1}, and from the kinds: ${[...new Set(all)].join(', ')}`);
  return chosen;
}
