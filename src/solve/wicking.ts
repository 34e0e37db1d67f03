// Concus and Finn: where the two contact angles at a concave edge add up to less than the angle between its faces'
// normals, no meniscus fits the corner, and liquid runs along it. A corner that ends or closes fills, however long it is.

import { distanceToBounds } from '../mesh/bounds-tree.js';
import { nodeNormals } from '../mesh/directions.js';
import { apart, cross, inner, type Triple, tripleAt, unit } from '../mesh/triple.js';
import { boundsOf, enclose, longestSide } from '../mesh/vector.js';
import type { BlockArray } from '../solid/block.js';
import { cosineOn } from '../solid/coating.js';
import type { Edge } from '../solid/edge.js';
import type { Ray } from '../solid/edge-network.js';
import { isShaped } from '../solid/is-shaped.js';
import type { ShapedSolid } from '../solid/shaped-solid.js';
import { PROBE_LENGTH } from '../solid/solid.js';
import { TOUCHING } from '../solid/tracks.js';
import type { Body } from './body.js';
import type { Problem } from './problem.js';

/** Radians. At the limit itself the tip is a cusp, and still at rest. */
const MARGIN = 1e-6;
/** A corner that runs on over this many copies of an endless array, where there is nothing else, repeats for ever. */
const COPIES = 4;

interface Wedge {
  point: Triple;
  /** Between the faces' normals, and negative on a convex edge. */
  turn: number;
  angles: number[];
}

/** Where the contact line crosses a corner that wicks, and the way on along it. */
type Tip = Ray & Wedge;

const probe = new Float64Array(PROBE_LENGTH);

function wedgeAt(edge: Edge, place: number): Wedge {
  const [point, tangent] = [edge.pointAt(place), unit(tripleAt(edge.found, 1))];
  const faces = [edge.left, edge.right];
  const [m, n] = faces.map((face) => {
    face.project(...point, probe);
    return tripleAt(probe, 1);
  });
  const angles = faces.map(({ coating }) => Math.acos(cosineOn(coating, 'advancing', point)));
  return { point, turn: Math.atan2(inner(cross(m, tangent), n), inner(m, n)), angles };
}

const wicks = ({ turn, angles }: Wedge): boolean => angles[0] + angles[1] < turn - MARGIN;
const endOf = ({ edge, forward }: Ray): number => (forward ? edge.to : edge.from);

function tipsOf({ surface, size }: Body, { network }: ShapedSolid): Tip[] {
  const vertices = surface.mesh.element.dimension === 3 ? surface.mesh.rim.filter((_, i) => i % 3 === 0) : [];
  return Array.from(vertices).flatMap((node) =>
    network.edgesNear(...tripleAt(surface.points, node), TOUCHING * size).flatMap((edge) => {
      const wedge = wedgeAt(edge, edge.foundAt);
      if (!wicks(wedge)) return [];
      const ray = { edge, forward: inner(tripleAt(edge.found, 1), tripleAt(nodeNormals(surface), node)) > 0 };
      const arrived = !edge.closed && apart(edge.pointAt(endOf(ray)), wedge.point) <= TOUCHING * size;
      return arrived ? [] : [{ ...ray, ...wedge }];
    }),
  );
}

function describe({ edge, point, turn, angles }: Tip, { names }: ShapedSolid): string {
  const degrees = (radians: number): string => `${Number(((radians * 180) / Math.PI).toFixed(1))}°`;
  const place = point.map((value) => Number(value.toPrecision(3)) + 0).join(', ');
  const owners = [...new Set([edge.left, edge.right].map(({ owner }) => names[owner] ?? 'a mirror'))].join(' and ');
  return (
    `liquid wicks along the corner of ${owners} at (${place}): its angles ${angles.map(degrees).join(' and ')} ` +
    `add up to less than ${degrees(turn)} (Concus and Finn)`
  );
}

const isEndless = ({ piece }: BlockArray): boolean => piece.rows.some(({ first, last }) => last - first === Infinity);

/** Follows a thread from edge to edge, until it has left all finite solids behind. A convex edge across it holds it. */
function runsForEver(tip: Tip, { network }: ShapedSolid): boolean {
  const { arrays } = network.assembly;
  const finite = arrays.map(({ bounds }) => bounds).filter((bounds) => longestSide(bounds) < Infinity);
  const home = enclose([boundsOf(tip.point), ...finite]);
  const spans = arrays
    .filter(isEndless)
    .map(({ piece: { shape, rows } }) => longestSide(shape.bounds) + Math.max(...rows.map(({ pitch }) => pitch)));
  const seen = new Set([tip.edge]);
  const onward: Ray[] = [tip];
  for (let ray = onward.pop(); ray; ray = onward.pop()) {
    const end = wedgeAt(ray.edge, endOf(ray));
    if (ray.edge.closed || !wicks(end)) continue;
    if (distanceToBounds(home, ...end.point) > COPIES * Math.max(...spans)) return true;
    const ways = network
      .cornerOf(ray.edge, !ray.forward)
      .map((way) => ({ ...way, ...wedgeAt(way.edge, way.forward ? way.edge.from : way.edge.to) }));
    for (const way of ways.some(({ turn }) => turn < -MARGIN) ? [] : ways) {
      if (wicks(way) && !seen.has(way.edge)) onward.push(way);
      seen.add(way.edge);
    }
  }
  return false;
}

/** Words for a corner along which liquid is still running, if there is one. */
export function threadOf(body: Body, { solid }: Problem): string | null {
  // Nothing wicks along the right angle between the wall and a mirror.
  if (!isShaped(solid) || solid.onlyWall) return null;
  const [tip] = tipsOf(body, solid);
  return tip ? describe(tip, solid) : null;
}

/** Why a body can never rest, if a corner with no end draws it off. Only an endless array has such corners. */
export function whyDrained(body: Body, { solid }: Problem): string | null {
  if (!isShaped(solid) || !solid.network.assembly.arrays.some(isEndless)) return null;
  const tip = tipsOf(body, solid).find((each) => runsForEver(each, solid));
  return tip
    ? `${describe(tip, solid)}. That corner has no end, so it never comes to rest. Give the array a count, or larger angles`
    : null;
}
