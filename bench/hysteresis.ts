// What hysteresis costs: the processor time of each scene over that of its twin, whose every surface has the middle of
// its two angles. `--count` is how many of the seeded scenes of `soak-surfaces` follow the plain ones.

import { parseArgs } from 'node:util';
import { markdownTable } from '../src/app/bench/table.js';
import { atMost } from './harness/bars.js';
import { solve } from './harness/solve.js';
import { randomProtocol } from './soak/protocols.js';

/** All scenes are run so often, and the quickest run of each counts, so none pays for warming up. */
const ROUNDS = 3;
/** A short scene is repeated for so long in each round, or it would pay for the garbage of the one before. */
const LEAST_SECONDS = 0.2;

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
  for (let spent = 0; spent < LEAST_SECONDS; ) {
    const before = process.cpuUsage();
    const { status } = await solve(scene, { threads: 1 });
    if (status !== 'equilibrium' && status !== 'finished') return Number.NaN;
    const { user, system } = process.cpuUsage(before);
    spent += (user + system) / 1e6;
    least = Math.min(least, (user + system) / 1e6);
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

const times = Object.keys(sticky).map((name) => ({ name, held: Infinity, free: Infinity }));
for (let round = 0; round < ROUNDS; round++) {
  for (const each of times) {
    each.held = Math.min(each.held, await secondsOf(sticky[each.name]));
    each.free = Math.min(each.free, await secondsOf(smooth[each.name]));
  }
}
const rows = times.map(({ name, held, free }) => [name, held.toFixed(3), free.toFixed(3), (held / free).toFixed(2)]);
console.log(markdownTable([['Scene', 'With, s', 'Without, s', 'Ratio'], ...rows]));
const total = (twin: 'held' | 'free'): number => times.reduce((sum, each) => sum + each[twin], 0);
atMost('Time with hysteresis over the time without, in all', total('held') / total('free'), 2);
atMost('The same, for the worst scene', Math.max(...times.map(({ held, free }) => held / free)), 2);
