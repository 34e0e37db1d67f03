// Builds the demos into static files that can be served from any folder.

import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';
import { frame, PAGES } from './frame.js';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  root: here('.'),
  base: './',
  appType: 'mpa',
  plugins: [frame],
  resolve: { alias: { sessile: here('../src/index.ts') } },
  worker: { format: 'es' },
  build: {
    target: 'es2022',
    rolldownOptions: {
      checks: { bundlerTimings: false, ineffectiveDynamicImport: false },
      input: Object.keys(PAGES).map(here),
    },
  },
});
