// Seeded scenes with pressures, baths and cells. 98% must end with an answer, and none with unbalanced forces or another fault.
// `--from`, `--count` and `--kinds` take fewer, and after `--seconds` a run has stalled. `--write FOLDER` only writes them.

import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { Simulation } from '../src/node.js';
import { Apart, isApart, serve } from './harness/apart.js';
import { atLeast, atMost } from './harness/bars.js';
import { faultsOf } from './soak/inspect.js';
import { faultsOfAnswer } from './soak/inspect-menisci.js';
import { meniscusCase } from './soak/meniscus-scenes.js';
import { chosenSeeds, SEED_OPTIONS } from './soak/solid-cases.js';

const { values } = parseArgs({
  options: {
    ...SEED_OPTIONS,
    seconds: { type: 'string', default: '60' },
    threads: { type: 'string' },
    write: { type: 'string' },
    each: { type: 'boolean' },
  },
});
const SEEDS = 100;
const SECONDS = Number(values.seconds);
/** Seconds more for the last step and the checks, after which the run has hung. */
const GRACE = 30;

interface Verdict {
  /** Why it has no answer. */
  lack?: string;
  faults: string[];
  /** What it came to, and at what cost. */
  note?: string;
}

async function soak(seed: number): Promise<Verdict> {
  const soaked = meniscusCase(seed);
  const end = performance.now() + 1000 * SECONDS;
  const threads = values.threads === undefined ? undefined : Number(values.threads);
  const simulation = await Simulation.create(soaked.scene, { backend: 'cpu', threads });
  try {
    while (!simulation.done && performance.now() < end) await simulation.step();
  } finally {
    await simulation.dispose();
  }
  const [summary, meshes] = [simulation.summary(), simulation.meshes()];
  const { status, reason, sharpSteps, limit, seconds } = summary;
  const faults = faultsOf(summary, meshes, null);
  const outcome = limit ? `${limit.event} at ${limit.value.toPrecision(4)}` : status;
  const note = `${outcome}, ${sharpSteps} steps, ${seconds.total.toFixed(1)} s`;
  if (status === 'running') return { lack: 'stalled', faults, note };
  if (status === 'equilibrium')
    return { faults: [...faults, ...faultsOfAnswer(soaked, summary, meshes, simulation.engine.present)], note };
  // That nothing rests is an answer only where it is true.
  return soaked.unbearable && reason?.startsWith('nothing rests') ? { faults, note } : { lack: reason, faults, note };
}

const brokenBy = (error: unknown): Verdict => ({ lack: 'no result', faults: [String(error)] });

async function soakAll(seeds: readonly number[]): Promise<void> {
  const apart = new Apart<Verdict>();
  let [answered, faulty] = [0, 0];
  for (const seed of seeds) {
    const { lack, faults, note } = await apart.ask(seed, SECONDS + GRACE).catch(brokenBy);
    if (!lack) answered++;
    if (faults.length > 0) faulty++;
    if (values.each || lack || faults.length > 0)
      console.log(`  seed ${seed}, ${meniscusCase(seed).kind}: ${[note, lack, ...faults].filter(Boolean).join('; ')}`);
  }
  apart.end();
  atMost(`Of ${seeds.length} scenes, with a fault`, faulty, 0);
  atLeast('Percent with an answer', (100 * answered) / seeds.length, 98);
}

function write(seed: number, folder: string): void {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'scene.json'), JSON.stringify(meniscusCase(seed).scene, null, 2));
}

const seeds = (): number[] => chosenSeeds(values, SEEDS, meniscusCase);

if (isApart) serve((seed) => soak(seed).catch(brokenBy));
else if (values.write) for (const seed of seeds()) write(seed, join(values.write, String(seed)));
else await soakAll(seeds());
