// A drop across 20 × 20 posts, from its start to rest.

import { type Scene, Simulation } from '../src/node.js';
import { atLeast, atMost } from './harness/bars.js';
import { peakMebibytes } from './harness/solve.js';
import { faultsOf } from './soak/inspect.js';

const [ACROSS, PITCH, WIDTH, HEIGHT] = [20, 0.16, 0.1, 0.3];
const corner = (-(ACROSS - 1) * PITCH) / 2;
const posts = { shape: 'box', center: [corner, corner, HEIGHT / 2], size: [WIDTH, WIDTH, HEIGHT], angle: 110 };
const scene = {
  substrate: { angle: 110 },
  solids: [{ ...posts, repeat: { pitch: PITCH, count: [ACROSS, ACROSS] } }],
  drops: [{ center: [0, 0, HEIGHT], radius: (ACROSS * PITCH) / 2 - 0.02, angle: 140 }],
};

const start = performance.now();
const simulation = await Simulation.create(scene as Scene, { backend: 'cpu' });
const [{ volume }] = simulation.summary().drops;
const summary = await simulation.run();
const [seconds, mebibytes] = [(performance.now() - start) / 1000, peakMebibytes()];
const meshes = simulation.meshes();
await simulation.dispose();

const [{ contacts = [], pressure, apexHeight, centroid }] = summary.drops;
// Some pitches above the posts the surface is a sphere, of the radius that Laplace's law gives.
const radius = 2 / pressure;
const { points } = meshes[0];
let offSphere = 0;
for (let c = 0; c < points.length; c += 3) {
  const away = Math.hypot(points[c], points[c + 1], points[c + 2] - apexHeight + radius);
  if (points[c + 2] > HEIGHT + 3 * PITCH) offSphere = Math.max(offSphere, Math.abs(away / radius - 1));
}
const force = [0, 1, 2].map((c) => Object.values(summary.forces ?? {}).reduce((sum, own) => sum + own[c], 0));

console.log(`  ${summary.status} after ${summary.sharpSteps} steps, on ${contacts.length} posts`);
atLeast('At rest', Number(summary.status === 'equilibrium'), 1);
atMost('Faults', faultsOf(summary, meshes, volume).length, 0);
atMost("Off Laplace's sphere, in % of its radius", 100 * offSphere, 1);
atMost('Off the axis, in % of a pitch', (100 * Math.hypot(centroid[0], centroid[1])) / PITCH, 1);
atMost('Net force, in % of the pull of one post', (100 * Math.hypot(...force)) / (4 * WIDTH), 1);
atMost('Seconds', seconds, 60);
atMost('Peak memory in MiB', mebibytes, 2048);
