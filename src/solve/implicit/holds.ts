// Motions that a step holds still, because only the mesh's own small errors would drive them: those that change
// nothing, and those that the drop's symmetry forbids.

import type { Potential } from '../../energy/gravity.js';
import type { Moment } from '../../energy/quadratic.js';
import type { Wetting } from '../../energy/wetting.js';
import { overRim } from '../../mesh/rim.js';
import type { Surface } from '../../mesh/surface.js';
import { cross, inner, lengthOf, plus, type Triple, times, tripleAt } from '../../mesh/triple.js';
import { gaussLegendre } from '../../numerics/gauss.js';
import type { Coating } from '../../solid/coating.js';
import { normalOf } from '../../solid/tracks.js';
import type { Body, SharpPhase } from '../body.js';
import type { Problem } from '../problem.js';
import { forbiddenMoments, independent, lastingSymmetries } from '../symmetry.js';

export interface Holds {
  /** The neutral ones come first. */
  moments: Moment[];
  neutral: number;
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
/** A rigid motion stays on the solid if it leaves it at less than this angle. */
const GRAZING = 1e-4;
/** A turn about an axis this near the centroid, in sizes, hardly moves the drop. */
const ON_AXIS = 0.1;
/** A motion keeps the volume if it sweeps less than this, in size³ for each size that it goes. */
const LEAKING = 0.01;
const RULE = gaussLegendre(3);
const MOST_PLACES = 400;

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
  wetting: Wetting | null,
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
  const contacts = wetting?.contacts ?? [];
  const stride = Math.ceil(contacts.length / 24);
  for (const [i, { track }] of contacts.entries()) {
    if (i % stride > 0 && !track.onEdge) continue;
    const at = tripleAt(surface.points, track.node);
    const normals = track.faces.map((face) => normalOf(face, at));
    if (track.onEdge && normals.length === 1) normals.push(track.direction);
    for (const normal of normals)
      extend(barred, [...normal, ...cross(times(plus(at, centroid, -1), 1 / size), normal)], GRAZING);
  }
  if (contacts.length > 0 && barred.length < 6) extend(barred, fluxOf(surface, centroid, size), LEAKING);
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

/** The directions in which the drop can slide with no change of energy. */
function neutralSlides(
  body: Body,
  wetting: Wetting | null,
  centroid: Triple,
  potential: Potential,
  problem: Problem,
): number[][] {
  const contacts = wetting?.contacts ?? [];
  if (wetting?.hysteretic) return [];
  const plane = problem.dimension === 2;
  const slides =
    wetting && problem.solid?.flatWall
      ? [...(potential.alongX === 0 ? [[1, 0, 0]] : []), ...(plane ? [] : [[0, 1, 0]])]
      : freeSlides(body, wetting, centroid, [potential.alongX, 0, potential.alongZ], plane);
  if (!wetting || slides.length === 0) return slides;

  const coatings = new Set<Coating>();
  for (const { track } of contacts) coatings.add(track.faces[0].coating);
  const { places, edge } = wetting.seen;
  const stride = 2 * Math.ceil(places.length / (2 * MOST_PLACES));
  const isSameAlong = ([x, y]: readonly number[]): boolean => {
    const [dx, dy] = [SHIFT * body.size * x, SHIFT * body.size * y];
    for (const { mean } of coatings) {
      for (let i = 0; i < places.length; i += stride) {
        const change =
          mean.cosineAt(places[i] + dx, places[i + 1] + dy) - mean.cosineAt(places[i] - dx, places[i + 1] - dy);
        if (Math.abs(change) > 2 * SHIFT * FAINT * problem.tolerance) return false;
      }
    }
    return true;
  };
  const candidates = edge ? [...slides, [edge[0], edge[1], 0].map((part) => part / Math.hypot(...edge))] : slides;
  const neutral: number[][] = [];
  for (const slide of candidates) {
    if (Math.hypot(...remainder(slide, slides)) < GRAZING && isSameAlong(slide)) extend(neutral, slide, 0.1);
  }
  return neutral;
}

export function holdsOf(
  body: Body<SharpPhase>,
  wetting: Wetting | null,
  centroid: Triple,
  potential: Potential,
  problem: Problem,
): Holds {
  const { phase, anchor, size, volume } = body;
  const wall = problem.solid?.flatWall;
  const pattern = wall && { at: (x: number, y: number): number => wall.mean.cosineAt(x, y) };
  const symmetries =
    problem.solid && !wall ? [] : lastingSymmetries(body, wetting?.seen.places ?? [], pattern ?? null, potential);
  const slides = phase.timeStep > SETTLING ? neutralSlides(body, wetting, centroid, potential, problem) : [];
  const neutral = slides.map(([x, y, z]): Moment => [x, y, 0, 0, z]);
  const moments = independent(neutral, forbiddenMoments(symmetries, problem.dimension));
  // Moments are taken about the centroid, so a dipole's goal is the way back to the anchor.
  const wayBack: Triple = [(anchor[0] - centroid[0]) / size, (anchor[1] - centroid[1]) / size, 0];
  const goals = moments.slice(neutral.length).map(([x, y]) => volume * inner([x, y, 0], wayBack));
  return { moments, neutral: neutral.length, goals, symmetries };
}
