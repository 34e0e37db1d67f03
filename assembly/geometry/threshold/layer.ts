// The nodes of the surface in hand that feel the flat wall, and its term in the field along their lines.

import { ask } from '../host';
import { sumOver } from '../loops';
import { Ints, local, Reals, record, take, zeros } from '../memory';
import { greater, lesser, pointAt } from '../points';
import { dimension, inHand, nodeCount, onRim, points } from '../surface';
import { land } from './landing';
import { findNearby } from './nearby';
import { addTerms, valueOf } from './series';
import { distribution, prepareWedges, selectWall, WALL_REACH, wallTerm } from './wall';

/** The host's functions after the advancing and the receding cosine at (x, y): their mean, and the receding one unsmoothed. */
const MEAN = 2;
const BARE = 3;
/** A film lies along the wall, is thinner than the second figure and further from the contact line than the third, in σ. */
const PARALLEL = 0.95;
const THICKEST = 1.5;
const INLAND = 2.5;
/** The field must fall this far below the level, so that the hole is wide enough to last. */
const TEARING_MARGIN = 0.05;
/** In σ. Higher up, a node moves by under a fiftieth of σ for a change of the cosine by a tenth. */
const FOLLOWING = 2;
/** A node whose root lies under the wall keeps this part of its height. As in src/solve/threshold/follow.ts. */
const GROUNDED = 1e-3;

@unmanaged
export class Layer {
  sigma: f64;
  largestCosine: f64;
  /** Those of the contact line come first, in their order along it. */
  nodes: Ints;
  count: i32;
  rimCount: i32;
  spans: Reals;
  /** The samples of a line, where they lie on it, and the matrix that takes them to a series. */
  samples: i32;
  at: Reals;
  fit: Reals;
  /** The heat field along each member's mirror image. 0 for the classic wall, which has no use for it. */
  mirrored: Reals;
  /** For each member: the value from the contact line that its term was made for; and then each one's term. */
  composed: Reals;
  twoAngles: i32;

  @inline get classic(): bool { return this.mirrored.address == 0; }
  @inline get terms(): Reals { return this.composed.from(this.count); }

  /** In units of σ. */
  @inline
  heightAt(member: i32, t: f64): f64 {
    return (points[3 * this.nodes[member] + 2] + t * this.spans[3 * this.nodes[member] + 2]) / this.sigma;
  }

  cosineAt(side: i32, member: i32, t: f64): f64 {
    const from = pointAt(points, this.nodes[member]), span = pointAt(this.spans, this.nodes[member]);
    return greater(-this.largestCosine, lesser(this.largestCosine, ask(side, from.x + t * span.x, from.y + t * span.y)));
  }
}

export function makeLayer(
  sigma: f64, largestCosine: f64, nodes: Ints, count: i32, rimCount: i32, spans: Reals, samples: i32, at: Reals, fit: Reals,
  mirrored: Reals, composed: Reals, twoAngles: bool,
): Layer {
  const made = record<Layer>();
  made.sigma = sigma; made.largestCosine = largestCosine;
  made.nodes = nodes; made.count = count; made.rimCount = rimCount; made.spans = spans;
  made.samples = samples; made.at = at; made.fit = fit;
  made.mirrored = mirrored; made.composed = composed; made.twoAngles = <i32>twoAngles;
  return made;
}

/** Lists the contact line of some nodes in order, and then the others whose lines come within the wall's reach. */
export function findMembers(spans: Reals, nodes: Ints, count: i32, sigma: f64, members: Ints): i32 {
  const among = zeros<bool>(nodeCount), rim = inHand.rim;
  let found = 0;
  for (let i = 0; i < count; i++) among[nodes[i]] = true;
  for (let i = 0; i < 3 * inHand.rimEdges; i++) if (i % 3 < dimension - 1 && among[rim[i]]) members[found++] = rim[i];
  for (let i = 0; i < count; i++) {
    if (points[3 * nodes[i] + 2] - abs(spans[3 * nodes[i] + 2]) < WALL_REACH * sigma && !onRim[nodes[i]]) members[found++] = nodes[i];
  }
  return found;
}

/** Writes the members' own vectors, as mirrored in the wall. */
export function mirror(vectors: Reals, members: Ints, count: i32, images: Reals): void {
  for (let i = 0; i < count; i++) {
    const own = pointAt(vectors, members[i]);
    pointAt(images, i).set(own.x, own.y, -own.z);
  }
}

/** The member that is landing, and the field that it lands in. */
let layer = changetype<Layer>(0);
let member = 0;
let series = changetype<Reals>(0);
let level: f64 = 0;

function cosineOfMember(side: i32, t: f64): f64 {
  return layer.cosineAt(side, member, t);
}

function excessOfMember(cosine: f64, t: f64): f64 {
  const count = layer.samples, beta = selectWall(layer.classic, cosine);
  const image = beta == 0 ? 0 : beta * valueOf(layer.mirrored.from(member * count), count, t);
  return valueOf(series.from(layer.nodes[member] * count), count, t) + image + wallTerm(layer.heightAt(member, t)) - level;
}

@unmanaged
class Composition {
  layer: Layer;
  fromLine: Reals;
}

/** A line has at most 16. */
const samples = local<Reals>(8 * 16);

/** Makes the terms anew where a member's value from the contact line has changed. */
function composeRange(from: i32, to: i32, job: Composition): f64 {
  const own = job.layer, count = own.samples, classic = own.classic;
  for (let i = from; i < to; i++) {
    const value = job.fromLine[i], term = own.terms.from(i * count);
    if (value == own.composed[i]) continue;
    own.composed[i] = value;
    const beta = classic ? 0 : selectWall(false, value);
    for (let k = 0; k < count; k++) {
      if (classic) selectWall(true, own.cosineAt(MEAN, i, own.at[k]) + value);
      samples[k] = wallTerm(own.heightAt(i, own.at[k]));
    }
    for (let k = 0, weights = own.fit; k < count; k++, weights = weights.from(count)) {
      let sum = classic ? 0 : beta * own.mirrored[i * count + k];
      for (let j = 0; j < count; j++) sum += weights[j] * samples[j];
      term[k] = sum;
    }
  }
  return 0;
}

/** Where the term is made again, the line's values have changed a little, and only the low members feel that. */
function followLine(own: Layer, values: Reals, fromLine: Reals): void {
  const low = take<i32>(own.count), means = take<f64>(own.count);
  let count = 0;
  for (let i = 0; i < own.count; i++) if (own.heightAt(i, 0) < FOLLOWING) low[count++] = own.nodes[i];
  findNearby(own.nodes, own.rimCount, values, low, count, take<f64>(count), means);
  for (let i = 0, next = 0; i < own.count; i++) fromLine[i] = own.heightAt(i, 0) < FOLLOWING ? means[next++] : own.composed[i];
}

@unmanaged
class Landed {
  /** 1 if the term depends on the level, through the angles that the contact line takes. */
  followsLevel: i32;
  /** (node, least, most) for each node that may not go just anywhere. */
  limits: Reals;
  limitCount: i32;
}

/**
 * Adds the wall's term for a level near `near`. Unless it is the `first`, it takes the place of the last. `step` and
 * `frozen` are as for `land`.
 */
export function addWall(own: Layer, field: Reals, near: f64, step: f64, frozen: bool, first: bool): Landed {
  const landed = record<Landed>(), job = record<Composition>(), values = take<f64>(own.rimCount), count = own.count;
  if (first) for (let i = 0; i < count; i++) own.composed[i] = NaN;
  else addTerms(field, own.samples, own.nodes, count, own.terms, -1);
  layer = job.layer = own;
  series = field;
  level = near;
  landed.limits = take<f64>(3 * count);
  landed.limitCount = 0;
  let follows = false, least: f64 = Infinity, most: f64 = -Infinity;
  for (member = 0; member < own.rimCount; member++) {
    const landing = land(cosineOfMember, excessOfMember, step, own.twoAngles != 0, frozen);
    if (landing.least >= 0 || landing.most <= 0 || landing.cosine != landing.advancing) follows = true;
    if (landing.least > -1 || landing.most < 1) pointAt(landed.limits, landed.limitCount++).set(own.nodes[member], landing.least, landing.most);
    // The wedge takes the line's own angles. The classic wall takes the pattern under each sample, shifted as they are.
    values[member] = landing.cosine - (own.classic ? own.cosineAt(MEAN, member, landing.at) : 0);
    least = lesser(least, values[member]);
    most = greater(most, values[member]);
  }
  for (let i = own.rimCount; dimension == 3 && i < count; i++) {
    const node = own.nodes[i], ground = ((GROUNDED - 1) * points[3 * node + 2]) / own.spans[3 * node + 2];
    if (abs(ground) < 1) pointAt(landed.limits, landed.limitCount++).set(node, ground < 0 ? ground : -1, ground > 0 ? ground : 1);
  }
  job.fromLine = take<f64>(count);
  if (least == most) for (let i = 0; i < count; i++) job.fromLine[i] = least;
  else if (first) findNearby(own.nodes, own.rimCount, values, own.nodes, count, take<f64>(count), job.fromLine);
  else followLine(own, values, job.fromLine);
  landed.followsLevel = <i32>((follows || least != most) && (!own.classic || own.twoAngles != 0));
  if (own.classic) composeRange(0, count, job);
  else {
    prepareWedges(least, most);
    sumOver(count, 20 * <f64>own.samples, job, composeRange);
  }
  addTerms(field, own.samples, own.nodes, count, own.terms, 1);
  return landed;
}

/**
 * A thin film tears over a patch that repels it, and lasts over one that holds it. That is settled on the wall under the
 * film, where no target line looks. So this asks whether the field there, under an even film of a node's height, is
 * below the level or above it. Lists such nodes in `thin`, those that last as their complement, and returns how many.
 */
export function findFilm(own: Layer, normals: Reals, near: f64, thin: Ints): i32 {
  const lasts = take<bool>(own.count);
  let count = 0;
  for (let i = 0; i < own.count; i++) {
    const node = own.nodes[i], height = own.heightAt(i, 0);
    if (height > THICKEST || normals[3 * node + 2] < PARALLEL) continue;
    const beta = selectWall(own.classic, ask(BARE, points[3 * node], points[3 * node + 1]));
    const excess = (1 + beta) * (distribution(height) - 0.5) + wallTerm(0) - near;
    if (excess > -TEARING_MARGIN && excess <= 0) continue;
    lasts[count] = excess > 0;
    thin[count++] = node;
  }
  if (count == 0) return 0;
  const distances = take<f64>(count);
  findNearby(own.nodes, own.rimCount, changetype<Reals>(0), thin, count, distances, changetype<Reals>(0));
  let inland = 0;
  for (let i = 0; i < count; i++) if (distances[i] > INLAND * own.sigma) thin[inland++] = lasts[i] ? ~thin[i] : thin[i];
  return inland;
}
