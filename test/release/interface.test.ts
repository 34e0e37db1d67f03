import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ROOT } from '../cli/command.js';
import { interfaceOf } from './interface.js';

/** Read from the first release's build. Lines may be added to it, and never taken away. */
const RELEASED = readFileSync(new URL('samples/interface.txt', import.meta.url), 'utf8');

test('every command, flag, export, method, option and key of the release is still there', async () => {
  const present = await interfaceOf(ROOT);
  const promised = RELEASED.trim()
    .split('\n')
    .map((line) => line.split(': '))
    .flatMap(([owner, members]) => members.split(' ').map((member) => ({ owner, member })));
  expect(promised).toContainEqual({ owner: '$ sessile run', member: '--summary-only' });
  expect(promised.filter(({ owner, member }) => !present.get(owner)?.has(member))).toEqual([]);
});
