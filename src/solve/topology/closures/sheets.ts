// Necks and slits: places where a surface faces itself across a narrow gap.

import { nodeNormals } from '../../../mesh/directions.js';
import { NodeTree } from '../../../mesh/node-tree.js';
import { Projector } from '../../../mesh/projector.js';
import { cornerReach, cornersOf } from '../../../mesh/proximity.js';
import type { Surface } from '../../../mesh/surface.js';
import { distance, dot, norm } from '../../../mesh/vector.js';
import type { Solid } from '../../../solid/solid.js';
import { byWidth, type Closure, chordOf, FACING, isShielded, lengthOf, middleOf, pointAt } from './closure.js';
import { cellsOf, Stars } from './node-graph.js';

/** In chords: the radius of the ball in which a chord is judged. A round neck fits in it with room to spare. */
const BALL = 1.25;

/** From each corner to the nearest sheet that faces it. */
function facingChords(surface: Surface, reach: number): Closure[] {
  const { points } = surface;
  const normals = nodeNormals(surface);
  const corners = cornersOf(surface);
  const tree = new NodeTree(points, corners, normals);
  const search = { reach: reach + cornerReach(surface), facing: { node: 0, cosine: FACING } };
  const chords: Closure[] = [];
  let projector: Projector | undefined;
  for (const node of corners) {
    search.facing.node = node;
    const found = tree.nearest(points[3 * node], points[3 * node + 1], points[3 * node + 2], search);
    if (found < 0) continue;
    const from = pointAt(points, node);
    projector ??= new Projector(surface);
    projector.onto(from[0], from[1], from[2], projector.elementAt(corners[found]));
    const { at } = projector;
    // On a thin tube the walk comes round to the node itself, which faces the same way.
    const faces = dot(at, 3, normals, node) < FACING * norm(at[9], at[10], at[11]);
    const ends: Closure['ends'] = [from, faces ? pointAt(at, 0) : pointAt(points, corners[found])];
    const width = lengthOf(ends);
    const ahead = dot(chordOf(ends), 0, normals, node);
    if (width < reach && Math.abs(ahead) > -FACING * width) {
      chords.push({ kind: 'gap', liquid: ahead < 0, width, ends, nodes: [node, corners[found]] });
    }
  }
  return chords;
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
