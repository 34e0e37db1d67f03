// The last resort, where no closure explains why a mesh gives way, or surgery fails: whole drops are contoured anew.

import { sizeOf } from '../../mesh/integrals.js';
import { join } from '../../mesh/parts.js';
import type { Diffuser } from '../../nufft/diffuser.js';
import { paced } from '../../numerics/work.js';
import type { ShapedSolid } from '../../solid/shaped-solid.js';
import { isOpen } from '../bath.js';
import type { Body } from '../body.js';
import type { Problem } from '../problem.js';
import { finishesSharp, sigmaOf, surgerySigma, timeStepOf } from '../resolution.js';
import type { Drop } from '../salvage.js';
import { surroundingsOf } from '../threshold/surroundings.js';
import { withBathGathered } from './bath-pieces.js';
import { landingsOf } from './meetings.js';

/** A contour sees pattern edges over this many σ, which its lattice can follow. */
const CONTOUR_SMOOTHING = 0.4;
/** A drop that lands makes its first contact as on a wall of at most 120°, so that the contact is resolved. */
const LANDING_COSINE = 0.5;
/** Each rebuild that changes nothing, or cannot be meshed, widens the next one's kernel by this factor. */
const WIDENING = 1.2;
const MOST_WIDENINGS = 6;
/** A drop smaller than this many σ would not survive a step at a level that is not its own. */
export const DWINDLED = 2;

/** The δt of a step that contours, before any widening. */
export function contourStep(scales: Body, problem: Problem): number {
  return finishesSharp(problem) ? surgerySigma(scales) ** 2 / 2 : timeStepOf(scales, problem);
}

/** One contouring step for drops that touch. It keeps their volume, where the problem does. Null if it gives no sound mesh. */
export async function contourDrops(
  parents: readonly Drop[],
  scales: Body,
  problem: Problem,
  diffuser: Diffuser,
): Promise<{ drops: Drop[]; heatSteps: number } | null> {
  const surface = join(parents.map((parent) => parent.surface));
  const volume = parents.reduce((sum, parent) => sum + parent.volume, 0);
  const level = problem.conserve === 'none' ? 0.5 : null;
  const { solid } = problem;
  const sharp = finishesSharp(problem);
  const narrowest = sigmaOf(contourStep(scales, problem));
  const landing = parents.some((parent) => landingsOf(parent, problem).length > 0);
  for (let attempt = 0; attempt < MOST_WIDENINGS; attempt++) {
    const sigma = narrowest * WIDENING ** (attempt + (sharp ? scales.rebuilds % MOST_WIDENINGS : 0));
    if (solid && !solid.flatWall) {
      if (level !== null && sizeOf(volume, problem.dimension) < DWINDLED * sigma) return { drops: [], heatSteps: 0 };
      const { contourOnSolid } = await import('./whole-on-solid.js');
      const work = parents.some((parent) => parent.bath && isOpen(parent.surface, solid))
        ? (await import('./whole-bath.js')).contourBath(parents, solid as ShapedSolid, sigma)
        : contourOnSolid(parents, solid, sigma);
      const drops = await paced(work, problem.pause);
      if (drops?.length) return { drops: withBathGathered(drops, parents, solid), heatSteps: 0 };
      continue;
    }
    const around = surroundingsOf(scales, problem, sigma, CONTOUR_SMOOTHING);
    around.largestCosine = landing && surface.mesh.rim.length === 0 ? LANDING_COSINE : 1;
    if (surface.mesh.rim.length === 0 && !landing) around.pattern = null;
    const { rebuild } = await import('../threshold/rebuild.js');
    const drops = await rebuild({ surface, sigma, around, keep: level === null ? { volume } : { level } }, diffuser);
    if (drops && (drops.length > 0 || level !== null)) return { drops, heatSteps: attempt + 1 };
  }
  return null;
}
