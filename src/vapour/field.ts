// The vapour round drops: Laplace's equation with u = 1 on all liquid, 0 far away, and no flux through a solid.
// docs/vapour.md has the method. A solve depends on its arguments alone, so a resumed run repeats its bits.

import type { Backend } from '../compute/backend.js';
import { BackendError } from '../errors.js';
import type { Surface } from '../mesh/surface.js';
import { gmres } from '../numerics/gmres.js';
import { median } from '../numerics/median.js';
import { ShapedSolid } from '../solid/shaped-solid.js';
import type { Solid } from '../solid/solid.js';
import { type Cluster, clustersFrom } from './clusters.js';
import { addLiquidPanels, fluxAtNodes } from './liquid-panels.js';
import { type Layers, Operator, TooLargeError } from './operator.js';
import { Panels } from './panels.js';
import { type Resolution, resolutionFor } from './resolution.js';
import { preconditionerOf } from './shielding.js';
import { addSolidPanels, hasMirror } from './solid-panels.js';
import { withWorkspace } from './workspace.js';

const MOST_CYCLES = 5;
/** The error's estimate solves again at this share of the tolerance, which leaves about that share of the error. */
const FINER = { tolerance: 1 / 5, left: 0.4 };
/** It refines at most this many drops, evenly spread over the list. */
const MOST_CHECKED = 24;

export interface VapourOptions {
  /** Of each drop's total flux, relative. */
  tolerance: number;
  /** Runs the long-range part, which only scenes of many panels have. */
  backend: Pick<Backend, 'run'>;
  /** Asks for `error`, which takes a second solve: a finer one, or a coarser where that would not fit. */
  estimate?: boolean;
}

export interface VapourField {
  /** ∫ −∂u/∂n dA over each drop, a length: 2πR for a lone hemisphere. */
  totals: Float64Array;
  /** −∂u/∂n at a drop's nodes. On the contact line, where it may be infinite, it is the mean of the elements there. */
  fluxOf(drop: number): Float64Array;
  /** Of the totals, each relative to itself or to their mean, whichever is more. Null unless asked for. */
  error: number | null;
}

/**
 * The layers' potential is 1 on the liquid and 0 inside the solid. But flat panels may leave a target on the wrong side
 * of the solid's layer, which jumps by u there. The solid angle of that layer tells which side each target is on.
 */
async function conditionsOf(
  { panels, clusters }: Layers,
  operator: Operator,
): Promise<{ right: Float64Array; diagonal: Float64Array }> {
  const firstOfSolid = clusters.find(({ onSolid }) => onSolid)?.first ?? panels.count;
  const right = new Float64Array(panels.count).fill(1, 0, firstOfSolid);
  const diagonal = new Float64Array(panels.count);
  if (firstOfSolid === panels.count) return { right, diagonal };
  const windings = await operator.apply(new Float64Array(panels.count).fill(1 / (4 * Math.PI), firstOfSolid));
  const inside = median([...windings.subarray(firstOfSolid)]);
  for (const [i, winding] of windings.entries()) {
    const outside = Math.round(winding - inside);
    if (i < firstOfSolid) right[i] = outside;
    else diagonal[i] = -4 * Math.PI * outside;
  }
  return { right, diagonal };
}

/** The strength of each panel, where a unit charge has the potential 1/r. */
function solveLayers(layers: Layers, resolution: Resolution, backend: VapourOptions['backend']): Promise<Float64Array> {
  return withWorkspace(async (workspace) => {
    const { panels, clusters } = layers;
    const operator = new Operator(layers, resolution, workspace, backend);
    const { right, diagonal } = await conditionsOf(layers, operator);
    operator.prepare(diagonal);
    const system = { apply: operator.apply.bind(operator), precondition: preconditionerOf(layers, operator), right };
    // Among n drops, each makes only about 1/√n of its own potential.
    const goal = resolution.residual * Math.sqrt(panels.count / clusters.length);
    const strengths = await gmres(system, goal, MOST_CYCLES);
    if (!strengths) throw new BackendError(`the vapour field of ${panels.count} panels does not converge`);
    return strengths;
  });
}

async function solveAt(
  surfaces: readonly Surface[],
  solid: Solid | null,
  resolution: Resolution,
  resolutionOf: (drop: number) => Resolution,
  backend: VapourOptions['backend'],
): Promise<Omit<VapourField, 'error'>> {
  const panels = new Panels();
  const starts = [0];
  const clusters: Cluster[] = surfaces.flatMap((surface, drop) => {
    addLiquidPanels(surface, !!solid?.flatWall, resolutionOf(drop), panels);
    starts.push(panels.count);
    return clustersFrom(panels, starts[drop], false);
  });
  if (solid instanceof ShapedSolid) {
    addSolidPanels(surfaces, solid, resolution, resolutionOf, panels);
    clusters.push(...clustersFrom(panels, starts[surfaces.length], true));
  }
  const strengths = await solveLayers({ panels, clusters, mirrored: hasMirror(solid) }, resolution, backend);
  const fluxesOf = (drop: number): Float64Array =>
    strengths.subarray(starts[drop], starts[drop + 1]).map((charge) => 4 * Math.PI * charge);
  return {
    totals: Float64Array.from(surfaces, (_, drop) => fluxesOf(drop).reduce((sum, flux) => sum + flux, 0)),
    fluxOf: (drop) => fluxAtNodes(surfaces[drop], panels, starts[drop], fluxesOf(drop)),
  };
}

/** The surfaces are in 3D, and the solid has no cover. */
export async function solveVapour(
  surfaces: readonly Surface[],
  solid: Solid | null,
  { tolerance, backend, estimate }: VapourOptions,
): Promise<VapourField> {
  if (surfaces.length === 0) return { totals: new Float64Array(), fluxOf: () => new Float64Array(), error: 0 };
  const usual = resolutionFor(tolerance, surfaces.length);
  const field = await solveAt(surfaces, solid, usual, () => usual, backend);
  if (!estimate) return { ...field, error: null };
  const finer = resolutionFor(FINER.tolerance * tolerance, surfaces.length);
  const stride = Math.ceil(surfaces.length / MOST_CHECKED);
  const resolutionOf = (drop: number): Resolution => (drop % stride === 0 ? finer : usual);
  const coarser = { ...usual, lineError: 2 * usual.lineError, solidAtLine: 2 * usual.solidAtLine };
  const check = await solveAt(surfaces, solid, stride > 1 ? usual : finer, resolutionOf, backend).catch((error) => {
    if (!(error instanceof TooLargeError)) throw error;
    return solveAt(surfaces, solid, coarser, () => coarser, backend);
  });
  const mean = check.totals.reduce((sum, total) => sum + total, 0) / surfaces.length;
  const changes = check.totals.map((total, drop) => Math.abs(total - field.totals[drop]) / Math.max(total, mean));
  return { ...field, error: changes.reduce((most, change) => Math.max(most, change), 0) / (1 - FINER.left) };
}
