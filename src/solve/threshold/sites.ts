// The solid around each node of a contact line: the face that it stands on, and the edges that hold it or lie under
// the liquid nearby.

import type { Surface } from '../../mesh/surface.js';
import { cross, inner, lengthOf, plus, type Triple, times, tripleAt } from '../../mesh/triple.js';
import { distance } from '../../mesh/vector.js';
import type { Face, Solid } from '../../solid/solid.js';
import { normalOf, TOUCHING, type Track, tracksOf, travel } from '../../solid/tracks.js';
import { WALL_REACH } from './wall-term.js';

/** An edge of a site's face that is wetted, at least in part. */
export interface Crease {
  /** A point of the edge, and the unit vector in the face that crosses it there, outwards. */
  origin: Triple;
  across: Triple;
  /** The face beyond, and the angle by which it turns down: negative in a concave corner. */
  beyond: Face;
  turn: number;
  /** Where the contact line crosses the edge: the edge's direction away from the liquid, and how far ahead that is. */
  crossing: { direction: Triple; ahead: number } | null;
}

export interface Site {
  node: number;
  /** The wetted face, and the way over it. */
  face: Face;
  track: Track;
  normal: Triple;
  /** The line's normal within the face. The track leans from it near an edge that the line crosses. */
  outward: Triple;
  /** How far the track goes back and ahead, up to the reach of the wall. */
  back: number;
  ahead: number;
  /** Where the line lies along an edge: the way over the dry face, and the angle by which that turns down. */
  edge: { track: Track; turn: number } | null;
  crease: Crease | null;
}

/** A track leans no further than to keep this part of its length across the line. */
const LEAST_ADVANCE = 0.3;

function turnOf(normal: Triple, across: Triple, beyond: Face, at: Triple): number {
  const next = normalOf(beyond, at);
  return Math.atan2(inner(next, across), inner(next, normal));
}

/** The edge that a node of the line follows, as seen from one of the two faces on which the line lies there. */
function creaseAt({ points }: Surface, { node, faces, sides, direction }: Track, face: Face): Omit<Crease, 'crossing'> {
  const origin = tripleAt(points, node);
  const normal = normalOf(face, origin);
  const beyond = faces[faces[0] === face ? 1 : 0];
  // The line runs with the liquid on its left, so it comes from the first side's face and goes on to the second's.
  const onward = cross(normal, direction);
  const across = times(onward, (sides[0].face === face ? 1 : -1) / (lengthOf(onward) || 1));
  return { origin, across, beyond, turn: turnOf(normal, across, beyond, origin) };
}

export function sitesOf(surface: Surface, solid: Solid, size: number, sigma: number): Site[] {
  const { points } = surface;
  const reach = WALL_REACH * sigma;
  const room = (track: Track, way: number): number => travel(surface, solid, track, way * reach)[0];
  const choices = tracksOf(surface, solid, size);
  const crossings = choices.flatMap((tracks) => (tracks.every(({ faces }) => faces.length > 1) ? [tracks[0]] : []));

  function crossingNear({ node }: Track, face: Face): Track | null {
    const gap = (other: Track): number => distance(points, node, points, other.node);
    const near = crossings.filter((other) => other.faces.includes(face) && gap(other) < reach);
    return near.length > 0 ? near.reduce((a, b) => (gap(b) < gap(a) ? b : a)) : null;
  }

  /** Near a crossing, nodes move along the edge as it does, so that they neither run into the edge nor part from it. */
  function leaning(track: Track): Track {
    const crossing = track.onEdge ? null : crossingNear(track, track.faces[0]);
    if (!crossing) return track;
    const { direction } = track;
    const along = inner(crossing.direction, direction);
    const share = 1 - distance(points, track.node, points, crossing.node) / reach;
    const leant = plus(direction, plus(crossing.direction, direction, -along), share / Math.max(LEAST_ADVANCE, along));
    const normal = normalOf(track.faces[0], tripleAt(points, track.node));
    const tangent = plus(leant, normal, -inner(leant, normal));
    return { ...track, direction: times(tangent, 1 / lengthOf(tangent)) };
  }

  function creaseNear(track: Track, face: Face, normal: Triple, back: number): Crease | null {
    const crossing = crossingNear(track, face);
    if (crossing) {
      const crease = creaseAt(surface, crossing, face);
      const { direction } = crossing;
      const ahead = inner(plus(crease.origin, tripleAt(points, track.node), -1), direction);
      return { ...crease, crossing: { direction, ahead } };
    }
    if (back >= reach * (1 - TOUCHING)) return null;
    const origin = tripleAt(travel(surface, solid, track, -reach)[1], 0);
    // An edge with the far side of the contact line on it has no liquid on its other face.
    const isFarSide = ({ node, faces, direction }: Track): boolean =>
      distance(points, node, origin, 0) < sigma && faces[0] === face && inner(direction, track.direction) < 0;
    if (choices.some((tracks) => tracks.some(isFarSide))) return null;
    const beyond = solid.facesAt(...origin, TOUCHING * size).find((other) => other !== face);
    const across = times(track.direction, -1);
    return beyond ? { origin, across, beyond, turn: turnOf(normal, across, beyond, origin), crossing: null } : null;
  }

  return choices.map((tracks): Site => {
    const overFaces = tracks.filter(({ faces }) => faces.length === 1);
    const ways = (overFaces.length > 0 ? overFaces : tracks.slice(0, 1))
      .map((track) => ({ outward: track.direction, track: leaning(track) }))
      .map((way) => ({ ...way, back: room(way.track, -1), ahead: room(way.track, 1) }))
      .sort((a, b) => b.back - b.ahead - (a.back - a.ahead));
    const { track, outward, back, ahead } = ways[0];
    const [face] = track.faces;
    const at = tripleAt(points, track.node);
    const normal = normalOf(face, at);
    const dry = ways.at(-1)?.track ?? track;
    const edge = dry === track ? null : { track: dry, turn: turnOf(normal, track.direction, dry.faces[0], at) };
    return {
      node: track.node,
      face,
      track,
      normal,
      outward,
      back,
      ahead,
      edge,
      crease: creaseNear(track, face, normal, back),
    };
  });
}
