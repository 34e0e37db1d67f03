// The force and torque of the liquid on each solid: how the energy changes as that solid moves and takes its contact lines along.

import { wetFaceOf } from '../energy/angles.js';
import { potentialOf } from '../energy/gravity.js';
import { meanPressure } from '../energy/pressure.js';
import { layPulls } from '../energy/pull.js';
import { extentOf } from '../mesh/extent.js';
import { nearestOf } from '../mesh/links.js';
import { nodeNormals } from '../mesh/normals.js';
import { rimPoint } from '../mesh/rim.js';
import { withSurface } from '../mesh/scope.js';
import type { Surface } from '../mesh/surface.js';
import { cross, lengthOf, minus, type Triple, times, tripleAt } from '../mesh/triple.js';
import { longestSide } from '../mesh/vector.js';
import type { Solid } from '../solid/solid.js';
import { nodesOf, normalOf, Sweeps, TOUCHING } from '../solid/tracks.js';
import { contactNodesOf, virtualFacesUnder } from '../solid/virtual.js';
import type { Body } from './body.js';
import type { Problem } from './problem.js';

/** Threshold dynamics bends the surface up to this many σ from the line. The pull is taken beyond that. */
const BENT_LAYER = 2.5;

/** For each node that goes with the solid, the node of the line that it follows; −1 for the others. */
export function leadersOf(surface: Surface, layer: number, solid: Solid): Int32Array {
  const { onRim } = surface.mesh;
  if (layer === 0 && solid.flatWall) return new Int32Array(onRim.length).map((_, node) => (onRim[node] ? node : -1));
  const thickness = Math.min(
    BENT_LAYER * layer,
    solid.flatWall ? extentOf(surface).high[2] / 2 : longestSide(extentOf(surface)) / 8,
  );
  if (solid.flatWall)
    return new Int32Array(onRim.length).map((_, node) =>
      surface.points[3 * node + 2] < thickness ? surface.mesh.rim[0] : -1,
    );
  const onLine = contactNodesOf(surface, solid, longestSide(extentOf(surface)));
  const { distances, sources } = nearestOf(surface, (node) => onLine[node] === 1);
  // Nodes beside a line's corners keep a force along the surface, which belongs to the pull. So a layer always goes along.
  const furthest = distances.reduce((most, distance) => (distance < Infinity ? Math.max(most, distance) : most), 0);
  const reach = Math.min(layer > 0 ? thickness : longestSide(extentOf(surface)) / 8, furthest / 2);
  return sources.map((source, node) => (distances[node] < reach ? source : -1));
}

/** A node at which the line passes from one owner to another, and by how much the first one's edge pulls more there. */
interface Handover {
  owners: [number, number];
  excess: Triple;
}

function handoversOf(surface: Surface, edgeOwners: Int32Array): Map<number, Handover> {
  const { rim, loopStarts, element } = surface.mesh;
  const handovers = new Map<number, Handover>();
  const station = new Float64Array(6);
  let normals: Float64Array | undefined;
  const tangentOf = (edge: number, t: number): Triple => {
    rimPoint(surface, edge, t, station);
    return tripleAt(station, 1);
  };
  for (let loop = 1; element.dimension === 3 && loop < loopStarts.length; loop++) {
    for (let edge = loopStarts[loop - 1]; edge < loopStarts[loop]; edge++) {
      const before = (edge > loopStarts[loop - 1] ? edge : loopStarts[loop]) - 1;
      const owners: Handover['owners'] = [edgeOwners[before], edgeOwners[edge]];
      if (owners[0] === owners[1] || owners.includes(-1)) continue;
      normals ??= nodeNormals(surface);
      // A vertex stands for a sixth of each edge, which pulls across itself, along the surface.
      const lengths = times(minus(tangentOf(before, 1), tangentOf(edge, 0)), 1 / 6);
      handovers.set(rim[3 * edge], { owners, excess: cross(tripleAt(normals, rim[3 * edge]), lengths) });
    }
  }
  return handovers;
}

/** By owner. A torque is about its solid's present center, or else the origin. */
export interface Loads {
  forces: Triple[];
  torques: Triple[];
}

export function noLoads({ names }: Solid): Loads {
  return { forces: names.map(() => [0, 0, 0]), torques: names.map(() => [0, 0, 0]) };
}

/** Adds a body's loads to those of the solid's parts. `layer` is the thickness of its bent layer, or 0. */
export function addLoads(
  { forces, torques }: Loads,
  body: Body,
  surface: Surface,
  layer: number,
  solid: Solid,
  problem: Problem,
): void {
  if (solid.flatWall && surface.mesh.rim.length === 0) return;
  const potential = potentialOf(problem, body.anchor[0]);
  if (body.drag) {
    // The wall bears what the motion does not. Unlike a pull taken beyond the bent layer, this leaves out no part of it.
    push(forces[0], -1, body.drag, 0);
    push(forces[0], -body.volume, [potential.alongX, 0, potential.alongZ], 0);
    return;
  }
  const leaders = leadersOf(surface, layer, solid);
  const carried =
    layer === 0 && solid.flatWall
      ? surface.mesh.onRim
      : new Uint8Array(leaders.length).map((_, node) => (leaders[node] < 0 ? 0 : 1));
  const pressure =
    (body.phase.kind === 'rest' ? body.phase.pressure : undefined) ??
    meanPressure(
      surface,
      potential,
      carried.map((mark, node) => mark | surface.mesh.onRim[node]),
    );

  const owners = new Int32Array(surface.mesh.nodeCount);
  const edgeOwners = new Int32Array(surface.mesh.rim.length / 3).fill(-1);
  const virtual = virtualFacesUnder(surface, solid, body.size);
  for (let edge = 0; solid.names.length > 1 && edge < virtual.length; edge++) {
    const owner = virtual[edge] ? -1 : wetFaceOf(surface, edge, solid, TOUCHING * body.size).owner;
    if (owner < 0) continue;
    edgeOwners[edge] = owner;
    for (const node of nodesOf(surface, edge)) owners[node] = owner;
  }
  const pulls = withSurface(surface, (memory) =>
    memory.readReals(layPulls(memory, carried, pressure, potential), surface.points.length),
  );
  // The surface pulls on a virtual face along its normal, and no solid bears that.
  const sweeps = new Sweeps(surface);
  for (const [edge, face] of virtual.entries()) {
    if (!face) continue;
    for (const [place, node] of nodesOf(surface, edge).entries()) {
      const normal = normalOf(face, tripleAt(surface.points, node));
      const length = lengthOf(sweeps.of(edge, place, face));
      for (let c = 0; c < 3; c++) pulls[3 * node + c] -= length * normal[c];
    }
  }
  const centers: Triple[] = [];
  const bear = (owner: number, factor: number, vectors: Float64Array, places: Float64Array, i: number): void => {
    push(forces[owner], factor, vectors, i);
    if (!solid.parts) return;
    centers[owner] ??= solid.parts.centerOf(owner) ?? [0, 0, 0];
    push(torques[owner], factor, cross(minus(tripleAt(places, i), centers[owner]), tripleAt(vectors, i)), 0);
  };
  const handovers = handoversOf(surface, edgeOwners);
  for (let node = 0; node < leaders.length; node++) {
    if (!carried[node]) continue;
    const handover = handovers.get(leaders[node]);
    if (!handover) bear(owners[leaders[node]], 1, pulls, surface.points, node);
    else for (const owner of handover.owners) bear(owner, 0.5, pulls, surface.points, node);
  }
  for (const [node, { owners: both, excess }] of handovers) {
    const place = surface.points.subarray(3 * node);
    for (const [k, owner] of both.entries()) bear(owner, k ? -0.5 : 0.5, Float64Array.from(excess), place, 0);
  }
  const { points, vectorAreas, faces } = solid.baseOf(surface);
  // The plate under an endless bath bears a weight without end, which is left out.
  const bed = body.bath?.endless ? solid.names.indexOf(body.bath.above ? 'cover' : 'wall') : -1;
  for (let q = 0; q < faces.length; q++) {
    if (faces[q].virtual || faces[q].owner === bed) continue;
    const head = potential.alongX * (points[3 * q] - potential.originX) + potential.alongZ * points[3 * q + 2];
    bear(faces[q].owner, pressure - head, vectorAreas, points, q);
  }
}

function push(force: Triple, factor: number, vectors: ArrayLike<number>, i: number): void {
  for (let c = 0; c < 3; c++) force[c] += factor * vectors[3 * i + c];
}
