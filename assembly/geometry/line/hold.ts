// How firmly the law holds each node of a line that is at rest.

import { Reals } from '../memory';
import { lesser, pointAt } from '../points';
import { Line, pullAt } from './contacts';
import { Resistance } from './resistance';

/**
 * Writes six numbers at each node of the line: by how much its cosine could change, either way, before it went further
 * than `beside`; that cosine; how much harder the ground is just ahead than just behind; and the direction of its track.
 */
export function findHolds(line: Line, beside: f64, holds: Reals): void {
  for (let i = 0; i < line.count; i++) {
    const contact = line.contacts[i], resistance = changetype<Resistance>(contact.resistance);
    const on = pointAt(line.pulls, contact.node), out = holds.from(6 * contact.node);
    const pull = on.x * contact.x + on.y * contact.y + on.z * contact.z;
    out[0] = lesser(resistance.forceAt(beside) - pull, pull - resistance.forceAt(-beside)) / contact.length;
    out[1] = -pull / contact.length;
    out[2] = (pullAt(contact, 1, -beside) - pullAt(contact, 1, beside)) / contact.length;
    out[3] = contact.x;
    out[4] = contact.y;
    out[5] = contact.z;
  }
}
