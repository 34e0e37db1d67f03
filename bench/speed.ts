// Four heavy scenes, as whole commands, on the first release and on this checkout. `--only NAME` runs one of them.

import { parseArgs } from 'node:util';
import { figure, markdownTable } from '../src/app/bench/table.js';
import { timedEngine } from '../src/app/bench/timed-engine.js';
import { openNodeBackend } from '../src/compute/node/index.js';
import { packageFile } from '../src/io/version.js';
import { loadScene } from '../src/node.js';
import { atLeast, atMost } from './harness/bars.js';
import { type CommandRun, inputAt, runCommand } from './harness/command.js';
import { sideBySide } from './harness/release.js';

/** By the name of its file in bench/scenes. */
const SPEED_UP_BARS = { chip: 5, 'fine-step': 3.5, serpentine: 5, dewetting: 4 };
/** The default tolerance: a quicker run must not have ended somewhere else. */
const ENERGY_BAR_PERCENT = 1;
/**
 * The release breaks the film of `dewetting` with one kernel that is wider than the film is thick, so its end is no
 * reference. Threshold dynamics at half that width is. It still tears the film's thin rim, which keeps a few percent.
 */
const FILM = { steps: { method: { timeStep: 0.0016 }, stop: { time: 0.6 } }, barPercent: 5 };
const REPEATS = 3;
const FLAGS = ['--backend', 'cpu', '--summary-only'];

const { only } = parseArgs({ options: { only: { type: 'string' } } }).values;
const chosen = Object.entries(SPEED_UP_BARS).filter(([name]) => only === undefined || name === only);
if (chosen.length === 0) throw new Error(`--only takes one of: ${Object.keys(SPEED_UP_BARS).join(', ')}`);

const describe = ({ seconds, peakMebibytes, summary }: CommandRun): string =>
  `${seconds.toFixed(2)} s, ${peakMebibytes.toFixed(0)} MiB, ${summary.drops.length} drops, ` +
  `${summary.steps} threshold and ${summary.sharpSteps} implicit steps, on ${summary.backend.adapter}`;

const percentApart = (value: number, reference: number): number => 100 * Math.abs(value / reference - 1);
const largestVolume = ({ summary }: CommandRun): number => Math.max(...summary.drops.map(({ volume }) => volume));

/** Of the time in steps on the CPU, the part in heat steps: the most that a GPU can take over. */
async function heatShare(path: string): Promise<number> {
  const backend = await openNodeBackend('cpu');
  const { engine, step } = await timedEngine(await loadScene(packageFile(path)), backend);
  let [inHeat, inAll] = [0, 0];
  while (!engine.done) {
    const times = await step();
    inHeat += times.heat;
    inAll += times.step;
  }
  backend.dispose();
  return inHeat / inAll;
}

const rows = [['Scene', 'First release, s', 'Now, s', 'Times faster', 'Share for a GPU']];
for (const [name, bar] of chosen) {
  const path = `bench/scenes/${name}.json`;
  const { before, now } = sideBySide({ input: inputAt(path), flags: FLAGS }, REPEATS);
  console.log(`${name}\n  the release: ${describe(before)}\n  now: ${describe(now)}`);
  const speedUp = before.seconds / now.seconds;
  atLeast('times faster', speedUp, bar);
  if (name === 'dewetting') {
    const reference = largestVolume(runCommand({ ...inputAt(path), ...FILM.steps }, ...FLAGS));
    const apart = (run: CommandRun): number => percentApart(largestVolume(run), reference);
    console.log(`  the release's largest drop is ${figure(apart(before))}% from that of threshold dynamics`);
    atMost('this one, in %', apart(now), FILM.barPercent);
  } else atMost('energies apart in %', percentApart(now.summary.energy, before.summary.energy), ENERGY_BAR_PERCENT);
  const share = now.summary.steps > 0 ? await heatShare(path) : 0;
  rows.push([`\`${name}\``, ...[before.seconds, now.seconds, speedUp].map(figure), `${Math.round(100 * share)}%`]);
}
console.log(markdownTable(rows));
