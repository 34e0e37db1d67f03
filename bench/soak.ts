// Two hundred seeded random scenes. None may crash, hold a NaN, cross itself or lose volume, and 98% must come to rest.

import { Simulation } from '../src/node.js';
import { atLeast, atMost } from './harness/bars.js';
import { faultsOf, totalVolume } from './soak/inspect.js';
import { randomScene } from './soak/scenes.js';

const SCENES = 200;

let [atRest, faulty, events] = [0, 0, 0];
const seconds: number[] = [];
for (let seed = 0; seed < SCENES; seed++) {
  try {
    const simulation = await Simulation.create(randomScene(seed), { backend: 'cpu' });
    const volume = totalVolume(simulation.summary());
    const summary = await simulation.run();
    const faults = faultsOf(summary, simulation.meshes(), volume);
    await simulation.dispose();
    seconds.push(summary.seconds.total);
    events += summary.events.length;
    if (summary.status === 'equilibrium') atRest++;
    else console.log(`  seed ${seed}: ${summary.status}: ${summary.reason}`);
    if (faults.length > 0) throw new Error(faults.join(', '));
  } catch (error) {
    faulty++;
    console.log(`  seed ${seed}: ${error}`);
  }
}
seconds.sort((a, b) => a - b);
console.log(
  `  ${events} changes of topology. Median ${seconds[seconds.length >> 1].toFixed(2)} s, longest ${seconds.at(-1)?.toFixed(1)} s.`,
);
atMost('Scenes with a fault', faulty, 0);
atLeast('Percent at equilibrium', (100 * atRest) / SCENES, 98);
