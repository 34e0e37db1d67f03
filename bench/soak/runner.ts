// Runs seeded scenes one by one in another process, and holds them to a soak's two bars: 98% answered, and none with a fault.
// `--from`, `--count` and `--kinds` take fewer, and after `--seconds` a run has stalled. `--write FOLDER` only writes them.

import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { type Scene, Simulation } from '../../src/node.js';
import { Apart, isApart, serve } from '../harness/apart.js';
import { atLeast, atMost } from '../harness/bars.js';
import { totalVolume } from './inspect.js';
import { chosenSeeds, SEED_OPTIONS } from './solid-cases.js';

/** Seconds more for the last step and the checks, after which the run has hung. */
const GRACE = 30;

export interface Verdict {
  /** Why it has no answer. */
  lack?: string;
  faults: string[];
}

interface Soak<Case> {
  /** How many there usually are. */
  seeds?: number;
  caseOf(seed: number): Case;
  /** The simulation has ended, or has run out of time. */
  judge(soaked: Case, simulation: Simulation, startVolume: number): Verdict;
}

const brokenBy = (error: unknown): Verdict => ({ lack: 'no result', faults: [String(error)] });

export async function runSoak<Case extends { kind: string; scene: Scene; files?: Record<string, string> }>({
  seeds: usual,
  caseOf,
  judge,
}: Soak<Case>): Promise<void> {
  const { values } = parseArgs({
    options: {
      ...SEED_OPTIONS,
      seconds: { type: 'string', default: '60' },
      threads: { type: 'string' },
      write: { type: 'string' },
    },
  });
  const seconds = Number(values.seconds);

  const soak = async (seed: number): Promise<Verdict> => {
    const soaked = caseOf(seed);
    const { scene, files = {} } = soaked;
    const end = performance.now() + 1000 * seconds;
    const simulation = await Simulation.create(scene, {
      backend: 'cpu',
      threads: values.threads === undefined ? undefined : Number(values.threads),
      loadFile: (name) => Buffer.from(files[name]),
    });
    const startVolume = totalVolume(simulation.summary());
    try {
      while (!simulation.done && performance.now() < end) await simulation.step();
    } finally {
      await simulation.dispose();
    }
    return judge(soaked, simulation, startVolume);
  };
  if (isApart) return serve((seed) => soak(seed).catch(brokenBy));

  const seeds = chosenSeeds(values, usual, caseOf);
  if (values.write) {
    for (const seed of seeds) {
      const [{ scene, files }, folder] = [caseOf(seed), join(values.write, String(seed))];
      mkdirSync(folder, { recursive: true });
      for (const [name, text] of Object.entries({ ...files, 'scene.json': JSON.stringify(scene, null, 2) }))
        writeFileSync(join(folder, name), text);
    }
    return;
  }
  const apart = new Apart<Verdict>();
  let [answered, faulty] = [0, 0];
  for (const seed of seeds) {
    const { lack, faults } = await apart.ask(seed, seconds + GRACE).catch(brokenBy);
    if (!lack) answered++;
    if (faults.length > 0) faulty++;
    if (lack || faults.length > 0)
      console.log(`  seed ${seed}, ${caseOf(seed).kind}: ${[lack ?? 'answered', ...faults].join('; ')}`);
  }
  apart.end();
  atMost(`Of ${seeds.length} scenes, with a fault`, faulty, 0);
  atLeast('Percent with an answer', (100 * answered) / seeds.length, 98);
}
