// A timed run on a chequer with a tenth of a million nodes and with a million, as whole commands on the CPU.

import { figure, markdownTable } from '../src/app/bench/table.js';
import { type Scene, Simulation } from '../src/node.js';
import { atLeast, atMost } from './harness/bars.js';
import { inputAt, runCommand } from './harness/command.js';

const STEPS = 20;
/** The nodes go as the square of the drop's radius, and the step stays as it is. */
const RADII = [0.885, 0.885 * Math.sqrt(10)];

const { substrate, drops, method } = inputAt('bench/scenes/large-chequer.json') as Scene;
const runs = [];
for (const radius of RADII) {
  const scene = {
    substrate,
    drops: [{ ...drops[0], radius }],
    method: { ...method, estimate: false },
    stop: { time: STEPS * Number(method?.timeStep) },
  } as Scene;
  const simulation = await Simulation.create(scene, { backend: 'cpu' });
  const { nodes } = simulation.progress();
  await simulation.dispose();
  runs.push({ nodes, ...runCommand(scene, '--backend', 'cpu', '--summary-only') });
}

const rows = runs.map(({ nodes, seconds, peakMebibytes }) => [String(nodes), ...[seconds, peakMebibytes].map(figure)]);
console.log(markdownTable([['Nodes', `Seconds for ${STEPS} steps`, 'Peak MiB'], ...rows]));
const [small, large] = runs;
const tenfold = (10 * small.nodes) / large.nodes;
atLeast('Nodes of the larger', large.nodes, 1_000_000);
atMost('Time for ten times the nodes', (tenfold * large.seconds) / small.seconds, 13);
atMost('Memory for ten times the nodes', (tenfold * large.peakMebibytes) / small.peakMebibytes, 13);
