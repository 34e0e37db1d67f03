// Changes of topology by surgery: cut out what lies around each closure, close the openings, and smooth the seams.
// All nodes beyond the seams' next neighbours stay where they are.

import { unfolded } from '../../../mesh/soundness.js';
import type { Surface } from '../../../mesh/surface.js';
import { distance, dot } from '../../../mesh/vector.js';
import type { Solid } from '../../../solid/solid.js';
import { type Closure, lengthOf, middleOf, pointAt } from '../closures/closure.js';
import { type Editable, flood, meanOf, place, spacingAt } from './editable.js';
import { Footing } from './footing.js';
import { Panels } from './panels.js';
import { Patches } from './patches.js';

/** In units of the scale: the longest edge at a cut, and how far a cut reaches beyond the gap that it closes. */
const EDGE = 1;
const MARGIN = 0.75;
/** In units of the scale: the radius and the depth of the dent that is pressed into a solid to find a new contact line. */
const DENT = { radius: 2.5, depth: 0.7 };
/** In units of the scale: a layer of gas this thin around a landing is wetted with it, faster than a line could be led. */
const FLUSH = 0.25;
/** The cosine by which that layer's ground may turn. */
const PARALLEL = 0.95;
/** A vertex off the contact line stays this part of its edges' length above the solid: a wedge of about 2°. */
const LEAST_HEIGHT = 0.03;
/**
 * Rounds of evening out edges and of averaging, which round a seam off over about two edges. The contact line first
 * moves freely, so that it can pass a corner, then only between the creases that it crosses, and then the surface follows.
 */
const ROUNDS = ['free', 'free', 'conforming', 'fixed', 'fixed'] as const;
/** Two halvings halve a triangle, so these take an element down to a 4,000th. */
const MOST_HALVINGS = 24;
/** Around a fold the edges to be halved multiply without end. */
const MOST_AT_ONCE = 2000;

export interface Operation {
  closures: readonly Closure[];
  solid: Solid | null;
  /** The narrowest gap that may be left. */
  scale: number;
  /** How deep in the solid the surface may stay. */
  depth: number;
  /** Leaves the seams' folds to the caller, who smooths them where they are. */
  rough?: boolean;
  /** For two drops: whether a node's or vertex's place is in or all but in the other drop. `side` is 0 or 1. */
  overlaps?(side: number, point: number[]): boolean;
}

/** A closure that was closed, and a ball that holds its seams. */
export interface Site {
  closure: Closure;
  centre: number[];
  radius: number;
}

/** The vertices along a closure's seams. It is left for later where another's cut is in the way, and null is failure. */
type Seams = number[] | 'later' | null;

function meetsSeam(mesh: Editable, region: ReadonlySet<number>): boolean {
  return [...region].some((vertex) => mesh.neighbours(vertex).some((other) => mesh.loose.has(other)));
}

function nearestVertex(mesh: Editable, start: number, point: number[]): number {
  const away = (vertex: number): number => distance(mesh.points, vertex, point, 0);
  const best = mesh.neighbours(start).reduce((least, other) => (away(other) < away(least) ? other : least), start);
  return best === start ? start : nearestVertex(mesh, best, point);
}

/**
 * The connected vertices around a point that `admits` accepts, once the edges that lead out of them are short. Null
 * where they reach a seam.
 */
function regionAround(
  mesh: Editable,
  node: number,
  point: number[],
  admits: (vertex: number) => boolean,
  edge: number,
) {
  const verdicts = new Map<number, boolean>();
  const isAdmitted = (vertex: number): boolean => {
    if (!verdicts.has(vertex)) verdicts.set(vertex, admits(vertex));
    return verdicts.get(vertex) === true;
  };
  for (let seed = mesh.cornerNear(node), round = 0; round < MOST_HALVINGS; round++) {
    seed = nearestVertex(mesh, seed, point);
    const region = flood(mesh, [seed], isAdmitted);
    if (meetsSeam(mesh, region)) break;
    const long: [number, number][] = [];
    for (const a of region) {
      for (const b of mesh.neighbours(a)) {
        const length = distance(mesh.points, a, mesh.points, b);
        if (length > edge && (a === seed || !region.has(b))) long.push([a, b]);
      }
    }
    if (long.length === 0) return region;
    if (long.length > MOST_AT_ONCE) break;
    for (const [a, b] of long) mesh.bisect(a, b);
  }
  return null;
}

class Theatre {
  readonly mesh: Editable;
  private readonly footing: Footing;

  constructor(
    surface: Surface,
    private readonly operation: Operation,
  ) {
    this.footing = new Footing(operation.solid, operation.scale);
    this.mesh = new (surface.mesh.element.dimension === 3 ? Patches : Panels)(surface, this.footing);
  }

  close(closure: Closure): Seams {
    if (closure.nodes.some((node) => this.mesh.neighbours(this.mesh.cornerNear(node)).length === 0)) return 'later';
    if (closure.kind === 'crease') return this.loosen(closure);
    if (closure.kind === 'slit') return this.excise(closure);
    return closure.kind === 'touch' ? this.ground(closure) : this.reconnect(closure);
  }

  /** Removes the elements among the vertices. The opening's edge becomes a contact line, near where it is `pressed`. */
  open(sunk: ReadonlySet<number>, pressed: (vertex: number) => number[]): number[] {
    const { points, onRim } = this.mesh;
    const seam = this.mesh.open(sunk);
    for (const vertex of seam) {
      if (!onRim[vertex]) place(points, vertex, this.footing.onto(pressed(vertex)));
      onRim[vertex] = true;
    }
    return seam;
  }

  heal(): Surface {
    const { mesh } = this;
    const ring = [...mesh.loose.keys()].flatMap((vertex) => mesh.neighbours(vertex));
    for (const vertex of ring) if (!mesh.loose.has(vertex)) mesh.loose.set(vertex, spacingAt(mesh, vertex));
    for (const line of ROUNDS) {
      if (line !== 'free') mesh.conform();
      mesh.tidy(line === 'free');
      this.smooth(line);
    }
    mesh.conform();
    return this.operation.rough ? mesh.toSurface() : this.clearOfSolid(unfolded(mesh.toSurface()));
  }

  /** A corner of the solid may reach between the old nodes, where new ones now lie. */
  private clearOfSolid({ mesh, points: old }: Surface): Surface {
    const points = old.slice();
    for (let node = 0; node < mesh.nodeCount; node++) {
      if (mesh.onRim[node] || !this.footing.touches(old[3 * node], old[3 * node + 1], old[3 * node + 2])) continue;
      if (this.footing.height(pointAt(old, node)) > -this.operation.depth) continue;
      points.set(this.footing.lifted(pointAt(old, node), LEAST_HEIGHT * this.operation.scale), 3 * node);
    }
    return { mesh, points };
  }

  /** A crease needs no cut: healing rounds it off. */
  private loosen({ ends: [point], nodes: [node] }: Closure): number[] {
    const { mesh } = this;
    const { scale } = this.operation;
    const isNear = (vertex: number): boolean => distance(mesh.points, vertex, point, 0) < scale;
    const seed = nearestVertex(mesh, mesh.cornerNear(node), point);
    const region = [...flood(mesh, [seed, ...mesh.neighbours(seed)], isNear)];
    for (const vertex of region) mesh.loose.set(vertex, Math.max(spacingAt(mesh, vertex), EDGE * scale));
    return region;
  }

  /** A layer is cut as far as it is thin, as from plate to plate. */
  private reconnect({ ends, nodes, width, liquid }: Closure): Seams {
    const { mesh } = this;
    const { scale, overlaps, closures, solid } = this.operation;
    const middle = middleOf(ends);
    const radius = MARGIN * scale + (width > 0 ? lengthOf(ends) / 2 : 0);
    const balls = closures
      .filter(
        (other) =>
          other.kind === 'gap' && other.liquid === liquid && other.width > 0 && width > 0 && solid?.flatWall === null,
      )
      .map((other) => [...middleOf(other.ends), MARGIN * scale + lengthOf(other.ends) / 2]);
    const isThin = (vertex: number): boolean => balls.some((ball) => distance(mesh.points, vertex, ball, 0) < ball[3]);
    const sides = nodes.map((node, side) => {
      const centre = width > 0 ? middle : ends[side];
      const admits = (vertex: number): boolean =>
        distance(mesh.points, vertex, centre, 0) < radius ||
        isThin(vertex) ||
        (overlaps?.(side, pointAt(mesh.points, vertex)) ?? false);
      return regionAround(mesh, node, ends[side], admits, EDGE * scale);
    });
    if (!sides[0] || !sides[1]) return 'later';
    // Refining one side may have put vertices into the other.
    const cut = flood(
      mesh,
      [...sides[0], ...sides[1]],
      (vertex) => distance(mesh.points, vertex, middle, 0) < radius || isThin(vertex),
    );
    return meetsSeam(mesh, cut) ? 'later' : mesh.reconnect(cut, middle);
  }

  private excise({ nodes }: Closure): Seams {
    const { mesh } = this;
    const cut = new Set(nodes.filter((node) => mesh.cornerNear(node) === node));
    return meetsSeam(mesh, cut) ? 'later' : mesh.reconnect(cut, meanOf(mesh.points, nodes));
  }

  private ground({ ends: [point, touched], nodes: [node], width, liquid, mirror }: Closure): Seams {
    const { mesh } = this;
    const { points, onRim } = mesh;
    const { scale } = this.operation;
    const footing = mirror ? this.footing.of(mirror) : this.footing.under(touched);
    const normal = footing.normalNear(point);
    const zips = !liquid && !this.operation.solid?.flatWall;
    const pressed = (vertex: number): number[] => {
      const fall = Math.max(0, 1 - (distance(points, vertex, point, 0) / (DENT.radius * scale)) ** 2) ** 2;
      const depth = fall * (Math.max(width, 0) + DENT.depth * scale);
      return pointAt(points, vertex).map((value, c) => value - depth * normal[c]);
    };
    const isFlush = (at: number[]): boolean =>
      zips && footing.height(at) < FLUSH * scale && dot(footing.normalNear(at), 0, normal, 0) > PARALLEL;
    const isFree = (vertex: number): boolean =>
      !onRim[vertex] || (footing !== this.footing && this.footing.isOnMirror(pointAt(points, vertex)));
    const sinks = (vertex: number): boolean =>
      isFree(vertex) && (footing.height(pressed(vertex)) < 0 || isFlush(pointAt(points, vertex)));
    const sunk = regionAround(mesh, node, point, sinks, EDGE * scale);
    if (!sunk) return 'later';
    const onMirrors = [...sunk].filter((vertex) => onRim[vertex] && isFree(vertex));
    for (const vertex of [...sunk]) for (const other of mesh.neighbours(vertex)) if (onRim[other]) sunk.add(other);
    if (meetsSeam(mesh, sunk)) return 'later';
    const seam = this.open(sunk, pressed);
    for (const vertex of onMirrors) place(points, vertex, this.footing.onto(pressed(vertex)));
    return seam.length > 0 ? seam : 'later';
  }

  /** Moves each loose vertex half way to the mean of its neighbours. */
  private smooth(line: (typeof ROUNDS)[number]): void {
    const { mesh, footing } = this;
    const { points, onRim } = mesh;
    for (const [vertex, size] of mesh.loose) {
      const at = pointAt(points, vertex);
      const around = onRim[vertex] ? mesh.alongRim(vertex) : mesh.neighbours(vertex);
      if (
        around.length === 0 ||
        (onRim[vertex] && line !== 'free' && (line === 'fixed' || footing.facesAt(at).length > 1))
      )
        continue;
      const moved = middleOf([at, meanOf(points, around)]);
      place(points, vertex, onRim[vertex] ? footing.onto(moved) : footing.lifted(moved, LEAST_HEIGHT * size));
    }
  }
}

/** Cuts out the patches whose corners are all `grounded` or on the contact line. The same surface if there is none. */
export function withoutGrounded(
  surface: Surface,
  grounded: readonly number[],
  solid: Solid | null,
  scale: number,
): Surface {
  const { elements, onRim } = surface.mesh;
  const isLow = onRim.slice();
  for (const node of grounded) isLow[node] = 1;
  const sunk = new Set<number>();
  for (let i = 0; i < elements.length; i += 6) {
    if (isLow[elements[i]] && isLow[elements[i + 1]] && isLow[elements[i + 2]])
      for (let k = i; k < i + 3; k++) sunk.add(elements[k]);
  }
  if (sunk.size === 0) return surface;
  const theatre = new Theatre(surface, { closures: [], solid, scale, depth: 0, rough: true });
  theatre.open(sunk, (vertex) => pointAt(theatre.mesh.points, vertex));
  return theatre.heal();
}

/** Closures that lie within another's cut are left for later. Null if nothing could be done. */
export function operate(surface: Surface, operation: Operation): { surface: Surface; sites: Site[] } | null {
  const theatre = new Theatre(surface, operation);
  const { points } = theatre.mesh;
  const sites: Site[] = [];
  for (const closure of operation.closures) {
    const centre = middleOf(closure.ends);
    if (sites.some((site) => lengthOf([site.centre, centre]) < site.radius)) continue;
    const seams = theatre.close(closure);
    if (!seams) return null;
    if (seams === 'later') continue;
    const radius = Math.max(operation.scale, ...seams.map((vertex) => distance(points, vertex, centre, 0)));
    sites.push({ closure, centre, radius });
  }
  return sites.length > 0 ? { surface: theatre.heal(), sites } : null;
}
