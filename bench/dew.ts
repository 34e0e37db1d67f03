// 2,500 drops of dew grow and merge on a patterned collector. The gain in volume must be the integral of the rate.
// `--side N` takes N × N drops, for a time in proportion, which lets each grow about as much.

import { parseArgs } from 'node:util';
import { type Backend, openBackend } from '../src/compute/open.js';
import { type Scene, Simulation } from '../src/node.js';
import { atMost } from './harness/bars.js';
import { inputAt } from './harness/command.js';
import { Gain } from './harness/gain.js';
import { peakMebibytes } from './harness/solve.js';

const SIDE = 50;
const side = Number(parseArgs({ options: { side: { type: 'string', default: String(SIDE) } } }).values.side);
const whole = inputAt('bench/scenes/large-dew.json') as Scene & { drops: { repeat: object }[] };
const [drop] = whole.drops;
const scene = {
  ...whole,
  drops: [{ ...drop, repeat: { ...drop.repeat, count: [side, side] } }],
  duration: (Number.parseFloat(String(whole.duration)) * side) / SIDE,
} as Scene;

const cpu = await openBackend('cpu');
let onBackend = 0;
const backend: Backend = Object.create(cpu, {
  run: {
    async value(...jobs: Parameters<Backend['run']>): ReturnType<Backend['run']> {
      const start = performance.now();
      const outputs = await cpu.run(...jobs);
      onBackend += (performance.now() - start) / 1000;
      return outputs;
    },
  },
});

const start = performance.now();
const simulation = await Simulation.create(scene, { backend });
const before = simulation.progress();
const gain = new Gain();
const {
  status,
  reason,
  drops,
  events,
  sharpSteps,
  errorEstimate = Number.NaN,
} = await simulation.run({
  onProgress: (progress) => gain.note(progress),
});
const seconds = (performance.now() - start) / 1000;
await simulation.dispose();
cpu.dispose();
if (status !== 'finished') throw new Error(`${status}: ${reason}`);

const gained = drops.reduce((sum, { volume }) => sum + volume, 0) - before.volume;
const merges = events.filter(({ kind }) => kind === 'merge').length;
console.log(
  `  ${before.drops} drops became ${drops.length} in ${merges} merges, ${gain.instants} ticks and ${sharpSteps} steps (${cpu.adapter})`,
);
console.log(`  Estimated error ${(100 * errorEstimate).toFixed(2)}%, peak memory ${peakMebibytes().toFixed(0)} MiB`);
console.log(`  The back end's share of the time, which a GPU can take: ${((100 * onBackend) / seconds).toFixed(1)}%`);
atMost('Seconds', seconds, 600);
atMost(
  'Percent between the gain in volume and the integral of its rate',
  100 * Math.abs(gained / gain.integral - 1),
  1,
);
