// Ordinary work on the flat wall, as whole commands with all their files, on the release and on this checkout.

import { figure, markdownTable } from '../src/app/bench/table.js';
import { atMost } from './harness/bars.js';
import { type Call, inputAt } from './harness/command.js';
import { SLOWEST, sideBySide } from './harness/release.js';
import { CASES, sceneOf } from './peers/patterns.js';

const REPEATS = 3;
const EXAMPLES = ['pad', 'chip', 'ramp', 'merge', 'split', 'cross', 'paper-2-spreading'];

const flags = ['--backend', 'cpu'];
const calls: [name: string, call: Call][] = [
  ...EXAMPLES.map((name): [string, Call] => [`${name}.json`, { input: inputAt(`examples/${name}.json`), flags }]),
  ...Object.entries(CASES).map(([name, drop]): [string, Call] => [`${name}, at rest`, { input: sceneOf(drop), flags }]),
  ['cross.json, on WebGPU', { input: inputAt('examples/cross.json'), flags: ['--backend', 'webgpu'] }],
  ['heat/ellipse.json', { command: 'heat', input: inputAt('examples/heat/ellipse.json'), flags }],
];

const results = calls.map(([name, call]) => ({ name, ...sideBySide(call, REPEATS) }));
const rows = results.map(({ name, before, now }) => [
  name,
  ...[before.seconds, now.seconds, now.seconds / before.seconds].map(figure),
]);
console.log(
  `Medians of ${REPEATS}, on ${[...new Set(results.map(({ now }) => now.summary.backend.adapter))].join(' and ')}`,
);
console.log(markdownTable([['Work', 'The release, s', 'Now, s', 'Ratio'], ...rows]));
atMost('Largest ratio', Math.max(...results.map(({ before, now }) => now.seconds / before.seconds)), SLOWEST);
