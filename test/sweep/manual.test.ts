// Runs the examples of docs/sweeps.md and examples/sweep as they stand.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { MEASURES } from '../../src/app/sweep/schema.js';
import { CLI, launch, ROOT, sessile } from '../cli/command.js';
import { scratchFolders } from '../io/scratch.js';
import { RedisServer } from './redis.js';
import { angleStudy, expectAngles, rowsOf, withStudy } from './study.js';

const scratch = scratchFolders();
const MANUAL = readFileSync(join(ROOT, 'docs/sweeps.md'), 'utf8');

function blocks(language: string): string[] {
  return [...MANUAL.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map(([, text]) => text);
}

/** With the built command on the path. */
async function bash(folder: string, call: string[], env: NodeJS.ProcessEnv): Promise<void> {
  const bin = scratch();
  writeFileSync(join(bin, 'sessile'), `#!/bin/sh\nexec '${process.execPath}' '${CLI}' "$@"\n`, { mode: 0o755 });
  const { status, stderr } = await launch(folder, 'bash', call, { ...env, PATH: `${bin}:${process.env.PATH}` }).ended;
  expect(status, stderr).toBe(0);
}

/** Of a circular cap on a base of 100. */
function capArea(degrees: number): number {
  const angle = (degrees * Math.PI) / 180;
  return (50 / Math.sin(angle)) ** 2 * (angle - Math.sin(angle) * Math.cos(angle));
}

/** A drop is pinned between the caps that fill the pad at the pad's angle and at the wall's. */
function expectPadPhases(rows: Record<string, string>[], count: number): void {
  expect(rows).toHaveLength(count);
  for (const row of rows) {
    const [area, pad] = Object.values(row).slice(1, 3).map(Number);
    const phase = area < capArea(pad) ? '1 drop' : area < capArea(110) ? '1 drop, pinned' : '1 drop, spilled';
    expect(row.phase, `point ${row.point}`).toBe(phase);
  }
}

test("the manual's study gives the same table here, in shards and through a queue", async () => {
  const folder = scratch();
  const redis = await RedisServer.start(scratch());
  writeFileSync(join(folder, 'study.yaml'), blocks('yaml')[0]);
  await bash(folder, ['-ec', blocks('sh').join('')], { QUEUE: redis.url });
  const [local, ...others] = ['study', 'merged', 'queued'].map((out) =>
    rowsOf(folder, `${out}/sweep.csv`).map(({ seconds, ...row }) => row),
  );
  expectPadPhases(local, 6);
  expect(others).toEqual([local, local]);
  expect(rowsOf(folder, 'angles/sweep.csv').map((row) => row['substrate.angle'])).toEqual(['90', '110', '130']);
});

test('the example finds the three regimes of a drop on a pad where geometry puts them', async () => {
  const folder = scratch();
  expect((await sessile(folder, 'sweep', join(ROOT, 'examples/sweep/pad.yaml'), '--out', 'out')).status).toBe(0);
  expectPadPhases(rowsOf(folder), 45);
});

test('the tasks of the Slurm script share a folder, and together run every point', async () => {
  const folder = withStudy(scratch(), angleStudy(5));
  const task = (id: string): Promise<void> =>
    bash(folder, [join(ROOT, 'examples/sweep/slurm.sh'), 'study.json', 'out'], {
      SLURM_ARRAY_TASK_ID: id,
      SLURM_ARRAY_TASK_COUNT: '2',
      SLURM_CPUS_PER_TASK: '1',
    });
  await Promise.all([task('1'), task('2')]);
  expect((await sessile(folder, 'merge', 'out')).status).toBe(0);
  expectAngles(rowsOf(folder), 5);
});

test('the manual explains every measure', () => {
  expect(MEASURES.filter((name) => !MANUAL.includes(`\`${name}\``))).toEqual([]);
});
