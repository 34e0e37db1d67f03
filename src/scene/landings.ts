// The drops that land in a scene's stages.

import { estimateCost } from '../solve/cost.js';
import type { Problem } from '../solve/problem.js';
import { KeyError, type KeyPath } from './document.js';
import { checkRoom, type KeyedShape } from './drop-room.js';
import { type DropContext, readDrops } from './drops.js';
import { LIMITS } from './limits.js';
import type { Scene, SceneDrop } from './schema.js';

export async function readAdded(
  drops: readonly SceneDrop[],
  context: DropContext,
  path: KeyPath,
): Promise<KeyedShape[]> {
  const { shapes, bath } = await readDrops(drops, context, path);
  if (bath) throw new KeyError(bath.path, 'is a bath, which only a scene can start with');
  return shapes;
}

/** By stage. */
export async function readLandings(scene: Scene, context: DropContext): Promise<KeyedShape[][]> {
  const landings: KeyedShape[][] = [];
  const hasBath = scene.drops.some(({ shape }) => shape === 'bath');
  let [{ gap }, count, isFed] = [context, 0, scene.pressure !== undefined];
  for (const [i, stage] of (scene.stages ?? []).entries()) {
    const path = ['stages', i, 'addDrops'];
    if (stage.addDrops && isFed && !hasBath)
      throw new KeyError(path, 'cannot add to liquid that is held at a pressure, which alone decides its volume');
    landings.push(stage.addDrops ? await readAdded(stage.addDrops, { ...context, gap }, path) : []);
    count += landings[i].length;
    if (count > LIMITS.drops) throw new KeyError(path, `makes ${count} added drops, and the limit is ${LIMITS.drops}`);
    if (gap !== undefined && stage.gap !== undefined) gap = context.units.size(stage.gap, ['stages', i, 'gap']);
    isFed = stage.pressure !== undefined || (isFed && stage.volume === undefined);
  }
  return landings;
}

/** Each needs room among the solids as the stages before it leave them. Where free ones will be, only the run can tell. */
export function withLandings(problem: Problem, landings: readonly KeyedShape[][], { solids, cover }: Scene): Problem {
  if (!problem.stages || landings.every((shapes) => shapes.length === 0)) return problem;
  const hasFree = cover?.load !== undefined || solids?.some(({ free }) => free?.length);
  let { solid } = problem;
  const stages = problem.stages.map((stage, i) => {
    const add = landings[i].map(({ shape }) => shape);
    if (!hasFree) checkRoom(landings[i], solid, problem.dimension);
    estimateCost({ ...problem, solid, drops: add });
    const { gap, poses } = stage;
    if (gap !== undefined || poses) solid = solid?.with({ gap, poses }) ?? null;
    return add.length > 0 ? { ...stage, add } : stage;
  });
  return { ...problem, stages };
}
