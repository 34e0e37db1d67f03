// The friction of a moving line, as a drag on each node: a force in proportion to its offset in a step. `pace` is the
// law's slowness over the step's length in time. A `viscous` law is that of Cox and Voinov.

import { Reals } from '../memory';
import { meanUpTo } from '../pattern/profile';
import { greater, lesser } from '../points';
import { Contact, Line, NO_SIDE, pullAt } from './contacts';
import { Resistance } from './resistance';

/** Radians. The viscous drag of a wedge grows without bound as it flattens. */
const FLATTEST = 0.003;
/** A track that sweeps less than this part of its node's length runs along the line, and tells no angle. */
const GLANCING = 0.01;
/** Over a step, a relaxation's mean speed is at most this many times its speed at the end, or the step is too long to tell. */
const MOST_CORRECTION: f64 = 2;

@inline
function resistanceOf(contact: Contact): Resistance {
  return changetype<Resistance>(contact.resistance);
}

function sweptBy(contact: Contact): f64 {
  let area: f64 = 0;
  for (let side = contact.sides; side != NO_SIDE; side = side.next) if (!side.virtual) area += side.length;
  return area;
}

@inline
function angleOf(cosine: f64): f64 {
  return greater(FLATTEST, Math.acos(greater(-1, lesser(1, cosine))));
}

/** The force over the offset, where the liquid and the ground pull so hard. By Cox and Voinov it has (cos θₑ − cos θ)/(θ³ − θₑ³) in it. */
function dragUnder(contact: Contact, liquid: f64, ground: f64, pace: f64, viscous: bool): f64 {
  const swept = sweptBy(contact);
  if (!viscous || abs(swept) <= GLANCING * contact.realLength) return pace * contact.breadth;
  const a = angleOf(-liquid / swept), b = angleOf(ground / swept), half = (a - b) / 2;
  const chord = Math.sin((a + b) / 2) * (abs(half) > 1e-6 ? Math.sin(half) / half : 1);
  return (pace * contact.breadth * greater(FLATTEST, chord)) / (a * a + a * b + b * b);
}

/** At the angles that the line has before the step. */
export function layDrags(line: Line, gradient: Reals, pace: f64, viscous: bool): void {
  for (let i = 0; i < line.count; i++) {
    const contact = line.contacts[i], liquid = -gradient[contact.node];
    const ground = greater(pullAt(contact, 1, 0), lesser(pullAt(contact, -1, 0), -liquid));
    resistanceOf(contact).drag = dragUnder(contact, liquid, ground, pace, viscous);
  }
}

/** Writes the liquid's pull on each node of the line, from where a step has balanced it. */
export function findBalancedPulls(line: Line, offsets: Reals, pulls: Reals): void {
  for (let i = 0; i < line.count; i++) {
    const contact = line.contacts[i];
    pulls[contact.node] = resistanceOf(contact).forceAt(offsets[contact.node]);
  }
}

/**
 * A backward step moves each node at the speed that it has at the end. This scales each drag so that it moves at its
 * speed half way: under the pull there, and the mean of the ground that it has crossed. A drag cannot change a sign,
 * so the step gains an order and still takes no node over an edge that would hold it.
 */
export function centreDrags(line: Line, midwayPulls: Reals, offsets: Reals, pace: f64, viscous: bool): void {
  for (let i = 0; i < line.count; i++) {
    const contact = line.contacts[i], offset = offsets[contact.node], liquid = midwayPulls[contact.node];
    let ground: f64 = 0;
    for (let side = contact.sides; side != NO_SIDE; side = side.next) ground += side.length * meanUpTo(side.profileFor(offset), offset);
    const ratio = (liquid + ground) / (dragUnder(contact, liquid, ground, pace, viscous) * offset);
    if (isFinite(ratio)) resistanceOf(contact).drag /= greater(1 / MOST_CORRECTION, lesser(MOST_CORRECTION, ratio));
  }
}

/** The root mean square, along the line, of the difference between two sets of offsets. */
export function differenceAlong(line: Line, a: Reals, b: Reals): f64 {
  let sum: f64 = 0, length: f64 = 0;
  for (let i = 0; i < line.count; i++) {
    const contact = line.contacts[i], difference = a[contact.node] - b[contact.node];
    sum += contact.breadth * difference * difference;
    length += contact.realLength;
  }
  return length > 0 ? sqrt(sum / length) : 0;
}

/** The mean along the line of how far its drag takes each angle from the ground's, as a part of that angle. */
export function lagOf(line: Line, offsets: Reals): f64 {
  let sum: f64 = 0, length: f64 = 0;
  for (let i = 0; i < line.count; i++) {
    const contact = line.contacts[i], resistance = resistanceOf(contact), offset = offsets[contact.node];
    const own = contact.realLength;
    if (own == 0) continue;
    const cosine = -resistance.forceAt(offset) / own, angle = angleOf(cosine);
    sum += own * abs(1 - angleOf(cosine + (resistance.drag * offset) / own) / angle);
    length += own;
  }
  return length > 0 ? sum / length : 0;
}
