// Distances from points to a surface, and between surfaces.

import { inSpatialOrder, NodeTree } from './node-tree.js';
import { split } from './parts.js';
import { Projector } from './projector.js';
import type { Mesh, Surface } from './surface.js';
import { distance } from './vector.js';

/** No point of an element is further from all its corners than this part of its longest edge. */
const CORNER_REACH = 0.7;

const knownCorners = new WeakMap<Mesh, Int32Array>();

/** The places of an element's corners among its nodes. */
export function cornerPlaces({ element }: Mesh): number[] {
  return element.dimension === 3 ? [0, 1, 2] : [0, element.nodeCount - 1];
}

/** The corner nodes, in an order fit for a `NodeTree`. */
export function cornersOf({ mesh, points }: Surface): Int32Array {
  const known = knownCorners.get(mesh);
  if (known) return known;
  const { elements, element, nodeCount } = mesh;
  const isCorner = new Uint8Array(nodeCount);
  for (const place of cornerPlaces(mesh)) {
    for (let i = place; i < elements.length; i += element.nodeCount) isCorner[elements[i]] = 1;
  }
  const nodes: number[] = [];
  for (let node = 0; node < nodeCount; node++) if (isCorner[node]) nodes.push(node);
  const corners = inSpatialOrder(points, nodes);
  knownCorners.set(mesh, corners);
  return corners;
}

/** How far a point of the surface may be from its nearest corner. */
export function cornerReach({ mesh, points }: Surface): number {
  const { elements, element } = mesh;
  const places = cornerPlaces(mesh);
  let longest = 0;
  for (let e = 0; e < elements.length; e += element.nodeCount) {
    for (let i = 0; i < places.length; i++) {
      const next = places[(i + 1) % places.length];
      longest = Math.max(longest, distance(points, elements[e + places[i]], points, elements[e + next]));
    }
  }
  return CORNER_REACH * longest;
}

/** Finds the nearest point of a surface from anywhere. The projector holds the last one found. */
export class Locator {
  readonly projector: Projector;
  /** A corner near the last point found. */
  corner = -1;
  private readonly tree: NodeTree;
  private readonly margin: number;

  constructor(surface: Surface) {
    this.projector = new Projector(surface);
    this.tree = new NodeTree(surface.points, cornersOf(surface));
    this.margin = cornerReach(surface);
  }

  /** Negative on the liquid's side. Beyond `reach` it may be Infinity. */
  signedDistance(x: number, y: number, z: number, reach: number): number {
    const { projector, tree } = this;
    const near = tree.nearest(x, y, z, { reach: reach + this.margin });
    if (near < 0) return Infinity;
    this.corner = tree.members[near];
    projector.onto(x, y, z, projector.elementAt(this.corner));
    return projector.signedDistance(x, y, z);
  }
}

function furthestNode({ points }: Surface, to: Surface, reach: number): number {
  const locator = new Locator(to);
  let most = 0;
  for (let c = 0; c < points.length; c += 3) {
    most = Math.max(most, Math.abs(locator.signedDistance(points[c], points[c + 1], points[c + 2], reach)));
  }
  return most;
}

/** The Hausdorff distance between two surfaces, at their nodes, up to `reach`. */
export function separation(a: Surface, b: Surface, reach: number): number {
  return Math.min(reach, Math.max(furthestNode(a, b, reach), furthestNode(b, a, reach)));
}

/** The perimeter of the smallest contact loop; in 2D, that of a disc as wide as the narrowest base. */
export function smallestFoot(surface: Surface): number {
  const { points, mesh } = surface;
  const { rim, loopStarts } = mesh;
  if (mesh.element.dimension === 2) {
    const widths = split(surface).map((part) => (part.mesh.rim.length > 0 ? baseWidth(part) : Infinity));
    return Math.PI * Math.min(...widths);
  }
  let least = Infinity;
  for (const [loop, end] of loopStarts.slice(1).entries()) {
    let length = 0;
    for (let i = loopStarts[loop]; i < end; i++) length += distance(points, rim[3 * i], points, rim[3 * i + 2]);
    least = Math.min(least, length);
  }
  return least;
}

/** Of a connected curve. Negative once its ends have crossed. */
function baseWidth({ points, mesh: { rim } }: Surface): number {
  return rim[2] * points[3 * rim[0]] + rim[5] * points[3 * rim[3]];
}
