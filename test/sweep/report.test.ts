import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { diagramSvg } from '../../src/app/sweep/diagram.js';
import type { Manifest, Result } from '../../src/app/sweep/record.js';
import { writeReport } from '../../src/app/sweep/report.js';
import { Store } from '../../src/app/sweep/store.js';
import { sessile } from '../cli/command.js';
import { scratchFolders } from '../io/scratch.js';
import { expectAngles, rowsOf, SWEEP } from './study.js';

const scratch = scratchFolders();
const SAMPLE = fileURLToPath(new URL('samples/version-1', import.meta.url));

function manifestOf(...axes: [label: string, values: unknown[]][]): Manifest {
  return {
    formatVersion: 1,
    sweep: '0'.repeat(64),
    axes: axes.map(([label, values]) => ({ label, keys: [], values, log: false })),
  };
}

const resting = (drops: number): Result => ({
  status: 'equilibrium',
  measures: { drops, volume: 7, meanAngle: 30 * drops },
});

/** The tag, text and attributes of each element, as an XML parser finds them. */
function elementsOf(svg: string): { tag: string; text: string | null; fill?: string; d?: string }[] {
  const script =
    'import json,sys,xml.etree.ElementTree as T; print(json.dumps([dict(e.attrib, tag=e.tag.split("}")[1], text=e.text) for e in T.parse(sys.stdin.buffer).iter()]))';
  return JSON.parse(execFileSync('/usr/bin/python3', ['-c', script], { input: svg, encoding: 'utf8' }));
}

test('a stored sweep of version 1 still resumes and merges, and one of a later version is refused', async () => {
  const folder = scratch();
  cpSync(join(SAMPLE, 'study.json'), join(folder, 'study.json'));
  cpSync(join(SAMPLE, 'shard'), join(folder, 'out'), { recursive: true });
  expect((await sessile(folder, ...SWEEP)).stderr).toContain('3 points: 2 done, 1 to run');
  expect((await sessile(folder, 'merge', 'out', '--out', 'merged')).status).toBe(0);
  expectAngles(rowsOf(folder, 'merged/sweep.csv'), 3);
  for (const file of ['out/points/00000.json', 'study.json']) {
    const path = join(folder, file);
    writeFileSync(path, JSON.stringify({ ...JSON.parse(readFileSync(path, 'utf8')), formatVersion: 2 }));
    const { status, stderr } = await sessile(folder, ...SWEEP);
    expect(stderr).toMatch(new RegExp(`${file}.*needs a newer sessile`));
    expect(status).toBe(2);
  }
});

test('names stay text in the table and the diagram', () => {
  const [markup, formula] = ['<script>"a",\nb</script>', '=1+1'];
  const manifest = { ...manifestOf([formula, [markup, '-x']], ['volume', [-1, 2]]), name: `${markup} & co` };
  const folder = scratch();
  const results = new Map<number, Result>([
    [0, resting(1)],
    [1, { status: 'invalid', reason: '@SUM(A1)' }],
  ]);
  writeReport(Store.claim(folder, manifest, expect.unreachable), results);
  expect(rowsOf(folder, 'sweep.csv')).toMatchObject([
    { "'=1+1": markup, 'volume (set)': '-1', volume: '7' },
    { message: "'@SUM(A1)" },
    { "'=1+1": "'-x", status: 'missing' },
    { status: 'missing' },
  ]);
  const elements = elementsOf(readFileSync(join(folder, 'phase.svg'), 'utf8'));
  expect(elements.map(({ tag }) => tag)).not.toContain('script');
  expect(elements.map(({ text }) => text)).toEqual(
    expect.arrayContaining([manifest.name, formula, 'invalid', 'not run']),
  );
});

test('the first axis runs to the right and the second up, and a cell has the colour of its legend entry', () => {
  // Only the first value of `a` with the last of `b` splits.
  const results = new Map([1, 1, 2, 1, 1, 1].map((drops, point) => [point, resting(drops)]));
  const elements = elementsOf(diagramSvg(manifestOf(['a', [1, 2]], ['b', [1, 2, 3]]), results));
  const cornersOf = (phase: string): number[][] => {
    const { fill } = elements[elements.findIndex(({ text }) => text === phase) - 1];
    const path = elements.find((element) => element.tag === 'path' && element.fill === fill)?.d ?? '';
    return [...path.matchAll(/M([\d.]+) ([\d.]+)/g)].map(([, x, y]) => [Number(x), Number(y)]);
  };
  const [split, whole] = [cornersOf('2 drops'), cornersOf('1 drop')];
  expect(whole).toHaveLength(5);
  expect(split).toEqual([[0, 1].map((k) => Math.min(...whole.map((corner) => corner[k])))]);
});

test.each([[[1]], [[5]], [[1, 4]], [[3, 2, 2]], [[2, 2, 30]]])(
  'a grid of %j is drawn, with results or none',
  (sizes) => {
    const manifest = manifestOf(
      ...sizes.map((length): [string, number[]] => ['a', Array.from({ length }, (_, i) => i)]),
    );
    for (const results of [new Map(), new Map([[0, resting(1)]])]) {
      const svg = diagramSvg(manifest, results);
      expect(svg).not.toMatch(/NaN|Infinity|undefined/);
      expect(svg.match(/<title>Phase<\/title>/g)).toHaveLength(Math.min(24, sizes[2] ?? 1));
    }
  },
);
