// Room for the large arrays of one step, in the kernels' memory. The next step uses it again: fresh arrays would cost
// more in page faults than the arithmetic that fills them.

import { lastingReals } from '../../mesh/scope.js';

export interface Arena {
  /** The entries may hold anything. No scope may be open. */
  take(count: number): Float64Array;
}

export const FRESH_ARRAYS: Arena = { take: (count) => new Float64Array(count) };

let lent = false;

/** What `work` takes is good until the next call. A step that begins while another awaits its device gets fresh arrays. */
export async function withArena<Result>(work: (arena: Arena) => Promise<Result>): Promise<Result> {
  if (lent) return work(FRESH_ARRAYS);
  let used = 0;
  const take = (count: number): Float64Array => {
    used += count;
    return lastingReals(used - count, count);
  };
  lent = true;
  try {
    return await work({ take });
  } finally {
    lent = false;
  }
}
