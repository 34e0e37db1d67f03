// A temporary folder that lasts as long as a test file.

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

/** Call at the top of a file. Each call of the result makes an empty folder, with a space and an accent in its path. */
export function scratchFolders(): () => string {
  const root = mkdtempSync(join(tmpdir(), 'sessile é '));
  afterAll(() => rmSync(root, { recursive: true, force: true }));
  return () => mkdtempSync(join(root, 'case-'));
}
