// Changes of topology among drops that share one volume, and so are one body.

import { contentOn, underBase } from '../../energy/liquid.js';
import { sizeOf } from '../../mesh/integrals.js';
import { join } from '../../mesh/parts.js';
import { distance } from '../../mesh/vector.js';
import type { Diffuser } from '../../nufft/diffuser.js';
import { dropsOf } from '../../solid/base/drops.js';
import type { Fault } from '../body.js';
import { type Body, CLOSING, sizeOfBody } from '../body.js';
import { inflated } from '../contact/motion.js';
import { inheritance } from '../inheritance.js';
import type { Problem } from '../problem.js';
import { sigmaOf } from '../resolution.js';
import type { Drop } from '../salvage.js';
import { nodeNearest } from './closures/creases.js';
import { eventsBetween } from './events.js';
import { contactsOf, landingsOf } from './meetings.js';
import { clearanceAt } from './outlook.js';
import type { Reformed } from './remedies.js';
import { reform, troublesOf } from './remedies.js';
import { type Reshaped, restarted } from './reshape.js';
import { contourStep, DWINDLED } from './whole.js';

function dropsThatMeet(drops: readonly Drop[], problem: Problem): Drop[] | null {
  for (const [i, drop] of drops.entries()) {
    const touching = drops.filter((other, j) => j > i && contactsOf(drop, other, problem).length > 0);
    if (touching.length > 0 || landingsOf(drop, problem).length > 0) return [drop, ...touching];
  }
  return null;
}

/** The drop at the fault, or with the narrowest closure. Where none has one, each is suspected in its turn. */
function likeliestTorn(drops: readonly Drop[], body: Body, fault: Fault, problem: Problem): Drop {
  const widths = drops.map((drop) =>
    fault.kind === 'closing'
      ? Math.min(...troublesOf(drop, body, fault, problem).map(clearanceAt))
      : distance(drop.surface.points, nodeNearest(drop.surface, fault.at), fault.at, 0),
  );
  const least = Math.min(...widths);
  return drops[least < Infinity ? widths.indexOf(least) : body.rebuilds % drops.length];
}

/** Null where nothing changes. A drop that has dwindled gives its liquid to the others. */
export async function reshapePool(
  body: Body,
  fault: Fault | undefined,
  problem: Problem,
  diffuser: Diffuser,
): Promise<Reshaped | null> {
  const { solid, dimension } = problem;
  const drops = dropsOf(body.surface, solid).map((surface) => ({ surface, volume: contentOn(surface, solid)[0] }));
  const meeting = dropsThatMeet(drops, problem);
  if (!meeting && !fault) return null;
  const smallest = drops.reduce((least, drop) => (drop.volume < least.volume ? drop : least));
  const least = DWINDLED * sigmaOf(contourStep(body, problem));
  const dwindles = !meeting && drops.length > 1 && sizeOf(smallest.volume, dimension) < least;
  const parents = meeting ?? [dwindles ? smallest : likeliestTorn(drops, body, fault ?? CLOSING, problem)];
  const size = Math.max(
    body.size,
    sizeOf(
      parents.reduce((sum, { volume }) => sum + volume, 0),
      dimension,
    ),
  );
  const { clock, events, heatSteps, served, ...after }: Reformed = dwindles
    ? {
        drops: [],
        events: eventsBetween(parents, [], [], body.clock, problem),
        heatSteps: 0,
        blurred: false,
        clock: body.clock,
      }
    : await reform(parents, { ...body, size }, fault ?? CLOSING, problem, diffuser);
  const joined = join([...drops.filter((drop) => !parents.includes(drop)), ...after.drops].map((drop) => drop.surface));
  const surface = dwindles ? inflated(joined, solid, underBase(joined, solid), body.volume, body.size) : joined;
  const reshaped = {
    ...body,
    ...inheritance([body], events),
    surface,
    clock,
    size: sizeOfBody(surface, body.volume, solid),
  };
  return { bodies: [restarted(reshaped, body, { events, heatSteps, served }, problem)], events, heatSteps };
}
