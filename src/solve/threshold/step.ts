// One step of threshold dynamics for a batch of bodies, with one call to the heat step.

import { largestMove } from '../../mesh/directions.js';
import type { Sizing } from '../../mesh/edit/sizing.js';
import { extentOf } from '../../mesh/extent.js';
import { sizeOf } from '../../mesh/integrals.js';
import { unfolded } from '../../mesh/soundness.js';
import type { Surface } from '../../mesh/surface.js';
import type { Diffuser } from '../../nufft/diffuser.js';
import { type Body, NumericalFailure, type ThresholdPhase } from '../body.js';
import { remeshedIfNeeded, remeshedOn } from '../contact/remeshing.js';
import type { Problem } from '../problem.js';
import { sigmaOf, thresholdSizing, timeStepOf } from '../resolution.js';
import type { Stopwatch } from '../stopwatch.js';
import { type Arena, FRESH_ARRAYS, withArena } from './arena.js';
import { dragOf } from './drag.js';
import { LineField } from './field.js';
import { flatFooting } from './flat-footing.js';
import { followedLocally } from './follow.js';
import type { Footing } from './footing.js';
import { whyTooCoarse } from './grain.js';
import { type LevelSet, threshold } from './level.js';
import { LONG_LINE, leadingMove, lineFor } from './line-shape.js';
import type { Residence } from './resident/residence.js';
import type { Site } from './resident/site.js';
import type { Proposal } from './resident/step.js';
import { shapedFooting } from './shaped-footing.js';
import { type Surroundings, surroundingsOf } from './surroundings.js';

export interface ThresholdStep {
  timeStep: number;
  /** The surface that the step began from: the body's, or a new mesh of it. */
  from: Surface;
  footing: Footing;
  around: Surroundings;
  /** Null where the lines could not find the new surface. */
  to: {
    surface: Surface;
    level: number;
    /** The longest move along a line, in units of σ. */
    lastMove: number;
    /** The longest move across the surface, or of the contact line. */
    normalMove: number;
    /** Of the last step of a timed run on the flat wall. */
    drag?: number[];
    /** What the device has found of a surface that it still holds. */
    seen?: Pick<Proposal, 'volume' | 'faultless' | 'clearance'>;
  } | null;
  /** Whether longer lines might. */
  tooShort: boolean;
}

/** One body's share of a step. */
interface Task {
  body: Body<ThresholdPhase>;
  problem: Problem;
  timeStep: number;
  /** Whether it ends a timed run. */
  last: boolean;
  around: Surroundings;
  sizing: Sizing;
  /** Null where none is kept. */
  volume: number | null;
}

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
  return site ? stepsOnDevice(tasks, surfaces, site, watch) : stepsOnHost(tasks, surfaces, diffuser, watch);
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

/** Where all has gone well the new surface stays away. Else it comes back, and is judged as one from the host would be. */
async function stepsOnDevice(
  tasks: readonly Task[],
  surfaces: readonly Surface[],
  site: Site,
  watch: Stopwatch,
): Promise<ThresholdStep[]> {
  const proposals = await site.step(
    tasks.map((task, i) => ({
      ...task,
      surface: surfaces[i],
      sigma: sigmaOf(task.timeStep),
      phase: task.body.phase,
      area: roughArea(task),
    })),
  );
  const isPlain = ({ complete, keepsVolume, plain }: Proposal, i: number): boolean =>
    complete && keepsVolume && plain && !tasks[i].last;
  await site.fetch(proposals.flatMap((proposal, i) => (isPlain(proposal, i) ? [] : [surfaces[i], proposal.surface])));
  watch.lap('heat');
  const steps: ThresholdStep[] = [];
  for (const [i, proposal] of proposals.entries()) {
    const { timeStep, around, body, volume, last } = tasks[i];
    const { surface, level, normalMove, shape } = proposal;
    const [from, footing, sigma] = [surfaces[i], footingOf(tasks[i], surfaces[i]), sigmaOf(timeStep)];
    if (isPlain(proposal, i)) {
      const to = { surface, level, lastMove: shape.reach * proposal.largestOffset, normalMove, seen: proposal };
      steps.push({ timeStep, from, footing, around, to, tooShort: false });
      continue;
    }
    const { spans, offsets } = await proposal.fetchLines();
    const lines = {
      surface: from,
      sigma,
      stencil: shape.stencil,
      reach: shape.reach * sigma,
      spans,
      arena: FRESH_ARRAYS,
    };
    // The device keeps a volume to single precision, and the error does not add up. A result has it to double.
    const set = {
      ...proposal,
      offsets,
      surface: last && volume !== null ? footing.withVolume(surface, volume) : surface,
    };
    steps.push(moveToLevelSet(tasks[i], new LineField(lines, footing, around, body.phase.lineFrozen), set));
  }
  watch.lap('threshold');
  return steps;
}

/** A last step up to this much longer than the others saves a sliver of a step after it. */
const STRETCH = 1.25;

function taskOf(body: Body<ThresholdPhase>, problem: Problem): Task {
  const usual = timeStepOf(body, problem);
  const left = typeof problem.stop === 'string' ? Infinity : problem.stop.time - body.clock;
  const timeStep = left < STRETCH * usual && Math.abs(left - usual) > 1e-9 * usual ? left : usual;
  const tooCoarse = whyTooCoarse(extentOf(body.surface), timeStep, problem);
  if (tooCoarse) throw new NumericalFailure(tooCoarse);
  return {
    body,
    problem,
    timeStep,
    last: left < STRETCH * usual,
    around: surroundingsOf(body, problem, sigmaOf(timeStep)),
    sizing: thresholdSizing(sigmaOf(usual), problem.dimension),
    volume: problem.conserve === 'none' ? null : body.volume,
  };
}

function footingOf({ body, timeStep, around }: Task, surface: Surface): Footing {
  const { solid } = around;
  const sigma = sigmaOf(timeStep);
  const shaped = solid && !solid.flatWall;
  return shaped ? shapedFooting(surface, sigma, around, solid, body.size) : flatFooting(surface, sigma, around);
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

function layTargetLines(task: Task, surface: Surface, arena: Arena): LineField {
  const { body, timeStep, around } = task;
  const shape = lineFor(body.phase.lastMove);
  const sigma = sigmaOf(timeStep);
  const reach = shape.reach * sigma;
  const footing = footingOf(task, surface);
  const spans = footing.spans(reach, arena);
  return new LineField(
    { surface, sigma, stencil: shape.stencil, reach, spans, arena },
    footing,
    around,
    body.phase.lineFrozen,
  );
}

function roughArea({ body, problem: { dimension } }: Task): number {
  return (dimension * body.volume) / sizeOf(body.volume, dimension);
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
  const drag =
    task.last && task.problem.solid?.flatWall ? dragOf(lines.surface, set.surface, task.timeStep) : undefined;
  const reach = lines.reach / lines.sigma;
  const lastMove = footing.repairs ? leadingMove(offsets, reach, set.largestOffset) : reach * set.largestOffset;
  return {
    timeStep: task.timeStep,
    from: lines.surface,
    footing,
    around: task.around,
    to: surface && { surface, level, lastMove, drag, normalMove: largestMove(lines.surface, lines.spans, offsets) },
    tooShort: !complete && lines.stencil !== LONG_LINE.stencil,
  };
}
