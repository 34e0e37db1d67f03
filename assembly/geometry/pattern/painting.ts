// A pattern near a drop, with room for the views that are taken of it. It is good until the stack is released.

import { Reals, record, Span } from '../memory';
import { makeView, View, viewOfAll } from './views';

@unmanaged
export class Painting {
  /** Names the pattern. Never 0. */
  id: i32;
  layers: i32;
  whole: View;
  /** One layer, whose paint is the pattern averaged. */
  averaged: View;
  /** What lies around the part of a line in hand, and around a path that probes the pattern. */
  nearby: View;
  probed: View;
}

/** The layers come from the top down, and then the background and the average. `count` includes both. */
export function makePainting(id: i32, layers: Reals, count: i32): Painting {
  const painting = record<Painting>();
  painting.id = id;
  painting.layers = count;
  painting.whole = viewOfAll(changetype<Span<u8>>(layers), count);
  painting.averaged = viewOfAll(changetype<Span<u8>>(painting.whole.base), 1);
  painting.whole.count--;
  painting.nearby = makeView(count);
  painting.probed = makeView(count);
  return painting;
}
