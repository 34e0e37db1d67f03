// Seeded scenes with solids that move. 98% must end with an answer, and none may hang, be refused or have a fault, such
// as a force or a torque that nothing balances.

import type { Simulation } from '../src/node.js';
import { faultsOf, totalVolume } from './soak/inspect.js';
import { faultsOfBalance } from './soak/inspect-balance.js';
import { type MovingCase, movingCase } from './soak/moving-scenes.js';
import { runSoak, type Verdict } from './soak/runner.js';

function judge(soaked: MovingCase, simulation: Simulation, startVolume: number): Verdict {
  const { scene } = soaked;
  const [summary, meshes] = [simulation.summary(), simulation.meshes()];
  const { status, reason, sharpSteps, limit } = summary;
  // A bath keeps no volume, and short of rest a stage may have left any.
  const isKept = status === 'equilibrium' && !simulation.problem.bath;
  const volume = isKept ? Number(scene.stages?.findLast((stage) => stage.volume)?.volume ?? startVolume) : null;
  const faults = faultsOf(summary, meshes, volume ?? totalVolume(summary));
  if (status === 'running') return { lack: `stalled, after ${sharpSteps} steps`, faults };
  if (status !== 'equilibrium')
    return { lack: `${status}: ${reason}`, faults: reason ? faults : [...faults, 'no reason given'] };
  if (scene.limit && limit === undefined) return { lack: 'no limit given', faults };
  return { faults: [...faults, ...faultsOfBalance(soaked, summary, meshes)] };
}

await runSoak({ seeds: 100, caseOf: movingCase, judge });
