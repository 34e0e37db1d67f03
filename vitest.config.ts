import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const checked = fileURLToPath(new URL('src/generated/checked-geometry.ts', import.meta.url));

export default defineConfig({
  // Tests of the sources run the kernels that check their memory. Those of the built command run the usual ones.
  resolve: { alias: [{ find: /^.*\/generated\/geometry\.js$/, replacement: checked }] },
  // Dawn does not survive in worker threads.
  test: {
    pool: 'forks',
    maxWorkers: '100%',
    globalSetup: 'scripts/generate.mjs',
    include: ['test/**/*.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
