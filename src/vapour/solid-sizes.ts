// Where a shaped solid needs small panels: at contact lines, near the liquid, and along the vapour's way out.

import { BoundsTree, distanceToBounds, grown } from '../mesh/bounds-tree.js';
import { nodeNormals } from '../mesh/normals.js';
import type { Surface } from '../mesh/surface.js';
import { apart, between, inner, plus, type Triple, tripleAt, unit } from '../mesh/triple.js';
import { type Bounds, boundsOf, longestSide } from '../mesh/vector.js';
import { PROBE_LENGTH, type Solid } from '../solid/solid.js';
import { breadthOf } from './liquid-panels.js';
import type { Grading } from './octree.js';
import type { Resolution } from './resolution.js';

/** Panels near the liquid over those at its line; and those round a passage, over those at a line as broad. */
const COARSER = { nearLiquid: 4, inPassage: 2 };
/** Across the narrowest feature near the liquid. Cells may be √2 times as large, and each needs a node. */
const PANELS_PER_GRAIN = 1.5;
/** A passage's wall must not leak, so its panels are up to this many times smaller where it is thin. */
const THIN_WALL = 2;
/** In the drop's breadths: the vapour is out once it has this much room. */
const OPEN = 4;
const MOST_STEPS = 100;
/** What going straight on counts for, against gaining room. */
const MOMENTUM = 0.5;

/** The solid within `radius` of the centre wants panels of at most this size. */
export interface Wish {
  center: Triple;
  radius: number;
  size: number;
}

const DIRECTIONS = [...new Array(27).keys()]
  .filter((k) => k !== 13)
  .map((k) => unit([(k % 3) - 1, (Math.floor(k / 3) % 3) - 1, Math.floor(k / 9) - 1]));

/** Balls that touch the solid, each in the direction in which the last has the most room. All flux may pass them. */
function wayOut(solid: Solid, start: Triple, normal: Triple, breadth: number): Omit<Wish, 'size'>[] {
  const probe = new Float64Array(PROBE_LENGTH);
  const balls: Omit<Wish, 'size'>[] = [];
  let [center, heading, radius] = [start, normal, solid.nearest(...start, probe)];
  while (balls.length < MOST_STEPS && radius > breadth / OPEN && radius < OPEN * breadth) {
    balls.push({ center, radius });
    const [from, step, before] = [center, radius / 2, heading];
    let best = -Infinity;
    for (const direction of DIRECTIONS) {
      const ahead = inner(direction, before);
      if (ahead < 0) continue;
      const next = plus(from, direction, step);
      const room = solid.nearest(...next, probe);
      const score = room + MOMENTUM * step * ahead;
      if (score > best) [best, center, heading, radius] = [score, next, direction, room];
    }
  }
  return balls;
}

export function wishesOf(
  surface: Surface,
  solid: Solid,
  near: Bounds,
  { solidAtLine, solidFinest }: Resolution,
): Wish[] {
  const { points, mesh } = surface;
  const breadth = breadthOf(surface);
  const size = solidAtLine * breadth;
  const probe = new Float64Array(PROBE_LENGTH);
  const wishes = Array.from(mesh.onRim, (onRim, node): Wish => {
    return { center: tripleAt(points, node), radius: 0, size: onRim ? size : COARSER.nearLiquid * size };
  });
  const rooms = wishes.map(({ center }) => solid.nearest(...center, probe));
  const normals = nodeNormals(surface);
  // A plug in a tube has a way out on either side.
  const nodes = [...rooms.keys()].sort((a, b) => rooms[b] - rooms[a]);
  const opposite = nodes.find((node) => inner(tripleAt(normals, node), tripleAt(normals, nodes[0])) < -0.5);
  for (const node of opposite === undefined ? [nodes[0]] : [nodes[0], opposite]) {
    for (const { center, radius } of wayOut(solid, wishes[node].center, tripleAt(normals, node), breadth)) {
      const usual = COARSER.inPassage * solidAtLine * radius;
      solid.nearest(...center, probe);
      const isThin = !solid.contains(...plus(probe, tripleAt(probe, 1), -usual));
      wishes.push({ center, radius, size: isThin ? usual / THIN_WALL : usual });
    }
  }
  const forGrain = solid.grainIn(near) / PANELS_PER_GRAIN;
  if (forGrain >= solidFinest * breadth)
    wishes.push({ center: between(near.low, near.high), radius: longestSide(near) / 2, size: forGrain });
  return wishes;
}

export function gradingFor(
  surfaces: readonly Surface[],
  wishes: readonly Wish[],
  solid: Solid,
  mirrored: boolean,
  { solidGrowth }: Resolution,
): Grading {
  const cubeAt = (center: Triple, half: number): Bounds => grown({ low: center, high: center }, half);
  const wished = new BoundsTree(wishes.map(({ center, radius }) => cubeAt(center, radius)));
  const boxes = surfaces.map(({ points }) => boundsOf(points));
  const drops = new BoundsTree(boxes);
  return {
    sizeAt(point, side) {
      if (mirrored && side && solid.grainIn(cubeAt(point, side / 2)) === Infinity) return Infinity;
      let least = Infinity;
      wished.near(...point, Infinity, (i) => {
        const { center, radius, size } = wishes[i];
        least = Math.min(least, Math.max(size, solidGrowth * (apart(point, center) - radius)));
        return least / solidGrowth;
      });
      return least;
    },
    liquidNear(point) {
      let nearest = boxes[0];
      drops.near(...point, Infinity, (i) => {
        nearest = boxes[i];
        return distanceToBounds(nearest, ...point);
      });
      return between(nearest.low, nearest.high);
    },
  };
}
