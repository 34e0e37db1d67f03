// What the host makes of the surface that a device proposes.

import { withVolume } from '../../../mesh/rescale.js';
import type { Surface } from '../../../mesh/surface.js';
import { sigmaOf } from '../../resolution.js';
import { FRESH_ARRAYS } from '../arena.js';
import { followedLocally } from '../follow.js';
import { keepsVolume } from '../level.js';
import { LONG_LINE } from '../line-shape.js';
import { dragIn, footingOf, layTargetLines, type Task, type ThresholdStep } from '../task.js';
import type { Proposal } from './step.js';

/** Smoothing a fold may change the volume by this part. The next step restores it, so the error does not add up. */
const VOLUME_SLACK = 3e-5;

/** A run's result has its volume to double precision. */
function needsScaling({ volume, last }: Task, proposal: Proposal): boolean {
  return volume !== null && (last || Math.abs(proposal.volume - volume) > VOLUME_SLACK * volume);
}

/** Whether it can be taken unseen. */
export function isPlain(task: Task, proposal: Proposal): boolean {
  return proposal.complete && proposal.sound && !proposal.hasFilm && !task.last && !needsScaling(task, proposal);
}

function followed(task: Task, from: Surface, proposal: Proposal): Surface | null {
  const { volume, timeStep, problem } = task;
  if (!proposal.complete || (volume !== null && !keepsVolume(proposal.volume - volume, volume, true))) return null;
  const surface =
    volume !== null && needsScaling(task, proposal) ? withVolume(proposal.surface, volume) : proposal.surface;
  const layers = proposal.hasFilm ? layTargetLines(task, from, FRESH_ARRAYS).layers : [];
  const films = layers.flatMap((layer) => layer.film?.(proposal.level) ?? []);
  const start = { surface: from, sigma: sigmaOf(timeStep) };
  return followedLocally(start, { surface, vanishing: proposal.vanishing() }, films, volume, problem.solid);
}

/** Unless it is plain, both surfaces must be whole. */
export function stepOf(task: Task, from: Surface, proposal: Proposal): ThresholdStep {
  const { level, lastMove, normalMove, clearance, complete, shape } = proposal;
  const surface = isPlain(task, proposal) ? proposal.surface : followed(task, from, proposal);
  // Smoothing a fold closes no gap.
  const seen = surface === proposal.surface ? proposal : surface?.mesh === from.mesh ? { clearance } : undefined;
  return {
    timeStep: task.timeStep,
    from,
    footing: footingOf(task, from),
    around: task.around,
    to: surface && { surface, level, lastMove, normalMove, seen, drag: dragIn(task, from, proposal.surface) },
    tooShort: !complete && shape.stencil !== LONG_LINE.stencil,
  };
}
