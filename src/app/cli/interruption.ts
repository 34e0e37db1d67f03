// Turns SIGINT and SIGTERM into a request to stop between two steps.

import { EXIT } from './exit.js';

/** Under npm, one Ctrl-C arrives twice. */
const ECHO_MS = 1000;

/** The reason is the signal's name. A second Ctrl-C ends the process at once. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  let firstAt = Infinity;
  for (const name of ['SIGINT', 'SIGTERM']) {
    process.on(name, () => {
      if (name === 'SIGINT' && performance.now() - firstAt > ECHO_MS) process.exit(EXIT.failed);
      firstAt = Math.min(firstAt, performance.now());
      controller.abort(name);
    });
  }
  return controller.signal;
}
