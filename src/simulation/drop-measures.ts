// What people measure of one drop, and its surface in flat pieces.

import { contactAngles } from '../energy/angles.js';
import { potentialOf } from '../energy/gravity.js';
import { centroidOf, contentOn } from '../energy/liquid.js';
import { meanPressure } from '../energy/pressure.js';
import { pressureOf } from '../energy/total.js';
import { nodeNormals } from '../mesh/directions.js';
import { atNodes, FRAME_LENGTH } from '../mesh/element.js';
import { framesAt } from '../mesh/frames.js';
import { integralsOf, sizeOf, volumeOf } from '../mesh/integrals.js';
import { Projector } from '../mesh/projector.js';
import { rimPoint } from '../mesh/rim.js';
import type { Surface } from '../mesh/surface.js';
import { piecesFor, tessellate } from '../mesh/tessellate.js';
import { plus, tripleAt } from '../mesh/triple.js';
import { dot, normalise } from '../mesh/vector.js';
import { liquidTestOf } from '../solid/base/drops.js';
import { PROBE_LENGTH, type Solid } from '../solid/solid.js';
import { TOUCHING } from '../solid/tracks.js';
import { type ContactLine, contactLinesOf, imagesOf } from '../solid/virtual.js';
import { middleOfBath, shownMeasures } from '../solve/bath.js';
import { type Body, isReleased } from '../solve/body.js';
import { ownPressureOf } from '../solve/feed.js';
import { leadersOf } from '../solve/loads.js';
import type { DropMesh, DropSummary } from '../solve/outcome.js';
import type { Bath, Problem } from '../solve/problem.js';
import { contactStatesOf } from './contact-states.js';

/** In units of the drop's size: how far the contact line's segments, and the facets, may lie from the surface. */
const LINE_SAG = 2e-4;
const FACET_SAG = 1e-3;

/** The highest point lies between nodes. Projecting from just above the last guess closes in on it. */
function apexOf(surface: Surface, size: number): number {
  const { points } = surface;
  let top = 0;
  for (let i = 1; i < surface.mesh.nodeCount; i++) if (points[3 * i + 2] > points[3 * top + 2]) top = i;
  const projector = new Projector(surface);
  let [x, y, z] = points.subarray(3 * top, 3 * top + 3);
  projector.element = projector.elementAt(top);
  for (let i = 0; i < 16; i++) {
    projector.onto(x, y, z + 0.4 * size, projector.element);
    if (!(projector.at[2] > z)) break;
    [x, y, z] = projector.at;
  }
  return z;
}

type Contact = [x: number, y: number, z: number, angle: number];

/** Each point comes with the node that is nearest to it. */
function contactsOf(
  surface: Surface,
  { edges, ends }: ContactLine,
  angles: Float64Array,
  size: number,
): [Contact, node: number][] {
  const { points, mesh } = surface;
  const point = new Float64Array(6);
  const { rim } = mesh;
  const atNode = (node: number): [Contact, number] => [[...tripleAt(points, node), angles[node]], node];
  if (mesh.element.dimension === 2) return [atNode(rim[3 * edges[0]])];
  const line: [Contact, number][] = [];
  for (const edge of edges) {
    const i = 3 * edge;
    const a = rim[i];
    const m = rim[i + 1];
    const b = rim[i + 2];
    const pieces = 2 * Math.ceil(piecesFor(points, a, m, b, LINE_SAG * size) / 2);
    for (let piece = 0; piece < pieces; piece++) {
      const t = piece / pieces;
      const share = Math.abs(2 * t - 1);
      const near = t < 0.5 ? a : b;
      rimPoint(surface, edge, t, point);
      line.push([
        [point[0], point[1], point[2], share * angles[near] + (1 - share) * angles[m]],
        share > 0.5 ? near : m,
      ]);
    }
  }
  if (ends) line.push(atNode(rim[3 * edges[edges.length - 1] + 2]));
  return line;
}

type Bulk = Pick<DropSummary, 'volume' | 'area' | 'wettedArea' | 'apexHeight' | 'centroid' | 'pressure'>;

function bulkOnWall(surface: Surface, problem: Problem): Bulk {
  const integrals = integralsOf(surface);
  const { volume, area, wettedArea, centroid } = integrals;
  const potential = potentialOf(problem, centroid[0]);
  const pressure = pressureOf(
    surface,
    integrals,
    surface.mesh.rim.length > 0 ? potential : { ...potential, alongZ: 0 },
  );
  return {
    volume,
    area,
    wettedArea,
    apexHeight: apexOf(surface, sizeOf(volume, problem.dimension)),
    centroid,
    pressure,
  };
}

/** Under gravity the pressure is that at z = 0, below the centroid. */
function bulkOn(surface: Surface, layer: number, solid: Solid, problem: Problem): Bulk {
  const content = contentOn(surface, solid);
  const [volume, centroid] = [content[0], centroidOf(content)];
  const bent =
    layer === 0
      ? surface.mesh.onRim
      : Uint8Array.from(leadersOf(surface, layer, solid), (leader) => Number(leader >= 0));
  const { areas, points, faces } = solid.baseOf(surface);
  // Liquid under a solid may reach above its free surface, as in a tube that is closed at the top.
  let isWet: ReturnType<typeof liquidTestOf> | undefined;
  let apexHeight = apexOf(surface, sizeOf(volume, problem.dimension));
  const probe = new Float64Array(PROBE_LENGTH);
  const nudge = 1e-4 * sizeOf(volume, problem.dimension);
  for (const [q, face] of faces.entries()) {
    const point = tripleAt(points, q);
    if (face.virtual || !(point[2] > apexHeight + nudge)) continue;
    face.project(...point, probe);
    isWet ??= liquidTestOf(surface, solid);
    if (isWet(...plus(point, tripleAt(probe, 1), nudge))) apexHeight = point[2];
  }
  return {
    volume,
    area: integralsOf(surface).area,
    wettedArea: areas.reduce((sum, area, q) => (faces[q].virtual ? sum : sum + area), 0),
    apexHeight,
    centroid,
    pressure: meanPressure(surface, potentialOf(problem, centroid[0]), bent),
  };
}

function bulkOfBath(body: Body, bath: Bath, solid: Solid, problem: Problem): Bulk & Pick<DropSummary, 'bath'> {
  const { surface } = body;
  const { content, area, wettedArea } = shownMeasures(surface, bath, solid);
  return {
    bath: { size: bath.size, endless: bath.endless },
    volume: content[0],
    area,
    wettedArea,
    apexHeight: Math.max(apexOf(surface, bath.size), bath.endless ? bath.level : -Infinity),
    centroid: middleOfBath(surface, solid, bath.size),
    pressure: isReleased(body) ? body.pressure : ownPressureOf(body, problem),
  };
}

/** `layer` is as for `contactAngles`. Only a bath, or a drop that is fed, needs its `body`. */
export function summariseDrop(surface: Surface, layer: number, problem: Problem, body?: Body): DropSummary {
  const { solid, dimension } = problem;
  const shaped = solid && !solid.flatWall ? solid : null;
  const bulk = !shaped
    ? bulkOnWall(surface, problem)
    : body?.bath
      ? bulkOfBath(body, body.bath, shaped, problem)
      : bulkOn(surface, layer, shaped, problem);
  if (body && !body.bath && isReleased(body) && body.phase.kind === 'rest' && body.phase.verdict === 'equilibrium')
    bulk.pressure = body.pressure - potentialOf(problem, 0).alongX * bulk.centroid[0];
  const size = body?.bath?.size ?? sizeOf(bulk.volume * imagesOf(surface, solid), dimension);
  const angles = contactAngles(surface, layer, solid);
  const stretches = contactLinesOf(surface, solid, size);
  const lines = stretches.map((line) => contactsOf(surface, line, angles, size));
  const cut = stretches.some(({ ends }) => ends) ? { openContacts: stretches.map(({ ends }) => Boolean(ends)) } : {};
  const contacts = lines.map((line) => line.map(([contact]) => contact));
  const states = solid && contactStatesOf(surface, angles, solid, size);
  const held = states ? { contactStates: lines.map((line) => line.map(([, node]) => states.get(node) ?? 'free')) } : {};
  const isOnWall = ([x, y, z]: Contact): boolean =>
    !shaped || (Math.abs(z) <= TOUCHING * size && shaped.wallHeightAt(x, y) === 0);
  const onWall = contacts.filter((line) => line.every(isOnWall));
  if (dimension === 3) {
    return {
      ...bulk,
      contactLines: onWall.map((line) => line.map(([x, y, , angle]) => [x, y, angle])),
      contacts,
      ...cut,
      ...held,
    };
  }
  const contactPoints = onWall.map(([[x, , , angle]]): [number, number] => [x, angle]).sort((a, b) => a[0] - b[0]);
  return { ...bulk, centroid: [bulk.centroid[0], bulk.centroid[2]], contactPoints, contacts, ...held };
}

/** The surface divergence of the interpolated normal, averaged over the elements at each node. */
function curvatureOf(surface: Surface, normals: Float64Array): Float64Array {
  const { element, elements, elementCount, nodeCount } = surface.mesh;
  const { places, count } = atNodes(element);
  const [at, turning] = [new Float64Array(FRAME_LENGTH * count), new Float64Array(FRAME_LENGTH * count)];
  const [sums, uses] = [new Float64Array(nodeCount), new Float64Array(nodeCount)];
  const field = { mesh: surface.mesh, points: normals };
  for (let e = 0; e < elementCount; e++) {
    framesAt(surface, e, places, at);
    framesAt(field, e, places, turning);
    for (let a = 0, u = 1, v = 2; a < count; a++, u += 4, v += 4) {
      if (element.dimension === 2) turning[3 * v + 1] = 0;
      const uu = dot(at, u, at, u);
      const uv = dot(at, u, at, v);
      const vv = dot(at, v, at, v);
      const mixed = dot(turning, u, at, v) + dot(turning, v, at, u);
      sums[elements[e * count + a]] +=
        (vv * dot(turning, u, at, u) - uv * mixed + uu * dot(turning, v, at, v)) / (uu * vv - uv * uv);
      uses[elements[e * count + a]]++;
    }
  }
  return sums.map((sum, i) => sum / uses[i]);
}

export function meshDrop(
  surface: Surface,
  layer: number,
  mostPieces: number,
  solid: Solid | null = null,
  flux?: Float64Array,
  bath?: Bath,
): DropMesh {
  const { dimension } = surface.mesh.element;
  const atNode = nodeNormals(surface);
  const { cells, loops, carry } = tessellate(
    surface,
    FACET_SAG *
      (bath?.size ?? sizeOf(solid && !solid.flatWall ? contentOn(surface, solid)[0] : volumeOf(surface), dimension)),
    mostPieces,
  );
  const normals = carry(atNode, 3);
  normalise(normals);
  return {
    dimension,
    points: carry(surface.points, 3),
    normals,
    cells,
    curvature: carry(curvatureOf(surface, atNode), 1),
    contactAngle: carry(contactAngles(surface, layer, solid), 1).map((angle) => Math.max(0, Math.min(180, angle))),
    ...(flux && { flux: carry(flux, 1) }),
    ...(bath && { bath: { level: bath.level, above: bath.above, endless: bath.endless, size: bath.size } }),
    contactLoops: loops,
  };
}
