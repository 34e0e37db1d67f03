// The solid around each node of a contact line: the face that it stands on, and any edge that it lies along or crosses.

import { nodeNormals } from '../../mesh/normals.js';
import type { Surface } from '../../mesh/surface.js';
import { inner, lengthOf, plus, type Triple, times, tripleAt, unit } from '../../mesh/triple.js';
import { distance } from '../../mesh/vector.js';
import { cosineOn } from '../../solid/coating.js';
import type { Face, Solid } from '../../solid/solid.js';
import { normalOf, type Track, tracksOf, travel } from '../../solid/tracks.js';
import { WALL_REACH } from './wall-term.js';

/** One that the line lies along: the way over the dry face, that face's normal, and the angle by which it turns down. */
export interface Edge {
  track: Track;
  normal: Triple;
  turn: number;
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
  /** From 0 to 1: how far the nearest edge is a dry one ahead, which the liquid must not feel before it is there. */
  alone: number;
  edge: Edge | null;
  /** Where the line crosses an edge: the other face, and its normal. */
  crossed: { face: Face; normal: Triple } | null;
}

/** A track leans no further than to keep this part of its length across the line. */
const LEAST_ADVANCE = 0.3;
/** In σ: a face is alone once a wetted edge is this much further than a dry one, and never if that is this near. */
const FADING = 1.5;

/**
 * A concave edge holds nothing, unless the dry face is much the more repellent. The line then belongs to the face along
 * which it is pushed the harder.
 */
function isPast(at: Triple, wet: Face, edge: Edge, angle: number): boolean {
  const least = Math.acos(cosineOn(wet.coating, 'receding', at));
  const most = Math.acos(cosineOn(edge.track.faces[0].coating, 'advancing', at)) + edge.turn;
  return edge.turn < 0 && most < least && angle > (least + most) / 2;
}

/** Near a crossing the field depends on the line's direction, and a wiggle between two nodes would feed itself. */
function smoothed(site: Site, sites: readonly Site[], { points }: Surface, sigma: number): Site {
  let sum: Triple = [0, 0, 0];
  for (const { node, face, crossed, outward } of sites) {
    const gap = distance(points, site.node, points, node) / sigma;
    if (gap < WALL_REACH && face === site.face && !crossed) sum = plus(sum, outward, Math.exp(-0.5 * gap * gap));
  }
  return { ...site, outward: unit(plus(sum, site.normal, -inner(sum, site.normal))) };
}

/** The solid goes on through a mirror, so its line crosses no edge there. */
function realOf(faces: Face[]): Face[] {
  const real = faces.filter(({ virtual }) => !virtual);
  return real.length > 0 ? real : faces;
}

export function sitesOf(surface: Surface, solid: Solid, size: number, sigma: number): Site[] {
  const { points } = surface;
  const reach = WALL_REACH * sigma;
  const room = (track: Track, way: number): number => travel(surface, solid, track, way * reach)[0];
  const choices = tracksOf(surface, solid, size);
  const crossings = choices.flatMap((tracks) =>
    tracks.every(({ faces }) => realOf(faces).length > 1) ? [tracks[0]] : [],
  );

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

  function aloneness({ track, back, ahead }: Pick<Site, 'track' | 'back' | 'ahead'>): number {
    const crossing = crossingNear(track, track.faces[0]);
    const wetted = Math.min(back, crossing ? distance(points, track.node, points, crossing.node) : reach);
    return Math.max(0, Math.min(1, (wetted - ahead) / (FADING * sigma), wetted / sigma - FADING));
  }

  const sites = choices.map((tracks): Site => {
    const overFaces = tracks.filter(({ faces }) => faces.length === 1);
    const ways = (overFaces.length > 0 ? overFaces : tracks.slice(0, 1))
      .map((track) => ({ outward: track.direction, track: leaning(track) }))
      .map((way) => ({ ...way, back: room(way.track, -1), ahead: room(way.track, 1) }))
      .sort((a, b) => b.back - b.ahead - (a.back - a.ahead));
    const siteOn = (way: (typeof ways)[number]): Site => {
      const { node } = way.track;
      const faces = realOf(way.track.faces);
      const [normal, other] = faces.map((face) => normalOf(face, tripleAt(points, node)));
      return {
        ...way,
        node,
        face: faces[0],
        normal,
        alone: aloneness(way),
        edge: null,
        crossed: other ? { face: faces[1], normal: other } : null,
      };
    };
    const wet = siteOn(ways[0]);
    if (ways.length === 1) return wet;
    const dry = siteOn(ways[ways.length - 1]);
    const angleTo = (normal: Triple): number => Math.atan2(inner(normal, wet.outward), inner(normal, wet.normal));
    const edge = { track: dry.track, normal: dry.normal, turn: angleTo(dry.normal) };
    const angle = angleTo(tripleAt(nodeNormals(surface), wet.node));
    return isPast(tripleAt(points, wet.node), wet.face, edge, angle) ? dry : { ...wet, edge };
  });
  return sites.map((site) =>
    site.crossed || site.edge || !crossingNear(site.track, site.face) ? site : smoothed(site, sites, surface, sigma),
  );
}
