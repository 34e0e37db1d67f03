// Seeded scenes with solids that move. 98% must end with an answer, and none may hang, be refused or have a fault, such
// as a force or a torque that nothing balances. The flags are those of soak-solids.

import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { Simulation } from '../src/node.js';
import { Apart, isApart, serve } from './harness/apart.js';
import { atLeast, atMost } from './harness/bars.js';
import { faultsOf, totalVolume } from './soak/inspect.js';
import { faultsOfBalance } from './soak/inspect-balance.js';
import { MOVING_KINDS, movingCase } from './soak/moving-scenes.js';
import { SEED_OPTIONS } from './soak/solid-cases.js';

const { values } = parseArgs({
  options: {
    ...SEED_OPTIONS,
    seconds: { type: 'string', default: '60' },
    threads: { type: 'string' },
    write: { type: 'string' },
  },
});
const SECONDS = Number(values.seconds);
/** Seconds more for the last step and the checks, after which the run has hung. */
const GRACE = 30;
const SEEDS = 100;

interface Verdict {
  /** Why it has no answer. */
  unrest?: string;
  faults: string[];
}

async function soak(seed: number): Promise<Verdict> {
  const soaked = movingCase(seed);
  const { scene } = soaked;
  const end = performance.now() + 1000 * SECONDS;
  const threads = values.threads === undefined ? undefined : Number(values.threads);
  const simulation = await Simulation.create(scene, { backend: 'cpu', threads });
  const startVolume = totalVolume(simulation.summary());
  try {
    while (!simulation.done && performance.now() < end) await simulation.step();
  } finally {
    await simulation.dispose();
  }
  const [summary, meshes] = [simulation.summary(), simulation.meshes()];
  const { status, reason, sharpSteps, limit } = summary;
  // A bath keeps no volume, and short of rest a stage may have left any.
  const isKept = status === 'equilibrium' && !simulation.problem.bath;
  const volume = isKept ? Number(scene.stages?.findLast((stage) => stage.volume)?.volume ?? startVolume) : null;
  const faults = faultsOf(summary, meshes, volume ?? totalVolume(summary));
  if (status === 'running') return { unrest: `stalled, after ${sharpSteps} steps`, faults };
  if (status !== 'equilibrium')
    return { unrest: `${status}: ${reason}`, faults: reason ? faults : [...faults, 'no reason given'] };
  if (scene.limit && limit === undefined) return { unrest: 'no limit given', faults };
  return { faults: [...faults, ...faultsOfBalance(soaked, summary, meshes)] };
}

const brokenBy = (error: unknown): Verdict => ({ unrest: 'no result', faults: [String(error)] });

function chosenSeeds(): number[] {
  const [from, count, kinds] = [Number(values.from ?? 0), Number(values.count ?? SEEDS), values.kinds?.split(',')];
  if (kinds?.some((kind) => !MOVING_KINDS.includes(kind))) throw new Error(`Choose from: ${MOVING_KINDS.join(', ')}`);
  const all = Array.from({ length: Math.max(SEEDS - from, count) }, (_, i) => from + i);
  return all.filter((seed) => kinds?.includes(movingCase(seed).kind) ?? true).slice(0, count);
}

async function soakAll(seeds: readonly number[]): Promise<void> {
  const apart = new Apart<Verdict>();
  let [answered, faulty] = [0, 0];
  for (const seed of seeds) {
    const { unrest, faults } = await apart.ask(seed, SECONDS + GRACE).catch(brokenBy);
    if (!unrest) answered++;
    if (faults.length > 0) faulty++;
    if (unrest || faults.length > 0)
      console.log(`  seed ${seed}, ${movingCase(seed).kind}: ${[unrest ?? 'at rest', ...faults].join('; ')}`);
  }
  apart.end();
  atMost(`Of ${seeds.length} scenes, with a fault`, faulty, 0);
  atLeast('Percent with an answer', (100 * answered) / seeds.length, 98);
}

function write(seed: number, folder: string): void {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'scene.json'), JSON.stringify(movingCase(seed).scene, null, 2));
}

if (isApart) serve((seed) => soak(seed).catch(brokenBy));
else if (values.write) for (const seed of chosenSeeds()) write(seed, join(values.write, String(seed)));
else await soakAll(chosenSeeds());
