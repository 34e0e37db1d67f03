// Drops on an array of pads: the time per drop must depend neither on their number nor on the distance between them.

import { atMost } from './harness/bars.js';
import { peakMebibytes, solve } from './harness/solve.js';
import { hemisphereVolume, pinnedCap } from './references/closed-forms.js';

const { apexHeight } = pinnedCap(hemisphereVolume(0.26), 0.3);

async function secondsPerDrop(count: [number, number], pitch: number): Promise<number> {
  const repeat = { pitch, count };
  const start = performance.now();
  const { status, drops, backend } = await solve({
    substrate: { angle: 120, patches: [{ shape: 'disc', center: [0, 0], radius: 0.3, angle: 40, repeat }] },
    drops: [{ center: [0, 0], radius: 0.26, repeat }],
  });
  const seconds = (performance.now() - start) / 1000;
  const right = drops.filter((drop) => Math.abs(drop.apexHeight - apexHeight) < 0.0026).length;
  if (status !== 'equilibrium' || right !== count[0] * count[1])
    throw new Error(`${status}, with ${right} right drops`);
  console.log(`  ${right} drops at a pitch of ${pitch}: ${seconds.toFixed(1)} s (${backend.adapter})`);
  return seconds / right;
}

console.log('Warming up');
await secondsPerDrop([5, 5], 2);
console.log('Measuring');
const hundred = await secondsPerDrop([10, 10], 2);
const others = [await secondsPerDrop([10, 10], 0.8), await secondsPerDrop([10, 10], 2000)];
// A run of 100 also pays for starting its threads, so 1,000 may be the harder to match.
const thousand = await secondsPerDrop([40, 25], 2);
const tenThousand = await secondsPerDrop([100, 100], 2);
atMost('Time per drop, 10,000 over 100', tenThousand / hundred, 1.3);
atMost('Time per drop, 10,000 over 1,000', tenThousand / thousand, 1.3);
atMost('Time per drop, slowest pitch over quickest', Math.max(hundred, ...others) / Math.min(hundred, ...others), 1.3);
atMost('Peak memory in MiB', peakMebibytes(), 2048);
