// Four heavy scenes, as whole commands, on the release and on this checkout. `--only NAME` runs one of them.

import { parseArgs } from 'node:util';
import { figure, markdownTable } from '../src/app/bench/table.js';
import { timedEngine } from '../src/app/bench/timed-engine.js';
import { openNodeBackend } from '../src/compute/node/index.js';
import { packageFile } from '../src/io/version.js';
import { loadScene } from '../src/node.js';
import { atMost } from './harness/bars.js';
import { type CommandRun, inputAt, runCommand } from './harness/command.js';
import { SLOWEST, sideBySide } from './harness/release.js';

/** Files in bench/scenes. */
const SCENES = ['chip', 'fine-step', 'serpentine', 'dewetting'];
/** The default tolerance: a quicker run must not have ended somewhere else. */
const ENERGY_BAR_PERCENT = 1;
/**
 * The film of `dewetting` may break in many ways, so no one run's energy is a reference. Its largest drop is held against
 * threshold dynamics, which tears the film's thin rim and so leaves a few percent there.
 */
const FILM = { steps: { method: { timeStep: 0.0016 }, stop: { time: 0.6 } }, barPercent: 5 };
const REPEATS = 3;
const FLAGS = ['--backend', 'cpu', '--summary-only'];

const { only } = parseArgs({ options: { only: { type: 'string' } } }).values;
const chosen = SCENES.filter((name) => only === undefined || name === only);
if (chosen.length === 0) throw new Error(`--only takes one of: ${SCENES.join(', ')}`);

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

const rows = [['Scene', 'The release, s', 'Now, s', 'Ratio', 'Share for a GPU']];
for (const name of chosen) {
  const path = `bench/scenes/${name}.json`;
  const { before, now } = sideBySide({ input: inputAt(path), flags: FLAGS }, REPEATS);
  console.log(`${name}\n  the release: ${describe(before)}\n  now: ${describe(now)}`);
  const ratio = now.seconds / before.seconds;
  atMost("of the release's time", ratio, SLOWEST);
  if (name === 'dewetting') {
    const reference = largestVolume(runCommand({ ...inputAt(path), ...FILM.steps }, ...FLAGS));
    const apart = (run: CommandRun): number => percentApart(largestVolume(run), reference);
    console.log(`  the release's largest drop is ${figure(apart(before))}% from that of threshold dynamics`);
    atMost('this one, in %', apart(now), FILM.barPercent);
  } else atMost('energies apart in %', percentApart(now.summary.energy, before.summary.energy), ENERGY_BAR_PERCENT);
  const share = now.summary.steps > 0 ? await heatShare(path) : 0;
  rows.push([`\`${name}\``, ...[before.seconds, now.seconds, ratio].map(figure), `${Math.round(100 * share)}%`]);
}
console.log(markdownTable(rows));
