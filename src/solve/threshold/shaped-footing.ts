// A body among any solids but the flat wall alone. One that has no contact line may still hold a solid within it.

import { type Content, contentOf, underBase, underMovedBase } from '../../energy/liquid.js';
import { partsOf } from '../../mesh/parts.js';
import type { Surface } from '../../mesh/surface.js';
import { tripleAt } from '../../mesh/triple.js';
import { distance, dot } from '../../mesh/vector.js';
import { dropsOf } from '../../solid/base/drops.js';
import { OpenBaseError } from '../../solid/base/ground.js';
import type { Solid } from '../../solid/solid.js';
import { travel } from '../../solid/tracks.js';
import { directionsOn, inflated, isSoundOn, movedOn } from '../contact/motion.js';
import type { Drop, Footing } from './footing.js';
import { VOLUME_TOLERANCE } from './level.js';
import { ShapedLayer } from './shaped-layer.js';
import { type Site, sitesOf } from './sites.js';
import type { Surroundings } from './surroundings.js';

/** Lines turn from the contact line's tracks to the normal over about half of this many σ. */
const TURNING = 10;
/** A walk of no length may still move a node by this many σ. */
const ROUNDING = 1e-9;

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
    repairs: false,
    drops: () => dropsOn(surface, solid),
    spans(reach) {
      const tracks = sites().map(({ track }) => track);
      return directionsOn(surface, solid, tracks, TURNING * sigma).map((component) => reach * component);
    },
    layersOf(lines, nodes) {
      const inPart = new Set(nodes.filter((node) => surface.mesh.onRim[node]));
      const own = sites().filter(({ node, face }) => inPart.has(node) && !face.virtual);
      return own.length > 0 ? [new ShapedLayer(lines, around, solid.real ?? solid, own, nodes)] : [];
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
