// Timed runs on large patterns, as whole commands on the CPU: beside the release, and with and without their estimate.

import { figure, markdownTable } from '../src/app/bench/table.js';
import type { Scene } from '../src/node.js';
import { atLeast, atMost } from './harness/bars.js';
import { type CommandRun, inputAt, timeCall } from './harness/command.js';
import { builtRelease } from './harness/release.js';

const flags = ['--backend', 'cpu', '--summary-only'];
const gigabytes = ({ peakMebibytes }: CommandRun): number => (peakMebibytes * 2 ** 20) / 1e9;

const root = builtRelease();
const results = ['large-chequer', 'large-film'].map((name) => {
  const input = inputAt(`bench/scenes/${name}.json`) as Scene;
  const before = timeCall({ root, input, flags });
  const plain = timeCall({ input: { ...input, method: { ...input.method, estimate: false } }, flags });
  return { name, before, plain, checked: timeCall({ input, flags }) };
});

const rows = results.flatMap(({ name, before, plain, checked }) =>
  Object.entries({ 'the release': before, 'no estimate': plain, 'with it': checked }).map(([kind, run]) => [
    `${name}, ${kind}`,
    ...[run.seconds, gigabytes(run)].map(figure),
    ...[run.summary.steps, run.summary.drops.length].map(String),
  ]),
);
console.log(markdownTable([['Run', 'Seconds', 'GB', 'Heat steps', 'Drops'], ...rows]));
for (const { name, before, plain, checked } of results) {
  atLeast(`${name}: times as fast as the release`, before.seconds / plain.seconds, 4);
  atMost(`${name}: time with the estimate, over that without`, checked.seconds / plain.seconds, 4 / 3);
}
atMost('large-chequer: peak memory in GB', gigabytes(results[0].plain), 0.7);
