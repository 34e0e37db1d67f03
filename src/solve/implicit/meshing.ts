// The mesh on which an implicit step is taken: as fine along the contact line as the pattern there, and coarse inland.

import { distanceToBounds } from '../../mesh/bounds-tree.js';
import type { Sizing } from '../../mesh/edit/sizing.js';
import { extentOf } from '../../mesh/extent.js';
import { sizeOf } from '../../mesh/integrals.js';
import { leastJacobian } from '../../mesh/normals.js';
import { smallestFoot } from '../../mesh/proximity.js';
import { type Scope, withScratch } from '../../mesh/scope.js';
import type { Surface } from '../../mesh/surface.js';
import { enclose, longestSide } from '../../mesh/vector.js';
import { onCoating } from '../../solid/coating.js';
import type { Solid } from '../../solid/solid.js';
import { facesNear, facesUnder } from '../../solid/tracks.js';
import { imagesOf } from '../../solid/virtual.js';
import { type Body, DENSE_FEATURE, FEATURE_RANGE, hasDenseLine, type SharpPhase } from '../body.js';
import { holdsItsVolume, isSoundOn } from '../contact/motion.js';
import { blunted } from '../contact/needles.js';
import { remeshedIfNeeded, remeshedOn, tryRemeshOn } from '../contact/remeshing.js';
import type { Problem } from '../problem.js';
import { contactGap } from '../resolution.js';
import { foldOf } from '../topology/closures/creases.js';
import { standsOnMany } from '../topology/closures/lines.js';
import { SMALLEST_FOOT } from '../topology/outlook.js';
import { longestNear, misfitsOf, type Spot } from './misfits.js';
import { textureOf } from './system.js';

/** From one refinement to the next. Every error then falls by half or more, so the last change bounds what is left. */
const CORNER_RATIO = 2;
const BULK_RATIO = 1.35;
const LEAST_GROWTH = 1.2;
export const MOST_REFINEMENTS = 9;
/** Edges this many times closer across the line than along it are bands, which give it little detail. */
const BANDED = 4;
/** Edges of the line, in features: a pinned line then has four nodes to each, and more where it turns. */
const PER_FEATURE = 0.5;
const AT_CORNERS = 0.25;
/** In the solid's grains. Among many posts the line parts from their edges in turns that would fold longer edges. */
const AT_SOLID_EDGES = { few: 0.5, many: 0.25 };
/** In units of the drop's size: a surface this narrow from line to line is a ribbon. */
const RIBBON = 0.5;
/** A bath's longest edges: so many across it, and this part of their distance from a solid that it does not touch. */
const [ACROSS_A_BATH, BESIDE_A_SOLID] = [4, 0.6];
/** In units of the drop's size. Finer textures get two nodes to a feature, which bounds their cost. */
const AFFORDABLE_EDGE = 1 / 60;

/**
 * The mesh is looked at once the surface has moved by this part of the shortest edges. A new mesh shifts the surface by
 * less, so its settling back calls for no other.
 */
const RECHECKED_AFTER = 0.5;

/** Least Jacobians, relative to a flat element's: that which calls for a look, and that at which a mesh has given way. */
const WORN = { looked: 0.25, lost: 0.1 };

/** The finest detail that the pattern gives a contact line near a place. A lone thin feature gives it little. */
function featuresOf(
  memory: Scope,
  body: Body,
  { solid, dimension }: Problem,
): (x: number, y: number, z: number) => number {
  const texture = textureOf(body, dimension);
  return (x, y, z) => {
    if (!solid) return Infinity;
    const coating = solid.flatWall ?? facesNear(solid, x, y, z, body.size)[0]?.coating;
    const grain = coating && texture.grainAt(memory, coating, ...onCoating(coating, [x, y, z]));
    if (!grain) return Infinity;
    const lone = FEATURE_RANGE[0] * body.size;
    if (grain.across < grain.along / BANDED) return Math.min(grain.along, Math.max(grain.narrowest, BANDED * lone));
    const feature = Math.min(grain.along, Math.max(grain.narrowest, Math.min(grain.along / BANDED, lone)));
    // A line among many features can hang on any of them, so those up to twice as wide are dense too.
    const dense = DENSE_FEATURE * body.size;
    return grain.crowded && feature < 2 * dense ? Math.min(feature, (dense + feature) / 3) : feature;
  };
}

function sizingOf(
  memory: Scope,
  body: Body<SharpPhase>,
  problem: Problem,
  onFeature: (feature: number) => void,
): Sizing {
  const { surface, size, volume, phase, bath } = body;
  const { dimension, gravity, solid } = problem;
  const level = phase.refinement + (problem.firstLevel ?? 0);
  const bulk = BULK_RATIO ** -level;
  const extent = longestSide(extentOf(surface));
  const whole = bath
    ? Math.min(extent / 2, gravity?.capillaryLength ?? Infinity)
    : sizeOf(volume * imagesOf(surface, solid), dimension);
  // A foot that has collapsed is about to be closed, and is not worth a mesh of its own size.
  // In 2D the two sides of a thin plate in a bath are no foot.
  const narrowest = bath && dimension === 2 ? 2 * Math.PI * size : smallestFoot(surface);
  const foot = Math.max(SMALLEST_FOOT * contactGap(size, problem), narrowest);
  // The measured angle needs the meniscus resolved, and the foot. In 3D a small foot shows in the line's curvature.
  const onRim = Math.min(
    0.45 * whole,
    0.6 * (gravity?.capillaryLength ?? Infinity),
    dimension === 2 ? foot / 10 : Infinity,
  );
  const many = standsOnMany(surface, problem.solid);
  const atEdges = AT_SOLID_EDGES[many ? 'many' : 'few'] * (problem.solid?.grainIn(extentOf(surface)) ?? Infinity);
  const corner = hasDenseLine(body)
    ? Math.max(AT_CORNERS * body.feature, Math.min(body.feature, AFFORDABLE_EDGE * size))
    : 0.1 * size;
  const featureAt = featuresOf(memory, body, problem);
  const forFeature = (feature: number): number => {
    if (dimension === 2 || feature > DENSE_FEATURE * size)
      return Math.min(onRim, feature > size ? Infinity : Math.max(feature, 0.1 * size)) * bulk;
    return Math.min(onRim, Math.max(PER_FEATURE * feature, Math.min(feature, AFFORDABLE_EDGE * size))) * bulk;
  };
  // A bath flattens away from its lines, so there its edges grow with the distance, and more slowly on each finer mesh.
  const longest = (bath ? Math.max(0.6 * size, extent / ACROSS_A_BATH) : 0.6 * whole) * bulk;
  let misfits: Spot[] | undefined;
  return {
    longest,
    growth: bath ? bulk : 1,
    longestAt: bath && solid ? longestBeside(surface, solid, size, longest) : undefined,
    longestOnRim: (x, y, z = 0) => {
      if (bath && solid && facesNear(solid, x, y, z, size).every(({ virtual }) => virtual)) return longest;
      const feature = featureAt(x, y, z);
      onFeature(feature);
      misfits ??= phase.coarser && !phase.following ? misfitsOf(phase.coarser, body, problem) : [];
      return Math.min(forFeature(feature), longestNear(misfits, x, y, z));
    },
    shortest: Math.min(
      Math.min(corner, atEdges) / (phase.following ? BULK_RATIO : CORNER_RATIO) ** level,
      many ? Infinity : (foot / 14) * bulk,
    ),
    turn: 0.5 * bulk,
    depth: Infinity,
    shaped: solid?.flatWall === null,
    ribbon: solid?.flatWall === null ? RIBBON * size : 0,
  };
}

/** A level bath has no cause for short edges, but a solid that comes up to it would pass unseen between long ones. */
function longestBeside(surface: Surface, solid: Solid, size: number, longest: number): Sizing['longestAt'] {
  const { parts, names } = solid;
  const touched = new Set(facesUnder(surface, solid, size).flatMap((faces) => faces.map(({ owner }) => owner)));
  const owners = [...names.keys()].filter(
    (owner) => parts?.centerOf(owner) && !parts.isCut(owner) && !touched.has(owner),
  );
  if (!parts || owners.length === 0) return undefined;
  const [distanceTo, around] = [parts.distanceTo(owners), enclose(owners.map((owner) => parts.boundsOf(owner)))];
  const least = Math.min(size / 2, ...owners.map((owner) => parts.grainOf(owner)));
  return (x, y, z) =>
    BESIDE_A_SOLID * distanceToBounds(around, x, y, z) > longest
      ? longest
      : Math.max(least, BESIDE_A_SOLID * distanceTo([x, y, z]));
}

/** Inland and along the line, either of which may hold the error. */
function isFiner({ mesh }: Surface, { mesh: old }: Surface): boolean {
  const alongLine = old.element.dimension === 2 || mesh.rim.length >= LEAST_GROWTH * old.rim.length;
  return alongLine && mesh.nodeCount >= LEAST_GROWTH * old.nodeCount;
}

/** A new mesh, with the needles of the line drawn back. Null where there is none, or that leaves a fold. */
function bluntMesh(surface: Surface, sizing: Sizing, { solid, dimension }: Problem, size: number): Surface | null {
  const blunt = solid && !solid.flatWall && dimension === 3 ? blunted(surface, solid, size) : surface;
  const fresh = blunt === surface ? null : remeshedOn(blunt, sizing, solid, size);
  return fresh && isSoundOn(fresh, solid, size, Infinity) ? fresh : null;
}

/** The body, on a new mesh if it needs one. Null if no sound mesh can be had. */
export function wellMeshed(body: Body<SharpPhase>, problem: Problem): Body<SharpPhase> | null {
  return withScratch((memory) => meshedIn(memory, body, problem));
}

function meshedIn(memory: Scope, body: Body<SharpPhase>, problem: Problem): Body<SharpPhase> | null {
  const { surface, phase, size } = body;
  let finest = FEATURE_RANGE[1] * size;
  const sizing = sizingOf(memory, body, problem, (feature) => {
    finest = Math.min(finest, feature);
  });
  const jacobian = leastJacobian(surface);
  const worn = jacobian < WORN.lost;
  const forced = worn || phase.steps === 0;
  if (!forced && jacobian > WORN.looked && phase.travel * size < RECHECKED_AFTER * sizing.shortest) return body;
  const made =
    bluntMesh(surface, sizing, problem, size) ??
    (forced ? tryRemeshOn : remeshedIfNeeded)(surface, sizing, problem.solid, size);
  const fresh = made ?? surface;
  // The change between two meshes says nothing of the error unless the second is finer.
  const alike = phase.steps === 0 && !phase.following && !isFiner(fresh, surface);
  if (alike && !made) return { ...body, doubt: body.doubt ?? { cause: 'costly', at: foldOf(surface).slice(0, 2) } };
  if (alike && phase.refinement < MOST_REFINEMENTS) {
    const finer = wellMeshed({ ...body, phase: { ...phase, refinement: phase.refinement + 1 } }, problem);
    // Where that one would fold, this one does if it is finer inland.
    if (finer?.surface !== surface || fresh.mesh.nodeCount < LEAST_GROWTH * surface.mesh.nodeCount) return finer;
  }
  if (worn && phase.steps > 0 && leastJacobian(fresh) < WORN.lost) return null;
  if (fresh === surface && phase.steps > 0) return { ...body, feature: finest, phase: { ...phase, travel: 0 } };
  const sound = [fresh, surface].find(
    (each) => isSoundOn(each, problem.solid, size, Infinity) && holdsItsVolume(each, body.volume, problem.solid),
  );
  return sound ? { ...body, surface: sound, feature: finest, phase: { ...phase, travel: 0 } } : null;
}
