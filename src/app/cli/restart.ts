// Under `ulimit -v`, the command starts again as a Node that reserves less. Those settings cannot change once it runs.

import {
  addressLimit,
  describeLimit,
  freeAddresses,
  isFenced,
  NO_FENCES,
} from '../../compute/threads/address-space.js';
import { say } from './exit.js';

/** This holds a run's fenced memories, whose kernels are faster, and leaves most of the space for all else. */
const ROOMY_BYTES = 64 * 2 ** 30;
/** With less to spare, V8's heap may well be the first to run out, and that ends the process with no word of ours. */
const SCANT_BYTES = 2 ** 30;
/** glibc reserves 64 MiB for each, and would make eight for each core. */
const ARENAS = '4';

/** Returns only if this process is to go on. */
export async function fitAddressLimit(): Promise<void> {
  if (addressLimit() >= ROOMY_BYTES) return;
  if (isFenced()) {
    const { replaceProcess } = await (await import('../../compute/node/native.js')).native();
    process.env.MALLOC_ARENA_MAX ??= ARENAS;
    replaceProcess([process.execPath, NO_FENCES, ...process.execArgv, ...process.argv.slice(1)]);
  }
  const free = freeAddresses();
  if (free >= SCANT_BYTES) return;
  const left = `Node itself leaves ${Math.floor(free / 2 ** 20)} MiB of that`;
  say(`warning: ${describeLimit()}, and ${left}. If the run crashes, raise the limit.`);
}
