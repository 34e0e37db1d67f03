// A body whose contact line lies on any solid but the flat wall.

import { type Content, contentOf, underBase, underMovedBase } from '../../energy/liquid.js';
import { partsOf } from '../../mesh/parts.js';
import type { Surface } from '../../mesh/surface.js';
import { tripleAt } from '../../mesh/triple.js';
import { distance, dot } from '../../mesh/vector.js';
import { normalDistribution } from '../../numerics/normal.js';
import { dropsOf } from '../../solid/base/drops.js';
import { OpenBaseError } from '../../solid/base/ground.js';
import { type Face, PROBE_LENGTH, type Solid } from '../../solid/solid.js';
import { travel } from '../../solid/tracks.js';
import { directionsOn, inflated, isSoundOn, movedOn } from '../contact/motion.js';
import type { Drop, Footing } from './footing.js';
import { VOLUME_TOLERANCE } from './level.js';
import type { TargetLines } from './lines.js';
import { nearby } from './nearby.js';
import { ShapedLayer } from './shaped-layer.js';
import { type Site, sitesOf } from './sites.js';
import type { Surroundings } from './surroundings.js';
import { WALL_REACH } from './wall-term.js';

/** Lines turn from the contact line's tracks to the normal over about half of this many σ. */
const TURNING = 10;
/** In σ: a point this near the solid is on it, and a node this far under a face is on the solid's other side. */
const ON_FACE = 1e-3;
const OTHER_SIDE = 1;
/** A walk of no length may still move a node by this many σ. */
const ROUNDING = 1e-9;

/** In σ: a mirror image sees what is this near, and counts fully once the solid's far side is this much further. */
const FAR_SIDE = { seen: 3, fading: 1.5 };

/** Nor does it count once this much more of the kernel lies out of the solid there than under a plane. */
const MOST_EXPOSURE = 0.05;

interface Gathered {
  nodes: number[];
  sites: Site[];
  heights: number[];
  normals: number[];
  curvatures: number[];
  mirrorShares: number[];
  weights: number[];
}

const [probe, spare] = [new Float64Array(PROBE_LENGTH), new Float64Array(PROBE_LENGTH)];

/** How far out of the solid the point is that lies this deep under the one in `probe`. Writes `spare`. */
function outsideAt(solid: Solid, depth: number): number {
  return solid.nearest(probe[0] - depth * probe[3], probe[1] - depth * probe[4], probe[2] - depth * probe[5], spare);
}

/** A mirror image must see the solid around it: no face nearer than its own, nor one just beyond that looks away. */
function mirrorShare(solid: Solid, height: number, sigma: number): number {
  const depth = Math.max(0, height);
  const exposure = normalDistribution(outsideAt(solid, depth) / sigma) - normalDistribution(-depth / sigma);
  const beyond = -outsideAt(solid, depth + FAR_SIDE.seen * sigma) / (FAR_SIDE.fading * sigma);
  return Math.max(0, Math.min(1, 1 - exposure / MOST_EXPOSURE, dot(probe, 1, spare, 1) < -0.5 ? beyond : 1));
}

/** Takes the face's normal and its gradient from `probe`. */
function gather(
  members: Gathered,
  node: number,
  site: Site,
  height: number,
  weight: number,
  sigma: number,
  solid: Solid,
): void {
  const [x, y, z] = site.outward;
  const across =
    probe[6] * x * x +
    probe[7] * y * y +
    probe[8] * z * z +
    2 * (probe[9] * x * y + probe[10] * x * z + probe[11] * y * z);
  members.mirrorShares.push(mirrorShare(solid, height, sigma));
  members.weights.push(weight);
  members.nodes.push(node);
  members.sites.push(site);
  members.heights.push(height / sigma);
  members.normals.push(probe[3], probe[4], probe[5]);
  members.curvatures.push(sigma * (probe[6] + probe[7] + probe[8]), sigma * across);
}

/** A node feels the face of the nearest contact line, continued beyond its edges, and any other that looks its way. */
function layersOf(
  lines: TargetLines,
  part: Int32Array,
  sites: readonly Site[],
  solid: Solid,
  around: Surroundings,
): ShapedLayer[] {
  const { surface, sigma } = lines;
  const { points, mesh } = surface;
  const reach = WALL_REACH * sigma + lines.reach;
  const rimOf = (list: readonly Site[]): number[] => list.map(({ node }) => node);
  const byFace = new Map<Face, Gathered>();
  for (const site of sites) {
    const members = byFace.get(site.face) ?? {
      nodes: [],
      sites: [],
      heights: [],
      normals: [],
      curvatures: [],
      mirrorShares: [],
      weights: [],
    };
    byFace.set(site.face, members);
    site.face.project(points[3 * site.node], points[3 * site.node + 1], points[3 * site.node + 2], probe);
    gather(members, site.node, site, 0, 1, sigma, solid);
  }
  const rims = new Map([...byFace].map(([face, members]) => [face, rimOf(members.sites)]));
  const near = part.filter(
    (node) => solid.nearest(points[3 * node], points[3 * node + 1], points[3 * node + 2], spare) < reach,
  );
  const { places, distances } = nearby(surface, rimOf(sites), near);
  const isAbove = (face: Face, height: number): boolean =>
    height > -OTHER_SIDE * sigma && solid.facesAt(probe[0], probe[1], probe[2], ON_FACE * sigma).includes(face);
  const isInFront = ({ node }: Site, { face }: Site): boolean =>
    face.project(...tripleAt(points, node), spare) > ON_FACE * sigma;

  for (const [i, node] of near.entries()) {
    const [x, y, z] = [points[3 * node], points[3 * node + 1], points[3 * node + 2]];
    const nearest = sites[places[i]];
    const siteOn = (face: Face): { site: Site; gap: number } | null => {
      const [members, rim] = [byFace.get(face), rims.get(face)];
      const found = members && rim && nearby(surface, rim, [node]);
      return found ? { site: members.sites[found.places[0]], gap: found.distances[0] } : null;
    };
    const feel = (site: Site, gap: number, weight: number): void => {
      const members = byFace.get(site.face);
      const height = site.face.project(x, y, z, probe);
      if (members && height < reach && (gap < reach || isAbove(site.face, height)))
        gather(members, node, site, height, weight, sigma, solid);
    };
    // Where the line crosses an edge, either face could stand for both. Passing smoothly between them lets a drop rest.
    const rival = nearest.crease?.crossing && !mesh.onRim[node] ? siteOn(nearest.crease.beyond) : null;
    const weight = rival?.site.crease?.beyond === nearest.face ? 1 / (1 + (distances[i] / rival.gap) ** 4) : 1;
    if (!mesh.onRim[node]) feel(nearest, distances[i], weight);
    if (rival && weight < 1) feel(rival.site, rival.gap, 1 - weight);
    for (const face of byFace.size > 1 ? solid.facesAt(x, y, z, reach) : []) {
      if (face === nearest.face || face === nearest.crease?.beyond || face === nearest.edge?.track.faces[0]) continue;
      const other = siteOn(face);
      if (!other || !isInFront(other.site, nearest)) continue;
      // The corner between the two faces is counted by feeling both.
      feel(other.site.crease?.beyond === nearest.face ? { ...other.site, crease: null } : other.site, Infinity, 1);
    }
  }
  return [...byFace].map(
    ([face, { heights, normals, ...lists }]) =>
      new ShapedLayer(lines, around, {
        ...lists,
        partlyOnEdge: sites.some(({ edge }) => edge),
        rimCount: rims.get(face)?.length ?? 0,
        heights: Float64Array.from(heights),
        normals: Float64Array.from(normals),
      }),
  );
}

/** Each drop is its parts joined in their order, so the first node of a part tells which drop it comes next in. */
function dropsOn(surface: Surface, solid: Solid): Drop[] {
  const drops = dropsOf(surface, solid).map((drop) => ({
    surface: drop,
    nodes: new Int32Array(drop.mesh.nodeCount),
    filled: 0,
  }));
  if (drops.length === 1) return [{ surface, nodes: drops[0].nodes.map((_, node) => node) }];
  for (const { nodes } of partsOf(surface.mesh)) {
    const drop = drops.find(
      ({ surface: { points }, filled }) => distance(points, filled, surface.points, nodes[0]) === 0,
    );
    drop?.nodes.set(nodes, drop.filled);
    if (drop) drop.filled += nodes.length;
  }
  return drops;
}

const bases = new WeakMap<Surface, { solid: Solid; base: Content | null }>();

/** The base's share of the content, or null where the contact line has tangled and bounds none. */
function closedBase(surface: Surface, solid: Solid): Content | null {
  const known = bases.get(surface);
  if (known?.solid === solid) return known.base;
  let base: Content | null = null;
  try {
    base = underBase(surface, solid);
  } catch (error) {
    if (!(error instanceof OpenBaseError)) throw error;
  }
  bases.set(surface, { solid, base });
  return base;
}

export function shapedFooting(
  surface: Surface,
  sigma: number,
  around: Surroundings,
  solid: Solid,
  size: number,
): Footing {
  let known: Site[] | undefined;
  const sites = (): Site[] => {
    known ??= sitesOf(surface, solid, size, sigma);
    return known;
  };
  return {
    drops: () => dropsOn(surface, solid),
    spans(reach) {
      const tracks = sites().map(({ track }) => track);
      return directionsOn(surface, solid, tracks, TURNING * sigma).map((component) => reach * component);
    },
    layersOf(lines, nodes) {
      const inPart = new Set(nodes.filter((node) => surface.mesh.onRim[node]));
      const own = sites().filter(({ node }) => inPart.has(node));
      return own.length > 0 ? layersOf(lines, nodes, own, solid, around) : [];
    },
    moved({ spans, reach }, offsets) {
      const tracks = sites().map(({ node, track, edge }) => (edge && offsets[node] > 0 ? edge.track : track));
      const lengths = offsets.map((offset) => reach * offset);
      return movedOn(
        surface,
        solid,
        tracks,
        spans.map((span) => span / reach),
        lengths,
      );
    },
    leapt(to, jump, from) {
      const points = to.points.map((value, c) => value + jump[c]);
      for (const { node, track, edge } of sites()) {
        const held = edge || distance(to.points, node, from.points, node) < ROUNDING * sigma;
        const end = held ? tripleAt(to.points, node) : travel(to, solid, track, dot(jump, node, track.direction, 0))[1];
        points.set(end, 3 * node);
      }
      return { mesh: to.mesh, points };
    },
    volumeOf(trial) {
      const base = closedBase(surface, solid) ?? underBase(surface, solid);
      return contentOf(trial, underMovedBase(base, surface, trial))[0];
    },
    withVolume(trial, volume) {
      const base = closedBase(trial, solid);
      const kept = !base || Math.abs(contentOf(trial, base)[0] - volume) <= VOLUME_TOLERANCE * volume;
      return kept ? trial : inflated(trial, solid, base, volume, size);
    },
    isSound: (trial) => isSoundOn(trial, solid, size) && closedBase(trial, solid) !== null,
  };
}
