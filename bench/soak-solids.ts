// Two hundred seeded scenes with solids. 95% must come to rest, and the others say why. None may end with liquid inside
// a solid, a wrong volume or unbalanced forces. `--count` takes fewer, and `--seconds` is how long one may run.

import { parseArgs } from 'node:util';
import { type Scene, Simulation, type Summary } from '../src/node.js';
import { PROBE_LENGTH } from '../src/solid/solid.js';
import { atLeast, atMost } from './harness/bars.js';
import { faultsOf, totalVolume } from './soak/inspect.js';
import { sceneWithSolids } from './soak/solid-scenes.js';

const options = { count: { type: 'string', default: '200' }, seconds: { type: 'string', default: '120' } } as const;
const { values } = parseArgs({ options });
const SCENES = Number(values.count);
/** In sizes of the liquid: how deep a facet's corner may lie in a solid, since patches only approximate curved faces. */
const DEEPEST = 0.005;
/** In the same unit, with surface tension 1. A contact line pulls with about six of them. */
const UNBALANCED = 0.03;

/** The solids together carry the weight, and nothing else. */
function imbalanceOf({ forces = {}, drops }: Summary, { gravity, dimension = 3 }: Scene): number {
  const weight = totalVolume({ drops }) / Number(gravity?.capillaryLength ?? Infinity) ** 2;
  const total = Array.from({ length: dimension }, (_, c) =>
    Object.values(forces).reduce((sum, force) => sum + force[c], c === dimension - 1 ? weight : 0),
  );
  return Math.hypot(...total);
}

const probe = new Float64Array(PROBE_LENGTH);
let [atRest, faulty] = [0, 0];
for (let seed = 0; seed < SCENES; seed++) {
  try {
    const scene = sceneWithSolids(seed);
    const simulation = await Simulation.create(scene, { backend: 'cpu' });
    const volume = totalVolume(simulation.summary());
    const end = performance.now() + 1000 * Number(values.seconds);
    while (!simulation.done && performance.now() < end) await simulation.step();
    const summary = simulation.summary();
    const meshes = simulation.meshes();
    const { solid, dimension } = simulation.engine.present;
    await simulation.dispose();
    const size = volume ** (1 / dimension);
    const faults = faultsOf(summary, meshes, volume);
    const isInside = (points: Float64Array, c: number): boolean =>
      c % 3 === 0 && (solid?.nearest(points[c], points[c + 1], points[c + 2], probe) ?? 0) < -DEEPEST * size;
    if (meshes.some(({ points }) => points.some((_, c) => isInside(points, c)))) faults.push('liquid inside a solid');
    if (summary.status === 'equilibrium') {
      atRest++;
      if (!(imbalanceOf(summary, scene) < UNBALANCED * size ** (dimension - 2))) faults.push('unbalanced forces');
    } else if (summary.reason) console.log(`  seed ${seed}: ${summary.status}: ${summary.reason}`);
    else if (summary.status === 'running') console.log(`  seed ${seed}: still running`);
    else faults.push('no reason given');
    if (faults.length > 0) throw new Error(faults.join(', '));
  } catch (error) {
    faulty++;
    console.log(`  seed ${seed}: ${error}`);
  }
}
atMost('Scenes with a fault', faulty, 0);
atLeast('Percent at equilibrium', (100 * atRest) / SCENES, 95);
