// Charges wall-clock time to stages, and costs nothing when nobody asked for times.

import type { StageTimes } from './backend.js';

/** Each call of the result charges the time since the last one to a stage. */
export function stopwatch(times: StageTimes | undefined): (stage: keyof StageTimes) => void {
  if (!times) return () => {};
  let last = performance.now();
  return (stage) => {
    const now = performance.now();
    times[stage] += now - last;
    last = now;
  };
}
