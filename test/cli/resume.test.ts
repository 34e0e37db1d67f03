import { copyFileSync, existsSync, mkdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { scratchFolders } from '../io/scratch.js';
import {
  type Ended,
  filesUnder,
  QUICK_APEX,
  QUICK_SCENE,
  ROOT,
  RUN,
  sessile,
  start,
  summaryIn,
  withScene,
} from './command.js';

const folder = scratchFolders();
const EVERY_STEP = ['--checkpoint-every', '0'];
const KILLS = 20;

/** Two drops that merge, and are then filled and emptied across a stripe: every kind of step occurs. */
const EVENTFUL = {
  dimension: 2,
  substrate: { angle: 50, patches: [{ shape: 'stripe', center: 0.8, width: 0.2, angle: 120 }] },
  drops: [-0.25, 0.25].map((x) => ({ center: [x], radius: 0.2 })),
  ramp: { volume: [0.125, 0.3, 0.6, 0.3, 0.125] },
};

/** All but what tells the time of day. */
function bitsIn(here: string): object {
  const { 'report.html': _report, 'summary.json': _summary, ...files } = filesUnder(join(here, 'out'));
  return { ...files, summary: { ...summaryIn(here), seconds: null } };
}

async function unbroken(scene: object): Promise<object> {
  const here = withScene(folder(), scene);
  expect((await sessile(here, ...RUN)).status).toBe(0);
  return bitsIn(here);
}

async function until(condition: () => boolean, ended: Promise<Ended>): Promise<void> {
  while (!condition() && !(await Promise.race([ended, sleep(1)])));
}

/** Sends the signal once a first file shows that the run is under way. */
function signalled(here: string, signal: NodeJS.Signals, sign: string, ...flags: string[]): Promise<Ended> {
  const { child, ended } = start(here, ...RUN, ...flags);
  return until(() => existsSync(join(here, 'out', sign)), ended).then(() => {
    child.kill(signal);
    return ended;
  });
}

test(`a run killed with SIGKILL at ${KILLS} seeded moments always resumes, to the bits of an unbroken run`, async () => {
  const expected = await unbroken(EVENTFUL);
  const delays = fc.sample(fc.noBias(fc.integer({ min: 0, max: 40 })), { seed: 7, numRuns: 10 * KILLS });
  let [kills, resumptions] = [0, 0];
  while (kills < KILLS) {
    const here = withScene(folder(), EVENTFUL);
    const version = (): bigint | undefined =>
      statSync(join(here, 'out/checkpoint.jsonl'), { bigint: true, throwIfNoEntry: false })?.mtimeNs;
    for (let finished = false; !finished; ) {
      const before = version();
      const { child, ended } = start(here, ...RUN, '--resume', ...EVERY_STEP);
      if (kills < KILLS) {
        // Milliseconds count from the first new checkpoint, or from the resumption of a run that has only to write.
        await until(() => version() !== before || existsSync(join(here, 'out/state.json.partial')), ended);
        await sleep(delays.pop() ?? 0);
        child.kill('SIGKILL');
      }
      const { status, signal, stderr } = await ended;
      expect(stderr).not.toMatch(/error:|internal error|damaged/);
      if (stderr.includes('Resuming')) resumptions++;
      finished = signal !== 'SIGKILL';
      if (finished) expect(status).toBe(0);
      else kills++;
    }
    expect(bitsIn(here)).toEqual(expected);
  }
  expect(resumptions).toBeGreaterThan(KILLS / 2);
});

test('SIGTERM leaves a 3D run as a result and a checkpoint, from which it goes on to the same bits', async () => {
  const scene = {
    substrate: { angle: '70 + 20*x' },
    drops: [{ radius: 0.3 }],
    method: { timeStep: 0.002 },
    stop: { time: 0.04 },
  };
  const here = withScene(folder(), scene);
  const ended = await signalled(here, 'SIGTERM', 'frames/0001.vtp.partial');
  expect(ended).toMatchObject({ status: 1, stderr: expect.stringMatching(/SIGTERM.*--resume/s) });
  expect(summaryIn(here)).toMatchObject({ status: 'not-converged', interrupted: true });
  expect(await sessile(here, ...RUN)).toMatchObject({ status: 2, stderr: expect.stringContaining('--resume') });
  expect((await sessile(here, ...RUN, '--resume')).status).toBe(0);
  expect(bitsIn(here)).toEqual(await unbroken(scene));
});

test('after SIGINT, a truncated checkpoint is detected and the one before it used', async () => {
  const here = withScene(folder(), EVENTFUL);
  expect((await signalled(here, 'SIGINT', 'checkpoint.previous.jsonl', ...EVERY_STEP)).status).toBe(1);
  truncateSync(join(here, 'out/checkpoint.jsonl'), 1000);
  expect(await sessile(here, ...RUN, '--resume')).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/truncated.*Resuming from step [1-9]/s),
  });
  expect(bitsIn(here)).toEqual(await unbroken(EVENTFUL));
});

test('a checkpoint is refused once the mask has changed, and is taken up by the other back end', async () => {
  const image = { file: 'mask.svg', size: [4, 4], black: 60, white: 120 };
  const here = withScene(folder(), { ...QUICK_SCENE, substrate: { angle: 90, image }, method: { timeStep: 0.001 } });
  const paint = (fill: string): void =>
    writeFileSync(
      join(here, 'mask.svg'),
      `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"><path d="M0 0H1V1H0" fill="${fill}"/></svg>`,
    );
  paint('black');
  await signalled(here, 'SIGKILL', 'checkpoint.previous.jsonl', '--backend', 'cpu', ...EVERY_STEP);
  paint('white');
  expect(await sessile(here, ...RUN, '--resume')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('different scene'),
  });
  paint('black');
  expect(await sessile(here, ...RUN, '--resume', '--backend', 'webgpu')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('Resuming'),
  });
  expect(summaryIn(here).backend.kind).toBe('webgpu');
  expect(summaryIn(here).drops[0].apexHeight).toBeCloseTo(QUICK_APEX, 2);
});

describe('files stored in format 1', () => {
  const sample = (name: string): string => join(ROOT, 'test/cli/samples', name);

  function withSample(name: string): string {
    const here = folder();
    mkdirSync(join(here, 'out'));
    copyFileSync(sample('scene.json'), join(here, 'scene.json'));
    copyFileSync(sample(name), join(here, 'out', name));
    return here;
  }

  /** The keys of a value at every depth, with the type of each leaf. */
  function shapeOf(value: unknown): unknown {
    if (typeof value !== 'object' || value === null) return typeof value;
    return Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, shapeOf(entry)]));
  }

  test('the checkpoint resumes, to a summary that still has every key of the stored one', async () => {
    const here = withSample('checkpoint.jsonl');
    expect(await sessile(here, ...RUN, '--resume')).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/Resuming from step [1-9]/),
    });
    expect(summaryIn(here).drops[0].apexHeight).toBeCloseTo(QUICK_APEX, 2);
    expect(shapeOf(summaryIn(here))).toMatchObject(
      shapeOf(JSON.parse(readFileSync(sample('summary.json'), 'utf8'))) as object,
    );
  });

  test('the summary is known as the finished result of its scene', async () => {
    expect(await sessile(withSample('summary.json'), ...RUN, '--resume')).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('Nothing to resume'),
    });
  });
});
