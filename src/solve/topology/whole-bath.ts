// The last resort for a bath that reaches far faces. Its lattice is even around the menisci, and widens fast beyond them.

import { grown } from '../../mesh/bounds-tree.js';
import { contour, type Lattice, latticeAround, sampled } from '../../mesh/contour.js';
import { nodeNormals } from '../../mesh/directions.js';
import { extentOf } from '../../mesh/extent.js';
import { integralsOf, sizeOf } from '../../mesh/integrals.js';
import { join } from '../../mesh/parts.js';
import { type Triple, tripleAt } from '../../mesh/triple.js';
import { type Bounds, boundsOf, enclose, longestSide } from '../../mesh/vector.js';
import type { Work } from '../../numerics/work.js';
import { fittedFrom } from '../../solid/fit/fit.js';
import { FitFailure } from '../../solid/fit/flaws.js';
import type { ShapedSolid } from '../../solid/shaped-solid.js';
import { contactNodesOf } from '../../solid/virtual.js';
import { isOpen } from '../bath.js';
import { thresholdSizing } from '../resolution.js';
import { type Drop, piecesOf } from '../salvage.js';
import { grainNear, roomIn } from '../start/bath.js';
import { cuspsBeside } from './cusps.js';
import { blurredLiquid, finestLattice, MARGIN, WETS } from './whole-on-solid.js';

/** A surface whose normal is within this cosine of upright is a smooth height, which wide cells can follow. */
const LEVEL = 0.97;
/** In cells: beyond the menisci they widen by a factor e over so many. */
const WIDENING = 3;
/** Edges across the bath, where it is level. */
const ACROSS = 8;

const volumeOf = (drops: readonly Drop[]): number => drops.reduce((sum, { volume }) => sum + volume, 0);

/** Around what is steep or on a contact line, and as high as all the surfaces. */
function menisciOf(parents: readonly Drop[], solid: ShapedSolid): Bounds {
  const parts = parents.map(({ surface, bath }) => {
    if (!bath) return extentOf(surface);
    const [normals, onLine] = [nodeNormals(surface), contactNodesOf(surface, solid, bath.size)];
    const counts = (node: number): boolean => onLine[node] > 0 || Math.abs(normals[3 * node + 2]) < LEVEL;
    const steep = surface.points.filter((_, k) => counts(Math.floor(k / 3)));
    const [own, { low, high }] = [boundsOf(steep.length > 0 ? steep : surface.points), extentOf(surface)];
    return { low: own.low.with(2, low[2]), high: own.high.with(2, high[2]) };
  });
  return enclose(parts);
}

/** The volumes are the contour's, since the bath's is not held. Null if it cannot be meshed. */
export function* contourBath(parents: readonly Drop[], solid: ShapedSolid, sigma: number): Work<Drop[] | null> {
  const surfaces = parents.map(({ surface }) => surface);
  const { dimension } = surfaces[0].mesh.element;
  const [core, room, whole] = [menisciOf(parents, solid), roomIn(solid), enclose(surfaces.map(extentOf))];
  const warp = (cell: number, by: (beyond: number) => number) => {
    const [{ low, high }, width] = [grown(core, MARGIN * cell), WIDENING * cell];
    return (point: readonly number[]): Triple =>
      tripleAt(
        point.map((at, c) => {
          const edge = c < dimension - 1 ? Math.max(low[c], Math.min(high[c], at)) : at;
          return edge + width * by((at - edge) / width);
        }),
      );
  };
  const latticeOf = (cell: number): Lattice => {
    const [low, high] = [whole.low, whole.high].map(warp(cell, Math.asinh));
    return latticeAround(dimension, { low, high }, cell, MARGIN * cell, false);
  };
  const lattice = finestLattice(latticeOf, sigma, solid.grainIn(core));
  if (!lattice) return null;
  const { spacing, counts } = lattice;
  const [toSpace, toLattice] = [warp(spacing, Math.sinh), warp(spacing, Math.asinh)];
  const inside = grown(room, -2 * WETS * spacing);
  const inRoom = (at: Triple): Triple =>
    tripleAt(toSpace(at).map((value, c) => Math.max(inside.low[c], Math.min(inside.high[c], value))));
  const cusps = surfaces.flatMap((surface) => cuspsBeside(surface, solid, sigma));
  const field = yield* blurredLiquid(parents, solid, lattice, cusps, inRoom);
  const coarser = { ...lattice, spacing: 1.5 * spacing, counts: counts.map((count) => Math.ceil(count / 1.5)) };
  const sheets = yield* contour(coarser, yield* sampled(coarser, (x, y, z) => -field(x, y, z)));
  if (sheets.length === 0) return null;
  const { mesh, points } = join(sheets);
  const rough = { mesh, points: new Float64Array(points.length) };
  for (let node = 0; node < mesh.nodeCount; node++) rough.points.set(toSpace(tripleAt(points, node)), 3 * node);
  const longest = Math.max(3 * spacing, longestSide(whole) / ACROSS);
  const lengths = {
    ...thresholdSizing(2 * spacing, dimension),
    longest,
    grainAt: (point: Triple) => grainNear(solid, point, 4 * longest),
  };
  try {
    const surface = yield* fittedFrom(rough, (...at) => field(...toLattice(at)), solid, lengths, WETS * spacing);
    const pieces = surface ? piecesOf(surface, solid).filter(({ volume }) => sizeOf(volume, dimension) > sigma) : [];
    // A contour lies within a cell of the old surface, and no volume that is held would show one that does not.
    const slack = surfaces.reduce((sum, old) => sum + spacing * integralsOf(old).area, 0);
    if (!(Math.abs(volumeOf(pieces) - volumeOf(parents)) < slack)) return null;
    // Drops that the blur has only drawn the bath back from keep their shapes and volumes.
    const [open, drops] = [pieces.filter((piece) => isOpen(piece.surface, solid)), parents.filter(({ bath }) => !bath)];
    return open.length + drops.length === pieces.length ? [...open, ...drops] : pieces;
  } catch (error) {
    if (error instanceof FitFailure) return null;
    throw error;
  }
}
