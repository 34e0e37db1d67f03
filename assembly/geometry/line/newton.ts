// One linearly implicit step of volume-preserving mean curvature flow: (H + M/τ)·δ = −gradient, with each node of the
// contact line on the graph of its resistance. A semi-smooth Newton method finds which piece of its graph each is on.

import { factor } from '../factor';
import { Held, solveHeld } from '../held';
import { Ints, mark, Reals, release, take, zeros } from '../memory';
import { meanUpTo } from '../pattern/profile';
import { greater, lesser } from '../points';
import { solveDown, solveUp } from '../solve';
import { dimension, nodeCount } from '../surface';
import { Line, NO_SIDE } from './contacts';
import { Resistance, restUnder } from './resistance';

/** The choice of pieces settles in a few rounds. One that has not is still a way downhill, and the next step goes on. */
const MOST_ROUNDS = 8;
/** It has settled once no node is off its graph by more than this part of the line's longest move. */
const SETTLED = 0.03;
/** A node starts on a jump that lies within about a thousandth of the size. */
const NEARBY_STIFFNESS: f64 = 100;
/** The stiffness of the softest motion that matters, over that of the whole drop. */
const SOFTEST = 1e-3;

/** Each node of the line: the piece of its graph that it is thought to end on, where on that, and the liquid's pull. */
let pieces = changetype<Ints>(0);
let places = changetype<Reals>(0);
let pulls = changetype<Reals>(0);

/** About the most stiffness with which the surface holds one node in place. */
@inline
function aloneOn(line: Line): f64 {
  return dimension == 3 ? 2 : 4 / line.size;
}

@inline
function resistanceAt(line: Line, i: i32): Resistance {
  return changetype<Resistance>(line.contacts[i].resistance);
}

/** A node starts where it is: on a jump, if it lies at one that can take its pull. */
function startPieces(line: Line, force: Reals): void {
  pieces = take<i32>(line.count);
  places = zeros<f64>(line.count);
  pulls = take<f64>(line.count);
  for (let i = 0; i < line.count; i++) {
    const contact = line.contacts[i];
    pulls[i] = force[contact.node];
    pieces[i] = resistanceAt(line, i).pieceFor(0, pulls[i], (NEARBY_STIFFNESS * contact.length) / line.size);
  }
}

/** Writes the line through each piece into the system's diagonal and force. */
function linearise(line: Line, eased: bool, diagonal: Reals, force: Reals): void {
  for (let i = 0; i < line.count; i++) {
    const contact = line.contacts[i], resistance = resistanceAt(line, i), slope = eased ? resistance.easing : 0;
    const place = greater(resistance.easesFrom, lesser(resistance.easesTo, places[i])), easesHere = place == places[i];
    diagonal[contact.node] = contact.curvature + resistance.slopeOf(pieces[i]) + (easesHere ? slope : 0);
    force[contact.node] = pulls[i] - resistance.forceOn(pieces[i], 0) - (easesHere ? 0 : slope * place);
  }
}

/**
 * Brings each node from its line back to its graph, and returns whether all were on it already, near enough. From a
 * level piece a node keeps its force, and so stops at the next jump; from a jump it keeps its place, and so leaves by
 * no more than it could alone.
 */
function updatePieces(line: Line, offsets: Reals, slack: f64): bool {
  const alone = aloneOn(line);
  let longest: f64 = 0, worst: f64 = 0;
  for (let i = 0; i < line.count; i++) {
    const contact = line.contacts[i], resistance = resistanceAt(line, i), offset = offsets[contact.node];
    const pull = resistance.forceOn(pieces[i], offset);
    const stiffness = greater((SOFTEST * contact.length) / line.size, lesser(alone, resistance.slopeOf(pieces[i])));
    pieces[i] = resistance.pieceFor(offset, pull, stiffness);
    places[i] = resistance.restOn(pieces[i], offset, pull, stiffness);
    longest = greater(longest, abs(places[i]));
    worst = greater(worst, abs(places[i] - offset));
  }
  return worst <= SETTLED * longest + slack;
}

/**
 * Needs the factors in hand, and writes the offsets. With `eased`, the fall of the resistance behind a barrier is
 * counted. `push` may be 0. A node within `slack` of its graph is on it. Returns false
 * where the step might climb.
 */
export function propose(
  line: Line, gradient: Reals, push: Reals, held: Held, damping: f64, eased: bool, slack: f64, offsets: Reals,
): bool {
  const force = take<f64>(nodeCount), diagonal = zeros<f64>(nodeCount);
  for (let node = 0; node < nodeCount; node++) force[node] = (push.address ? push[node] : 0) - gradient[node];
  startPieces(line, force);
  const start = mark();
  for (let round = 1; ; round++, release(start)) {
    linearise(line, eased, diagonal, force);
    if (!solveHeld(held, factor(damping, diagonal), force, offsets)) return false;
    if (updatePieces(line, offsets, slack) || round == MOST_ROUNDS) break;
  }
  for (let i = 0; i < line.count; i++) offsets[line.contacts[i].node] = places[i];
  if (held.response.address) solveUp(solveDown(held.gradients), held.response);
  return true;
}

/**
 * Factors the matrix of very small motions about rest, and returns its pivots that are not positive. A node is held by
 * any jump that would take its pull, give or take `slack` of cos θ: one that has only just stopped sliding does not slide back.
 */
export function factorAtRest(line: Line, gradient: Reals, damping: f64, slack: f64): i32 {
  const diagonal = zeros<f64>(nodeCount);
  for (let i = 0; i < line.count; i++) {
    const contact = line.contacts[i], resistance = resistanceAt(line, i), pull = -gradient[contact.node];
    const stiffness = (NEARBY_STIFFNESS * contact.length) / line.size, spread = slack * contact.length;
    const last = resistance.pieceFor(0, pull + spread, stiffness);
    let slope: f64 = 0;
    for (let piece = resistance.pieceFor(0, pull - spread, stiffness); piece <= last; piece++) slope = greater(slope, resistance.slopeOf(piece));
    diagonal[contact.node] = contact.curvature + (slope > 0 ? slope : resistance.easing);
  }
  return factor(damping, diagonal);
}

/** Whether the true force falls anywhere as a node moves. */
export function eases(line: Line): bool {
  for (let i = 0; i < line.count; i++) if (resistanceAt(line, i).easing < 0) return true;
  return false;
}

/** The work that wetting would do over a part of the offsets, were the line to keep its length. */
export function foreseenWork(line: Line, offsets: Reals, part: f64): f64 {
  let work: f64 = 0;
  for (let i = 0; i < line.count; i++) {
    const contact = line.contacts[i], offset = part * offsets[contact.node];
    for (let side = contact.sides; side != NO_SIDE; side = side.next) work += side.length * offset * meanUpTo(side.profileFor(offset), offset);
  }
  return work;
}

/**
 * Writes the force on each node that nothing holds. A node of the line just short of a jump has only
 * enough to get there. Returns how far the most unbalanced one would move by itself.
 */
export function findUnbalanced(line: Line, gradient: Reals, forces: Reals): f64 {
  const alone = aloneOn(line);
  memory.copy(forces.address, gradient.address, 8 * <usize>nodeCount);
  for (let i = 0; i < line.count; i++) {
    const node = line.contacts[i].node;
    forces[node] = alone * restUnder(resistanceAt(line, i), 0, -gradient[node], alone);
  }
  let most: f64 = 0;
  for (let node = 0; node < nodeCount; node++) most = greater(most, abs(forces[node]));
  return most / alone;
}
