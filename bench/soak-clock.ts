// A hundred seeded scenes with a clock, on patterns and solids. 98% must finish, and none may hang or end with a fault.
// `--from` and `--count` take fewer, and after `--seconds` a run has stalled. `--scene` only prints the first.

import { parseArgs } from 'node:util';
import { Simulation } from '../src/node.js';
import { Apart, isApart, serve } from './harness/apart.js';
import { atLeast, atMost } from './harness/bars.js';
import { Gain } from './harness/gain.js';
import { clockCase } from './soak/clock-scenes.js';
import { faultsOf, totalVolume } from './soak/inspect.js';

const { values } = parseArgs({
  options: {
    from: { type: 'string', default: '0' },
    count: { type: 'string', default: '100' },
    seconds: { type: 'string', default: '120' },
    threads: { type: 'string' },
    scene: { type: 'boolean' },
  },
});
const SECONDS = Number(values.seconds);
/** Seconds more for the last step and the checks, after which the run has hung. */
const GRACE = 30;
/** Of the larger volume. The trapezoidal rule over a clock's long ticks is itself good to a few percent. */
const UNBALANCED = 0.05;

interface Verdict {
  finished: boolean;
  story: string;
  faults: string[];
}

async function soak(seed: number): Promise<Verdict> {
  const { scene } = clockCase(seed);
  const [end, usage] = [performance.now() + 1000 * SECONDS, process.cpuUsage()];
  const threads = values.threads === undefined ? undefined : Number(values.threads);
  const simulation = await Simulation.create(scene, { backend: 'cpu', threads });
  const start = simulation.progress().volume;
  const gain = new Gain();
  try {
    while (!simulation.done && performance.now() < end) gain.note(await simulation.step());
  } finally {
    await simulation.dispose();
  }
  const summary = simulation.summary();
  const { status, reason, sharpSteps, elapsed = 0, errorEstimate = Number.NaN } = summary;
  const finished = status === 'finished' || status === 'vanished';
  const volume = totalVolume(summary);
  const filled = Number(scene.stages?.at(-1)?.volume ?? start);
  const expected = scene.vapour || !finished ? volume : filled;
  const faults = status === 'vanished' ? [] : faultsOf(summary, simulation.meshes(), expected);
  if (scene.vapour && !(Math.abs(volume - start - gain.integral) <= UNBALANCED * Math.max(start, volume)))
    faults.push('its gain is not the integral of its rate');
  const cost = `${sharpSteps} steps and ${(process.cpuUsage(usage).user / 1e6).toFixed(1)} s of processor`;
  return {
    finished,
    story: `${status} at ${elapsed.toPrecision(3)} s ± ${(100 * errorEstimate).toFixed(1)}%, after ${cost}${reason ? `: ${reason}` : ''}`,
    faults,
  };
}

const brokenBy = (error: unknown): Verdict => ({ finished: false, story: 'no result', faults: [String(error)] });

async function soakAll(seeds: readonly number[]): Promise<void> {
  const apart = new Apart<Verdict>();
  const verdicts: Verdict[] = [];
  for (const seed of seeds) {
    const verdict = await apart.ask(seed, SECONDS + GRACE).catch(brokenBy);
    verdicts.push(verdict);
    console.log(`  seed ${seed}, ${clockCase(seed).kind}: ${[verdict.story, ...verdict.faults].join('; ')}`);
  }
  apart.end();
  atMost(`Of ${seeds.length} scenes, with a fault`, verdicts.filter(({ faults }) => faults.length > 0).length, 0);
  atLeast('Percent finished', (100 * verdicts.filter(({ finished }) => finished).length) / seeds.length, 98);
}

const seeds = Array.from({ length: Number(values.count) }, (_, i) => Number(values.from) + i);
if (isApart) serve((seed) => soak(seed).catch(brokenBy));
else if (values.scene) console.log(JSON.stringify(clockCase(seeds[0]).scene));
else await soakAll(seeds);
