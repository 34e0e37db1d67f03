import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { InputError } from '../../src/errors.js';
import { makeFolder, writeAtomic } from '../../src/io/write/atomic.js';
import { scratchFolders } from './scratch.js';

const folder = scratchFolders();

test('a file keeps its old content until the new is complete', () => {
  const path = join(folder(), 'file');
  writeAtomic(path, 'old');
  writeAtomic(
    path,
    (function* () {
      yield 'new, ';
      yield `was ${readFileSync(path)}`;
    })(),
  );
  expect(readFileSync(path, 'utf8')).toBe('new, was old');
});

test('a full disk is named as the cause, and leaves the old file and nothing else', () => {
  const here = folder();
  const path = join(here, 'file');
  writeAtomic(path, 'old');
  symlinkSync('/dev/full', `${path}.${process.pid}.partial`);
  expect(() => writeAtomic(path, 'new', { keepOldAs: join(here, 'previous') })).toThrow(/file: the disk is full/);
  expect(readFileSync(path, 'utf8')).toBe('old');
  expect(readdirSync(here)).toEqual(['file']);
});

test('a file in the place of the output folder is a wrong call', () => {
  const path = join(folder(), 'file');
  writeFileSync(path, '');
  expect(() => makeFolder(path)).toThrow(InputError);
});
