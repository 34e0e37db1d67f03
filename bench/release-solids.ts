// Work on shaped solids, as whole commands, on the release and on this checkout: `examples/plates.json`, and the soak's
// devices that the release finishes. `--only plates` or `--only soak` runs one part, and the soak's own flags take fewer.
// `--scenes FILE` takes the place of the soak: it holds `{name: {input, files}}`, with those files in `files/` beside it.

import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseArgs } from 'node:util';
import { figure } from '../src/app/bench/table.js';
import { atMost } from './harness/bars.js';
import { type Call, inputAt, timeCall, Unfinished } from './harness/command.js';
import { builtRelease, sideBySide } from './harness/release.js';
import { chosenSeeds, FIRST_DEVICE, SEED_OPTIONS, solidCase } from './soak/solid-cases.js';

/** Of the release's time. */
const BARS = { plates: 0.25, soak: 1 / 3 };
const REPEATS = 3;

const { values } = parseArgs({
  options: {
    ...SEED_OPTIONS,
    from: { type: 'string', default: String(FIRST_DEVICE) },
    only: { type: 'string' },
    scenes: { type: 'string' },
    seconds: { type: 'string', default: '30' },
    threads: { type: 'string' },
  },
});
if (values.only !== undefined && !(values.only in BARS))
  throw new Error(`--only takes one of: ${Object.keys(BARS).join(', ')}`);
const flags = ['--backend', 'cpu', '--summary-only', ...(values.threads ? ['--threads', values.threads] : [])];
const mostSeconds = Number(values.seconds);

function soakCalls(): [name: string, call: Call][] {
  return chosenSeeds(values).map((seed) => {
    const { kind, scene, files } = solidCase(seed);
    return [`seed ${seed}, ${kind}`, { input: scene, files }];
  });
}

function callsIn(path: string): [name: string, call: Call][] {
  const cases: Record<string, { input: object; files?: string[] }> = JSON.parse(readFileSync(path, 'utf8'));
  const calls = Object.entries(cases).map(([name, { input, files = [] }]): [string, Call] => {
    const contents = files.map((file) => [file, readFileSync(join(dirname(path), 'files', file))]);
    return [name, { input, files: Object.fromEntries(contents) }];
  });
  return calls.slice(0, Number(values.count ?? calls.length));
}

/** Null where it fails, or runs out of time. */
function secondsFor(call: Call): number | null {
  try {
    return timeCall({ ...call, flags, mostSeconds }).seconds;
  } catch (error) {
    if (error instanceof Unfinished) return null;
    throw error;
  }
}

if (values.only !== 'soak') {
  const { before, now } = sideBySide({ input: inputAt('examples/plates.json'), flags }, REPEATS);
  console.log(`  plates.json: ${figure(before.seconds)} s on the release, and ${figure(now.seconds)} s now`);
  atMost("Of the release's time for plates.json", now.seconds / before.seconds, BARS.plates);
}

if (values.only !== 'plates') {
  const root = builtRelease();
  const calls = values.scenes ? callsIn(values.scenes) : soakCalls();
  const total = { scenes: 0, lost: 0, before: 0, now: 0 };
  for (const [name, call] of calls) {
    const before = secondsFor({ ...call, root });
    if (before === null) continue;
    const now = secondsFor(call);
    console.log(`  ${name}: ${figure(before)} s, and now ${now === null ? 'unfinished' : `${figure(now)} s`}`);
    total.scenes++;
    total.before += before;
    // To give up early is no gain.
    total.now += now ?? mostSeconds;
    if (now === null) total.lost++;
  }
  console.log(`  The release finishes ${total.scenes} of ${calls.length}. This checkout fails ${total.lost} of those.`);
  atMost("Of the release's time for the soak", total.now / total.before, BARS.soak);
}
