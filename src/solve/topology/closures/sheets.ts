// Necks and slits: places where a surface faces itself across a narrow gap.

import { facingSheets } from '../../../mesh/facing.js';
import { nodeNormals } from '../../../mesh/normals.js';
import type { Surface } from '../../../mesh/surface.js';
import { distance, dot } from '../../../mesh/vector.js';
import type { Solid } from '../../../solid/solid.js';
import { byWidth, type Closure, chordOf, FACING, isShielded, lengthOf, middleOf, pointAt } from './closure.js';
import { cellsOf, Stars } from './node-graph.js';

/** In chords: the radius of the ball in which a chord is judged. A round neck fits in it with room to spare. */
const BALL = 1.25;

/** From each corner to the nearest sheet that faces it. */
function facingChords(surface: Surface, reach: number): Closure[] {
  const normals = nodeNormals(surface);
  return facingSheets(surface, { reach, cosine: FACING }).map(({ node, other, end }) => {
    const ends: Closure['ends'] = [pointAt(surface.points, node), end];
    const liquid = dot(chordOf(ends), 0, normals, node) < 0;
    return { kind: 'gap', liquid, width: lengthOf(ends), ends, nodes: [node, other] };
  });
}

/** The nodes within a ball that connect to `seed` inside it, and Euler's characteristic of their cells. */
function sheetInBall(surface: Surface, stars: Stars, seed: number, centre: number[], radius: number) {
  const { elements, element } = surface.mesh;
  const cells = cellsOf(surface.mesh);
  const isInside = (node: number): boolean => distance(surface.points, node, centre, 0) < radius;
  const nodes = new Set([seed]);
  const links = new Set<number>();
  const triangles = new Set<number>();
  for (const node of nodes) {
    for (const e of stars.around(node)) {
      for (const [k, cell] of cells.entries()) {
        if (!cell.some((place) => elements[e * element.nodeCount + place] === node)) continue;
        const inside = cell.map((place) => elements[e * element.nodeCount + place]).filter(isInside);
        for (const other of inside) {
          nodes.add(other);
          if (other > node) links.add(node * surface.mesh.nodeCount + other);
        }
        if (inside.length === 3) triangles.add(e * cells.length + k);
      }
    }
  }
  return { nodes, characteristic: nodes.size - links.size + triangles.size };
}

/**
 * Narrowest first. Around a true closure a ball holds two sheets, or a tube. Around a groove or a tip it holds one
 * disc, and closing that would change nothing.
 */
export function* sheetClosures(surface: Surface, solid: Solid | null, reach: number): Generator<Closure> {
  const judged = new Set<number>();
  let stars: Stars | undefined;
  for (const chord of facingChords(surface, reach).sort(byWidth)) {
    const [node, other] = chord.nodes;
    if (judged.has(node) || isShielded(chord.ends, solid)) continue;
    stars ??= new Stars(surface.mesh);
    const { nodes, characteristic } = sheetInBall(surface, stars, node, middleOf(chord.ends), BALL * chord.width);
    for (const member of nodes) judged.add(member);
    if (!nodes.has(other) || characteristic <= 0) yield chord;
  }
}
