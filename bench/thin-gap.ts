// A drop between plates, drawn onto an electrode, at two gaps. Seen from above the two are alike, and so should their cost be.

import { figure } from '../src/app/bench/table.js';
import { atMost } from './harness/bars.js';
import { medianRun, timeCall } from './harness/command.js';

/** In micrometres. */
const GAPS = [100, 30];
const COST_BAR = 1.5;
/** The drop must end on the electrode's centre, to this part of its width. */
const OFF_CENTRE_BAR = 0.01;
const WIDTH = 1000;
const REPEATS = 3;

const sceneAt = (gap: number): object => ({
  unit: 'um',
  liquid: { surfaceTension: '72 mN/m' },
  substrate: {
    angle: 115,
    patches: [{ shape: 'rectangle', name: 'next', center: [0, 0], size: [WIDTH, WIDTH], angle: 115 }],
    dielectric: { thickness: '1 um', permittivity: 3 },
  },
  cover: { gap, angle: 115 },
  drops: [{ shape: 'column', center: [-0.8 * WIDTH, 0], radius: 0.55 * WIDTH }],
  voltages: { next: 60 },
});

const flags = ['--backend', 'cpu', '--summary-only', ...process.argv.slice(2)];
const rounds = Array.from({ length: REPEATS }, () => GAPS.map((gap) => timeCall({ input: sceneAt(gap), flags })));
const runs = GAPS.map((_, i) => medianRun(rounds.map((round) => round[i])));
for (const [i, { seconds, peakMebibytes, summary }] of runs.entries())
  console.log(`  ${GAPS[i]} µm: ${figure(seconds)} s, ${summary.sharpSteps} steps, ${peakMebibytes.toFixed(0)} MiB`);
const offCentre = runs.flatMap(({ summary }) => summary.drops.map(({ centroid: [x, y] }) => Math.hypot(x, y) / WIDTH));
atMost("Off the electrode's centre, in its widths", Math.max(...offCentre), OFF_CENTRE_BAR);
atMost('Time at the thin gap over that at the wide one', runs[1].seconds / runs[0].seconds, COST_BAR);
