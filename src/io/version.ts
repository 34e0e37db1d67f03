// The installed package: its version, and where its files are.

import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const load = createRequire(import.meta.url);

export const VERSION: string = load('sessile/package.json').version;

export function packageFile(path: string): string {
  return join(dirname(load.resolve('sessile/package.json')), path);
}
