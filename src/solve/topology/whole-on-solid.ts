// The last resort beside a shaped solid: the liquid is blurred on a lattice, and that field is fitted to the solid.

import { BoundsTree, distanceToBounds, grown } from '../../mesh/bounds-tree.js';
import { blur, type Lattice, latticeAround, sampled } from '../../mesh/contour.js';
import { extentOf } from '../../mesh/extent.js';
import { sizeOf } from '../../mesh/integrals.js';
import type { Surface } from '../../mesh/surface.js';
import { apart, plus, type Triple, tripleAt } from '../../mesh/triple.js';
import { boundsOf, enclose } from '../../mesh/vector.js';
import type { Work } from '../../numerics/work.js';
import { liquidTestOf } from '../../solid/base/drops.js';
import { fitted } from '../../solid/fit/fit.js';
import { FitFailure } from '../../solid/fit/flaws.js';
import { type Field, splineField } from '../../solid/fit/skin.js';
import { PROBE_LENGTH, type Solid } from '../../solid/solid.js';
import { thresholdSizing } from '../resolution.js';
import { type Drop, filled, piecesOf } from '../salvage.js';
import { cuspsBeside } from './cusps.js';

/** The lattice has two cells to σ, or fewer where it would have more than this many in all. */
const MOST_CELLS = 80 ** 3;
const COARSENING = 1.1;
/** Each adds half a cell² of variance, so these make a kernel of about σ. */
const BLURS = 6;
/** In cells: the width over which a blurred step would rise at its steepest. */
const RISE = Math.sqrt(Math.PI * BLURS);
/** In cells: how deep the liquid is continued into the solid that it wets, so that blurring does not lift it off. */
const SUNK = 3;
/** In cells: what lies this near the solid is taken to wet it. */
export const WETS = 0.1;
/** In cells, around the liquid. */
export const MARGIN = SUNK + BLURS / 2;

/** Whether the way between two points may pass through a surface. */
function crossingTestOf(surfaces: readonly Surface[], margin: number): (a: Triple, b: Triple) => boolean {
  const boxes = surfaces.flatMap(({ points, mesh: { elements, element, elementCount } }) =>
    Array.from({ length: elementCount }, (_, e) => {
      const nodes = elements.subarray(e * element.nodeCount, (e + 1) * element.nodeCount);
      return grown(boundsOf(Array.from(nodes).flatMap((node) => tripleAt(points, node))), margin);
    }),
  );
  const tree = new BoundsTree(boxes);
  return (a, b) => tree.meeting(boundsOf([...a, ...b])).length > 0;
}

/** Null where its cells would be so wide as to lift the liquid off the solid's shapes. */
export function finestLattice(latticeOf: (cell: number) => Lattice, sigma: number, grain: number): Lattice | null {
  let lattice = latticeOf(Math.min(sigma, grain) / 2);
  while (lattice.counts.reduce((a, b) => a * b) > MOST_CELLS) lattice = latticeOf(COARSENING * lattice.spacing);
  return lattice.spacing > grain / 2 ? null : lattice;
}

/** A field over the lattice. `placeOf` tells where in space a node of it lies, or null where there is only gas. */
export function* blurredLiquid(
  parents: readonly Drop[],
  solid: Solid,
  lattice: Lattice,
  cusps: ReturnType<typeof cuspsBeside>,
  placeOf: (node: Triple) => Triple | null,
): Work<Field> {
  const { spacing } = lattice;
  const surfaces = parents.map(({ surface }) => surface);
  // Far from a drop, the nearest of its surface may be its rim, which tells nothing.
  const tests = parents.map(({ surface, bath }) => {
    const holds = liquidTestOf(surface, solid);
    if (bath || parents.length === 1) return holds;
    const own = grown(enclose([extentOf(surface), boundsOf(solid.baseOf(surface, spacing).points)]), spacing);
    return (...at: Triple): boolean => distanceToBounds(own, ...at) === 0 && holds(...at);
  });
  const mayCross = crossingTestOf(surfaces, spacing / 4);
  const probe = new Float64Array(PROBE_LENGTH);
  let known = { at: [Infinity, 0, 0], height: 0 };
  /** Exact near the solid. Further off a bound will do, which saves the dearest searches. */
  const heightAt = (at: Triple): number => {
    const least = Math.abs(known.height) - apart(known.at, at);
    if (least > (known.height < 0 ? SUNK : WETS) * spacing) return Math.sign(known.height) * least;
    known = { at, height: solid.nearest(...at, probe) };
    return known.height;
  };
  let [last, lastNode, wet]: [Triple, Triple, boolean] = [[0, 0, 0], [Infinity, 0, 0], false];
  const values = yield* sampled(lattice, (...node) => {
    const at = placeOf(node);
    const height = at ? heightAt(at) : -Infinity;
    if (!at || height < -SUNK * spacing) return -0.5;
    const cusp = cusps.find(({ centre, radius }) => apart(centre, at) < radius);
    if (cusp) return cusp.liquid ? 0.5 : -0.5;
    const point = height < WETS * spacing ? plus(probe, tripleAt(probe, 1), WETS * spacing) : at;
    // The test is dear, and its answer changes only across the surface.
    const jumps = point === at ? apart(lastNode, node) > 1.5 * spacing : apart(last, point) > 1.5 * spacing;
    if (jumps || mayCross(last, point)) wet = tests.some((holds) => holds(...point));
    [last, lastNode] = [point, point === at ? node : point];
    return wet ? 0.5 : -0.5;
  });
  for (let i = 0; i < BLURS; i++) blur(lattice, values);
  return splineField(lattice, values, RISE * spacing);
}

/** The drops share the volume as the contour's pieces do. Null if they cannot be meshed. */
export function* contourOnSolid(parents: readonly Drop[], solid: Solid, sigma: number): Work<Drop[] | null> {
  const surfaces = parents.map(({ surface }) => surface);
  const { dimension } = surfaces[0].mesh.element;
  const volume = parents.reduce((sum, parent) => sum + parent.volume, 0);
  const cusps = surfaces.flatMap((surface) => cuspsBeside(surface, solid, sigma));
  // A wetted face may reach beyond the free surface, as the bottom of a well does.
  const bounds = enclose([
    ...surfaces.flatMap((surface) => [extentOf(surface), boundsOf(solid.baseOf(surface, sigma).points)]),
    ...cusps.map(({ centre, radius }) => grown(boundsOf(centre), radius)),
  ]);
  const latticeOf = (cell: number): Lattice => latticeAround(dimension, bounds, cell, MARGIN * cell, false);
  const lattice = finestLattice(latticeOf, sigma, solid.grainIn(bounds));
  if (!lattice) return null;
  const { spacing } = lattice;
  const around = grown(bounds, (SUNK + 1) * spacing);
  const field = yield* blurredLiquid(parents, solid, lattice, cusps, (at) =>
    distanceToBounds(around, ...at) > 0 ? null : at,
  );
  // Only what the blur has left needs edges as short as the kernel.
  const sizing = {
    ...thresholdSizing(2 * spacing, dimension),
    longest: Math.max(3 * spacing, 0.3 * sizeOf(volume, dimension)),
  };
  try {
    const coarser = latticeAround(dimension, around, 1.5 * spacing, 2 * spacing, false);
    const surface = yield* fitted(field, coarser, solid, sizing, WETS * spacing);
    const pieces = piecesOf(surface, solid).filter((piece) => sizeOf(piece.volume, dimension) > sigma);
    return pieces.length > 0 ? filled(pieces, volume, solid) : null;
  } catch (error) {
    if (error instanceof FitFailure) return null;
    throw error;
  }
}
