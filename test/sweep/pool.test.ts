import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { Pool } from '../../src/app/sweep/pool.js';
import { isRunning } from './study.js';

test('a point that crashes or hangs costs its own process and no other point', async () => {
  const pool = new Pool([fileURLToPath(new URL('unruly-solver.mjs', import.meta.url))]);
  const solve = (name: string, timeout = 0) => pool.solve({ scene: { name, drops: [] }, files: new Map() }, timeout);
  const first = await solve('sound');
  expect(await solve('sound')).toEqual(first);
  expect(await solve('spins', 0.1)).toEqual({ status: 'timed-out', reason: 'took longer than the --timeout of 0.1 s' });
  expect(await solve('dies')).toEqual({ status: 'crashed', reason: 'its process was killed by SIGKILL' });
  expect(await solve('throws')).toEqual({
    status: 'crashed',
    reason: 'its process exited with status 1: RangeError: out of range',
  });
  const last = await solve('sound', 1e12);
  expect(last?.status).toBe('finished');
  const cutShort = solve('spins');
  await pool.close();
  expect(await cutShort).toBeUndefined();
  expect([first, last].map((result) => isRunning(Number(result?.reason)))).toEqual([false, false]);
});
