// The error of a timed run at its end, from its distance to its twin, and what to tell the user of it.

import { centroidOf, contentOn } from '../../energy/liquid.js';
import { sizeOf } from '../../mesh/integrals.js';
import { separation } from '../../mesh/proximity.js';
import type { Surface } from '../../mesh/surface.js';
import { distance } from '../../mesh/vector.js';
import { dropsOf } from '../../solid/base/drops.js';
import type { Body } from '../../solve/body.js';
import { placeOf } from '../../solve/doubts.js';
import type { Stage } from '../../solve/outcome.js';
import type { Problem } from '../../solve/problem.js';
import { RESOLVED, sigmaOf, timeStepOf } from '../../solve/resolution.js';
import { scalesOf } from '../../solve/topology/outlook.js';
import type { RunState, Twin, Verdict } from '../run-state.js';
import { forcesOf } from '../stage.js';

/** A twin's kernel must be at least this much wider, or their distance says nothing. */
const LEAST_WIDENING = 1.3;

interface Placed {
  surface: Surface;
  centroid: number[];
  size: number;
  /** The width of its kernel. */
  sigma: number;
}

export const twinOf = (problem: Problem): Problem => ({ ...problem, coarse: true });

function placed(bodies: readonly Body[], problem: Problem): Placed[] {
  return bodies.flatMap((body) =>
    dropsOf(body.surface, problem.solid).map((surface) => {
      const content = contentOn(surface, problem.solid);
      const [size, sigma] = [sizeOf(content[0], problem.dimension), sigmaOf(timeStepOf(body, problem))];
      return { surface, centroid: centroidOf(content), size, sigma };
    }),
  );
}

/** Until a change of topology, that is the one in the same place of the list. */
function partnerOf(drop: Placed, index: number, others: readonly Placed[]): Placed {
  const away = (other: Placed): number => distance(other.centroid, 0, drop.centroid, 0);
  if (index < others.length && away(others[index]) < drop.size / 2) return others[index];
  return others.reduce((nearest, other) => (away(other) < away(nearest) ? other : nearest));
}

/** In its size, and at most 1. An error of first order in σ is the distance, where σ has doubled. Null if there is no telling. */
function errorOf(drop: Placed, partner: Placed): number | null {
  const widening = partner.sigma / drop.sigma;
  const apart = separation(drop.surface, partner.surface, drop.size) / drop.size;
  if (widening < LEAST_WIDENING) return apart > drop.sigma / drop.size ? apart : null;
  return Math.min(1, apart / Math.min(1, widening - 1));
}

/** Over the pull of a contact line around each drop. */
function forceErrorOf(bodies: readonly Body[], twin: Twin, drops: readonly Placed[], problem: Problem): number {
  const pull = drops.reduce((sum, { size }) => sum + (problem.dimension === 3 ? 2 * Math.PI * size : 2), 0);
  const coarse = forcesOf(twin.bodies, twinOf(problem));
  return Object.entries(forcesOf(bodies, problem)).reduce(
    (worst, [name, force]) => Math.max(worst, Math.hypot(...force.map((part, c) => part - coarse[name][c])) / pull),
    0,
  );
}

const featureUnder = (body: Body, problem: Problem): number =>
  problem.solid?.flatWall ? body.feature : scalesOf({ ...body, feature: Infinity }, problem).feature;

/** The factor by which the kernel is too wide for the finest feature under any drop, and that drop. Run and twin blur
 * a narrower feature alike, and may agree on a wrong shape. */
export function blurOf(bodies: readonly Body[], problem: Problem): { blur: number; at: number[] } {
  let worst = { blur: 0, at: [0, 0] };
  for (const body of bodies.filter(({ surface }) => surface.mesh.rim.length > 0)) {
    const blur = (RESOLVED * sigmaOf(timeStepOf(body, problem))) / featureUnder(body, problem);
    if (blur > worst.blur) worst = { blur, at: centroidOf(contentOn(body.surface, problem.solid)).slice(0, 2) };
  }
  return worst;
}

/** With no shape left, it is the lifetime that counts. That is known to a step, and goes as the square of a size. */
function verdictOnLifetime({ time, timeStep }: RunState, twin: Twin | null): Verdict {
  const errorEstimate = twin ? Math.min(1, Math.max(Math.abs(twin.time - time), timeStep) / (2 * time)) : 1;
  return { errorEstimate, forceError: 0, ...(!twin && { doubt: { cause: 'alone', at: [0, 0] } }) };
}

export function verdictOn(state: RunState, twin: Twin | null, problem: Problem): Verdict {
  const { bodies } = state;
  if (bodies.length === 0) return verdictOnLifetime(state, twin);
  const [drops, others] = [placed(bodies, problem), placed(twin?.bodies ?? [], twinOf(problem))];
  const partners = others.length > 0 ? drops.map((drop, i) => partnerOf(drop, i, others)) : [];
  const measured = drops.map((drop, i) => (partners[i] ? errorOf(drop, partners[i]) : null));
  // The error is of first order in σ at worst.
  const errors = drops.map(({ sigma, size }, i) => measured[i] ?? Math.min(1, sigma / size));
  const worst = errors.reduce((most, error, i) => (error > errors[most] ? i : most), 0);
  const verdict = { errorEstimate: errors[worst], forceError: twin ? forceErrorOf(bodies, twin, drops, problem) : 0 };
  const doubted = (cause: NonNullable<Verdict['doubt']>['cause'], at: readonly number[]): Verdict => ({
    ...verdict,
    doubt: { cause, at: at.slice(0, 2) },
  });

  const { blur, at } = blurOf(bodies, problem);
  // A twin that is itself too blurred is believed only where it agrees.
  if (blur > (errors[worst] > problem.tolerance ? 1 / 2 : 1)) return doubted('blurred', at);
  const loopsOf = (drop?: Placed): number | undefined => drop?.surface.mesh.loopStarts.length;
  const differs = drops.length !== others.length || drops.some((drop, i) => loopsOf(drop) !== loopsOf(partners[i]));
  if (twin && differs) return doubted('differs', drops[worst].centroid);
  return measured[worst] === null ? doubted('alone', drops[worst].centroid) : verdict;
}

function describe({ cause, at }: NonNullable<Verdict['doubt']>, { dimension, timeStep }: Problem): string {
  const place = placeOf(at, dimension);
  const finer = timeStep === null ? 'Give a method.timeStep shorter than this timeStep.' : 'Shorten method.timeStep.';
  switch (cause) {
    case 'blurred':
      return (
        `The result is uncertain: near ${place} the pattern or the solids have features only a few times as wide as the ` +
        `kernel, √(2·timeStep), and the contact line may have passed edges that would hold it. ${finer}`
      );
    case 'differs':
      return (
        `The result is uncertain: near ${place} a longer time step ends with other drops or holes, so the time or the ` +
        `place of a change of topology depends on the step. ${finer}`
      );
    case 'alone':
      return (
        'The result is uncertain: no run with a longer time step could be compared with it, so its error is only ' +
        `guessed from the kernel's width. ${finer}`
      );
    case 'costly':
      return (
        'The result is uncertain: a time step that meets the tolerance would cost too much. Use a larger ' +
        'method.tolerance, or give a method.timeStep.'
      );
  }
}

export function withVerdict<Measures extends Stage>(stage: Measures, { check }: RunState): Measures {
  if (!check?.verdict) return stage;
  const { status, energy, ...rest } = stage;
  const { errorEstimate, doubt } = check.verdict;
  return { status, energy, errorEstimate, uncertain: doubt !== undefined, ...rest } as Measures;
}

export function warningsOfVerdict({ check }: RunState, problem: Problem): string[] {
  if (!check?.verdict) return [];
  const { errorEstimate, forceError, doubt } = check.verdict;
  if (doubt) return [describe(doubt, problem)];
  const errors = [
    ...(errorEstimate > problem.tolerance ? [`${errorEstimate.toPrecision(2)} of the drop's size`] : []),
    ...(forceError > problem.tolerance
      ? [`${forceError.toPrecision(2)} of the contact line's pull in the forces`]
      : []),
  ];
  if (errors.length === 0) return [];
  const [cause, remedy] =
    problem.timeStep === null
      ? ['The time step', 'A run that was changed on its way is not gone again: give a shorter method.timeStep.']
      : ['method.timeStep', 'Leave it out, and the engine refines until the tolerance is met.'];
  return [`${cause} leaves an estimated error of ${errors.join(' and ')}, above the tolerance. ${remedy}`];
}
