// Whether a drop as a whole still gets anywhere, whatever goes on at a few of its nodes.

import { centroidOf, contentOn } from '../energy/liquid.js';
import { extentOf } from '../mesh/extent.js';
import { integralsOf } from '../mesh/integrals.js';
import { split } from '../mesh/parts.js';
import type { Surface } from '../mesh/surface.js';
import { plus, type Triple } from '../mesh/triple.js';
import type { Solid } from '../solid/solid.js';
import type { Body } from './body.js';

/** Rebuilds in a row after which a drop that has stayed put within this part of its size is going round in circles. */
const CIRCLING = { rebuilds: 8, within: 0.01 };

function middleOf(sheet: Surface): Triple {
  const [{ low, high }, { heightMoment, area }] = [extentOf(sheet), integralsOf(sheet)];
  return [(low[0] + high[0]) / 2, (low[1] + high[1]) / 2, heightMoment / area];
}

/**
 * Lengths that tell of the whole: its centroid, and its area over that of a hemisphere's radius. Nothing moves a bath's
 * centroid, so the middles of its sheets stand for it.
 */
export function markOf({ surface, size, bath }: Body, centroid: readonly number[]): number[] {
  const places = bath
    ? split(surface)
        .map(middleOf)
        .reduce((a, b) => plus(a, b))
    : centroid;
  return [...places, integralsOf(surface).area / size ** (surface.mesh.element.dimension - 2) / (2 * Math.PI)];
}

export function isWithin(mark: readonly number[], earlier: readonly number[], distance: number): boolean {
  return mark.every((value, i) => Math.abs(value - earlier[i]) < distance);
}

/** After a rebuild at a place, which left it one drop. */
export function withRebuildNoted(body: Body, at: readonly number[], solid: Solid | null): Body {
  const mark = markOf(body, centroidOf(contentOn(body.surface, solid)));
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
