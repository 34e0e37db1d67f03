import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { RESULT_FILES } from '../../src/io/write/result-files.js';
import { scratchFolders } from '../io/scratch.js';
import { CLI, launch, QUICK_SCENE, ROOT, sessile, summaryIn, withScene } from './command.js';

const folder = scratchFolders();
const read = (page: string): string => readFileSync(join(ROOT, page), 'utf8');

/**
 * Follows a page as a reader would: saves each block whose fence names a file, and runs each plain `sh` block. Blocks
 * marked `sh checkout` are those that run these tests.
 */
async function follow(page: string, here = folder()): Promise<string> {
  const bin = folder();
  symlinkSync(CLI, join(bin, 'sessile'));
  const blocks = [...read(page).matchAll(/^```(\w+) ?(\S*)\n(.*?)^```/gms)];
  expect(blocks.length).toBeGreaterThan(0);
  for (const [, language, name, text] of blocks) {
    if (language !== 'sh' && name) writeFileSync(join(here, name), text);
    if (language !== 'sh' || name) continue;
    const { status, stderr } = await launch(here, 'sh', ['-ec', text], { PATH: bin + delimiter + process.env.PATH })
      .ended;
    expect(status, `${text}\n${stderr}`).toBe(0);
  }
  return here;
}

test("the README's commands put 2 nL on a pad", async () => {
  expect(summaryIn(await follow('README.md'), 'result').drops[0].volume / 2e6).toBeCloseTo(1, 6);
});

test('the tutorial gives what it says: a stable drop, free at 40° across the channel and pinned elsewhere', async () => {
  const here = await follow('docs/tutorial.md');
  const { stable, drops } = summaryIn(here, 'result');
  const line = drops[0].contactLines?.[0] ?? [];
  const [front, back] = [1, -1].map((side) => line.reduce((a, b) => (side * a[0] > side * b[0] ? a : b)));
  expect(stable).toBe(true);
  expect(Math.abs(front[2] - 40)).toBeLessThan(3);
  expect(Math.abs(back[0] - 80)).toBeLessThan(2);
  expect(back[2]).toBeGreaterThan(45);
  expect(summaryIn(here, 'filled').stages).toHaveLength(3);
});

test('the page on layouts puts a drop on the rim of its left pad', async () => {
  const { drops, warnings } = summaryIn(await follow('docs/layouts.md'), 'pads');
  expect(drops[0].wettedArea).toBeCloseTo(Math.PI, 2);
  expect(warnings).toEqual([]);
});

test('the page on Python finds the pad for a wanted height, and its arrays enclose the drop', async () => {
  const here = folder();
  const bin = folder();
  symlinkSync(CLI, join(bin, 'sessile'));
  const code = [...read('docs/python.md').matchAll(/^```python\n(.*?)^```/gms)].map(([, text]) => text).join('\n');
  const path = { PATH: bin + delimiter + process.env.PATH };
  const { status, stdout, stderr } = await launch(here, '/usr/bin/python3', ['-c', code], path).ended;
  expect(status, stderr).toBe(0);
  const [height, volume, radius] = [...stdout.matchAll(/: ([\d.]+) /g)].map(([, number]) => Number(number));
  // Spherical caps: V = πh(3a² + h²)/6.
  expect((Math.PI * height * (3 * 110 ** 2 + height ** 2)) / 6 / 2e6).toBeCloseTo(1, 2);
  expect(volume / 2).toBeCloseTo(1, 2);
  expect(radius / Math.sqrt((12e6 / (Math.PI * 70) - 70 ** 2) / 3)).toBeCloseTo(1, 2);
  expect(readdirSync(here)).toEqual([]);
});

test('the commands for troubleshooting run', async () => {
  await follow('docs/troubleshooting.md', withScene(folder(), QUICK_SCENE));
});

test("the command line's examples run, and its page names every option, file and key", async () => {
  const here = await follow('docs/cli.md');
  const summary = summaryIn(here, 'result');
  const options = (await sessile(here, 'run', '--help')).stdout.match(/--[a-z-]+/g) ?? [];
  const names = [...options, ...RESULT_FILES, ...Object.keys(summary), ...Object.keys(summary.drops[0])];
  expect(names.filter((name) => !new RegExp(`[\`.]${name}\\b`).test(read('docs/cli.md')))).toEqual([]);
});
