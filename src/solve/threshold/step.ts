// One step of threshold dynamics for a batch of bodies, with one call to the heat step.

import { largestMove } from '../../mesh/directions.js';
import { unfolded } from '../../mesh/soundness.js';
import type { Surface } from '../../mesh/surface.js';
import type { Diffuser } from '../../nufft/diffuser.js';
import type { Body, ThresholdPhase } from '../body.js';
import { remeshedIfNeeded, remeshedOn } from '../contact/remeshing.js';
import type { Problem } from '../problem.js';
import { sigmaOf } from '../resolution.js';
import type { Stopwatch } from '../stopwatch.js';
import { withArena } from './arena.js';
import type { LineField } from './field.js';
import { followedLocally } from './follow.js';
import type { Footing } from './footing.js';
import { type LevelSet, threshold } from './level.js';
import { LONG_LINE, leadingMove, RUNNING, runnersAmong } from './line-shape.js';
import type { Residence } from './resident/residence.js';

import { dragIn, footingOf, layTargetLines, roughArea, type Task, type ThresholdStep, taskOf } from './task.js';

export async function thresholdSteps(
  bodies: readonly Body<ThresholdPhase>[],
  problem: Problem,
  diffuser: Diffuser,
  watch: Stopwatch,
  residence?: Residence,
): Promise<ThresholdStep[]> {
  const tasks = bodies.map((body) => taskOf(body, problem));
  const site = await residence?.siteFor(
    tasks.map(({ body, timeStep }) => ({
      surface: body.surface,
      sigma: sigmaOf(timeStep),
      wanted: isLookDue(body, problem),
    })),
    problem,
  );
  const surfaces = watch.time('remesh', () => tasks.map(remeshedIfDistorted));
  return site ? site.steps(tasks, surfaces, watch) : stepsOnHost(tasks, surfaces, diffuser, watch);
}

function stepsOnHost(
  tasks: readonly Task[],
  surfaces: readonly Surface[],
  diffuser: Diffuser,
  watch: Stopwatch,
): Promise<ThresholdStep[]> {
  return withArena(async (arena) => {
    const fields = watch.time('lines', () => tasks.map((task, i) => layTargetLines(task, surfaces[i], arena)));
    const diffusions = watch.time('lines', () => fields.map((field) => field.diffusions()));
    const heat = await diffuser.diffuse(diffusions.flat());
    watch.lap('heat');
    return watch.time('threshold', () =>
      tasks.map((task, i) => {
        fields[i].receive(heat.splice(0, diffusions[i].length));
        const levelSet = threshold(fields[i], task.volume, task.body.phase.level, roughArea(task));
        return moveToLevelSet(task, fields[i], levelSet);
      }),
    );
  });
}

/** A polygon's corners must reach the first heat step as they are. */
function isLookDue({ phase, clock }: Body<ThresholdPhase>, { dimension }: Problem): boolean {
  return !(phase.travelSinceMeshCheck > 0 || (dimension === 2 && clock === 0));
}

function remeshedIfDistorted(task: Task): Surface {
  const { body, problem, sizing } = task;
  const { surface } = body;
  if (!isLookDue(body, problem)) return surface;
  const fresh = remeshedIfNeeded(surface, sizing, problem.solid, body.size);
  return fresh !== surface && footingOf(task, fresh).isSound(fresh) ? fresh : surface;
}

/** A step may fold an element where the contact line crosses an edge. Mending it is far cheaper than a rebuild. */
function mended({ body, problem, volume, sizing }: Task, footing: Footing, surface: Surface): Surface | null {
  if (footing.isSound(surface)) return surface;
  const straightened = unfolded(surface);
  const fixed = footing.isSound(straightened)
    ? straightened
    : remeshedOn(straightened, sizing, problem.solid, body.size);
  if (!footing.isSound(fixed)) return null;
  return volume === null ? fixed : footing.withVolume(fixed, volume);
}

/** Steps in which long lines carry a seam about as far as its cut reached. */
const CATCHING_UP = 3;

function surfaceAt(task: Task, { lines, footing, layers }: LineField, set: LevelSet): Surface | null {
  if (!set.keepsVolume) return null;
  const films = layers.flatMap((layer) => layer.film?.(set.level) ?? []);
  if (footing.repairs) return set.complete ? followedLocally(lines, set, films, task.volume, task.problem.solid) : null;
  // Surgery leaves a seam far from its angles. Its nodes go as far as the longest lines do, until they have caught up.
  // A contour has no seam: there a line without a root is on a finger that is vanishing, and would turn it inside out.
  const { phase } = task.body;
  const catchingUp = phase.seamed && phase.steps < CATCHING_UP && lines.stencil === LONG_LINE.stencil;
  const followed = (set.complete || catchingUp) && films.every(({ tearing }) => tearing.length === 0);
  return followed ? mended(task, footing, set.surface) : null;
}

function moveToLevelSet(task: Task, field: LineField, set: LevelSet): ThresholdStep {
  const { lines, footing } = field;
  const { level, offsets, complete } = set;
  const surface = surfaceAt(task, field, set);
  const drag = dragIn(task, lines.surface, set.surface);
  const reach = lines.reach / lines.sigma;
  const longest = reach * set.largestOffset;
  const lastMove =
    footing.repairs && longest > RUNNING ? leadingMove(longest, runnersAmong(offsets, reach), offsets.length) : longest;
  return {
    timeStep: task.timeStep,
    from: lines.surface,
    footing,
    around: task.around,
    to: surface && { surface, level, lastMove, drag, normalMove: largestMove(lines.surface, lines.spans, offsets) },
    tooShort: !complete && lines.stencil !== LONG_LINE.stencil,
  };
}
