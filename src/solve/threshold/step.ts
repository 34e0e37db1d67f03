// One step of threshold dynamics for a batch of bodies, with one call to the heat step.

import { largestMove } from '../../mesh/directions.js';
import type { Sizing } from '../../mesh/edit/sizing.js';
import { sizeOf } from '../../mesh/integrals.js';
import { unfolded } from '../../mesh/soundness.js';
import type { Surface } from '../../mesh/surface.js';
import type { Diffuser } from '../../nufft/diffuser.js';
import type { Body, ThresholdPhase } from '../body.js';
import { remeshedIfNeeded, remeshedOn } from '../contact/remeshing.js';
import type { Problem } from '../problem.js';
import { sigmaOf, thresholdSizing, timeStepOf } from '../resolution.js';
import type { Stopwatch } from '../stopwatch.js';
import { type Arena, withArena } from './arena.js';
import { LineField } from './field.js';
import { flatFooting } from './flat-footing.js';
import type { Footing } from './footing.js';
import { type LevelSet, threshold } from './level.js';
import { LONG_LINE, lineFor } from './line-shape.js';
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
  } | null;
  /** Whether longer lines might. */
  tooShort: boolean;
}

/** One body's share of a step. */
interface Task {
  body: Body<ThresholdPhase>;
  problem: Problem;
  timeStep: number;
  around: Surroundings;
  sizing: Sizing;
  /** Null where none is kept. */
  volume: number | null;
}

export function thresholdSteps(
  bodies: readonly Body<ThresholdPhase>[],
  problem: Problem,
  diffuser: Diffuser,
  watch: Stopwatch,
): Promise<ThresholdStep[]> {
  return withArena(async (arena) => {
    const tasks = bodies.map((body) => taskOf(body, problem));
    const surfaces = watch.time('remesh', () => tasks.map(remeshedIfDistorted));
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

/** A last step up to this much longer than the others saves a sliver of a step after it. */
const STRETCH = 1.25;

function taskOf(body: Body<ThresholdPhase>, problem: Problem): Task {
  const usual = timeStepOf(body, problem);
  const left = typeof problem.stop === 'string' ? Infinity : problem.stop.time - body.clock;
  const timeStep = left < STRETCH * usual && Math.abs(left - usual) > 1e-9 * usual ? left : usual;
  return {
    body,
    problem,
    timeStep,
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

function remeshedIfDistorted(task: Task): Surface {
  const { body, problem, sizing } = task;
  const { surface } = body;
  // A polygon's corners must reach the first heat step as they are.
  if (body.phase.travelSinceMeshCheck > 0 || (problem.dimension === 2 && body.clock === 0)) return surface;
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

/** A step may fold a patch where the contact line crosses a pattern edge. Mending it is far cheaper than a rebuild. */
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

function moveToLevelSet(task: Task, field: LineField, set: LevelSet): ThresholdStep {
  const { lines, footing } = field;
  const { level, offsets, complete } = set;
  // Surgery leaves a seam far from its angles. Its nodes go as far as the longest lines do, until they have caught up.
  // A contour has no seam: there a line without a root is on a finger that is vanishing, and would turn it inside out.
  const { phase } = task.body;
  const catchingUp = phase.seamed && phase.steps < CATCHING_UP && lines.stencil === LONG_LINE.stencil;
  const followed = (complete || catchingUp) && !field.layers.some((layer) => layer.tears?.(level));
  const surface = set.keepsVolume && followed ? mended(task, footing, set.surface) : null;
  const lastMove = (lines.reach / lines.sigma) * set.largestOffset;
  return {
    timeStep: task.timeStep,
    from: lines.surface,
    footing,
    around: task.around,
    to: surface && { surface, level, lastMove, normalMove: largestMove(lines.surface, lines.spans, offsets) },
    tooShort: !complete && lines.stencil !== LONG_LINE.stencil,
  };
}
