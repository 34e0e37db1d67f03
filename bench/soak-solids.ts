// Seeded scenes with solids. 98% must come to rest, and the others say why. None may hang, be refused, or end with a fault.
// `--from`, `--count` and `--kinds` take fewer, and after `--seconds` a run has stalled. `--write FOLDER` only writes them.

import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { dropsStl } from '../src/io/write/stl.js';
import { Simulation } from '../src/node.js';
import { PROBE_LENGTH } from '../src/solid/solid.js';
import { Apart, isApart, serve } from './harness/apart.js';
import { atLeast, atMost } from './harness/bars.js';
import { faultsOf, totalVolume } from './soak/inspect.js';
import { faultsAtRest } from './soak/inspect-rest.js';
import { chosenSeeds, SEED_OPTIONS, solidCase } from './soak/solid-cases.js';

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
/** In sizes of the liquid: how deep a facet's corner may lie in a solid, since patches only approximate curved faces. */
const DEEPEST = 0.005;

interface Verdict {
  /** Why it is not at rest. */
  unrest?: string;
  faults: string[];
}

async function soak(seed: number): Promise<Verdict> {
  const soaked = solidCase(seed);
  const { scene, files = {} } = soaked;
  const end = performance.now() + 1000 * SECONDS;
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
  const [summary, meshes] = [simulation.summary(), simulation.meshes()];
  const { status, reason, sharpSteps } = summary;
  const { solid, dimension } = simulation.engine.present;
  // Short of rest, stages may have left the liquid with any volume on their way.
  const stops = [startVolume, ...(scene.stages ?? []).flatMap(({ volume }) => (volume ? [Number(volume)] : []))];
  const onTheWay = Math.max(Math.min(...stops), Math.min(Math.max(...stops), totalVolume(summary)));
  const volume = status === 'equilibrium' ? stops[stops.length - 1] : onTheWay;

  const faults = faultsOf(summary, meshes, volume);
  const probe = new Float64Array(PROBE_LENGTH);
  const isInside = (points: Float64Array, c: number): boolean =>
    c % 3 === 0 &&
    (solid?.nearest(points[c], points[c + 1], points[c + 2], probe) ?? 0) < -DEEPEST * volume ** (1 / dimension);
  if (meshes.some(({ points }) => points.some((_, c) => isInside(points, c)))) faults.push('liquid inside a solid');
  if (status === 'running') return { unrest: `stalled, after ${sharpSteps} steps`, faults };
  if (status !== 'equilibrium')
    return { unrest: `${status}: ${reason}`, faults: reason ? faults : [...faults, 'no reason given'] };
  const stl = Buffer.concat([...((dimension === 3 && dropsStl(meshes, solid, simulation.state().drops)) || [])]);
  return { faults: [...faults, ...faultsAtRest(soaked, summary, meshes, stl)] };
}

const brokenBy = (error: unknown): Verdict => ({ unrest: 'no result', faults: [String(error)] });

async function soakAll(seeds: readonly number[]): Promise<void> {
  const apart = new Apart<Verdict>();
  let [atRest, faulty] = [0, 0];
  for (const seed of seeds) {
    const { unrest, faults } = await apart.ask(seed, SECONDS + GRACE).catch(brokenBy);
    if (!unrest) atRest++;
    if (faults.length > 0) faulty++;
    if (unrest || faults.length > 0)
      console.log(`  seed ${seed}, ${solidCase(seed).kind}: ${[unrest ?? 'at rest', ...faults].join('; ')}`);
  }
  apart.end();
  atMost(`Of ${seeds.length} scenes, with a fault`, faulty, 0);
  atLeast('Percent at equilibrium', (100 * atRest) / seeds.length, 98);
}

function write(seed: number, folder: string): void {
  const { scene, files } = solidCase(seed);
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries({ ...files, 'scene.json': JSON.stringify(scene, null, 2) }))
    writeFileSync(join(folder, name), text);
}

if (isApart) serve((seed) => soak(seed).catch(brokenBy));
else if (values.write) for (const seed of chosenSeeds(values)) write(seed, join(values.write, String(seed)));
else await soakAll(chosenSeeds(values));
