// A drop across 20 × 20 posts, from its start to rest.

import { atLeast, atMost } from './harness/bars.js';
import { peakMebibytes, solve } from './harness/solve.js';

const [ACROSS, PITCH, WIDTH, HEIGHT] = [20, 0.16, 0.1, 0.3];
const corner = (-(ACROSS - 1) * PITCH) / 2;
const posts = { shape: 'box', center: [corner, corner, HEIGHT / 2], size: [WIDTH, WIDTH, HEIGHT], angle: 110 };

const start = performance.now();
const { status, drops } = await solve({
  substrate: { angle: 110 },
  solids: [{ ...posts, repeat: { pitch: PITCH, count: [ACROSS, ACROSS] } }],
  drops: [{ center: [0, 0, HEIGHT], radius: (ACROSS * PITCH) / 2 - 0.02, angle: 140 }],
});
console.log(`  ${status}, on ${drops[0].contacts?.length} posts`);
atLeast('At rest', Number(status === 'equilibrium'), 1);
atMost('Seconds', (performance.now() - start) / 1000, 60);
atMost('Peak memory in MiB', peakMebibytes(), 2048);
