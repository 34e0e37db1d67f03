import { cpSync, mkdirSync, readlinkSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { launch, ROOT } from '../cli/command.js';
import { scratchFolders } from '../io/scratch.js';

const folder = scratchFolders();

/** A project whose node_modules links to a folder with version 1.0.0 of one package. Nothing is on the PATH. */
async function setUpLinked(lockedVersion: string) {
  const [project, shared] = [folder(), folder()];
  cpSync(join(ROOT, 'scripts/setup.mjs'), join(project, 'scripts/setup.mjs'));
  mkdirSync(join(shared, 'one'));
  writeFileSync(join(shared, 'one/package.json'), '{ "version": "1.0.0" }');
  symlinkSync(shared, join(project, 'node_modules'));
  const packages = {
    '': {},
    'node_modules/one': { version: lockedVersion },
    'node_modules/other-platform': { optional: true },
  };
  writeFileSync(join(project, 'package-lock.json'), JSON.stringify({ packages }));
  const ended = await launch(project, process.execPath, ['scripts/setup.mjs'], { PATH: folder() }).ended;
  expect(readlinkSync(join(project, 'node_modules'))).toBe(shared);
  return ended;
}

test('packages that match the lock file are not installed again', async () => {
  expect(await setUpLinked('1.0.0')).toMatchObject({ status: 0, stderr: '' });
});

test('a linked node_modules that is out of date is reported, and left as it is', async () => {
  expect(await setUpLinked('1.0.1')).toMatchObject({ status: 1, stderr: expect.stringContaining('does not match') });
});
