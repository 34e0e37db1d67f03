import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { expect, test } from 'vitest';
import { scratchFolders } from '../io/scratch.js';
import { CLI, QUICK_APEX, QUICK_SCENE, summaryIn } from './command.js';

const folder = scratchFolders();
const piped = (cwd, input, ...call) =>
  spawnSync(process.execPath, [CLI, 'run', ...call], { cwd, input, encoding: 'utf8' });
const quick = JSON.stringify(QUICK_SCENE);

test('a scene on stdin is answered on stdout, with its surface and no folder', () => {
  const here = folder();
  const { status, stdout, stderr } = piped(here, quick, '-', '--json', '--surfaces');
  expect([status, stderr, readdirSync(here)]).toEqual([0, '', []]);
  const { drops, seconds } = JSON.parse(stdout);
  expect(drops[0].apexHeight / QUICK_APEX).toBeCloseTo(1, 2);
  // A cap of 60° is half as high as its radius.
  for (const [x, z] of drops[0].surface.points) expect(Math.hypot(x, z + QUICK_APEX) / QUICK_APEX).toBeCloseTo(2, 2);
  expect(seconds.total).toBeGreaterThan(seconds.solving);
});

test('with a folder too, what is printed is what is stored', () => {
  const here = folder();
  const { stdout } = piped(
    here,
    'dimension: 2\nsubstrate: {angle: 60}\ndrops: [{radius: 1}]',
    '-',
    '--json',
    '--out',
    'out',
  );
  const stored = summaryIn(here);
  expect(JSON.parse(stdout)).toEqual(stored);
  expect(stored.seconds.total).toBeGreaterThan(stored.seconds.solving);
});

test.each([
  ['', ['-', '--json'], /stdin: is empty/],
  ['{"drops": [{"radius": -1}]}', ['-', '--json'], /stdin.*drops\[0\]\.radius/],
  [quick, ['-'], /--out.*--json/],
  [quick, ['-', '--json', '--resume'], /--resume' needs --out/],
  [quick, ['absent.jsonl', '--lines'], /absent.jsonl: there is no such file/],
  [quick, ['.', '--lines'], /is a folder/],
])('%j with %j is refused, and prints nothing', (input, call, message) => {
  const { status, stdout, stderr } = piped(folder(), input, ...call);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(message);
});

test('each line is answered before the next is sent, and a bad one ends nothing', async () => {
  const here = folder();
  const child = spawn(process.execPath, [CLI, 'run', '-', '--lines'], { cwd: here });
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const ask = async (text) => {
    child.stdin.write(`${text}\r\n`);
    return JSON.parse((await answers.next()).value);
  };
  const first = await ask(`\uFEFF${quick}`);
  expect(await ask('\n{"drops": [')).toMatchObject({ status: 'invalid', line: 3 });
  expect((await ask('{"drops": [{"radius": 1}], "substrat": {}}')).error).toMatch(/^line 4: .*substrat/);
  const sliding = { ...QUICK_SCENE, gravity: { capillaryLength: 1, tilt: 30 } };
  expect(await ask(JSON.stringify(sliding))).toMatchObject({ status: 'not-converged', sliding: true });
  expect((await ask(quick)).drops).toEqual(first.drops);
  child.stdin.end();
  expect(await once(child, 'close')).toEqual([2, null]);
});
