// The sizes that are timed: the paper's 3D step, scaled as a finer time step would scale it.

import { type HemisphereSize, PAPER_STEP } from '../../src/nufft/heat-step/hemisphere.js';

export const SIZES: readonly HemisphereSize[] = [16, 24, 40, 64, 96, 144, 208, 304].map((rings) => ({
  ...PAPER_STEP,
  rings,
  radius: (PAPER_STEP.radius * rings) / PAPER_STEP.rings,
}));

export function targetsOf({ rings, targetsPerLine }: HemisphereSize): number {
  return rings * rings * targetsPerLine;
}
