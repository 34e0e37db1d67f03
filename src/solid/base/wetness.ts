// What the wet part of a shaped solid tells of the liquid on it.

import { join, partsOf } from '../../mesh/parts.js';
import type { Surface } from '../../mesh/surface.js';
import type { Triple } from '../../mesh/triple.js';
import { DisjointSets } from '../../numerics/disjoint-sets.js';
import { wetPartOf } from './base.js';
import { enclosureOf, patchesOf } from './enclosure.js';
import type { Ground } from './ground.js';
import { feetOn, type Stroke } from './stroke.js';
import { WetProfile } from './wet-profile.js';

/** The `pieces` of a surface, joined where they border the same wet patch. */
export function joinedOn(solid: Ground, surface: Surface, pieces: readonly Surface[]): Surface[] {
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
export function wetnessOn(solid: Ground, surface: Surface): (point: Triple) => boolean {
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
