import { defineConfig } from 'vitest/config';

export default defineConfig({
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
