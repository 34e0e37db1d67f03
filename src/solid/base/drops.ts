// Which parts of a surface bound the same liquid, and which points that liquid holds.

import { BoundsTree } from '../../mesh/bounds-tree.js';
import { join, partsOf, split } from '../../mesh/parts.js';
import { Projector } from '../../mesh/projector.js';
import type { Surface } from '../../mesh/surface.js';
import { apart, inner, minus, type Triple, tripleAt, unit } from '../../mesh/triple.js';
import { DisjointSets } from '../../numerics/disjoint-sets.js';
import { ShapedSolid } from '../shaped-solid.js';
import { PROBE_LENGTH, type Solid } from '../solid.js';
import { wetPartOf } from './base.js';
import { enclosureOf, patchesOf } from './enclosure.js';
import { feetOn, type Stroke } from './stroke.js';
import { WetProfile } from './wet-profile.js';

/** One drop has several parts where the solid lies between them, as between the two menisci of a plug in a tube. */
export function dropsOf(surface: Surface, solid: Solid | null): Surface[] {
  const pieces = split(surface);
  if (pieces.length === 1 || !(solid instanceof ShapedSolid)) return pieces;
  const wet = wetPartOf(solid, surface);
  const { nodeCount } = surface.mesh;
  // The strokes that an edge gives its two faces share their ends, which stand for them here.
  const names = new Map<Triple, number>();
  const nameOf = ({ node, start, end }: Stroke): number => {
    if (node >= 0) return node;
    const name = names.get(start) ?? nodeCount + names.size;
    names.set(start, name).set(end, name);
    return name;
  };
  const links = wet instanceof WetProfile ? [...wet.links] : [];
  for (const [face, strokes] of wet instanceof WetProfile ? [] : wet.outlines) {
    for (const patch of patchesOf(face, strokes, 2 * solid.network.assembly.cornerSize))
      for (const stroke of patch) links.push([nameOf(patch[0]), nameOf(stroke)]);
  }
  const sets = new DisjointSets(nodeCount + names.size);
  const parts = partsOf(surface.mesh);
  for (const { nodes } of parts) for (const node of nodes) sets.unite(node, nodes[0]);
  for (const [a, b] of links) sets.unite(a, b);
  const drops = new Map<number, Surface[]>();
  for (const [i, { nodes }] of parts.entries()) {
    const drop = sets.find(nodes[0]);
    drops.set(drop, [...(drops.get(drop) ?? []), pieces[i]]);
  }
  return [...drops.values()].map(join);
}

/** A test of whether a point of the solid's surface is wet. */
export function wetnessOf(surface: Surface, solid: ShapedSolid): (point: Triple) => boolean {
  const wet = wetPartOf(solid, surface);
  const { cornerSize } = solid.network.assembly;
  const tests = new Map([...wet.outlines].map(([face, strokes]) => [face, enclosureOf(face, strokes)]));
  return (point) => {
    if (wet instanceof WetProfile) {
      return solid.facesAt(...point, cornerSize).some((face) => {
        const strokes = wet.outlines.get(face);
        return strokes !== undefined && feetOn(face, strokes, point)[0].distance < 10 * cornerSize;
      });
    }
    const [edge] = solid.network.edgesNear(...point, cornerSize);
    if (edge) {
      const places = edge.closed ? [edge.foundAt, edge.foundAt + edge.curve.segments] : [edge.foundAt];
      return (wet.stretches.get(edge) ?? []).some(([from, to]) => places.some((t) => t >= from && t <= to));
    }
    const [face] = solid.facesAt(...point, cornerSize);
    return tests.get(face)?.(point) ?? false;
  };
}

/** The signed distance from a surface near it, positive outside the liquid, and the normal there. */
export function levelOf(surface: Surface): (point: Triple) => { level: number; distance: number; normal: Triple } {
  const { points, mesh } = surface;
  const projector = new Projector(surface);
  const tree = new BoundsTree(
    Array.from({ length: mesh.nodeCount }, (_, i) => ({ low: tripleAt(points, i), high: tripleAt(points, i) })),
  );
  return (point) => {
    let nearest = 0;
    tree.near(...point, Infinity, (node) => {
      nearest = node;
      return apart(point, tripleAt(points, node));
    });
    projector.onto(...point, projector.elementAt(nearest));
    const normal = unit(tripleAt(projector.at, 3));
    return { level: inner(minus(point, projector.at), normal), distance: apart(point, projector.at), normal };
  };
}

/** A test of whether a point is in the liquid. Whichever boundary is nearer tells: the free surface, or the solid. */
export function liquidTestOf(surface: Surface, solid: Solid | null): (x: number, y: number, z: number) => boolean {
  const levelAt = levelOf(surface);
  const isWet = solid instanceof ShapedSolid ? wetnessOf(surface, solid) : null;
  const probe = new Float64Array(PROBE_LENGTH);
  return (x, y, z) => {
    const clearance = solid?.nearest(x, y, z, probe) ?? Infinity;
    if (clearance < 0) return false;
    const { level, distance } = levelAt([x, y, z]);
    return isWet && clearance < distance ? isWet(tripleAt(probe)) : level < 0;
  };
}
