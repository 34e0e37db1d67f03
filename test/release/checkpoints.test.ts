// Checkpoints that each release wrote in mid-run, through the library and through the command.

import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { type Cap, cap, hemisphereVolume, pinnedCap } from '../../bench/references/closed-forms.js';
import { onBall } from '../../bench/references/on-solids.js';
import { type Scene, Simulation, type Summary, type SummaryDrop } from '../../src/node.js';
import { QUICK_SCENE, ROOT, RUN, sessile, summaryIn } from '../cli/command.js';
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

/** A transient has no closed form. These are from the unbroken run of the release that wrote it. */
function stoppedInTime({ status, time, steps, drops }: Summary): void {
  expect([status, time, steps]).toEqual(['finished', 0.03, 15]);
  expectShape(drops[0], { apexHeight: 0.241271, baseRadius: 0.37333 }, 1e-3);
}

function restingAt60(volume: number, dimension: 2 | 3 = 3) {
  return ({ status, drops }: Summary): void => {
    expect([status, drops.length]).toEqual(['equilibrium', 1]);
    expectShape(drops[0], cap(volume, 60, dimension), 0.01);
  };
}

/** The two caps of its start overlap, so their volume is no closed form. This is the release's. */
const MERGED = 0.0382248;

function restingOnBall({ status, drops }: Summary): void {
  const { area, top } = onBall(70);
  expect(status).toBe('equilibrium');
  expect(Math.abs(drops[0].area / area - 1)).toBeLessThan(0.002);
  expect(Math.abs(drops[0].apexHeight - top) / PAD).toBeLessThan(0.002);
}

/** A free circle shrinks as r² = r₀² − 2t. */
function shrunkInTime({ status, time, steps, drops }: Summary): void {
  expect([status, time, steps]).toEqual(['finished', 0.04, 20]);
  expect(Math.abs(drops[0].volume / (Math.PI * (0.25 - 2 * 0.04)) - 1)).toBeLessThan(0.002);
}

/** Between plates of 60°, each side of a 2D bridge is a sixth of a circle whose radius is the gap. */
function stretchedAndFilled({ status, stages = [] }: Summary): void {
  const settings = [
    { gap: 0.2, volume: 0.2 },
    { gap: 0.3, volume: 0.2 },
    { gap: 0.3, volume: 0.3 },
  ];
  expect([status, stages.length]).toEqual(['equilibrium', settings.length]);
  for (const [i, { gap, volume }] of settings.entries()) {
    const [{ pressure, wettedArea }] = stages[i].drops;
    const hollow = gap ** 2 * (Math.PI / 6 - Math.sqrt(3) / 4);
    expect(Math.abs(pressure * gap + 1)).toBeLessThan(0.002);
    expect(Math.abs((wettedArea * gap) / (2 * (volume + 2 * hollow)) - 1)).toBeLessThan(0.002);
  }
}

/** A 2D drop slides once its weight along the slope is cos 80° − cos 100°. */
function slidAtItsTilt({ limit }: Summary): void {
  const tilt = (180 / Math.PI) * Math.asin((2 * Math.cos((80 * Math.PI) / 180)) / 0.5);
  expect(limit?.event).toBe('slides');
  expect(Math.abs((limit?.value ?? 0) - tilt)).toBeLessThan(0.2);
}

/** The stored state, as far as no migration may change it. Version 1 nested its surfaces and its stages otherwise. */
function substanceOf({ snapshot: { state } }) {
  const liquidOf = ({ surface, volume, goal, clock, phase }) => {
    return { surface: surface.curved ?? surface, volume, goal, clock, phase: phase.kind };
  };
  return {
    counts: [state.steps, state.sharpSteps, state.time],
    events: state.events,
    bodies: state.bodies.map(liquidOf),
    stages: state.stages.map((stage) => stage.measures ?? stage),
    setting: state.setting ?? {},
    course: state.course ?? null,
    waypoints: [state.search?.rest, state.search?.earlier].map((rest) => rest?.bodies.map(liquidOf)),
  };
}

/** The names of the fields of each state of implicit steps. */
function sharpFieldsIn(value: unknown): string[] {
  if (typeof value !== 'object' || value === null) return [];
  if ('kind' in value && value.kind === 'sharp') return [Object.keys(value).sort().join()];
  return Object.values(value).flatMap(sharpFieldsIn);
}

const asStored = (simulation: Simulation) => JSON.parse(JSON.stringify(simulation.checkpoint()));

async function presentSharpFields(): Promise<string> {
  const simulation = await Simulation.create(QUICK_SCENE as Scene, { backend: 'cpu' });
  await simulation.step();
  await simulation.dispose();
  return sharpFieldsIn(asStored(simulation))[0];
}

describe.each([
  [1, 'threshold-lead', 'an equilibrium in its threshold lead', 'threshold', pinnedOnPads([0.26], 0.002), 3],
  [1, 'refined-mesh', 'an equilibrium in implicit steps on a refined mesh', 'sharp', pinnedOnPads([0.26], 0.002), 22],
  [1, 'ramp', 'a ramp on its way to its third volume', 'sharp', filledAndEmptied, 33],
  [1, 'timed', 'a timed run', 'threshold', stoppedInTime, 7],
  [1, 'fixed-step', 'a fixed δt, being accelerated', 'threshold', restingAt60(hemisphereVolume(0.3)), 10],
  [1, 'fixed-step-check', 'a fixed δt, being checked', 'sharp', restingAt60(hemisphereVolume(0.3)), 19],
  [1, 'chip', 'drops at rest, refined and coarse', 'rest', pinnedOnPads([0.24, 0.26, 0.28], 0.01), 26],
  [2, 'threshold-lead', 'an equilibrium in its threshold lead', 'threshold', restingAt60(MERGED), 3],
  [2, 'implicit', 'an equilibrium in implicit steps, about to be refined', 'sharp', pinnedOnPads([0.26], 0.002), 7],
  [2, 'on-a-ball', 'a drop on a shaped solid', 'sharp', restingOnBall, 2],
  [2, 'timed', 'a timed run', 'threshold', shrunkInTime, 10],
  [2, 'stages', 'stages, with the cover on its way up', 'sharp', stretchedAndFilled, 15],
  [2, 'limit', 'a search for a limit, with two rests to go back to', 'sharp', slidAtItsTilt, 65],
  [2, 'fixed-step-check', 'a fixed δt, being checked', 'sharp', restingAt60(hemisphereVolume(0.3, 2), 2), 25],
])('version %i, %s: %s', (version, name, _what, phase, expectAnswer, stepsTaken) => {
  const sample = (file: string): string => join(ROOT, `test/release/samples/version-${version}`, name, file);
  const unpacked = (file: string): string => gunzipSync(readFileSync(sample(`${file}.gz`))).toString();

  test('opens whole in the library, and resumes', async () => {
    const scene = JSON.parse(readFileSync(sample('scene.json'), 'utf8'));
    const checkpoint = JSON.parse(unpacked('library.json'));
    const stored = structuredClone(substanceOf(checkpoint));
    expect(checkpoint.formatVersion).toBe(version);
    expect(stored.bodies.map((body) => body.phase)).toContain(phase);

    const simulation = await Simulation.create(scene, { backend: 'cpu', checkpoint });
    const migrated = asStored(simulation);
    expect(migrated.formatVersion).toBe(3);
    expect(substanceOf(migrated)).toEqual(stored);
    const fields = await presentSharpFields();
    for (const found of sharpFieldsIn(migrated)) expect(found).toBe(fields);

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
