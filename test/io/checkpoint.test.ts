import { readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Checkpoints } from '../../src/io/write/checkpoint.js';
import { scratchFolders } from './scratch.js';

const folder = scratchFolders();

function twoSaved(): { here: string; newest: string } {
  const here = folder();
  const checkpoints = new Checkpoints(here, 'scene');
  for (const content of [[0.1], [0.1 + 0.2, 5e-324]]) checkpoints.save(content);
  return { here, newest: join(here, 'checkpoint.jsonl') };
}

function load(here: string, sceneHash = 'scene'): { content: unknown; warnings: string[] } {
  const warnings: string[] = [];
  return { content: new Checkpoints(here, sceneHash).load((warning) => warnings.push(warning)), warnings };
}

const rewrite = (path: string, from: string, to: string) =>
  writeFileSync(path, readFileSync(path, 'utf8').replace(from, to));

test('the newest checkpoint comes back to the bit', () => {
  expect(load(twoSaved().here)).toEqual({ content: [0.30000000000000004, 5e-324], warnings: [] });
});

test('long lists come back in their places, and no line holds more than one', () => {
  const here = folder();
  const content = {
    drops: [1, 2, 3].map((k) => ({ points: Array.from({ length: 1000 }, (_, i) => Math.sin(k * i)), k })),
  };
  new Checkpoints(here, 'scene').save(content);
  expect(load(here).content).toEqual(content);
  const lines = readFileSync(join(here, 'checkpoint.jsonl'), 'utf8').trim().split('\n');
  expect(Math.max(...lines.map((line) => line.length))).toBeLessThan(JSON.stringify(content).length / 2);
});

test('a checkpoint cut short at any byte is passed over for the one before', () => {
  const { here, newest } = twoSaved();
  for (let length = statSync(newest).size - 1; length >= 0; length--) {
    truncateSync(newest, length);
    expect(load(here)).toEqual({
      content: [0.1],
      warnings: [expect.stringContaining('checkpoint.jsonl is truncated')],
    });
  }
});

test('one changed digit is detected', () => {
  const { here, newest } = twoSaved();
  rewrite(newest, '0.30000000000000004', '0.40000000000000004');
  expect(load(here).content).toEqual([0.1]);
});

test('a damaged checkpoint does not push out the sound one before it', () => {
  const { here, newest } = twoSaved();
  truncateSync(newest, 10);
  const checkpoints = new Checkpoints(here, 'scene');
  checkpoints.load(() => {});
  checkpoints.save([7]);
  truncateSync(newest, 10);
  expect(load(here).content).toEqual([0.1]);
});

test('a checkpoint of another scene, or of a later format, is refused', () => {
  const { here, newest } = twoSaved();
  expect(() => load(here, 'another')).toThrow(/different scene/);
  rewrite(newest, '"formatVersion":3', '"formatVersion":4');
  expect(() => load(here)).toThrow(/newer sessile/);
});
