// Scopes, within which the host may take another surface in hand and reserve what it likes. Leaving one undoes both.

import { release, take } from './memory';
import { Seams, seams } from './seams';
import { InHand, inHand, useSurface } from './surface';

@inline
function copy<T>(to: usize, from: usize): void {
  for (let at: usize = 0; at < offsetof<T>(); at += 4) store<i32>(to + at, load<i32>(from + at));
}

/** Returns what `leaveScope` takes. */
export function enterScope(): usize {
  const saved = take<u8>(<i32>(offsetof<InHand>() + offsetof<Seams>())).address;
  copy<InHand>(saved, changetype<usize>(inHand));
  copy<Seams>(saved + offsetof<InHand>(), changetype<usize>(seams));
  return saved;
}

export function leaveScope(saved: usize): void {
  copy<InHand>(changetype<usize>(inHand), saved);
  copy<Seams>(changetype<usize>(seams), saved + offsetof<InHand>());
  useSurface(inHand);
  release(saved);
}
