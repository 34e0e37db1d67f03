// Four heavy scenes, as whole commands, on the first release and on this checkout. `--only NAME` runs one of them.

import { parseArgs } from 'node:util';
import { atLeast, atMost } from './harness/bars.js';
import { type CommandRun, inputAt } from './harness/command.js';
import { sideBySide } from './harness/release.js';

/** By the name of its file in bench/scenes. */
const SPEED_UP_BARS = { chip: 5, 'fine-step': 3.5, serpentine: 5, dewetting: 4 };
/** The default tolerance: a quicker run must not have ended somewhere else. */
const ENERGY_BAR_PERCENT = 1;

const { only } = parseArgs({ options: { only: { type: 'string' } } }).values;
const chosen = Object.entries(SPEED_UP_BARS).filter(([name]) => only === undefined || name === only);
if (chosen.length === 0) throw new Error(`--only takes one of: ${Object.keys(SPEED_UP_BARS).join(', ')}`);

const describe = ({ seconds, peakMebibytes, summary }: CommandRun): string =>
  `${seconds.toFixed(2)} s, ${peakMebibytes.toFixed(0)} MiB, ${summary.drops.length} drops, ` +
  `${summary.steps} threshold and ${summary.sharpSteps} implicit steps, on ${summary.backend.adapter}`;

for (const [name, bar] of chosen) {
  const input = inputAt(`bench/scenes/${name}.json`);
  const { before, now } = sideBySide({ input, flags: ['--backend', 'cpu', '--summary-only'] }, 1);
  console.log(`\n${name}\n  the release: ${describe(before)}\n  now: ${describe(now)}`);
  atLeast('times faster', before.seconds / now.seconds, bar);
  atMost('energies apart in %', 100 * Math.abs(now.summary.energy / before.summary.energy - 1), ENERGY_BAR_PERCENT);
}
