import { readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Checkpoints } from '../../src/io/checkpoint.js';
import { scratchFolders } from './scratch.js';

const folder = scratchFolders();

function twoSaved(): { here: string; newest: string } {
  const here = folder();
  const checkpoints = new Checkpoints(here, 'scene');
  for (const content of [[0.1], [0.1 + 0.2, 5e-324]]) checkpoints.save(content);
  return { here, newest: join(here, 'checkpoint.json') };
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

test('a checkpoint cut short at any byte is passed over for the one before', () => {
  const { here, newest } = twoSaved();
  for (let length = statSync(newest).size - 2; length >= 0; length--) {
    truncateSync(newest, length);
    expect(load(here)).toEqual({ content: [0.1], warnings: [expect.stringContaining('checkpoint.json is truncated')] });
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
  rewrite(newest, '"formatVersion":1', '"formatVersion":2');
  expect(() => load(here)).toThrow(/newer sessile/);
});
