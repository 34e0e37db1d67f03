// The version of the installed package.

import { createRequire } from 'node:module';

export const VERSION: string = createRequire(import.meta.url)('sessile/package.json').version;
