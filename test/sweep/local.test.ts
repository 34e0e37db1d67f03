import { existsSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { CLI, filesUnder, launch, QUICK_SCENE, sessile, start } from '../cli/command.js';
import { scratchFolders } from '../io/scratch.js';
import {
  angleStudy,
  childrenOf,
  ENDLESS,
  expectAngles,
  isRunning,
  recordsIn,
  rowsOf,
  SWEEP,
  until,
  withStudy,
} from './study.js';

const scratch = scratchFolders();

function begin(folder: string, ...flags: string[]): ReturnType<typeof start> {
  const started = start(folder, ...SWEEP, '--workers', '1', ...flags);
  onTestFinished(() => void started.child.kill('SIGKILL'));
  return started;
}

test('a sweep killed with SIGKILL keeps its finished points, and runs a damaged one again', async () => {
  const folder = withStudy(scratch(), angleStudy(20));
  const { child, ended } = begin(folder);
  await until(() => recordsIn(folder).length >= 3);
  child.kill('SIGKILL');
  await ended;
  const [damaged, ...kept] = recordsIn(folder).map((name) => join(folder, 'out/points', name));
  truncateSync(damaged, 100);
  const stamps = kept.map((path) => statSync(path).mtimeMs);

  const { status, stderr } = await sessile(folder, ...SWEEP);
  expect(stderr).toContain('00000.json is damaged');
  expect(stderr).toContain(`20 points: ${kept.length} done, ${20 - kept.length} to run`);
  expect(status).toBe(0);
  expect(kept.map((path) => statSync(path).mtimeMs)).toEqual(stamps);
  expectAngles(rowsOf(folder), 20);
});

test('a worker process that is killed is replaced, and its point is not lost', async () => {
  const folder = withStudy(scratch(), angleStudy(4));
  const { child, ended } = begin(folder);
  await until(() => childrenOf(child.pid).length);
  process.kill(childrenOf(child.pid)[0], 'SIGKILL');
  expect((await ended).status).toBe(0);
  expectAngles(rowsOf(folder), 4);
});

test.each(['SIGKILL', 'SIGTERM'] as const)('no worker process outlives a sweep that gets %s', async (signal) => {
  const vary = [{ key: 'stop.time', values: [0, 1e6] }];
  const folder = withStudy(scratch(), { scene: ENDLESS, vary });
  const { child, ended } = begin(folder);
  await until(() => recordsIn(folder).length);
  const [solver] = childrenOf(child.pid);
  expect(isRunning(solver)).toBe(true);
  child.kill(signal);
  const { status } = await ended;
  await until(() => !isRunning(solver));
  if (signal === 'SIGKILL') return;
  expect(status).toBe(1);
  expect(rowsOf(folder)).toMatchObject([{ status: 'finished' }, { status: 'missing' }]);
});

test('invalid and endless points are reported, and the sweep goes on', async () => {
  const vary = [{ key: 'stop.time', values: [-1, '1 kg', 0, 1e6] }];
  const folder = withStudy(scratch(), { scene: ENDLESS, vary });
  const checked = await sessile(folder, 'sweep', 'study.json', '--check');
  expect(checked.status).toBe(2);
  expect(checked.stderr).toMatch(/study.json, line 1: point 0 .*\n.*point 1 .*\nValid points: 2 of 4/);

  const { status, stderr } = await begin(folder, '--timeout', '3').ended;
  expect(status).toBe(1);
  expect(stderr).toContain('point 0 (stop.time = -1): invalid: stop.time: must be at least 0');
  expect(rowsOf(folder)).toMatchObject([
    { status: 'invalid', volume: '' },
    { status: 'invalid', message: expect.stringContaining('"kg" is not a unit') },
    { status: 'finished', drops: '1' },
    { status: 'timed-out' },
  ]);
  expect((await begin(folder, '--timeout', '0.01').ended).stderr).toContain('3 done, 1 to run');
});

test('a folder of another sweep is refused and left as it is, and --force discards only its results', async () => {
  const folder = withStudy(scratch(), angleStudy(3));
  await begin(folder).ended;
  writeFileSync(join(folder, 'out/points/notes.json'), 'mine');
  const before = filesUnder(join(folder, 'out'));
  withStudy(folder, angleStudy(2));
  expect(await sessile(folder, ...SWEEP)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('out belongs to a different sweep'),
  });
  expect(filesUnder(join(folder, 'out'))).toEqual(before);
  expect((await begin(folder, '--force').ended).status).toBe(0);
  expectAngles(rowsOf(folder), 2);
  expect(recordsIn(folder)).toEqual(['00000.json', '00001.json', 'notes.json']);

  writeFileSync(join(folder, 'out/points/00001.json'), before['points/00001.json']);
  expect((await sessile(folder, 'merge', 'out')).stderr).toContain('00001.json belongs to a different sweep');
});

test('a merge names the points that no shard has, and refuses shards of different sweeps', async () => {
  const folder = withStudy(scratch(), angleStudy(4));
  await begin(folder, '--shard', '1/2').ended;
  expect(existsSync(join(folder, 'out/sweep.csv'))).toBe(false);
  expect(await sessile(folder, 'merge', 'out', '--force')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('no shard has these points: 1, 2.'),
  });
  expect(rowsOf(folder).map(({ status }) => status)).toEqual(['equilibrium', 'missing', 'missing', 'equilibrium']);

  await sessile(withStudy(folder, angleStudy(2)), 'sweep', 'study.json', '--out', 'other', '--shard', '3/3');
  expect(await sessile(folder, 'merge', 'out', 'other', '--out', 'both')).toMatchObject({
    status: 2,
    stderr: 'error: out and other belong to different sweeps\n',
  });
  expect(existsSync(join(folder, 'both'))).toBe(false);
  expect(await begin(folder, '--shard', '0/2').ended).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('1 to n'),
  });
});

test('a disk that takes no more ends the sweep with a clear error, and leaves no broken record', async () => {
  const folder = withStudy(scratch(), angleStudy(2));
  // One block holds the manifest, and not a record.
  const limited = ['-c', 'ulimit -f 1; exec "$@"', 'sh', process.execPath, CLI, ...SWEEP, '--workers', '1'];
  const { status, stderr } = await launch(folder, 'sh', limited).ended;
  expect(stderr).toContain('error: cannot write out/points/00000.json');
  expect(status).toBe(1);
  expect(Object.keys(filesUnder(join(folder, 'out')))).toEqual(['sweep-manifest.json']);
});

test('a back end that is not to be had ends the sweep, and fails no point', async () => {
  const folder = withStudy(scratch(), angleStudy(2));
  const call = [CLI, ...SWEEP, '--workers', '1', '--backend', 'webgpu'];
  const { status, stderr } = await launch(folder, process.execPath, call, { SESSILE_ADAPTER: 'no such adapter' }).ended;
  expect(stderr).toContain('error: no WebGPU adapter was found');
  expect(status).toBe(1);
  expect(recordsIn(folder)).toEqual([]);
});

test('a ramp gives one row for each point, and one for each stage in a table of its own', async () => {
  const scene = { ...QUICK_SCENE, ramp: { volume: [0.15, 0.2] } };
  const folder = withStudy(scratch(), { scene, vary: { key: 'ramp.volume[1]', values: [0.1, 0.3] } });
  await begin(folder).ended;
  const volumes = (file: string): string[] => rowsOf(folder, file).map(({ volume }) => Number(volume).toFixed(4));
  expect(volumes('out/sweep.csv')).toEqual(['0.1000', '0.3000']);
  expect(volumes('out/stages.csv')).toEqual(['0.1500', '0.1000', '0.1500', '0.3000']);
  expect(readFileSync(join(folder, 'out/phase.svg'), 'utf8')).toContain('ramp.volume[1]');
});
