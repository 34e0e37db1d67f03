// Measures of all the liquid together. Those of a drop at rest are made once.

import { potentialOf } from '../energy/gravity.js';
import { centroidOf, contentOn } from '../energy/liquid.js';
import { energyOf, energyOn } from '../energy/total.js';
import { extentOf } from '../mesh/extent.js';
import { integralsOf } from '../mesh/integrals.js';
import { split } from '../mesh/parts.js';
import type { Surface } from '../mesh/surface.js';
import type { Triple } from '../mesh/triple.js';
import { dropsOf } from '../solid/base/drops.js';
import { changedPoses } from '../solid/pose.js';
import { energyOfBath, hasShutParts } from '../solve/bath.js';
import { type Body, isLayered, type RestPhase } from '../solve/body.js';
import { describeDoubt } from '../solve/doubts.js';
import { velocitiesOf } from '../solve/implicit/velocity.js';
import { doubtOf } from '../solve/inheritance.js';
import { addLoads, noLoads } from '../solve/loads.js';
import type { DropSummary, SolidMeasures, Stage, Status } from '../solve/outcome.js';
import { type Bath, type Problem, patternOf } from '../solve/problem.js';
import { sigmaOf, timeStepOf } from '../solve/resolution.js';
import { lostRoughness } from '../solve/roughness.js';
import { isTimed } from '../solve/timing.js';
import { threadOf } from '../solve/wicking.js';
import { withApparentAngle } from './apparent-angle.js';
import { summariseDrop } from './drop-measures.js';

/** The fineness of the wetting energy: for a history, and at least and at most for a summary. */
export const ROUGH = 6;
const FINENESS = [32, 96];

export interface ShownDrop {
  surface: Surface;
  /** The thickness of the bent layer at the wall, or 0. */
  layer: number;
  /** Of the vapour, at each node. */
  flux?: Float64Array;
  bath?: Bath;
}

/** A drop, and which of its body's it is. */
interface PlacedDrop extends ShownDrop {
  body: Body;
  part: number;
}

/** While a fixed point is being checked, it is still the answer. */
function shownSurface({ surface, phase }: Body): Surface {
  return (phase.kind === 'sharp' && phase.audited) || surface;
}

function layerOf(body: Body, problem: Problem): number {
  return isLayered(body) ? sigmaOf(timeStepOf(body, problem)) : 0;
}

/** A bath comes first, and then the drops by centroid x, then y. */
export function shownDrops(bodies: readonly Body[], problem: Problem): PlacedDrop[] {
  const { solid } = problem;
  const baths = bodies.filter(({ bath }) => bath);
  const drops = bodies.flatMap((body) => {
    if (body.bath) return [];
    const shown = shownSurface(body);
    const layer = layerOf(body, problem);
    return dropsOf(shown, solid).map((surface, part) => {
      const centroid = solid && !solid.flatWall ? centroidOf(contentOn(surface, solid)) : integralsOf(surface).centroid;
      return { surface, layer, flux: body.timing?.readings?.[part].flux, body, part, centroid };
    });
  });
  drops.sort((a, b) => a.centroid[0] - b.centroid[0] || a.centroid[1] - b.centroid[1]);
  return [...baths.map((body) => ({ surface: body.surface, layer: 0, bath: body.bath, body, part: 0 })), ...drops];
}

const knownEnergies = new WeakMap<Surface, { problem: Problem; fineness: number; energy: number }>();

export function totalEnergy(bodies: readonly Body[], problem: Problem, fineness: number): number {
  const potential = potentialOf(problem, 0);
  let total = 0;
  for (const body of bodies) {
    const shown = shownSurface(body);
    let known = knownEnergies.get(shown);
    if (known?.problem !== problem || known.fineness !== fineness) {
      const { solid } = problem;
      const energies =
        solid && !solid.flatWall
          ? [
              body.bath
                ? energyOfBath(shown, body.bath, solid, problem, fineness)
                : energyOn(shown, solid, potential, fineness),
            ]
          : split(shown).map((part) => energyOf(part, integralsOf(part), patternOf(problem), potential, fineness));
      known = { problem, fineness, energy: energies.reduce((sum, energy) => sum + energy) };
      knownEnergies.set(shown, known);
    }
    total += known.energy;
  }
  return total;
}

export function restsOf(bodies: readonly Body[]): RestPhase[] {
  return bodies.flatMap(({ phase }) => (phase.kind === 'rest' ? [phase] : []));
}

export function statusOf(bodies: readonly Body[]): Status {
  if (bodies.length === 0) return 'vanished';
  if (bodies.findLast(({ phase }) => phase.kind !== 'rest')) return 'running';
  const verdicts = restsOf(bodies).map((rest) => rest.verdict);
  if (verdicts.includes('sliding') || verdicts.includes('not-converged')) return 'not-converged';
  return verdicts.includes('finished') ? 'finished' : 'equilibrium';
}

/** Without their velocities, which cost a step each. */
export function dropShapes(bodies: readonly Body[], problem: Problem): DropSummary[] {
  return shownDrops(bodies, problem).map(({ surface, layer, body }) => summariseDrop(surface, layer, problem, body));
}

function dropSummaries(bodies: readonly Body[], problem: Problem): DropSummary[] {
  const velocities = new Map<Body, Triple[]>(bodies.filter(isTimed).map((body) => [body, velocitiesOf(body, problem)]));
  return shownDrops(bodies, problem).map(({ surface, layer, body, part }) => {
    if (body.bath) return summariseDrop(surface, layer, problem, body);
    const summary = withApparentAngle(summariseDrop(surface, layer, problem, body), problem);
    const velocity = velocities.get(body)?.[part].filter((_, c) => problem.dimension === 3 || c !== 1);
    if (!velocity) return summary;
    const { volume, ...rest } = summary;
    return { volume, volumeRate: body.timing?.readings?.[part].rate ?? 0, velocity, ...rest };
  });
}

export function stageOf(bodies: readonly Body[], problem: Problem): Stage {
  const status = statusOf(bodies);
  const fineness = Math.max(FINENESS[0], Math.min(FINENESS[1], Math.ceil(0.2 / problem.tolerance)));
  const stage: Stage = {
    status,
    energy: totalEnergy(bodies, problem, fineness),
    drops: dropSummaries(bodies, problem),
  };
  const rests = restsOf(bodies);
  if (status === 'equilibrium' && rests.every((rest) => rest.stable !== undefined)) {
    stage.stable = rests.every((rest) => rest.stable);
  }
  if (status !== 'running' && rests.length > 0 && rests.every((rest) => rest.errorEstimate !== undefined)) {
    stage.errorEstimate = rests.reduce((worst, rest) => Math.max(worst, rest.errorEstimate ?? 0), 0);
  }
  if (status === 'equilibrium')
    stage.uncertain = bodies.some(doubtOf) || rests.some((rest) => rest.errorEstimate === undefined);
  if (status !== 'running' && roughnessUnder(bodies, problem).length > 0) stage.uncertain = true;
  const { drops, ...brief } = stage;
  const stiffness = status === 'equilibrium' && rests.find((rest) => rest.stiffness)?.stiffness;
  return { ...brief, ...solidMeasures(bodies, problem), ...(stiffness && { stiffness }), drops };
}

function roughnessUnder(bodies: readonly Body[], problem: Problem): string[] {
  return lostRoughness(problem, () => bodies.map((body) => extentOf(shownSurface(body))));
}

/** The loads on the solids, and where those are. */
export function solidMeasures(bodies: readonly Body[], problem: Problem): SolidMeasures {
  const { solid, dimension } = problem;
  if (!solid) return { forces: {} };
  const loads = noLoads(solid);
  for (const body of bodies) addLoads(loads, body, shownSurface(body), layerOf(body, problem), solid, problem);
  const along = ([x, y, z]: Triple): number[] => (dimension === 3 ? [x, y, z] : [x, z]);
  const about = (turn: Triple): number[] | number => (dimension === 3 ? [...turn] : turn[1]);
  const { names, parts, setting } = solid;
  const torques = names.flatMap((name, i) => (parts?.centerOf(i) ? [[name, about(loads.torques[i])] as const] : []));
  const poses = Object.entries(changedPoses(setting.poses)).map(
    ([name, { offset, rotation }]) => [name, { offset: along(offset), rotation: about(rotation) }] as const,
  );
  return {
    forces: Object.fromEntries(names.map((name, i) => [name, along(loads.forces[i])])),
    ...(torques.length > 0 && { torques: Object.fromEntries(torques) }),
    ...(poses.length > 0 && { poses: Object.fromEntries(poses) }),
    ...(setting.gap !== undefined && { gap: setting.gap }),
  };
}

export function forcesOf(bodies: readonly Body[], problem: Problem): Record<string, number[]> {
  return solidMeasures(bodies, problem).forces;
}

/** Of many uncertain drops, the first few are named. */
const MOST_DOUBTS = 3;

export function warningsOf(bodies: readonly Body[], problem: Problem): string[] {
  const threads = bodies.flatMap((body) => threadOf(body, problem) ?? []).slice(0, 1);
  const wicks = threads.map((thread) => `Here ${thread}. The mesh does not follow the thread's tip.`);
  const rough = roughnessUnder(bodies, problem);
  if (statusOf(bodies) !== 'equilibrium') return [...rough, ...wicks];
  const rests = restsOf(bodies);
  const doubts = bodies.flatMap((body) => doubtOf(body) ?? []).map((doubt) => describeDoubt(doubt, problem.dimension));
  const warnings = [...new Set(doubts)].slice(0, MOST_DOUBTS).concat(rough, wicks);
  if (rests.some(({ stable }) => stable === false)) {
    warnings.push(
      `This equilibrium is a saddle: the least disturbance would move the drop${problem.free ? ' or a free solid' : ''}. "stop": "minimum" follows it on.`,
    );
  }
  if (bodies.some((body) => hasShutParts(body, problem.solid))) {
    warnings.push(
      'Solids shut a part of the bath off from the rest, but all of it shares one pressure, as if a pipe joined them. ' +
        'For liquid that keeps its own volume there, start from a drop.',
    );
  }
  if (problem.solid?.cell) {
    warnings.push("Motions that break the cell's symmetry were not tested, so the whole may be less stable than this.");
  }
  if (rests.some(({ stable }) => stable === undefined)) {
    warnings.push('The stability and the error of this equilibrium could not be checked.');
  }
  const worst = rests.reduce((most, { errorEstimate = 0 }) => Math.max(most, errorEstimate), 0);
  if (problem.timeStep !== null && worst > problem.tolerance) {
    warnings.push(
      `method.timeStep leaves an estimated error of ${worst.toPrecision(2)} of the drop's size, ` +
        'above the tolerance. Leave it out, and the engine refines until the tolerance is met.',
    );
  }
  return warnings;
}
