// How `sessile sweep` and `sessile merge` end: what they write, what they say, and their exit status.

import { phaseOf } from '../sweep/phase.js';
import { isAnswer, type Result } from '../sweep/record.js';
import { EXIT, say } from './exit.js';

/** Says how the points ended, and sets the exit status. */
export function conclude(points: readonly number[], results: ReadonlyMap<number, Result>): void {
  const counts = new Map<string, number>();
  let answers = 0;
  for (const point of points) {
    const result = results.get(point);
    const name = result ? phaseOf(result) || result.status : 'missing';
    counts.set(name, (counts.get(name) ?? 0) + 1);
    if (result && isAnswer(result)) answers++;
  }
  const rows = [...counts]
    .sort(([, a], [, b]) => b - a)
    .map(([name, count]) => `${String(count).padStart(8)}  ${name}`);
  say([`Points with an answer: ${answers} of ${points.length}.`, ...rows].join('\n'));
  const warned = points.filter((point) => results.get(point)?.warnings?.length).length;
  if (warned > 0) say(`Points with a warning, which the table's message column gives: ${warned}.`);
  process.exitCode = answers === points.length ? EXIT.done : EXIT.failed;
}

export function warn(message: string): void {
  say(`warning: ${message}`);
}
