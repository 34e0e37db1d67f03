// Checkpoints that the first release wrote in mid-run, through the library and through the command.

import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { type Cap, cap, hemisphereVolume, pinnedCap } from '../../bench/references/closed-forms.js';
import { Simulation, type Summary, type SummaryDrop } from '../../src/node.js';
import { ROOT, RUN, sessile, summaryIn } from '../cli/command.js';
import { scratchFolders } from '../io/scratch.js';

const folder = scratchFolders();
/** The radius of each pad, and half the width of the stripe. */
const PAD = 0.3;

/** `within` is a share of the size of the drop, which is about 0.3 here. */
function expectShape(drop: SummaryDrop, exact: Pick<Cap, 'apexHeight' | 'baseRadius'>, within: number): void {
  const baseRadius = drop.contactPoints ? drop.wettedArea / 2 : Math.sqrt(drop.wettedArea / Math.PI);
  expect(Math.abs(drop.apexHeight - exact.apexHeight) / PAD).toBeLessThan(within);
  expect(Math.abs(baseRadius - exact.baseRadius) / PAD).toBeLessThan(within);
}

function pinnedOnPads(radii: number[], within: number) {
  return ({ status, drops }: Summary): void => {
    expect([status, drops.length]).toEqual(['equilibrium', radii.length]);
    for (const [i, drop] of drops.entries()) expectShape(drop, pinnedCap(hemisphereVolume(radii[i]), PAD), within);
  };
}

/** Free at 40° inside the stripe, pinned at its edges, free at 120° outside, and pinned again. */
function filledAndEmptied({ status, stages = [] }: Summary): void {
  const exact = [cap(0.02, 40, 2), pinnedCap(0.1, PAD, 2), cap(0.5, 120, 2), pinnedCap(0.1, PAD, 2)];
  expect([status, stages.length]).toEqual(['equilibrium', exact.length]);
  for (const [i, { drops }] of stages.entries()) expectShape(drops[0], exact[i], 0.01);
}

/** A transient has no closed form. These are from the release's unbroken run. */
function stoppedInTime({ status, time, steps, drops }: Summary): void {
  expect([status, time, steps]).toEqual(['finished', 0.03, 15]);
  expectShape(drops[0], { apexHeight: 0.241271, baseRadius: 0.37333 }, 1e-3);
}

function restingAt60({ status, drops }: Summary): void {
  expect(status).toBe('equilibrium');
  expectShape(drops[0], cap(hemisphereVolume(0.3), 60), 0.01);
}

describe.each([
  ['threshold-lead', 'an equilibrium in its threshold lead', pinnedOnPads([0.26], 0.002), 3],
  ['refined-mesh', 'an equilibrium in implicit steps on a refined mesh', pinnedOnPads([0.26], 0.002), 22],
  ['ramp', 'a ramp on its way to its third volume', filledAndEmptied, 33],
  ['timed', 'a timed run', stoppedInTime, 7],
  ['fixed-step', 'an equilibrium at a fixed δt, being accelerated', restingAt60, 10],
  ['fixed-step-check', 'an equilibrium at a fixed δt, being checked', restingAt60, 19],
  ['chip', 'a chip with drops at rest, refined and coarse', pinnedOnPads([0.24, 0.26, 0.28], 0.01), 26],
])('%s: %s', (name, _what, expectAnswer, stepsTaken) => {
  const sample = (file: string): string => join(ROOT, 'test/release/samples', name, file);
  const unpacked = (file: string): string => gunzipSync(readFileSync(sample(`${file}.gz`))).toString();

  test('resumes in the library', async () => {
    const scene = JSON.parse(readFileSync(sample('scene.json'), 'utf8'));
    const simulation = await Simulation.create(scene, {
      backend: 'cpu',
      checkpoint: JSON.parse(unpacked('library.json')),
    });
    const { steps, sharpSteps } = simulation.progress();
    expect(simulation.done).toBe(false);
    expect(steps + sharpSteps).toBeGreaterThanOrEqual(stepsTaken);
    expectAnswer(await simulation.run());
    await simulation.dispose();
  });

  test('resumes in the command', async () => {
    const here = folder();
    mkdirSync(join(here, 'out'));
    copyFileSync(sample('scene.json'), join(here, 'scene.json'));
    writeFileSync(join(here, 'out/checkpoint.jsonl'), unpacked('checkpoint.jsonl'));
    expect(await sessile(here, ...RUN, '--resume', '--backend', 'cpu')).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/Resuming from step [1-9]/),
    });
    expectAnswer(summaryIn(here));
  });
});
