// A step of threshold dynamics may cut its own surface. This names what happened, and makes a body of each piece.

import { volumeOf } from '../../mesh/integrals.js';
import { split } from '../../mesh/parts.js';
import type { Surface } from '../../mesh/surface.js';
import { type Advanced, type Body, sizeOfBody } from '../body.js';
import type { TopologyEvent } from '../outcome.js';
import type { Problem } from '../problem.js';
import type { Drop } from '../salvage.js';
import { eventsBetween } from './events.js';
import { offspring } from './reshape.js';

export interface Parted {
  bodies: Body[];
  stepped: ReadonlyMap<number, Advanced>;
  events: TopologyEvent[];
}

const dropsIn = (surface: Surface): Drop[] =>
  split(surface).map((piece) => ({ surface: piece, volume: volumeOf(piece) }));

/** The largest piece keeps its body's place and its fault. The others come last. */
export function withPiecesParted(before: Body[], taken: ReadonlyMap<number, Advanced>, problem: Problem): Parted {
  const cuts = [...taken].flatMap(([i, { uncut, fault }]) => (uncut ? [{ i, uncut, fault }] : []));
  if (cuts.length === 0) return { bodies: before, stepped: taken, events: [] };
  const [bodies, stepped] = [[...before], new Map(taken)];
  const events = cuts.flatMap(({ i, uncut, fault }) => {
    const whole = bodies[i];
    const drops = dropsIn(whole.surface).sort((a, b) => b.volume - a.volume);
    const own = eventsBetween(dropsIn(uncut), drops, [], whole.clock, problem);
    if (problem.conserve === 'total')
      bodies[i] = { ...whole, size: sizeOfBody(whole.surface, whole.volume, problem.solid) };
    else if (drops.length > 1) {
      const reformed = { drops, events: own, heatSteps: 0, blurred: false, clock: whole.clock };
      const [largest, ...others] = offspring([whole], whole, reformed, problem);
      bodies[i] = largest;
      for (const body of others) stepped.set(bodies.push(body) - 1, { body });
    }
    stepped.set(i, { body: bodies[i], fault });
    return own;
  });
  return { bodies, stepped, events };
}
