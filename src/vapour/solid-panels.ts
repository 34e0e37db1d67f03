// Panels on a shaped solid, wet or dry. Their double layer is what keeps the vapour from passing through it.

import { grown } from '../mesh/bounds-tree.js';
import type { Surface } from '../mesh/surface.js';
import { apart, between, cross, inner, lengthOf, minus, plus, type Triple, times, unit } from '../mesh/triple.js';
import { boundsOf, enclose, longestSide } from '../mesh/vector.js';
import { boundsOfPiece } from '../solid/block.js';
import { ShapedSolid } from '../solid/shaped-solid.js';
import type { Solid } from '../solid/solid.js';
import { withFarArraysSmoothed } from './far-arrays.js';
import { contourGraded, type Lattice, MOST_LEVELS } from './octree.js';
import { PANEL, type Panels } from './panels.js';
import type { Resolution } from './resolution.js';
import { gradingFor, wishesOf } from './solid-sizes.js';

/** In its widths: a panel's target lies this far inside the solid. Any less, and f32 would blur which side it is on. */
const DEPTH = 1e-3;
/** In the liquid's extents: the lattice's side, however small its cells should be. */
const LEAST_REACH = 16;
/** Of its diagonal's square: a panel with less area has collapsed. */
const LEAST_AREA = 1e-6;

/** Whether the solid is the half-space z < 0 with only things on top of it. That half-space is then a mirror. */
export function hasMirror(solid: Solid | null): boolean {
  if (!(solid instanceof ShapedSolid)) return solid !== null;
  const { wall } = solid.plan;
  return !!wall && !wall.shape && solid.parts.pieces.every((piece) => !piece.cut || boundsOfPiece(piece).low[2] >= 0);
}

/**
 * Its cells stay where they are while the liquid changes little, so that the rates change smoothly. The liquid's foot is
 * a third of the way through a cell of every size, which keeps the ground clear of the planes of nodes.
 */
function latticeFor(surfaces: readonly Surface[], smallest: number, reach: number): Lattice {
  const box = enclose(surfaces.map(({ points }) => boundsOf(points)));
  const extent = longestSide(box);
  const unit = 2 ** (Math.round(2 * Math.log2(Math.max(smallest, (LEAST_REACH * extent) / 2 ** MOST_LEVELS))) / 2);
  const levels = Math.min(MOST_LEVELS, Math.ceil(Math.log2((2 * reach * extent) / unit)));
  const step = unit * 2 ** Math.max(0, Math.round(Math.log2(extent / (4 * unit))));
  const foot = between(box.low, box.high).with(2, box.low[2]);
  const origin = foot.map((at) => step * Math.round(at / step) - (unit * 2 ** levels * (1 + (levels % 2))) / 3);
  return { origin: origin as Triple, unit, levels };
}

const vectorArea = (a: number[], b: number[], c: number[]): Triple => times(cross(minus(b, a), minus(c, a)), 0.5);

/** The quadrilateral is folded along the diagonal that leaves its halves most alike. */
function addQuadrilateral(corners: number[][], panels: Panels): void {
  const distinct = corners.filter((corner, k) => corner !== corners[(k + 1) % 4]);
  if (distinct.length < 3) return;
  const [p, q, r, s = r] = distinct;
  const turns =
    s !== r && inner(vectorArea(q, r, s), vectorArea(q, s, p)) > inner(vectorArea(p, q, r), vectorArea(p, r, s));
  const [a, b, c, d] = turns ? [q, r, s, p] : [p, q, r, s];
  const [first, second] = [vectorArea(a, b, c), vectorArea(a, c, d)];
  const area = lengthOf(first) + lengthOf(second);
  const diagonal = Math.max(apart(a, c), apart(b, d));
  if (!(area > LEAST_AREA * diagonal ** 2)) return;
  const centroid = times(plus(plus(a, c), between(b, d, lengthOf(second) / area)), 1 / 3);
  const normal = unit(lengthOf(first) >= lengthOf(second) ? first : second);
  const target = plus(centroid, normal, inner(minus(a, centroid), normal) - (DEPTH * area) / diagonal);
  const at = panels.add();
  for (const [k, point] of [a, b, c, d].entries()) panels.values.set(point, at + 3 * k);
  panels.values.set(target, at + PANEL.target);
}

export function addSolidPanels(
  surfaces: readonly Surface[],
  whole: ShapedSolid,
  resolution: Resolution,
  resolutionOf: (drop: number) => Resolution,
  panels: Panels,
): void {
  const mirrored = hasMirror(whole);
  const near = surfaces.map(({ points }) => {
    const box = boundsOf(points);
    return grown(box, resolution.solidDetail * longestSide(box));
  });
  const solid = withFarArraysSmoothed(whole, enclose(near));
  const wishes = surfaces.flatMap((surface, drop) => wishesOf(surface, solid, near[drop], resolutionOf(drop)));
  const smallest = wishes.reduce((least, { size }) => Math.min(least, size), Infinity);
  const lattice = latticeFor(surfaces, smallest, resolution.solidReach);
  const grading = gradingFor(surfaces, wishes, solid, mirrored, resolution);
  for (const corners of contourGraded(solid, lattice, grading)) {
    if (mirrored) for (const corner of corners) if (corner[2] < DEPTH * lattice.unit) corner[2] = 0;
    // A panel on the mirror cancels with its image.
    if (!mirrored || corners.some((corner) => corner[2] > 0)) addQuadrilateral(corners, panels);
  }
}
