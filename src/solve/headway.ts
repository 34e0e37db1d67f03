// Whether a drop as a whole still gets anywhere, whatever goes on at a few of its nodes.

import { centroidOf, contentOn } from '../energy/liquid.js';
import { integralsOf } from '../mesh/integrals.js';
import type { Solid } from '../solid/solid.js';
import { linesOf } from './bath.js';
import type { Body } from './body.js';

/** Rebuilds in a row after which a drop that has stayed put within this part of its size is going round in circles. */
const CIRCLING = { rebuilds: 8, within: 0.01 };

/**
 * Lengths that tell of the whole: its centroid, and its area over that of a hemisphere's radius. Nothing moves a bath's
 * centroid, so those of its lines stand for it.
 */
export function markOf({ surface, size, bath }: Body, centroid: readonly number[], solid: Solid | null): number[] {
  const places = bath ? linesOf(surface, solid, size).flatMap(({ centre }) => centre) : centroid;
  return [...places, integralsOf(surface).area / size ** (surface.mesh.element.dimension - 2) / (2 * Math.PI)];
}

export function isWithin(mark: readonly number[], earlier: readonly number[], distance: number): boolean {
  return mark.every((value, i) => Math.abs(value - earlier[i]) < distance);
}

/** After a rebuild at a place, which left it one drop. */
export function withRebuildNoted(body: Body, at: readonly number[], solid: Solid | null): Body {
  const mark = markOf(body, centroidOf(contentOn(body.surface, solid)), solid);
  const { circling, size, volume, goal } = body;
  const stays = circling && volume === goal && isWithin(mark, circling.mark, CIRCLING.within * size);
  return {
    ...body,
    circling: { mark: stays ? circling.mark : mark, count: stays ? circling.count + 1 : 0, at: [...at] },
  };
}

/** The place where its mesh is cut or mended over and over, and it comes to the same. */
export function circlingAt({ circling }: Body): number[] | undefined {
  return circling && circling.count >= CIRCLING.rebuilds ? circling.at : undefined;
}
