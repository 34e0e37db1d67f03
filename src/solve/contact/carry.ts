// Carrying a drop along as solids move. Each line goes with its solid, and the surface between them is stretched evenly.

import { contentOf, underBase } from '../../energy/liquid.js';
import { extentOf } from '../../mesh/extent.js';
import type { Surface } from '../../mesh/surface.js';
import { apart, minus, plus, type Triple, tripleAt } from '../../mesh/triple.js';
import { boundsWithin } from '../../mesh/vector.js';
import { unlessOpen } from '../../solid/base/ground.js';
import type { Face, Move, Parts, Solid } from '../../solid/solid.js';
import { facesUnder, nodesOf, ontoFaces, withinFace } from '../../solid/tracks.js';
import { type Body, NumericalFailure } from '../body.js';
import { inflated } from './motion.js';

/** In lengths of a move: where a line runs from one solid onto another that moves otherwise, it slips over this much. */
const SLIPPING = 6;
/** A part of the volume. */
const TRIFLE = 0.002;
/** Turns of projecting onto the pairs of faces at a corner. */
const CORNER_TURNS = 4;

/** Solids that a drop touches, and that move alike. */
export interface Holder {
  owners: number[];
  move: Move | null;
}

export interface Hold {
  holders: Holder[];
  /** The faces under each node of the rim. */
  faces: Map<number, Face[]>;
  /** Whether a line runs from one holder onto another. */
  joined: boolean;
}

/** `moves` are by owner. A mirror holds nothing, since the surface slides over it. */
export function holdOn({ surface, size }: Body, solid: Solid, parts: Parts, moves: readonly (Move | null)[]): Hold {
  const faces = new Map<number, Face[]>();
  const owners = new Set<number>();
  for (const [edge, under] of facesUnder(surface, solid, size).entries()) {
    for (const node of nodesOf(surface, edge)) faces.set(node, [...new Set([...(faces.get(node) ?? []), ...under])]);
    for (const face of under) if (face.virtual !== 'mirror') owners.add(parts.ownerOf(face));
  }
  const inOrder = [...owners].sort((a, b) => a - b);
  const holders = [...new Set(inOrder.map((owner) => moves[owner]))].map((move) => ({
    move,
    owners: inOrder.filter((owner) => moves[owner] === move),
  }));
  const isJoint = (under: Face[]): boolean =>
    new Set(under.flatMap((face) => (face.virtual === 'mirror' ? [] : [moves[parts.ownerOf(face)]]))).size > 1;
  return { holders, faces, joined: holders.length > 1 && [...faces.values()].some(isJoint) };
}

/** For each holder, the share of its move that each node takes. It is less by `slip` around a joint of two. */
export function sharesOf({ mesh, points }: Surface, parts: Parts, { holders, faces }: Hold, slip = 0): Float64Array[] {
  const shares = holders.map(() => new Float64Array(mesh.nodeCount).fill(1));
  if (holders.length < 2) return shares;
  const measures = holders.map(({ owners }) => parts.distanceTo(owners));
  for (let node = 0; node < mesh.nodeCount; node++) {
    const under = faces.get(node)?.map((face) => parts.ownerOf(face));
    const distances = measures.map((distanceTo, k) =>
      under?.some((owner) => holders[k].owners.includes(owner)) ? 0 : Math.abs(distanceTo(tripleAt(points, node))),
    );
    const softening = slip > 0 ? (slip / 4) * Math.max(0, 1 - distances.toSorted((a, b) => a - b)[1] / slip) ** 2 : 0;
    const nearest = Math.min(...distances) + softening;
    const weights = distances.map((distance) =>
      distance + softening === nearest ? 1 : nearest / (distance + softening),
    );
    const sum = weights.reduce((a, b) => a + b);
    for (const [k, weight] of weights.entries()) shares[k][node] = weight / sum;
  }
  return shares;
}

function landed(from: Triple, faces: readonly Face[], solid: Solid, size: number): Triple {
  if (faces.length < 3) return withinFace(solid, faces[0], ontoFaces(solid, faces, from, size), size);
  let at = from;
  for (let k = 0; k < CORNER_TURNS * faces.length; k++)
    at = ontoFaces(solid, [faces[k % faces.length], faces[(k + 1) % faces.length]], at, size);
  return at;
}

function stretched(body: Body, hold: Hold, parts: Parts, after: Solid): Surface {
  const { surface, size } = body;
  const { mesh } = surface;
  const shiftOf = ({ move }: Holder, point: Triple): Triple => (move ? minus(move(point), point) : [0, 0, 0]);
  let slip = 0;
  for (const node of hold.joined ? hold.faces.keys() : []) {
    const [first, ...others] = hold.holders.map((holder) => shiftOf(holder, tripleAt(surface.points, node)));
    for (const other of others) slip = Math.max(slip, SLIPPING * apart(first, other));
  }
  const shares = sharesOf(surface, parts, hold, slip);
  const points = new Float64Array(surface.points.length);
  for (let node = 0; node < mesh.nodeCount; node++) {
    const from = tripleAt(surface.points, node);
    let to = hold.holders.reduce((sum, holder, k) => plus(sum, shiftOf(holder, from), shares[k][node]), from);
    const faces = hold.faces.get(node);
    if (faces && (shares.every((share) => share[node] < 1) || faces.some(({ virtual }) => virtual === 'mirror'))) {
      const theirs = faces.flatMap((face) => after.parts?.faceLike(face) ?? []);
      if (theirs.length > 0) to = landed(to, theirs, after, size);
    }
    points.set(to, 3 * node);
  }
  return { mesh, points };
}

export function namesOf(holders: readonly Holder[], { names }: Solid): string {
  return holders.flatMap(({ owners }) => owners.flatMap((owner) => names[owner] ?? [])).join(' and ');
}

/**
 * The body under another setting of its solid, with the same volume. It is the same object where nothing near it moves.
 * With `led`, more than a trifle of that volume is left for its next step to make up, in which its lines can move too.
 */
export function carried(body: Body, before: Solid | null, after: Solid | null, led = false): Body {
  const parts = before?.parts;
  if (!parts || !after || before === after) return body;
  const moves = parts.movesTo(after);
  const extent = extentOf(body.surface);
  const isNear = (owner: number): boolean => boundsWithin(parts.boundsOf(owner), extent, 1e-3 * body.size);
  if (!moves.some((move, owner) => move && isNear(owner))) return body;
  const hold = holdOn(body, before, parts, moves);
  const moved = hold.holders.some(({ move }) => move) ? stretched(body, hold, parts, after) : { ...body.surface };
  const base = unlessOpen(() => underBase(moved, after));
  if (!base) {
    const names = namesOf(hold.holders, before);
    throw new NumericalFailure(
      `a crease of ${names} opens or shuts at the liquid's edge, which no mesh can follow. Keep a gap`,
    );
  }
  const volume = led ? contentOf(moved, base)[0] : body.volume;
  if (Math.abs(volume / body.volume - 1) > TRIFLE) return { ...body, surface: moved, volume };
  const surface = inflated(moved, after, base, body.volume, body.size);
  const { phase } = body;
  return { ...body, surface, phase: phase.kind === 'rest' ? { ...phase, rival: undefined } : phase };
}
