// What hysteresis costs: the processor time of each scene over that of its twin, whose every surface has the middle of
// its two angles. `--count` is how many of the seeded scenes of `soak-surfaces` follow the plain ones.

import { parseArgs } from 'node:util';
import { markdownTable } from '../src/app/bench/table.js';
import { atMost } from './harness/bars.js';
import { solve } from './harness/solve.js';
import { randomProtocol } from './soak/protocols.js';

/** The quickest of these counts, so neither twin pays for warming up. */
const RUNS = 2;

function plainScenes(hysteretic: boolean): Record<string, object> {
  const around = (middle: number) => (hysteretic ? { advancing: middle + 10, receding: middle - 10 } : middle);
  const band = (axis: string) => ({ shape: 'stripe', axis, center: 0, width: 0.1, angle: around(120) });
  const drops = [{ radius: 0.3 }];
  const spreading = { substrate: { angle: around(60) }, drops };
  const cross = { substrate: { angle: around(45), patches: [band('x'), band('y')] }, drops };
  const timed = { method: { timeStep: 2e-4 }, stop: { time: 0.01 } };
  return {
    Spreading: spreading,
    Cross: cross,
    Goniometer: { substrate: { angle: around(90) }, drops, ramp: { volume: [0.1, 0.2, 0.1, 0.03] } },
    'On a ball': {
      solids: [{ shape: 'sphere', center: [0, 0, 0], radius: 0.5, angle: around(60) }],
      drops: [{ shape: 'sphere', center: [0, 0, 0.55], radius: 0.3 }],
    },
    'Spreading, timed': { ...spreading, ...timed },
    'Cross, timed': { ...cross, ...timed },
  };
}

async function secondsOf(scene: object): Promise<number> {
  let least = Infinity;
  for (let run = 0; run < RUNS; run++) {
    const before = process.cpuUsage();
    const { status } = await solve(scene, { threads: 1 });
    const { user, system } = process.cpuUsage(before);
    least = Math.min(least, status === 'equilibrium' || status === 'finished' ? (user + system) / 1e6 : Number.NaN);
  }
  return least;
}

const { values } = parseArgs({ options: { count: { type: 'string', default: '24' } } });
const [sticky, smooth] = [true, false].map(plainScenes);
for (let seed = 0; seed < Number(values.count); seed++) {
  // Without hysteresis nothing would hold a drop on a slope, so scenes with gravity have no twin.
  if (randomProtocol(seed).gravity) continue;
  [sticky[`Seed ${seed}`], smooth[`Seed ${seed}`]] = [randomProtocol(seed), randomProtocol(seed, false)];
}

const rows = [['Scene', 'With, s', 'Without, s', 'Ratio']];
const sums = { held: 0, free: 0 };
let worst = 0;
for (const name of Object.keys(sticky)) {
  const [held, free] = [await secondsOf(sticky[name]), await secondsOf(smooth[name])];
  rows.push([name, ...[held, free, held / free].map((value) => value.toFixed(2))]);
  sums.held += held;
  sums.free += free;
  worst = Math.max(worst, held / free);
}
console.log(markdownTable(rows));
atMost('Time with hysteresis over the time without, in all', sums.held / sums.free, 2);
atMost('The same, for the worst scene', worst, 2);
