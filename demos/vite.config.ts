// Builds the demos into static files that can be served from any folder.

import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';
import { frame, PAGES } from './frame.js';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** The benchmark page imports at once some of what the library loads late. */
const checks = { bundlerTimings: false, ineffectiveDynamicImport: false };

export default defineConfig({
  root: here('.'),
  base: './',
  appType: 'mpa',
  plugins: [frame],
  resolve: { alias: { sessile: here('../src/index.ts') } },
  worker: { format: 'es', rolldownOptions: { checks } },
  build: {
    target: 'es2022',
    rolldownOptions: {
      checks,
      input: Object.keys(PAGES).map(here),
    },
  },
});
