// What to tell a user whose result is uncertain, or will be.

import { Texture } from '../energy/texture.js';
import { sizeOf } from '../mesh/integrals.js';
import { withScratch } from '../mesh/scope.js';
import { onCoating } from '../solid/coating.js';
import type { Doubt } from './body.js';
import type { Problem } from './problem.js';
import { columnsOf } from './start.js';

/** `check` looks at this many of a scene's drops, at this many places round each. */
const MOST_DROPS = 64;
const PLACES = 8;

export function placeOf([x, y]: readonly number[], dimension: 2 | 3): string {
  const short = (value: number): number => Number(value.toPrecision(4));
  return dimension === 3 ? `(${short(x)}, ${short(y)})` : `x = ${short(x)}`;
}

export function describeDoubt({ cause, at }: Doubt, dimension: 2 | 3): string {
  const place = placeOf(at, dimension);
  switch (cause) {
    case 'too-fine':
      return (
        `The result is uncertain: near ${place} the pattern is too fine for the contact line to follow, and is averaged, ` +
        'which loses its hysteresis. Measure its advancing and receding angles with a ramp on a smaller drop, and give those as the angle.'
      );
    case 'marginal':
      return (
        `The result is uncertain: near ${place} the contact line hangs on a barrier so narrowly that one mesh holds it and another does not. ` +
        'A real drop could rest either way. Vary the volume or the angles by a percent to see the spread.'
      );
    case 'restless':
      return (
        `The result is uncertain: near ${place} the surface tears and closes again, as a film does over a sharp edge that it wets. ` +
        'The drop as a whole is at rest, and the contact line there is good to the error estimate.'
      );
    case 'costly':
      return (
        `The result is uncertain: near ${place} the contact line has more detail than a finer mesh could afford to check. ` +
        'Use a larger method.tolerance, or a smaller drop on the same pattern.'
      );
    case 'blurred':
      return (
        `The result is uncertain: near ${place} the pattern is dense, and threshold dynamics may have carried the contact line ` +
        'over edges that would hold it. Leave out method.timeStep to follow them.'
      );
    case 'eventful':
      return (
        `The result is uncertain: the liquid near ${place} tore, or met or left the solids, many times, and the order of those changes was not checked. ` +
        'Vary the volume or the starting place by a percent to see the spread.'
      );
    case 'unchecked':
      return (
        `The result is uncertain: the drop near ${place} changed its topology on a dense pattern, and its way there was not checked on a finer mesh. ` +
        'Vary the volume or the starting place by a percent to see the spread.'
      );
    case 'unrepeated':
      return (
        `The result is uncertain: the drop near ${place} moved over a dense pattern, and its way in time was not gone again on a finer mesh. ` +
        'Run it at a smaller method.tolerance to see whether it slips alike.'
      );
    case 'lopsided':
      return (
        `The result is uncertain: the scene is symmetric, but near ${place} the liquid has come to rest lopsided, so the mesh chose the side. ` +
        'Real liquid would choose by chance too. Move the start by a few percent to choose for it.'
      );
  }
}

/** Warnings of a pattern that the starting drops' contact lines cannot follow. */
export function tooFineToFollow(problem: Problem): string[] {
  const { solid, dimension } = problem;
  for (const shape of solid ? problem.drops.slice(0, MOST_DROPS) : []) {
    const { bounds, volume } = columnsOf(shape, problem);
    const { low, high } = bounds;
    const centre = [(low[0] + high[0]) / 2, (low[1] + high[1]) / 2];
    const size = volume > 0 ? sizeOf(volume, dimension) : (high[0] - low[0]) / 2;
    const texture = new Texture(dimension, size, centre, bounds);
    for (let k = 0; k < PLACES; k++) {
      const turn = (2 * Math.PI * k) / PLACES;
      const at = [
        centre[0] + (high[0] - centre[0]) * Math.cos(turn),
        centre[1] + (high[1] - centre[1]) * Math.sin(turn),
      ];
      const faces = [low[2], high[2]].flatMap((z) => solid?.facesAt(at[0], at[1], z, size) ?? []);
      const point = [...at, (low[2] + high[2]) / 2];
      if (
        withScratch((memory) =>
          faces.some(({ coating }) => !texture.grainAt(memory, coating, ...onCoating(coating, point))),
        )
      ) {
        return [
          `Near ${placeOf(at, dimension)} the pattern is too fine for a drop of this size to follow. It will be averaged, and the result will be uncertain.`,
        ];
      }
    }
  }
  return [];
}
