// Seeded scenes with pressures, baths and cells. 98% must end with an answer, and none with unbalanced forces or another fault.

import type { Simulation } from '../src/node.js';
import { faultsOf } from './soak/inspect.js';
import { faultsOfAnswer } from './soak/inspect-menisci.js';
import { type MeniscusCase, meniscusCase } from './soak/meniscus-scenes.js';
import { runSoak, type Verdict } from './soak/runner.js';

function judge(soaked: MeniscusCase, simulation: Simulation): Verdict {
  const [summary, meshes] = [simulation.summary(), simulation.meshes()];
  const { status, reason } = summary;
  const faults = faultsOf(summary, meshes, null);
  if (status === 'running') return { lack: 'stalled', faults };
  if (status === 'equilibrium')
    return { faults: [...faults, ...faultsOfAnswer(soaked, summary, meshes, simulation.engine.present)] };
  // That nothing rests is an answer only where it is true.
  return soaked.unbearable && reason?.startsWith('nothing rests') ? { faults } : { lack: reason ?? status, faults };
}

await runSoak({ seeds: 100, caseOf: meniscusCase, judge });
