// Seeded scenes with solids. 98% must come to rest, and the others say why. None may hang, be refused, or end with a fault.

import { dropsStl } from '../src/io/write/stl.js';
import type { Simulation } from '../src/node.js';
import { PROBE_LENGTH } from '../src/solid/solid.js';
import type { SoakCase } from './soak/device-scenes.js';
import { faultsOf, totalVolume } from './soak/inspect.js';
import { faultsAtRest } from './soak/inspect-rest.js';
import { runSoak, type Verdict } from './soak/runner.js';
import { solidCase } from './soak/solid-cases.js';

/** In sizes of the liquid: how deep a facet's corner may lie in a solid, since patches only approximate curved faces. */
const DEEPEST = 0.005;

function judge(soaked: SoakCase, simulation: Simulation, startVolume: number): Verdict {
  const { scene } = soaked;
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
  if (status === 'running') return { lack: `stalled, after ${sharpSteps} steps`, faults };
  if (status !== 'equilibrium')
    return { lack: `${status}: ${reason}`, faults: reason ? faults : [...faults, 'no reason given'] };
  const stl = Buffer.concat([...((dimension === 3 && dropsStl(meshes, solid, simulation.state().drops)) || [])]);
  return { faults: [...faults, ...faultsAtRest(soaked, summary, meshes, stl)] };
}

await runSoak({ caseOf: solidCase, judge });
