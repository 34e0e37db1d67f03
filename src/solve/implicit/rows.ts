// The rows of a step beside the volume's. They hold motions that only the mesh's own small errors would drive: slides that
// change nothing, and those that the drop's symmetry forbids.

import type { Potential } from '../../energy/gravity.js';
import type { Moment } from '../../energy/quadratic.js';
import type { Motion, Wetting } from '../../energy/wetting.js';
import { extentOf } from '../../mesh/extent.js';
import { overRim } from '../../mesh/rim.js';
import type { Surface } from '../../mesh/surface.js';
import { cross, inner, lengthOf, plus, type Triple, times, tripleAt } from '../../mesh/triple.js';
import { gaussLegendre } from '../../numerics/gauss.js';
import { normalOf, type Track } from '../../solid/tracks.js';
import { mirrorsReached } from '../../solid/virtual.js';
import type { Body, SharpPhase } from '../body.js';
import type { Problem } from '../problem.js';
import { forbiddenMoments, independent, lastingSymmetries } from '../symmetry.js';

export interface Rows {
  /** The slides come first. */
  moments: Moment[];
  slides: number;
  /** The value that each forbidden moment is to come to. */
  goals: number[];
  symmetries: number[];
}

/** Time steps this long show that the drop has all but arrived. Before, the flow itself may shift its centroid. */
const SETTLING = 3;
/** A change of cos θ across the drop by less than this part of the tolerance does not move it. */
const FAINT = 0.01;
/** In units of the drop's size: the shift under which the pattern is to stay the same. */
const SHIFT = 0.05;
/** A rigid motion may be free if it leaves the solid at less than this angle, as on a mesh of a cone. Its force then tells. */
const GRAZING = 0.03;
/** A turn about an axis this near the centroid, in sizes, hardly moves the drop. */
const ON_AXIS = 0.1;
/** A motion keeps the volume if it sweeps less than this, in size³ for each size that it goes. */
const LEAKING = 0.01;
const RULE = gaussLegendre(3);
const UNMOVED = [1, 0, 0, 1];

/** What is left of a vector once its parts along some orthonormal ones are gone. */
function remainder(vector: readonly number[], basis: readonly (readonly number[])[]): number[] {
  const left = [...vector];
  for (const unit of basis) {
    const along = unit.reduce((sum, value, c) => sum + value * left[c], 0);
    for (let c = 0; c < left.length; c++) left[c] -= along * unit[c];
  }
  return left;
}

/** Adds to an orthonormal basis what is new in a vector, if that is longer than `least`. */
function extend(basis: number[][], vector: readonly number[], least: number): void {
  const left = remainder(vector, basis);
  const length = Math.hypot(...left);
  if (length > least) basis.push(left.map((value) => value / length));
}

/** The volume that each rigid motion of the free surface would sweep, over size². A meniscus cannot slide up its well. */
function fluxOf(surface: Surface, centroid: Triple, size: number): number[] {
  let [area, moment]: Triple[] = [
    [0, 0, 0],
    [0, 0, 0],
  ];
  overRim(surface, RULE, Infinity, (point, weight) => {
    const [arm, tangent] = [times(plus(tripleAt(point, 0), centroid, -1), 1 / size), tripleAt(point, 1)];
    // By Stokes's theorem; in 2D the line has unit length, and no ends that count.
    const plane = surface.mesh.element.dimension === 2;
    area = plus(area, cross(arm, tangent), plane ? weight : weight / (2 * size));
    moment = plus(moment, tangent, (-weight * inner(arm, arm)) / (plane ? 2 : 2 * size));
  });
  return [...area, ...moment];
}

/** A basis of the centroid's velocities, under the rigid motions that keep the line on the solid and cost no height. */
function freeSlides(
  { surface, size }: Body,
  tracks: readonly Track[],
  centroid: Triple,
  slope: Triple,
  plane: boolean,
): number[][] {
  const barred: number[][] = [];
  if (lengthOf(slope) > 0) extend(barred, [...times(slope, 1 / lengthOf(slope)), 0, 0, 0], GRAZING);
  for (const c of plane ? [1, 3, 5] : [])
    extend(
      barred,
      [0, 1, 2, 3, 4, 5].map((k) => (k === c ? 1 : 0)),
      GRAZING,
    );
  const stride = Math.ceil(tracks.length / 24);
  for (const [i, track] of tracks.entries()) {
    if (i % stride > 0 && !track.onEdge) continue;
    const at = tripleAt(surface.points, track.node);
    const normals = track.faces.map((face) => normalOf(face, at));
    if (track.onEdge && normals.length === 1) normals.push(track.direction);
    for (const normal of normals)
      extend(barred, [...normal, ...cross(times(plus(at, centroid, -1), 1 / size), normal)], GRAZING);
  }
  if (tracks.length > 0 && barred.length < 6) extend(barred, fluxOf(surface, centroid, size), LEAKING);
  const slides: number[][] = [];
  for (let c = 0; c < 3; c++) {
    const motion = remainder(
      [0, 1, 2, 3, 4, 5].map((k) => (k === c ? 1 : 0)),
      barred,
    );
    extend(slides, motion.slice(0, 3), ON_AXIS ** 2);
  }
  return slides;
}

/** Compares the pattern along the line with itself, under motions about the anchor. It is set up on first use. */
function likenessOf(
  { surface, anchor, size }: Body,
  wetting: Wetting,
): (motion: Omit<Motion, 'origin'>, within: number) => boolean {
  let isAlike: ReturnType<Wetting['likeness']> | undefined;
  return ({ map, shift }, within) => {
    const [[x, y], { low, high }] = [anchor, extentOf(surface)];
    const reach = size + Math.max(x - low[0], high[0] - x, y - low[1], high[1] - y);
    isAlike ??= wetting.likeness({ low: [x - reach, y - reach, low[2]], high: [x + reach, y + reach, high[2]] });
    return isAlike({ map, origin: anchor, shift }, within);
  };
}

/** The directions in which the drop can slide with no change of energy. */
function neutralSlides(
  body: Body,
  { hysteretic, tracks, edge, room }: Wetting,
  isAlike: ReturnType<typeof likenessOf>,
  centroid: Triple,
  potential: Potential,
  problem: Problem,
): number[][] {
  if (hysteretic || body.bath) return [];
  const plane = problem.dimension === 2;
  const touches = problem.solid && body.surface.mesh.rim.length > 0;
  const [cutInX, cutInY] = room ? mirrorsReached(extentOf(body.surface), room) : [];
  const slides =
    touches && (problem.solid?.flatWall || room)
      ? [...(potential.alongX === 0 && !cutInX ? [[1, 0, 0]] : []), ...(plane || cutInY ? [] : [[0, 1, 0]])]
      : freeSlides(body, tracks, centroid, [potential.alongX, 0, potential.alongZ], plane);
  if (!touches || slides.length === 0) return slides;

  const isSameAlong = (slide: readonly number[]): boolean =>
    isAlike({ map: UNMOVED, shift: times(slide, SHIFT * body.size) }, 2 * SHIFT * FAINT * problem.tolerance);
  const candidates = edge ? [...slides, edge.map((part) => part / Math.hypot(...edge))] : slides;
  const neutral: number[][] = [];
  for (const slide of candidates) {
    if (Math.hypot(...remainder(slide, slides)) < GRAZING && isSameAlong(slide)) extend(neutral, slide, 0.1);
  }
  return neutral;
}

export function rowsOf(
  body: Body<SharpPhase>,
  wetting: Wetting,
  centroid: Triple,
  potential: Potential,
  problem: Problem,
): Rows {
  const { phase, anchor, size, volume } = body;
  const isAlike = likenessOf(body, wetting);
  const symmetries =
    problem.solid && !problem.solid.flatWall
      ? []
      : lastingSymmetries(body, (map, within) => isAlike({ map, shift: [0, 0] }, within), potential);
  const slides =
    phase.timeStep > SETTLING && !phase.drawn
      ? neutralSlides(body, wetting, isAlike, centroid, potential, problem)
      : [];
  const neutral = slides.map(([x, y, z]): Moment => [x, y, 0, 0, z]);
  const moments = independent(neutral, forbiddenMoments(symmetries, problem.dimension));
  // Moments are taken about the centroid, so a dipole's goal is the way back to the anchor.
  const wayBack: Triple = [(anchor[0] - centroid[0]) / size, (anchor[1] - centroid[1]) / size, 0];
  const goals = moments.slice(neutral.length).map(([x, y]) => volume * inner([x, y, 0], wayBack));
  return { moments, slides: neutral.length, goals, symmetries };
}
